"""A factor of the characteristic polynomial, evaluated as a power of the transfer matrix."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from flint import ctx

from lbmverify.algebra.ring import Polynomial, degree
from lbmverify.algebra.roots.functions import Function, Points
from lbmverify.analysis.spectra.mesh.transfer import Transfer

Divisors: TypeAlias = Sequence[tuple[Polynomial, int]]

_BATCH = 2**14  # matrix entries at a time, which keeps the work in the cache


class Quotient(Function):
    """head · stepⁿ · tail over factors that divide it. A value costs O(log n) time, and no coefficient is stored."""

    def __init__(self, transfer: Transfer, points: int, divisors: Divisors) -> None:
        self.transfer, self.points, self.steps, self.divisors = transfer, points, points - transfer.first, divisors
        lost = sum(degree(divisor) * power for divisor, power in divisors)
        super().__init__(self._expanded, transfer.degree(points) - lost, transfer.ring.is_real)
        self.worst_loss += 64 * lost
        self.loss = 100

    def divided(self, polynomial: Any) -> Any:
        """Return the mesh's polynomial, given with ball coefficients, over the divisors."""
        for divisor, power in self._divisors():
            polynomial //= divisor**power
        return polynomial

    def _expanded(self) -> Any:
        return self.divided(next(itertools.islice(self.transfer.expansions(), self.steps, None)))

    def _divisors(self) -> list[tuple[Any, int]]:
        return [(self.transfer.ring.in_balls([divisor])[0], power) for divisor, power in self.divisors]

    @cached_property
    def _rounded(self) -> list[Points]:
        with ctx.workprec(128):
            return [_rounded(self.transfer.in_balls()), _rounded([divisor for divisor, _ in self._divisors()])]

    def evaluator(self) -> Callable[[Any], Any]:
        whole, divisors = self.transfer.evaluator(self.points), self._divisors()
        return lambda z: whole(z) / math.prod([divisor(z) ** power for divisor, power in divisors])

    def quick_ratios(self, points: Points) -> Points:
        size = max(16, _BATCH // self.transfer.order**2)
        return np.concatenate([self._ratios(points[i : i + size]) for i in range(0, len(points), size)])

    def _ratios(self, z: Points) -> Points:
        order = self.transfer.order
        entries, divisors = (_with_slopes(coefficients, z) for coefficients in self._rounded)
        head = entries[:, :order].reshape(2, 1, order, -1)
        vector = entries[:, order : 2 * order].reshape(2, order, 1, -1)
        power = entries[:, 2 * order :].reshape(2, order, order, -1)
        for place in range(self.steps.bit_length()):
            power = _product(power, power) if place else power
            vector = _product(power, vector) if self.steps >> place & 1 else vector
        value, slope = _product(head, vector)[:, 0, 0]
        counts = np.array([count for _, count in self.divisors])
        ratios: Points = value / (slope - value * (counts @ (divisors[1] / divisors[0])))
        return ratios


def _rounded(polynomials: Sequence[Any]) -> Points:
    """Return the coefficients of ball polynomials as the rows of an array."""
    length = max((polynomial.length() for polynomial in polynomials), default=1)
    rows = [[complex(polynomial[i]) for i in range(length)] for polynomial in polynomials]
    return np.array(rows, dtype=complex).reshape(-1, length)


def _with_slopes(coefficients: Points, z: Points) -> Points:
    """Return the values of polynomials and of their derivatives, indexed [derivative, polynomial, point]."""
    powers = np.vander(z, coefficients.shape[1], increasing=True).T
    return np.stack([coefficients @ powers, (coefficients[:, 1:] * np.arange(1, len(powers))) @ powers[:-1]])


def _product(a: Points, b: Points) -> Points:
    """Return the product of matrices with their slopes, indexed [derivative, row, column, point], up to a factor."""
    if a.shape[2] > 4:
        a, b = np.ascontiguousarray(a.transpose(0, 3, 1, 2)), np.ascontiguousarray(b.transpose(0, 3, 1, 2))
        product = np.stack([a[0] @ b[0], a[0] @ b[1] + a[1] @ b[0]]).transpose(0, 2, 3, 1)
    else:
        product = a[:, :, :1] * b[0, 0]
        slopes = product[1]
        slopes += a[0, :, :1] * b[1, 0]
        for k in range(1, a.shape[2]):
            product += a[:, :, k, None] * b[0, k]
            slopes += a[0, :, k, None] * b[1, k]
    product *= 1 / (np.abs(product[0]).sum(axis=(0, 1)) + 1e-100)
    return product
