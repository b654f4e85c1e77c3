"""Where a wall is and how much it slips, derived from the steady solutions or measured in forced runs."""

from collections.abc import Iterator
from typing import Literal

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import negation
from lbmverify.analysis.consistency.walls.forced_runs import ACCURACY, measured_wall
from lbmverify.analysis.consistency.walls.steady import NoWall, SteadyWall, steady_wall
from lbmverify.analysis.consistency.walls.tuning import general_wall
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, Unproved, all_of, certified, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import FalseCondition, far_from, nonzero, unequal
from lbmverify.errors import InputError
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, Name
from lbmverify.solver.numeric import real


class WhichWall(Given):
    side: Literal["left", "right", "both"] = "left"
    """The boundary."""
    moment: Name | None = None
    """Whose profile is meant. By default the one conserved moment, or a flow's first momentum along the wall."""
    by: Literal["derivation", "runs"] = "derivation"
    """With `runs`, the position, the slip and the viscosity are measured in forced channels."""


class WallErrors(Expect):
    """All numbers are for a fluid at rest, in nodes and steps."""

    position: Expression | None = None
    """The distance beyond the last node at which a steady linear profile takes the wall's value."""
    slip: Expression | None = None
    """-8 u/u'' at that position, for the parabola u that a uniform force drives."""
    viscosity: Expression | None = None
    """For a scalar, its diffusivity."""
    exact_when: Expression | None = None
    """A condition that is true where the slip is zero, and nowhere else in the region."""
    depends_on_viscosity: bool | None = None
    """Whether each parameter that sets the viscosity changes the position or the slip, with the others held."""
    is_wall: bool | None = None
    """False for a side that leaves the moment's value free, such as an outlet."""


_QUANTITIES = ("position", "slip", "viscosity")
_IS_WALL = {True: "a wall", False: "no wall"}
_DEPENDS = {True: "depends on the viscosity", False: "is free of the viscosity"}


def check(case: Case[WhichWall, WallErrors]) -> Judgement:
    _check_uniform(case)
    judge = _by_runs if case.given.by == "runs" else _by_derivation
    parts = []
    for part in (part for side in _sides(case) for part in judge(case, side)):
        parts.append(part)
        if not part.holds:
            break
    return all_of(parts, repeat="" if case.given.moment else case.analyze_command("--only", "wall"))


def prove(case: Case[WhichWall, WallErrors]) -> Judgement | Unproved:
    """An identity in the parameters holds wherever the steady solutions that give it are defined."""
    if case.given.by == "runs":
        return Unproved("runs are made at points")
    walls = [_wall(case, side) for side in _sides(case)]
    for side in _sides(case) if case.expect.depends_on_viscosity is not None else ():
        seen = general_wall(case.scheme, side, case.given.moment, case.region).seen_to_depend()
        point = case.region.counterexample(seen if case.expect.depends_on_viscosity else negation(seen))
        if point is not None:
            return Unproved("at a point, the error seems to answer otherwise to the viscosity", [point])
    stated = [case.scope.value(formula) for _, formula in _stated(case)]
    finding = by_identity(check, lambda _: stated)(case)
    if isinstance(finding, Judgement):
        for wall in walls:
            if (point := case.region.counterexample(wall.valid)) is not None:
                return Unproved("the steady solutions change their form in the region", [point])
    return finding


def _check_uniform(case: Case[WhichWall, WallErrors]) -> None:
    for name, value in case.scheme.wave_vector.items():
        if name in case.chosen and value != 0:
            raise InputError(f"the profiles are uniform along the wall, so 'for' cannot set {name}")


def _sides(case: Case[WhichWall, WallErrors]) -> tuple[Side, ...]:
    return SIDES if case.given.side == "both" else (case.given.side,)


def _wall(case: Case[WhichWall, WallErrors], side: Side) -> SteadyWall:
    return steady_wall(case.scheme, side, case.given.moment, case.region)


def _stated(case: Case[WhichWall, WallErrors]) -> list[tuple[str, Formula]]:
    return [(name, formula) for name in _QUANTITIES if (formula := getattr(case.expect, name))]


def _by_derivation(case: Case[WhichWall, WallErrors], side: Side) -> Iterator[Judgement]:
    expect = case.expect
    if expect.is_wall is not None:
        yield _verdict(f"the {side} side is", _IS_WALL[expect.is_wall], _IS_WALL[_is_wall(case, side)])
    for name, formula in _stated(case):
        found = getattr(wall := _wall(case, side), name)
        witness = nonzero(case.scope.value(formula) - found, case.region)
        at_rest = f"{side} {name} {written(found)}, for {wall.moment} at rest"
        yield certified(witness, f"{side} {name} {formula}", at_rest, formula.location)
    if expect.exact_when:
        yield _exactness(case, side, expect.exact_when, _wall(case, side).slip)
    if expect.depends_on_viscosity is not None:
        depends = general_wall(case.scheme, side, case.given.moment, case.region).depends_on_viscosity(case.region)
        yield _verdict(f"the {side} wall's error", _DEPENDS[expect.depends_on_viscosity], _DEPENDS[depends])


def _is_wall(case: Case[WhichWall, WallErrors], side: Side) -> bool:
    try:
        _wall(case, side)
    except NoWall:
        return False
    return True


def _verdict(subject: str, expected: str, found: str) -> Judgement:
    return certified(unequal(expected, found), f"{subject} {expected}", f"{subject} {found}")


def _exactness(case: Case[WhichWall, WallErrors], side: Side, formula: Formula, slip: Expr) -> Judgement:
    stated, exact = case.scope.condition(formula), compared(slip, "==", sympy.S.Zero)
    same = (stated & exact) | (negation(stated) & negation(exact))
    point = case.region.counterexample(same)
    witness = None if point is None else FalseCondition(substituted(same, point))
    expected = f"no slip on the {side} just when {formula}"
    return certified(witness, expected, f"{side} slip {written(slip)}", formula.location, point=point or None)


def _by_runs(case: Case[WhichWall, WallErrors], side: Side) -> Iterator[Judgement]:
    for key in sorted(case.expect.model_fields_set - set(_QUANTITIES)):
        raise InputError(f"'{key}' is derived, so it cannot be claimed with 'by: runs'")
    wall = measured_wall(case.scheme, side, case.given.moment)
    channels = f"in channels of {wall.points[0]} and {wall.points[1]} nodes"
    for name, formula in _stated(case):
        stated, found = real(case.scope.value(formula)), getattr(wall, name)
        size = 2 * abs(stated) if name == "viscosity" else 1 + abs(stated)
        witness = far_from(found, stated, ACCURACY * size)
        yield measured(witness, f"{side} {name} {formula}", f"{side} {name} {found:z.4f} {channels}", formula.location)


KIND = OwnKind(WhichWall, WallErrors, check, prove, searches=5)
