"""The order of a zero of a function of z and of the bulk's smallest root kappa(z), exactly."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

import sympy
from flint import ctx
from sympy import Expr
from sympy.polys.constructor import construct_domain
from sympy.polys.domains.domainelement import DomainElement
from sympy.polys.polyerrors import BasePolynomialError
from sympy.polys.ring_series import rs_mul
from sympy.polys.rings import PolyElement

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.identities import sign_of
from lbmverify.algebra.quotient_ring import KAPPA, Z
from lbmverify.algebra.roots.approximate import by_powers
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm

_HIGHEST_ORDER = 64
"""A function that vanishes to this order is probably zero, which its series cannot show."""
_BITS = 256

Monomials: TypeAlias = Sequence[tuple[tuple[int, int], DomainElement]]
"""The powers of z and kappa in each term of a polynomial, and its coefficient."""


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
def _characteristic_equation(family: MatrixFamily) -> Expr:
    coefficients = by_powers(family.dispersion)
    content = family.ring.gcd(coefficients)
    return family.ring.in_formula(family.dispersion / content)


@lru_cache(maxsize=256)
def _smallest_root(bulk: Expr, z: Expr) -> Expr:
    equation = sympy.Poly(sympy.expand(substituted(bulk, {Z: z})), KAPPA)
    if equation.degree() < 1:
        raise NotApplicable(f"the characteristic equation has no root kappa at z = {z}")
    if all(coefficient.is_Rational for coefficient in equation.coeffs()):
        roots = equation.all_roots()
    else:
        roots = sympy.roots(equation, multiple=True, cubics=False, quartics=False)
    if len(roots) < equation.degree():
        raise Inconclusive(f"the roots kappa at z = {z} could not be written down")
    with ctx.workprec(_BITS):
        moduli = {root: abs(enclosure(root)) for root in roots}
        least, *others = sorted(roots, key=lambda root: moduli[root].mid())
        if all(moduli[least] < moduli[other] for other in others):
            return least
    if sign_of(sympy.expand(least * least.conjugate() - others[0] * others[0].conjugate())) == 0:
        raise NotApplicable(f"no root kappa is the smallest at z = {z}: two have the same modulus")
    raise Inconclusive(f"the two smallest roots kappa at z = {z} could not be told apart")


@lru_cache(maxsize=256)
def _order(family: MatrixFamily, function: Expr, z: Expr) -> int:
    if function.has(KAPPA):
        bulk = _characteristic_equation(family)
        root = _smallest_root(bulk, z)
    else:  # Any branch will do, and the bulk may have no smallest one.
        bulk, root = KAPPA, sympy.S.Zero
    polynomials = [*_fraction(function), _fraction(bulk)[0]]
    numbers = [z, root, *(coefficient for polynomial in polynomials for _, coefficient in polynomial)]
    if not all(number.is_algebraic for number in numbers):
        raise Inconclusive("the order of a zero needs coefficients that are algebraic numbers")
    field, elements = construct_domain(numbers, extension=True, field=True)
    in_field = dict(zip(numbers, elements, strict=True))
    numerator, denominator, equation = (
        [(powers, in_field[coefficient]) for powers, coefficient in polynomial] for polynomial in polynomials
    )

    series, step = sympy.ring("h", field)
    nearby, kappa = step + series(in_field[z]), series(in_field[root])
    derivative = [((i, k - 1), k * coefficient) for (i, k), coefficient in equation if k > 0]
    slope = _composed(derivative, nearby, kappa, 1).coeff(1)
    zero_order = pole_order = None
    for order in range(_HIGHEST_ORDER + 1):
        kappa -= _composed(equation, nearby, kappa, order + 1).quo_ground(slope)  # One more term is now right.
        if zero_order is None and _composed(numerator, nearby, kappa, order + 1):
            zero_order = order
        if pole_order is None and _composed(denominator, nearby, kappa, order + 1):
            pole_order = order
        if zero_order is not None and pole_order is not None:
            return zero_order - pole_order
    raise Inconclusive(f"the function vanishes to an order above {_HIGHEST_ORDER}, and may do so at every z")


@lru_cache(maxsize=64)
def _fraction(function: Expr) -> list[Monomials]:
    """Return the terms of the numerator and of the denominator."""
    try:
        return [sympy.Poly(part, Z, KAPPA).terms() for part in function.as_numer_denom()]
    except BasePolynomialError:
        raise NotApplicable("an order is found only for a rational function of z and kappa") from None


def _composed(terms: Monomials, z: PolyElement, kappa: PolyElement, length: int) -> PolyElement:
    """Return the first `length` terms of a polynomial in two power series, by Horner's rule in the second."""
    ring = z.ring
    total = ring.zero
    for power in range(max(k for (_, k), _ in terms), -1, -1):
        total += sum((z**i * ring(coefficient) for (i, k), coefficient in terms if k == power), ring.zero)
        total = rs_mul(total, kappa if power else ring.one, ring.gens[0], length)
    return total
