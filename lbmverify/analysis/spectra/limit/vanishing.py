"""The order of a zero of a function of z and of the bulk's smallest root kappa(z), exactly."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr, Symbol
from sympy.polys.constructor import construct_domain
from sympy.polys.polyerrors import BasePolynomialError
from sympy.polys.ring_series import rs_mul

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.identities import sign_of
from lbmverify.algebra.roots.approximate import by_powers
from lbmverify.analysis.spectra.mesh.characteristic import Family, family_of
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm

Z, KAPPA = Symbol("z"), Symbol("kappa")
_HIGHEST_ORDER = 64


def smallest_root(form: LinearForm, z: Expr) -> Expr:
    """Return the root kappa of the characteristic equation at z that is simple and of strictly least modulus."""
    return _smallest_root(_characteristic_equation(family_of(form)), z)


def order_of_zero(form: LinearForm, function: Expr, z: Expr) -> int:
    """Return the order at z of a rational function of `Z` and `KAPPA`, which is negative at a pole.

    `KAPPA` is the branch that is the smallest root at z. It is a simple root, so it has a Taylor series, and that is
    put into the numerator and the denominator in the number field of their coefficients.
    """
    return _order(family_of(form), function, z)


@lru_cache(maxsize=64)
def _characteristic_equation(family: Family) -> Expr:
    coefficients = by_powers(family.dispersion)
    content = family.ring.gcd(coefficients)
    terms = (family.ring.in_sympy(each / content).as_expr(Z) * KAPPA**k for k, each in enumerate(coefficients) if each)
    return sympy.Add(*terms)


@lru_cache(maxsize=256)
def _smallest_root(bulk: Expr, z: Expr) -> Expr:
    equation = sympy.Poly(sympy.expand(substituted(bulk, {Z: z})), KAPPA)
    if equation.degree() < 1:
        raise NotApplicable(f"the characteristic equation has no root kappa at z = {z}")
    rational = all(coefficient.is_Rational for coefficient in equation.coeffs())
    roots = equation.all_roots() if rational else sympy.roots(equation, multiple=True, cubics=False, quartics=False)
    if len(roots) < equation.degree():
        raise Inconclusive(f"the roots kappa at z = {z} could not be written down")
    least, *others = sorted(roots, key=lambda root: abs(root.evalf(60)))
    if others and not abs(least.evalf(60)) < (1 - sympy.Float("1e-50", 60)) * abs(others[0].evalf(60)):
        if sign_of(sympy.expand(least * least.conjugate() - others[0] * others[0].conjugate())) == 0:
            raise NotApplicable(f"no root kappa is the smallest at z = {z}: two have the same modulus")
        raise Inconclusive(f"the two smallest roots kappa at z = {z} could not be told apart")
    return least


@lru_cache(maxsize=256)
def _order(family: Family, function: Expr, z: Expr) -> int:
    bulk = _characteristic_equation(family) if function.has(KAPPA) else None
    terms = [*_terms(function), _terms(KAPPA if bulk is None else bulk)[0]]
    numbers = [
        z,
        sympy.S.Zero if bulk is None else _smallest_root(bulk, z),
        *(each for part in terms for _, each in part),
    ]
    if not all(number.is_algebraic for number in numbers):
        raise Inconclusive("the order of a zero needs coefficients that are algebraic numbers")
    field, (centre, root, *coefficients) = construct_domain(numbers, extension=True, field=True)
    remaining = iter(coefficients)
    top, bottom, equation = ([(powers, next(remaining)) for powers, _ in part] for part in terms)
    series, step = sympy.ring("h", field)
    time, kappa = step + series(centre), series(root)
    slope = _composed([((i, k - 1), k * each) for (i, k), each in equation if k], time, kappa, 1).coeff(1)
    orders: dict[int, int] = {}
    for order in range(_HIGHEST_ORDER + 1):
        kappa -= _composed(equation, time, kappa, order + 1).quo_ground(slope)
        for index, part in enumerate((top, bottom)):
            if index not in orders and _composed(part, time, kappa, order + 1):
                orders[index] = order
        if len(orders) == 2:
            return orders[0] - orders[1]
    raise Inconclusive(f"the function vanishes to an order above {_HIGHEST_ORDER}, and may do so at every z")


@lru_cache(maxsize=64)
def _terms(function: Expr) -> list[Any]:
    """Return the terms of the numerator and of the denominator."""
    try:
        return [sympy.Poly(part, Z, KAPPA).terms() for part in function.as_numer_denom()]
    except BasePolynomialError:
        raise NotApplicable("an order is found only for a rational function of z and kappa") from None


def _composed(terms: Sequence[Any], time: Any, kappa: Any, length: int) -> Any:
    """Return the first `length` terms of a polynomial in two power series, by Horner's rule in the second."""
    ring, total = time.ring, time.ring.zero
    for power in range(max(k for (_, k), _ in terms), -1, -1):
        total += sum((time**i * ring(each) for (i, k), each in terms if k == power), ring.zero)
        total = rs_mul(total, kappa if power else ring.one, ring.gens[0], length)
    return total
