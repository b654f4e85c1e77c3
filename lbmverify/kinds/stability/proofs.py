"""The proofs that the kinds of claim about stability share. Each ends in the kind's own check, at a few points."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import sympy
from sympy import Expr

from lbmverify.algebra.polynomials import degree
from lbmverify.algebra.steps import Gap, Steps, Witness, or_along_lines, witnesses
from lbmverify.algebra.stratum import Stratum, strata
from lbmverify.analysis.stability.region.modes import Named, mode_steps
from lbmverify.analysis.stability.region.periodic import damping_steps, no_growth_steps, stable_steps, unstable_steps
from lbmverify.claims.kind import Case, Finding, Unproved
from lbmverify.claims.proofs import by_witnesses, undefined_point
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Side

Check: TypeAlias = Callable[[Case[Any, Any]], Finding]

_SCHUR_COHN = "Proved by the Schur-Cohn conditions, decided over the reals in the parameters and cos(theta)."
_CELLS = (
    "Proved by cutting the region into cells on which no mode can appear, vanish or change its order,"
    " and deciding one point of each exactly."
)


def prove_periodic(
    case: Case[Any, Any],
    check: Check,
    stable: bool,
    *,
    cause: str | None = None,
    damping: bool = False,
    waves: Sequence[Expr] = (),
) -> Finding | Unproved:
    """Prove that the periodic scheme is stable throughout, or unstable, for the `cause` if one is claimed.

    With `damping`, the claim also says which waves are undamped, and `waves` has each z and kappa that it names.
    """
    stencil = linear_form(case.scheme).stencil

    def steps(stratum: Stratum) -> Steps:
        yield from stable_steps(stencil, stratum) if stable else unstable_steps(stencil, stratum, cause != "growth")
        yield from no_growth_steps(stencil, stratum) if cause == "jordan-block" else ()
        yield from damping_steps(stencil, stratum) if damping else ()
        yield from _unvarying(stratum, waves)
        yield from map(Witness, case.region.samples()[:1] or filter(None, [case.region.find()]))

    return by_witnesses(case, check, over_strata(case, steps, waves), _SCHUR_COHN)


def prove_modes(
    case: Case[Any, Any],
    check: Check,
    side: Side,
    *,
    frequencies: Sequence[Expr] = (),
    roots: Sequence[Expr] = (),
    velocities: Sequence[Expr] = (),
    orders: Sequence[Expr] = (),
    gaps: Sequence[str] = (),
) -> Finding | Unproved:
    """Prove a claim about the unstable modes of one side. The keywords list each exact formula that it expects.

    With a reason in `gaps` there is no proof, but the cells are still searched for a counterexample.
    """
    form = linear_form(case.scheme)
    named = Named(frequencies, roots, [velocity / form.lattice_velocity for velocity in velocities])
    steps = partial(mode_steps, form.half_line(side), named)
    return on_stable_bulk(case, check, steps, [*frequencies, *roots, *named.velocities], orders, gaps=gaps)


def on_stable_bulk(
    case: Case[Any, Any],
    check: Check,
    steps: Callable[[Stratum], Steps],
    formulas: Sequence[Expr] = (),
    constants: Sequence[Expr] = (),
    argument: str = _CELLS,
    gaps: Sequence[str] = (),
) -> Finding | Unproved:
    """Return the proof by `steps`, which assume a stable bulk, and that each of `constants` doesn't vary."""
    stencil = linear_form(case.scheme).stencil

    def all_steps(stratum: Stratum) -> Steps:
        yield from map(Gap, gaps)
        yield from stable_steps(stencil, stratum)
        yield from or_along_lines(steps, stratum)
        yield from _unvarying(stratum, constants)

    return by_witnesses(case, check, over_strata(case, all_steps, [*formulas, *constants]), argument)


def over_strata(case: Case[Any, Any], steps: Callable[[Stratum], Steps], formulas: Sequence[Expr] = ()) -> Steps:
    """Yield the steps for each part of the region on which the scheme and `formulas` are rational functions."""
    form = linear_form(case.scheme)
    used = sympy.Tuple(*formulas, *entries(replace(form, lattice_velocity=sympy.S.One))).free_symbols
    formulas = [*formulas, *entries(form)]
    if point := undefined_point(case, formulas):
        yield Gap("a denominator vanishes in the region")
        yield Witness(point, suspect=True)
    try:
        for stratum in strata(case.region, formulas, radicals=True):
            varying = (value for value in stratum.constants.values() if not value.is_number)
            yield from (Gap(f"{written(value)} is not a rational function of the parameters") for value in varying)
            try:
                yield from steps(stratum.without_idle(used) if len(stratum.free) > 2 else stratum)
            except ZeroDivisionError:
                yield Gap("a denominator vanishes in the region")
                yield from witnesses(stratum, stratum.cells([]))
    except Inconclusive as reason:
        yield Gap(str(reason))


def _unvarying(stratum: Stratum, formulas: Sequence[Expr]) -> Steps:
    parts = (part for formula in formulas for part in stratum.ratio(formula))
    if any(degree(part, variable) > 0 for part in parts for variable in stratum.free) and stratum.cells([]):
        yield Gap("an expected value varies with the parameters")


def entries(form: LinearForm) -> list[Expr]:
    """Return every coefficient of a linear form."""
    matrices = [*form.stencil.values(), *(side.matrix for side in form.boundaries.values()), form.moments]
    return list({form.lattice_velocity, *(entry for matrix in matrices for entry in matrix)})
