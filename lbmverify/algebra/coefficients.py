"""The field of a scheme's coefficients: its numbers as formulas, and modulo a prime."""

import random
from functools import cached_property

import flint
import sympy
from sympy import Expr

from lbmverify.algebra.conversion import from_fmpq
from lbmverify.algebra.function_field import FunctionField, Number
from lbmverify.algebra.identities import is_zero
from lbmverify.errors import Inconclusive

_PRIME_BOUND = 2**62
"""Primes below it fit a word, and a residue is zero by chance too seldom to matter."""
_SEARCHED = 200_000
"""So many numbers below the bound hold over 4000 primes, and each square root exists modulo half of them."""


class CoefficientField(FunctionField):
    """A function field in which a scheme is run."""

    def expression(self, number: Number) -> Expr:
        """Return a number of the field as a SymPy expression, in factors."""
        if not self.generators:
            return from_fmpq(number)
        above, below = self.factors(number.numerator), self.factors(number.denominator)
        if not self.faithful and any(map(is_zero, below)):
            raise Inconclusive("the elimination divided by a number that it could not tell from zero")
        return sympy.Mul(*above, *(1 / factor for factor in below))

    @cached_property
    def prime(self) -> int:
        """A prime of 62 bits, modulo which each of the square roots exists."""
        for candidate in range(_PRIME_BOUND - 1, _PRIME_BOUND - _SEARCHED, -2):
            # By Euler's criterion, r is a square modulo the prime p if r^((p - 1)/2) is 1.
            has_roots = all(pow(radicand, candidate // 2, candidate) == 1 for radicand in self.radicands)
            if has_roots and flint.fmpz(candidate).is_probable_prime():
                return candidate
        raise Inconclusive("the coefficients hold too many square roots")

    @cached_property
    def _point(self) -> list[int]:
        generator = random.Random(0)
        roots = [int(flint.nmod(radicand, self.prime).sqrt()) for radicand in self.radicands]
        return roots + [generator.randrange(self.prime) for _ in self.generators[len(roots) :]]

    def residue(self, value: Expr) -> flint.nmod:
        """Return an expression modulo `prime`, at one random value of the unknowns. Searches are run on these."""
        number = self.number(value)
        if self.generators:
            number = number.numerator(*self._point) / number.denominator(*self._point)
        return flint.nmod(number.p, self.prime) / flint.nmod(number.q, self.prime)
