"""Monic polynomials that can be evaluated in balls: written out, or as a power of a transfer matrix."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from flint import acb, arb, ctx
from numpy.typing import NDArray

from lbmverify.analysis.eigenvalues.ring import Polynomial, degree
from lbmverify.analysis.eigenvalues.transfer import Transfer

Points: TypeAlias = NDArray[np.complex128]
Divisors: TypeAlias = Sequence[tuple[Polynomial, int]]

_BATCH = 2**14  # matrix entries at a time, which keeps the work in the cache
_NEAR = arb(2) ** -64


class Function:
    """A polynomial, given by a way to enclose its coefficients at the working precision."""

    def __init__(self, coefficients: Callable[[], Any], degree: int, real: bool) -> None:
        self.coefficients, self.degree, self.real = coefficients, degree, real
        self._evaluators: dict[int, Callable[[Any], Any]] = {}
        self.loss = 32 + degree
        """About how many bits an evaluation loses."""
        self.worst_loss = 256 + 64 * degree

    def evaluator(self) -> Callable[[Any], Any]:
        """Return a function that encloses the value at a point, at the working precision."""
        polynomial = self.coefficients()
        monic: Callable[[Any], Any] = polynomial * (1 / polynomial[self.degree])
        return monic

    def values(self, points: Sequence[Any], bits: int, loss: int = 0) -> list[Any]:
        """Return enclosures of the values. Precision rises until each has `bits` right, or is all but zero."""
        found = [acb("nan")] * len(points)
        waiting = list(range(len(points)))
        precision = 1 << (bits + loss + self.loss - 1).bit_length()
        while waiting and precision <= 4 * (bits + loss) + 2 * self.worst_loss:
            with ctx.workprec(precision):
                if precision not in self._evaluators:
                    self._evaluators[precision] = self.evaluator()
                evaluate = self._evaluators[precision]
                for i in waiting:
                    found[i] = evaluate(points[i])
            waiting = [i for i in waiting if not found[i].is_finite() or found[i].rel_accuracy_bits() < bits]
            precision *= 2
        return found

    def accurate_ratios(self, points: Points) -> Points:
        """Return Newton's p/p' at each point, to about double precision."""
        with ctx.workprec(192):
            here = [acb(point) for point in points.tolist()]
            values = self.values(here + [point + _NEAR for point in here], 72, 24)
            pairs = zip(values, values[len(here) :], strict=False)
            return np.array([complex(a.mid() * _NEAR / (b.mid() - a.mid())) for a, b in pairs])

    def quick_ratios(self, points: Points) -> Points:
        """Return Newton's p/p' at each point, with no promise of accuracy."""
        return self.accurate_ratios(points)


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
