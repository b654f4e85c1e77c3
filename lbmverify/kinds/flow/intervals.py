"""Decide a claim for every wave number of an interval, by a scan in place of samples."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.region import NEAR, Interval, Point, Region
from lbmverify.analysis.probing.implemented import as_implemented
from lbmverify.analysis.stability.scan.tangential import spans_fixing
from lbmverify.analysis.stability.scan.tangential.family import family
from lbmverify.analysis.stability.scan.tangential.search import WHOLE, Span
from lbmverify.analysis.stability.scan.tangential.symmetry import WaveVector
from lbmverify.claims.case import Case
from lbmverify.claims.findings import Judgement, Unproved
from lbmverify.errors import Inconclusive
from lbmverify.scheme.scheme import Scheme

Check: TypeAlias = Callable[[Case[Any, Any]], Judgement]
Extremes: TypeAlias = Callable[[Case[Any, Any], Scheme, tuple[Span, ...]], Iterable[WaveVector]]
"""Gives the wave vectors in some spans at which a case is likeliest to be false."""

_DENOMINATOR = 10**6  # of the fraction that stands for a wave number that a scan has found
_HALVINGS = 12  # which bring a point about as near to the end of a region as the finest grid of a scan would


def for_all_wave_vectors(case: Case[Any, Any]) -> Scheme:
    """Return the case's scheme without values for its wave numbers, so that cases which differ in those share work.

    If someone's code is bound to the scheme with a width, it is the scheme that this code is found to be.
    """
    return as_implemented(case.scheme).symbolic(*case.scheme.wave_vector)


def by_scanning(check: Check, extremes: Extremes) -> Callable[[Case[Any, Any]], Judgement | Unproved]:
    """Return the `prove` of a kind whose expectations are bounds on one quantity, such as |z|.

    They hold on an interval of wave numbers if they hold where a scan finds that quantity largest and smallest. Other
    parameters' intervals can only be sampled, but the wave numbers are scanned at each sample.
    """

    def prove(case: Case[Any, Any]) -> Judgement | Unproved:
        scanned = [each for each in case.region.intervals if _is_wave_number(case, each.variable)]
        if not scanned:
            return Unproved("only an interval of a wave number can be scanned")
        if len(scanned) < len(case.region.intervals):
            return Unproved("only its wave numbers can be scanned", _suspects(case, scanned, extremes))
        points = _extreme_points(case, scanned, {}, extremes)
        findings = [check(case.at(point)) for point in points]
        for point, finding in zip(points, findings, strict=True):
            if not finding.holds:
                if case.region.contains(point):
                    return replace(finding, point=point)
                reason = "it is false at a wave number that 'where' leaves out, so a scan doesn't decide it"
                return Unproved(reason, _nearest_inside(case.region, point))
        worst = f"{findings[0].found}, the worst that a scan of the interval finds"
        return replace(findings[0], found=worst, repeat="")

    return prove


def _nearest_inside(region: Region, outside: Point) -> list[Point]:
    """Return where the region ends, on the way from each of its samples to a point that it leaves out."""
    ends = []
    for inner in region.samples():
        outer = outside
        for _ in range(_HALVINGS):
            middle = {name: (inner[name] + outer[name]) / 2 for name in outside}
            inner, outer = (middle, outer) if region.contains(middle) else (inner, middle)
        ends.append(inner)
    return ends


def _is_wave_number(case: Case[Any, Any], variable: Symbol) -> bool:
    """Return whether a variable is a wave number, on which no other value and no other interval depends."""
    dependent = [name for name, value in case.values.items() if value.has(variable)]
    bounds = any(each.low.has(variable) or each.high.has(variable) for each in case.region.intervals)
    return variable.name in case.scheme.wave_vector and dependent == [variable.name] and not bounds


def _suspects(case: Case[Any, Any], scanned: list[Interval], extremes: Extremes) -> list[Point]:
    wave_numbers = {each.variable for each in scanned}
    settings: list[Point] = []
    for sample in case.region.samples():
        others = {name: value for name, value in sample.items() if name not in wave_numbers}
        if others not in settings:
            settings.append(others)
    return [point for others in settings for point in _extreme_points(case, scanned, others, extremes)]


def _extreme_points(case: Case[Any, Any], scanned: list[Interval], others: Point, extremes: Extremes) -> list[Point]:
    there = case.at(others)
    scheme = for_all_wave_vectors(there)
    ends = {each.variable.name: _ends(each, others, scheme) for each in scanned}
    fixed = spans_fixing(there.scheme, set(there.chosen) - ends.keys())
    spans = tuple(
        Span(*map(float, ends[name])) if name in ends else span
        for name, span in zip(scheme.wave_vector, fixed, strict=True)
    )
    points = []
    for wave_vector in extremes(there, scheme, spans):
        found = dict(zip(scheme.wave_vector, wave_vector, strict=True))
        point = {each.variable: _exact(found[each.variable.name], *ends[each.variable.name]) for each in scanned}
        points.append(others | point)
    return points


def _ends(interval: Interval, others: Point, scheme: Scheme) -> tuple[Expr, Expr]:
    """Return the ends of a closed interval that stands for `interval`: just inside it, and one period at most."""
    low, high = substituted(interval.low, others), substituted(interval.high, others)
    length = float(high - low)
    inward = NEAR * sympy.Min(high - low, 1)
    if not interval.low_closed:
        low += inward
    if not interval.high_closed:
        high -= inward
    if length <= 2 * math.pi or (math.isfinite(length) and not family(scheme).is_periodic):
        return low, high
    if not family(scheme).is_periodic:
        raise Inconclusive(f"a formula uses {interval.variable} itself, so only a finite interval can be scanned")
    if float(low) > WHOLE.low:
        return low, sympy.Min(low + 2 * sympy.pi, high)
    if float(high) < WHOLE.high:
        return sympy.Max(high - 2 * sympy.pi, low), high
    return -sympy.pi, sympy.pi


def _exact(wave_number: float, low: Expr, high: Expr) -> Expr:
    """Return a simple exact number between the ends for a wave number in floating point."""
    fraction = Fraction(wave_number).limit_denominator(_DENOMINATOR)
    if wave_number <= float(low) or fraction <= float(low):
        return low
    if wave_number >= float(high) or fraction >= float(high):
        return high
    return sympy.Rational(fraction)
