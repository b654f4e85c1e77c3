"""Exact power series of the stable roots about a rational z, which give the order of many functions at little cost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import ceil, lcm

from flint import acb

from lbmverify.algebra.algebraic.fixed_ring import (
    ALPHA,
    GENERATORS,
    KAPPA,
    ONE,
    RING,
    ZERO,
    Z,
    inverse,
    monomials,
    vanishes,
)
from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.algebraic.rays import Ray
from lbmverify.algebra.polynomials import Polynomial, coefficients, degree, in_powers
from lbmverify.analysis.stability.point.dispersion import RootFamily


@dataclass(frozen=True)
class _Start:
    """A root is `constant` + (z - z0)^order (leading + ...)."""

    family: RootFamily
    constant: Polynomial
    order: Fraction
    leading: Algebraic


class NoSeries(Exception):
    """z0 is irrational, or two roots agree in their first terms, or meet at an irrational kappa."""


class RootSeries:
    """Series in t, where z = z0 + t^e. The generator z stands for t, and each root's variable for its leading term.

    `roots` has, for each family, its variables and its stable roots at the far end of the ray. Once a root's first
    terms tell it from the others, Hensel's lemma gives the rest, in the field that those terms generate.
    """

    def __init__(self, ray: Ray, roots: Mapping[RootFamily, tuple[Sequence[int], Sequence[acb]]]) -> None:
        centre = ray.point.rational
        if centre is None:
            raise NoSeries
        self._groups = [variables for variables, _ in roots.values()]
        self._starts = {
            variable: _start(family, ray, root)
            for family, (variables, own) in roots.items()
            for variable, root in zip(variables, own, strict=True)
        }
        self._point = {variable: start.leading for variable, start in self._starts.items()}
        self._point[ALPHA] = next(iter(roots)).field.alpha
        self._relations = [in_powers(number.coefficients, GENERATORS[i]) for i, number in self._point.items()]
        self._ramification = lcm(*(start.order.denominator for start in self._starts.values()))
        self._z = centre + GENERATORS[Z] ** self._ramification
        self._equations = {variable: self._equation(variable, start) for variable, start in self._starts.items()}
        self._symmetric, self._monomial = cache(self._symmetric_functions), cache(self._product)

    def order(self, function: Polynomial, ceiling: Fraction) -> Fraction:
        """Return the power of z - z0 that a function of the stable factor behaves like, up to `ceiling`."""
        length = ceil(ceiling * self._ramification)
        total = ZERO
        for powers, part in monomials(function, list(self._starts)).items():
            total += self._cut(part.compose(self._z, *GENERATORS[1:]), length) * self._monomial(powers, length)
        for power, term in enumerate(coefficients(self._cut(total, length), Z)):
            if not vanishes(term, self._point):
                return Fraction(power, self._ramification)
        return ceiling

    def _cut(self, series: Polynomial, length: int) -> Polynomial:
        """Return the first `length` terms, reduced by the minimal polynomials of the leading terms."""
        series %= GENERATORS[Z] ** length
        for relation in self._relations:
            series %= relation
        return series

    def _equation(self, variable: int, start: _Start) -> tuple[list[Polynomial], Polynomial]:
        """Return the equation of (root - constant)/(z - z0)^order, and the inverse of its slope at t = 0."""
        kappa = start.constant + GENERATORS[Z] ** int(start.order * self._ramification) * GENERATORS[KAPPA]
        equation = start.family.polynomial.compose(self._z, kappa, *GENERATORS[2:])
        equation /= GENERATORS[Z] ** degree(equation.term_content(), Z)
        slope = in_powers(coefficients(equation.derivative(KAPPA).subs({Z: 0}), KAPPA), GENERATORS[variable])
        if vanishes(slope, self._point):
            raise NoSeries
        return coefficients(equation, KAPPA), self._cut(inverse(slope, self._point), 1)

    def _root(self, variable: int, length: int) -> Polynomial:
        """Return a root's series. Each step of the chord method gains one term."""
        terms, step = self._equations[variable]
        start, series = self._starts[variable], GENERATORS[variable]
        for known in range(2, length + 1):
            residual = ZERO
            for term in reversed(terms):
                residual = self._cut(residual * series + term, known)
            series = self._cut(series - step * residual, known)
        return start.constant + GENERATORS[Z] ** int(start.order * self._ramification) * series

    def _symmetric_functions(self, length: int) -> list[Polynomial]:
        found = []
        for variables in self._groups:
            product = ONE
            for variable in variables:
                product = self._cut(product * (1 + GENERATORS[KAPPA] * self._root(variable, length)), length)
            terms = dict(enumerate(coefficients(product, KAPPA)))
            found += [terms.get(power, ZERO) for power in range(1, len(variables) + 1)]
        return found

    def _product(self, powers: tuple[int, ...], length: int) -> Polynomial:
        """Return the series of a product of powers of the symmetric functions."""
        if not any(powers):
            return ONE
        k = next(k for k, power in enumerate(powers) if power)
        fewer = (*powers[:k], powers[k] - 1, *powers[k + 1 :])
        return self._cut(self._monomial(fewer, length) * self._symmetric(length)[k], length)


def _start(family: RootFamily, ray: Ray, root: acb) -> _Start:
    limit, alpha = family.root_at(ray.point, family.along(ray, root)), family.field.alpha
    if not vanishes(family.polynomial.derivative(KAPPA), {Z: ray.point, KAPPA: limit, ALPHA: alpha}):
        return _Start(family, ZERO, Fraction(0), limit)
    if limit.rational is None:
        raise NoSeries
    constant = RING.constant(limit.rational)
    rest = family.germ(GENERATORS[KAPPA] - constant, ray, root)
    if rest.order is None:
        raise NoSeries
    return _Start(family, constant, rest.order, rest.leading)
