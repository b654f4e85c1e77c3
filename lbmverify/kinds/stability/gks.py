"""GKS (Gustafsson, Kreiss and Sundström) stability of one boundary, and its unstable modes.

On an unstable bulk there is no verdict, and the claim is inconclusive. The imaginary unit is `sqrt(-1)`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

from pydantic import NonNegativeInt
from sympy import Expr

from lbmverify.analysis.stability.point.gks import gks
from lbmverify.analysis.stability.point.modes import Mode, ModeKind
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Route
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import ExactWitness, unequal
from lbmverify.kinds.stability.expected_modes import ExpectedMode
from lbmverify.kinds.stability.fields import OneSide, unpaired, wave_number_notes
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import written

Word: TypeAlias = Literal["stable", "unstable"]


class RoutedSide(OneSide):
    route: Route = "own"
    """The scheme itself, or its corresponding finite-difference scheme, which can have more modes. Over a region, that
    is derived once, with the parameters as symbols."""
    figure: bool = False
    """Whether a proof over two intervals draws its cells."""


class Verdicts(Expect):
    verdict: Word | None = None
    """Unstable if the response of a conserved moment to boundary data has a pole with |z| >= 1."""
    modes: list[ExpectedMode] | None = None
    """Every mode that shows in a conserved moment, in any order."""
    kinds: dict[ModeKind, NonNegativeInt] = {}
    """How many of those modes are of each kind that is named. A conjugate pair counts as two."""
    raw_verdict: Word | None = None
    """The verdict on all populations and the boundary's memory."""
    raw_modes: list[ExpectedMode] | None = None
    """Every mode, whether or not it shows in a conserved moment. This is the list that `analyze --json` calls
    `modes`."""
    raw_kinds: dict[ModeKind, NonNegativeInt] = {}
    """How many of all modes are of each kind that is named."""


def _routed(case: Case[RoutedSide, Verdicts]) -> Case[RoutedSide, Verdicts]:
    """Return the case with the scheme that it is about. Over a region, that is derived once, with symbols."""
    if case.given.route == "own":
        return case
    from lbmverify.analysis.consistency.corresponding import corresponding_scheme

    return replace(case, base=corresponding_scheme(case.scheme), given=case.given.model_copy(update={"route": "own"}))


def check(case: Case[RoutedSide, Verdicts]) -> Judgement:
    case = _routed(case)
    expect, modes = case.expect, gks(linear_form(case.scheme), case.given.side).modes
    parts = [
        *_comparisons(case, "", [mode for mode in modes if mode.order], expect.verdict, expect.modes, expect.kinds),
        *_comparisons(case, "raw: ", modes, expect.raw_verdict, expect.raw_modes, expect.raw_kinds),
    ]
    return all_of(parts, notes=wave_number_notes(case), repeat=case.analyze_command("--only", "gks"))


def _comparisons(
    case: Case[RoutedSide, Verdicts],
    label: str,
    modes: Sequence[Mode],
    verdict: Word | None,
    described: list[ExpectedMode] | None,
    kinds: dict[ModeKind, int],
) -> Iterator[Judgement]:
    def finding(witness: ExactWitness | None, expected: str, found: str) -> Judgement:
        return certified(witness, label + expected, label + found)

    speed = linear_form(case.scheme).lattice_velocity
    if verdict:
        found = f"unstable: {'; '.join(map(str, modes))}" if modes else "stable"
        yield finding(unequal(verdict, "unstable" if modes else "stable"), verdict, found)
    if described is not None:
        witness = unpaired(described, modes, lambda expected, mode: expected.difference(mode, case.scope, speed))
        found = "; ".join(_in_full(mode, speed) for mode in modes)
        yield finding(witness, "; ".join(map(str, described)) or "no mode", found or "no mode")
    for kind, count in kinds.items():
        own = [str(mode) for mode in modes if mode.kind == kind]
        found = f"{len(own)} {kind}" + (f" ({'; '.join(own)})" if own else "")
        yield finding(unequal(count, len(own)), f"{count} {kind}", found)


def _in_full(mode: Mode, speed: Expr) -> str:
    unit = "" if speed == 1 else f" × {written(speed)}"
    velocities = [f"group velocity {velocity}{unit}" for velocity in mode.group_velocities]
    orders = [f"order {order} in {name}" for name, order in mode.orders.items()]
    return ", ".join([str(mode), *velocities, *orders, f"raw order {mode.raw_order}"])


def prove(case: Case[RoutedSide, Verdicts]) -> Judgement | Unproved:
    from lbmverify.kinds.stability.gks_proofs import prove_over_region

    return prove_over_region(_routed(case), check)


def prove_onward(case: Case[RoutedSide, Verdicts]) -> Induction:
    from lbmverify.kinds.stability.gks_proofs import prove_for_every_order

    return prove_for_every_order(case, _routed)


KIND = OwnKind(RoutedSide, Verdicts, check, prove, prove_onward=prove_onward)
