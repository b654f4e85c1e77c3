"""The number field that holds a scheme's coefficients."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import prod

import sympy
from flint import fmpq, fmpq_poly
from sympy import Expr, Symbol

from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, ONE, RING, SPARE, ZERO, Z, eliminated, monomials
from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.conversion import Domain, atoms_of
from lbmverify.algebra.polynomials import (
    Polynomial,
    coefficients,
    common_factor,
    degree,
    in_powers,
    multivariate,
    univariate,
)
from lbmverify.algebra.reals import LARGEST_FIELD
from lbmverify.errors import Inconclusive


@dataclass(frozen=True)
class NumberField(Domain[Polynomial]):
    """The field Q(alpha) that holds a scheme's coefficients. For the rationals, alpha is 0.

    Its elements are polynomials in the generator ALPHA, reduced by alpha's minimal polynomial.
    """

    alpha: Algebraic
    irrationals: tuple[tuple[Expr, tuple[fmpq, ...]], ...]
    """Each irrational number in the coefficients, in powers of alpha."""

    @staticmethod
    def holding(numbers: Iterable[Expr]) -> "NumberField":
        """Return the field that some numbers generate. Raises Inconclusive if its degree is too high."""
        return _generated_by(frozenset(atoms_of(numbers)))

    @cached_property
    def minimal(self) -> Polynomial:
        return in_powers(self.alpha.coefficients, GENERATORS[ALPHA])

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """Return the form of lowest degree in alpha, which is zero only if the value is."""
        return polynomial % self.minimal if self.irrationals else polynomial

    def polynomial(self, formula: Expr, variables: Mapping[Symbol, int]) -> Polynomial:
        """Return a SymPy polynomial over the field, given the generator that stands for each symbol."""
        if not formula.is_polynomial(*variables):
            raise Inconclusive(f"the formula is not rational in {', '.join(map(str, variables))}")
        total = ZERO
        for powers, term in sympy.Poly(formula, *variables, domain="EX").terms():
            factors = (GENERATORS[i] ** power for i, power in zip(variables.values(), powers, strict=True))
            total += prod(factors, start=self.element(term))
        return total

    def cofactor(self, polynomial: Polynomial) -> Polynomial:
        """Return what a polynomial must be multiplied by to lose alpha: the product of its other conjugates.

        The norm of x - p is c + x q(x), where c is free of alpha. It vanishes at x = p, so q(p) is such a factor.
        """
        if degree(polynomial, ALPHA) < 1:
            return ONE
        characteristic = eliminated(GENERATORS[SPARE] - polynomial, {ALPHA: self.alpha})
        return self.reduced(in_powers(coefficients(characteristic, SPARE)[1:], polynomial))

    def primitive(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Return polynomials divided by the factor in z that they share over the field.

        Over the rationals they are returned as they are, since `common_factor` finds that factor.
        """
        if not self.irrationals:
            return list(polynomials)
        parts = sorted((part for whole in polynomials for part in _parts_in_z(whole)), key=len)
        # The factor divides the norm of each part. A few norms mostly show at once that there is none.
        shared = common_factor((eliminated(part, {ALPHA: self.alpha}) for part in (*parts[:2], *parts[-2:])), ZERO)
        for part in parts:
            if degree(shared, Z) < 1:
                break
            shared = self._euclid(shared, part)
        if degree(shared, Z) < 1:
            return list(polynomials)
        return [self.reduced(polynomial // shared) for polynomial in polynomials]

    def _euclid(self, first: Polynomial, second: Polynomial) -> Polynomial:
        """Return the monic gcd over the field of two polynomials in z, of which the first is not zero."""
        while first:
            divisor = self.reduced(first * self._inverse(coefficients(first, Z)[-1]))
            first, second = self.reduced(second % divisor), divisor
        return second

    def _inverse(self, number: Polynomial) -> Polynomial:
        if number.is_zero():
            raise Inconclusive("a coefficient divides by zero")
        _, inverse, _ = univariate(number, ALPHA).xgcd(fmpq_poly(self.alpha.polynomial))
        return multivariate(inverse, GENERATORS[ALPHA])

    def _constant(self, number: fmpq) -> Polynomial:
        return RING.constant(number)

    def _add(self, first: Polynomial, second: Polynomial) -> Polynomial:
        return first + second

    def _multiply(self, first: Polynomial, second: Polynomial) -> Polynomial:
        return self.reduced(first * second)

    def _power(self, power: Expr) -> Polynomial:
        base, exponent = self.element(power.base), int(power.exp)
        return self.reduced(base**exponent if exponent > 0 else self._inverse(base) ** -exponent)

    def _atom(self, atom: Expr) -> Polynomial:
        powers = dict(self.irrationals).get(atom)
        if powers is None:
            raise Inconclusive(f"{atom} is not among the numbers in the scheme's coefficients")
        return self.reduced(in_powers(powers, GENERATORS[ALPHA]))


def _parts_in_z(polynomial: Polynomial) -> list[Polynomial]:
    """Return the coefficients of a polynomial in all variables but z and alpha."""
    used = [variable for variable, power in enumerate(polynomial.degrees()) if power > 0]
    return list(monomials(polynomial, [variable for variable in used if variable not in (Z, ALPHA)]).values())


@lru_cache(maxsize=64)
def _generated_by(irrationals: frozenset[Expr]) -> NumberField:
    too_large = f"the coefficients lie in a number field of degree above {LARGEST_FIELD}"
    ordered = sorted(irrationals, key=str)
    # The product of the degrees bounds the field's. Where it is far too high, SymPy is not asked for the true one.
    if prod(Algebraic.of(number).degree for number in ordered) > LARGEST_FIELD**2:
        raise Inconclusive(too_large)
    if len(ordered) < 2:
        weights, forms = [1 for _ in ordered], [[1, 0] for _ in ordered]
    else:
        _, weights, forms = sympy.primitive_element(ordered, sympy.Dummy(), ex=True)
    alpha = Algebraic.of(sum(weight * number for weight, number in zip(weights, ordered, strict=True)))
    if alpha.degree > LARGEST_FIELD:
        raise Inconclusive(too_large)
    powers = [tuple(fmpq(int(term.numerator), int(term.denominator)) for term in reversed(form)) for form in forms]
    return NumberField(alpha, tuple(zip(ordered, powers, strict=True)))
