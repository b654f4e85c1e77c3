"""The modified equation of a recurrence that is of second order in time."""

import math
from functools import lru_cache

import sympy
from sympy import Expr, Poly

from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import symbol
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.scheme import Scheme

_TAU = sympy.Dummy("tau")


@lru_cache(maxsize=64)
def is_wave_equation(scheme: Scheme) -> bool:
    """Return whether a scheme is one linear recurrence, whose dispersion relation starts with τ² at z = kappa = 1."""
    program = scheme.program
    if program.is_lattice or len(program.conserved) > 1 or program.levels == 1 or not is_linear(scheme):
        return False
    form = linear_form(scheme.periodic())
    below = (_weight(form, 0, 0), _weight(form, 1, 0), _weight(form, 0, 1))
    return all(map(is_zero, below)) and not is_zero(_weight(form, 2, 0))


def wave_terms(scheme: Scheme, order: int) -> list[list[tuple[Expr, Expr]]]:
    """Return the weights and the derivatives that each power of Δx has, up to `order`, in u_tt + ... = 0.

    With z = exp(τ) and kappa = exp(ε), the dispersion relation Q is a series that starts with τ². So

        Q = P U,   P = τ² + a(ε) τ + b(ε),   U(0, 0) ≠ 0,

    by the preparation theorem of Weierstrass, and the long waves are those of P. Each total degree of P and U is the
    remainder and the quotient of one division. τ stands for Δt ∂/∂t, and ε for Δx ∂/∂x.
    """
    form = linear_form(scheme.periodic())
    parts: list[Poly] = []
    cofactor = [Poly(1, _TAU)]
    for power in range(order + 1):
        degree = power + 2
        weights = [_weight(form, times, degree - times) / _weight(form, 2, 0) for times in range(degree, -1, -1)]
        rest = Poly(list(map(sympy.cancel, weights)), _TAU)
        for earlier in range(1, power):
            rest -= parts[earlier] * cofactor[power - earlier]
        if parts:
            quotient, rest = rest.div(parts[0])
            cofactor.append(quotient)
        parts.append(rest)
    return [_as_derivatives(form, part, power + 2) for power, part in enumerate(parts)]


def _weight(form: LinearForm, times: int, spaces: int) -> Expr:
    """Return that of τ^times ε^spaces in Q. The components are the time levels, so the first row is the recurrence."""
    reads = (
        block[0, age] * (-age) ** times * offset**spaces
        for offset, block in form.stencil.items()
        for age in range(form.size)
    )
    new = 0 if spaces else 1
    return sympy.cancel((new - sympy.Add(*reads)) / (math.factorial(times) * math.factorial(spaces)))


def _as_derivatives(form: LinearForm, part: Poly, degree: int) -> list[tuple[Expr, Expr]]:
    terms = []
    for (times,), weight in part.terms():
        derivative = symbol(f"{form.moment_names[0]}_{'t' * times}{'x' * (degree - times)}")
        if not is_zero(weight):
            terms.append((sympy.factor(weight * form.lattice_velocity ** (2 - times)), derivative))
    return terms
