"""The symbol of the bulk scheme and its characteristic polynomial, with the parameters as symbols."""

import math
from collections.abc import Mapping
from functools import cached_property

from flint import fmpq
from sympy import ImmutableMatrix

from lbmverify.algebra.polynomials import (
    Polynomial,
    Rows,
    coefficients,
    common_factor,
    degree,
    discriminant,
    factors,
    reciprocal,
    reduced,
)
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.errors import Inconclusive
from lbmverify.scheme.dispersion import DispersionRelation, stable_root_count


class Bulk(DispersionRelation):
    """The dispersion relation on a stratum, and its branches."""

    @staticmethod
    def of(stencil: Mapping[int, ImmutableMatrix], stratum: Stratum) -> "Bulk":
        return Bulk.with_denominators(stencil, stratum.context, stratum.cleared)

    @cached_property
    def zero_roots(self) -> int:
        """How many of the roots kappa are zero at every z."""
        return degree(self.determinant.term_content(), KAPPA)

    @cached_property
    def branches(self) -> list[Polynomial]:
        """The irreducible factors of the determinant that tie kappa to z."""
        return [each for each in factors([self.determinant]) if degree(each, Z) > 0 and degree(each, KAPPA) > 0]

    @cached_property
    def stable_branches(self) -> list[tuple[Polynomial, range]]:
        """Each branch that has roots with |kappa| < 1 when |z| > 1, and a variable for each such root."""
        found, first = [], KAPPA
        for branch in self.branches:
            if count := stable_root_count(branch):
                found.append((branch, range(first, first + count)))
                first += count
        return found

    @property
    def stable_roots(self) -> int:
        return sum(len(variables) for _, variables in self.stable_branches)

    @cached_property
    def characteristic(self) -> Polynomial:
        """The polynomial whose roots kappa are the determinant's, each once and without those that are always 0."""
        return math.prod(self.branches, start=self.context.constant(1))

    def nullity(self, z: fmpq | int, kappa: fmpq | int) -> int:
        """Return how many independent waves have this z and kappa, for all values of the parameters."""
        _, pivots, _ = reduced([[entry.subs({Z: z, KAPPA: kappa}) for entry in row] for row in self.symbol])
        return self.size - len(pivots)

    def waves(self, branch: Polynomial) -> Rows:
        """Return vectors that the symbol annuls on a branch: the columns of its adjugate, the simplest first.

        Each may vanish at some points of the branch.
        """
        _, adjugate = self.inverse
        columns = [(column, common_factor(column)) for column in adjugate]
        vectors = [[entry / common for entry in column] for column, common in columns if common % branch]
        if not vectors:
            raise Inconclusive("a root of the characteristic equation is multiple at every z")
        return sorted(vectors, key=_complexity)

    @cached_property
    def vector_count(self) -> int:
        """How many choices `waves` gives, on the stable branch that has the most."""
        return max((len(self.waves(branch)) for branch, _ in self.stable_branches), default=1)

    @property
    def first_vectors_never_vanish(self) -> bool:
        return not any(_complexity(self.waves(branch)[0])[0] for branch, _ in self.stable_branches)


def _complexity(vector: list[Polynomial]) -> tuple[int, int]:
    """Rank a vector by the entry with the fewest zeros, since it can vanish only there."""
    entries = [(entry / entry.term_content(), entry.total_degree()) for entry in vector if entry]
    return min((degree(bare, Z) + degree(bare, KAPPA), total) for bare, total in entries)


def collisions(characteristic: Polynomial) -> list[Polynomial]:
    """Return what vanishes at the z where two roots kappa meet, or one is infinite."""
    return [discriminant(characteristic, KAPPA), coefficients(characteristic, KAPPA)[-1]]


def mirror_image(factor: Polynomial) -> Polynomial:
    """Return an irreducible polynomial, other than z or kappa, with 1/z and 1/kappa put in."""
    (image,) = factors([reciprocal(reciprocal(factor, Z), KAPPA)])
    return image
