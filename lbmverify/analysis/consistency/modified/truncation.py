"""Truncation errors: what is left when the exact solution is put into a recurrence."""

import math
from dataclasses import dataclass, field
from functools import lru_cache

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from lbmverify.algebra.identities import is_zero
from lbmverify.analysis.consistency.corresponding import Place, Recurrence
from lbmverify.analysis.consistency.corresponding.combination import weights
from lbmverify.analysis.consistency.corresponding.derivation import Derivation, derivation_of
from lbmverify.analysis.consistency.data_units import given_data
from lbmverify.analysis.consistency.diffusion import Diffusing
from lbmverify.analysis.consistency.modified.expansion import Expansion, equation_at, forcing
from lbmverify.analysis.consistency.modified.taylor import Derivative, Partial, summed
from lbmverify.analysis.runs.convergence import earlier_data
from lbmverify.analysis.runs.equation import Scaling
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.scheme import Scheme

DEPTH = 4
"""The highest power of Δx that is looked at by default."""


@dataclass(frozen=True)
class Truncation:
    """The error that one step commits: the exact value, minus what the recurrence makes of exact values."""

    place: Place
    order: float
    """The lowest power of Δx in it. Infinite if there is none up to the power that was asked for."""
    terms: tuple[tuple[Expr, Expr], ...]
    """The weights and terms of that power."""
    weights: tuple[Expr, ...] = field(repr=False)
    """What it was computed from. At parameters where one of these is undefined, it says nothing."""
    independent: bool = True
    """Whether the terms are known to be linearly independent, so that they cancel only if every weight is zero."""
    forced: bool = False
    """Whether the scheme's sources, which do not cancel, are what decides the order."""

    @property
    def leading(self) -> Expr:
        return summed(self.terms)


def truncation(
    scheme: Scheme, place: Place, up_to: int = DEPTH, *, linearised: bool = False, scaling: Scaling = "acoustic"
) -> Truncation:
    """Return the truncation error at a place, looking as far as Δx^up_to.

    For the recurrence u[n+1, j] = F(u[n, .], u[n-1, .], ..., g) it is

        u(t + Δt, x) - F(u(t, .), u(t - Δt, .), ..., g),

    where u is any smooth solution of u_t + flux(u)_x = 0, and g is its trace. That equation turns each derivative in t
    into derivatives in x, which are independent at a point. In one of the first steps it is the whole error made
    since time 0. Under the diffusive scaling u solves u_t = D u_xx, and g is its value at the wall's position.
    A `wall_offset` in the scheme's file says where g is taken, under either scaling.
    """
    return truncation_in(derivation_of(scheme, linearised), place, up_to, scaling)


@lru_cache(maxsize=512)
def truncation_in(derivation: Derivation, place: Place, up_to: int, scaling: Scaling = "acoustic") -> Truncation:
    """Return the truncation error of one of the recurrences of a derivation."""
    equation = equation_at(derivation, place, earlier_data=earlier_data(derivation.program) > 0)
    added = forcing(derivation, equation)
    values = [equation.value, *added, *derivation.formulas.flux]
    if scaling == "acoustic":
        offsets, side = derivation.program.wall_offsets, place.side
        wall = derivation.formulas.scheme.substituted(offsets[side]) if side and side in offsets else sympy.S.Zero
        expansion = Expansion(derivation, values, scaling, wall=wall)
    else:
        expansion = Expansion(derivation, values, scaling, *_diffusivity_and_wall(derivation, equation))
    law, used = expansion.conservation_law(), (*weights([equation.value]), *expansion.constants)
    at_start = Place(place.moment, place.side, place.node, step=1)
    for order in range(up_to + 1):
        taylor = expansion.taylor(order, law)
        errors = [expansion.residual(taylor, equation, traces=True)]
        errors += [expansion.series(taylor, value, at_start, traces=True) for value in added]
        for index, error in enumerate(errors):
            terms = tuple(taylor.terms({term: weight for term, weight in error.items() if term.power == order}))
            independent = all(_is_free(each) for term in error for each in term.factors)
            if terms and ((independent and expansion.field.faithful) or not is_zero(summed(terms))):
                return Truncation(place, order, terms, used, independent, forced=index > 0)
    return Truncation(place, math.inf, (), used)


def _diffusivity_and_wall(derivation: Derivation, equation: Recurrence) -> tuple[Expr, Expr]:
    scheme, side = derivation.formulas.scheme, equation.place.side
    if len(derivation.formulas.moments) > 1 or not (derivation.formulas.linearised or is_linear(scheme)):
        raise NotApplicable("under Δt ∝ Δx² it is derived for linear schemes with one conserved moment")
    diffusing = Diffusing(scheme)
    reads_trace = any(datum.name in given_data(scheme) for datum in equation.data)
    return diffusing.diffusivity, diffusing.offset(side) if side and reads_trace else sympy.S.Zero


def _is_free(factor: Derivative | Partial) -> bool:
    return isinstance(factor, Derivative) or isinstance(factor.template, AppliedUndef)
