"""Where the roots z lie for |kappa| = 1, as exact conditions on cos(theta) and the parameters.

This is the Schur-Cohn recursion in Miller's form (J. Inst. Maths Applics 8, 1971). With p* the polynomial reflected
in the circle, p reduces to

    p1(z) = (p*(0) p(z) - p(0) p*(z))/z.

If |p*(0)| > |p(0)|, then p1 has as many roots on and outside the circle as p. If p1 is zero, the roots of p are
symmetric about the circle, and those of its derivative decide.
"""

from collections.abc import Iterator
from typing import Literal

import sympy
from flint import fmpz_poly
from sympy.logic.boolalg import Boolean

from lbmverify.algebra.effort import require_affordable
from lbmverify.algebra.polynomials import (
    Polynomial,
    coefficients,
    common_factor,
    degree,
    factors,
    multivariate,
    reciprocal,
)
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.errors import Inconclusive

COSINE = sympy.Dummy("cosine", real=True)
"""cos(theta), where kappa = exp(i theta)."""

Place = Literal["inside", "simple", "closed"]
"""All roots are inside the circle; or inside, or on it and simple; or in the closed disk."""

LARGEST_CONDITION = 600
LARGEST_MARGIN = 4000
"""How many terms a polynomial may have, in a condition and in the search for changes of sign."""


class SchurCohn:
    """Writes the conditions. In a polynomial that is compared with zero, the variable kappa stands for the cosine."""

    def __init__(self, stratum: Stratum) -> None:
        self.stratum = stratum

    def roots(self, polynomial: Polynomial, place: Place) -> Boolean:
        """Return the condition under which the roots z are in `place`. The leading coefficient must not vanish."""
        _require_size(polynomial, LARGEST_CONDITION)
        self._require_real(polynomial)
        if not any(coefficients(polynomial, Z)[:-1]):
            return sympy.true
        polynomial, reduction, margin = _reduced(polynomial)
        _require_size(reduction, LARGEST_CONDITION)
        options = []
        if (positive := self.compared(margin, ">")) is not sympy.false:
            options.append(sympy.And(positive, self.roots(reduction, place)))
        if place != "inside" and (symmetric := self.all_zero(coefficients(reduction, Z))) is not sympy.false:
            inner: Place = "inside" if place == "simple" else "closed"
            options.append(sympy.And(symmetric, self.roots(polynomial.derivative(Z), inner)))
        return sympy.Or(*options)

    def _require_real(self, polynomial: Polynomial) -> None:
        if any(value is sympy.I and degree(polynomial, k) > 0 for k, value in self.stratum.constants.items()):
            raise Inconclusive("proofs of von Neumann stability take real coefficients")

    def all_zero(self, polynomials: list[Polynomial]) -> Boolean:
        """Return the condition under which some polynomials in kappa all vanish."""
        if not any(polynomials):
            return sympy.true
        common = common_factor(polynomials)
        rest = sympy.And(*(self._zero(each / common) for each in polynomials if each))
        return sympy.Or(self._zero(common), rest)

    def _zero(self, polynomial: Polynomial) -> Boolean:
        squares = (_in_cosine(each * reciprocal(each, KAPPA), degree(each, KAPPA)) for each in factors([polynomial]))
        return sympy.Or(*(self.compared(each, "==") for each in factors(squares)))

    def compared(self, polynomial: Polynomial, relation: str) -> Boolean:
        """Return the comparison of a polynomial in the cosine with zero, in factors."""
        self._require_real(polynomial)
        constant, parts = polynomial.factor()
        value = sympy.sign(int(constant.p))
        for part, power in parts:  # Only the parity of a power bears on the sign.
            value *= self.stratum.expression(part, {KAPPA: COSINE}) ** (1 if power % 2 else 2)
        return sympy.Rel(value, 0, relation, evaluate=not parts)


def margins(polynomial: Polynomial) -> Iterator[Polynomial]:
    """Yield the polynomials in the cosine whose signs place the roots z, wherever none of them is zero."""
    while any(coefficients(polynomial, Z)[:-1]):
        _require_size(polynomial, LARGEST_MARGIN)
        polynomial, reduction, margin = _reduced(polynomial)
        yield margin
        polynomial = reduction or polynomial.derivative(Z)


def _require_size(polynomial: Polynomial, terms: int) -> None:
    """The work of a reduction goes with the square of the number of terms."""
    require_affordable(len(polynomial) ** 2, terms**2, "the characteristic polynomial is too large")


def _reduced(polynomial: Polynomial) -> tuple[Polynomial, Polynomial, Polynomial]:
    """Return p without its factors free of z, its reduction, and |p*(0)|^2 - |p(0)|^2 in the cosine."""
    polynomial /= common_factor(coefficients(polynomial, Z))
    reflected = reciprocal(reciprocal(polynomial, KAPPA), Z)
    reduction = reflected.subs({Z: 0}) * polynomial - polynomial.subs({Z: 0}) * reflected
    margin = polynomial.context().constant(0)
    if degree(reduction, Z) == degree(polynomial, Z):
        margin = _in_cosine(coefficients(reduction, Z)[-1], degree(polynomial, KAPPA))
    return polynomial, reduction / polynomial.context().gen(Z), margin


def _in_cosine(polynomial: Polynomial, shift: int) -> Polynomial:
    """Return polynomial/kappa^shift, which is real on the circle, with the cosine in place of kappa."""
    cosine, total = polynomial.context().gen(KAPPA), 0 * polynomial
    for power, part in enumerate(coefficients(polynomial, KAPPA)):
        total += part * multivariate(fmpz_poly.chebyshev_t(abs(power - shift)), cosine)
    return total
