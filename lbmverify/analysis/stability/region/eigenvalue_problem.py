"""The pairs (z, kappa), with z not 0, at which z^n kappa^j solves a scalar scheme's bulk and its boundary rule."""

from collections.abc import Sequence

import sympy
from sympy import Expr

from lbmverify.algebra.polynomials import (
    Polynomial,
    coefficients,
    common_factor,
    degree,
    factors,
    remainder,
    replaced,
    resultant,
)
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT, with_variables
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import HalfLine

Root = tuple[Expr, Expr]


def symbols(half_line: HalfLine) -> Root:
    """Return what the bulk rule and the boundary rule leave of a wave. Each is z, less lower powers of z."""
    boundary, levels = half_line.boundary, half_line.size
    if len(half_line.moment_names) != 1 or boundary.memory or boundary.ruled != (0,):
        raise NotApplicable("the roots of the eigenvalue problem need one unknown, and one rule without memory")
    bulk = rule = sympy.S.Zero
    for offset, block in half_line.stencil.items():
        bulk += sum(block[0, age] * ROOT**offset / FREQUENCY**age for age in range(levels))
    for column, entry in enumerate(boundary.matrix[0, :]):
        node, age = divmod(column, levels)
        rule += entry * ROOT**node / FREQUENCY**age
    return sympy.expand((FREQUENCY - bulk) * ROOT ** -min(0, *half_line.stencil)), FREQUENCY - rule


class EigenvalueProblem:
    """The common zeros of the dispersion relation P and of the boundary's symbol B.

    Their z are roots of the resultant

        R(z) = Res_kappa(P(z, kappa), B(z, kappa)),

    and over each irreducible factor of R, the kappa are common roots of P and B. Each answer holds throughout the
    stratum, except perhaps where one of `exceptions` vanishes.
    """

    def __init__(self, bulk: Expr, boundary: Expr, stratum: Stratum) -> None:
        if stratum.constants:
            raise Inconclusive("the roots of the eigenvalue problem need rational coefficients")
        self.z, self.kappa = stratum.context.gen(Z), stratum.context.gen(KAPPA)
        self.stratum = with_variables(stratum, {FREQUENCY: Z, ROOT: KAPPA})
        self.symbol = boundary
        self.bulk, self.boundary = (self.stratum.ratio(each)[0] for each in (bulk, boundary))
        self.exceptions: list[Polynomial] = []
        for each in (self.bulk, self.boundary):
            self._assume_not_null(coefficients(each, KAPPA)[-1])
        self.resultant = resultant(self.bulk, self.boundary, KAPPA)

    def has_root(self, root: Root) -> bool:
        z, kappa = map(self.stratum.ratio, root)
        values = (replaced(replaced(each, Z, *z), KAPPA, *kappa) for each in (self.bulk, self.boundary))
        return self._assume_not_null(z[0]) and not any(values)

    def other_roots(self, roots: Sequence[Root]) -> Polynomial | None:
        """Return a polynomial whose zeros give further roots, which is zero if every z has one. Or else None."""
        if not self._assume_not_null(self.resultant):
            return self.resultant
        lines = [(self._line(self.z, z), self._line(self.kappa, kappa)) for z, kappa in roots]
        for factor in self.frequencies():
            if factor not in (z for z, _ in lines):
                if not any(coefficients(each, KAPPA)[-1] % factor for each in (self.bulk, self.boundary)):
                    raise Inconclusive("both equations have an infinite root kappa at the same z")
                return factor
            first, second = (resultant(factor, each, Z) for each in (self.bulk, self.boundary))
            if not self._assume_not_null(common := first.gcd(second), KAPPA):
                return factor
            if first and second:
                self.exceptions += [resultant(first / common, second / common, KAPPA)]
            for each in (first, second):
                self._assume_not_null(each, KAPPA)
            if any(degree(each, KAPPA) and (factor, each) not in lines for each in factors([common])):
                return factor
        return None

    def frequencies(self) -> list[Polynomial]:
        """Return the factors of the resultant that have roots z other than 0."""
        return [each for each in factors([self.resultant]) if degree(each, Z) and len(each) > 1]

    def has_resultant(self, formula: Expr) -> bool:
        """Return whether eliminating kappa gives `formula`, up to a power of z and a factor without z."""
        numerator, denominator = self.stratum.ratio(formula)
        if not all(self._assume_not_null(each) for each in (self.resultant, numerator, denominator)):
            return False
        first, second = self.resultant * denominator, numerator
        shared = first.gcd(second)
        return not degree(numerator, KAPPA) and _is_power_of_z(first / shared) and _is_power_of_z(second / shared)

    def relation(self) -> Polynomial:
        """Return the boundary equation, with the bulk's used until kappa is left to its first power."""
        if degree(self.bulk, KAPPA) != 2:
            raise NotApplicable("kappa is a function of z only if the characteristic equation is quadratic")
        return remainder(self.boundary, self.bulk, KAPPA)

    def has_kappa(self, formula: Expr) -> bool:
        """Return whether `relation` gives kappa as this function of z."""
        relation = self.relation()
        numerator, denominator = self.stratum.ratio(formula)
        if degree(relation, KAPPA) != 1:
            return False
        _, slope = coefficients(relation, KAPPA)
        if not (self._assume_not_null(slope) and self._assume_not_null(denominator)):
            return False
        return degree(numerator * denominator, KAPPA) < 1 and not replaced(relation, KAPPA, numerator, denominator)

    def has_symbol(self, formula: Expr) -> bool:
        """Return whether the boundary rule leaves `formula` of each wave that solves the bulk."""
        numerator, denominator = self.stratum.ratio(self.symbol - formula)
        return self._assume_not_null(resultant(self.bulk, denominator, KAPPA)) and not remainder(
            numerator, self.bulk, KAPPA
        )

    def _line(self, variable: Polynomial, value: Expr) -> Polynomial:
        numerator, denominator = self.stratum.ratio(value)
        return factors([denominator * variable - numerator])[0]

    def _assume_not_null(self, polynomial: Polynomial, variable: int = Z) -> bool:
        """Return whether it is not zero, and note where it vanishes for every value of `variable`."""
        if polynomial:
            self.exceptions.append(common_factor(coefficients(polynomial, variable)))
        return bool(polynomial)


def _is_power_of_z(polynomial: Polynomial) -> bool:
    """Return whether it is a power of z, times a factor without z."""
    return len([part for part in coefficients(polynomial, Z) if part]) == 1
