"""The exact order and leading coefficient of an algebraic function, as z approaches a point along a ray.

The ray is z = z0 (1 + t), for 0 < t <= 2^-bits. The function f satisfies an equation

    sum of a_k(z) f^k = 0,   where a_k has a zero of order v_k at z0.

If f behaves like t^s, the least of the powers v_k + k s must occur twice, for the terms to cancel. These s are the
slopes of the Newton polygon, which is the lower convex hull of the points (k, v_k).

The function is evaluated once, at the far end of the ray. Rouché's theorem shows that no solution of the equation
passes from one order's size to another's anywhere on the ray. So the one value tells which order is the function's.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq, fmpz_poly

from lbmverify.algebra.algebraic.balls import TooCoarse, is_nonzero, roots_within, trap
from lbmverify.algebra.algebraic.fixed_ring import GENERATORS, SPARE, ZERO, Z, eliminated, quotient
from lbmverify.algebra.algebraic.numbers import Algebraic, root_in
from lbmverify.algebra.algebraic.tower import Tower
from lbmverify.algebra.polynomials import Enclosure, Polynomial, in_powers, univariate


@dataclass(frozen=True)
class Ray:
    """The way to `point` from further out. Zero is approached from the right."""

    point: Algebraic
    bits: int

    @property
    def direction(self) -> acb:
        return self.point.ball() if self.point.rational != 0 else acb(1)

    def reach(self, power: Fraction | int = 1) -> arb:
        """Return t^power at the far end."""
        return arb(2) ** fmpq(-self.bits * power.numerator, power.denominator)

    def span(self, power: Fraction | int = 1) -> arb:
        """Return a ball that holds t^power all along the ray."""
        return arb(0).union(self.reach(power)) if power else arb(1)

    @property
    def end(self) -> acb:
        return self.point.ball() + self.direction * self.reach()

    @property
    def whole(self) -> acb:
        return self.point.ball() + self.direction * self.span()


class _Coefficient(NamedTuple):
    """A coefficient of a function's equation, near z0."""

    order: int
    rest: fmpz_poly
    """What is left when that power of the minimal polynomial of z0 is divided out."""
    scaled: acb
    """A ball that holds the coefficient over t^order, all along the ray."""


@dataclass(frozen=True)
class Germ:
    """A function along a ray: a polynomial in the variables of `tower`, which have `values` at the far end."""

    function: Polynomial
    tower: Tower
    ray: Ray
    values: Mapping[int, acb]

    def of(self, function: Polynomial) -> "Germ":
        """Return another function of the same roots."""
        return Germ(function, self.tower, self.ray, self.values)

    @cached_property
    def order(self) -> Fraction | None:
        """The power of z - z0 that the function behaves like. None if it is identically zero."""
        slopes = self._slopes()
        if is_nonzero(self._value):
            size = -float(abs(self._value).mid().log() / arb(2).log()) / self.ray.bits
            for slope in sorted(slopes, key=lambda slope: abs(slope - size)):
                if self._keeps_its_size(slope):
                    return slope
        elif zeros := min(self._terms):  # So many solutions are identically zero. All others are larger than t^steep.
            steep = max(slopes, default=Fraction(0)) + 1
            if roots_within(self._scaled(steep), arb(1)) == zeros and abs(self._value) < self.ray.reach(steep):
                return None
        raise TooCoarse

    @cached_property
    def leading(self) -> Algebraic:
        """The limit of function/(z - z0)^order, which is a root of the terms on that edge of the Newton polygon."""
        if (order := self.order) is None:
            return Algebraic.of(0)
        ray, heights = self.ray, self._heights(order)
        edge = ZERO
        for k, term in self._terms.items():
            if heights[k] == 0:
                at_point = term.rest * ray.point.polynomial.derivative() ** term.order
                edge += in_powers(at_point.coeffs(), GENERATORS[Z]) * GENERATORS[SPARE] ** k
        value = self._value / ray.reach(order)
        unit = abs(value).mid()
        ball = unit * trap([term * unit**k for k, term in enumerate(self._scaled(order))], value / unit, ray.bits)
        turn = ray.direction ** acb(fmpq(order.numerator, order.denominator))
        return root_in(univariate(eliminated(edge, {Z: ray.point}), SPARE), ball / turn)

    @cached_property
    def _value(self) -> acb:
        return Enclosure(self.function)(self.values)

    @cached_property
    def _terms(self) -> dict[int, _Coefficient]:
        """The coefficients of the equation that are not zero, by their power k."""
        ray, minimal, terms = self.ray, self.ray.point.polynomial, {}
        for k, coefficient in enumerate(self.tower.equation(self.function)):
            if coefficient:
                order, rest = _divided_out(coefficient, minimal)
                with ctx.workprec(ctx.prec + 2 * coefficient.degree()):
                    in_t = acb_poly(coefficient)(acb_poly([ray.point.ball(), ray.direction]))
                    terms[k] = _Coefficient(order, rest, in_t.right_shift(order)(acb(ray.span())))
        return terms

    def _slopes(self) -> list[Fraction]:
        """Return the orders that the Newton polygon allows."""
        hull: list[tuple[int, int]] = []
        for k, term in self._terms.items():
            point = k, term.order
            while len(hull) > 1 and _slope(hull[-2], hull[-1]) <= _slope(hull[-1], point):
                hull.pop()
            hull.append(point)
        return [_slope(left, right) for left, right in pairwise(hull)]

    def _heights(self, slope: Fraction) -> dict[int, Fraction]:
        """Return by what power of t each term is smaller than the largest, for a function of this order."""
        heights = {k: term.order + k * slope for k, term in self._terms.items()}
        lowest = min(heights.values())
        return {k: height - lowest for k, height in heights.items()}

    def _scaled(self, slope: Fraction) -> Sequence[acb]:
        """Return balls that hold, all along the ray, the coefficients of the equation of function/t^slope."""
        terms = {k: self._terms[k].scaled * self.ray.span(height) for k, height in self._heights(slope).items()}
        return [terms.get(k, acb(0)) for k in range(max(terms) + 1)]

    def _keeps_its_size(self, slope: Fraction) -> bool:
        """Return whether function/t^slope stays between two circles about zero."""
        equation, size = self._scaled(slope), abs(self._value) / self.ray.reach(slope)
        if not size > 0:
            return False

        def has_no_root_on(radius: arb) -> bool:
            return roots_within(equation, radius) is not None

        factors = [arb(2) ** (2**i) for i in range(1, self.ray.bits.bit_length())]
        is_bounded_above = any(has_no_root_on(size.upper() * factor) for factor in factors)
        return is_bounded_above and any(has_no_root_on(size.lower() / factor) for factor in factors)


def ratio(numerator: Germ, denominator: Germ) -> tuple[Fraction | None, Algebraic]:
    """Return the order and the leading coefficient of a quotient, whose denominator is not identically zero."""
    assert denominator.order is not None
    if numerator.order is None:
        return None, numerator.leading
    return numerator.order - denominator.order, quotient(numerator.leading, denominator.leading)


def _slope(left: tuple[int, int], right: tuple[int, int]) -> Fraction:
    return Fraction(left[1] - right[1], right[0] - left[0])


def _divided_out(polynomial: fmpz_poly, factor: fmpz_poly) -> tuple[int, fmpz_poly]:
    """Return how often a factor divides a polynomial that is not zero, and what is left."""
    times = 0
    while True:
        rest, remainder = divmod(polynomial, factor)
        if remainder:
            return times, polynomial
        polynomial, times = rest, times + 1
