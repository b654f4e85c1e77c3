"""GKS stability of one boundary, and its unstable modes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

from pydantic import NonNegativeInt
from sympy import Expr

from lbmverify.analysis.stability.point.gks import gks
from lbmverify.analysis.stability.point.modes import Mode, ModeKind
from lbmverify.claims.fields import Expect, Route
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.evidence import Evidence
from lbmverify.kinds.stability.expected_modes import ExpectedMode
from lbmverify.kinds.stability.fields import Approximate, Boundary, listed, pair_off
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.syntax import Formula

Word: TypeAlias = Literal["stable", "unstable"]


class RoutedBoundary(Boundary):
    route: Route = "own"
    """The scheme itself, or its corresponding finite-difference scheme, which can have more modes."""


class Verdicts(Expect):
    verdict: Word | None = None
    """Unstable if the response of a conserved moment to boundary data has a pole with |z| >= 1."""
    modes: list[ExpectedMode] | None = None
    """Every mode that shows in a conserved moment."""
    kinds: dict[ModeKind, NonNegativeInt] = {}
    """How many of those modes are of each kind that is named. A conjugate pair counts as two."""
    raw_verdict: Word | None = None
    """The verdict on all populations."""
    raw_modes: list[ExpectedMode] | None = None
    """Every mode, whether or not it shows in a conserved moment."""
    raw_kinds: dict[ModeKind, NonNegativeInt] = {}
    """How many of all modes are of each kind that is named."""


def _routed(case: Case[RoutedBoundary, Verdicts]) -> Case[RoutedBoundary, Verdicts]:
    """Return the case with the scheme that it is about. Over a region, that is derived once, with symbols."""
    if case.given.route == "own":
        return case
    from lbmverify.analysis.consistency.corresponding import corresponding_scheme

    return replace(case, base=corresponding_scheme(case.scheme), given=RoutedBoundary(side=case.given.side))


def check(case: Case[RoutedBoundary, Verdicts]) -> Finding:
    case = _routed(case)
    expect, modes = case.expect, gks(linear_form(case.scheme), case.given.side).modes
    parts = [
        *_comparisons(case, "", [mode for mode in modes if mode.order], expect.verdict, expect.modes, expect.kinds),
        *_comparisons(case, "raw: ", modes, expect.raw_verdict, expect.raw_modes, expect.raw_kinds),
    ]
    return all_of(parts, repeat=case.analyze_command("--only", "gks"))


def _comparisons(
    case: Case[RoutedBoundary, Verdicts],
    label: str,
    modes: Sequence[Mode],
    verdict: Word | None,
    described: list[ExpectedMode] | None,
    kinds: dict[ModeKind, int],
) -> Iterator[Finding]:
    def finding(holds: bool, expected: str, found: str) -> Finding:
        return Finding(holds, Evidence.CERTIFIED, label + expected, label + found)

    speed = linear_form(case.scheme).lattice_velocity
    if verdict:
        found = f"unstable: {'; '.join(map(str, modes))}" if modes else "stable"
        yield finding((verdict == "unstable") == bool(modes), verdict, found)
    if described is not None:
        holds = pair_off(described, modes, lambda expected, mode: expected.fits(mode, case.scope, speed))
        found = "; ".join(_in_full(mode, speed) for mode in modes)
        yield finding(holds, "; ".join(map(str, described)) or "no mode", found or "no mode")
    for kind, count in kinds.items():
        own = [str(mode) for mode in modes if mode.kind == kind]
        found = f"{len(own)} {kind}" + (f" ({'; '.join(own)})" if own else "")
        yield finding(len(own) == count, f"{count} {kind}", found)


def _in_full(mode: Mode, speed: Expr) -> str:
    velocities = (
        f"group velocity {velocity}{'' if speed == 1 else f' × {speed}'}" for velocity in mode.group_velocities
    )
    orders = (f"order {order} in {name}" for name, order in mode.orders.items())
    return ", ".join([str(mode), *velocities, *orders, f"raw order {mode.raw_order}"])


def prove(case: Case[RoutedBoundary, Verdicts]) -> Finding | Unproved:
    from lbmverify.kinds.stability.proofs import prove_modes

    case = _routed(case)
    modes = [*(case.expect.modes or ()), *(case.expect.raw_modes or ())]
    numbers = (number for mode in modes for number in (mode.z, *listed(mode.kappa)))
    by_digits = any(mode.modulus for mode in modes) or any(isinstance(number, Approximate) for number in numbers)

    def values(key: str) -> list[Expr]:
        given = (number for mode in modes for number in listed(getattr(mode, key)))
        return [case.scope.value(number) for number in given if isinstance(number, Formula)]

    return prove_modes(
        case,
        check,
        case.given.side,
        frequencies=values("z"),
        roots=values("kappa"),
        velocities=values("group_velocity"),
        orders=values("all_orders"),
        gaps=["a mode is given by its digits, and a proof needs a formula"] if by_digits else [],
    )


KIND = Kind(RoutedBoundary, Verdicts, check, prove)
