"""The field of a scheme's coefficients: its numbers as formulas, and modulo a prime."""

import random
from functools import cached_property
from typing import Any

import flint
import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.function_field import FunctionField
from lbmverify.algebra.identities import is_zero
from lbmverify.errors import Inconclusive


class CoefficientField(FunctionField):
    """A function field in which a scheme is run."""

    def expression(self, number: Any) -> Expr:
        """Return a number of the field as a SymPy expression, in factors."""
        if not self.ring:
            return rational(int(number.p), int(number.q))
        top, bottom = self.factors(number.top), self.factors(number.bottom)
        if not self.faithful and any(map(is_zero, bottom)):
            raise Inconclusive("the elimination divided by a number that it could not tell from zero")
        return sympy.Mul(*top, *(1 / factor for factor in bottom))

    @cached_property
    def prime(self) -> int:
        """A prime of 62 bits, modulo which each of the square roots exists."""
        for candidate in range(2**62 - 1, 2**62 - 200_000, -2):
            roots = all(pow(radicand, candidate // 2, candidate) == 1 for radicand in self.radicands)
            if roots and flint.fmpz(candidate).is_probable_prime():
                return candidate
        raise Inconclusive("the coefficients hold too many square roots")

    @cached_property
    def _point(self) -> list[int]:
        generator = random.Random(0)
        roots = [int(flint.nmod(radicand, self.prime).sqrt()) for radicand in self.radicands]
        return roots + [generator.randrange(self.prime) for _ in self._unknowns]

    def residue(self, value: Expr) -> Any:
        """Return an expression modulo `prime`, at one random value of the unknowns. Searches are run on these."""
        number = self.number(value)
        if self.ring:
            number = number.top(*self._point) / number.bottom(*self._point)
        return flint.nmod(number.p, self.prime) / flint.nmod(number.q, self.prime)


Field = CoefficientField
