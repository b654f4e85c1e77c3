"""The dispersion relation of a stencil: the pairs (z, kappa) for which z^n kappa^j v solves the bulk scheme."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self, TypeAlias

from flint import fmpq_mpoly_ctx
from sympy import Expr, ImmutableMatrix

from lbmverify.algebra.polynomials import Polynomial, Rows, coefficients, degree, determinant, solved

Z, KAPPA = 0, 1
"""The places of z and kappa among the generators of every ring that is used here."""

Clearing: TypeAlias = Callable[[Iterable[Expr]], tuple[list[Polynomial], Polynomial]]
"""Turns some coefficients into their numerators over a common denominator, and that denominator."""


@dataclass(frozen=True)
class DispersionRelation:
    """The bulk scheme U[n+1, j] = sum over k of A[k] U[n, j+k], after the z-transform.

    The wave z^n kappa^j v solves it when the symbol annuls v, so the dispersion relation is

        P(z, kappa) = det(z I - sum over k of A[k] kappa^k) = 0

    (Strikwerda, Finite Difference Schemes and Partial Differential Equations, chapter 11). Each row is multiplied by
    its denominator and by kappa^`behind`, so that all entries are polynomials. The ring is the caller's. Its generators
    are taken as independent, so a caller whose generators obey relations reduces the results by them.
    """

    blocks: Mapping[int, Rows]
    """The equations sum over k of blocks[k] U[j+k] = 0, which z^n U[j] must satisfy."""

    @classmethod
    def with_denominators(
        cls, stencil: Mapping[int, ImmutableMatrix], context: fmpq_mpoly_ctx, cleared: Clearing
    ) -> Self:
        """Return the relation of a stencil whose coefficients are ratios of polynomials."""
        size, zero = next(iter(stencil.values())).rows, context.constant(0)
        listed = [block.tolist() for block in stencil.values()]
        blocks = {offset: [[zero] * size for _ in range(size)] for offset in {0, *stencil}}
        for i in range(size):
            numerators, denominator = cleared(entry for block in listed for entry in block[i])
            for k, offset in enumerate(stencil):
                blocks[offset][i] = [-numerator for numerator in numerators[k * size : (k + 1) * size]]
            blocks[0][i][i] = blocks[0][i][i] + context.gen(Z) * denominator
        return cls(blocks)

    @classmethod
    def in_ring(
        cls, stencil: Mapping[int, ImmutableMatrix], context: fmpq_mpoly_ctx, element: Callable[[Expr], Polynomial]
    ) -> Self:
        """Return the relation of a stencil, each of whose coefficients `element` turns into a polynomial."""
        one = context.constant(1)
        return cls.with_denominators(stencil, context, lambda entries: (list(map(element, entries)), one))

    @property
    def context(self) -> fmpq_mpoly_ctx:
        return self.blocks[0][0][0].context()

    @property
    def size(self) -> int:
        """The number of components at a node."""
        return len(self.blocks[0])

    @property
    def behind(self) -> int:
        """How many nodes to the left the stencil reads."""
        return -min(self.blocks)

    @cached_property
    def symbol(self) -> Rows:
        """The matrix that annuls v when z^n kappa^j v is a solution."""
        kappa, indices = self.context.gen(KAPPA), range(self.size)
        symbol = [[self.context.constant(0)] * self.size for _ in indices]
        for offset, block in self.blocks.items():
            shift = kappa ** (offset + self.behind)
            symbol = [[symbol[i][j] + block[i][j] * shift for j in indices] for i in indices]
        return symbol

    @cached_property
    def determinant(self) -> Polynomial:
        """The determinant of the symbol."""
        return determinant(self.symbol)

    @cached_property
    def inverse(self) -> tuple[Polynomial, Rows]:
        """The determinant and the columns of the adjugate, up to one sign. Their quotient inverts the symbol."""
        zero, one = self.context.constant(0), self.context.constant(1)
        units = [[one if i == k else zero for i in range(self.size)] for k in range(self.size)]
        return solved(self.symbol, units)


def stable_root_count(factor: Polynomial) -> int:
    """Return how many roots kappa of a factor of the dispersion relation have |kappa| < 1 when |z| > 1.

    If no wave grows, no root crosses the unit circle while |z| > 1. So they are the roots that tend to 0 as z grows.
    """
    return degree(coefficients(factor, Z)[-1], KAPPA)
