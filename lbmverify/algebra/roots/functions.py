"""Monic polynomials that can be evaluated in balls, to any precision."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from flint import acb, acb_poly, arb, ctx
from numpy.typing import NDArray

Points: TypeAlias = NDArray[np.complex128]

_NEAR = arb(2) ** -64
"""The step of the difference quotient that stands for a derivative. It is below what a double can tell."""


class BallPolynomial:
    """A polynomial, given by a way to enclose its coefficients at the working precision."""

    def __init__(self, coefficients: Callable[[], acb_poly], degree: int, real: bool) -> None:
        self.coefficients, self.degree, self.real = coefficients, degree, real
        self._evaluators: dict[int, Callable[[acb], acb]] = {}
        self.loss = 32 + degree
        """About how many bits an evaluation loses."""
        self.worst_loss = 256 + 64 * degree
        """Beyond this loss of bits, a value is taken to be all but zero."""

    def evaluator(self) -> Callable[[acb], acb]:
        """Return a function that encloses the value at a point, at the working precision."""
        polynomial = self.coefficients()
        monic: Callable[[acb], acb] = polynomial * (1 / polynomial[self.degree])
        return monic

    def values(self, points: Sequence[acb], bits: int, loss: int = 0) -> list[acb]:
        """Return enclosures of the values. Precision rises until each has `bits` right, or is all but zero."""
        found = [acb("nan")] * len(points)
        waiting = list(range(len(points)))
        precision = 1 << (bits + loss + self.loss - 1).bit_length()  # Powers of two, so that evaluators are reused.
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
