"""A factor of the characteristic polynomial, evaluated as a power of the transfer matrix."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from flint import acb, acb_poly, ctx

from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import degree
from lbmverify.algebra.roots.functions import BallPolynomial, Points
from lbmverify.analysis.spectra.mesh.transfer import Transfer

Divisors: TypeAlias = Sequence[tuple[Polynomial, int]]
"""Polynomials, each with its power."""

_BATCH = 2**14
"""How many matrix entries are worked on at a time, which keeps them in the processor's cache."""
_SMALLEST_BATCH = 16
_BITS_LOST = 100
"""A first guess at what an evaluation loses. It takes O(log J) products, so this hardly grows with the mesh."""
_WORST_LOSS_PER_ROOT = 64
"""The bits that may be lost near each root of a divisor, where the quotient is 0/0."""
_LARGEST_UNROLLED = 4
"""Up to this order, a loop over the inner index is quicker than NumPy's matrix product."""
_TINY = 1e-100
"""Keeps a scale factor finite where a product is zero."""


class TransferQuotient(BallPolynomial):
    """head · stepⁿ · tail over factors that divide it. A value costs O(log n) time, and no coefficient is stored."""

    def __init__(self, transfer: Transfer, points: int, divisors: Divisors) -> None:
        self.transfer = transfer
        self.points = points
        self.steps = points - transfer.first
        self.divisors = divisors
        roots_removed = sum(degree(divisor) * power for divisor, power in divisors)
        super().__init__(self._expanded, transfer.degree(points) - roots_removed, transfer.ring.is_real)
        self.worst_loss += _WORST_LOSS_PER_ROOT * roots_removed
        self.loss = _BITS_LOST

    def divided(self, polynomial: acb_poly) -> acb_poly:
        """Return the mesh's polynomial, given with ball coefficients, over the divisors."""
        for divisor, power in self._divisors_in_balls():
            polynomial //= divisor**power
        return polynomial

    def evaluator(self) -> Callable[[acb], acb]:
        whole = self.transfer.evaluator(self.points)
        divisors = self._divisors_in_balls()
        return lambda z: whole(z) / math.prod([divisor(z) ** power for divisor, power in divisors])

    def quick_ratios(self, points: Points) -> Points:
        size = max(_SMALLEST_BATCH, _BATCH // self.transfer.order**2)
        return np.concatenate([self._ratios(points[i : i + size]) for i in range(0, len(points), size)])

    def _expanded(self) -> acb_poly:
        return self.divided(next(itertools.islice(self.transfer.expansions(), self.steps, None)))

    def _divisors_in_balls(self) -> list[tuple[acb_poly, int]]:
        return [(self.transfer.ring.in_balls([divisor])[0], power) for divisor, power in self.divisors]

    @cached_property
    def _in_doubles(self) -> tuple[Points, Points]:
        """The coefficients of the head, the tail and the step, and those of the divisors."""
        with ctx.workprec(128):
            head, step, tail = self.transfer.in_balls()
            divisors = [divisor for divisor, _ in self._divisors_in_balls()]
            return _rounded([*head, *tail, *step]), _rounded(divisors)

    def _ratios(self, z: Points) -> Points:
        """Return Newton's q/q' in double precision. For q = p/d it is p / (p' - p d'/d)."""
        order = self.transfer.order
        entry_coefficients, divisor_coefficients = self._in_doubles
        entries = _with_slopes(entry_coefficients, z)
        head = entries[:, :order].reshape(2, 1, order, -1)
        vector = entries[:, order : 2 * order].reshape(2, order, 1, -1)
        power = entries[:, 2 * order :].reshape(2, order, order, -1)
        for bit in range(self.steps.bit_length()):
            if bit > 0:
                power = _product(power, power)
            if self.steps >> bit & 1:
                vector = _product(power, vector)
        value, slope = _product(head, vector)[:, 0, 0]
        divisor_values, divisor_slopes = _with_slopes(divisor_coefficients, z)
        powers = np.array([power for _, power in self.divisors])
        ratios: Points = value / (slope - value * (powers @ (divisor_slopes / divisor_values)))
        return ratios


def _rounded(polynomials: Sequence[acb_poly]) -> Points:
    """Return the coefficients of ball polynomials as the rows of an array."""
    length = max((polynomial.length() for polynomial in polynomials), default=1)
    rows = [[complex(polynomial[i]) for i in range(length)] for polynomial in polynomials]
    return np.array(rows, dtype=complex).reshape(-1, length)


def _with_slopes(coefficients: Points, z: Points) -> Points:
    """Return the values of polynomials and of their derivatives, indexed [derivative, polynomial, point]."""
    powers = np.vander(z, coefficients.shape[1], increasing=True).T
    derivatives = coefficients[:, 1:] * np.arange(1, len(powers))
    return np.stack([coefficients @ powers, derivatives @ powers[:-1]])


def _product(a: Points, b: Points) -> Points:
    """Return the product of matrices with their slopes, indexed [derivative, row, column, point].

    It is scaled to size 1 at each point, which avoids overflow and leaves the ratio of value to slope as it is.
    """
    inner = a.shape[2]
    if inner > _LARGEST_UNROLLED:
        a = np.ascontiguousarray(a.transpose(0, 3, 1, 2))
        b = np.ascontiguousarray(b.transpose(0, 3, 1, 2))
        product = np.stack([a[0] @ b[0], a[0] @ b[1] + a[1] @ b[0]]).transpose(0, 2, 3, 1)
    else:
        product = a[:, :, :1] * b[0, 0]
        slopes = product[1]
        slopes += a[0, :, :1] * b[1, 0]
        for k in range(1, inner):
            product += a[:, :, k, None] * b[0, k]
            slopes += a[0, :, k, None] * b[1, k]
    product *= 1 / (np.abs(product[0]).sum(axis=(0, 1)) + _TINY)
    return product
