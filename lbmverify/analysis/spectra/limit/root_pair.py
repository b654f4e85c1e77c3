"""The two roots of a quadratic whose coefficients are polynomials in z, exactly and over a region of parameters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared, power, substituted
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.decide.operations import applied
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.polynomials import Polynomial, coefficients, remainder
from lbmverify.algebra.quotient_ring import QuotientRing
from lbmverify.algebra.region import Region
from lbmverify.algebra.symbols import is_plainly_real
from lbmverify.errors import Inconclusive

_HIGHEST_ORDER = 32
"""A function that vanishes to this order is probably zero, which its derivatives cannot show."""
_ZERO = sympy.S.Zero


class Power(NamedTuple):
    """A polynomial in z and the smaller root, with an exponent that may be a formula, and may be negative."""

    base: Polynomial
    exponent: Expr


class OrderCase(NamedTuple):
    """The order of a zero, for the parameters that meet a condition."""

    condition: Condition
    order: Expr | None
    """None where the two roots have the same modulus, so that neither is the smaller."""


@dataclass(frozen=True, eq=False)
class RootPair:
    """The roots v of v² - trace(z) v + product(z). The ring's second variable stands for v."""

    ring: QuotientRing
    trace: Polynomial
    product: Polynomial
    values: Mapping[Symbol, Expr]
    """Formulas to put in for some of the ring's parameters. Polynomials factor better without them."""

    @cached_property
    def generators(self) -> list[Expr]:
        """The value of each generator of the ring."""
        return [substituted(generator, self.values) for generator in self.ring.generators]

    def formula(self, polynomial: Polynomial) -> Expr:
        """Return a polynomial of the ring in SymPy, with the parameters' values put in."""
        return substituted(self.ring.in_formula(polynomial), self.values)

    def value(self, polynomial: Polynomial, z: Expr, root: Expr = _ZERO) -> Expr:
        """Return a polynomial's value at z and a root, as a product."""
        numbers = (z, root, *self.generators)
        wider = _ring_of(numbers)
        value = polynomial.compose(*map(wider.element, numbers), ctx=wider.context)
        return factored(wider.in_formula(wider.reduced(value)))

    def linear(self, polynomial: Polynomial) -> Polynomial:
        """Return the polynomial a(z) + b(z) v that has the same values at both roots."""
        v = self.ring.kappa
        return remainder(polynomial, v**2 - self.trace * v + self.product, 1)

    def parts(self, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Return that a and b."""
        slope, constant = divmod(self.linear(polynomial), self.ring.kappa)
        return constant, slope

    def norm(self, polynomial: Polynomial) -> Polynomial:
        """Return the product of a polynomial's values at the two roots."""
        a, b = self.parts(polynomial)
        return a * a + a * b * self.trace + b * b * self.product

    def vanishes_for_every_z(self, polynomial: Polynomial) -> Condition:
        """Return the condition on the parameters under which a polynomial in z is zero."""
        common = self.ring.gcd(coefficients(polynomial, 0))
        if not common:
            return sympy.true
        rest = (self._is_zero(each) for each in coefficients(polynomial / common, 0))
        return sympy.Or(*(self._is_zero(factor) for factor, _ in common.factor()[1]), sympy.And(*rest))

    def _is_zero(self, polynomial: Polynomial) -> Condition:
        return compared(self.value(polynomial, _ZERO), "==", _ZERO)

    def orders(self, function: Sequence[Power], z: Expr, region: Region) -> list[OrderCase]:
        """Return the order at z of a product of powers, where v is the smaller root. The cases cover the region.

        Where the roots differ in modulus, the smaller is analytic in z, and differentiating its equation gives

            (2v - trace) df/dz = (2v - trace) ∂f/∂z + (trace' v - product') ∂f/∂v.

        The factor 2v - trace is not zero there. So the order of f is the number of times that the right side must be
        applied before the result is not zero. That splits the region by polynomial equations, which z3 decides.
        """
        trace = self.value(self.trace, z)
        spread = _square_root(self.value(self.trace**2 - 4 * self.product, z))
        # The roots are (trace ∓ spread)/2, and their squared moduli differ by this.
        excess = _real_part(trace, spread)
        cases = []
        tie = compared(excess, "==", _ZERO)
        if is_possible(region, tie):
            cases.append(OrderCase(tie, None))
        for relation, root in ((">", (trace - spread) / 2), ("<", (trace + spread) / 2)):
            is_smaller = compared(excess, relation, _ZERO)
            if not is_possible(region, is_smaller):
                continue
            so_far = [(is_smaller, _ZERO)]
            for base, exponent in function:
                so_far = [
                    (narrower, total + exponent * order)
                    for condition, total in so_far
                    for narrower, order in self._orders_of(base, z, root, region, condition)
                ]
            cases += [OrderCase(condition, sympy.expand(order)) for condition, order in so_far]
        return cases

    def _orders_of(
        self, function: Polynomial, z: Expr, root: Expr, region: Region, condition: Condition
    ) -> Iterator[tuple[Condition, int]]:
        for order in range(_HIGHEST_ORDER):
            value = self.value(function, z, root)
            is_zero, is_not_zero = compared(value, "==", _ZERO), compared(value, "!=", _ZERO)
            if is_zero is not sympy.true:
                if not is_possible(region, condition & is_zero):
                    yield condition, order
                    return
                if is_possible(region, condition & is_not_zero):
                    yield condition & is_not_zero, order
                    condition &= is_zero
            function = self._derivative(function)
        raise Inconclusive(f"a function vanishes to an order above {_HIGHEST_ORDER}, and may do so at every z")

    def _derivative(self, function: Polynomial) -> Polynomial:
        if function.degrees()[1] < 1:
            return function.derivative(0)
        v = self.ring.kappa
        along_z = (2 * v - self.trace) * function.derivative(0)
        along_v = (self.trace.derivative(0) * v - self.product.derivative(0)) * function.derivative(1)
        return self.ring.reduced(self.linear(along_z + along_v))


def is_possible(region: Region, condition: Condition) -> bool:
    """Return whether a condition holds somewhere in a region that is not empty."""
    if condition is sympy.true or condition is sympy.false:
        return bool(condition)
    return region.find(condition) is not None


@lru_cache(maxsize=256)
def _ring_of(numbers: tuple[Expr, ...]) -> QuotientRing:
    return QuotientRing(numbers)


def _square_root(product: Expr) -> Expr:
    """Return one of the two square roots of a product, with its squares outside the radical."""
    outside, inside = sympy.S.One, sympy.S.One
    for factor in sympy.Mul.make_args(product):
        base, exponent = factor.as_base_exp()
        if factor.is_number or not exponent.is_Integer:
            inside *= factor
        else:
            outside *= base ** (exponent // 2)
            inside *= base ** (exponent % 2)
    return outside * power(inside, sympy.S.Half)


def _real_part(first: Expr, second: Expr) -> Expr:
    """Return Re(first · conj(second))."""
    if is_plainly_real(first) and is_plainly_real(second):
        return first * second
    return applied(sympy.re, first * applied(sympy.conjugate, second))
