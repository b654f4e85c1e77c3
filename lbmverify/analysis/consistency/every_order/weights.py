"""The weights of a sum whose length grows with the order, by their generating function."""

from dataclasses import dataclass
from functools import lru_cache

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.exponentials import by_base, generating_function
from lbmverify.errors import Inconclusive

SHIFT = sympy.Dummy("x", real=True)
"""The variable of a generating function. It stands for the shift by one node into the domain."""


@dataclass(frozen=True)
class Weights:
    """The c[0], c[1], ... with sum of c[i] x^i = plain(x) + sum over r of factor_r(x) (1 + r x)^order.

    `plain` and the factors are rational in x. For extrapolation they are 1/x and -1/x, with r = -1.
    """

    plain: Expr
    factors: tuple[tuple[Expr, Expr], ...]
    """Each r with its factor."""
    least: int | None
    """The order from which that holds."""

    @property
    def poles(self) -> int:
        """The highest power of a 1 + r x that its factor divides by."""
        denominators = (sympy.Poly(sympy.denom(factor), SHIFT).terms_gcd()[1] for _, factor in self.factors)
        return max((int(each.degree()) for each in denominators), default=0)


def weights_of(weight: Expr, k: Symbol, first: Expr, last: Expr, order: Symbol) -> Weights:
    """Return the weights of the sum from k = first to last, counted from its first term. Raises Inconclusive."""
    closed = generating_function(weight.xreplace({k: first + k}), k, sympy.S.Zero, last - first, SHIFT, order)
    plain = sympy.S.Zero
    factors: dict[Expr, Expr] = {}
    for base, coefficient in by_base(closed.value, order).items():
        constant, slope = base.xreplace({SHIFT: sympy.S.Zero}), sympy.cancel(base.diff(SHIFT))
        if constant == 0 or slope.has(SHIFT):
            raise Inconclusive("a sum's generating function has a power other than (a + b x)^order")
        if slope == 0:
            plain += coefficient * constant**order
        else:
            ratio = sympy.cancel(slope / constant)
            factors[ratio] = factors.get(ratio, sympy.S.Zero) + coefficient * constant**order
    return Weights(plain, tuple((ratio, sympy.together(factor)) for ratio, factor in factors.items()), closed.least)


@lru_cache(maxsize=1024)
def laurent(function: Expr) -> dict[int, Expr]:
    """Return the coefficient of each power of x in a rational function that has no pole but at 0."""
    numerator, denominator = sympy.cancel(function).as_numer_denom()
    ((lowest,), scale), *others = sympy.Poly(denominator, SHIFT).terms()
    if others:
        raise Inconclusive("a sum's generating function is not a polynomial")
    return {power - lowest: weight / scale for (power,), weight in sympy.Poly(numerator, SHIFT).terms() if weight != 0}


def binomial_term(exponent: Expr, ratio: Expr, power: int) -> Expr:
    """Return the coefficient of x^power in (1 + ratio x)^exponent, as a polynomial in the exponent."""
    if power < 0:
        return sympy.S.Zero
    return sympy.Mul(*((exponent - i) / (i + 1) for i in range(power))) * ratio**power
