"""Comparisons that the kinds in floating point share."""

import math
from collections.abc import Iterable, Sequence

from lbmverify.analysis.stability.scan.tangential.search import FINEST, Span
from lbmverify.analysis.stability.scan.tangential.symmetry import Symmetry, WaveVector
from lbmverify.claims.fields import Digits
from lbmverify.claims.findings import Judgement, measured
from lbmverify.claims.witnesses import MeasuredWitness, observed_otherwise, other_measured_digits, outside
from lbmverify.errors import Inconclusive, InputError


def against_digits(digits: Digits, value: float, error: float) -> MeasuredWitness | None:
    """Compare printed digits with a value that the method finds to within `error`."""
    witness = other_measured_digits(digits, value)
    if witness and not outside(value, float(digits.low) - error, float(digits.high) + error):
        raise Inconclusive(f"{value:.10g} is found to within {error:g} only, which cannot tell it from {digits}")
    return witness


def against_a_run(claimed: bool, distance: float, allowed: float) -> MeasuredWitness | None:
    """Compare `confirmed` with how far a run is from the prediction."""
    if claimed:
        return outside(distance, high=allowed)
    return observed_otherwise("differs", "agrees" if distance <= allowed else "differs")


def by_wave_vector(
    expected: Digits | list[Digits], found: WaveVector, spans: Sequence[Span], symmetries: Iterable[Symmetry]
) -> Judgement:
    """Compare `wave_number` with where a scan's worst wave is. Any of its mirror images will do."""
    digits = expected if isinstance(expected, list) else [expected]
    if len(digits) != max(len(found), 1):
        form = "a list of two numbers, [ky, kz], in 3D" if len(found) == 2 else "one number, unless the scheme is 3D"
        raise InputError(f"'wave_number' is {form}", digits[0].location if digits else None)
    images = [found or (0.0,)]
    for image in (symmetry(found) for symmetry in symmetries):
        if all(span.low <= k <= span.high for k, span in zip(image, spans, strict=True)):
            images.append(image)
    nearest = min(images, key=lambda image: math.dist(image, [float(each.value) for each in digits]))
    error = FINEST if any(span.low < span.high for span in spans) else 0.0
    witnesses = (against_digits(each, k, error) for each, k in zip(digits, nearest, strict=True))
    shown = ", ".join(each.like(k, 1) for each, k in zip(digits, nearest, strict=True))
    stated = ", ".join(map(str, digits))
    return measured(next(filter(None, witnesses), None), f"wave number {stated}", shown, digits[0].location)
