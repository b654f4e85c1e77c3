"""The proofs that the kinds of claim about stability share. Each ends in the kind's own check, at a few points."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.effort import attempt
from lbmverify.algebra.polynomials import degree
from lbmverify.algebra.steps import Gap, Steps, Witness, or_along_lines, witnesses
from lbmverify.algebra.stratum import Stratum, strata
from lbmverify.analysis.stability.region.periodic import stable_steps
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import undefined_point
from lbmverify.claims.findings import Judgement, Unproved
from lbmverify.claims.proofs import Check, by_witnesses
from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import seconds_left
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import written

StepsOf: TypeAlias = Callable[[Stratum], Steps]


def by_strata(
    case: Case[Any, Any], check: Check, steps: StepsOf, formulas: Sequence[Expr], argument: str
) -> Judgement | Unproved:
    """Return the proof by `steps`, on each part of the region where the scheme and `formulas` are rational.

    The first attempt gives up on large steps, and so finds most counterexamples soon. If that is all that it lacked,
    the second may take the claim's whole time.
    """
    gaps: set[str] = set()

    def noting_gaps() -> Steps:
        for step in over_strata(case, steps, formulas):
            if isinstance(step, Gap):
                gaps.add(step.reason)
            yield step

    with attempt(thorough=False) as effort:
        first = by_witnesses(case, check, noting_gaps(), argument)
    if not (isinstance(first, Unproved) and gaps and gaps <= effort.shortfalls and seconds_left(0)):
        return first
    with attempt(thorough=True):
        second = by_witnesses(case, check, over_strata(case, steps, formulas), argument)
    if isinstance(second, Unproved):
        return Unproved(second.reason, [*first.points, *second.points], first.doubtful or second.doubtful)
    return second


def on_stable_bulk(case: Case[Any, Any], steps: StepsOf, orders: Sequence[Expr], gaps: Sequence[str]) -> StepsOf:
    """Return `steps`, after the proof that the bulk is stable, and that none of the expected `orders` varies.

    With a reason in `gaps` there is no proof, but the cells are still searched for a counterexample.
    """
    stencil = linear_form(case.scheme).stencil

    def all_steps(stratum: Stratum) -> Steps:
        yield from map(Gap, gaps)
        yield from stable_steps(stencil, stratum)
        yield from or_along_lines(steps, stratum)
        if varies(stratum, orders):
            yield Gap("an expected order varies with the parameters, and a true one can only jump", doubtful=True)

    return all_steps


def over_strata(case: Case[Any, Any], steps: StepsOf, formulas: Sequence[Expr] = ()) -> Steps:
    """Yield the steps for each part of the region on which the scheme and `formulas` are rational functions."""
    form = linear_form(case.scheme)
    used = sympy.Tuple(*formulas, *entries(replace(form, lattice_velocity=sympy.S.One))).free_symbols
    formulas = [*formulas, *entries(form)]
    if point := undefined_point(case, formulas):
        yield Gap("a denominator vanishes in the region", doubtful=True)
        yield Witness(point, suspect=True)
    try:
        for stratum in strata(case.region, formulas, radicals=True):
            for value in stratum.constants.values():
                if not value.is_number:
                    yield Gap(f"{written(value)} is not a rational function of the parameters")
            try:
                yield from steps(stratum.without_idle(used) if len(stratum.free) > 2 else stratum)
            except ZeroDivisionError:
                yield Gap("a denominator vanishes in the region")
                yield from witnesses(stratum, stratum.cells([]))
    except Inconclusive as reason:
        yield Gap(str(reason))


def varies(stratum: Stratum, formulas: Sequence[Expr]) -> bool:
    """Return whether one of some formulas takes more than one value on a stratum."""
    parts = [part for formula in formulas for part in stratum.ratio(formula)]
    if not any(degree(part, variable) > 0 for part in parts for variable in stratum.free):
        return False
    return any(cell.codimension < len(stratum.free) for cell in stratum.cells([]))


def entries(form: LinearForm) -> list[Expr]:
    """Return every coefficient of a linear form."""
    matrices = [*form.stencil.values(), *(side.matrix for side in form.boundaries.values()), form.moments]
    return list({form.lattice_velocity, *(entry for matrix in matrices for entry in matrix)})
