"""The symbol of the bulk scheme and its characteristic polynomial, with the parameters as symbols."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from sympy import ImmutableMatrix

from lbmverify.algebra.polynomials import (
    Polynomial,
    Rows,
    coefficients,
    common_factor,
    degree,
    discriminant,
    factors,
    solved,
)
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.errors import Inconclusive


@dataclass(frozen=True)
class Bulk:
    """The equations sum over k of blocks[k] U[j+k] = 0, which z^n U[j] must satisfy, without denominators."""

    blocks: Mapping[int, Rows]

    @staticmethod
    def of(stencil: Mapping[int, ImmutableMatrix], stratum: Stratum) -> "Bulk":
        size, z = next(iter(stencil.values())).rows, stratum.context.gen(Z)
        blocks: dict[int, Rows] = {offset: [] for offset in {0, *stencil}}
        for i in range(size):
            entries, scale = stratum.cleared(entry for block in stencil.values() for entry in block.tolist()[i])
            rows = {offset: entries[k * size : (k + 1) * size] for k, offset in enumerate(stencil)}
            for offset, block in blocks.items():
                row = rows.get(offset, [0 * z] * size)
                block.append([z * scale * int(offset == 0 and i == j) - entry for j, entry in enumerate(row)])
        return Bulk(blocks)

    @property
    def size(self) -> int:
        return len(self.blocks[0])

    @property
    def behind(self) -> int:
        """How many nodes to the left the stencil reads."""
        return -min(self.blocks)

    @cached_property
    def symbol(self) -> Rows:
        """The matrix that annuls v when z^n kappa^j v is a solution."""
        kappa = self.blocks[0][0][0].context().gen(KAPPA)
        return [
            [
                sum(block[i][j] * kappa ** (k + self.behind) for k, block in self.blocks.items())
                for j in range(self.size)
            ]
            for i in range(self.size)
        ]

    @cached_property
    def determinant(self) -> Polynomial:
        return solved(self.symbol, [])[0]

    @cached_property
    def zero_roots(self) -> int:
        """How many of the roots kappa are zero at every z."""
        return degree(self.determinant.term_content(), KAPPA)

    @cached_property
    def branches(self) -> list[Polynomial]:
        """The irreducible factors of the determinant that tie kappa to z."""
        return [each for each in factors([self.determinant]) if min(degree(each, Z), degree(each, KAPPA)) > 0]

    @cached_property
    def stable_branches(self) -> list[tuple[Polynomial, range]]:
        """Each branch that has roots with |kappa| < 1 when |z| > 1, and a variable for each such root.

        If no wave grows, no root crosses the circle there. So they are the roots that tend to 0 as z grows.
        """
        found, first = [], KAPPA
        for branch in self.branches:
            if count := degree(coefficients(branch, Z)[-1], KAPPA):
                found.append((branch, range(first, first := first + count)))
        return found

    @property
    def stable_roots(self) -> int:
        return sum(len(variables) for _, variables in self.stable_branches)

    @cached_property
    def characteristic(self) -> Polynomial:
        """The polynomial whose roots kappa are the determinant's, each once and without those that are always 0."""
        return math.prod(self.branches, start=self.determinant**0)

    def waves(self, branch: Polynomial) -> Rows:
        """Return vectors that the symbol annuls on a branch: the columns of its adjugate, the simplest first.

        Each may vanish at some points of the branch. If one cannot, it is the only one returned.
        """
        units = [[branch**0 * int(i == k) for i in range(self.size)] for k in range(self.size)]
        columns = [(column, common_factor(column)) for column in solved(self.symbol, units)[1]]
        vectors = [[entry / common for entry in column] for column, common in columns if common % branch]
        if not vectors:
            raise Inconclusive("a root of the characteristic equation is multiple at every z")
        vectors.sort(key=_complexity)
        return vectors if _complexity(vectors[0])[0] else vectors[:1]


def _complexity(vector: list[Polynomial]) -> tuple[int, int]:
    """Rank a vector by the entry with the fewest zeros, since it can vanish only there."""
    entries = [(entry / entry.term_content(), entry.total_degree()) for entry in vector if entry]
    return min((degree(bare, Z) + degree(bare, KAPPA), total) for bare, total in entries)


def collisions(characteristic: Polynomial) -> list[Polynomial]:
    """Return what vanishes at the z where two roots kappa meet, or one is infinite."""
    return [discriminant(characteristic, KAPPA), coefficients(characteristic, KAPPA)[-1]]
