"""How strongly a boundary reflects waves, on a band of frequencies and a range of angles."""

import math
from collections.abc import Iterator

from pydantic import Field

from lbmverify.analysis.stability.scan.waves import HEAD_ON, LOWEST, Interval, Pair, Peak, Reflections, reflections
from lbmverify.analysis.stability.scan.waves.confirmation import TOLERANCE, simulated
from lbmverify.analysis.stability.scan.waves.incidence import GRAZING, check_oblique
from lbmverify.claims.case import Case
from lbmverify.claims.exhibits import Figure
from lbmverify.claims.fields import Expect, Given, Printed
from lbmverify.claims.findings import Judgement, all_of, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import outside
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.kinds.flow.figures import angle_panel, frequency_panel, pair_name
from lbmverify.kinds.flow.measurements import against_a_run, against_digits
from lbmverify.scheme.program import Side
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression
from lbmverify.solver.numeric import real


class Band(Given):
    side: Side = "left"
    """The boundary."""
    band: list[Expression] = Field(min_length=2, max_length=2)
    """The lowest and the highest frequency, in radians per step. They may be equal."""
    angles: list[Expression] | None = Field(None, min_length=2, max_length=2)
    """The least and the greatest angle of incidence at a flat boundary, in degrees from its normal. They may be
    equal. The default is head on."""
    incident: Expression | None = None
    """The number of a wave, counted from 1 in the order of their speeds. The default is each that meets the side, or
    at an angle the fastest of them."""
    reflected: Expression | None = None
    """The default is each wave that leaves the side."""
    tolerance: Expression = parse(str(TOLERANCE))
    """By what part of |R| a run's coefficient may be off."""


class Strength(Expect):
    below: Expression | None = None
    """A bound on |R|, for each pair of waves on the whole band and at all the angles."""
    largest: Printed | None = None
    """The largest such |R|, to the digits written."""
    confirmed: bool | None = None
    """Whether the scheme itself, run from a small pulse, shows the predicted R of the strongest pair at the top of
    the band and the widest angle."""


def check(case: Case[Band, Strength]) -> Judgement:
    low, high = band = _interval(case, case.given.band)
    if not 0 <= low <= high <= math.pi:
        raise InputError("a band is [low, high], with 0 <= low <= high <= pi", case.given.band[0].location)
    angles = _angles(case)
    found = reflections(case.scheme, case.given.side)
    pairs = _pairs(case, found, angles)
    peak = found.peak(pairs, band, angles)
    return all_of(
        _comparisons(case, peak, max(high, LOWEST), angles),
        figures=_figures(found, pairs, band, angles, peak, case.label),
        notes=[f"The frequency {LOWEST:g} stands for all below it."] if low < LOWEST else [],
        repeat=case.analyze_command("--only", "waves"),
    )


def _interval(case: Case[Band, Strength], ends: list[Expression]) -> Interval:
    low, high = (real(case.scope.value(end)) for end in ends)
    return low, high


def _angles(case: Case[Band, Strength]) -> Interval:
    if case.given.angles is None:
        return HEAD_ON
    low, high = _interval(case, case.given.angles)
    location = case.given.angles[0].location
    if not -GRAZING < low <= high < GRAZING:
        raise InputError("'angles' is [low, high] in degrees, with -90 < low <= high < 90", location)
    try:
        check_oblique(case.scheme)
    except NotApplicable as reason:
        raise InputError(str(reason), location) from None
    return low, high


def _pairs(case: Case[Band, Strength], found: Reflections, angles: Interval) -> list[Pair]:
    formulas = case.given.incident, case.given.reflected
    incident, reflected = (case.scope.integer(formula) if formula else None for formula in formulas)
    try:
        return found.pairs_at(angles, incident, reflected)
    except InputError as error:
        raise InputError(error.message, next(formula.location for formula in formulas if formula)) from None


def _comparisons(case: Case[Band, Strength], peak: Peak, top: float, angles: Interval) -> Iterator[Judgement]:
    expect, largest = case.expect, peak.modulus
    where = pair_name(*peak.pair) + _at(peak.angle, angles)
    if digits := expect.largest:
        witness = against_digits(digits, largest, peak.error)
        yield measured(witness, f"largest |R| {digits}", f"{digits.like(largest, 1)}, {where}", digits.location)
    if expect.below:
        bound = real(case.scope.value(expect.below))
        if bound > 0 and abs(largest - bound) <= 10 * peak.error:
            raise Inconclusive(f"|R| reaches {largest:.7g}, which floating point cannot tell from the bound")
        witness = outside(largest, high=math.nextafter(bound, -math.inf))
        yield measured(witness, f"|R| below {bound:g}", f"|R| reaches {largest:.4g}, {where}", expect.below.location)
    if expect.confirmed is not None:
        echo = simulated(case.scheme, case.given.side, peak.pair, top, max(reversed(angles), key=abs))
        tolerance = real(case.scope.value(case.given.tolerance))
        verb = "shows" if expect.confirmed else "does not show"
        yield measured(
            against_a_run(expect.confirmed, echo.distance, echo.allowance(tolerance)),
            f"a run {verb} |R| = {abs(echo.predicted):.4g} ± {tolerance * 100:g}%, and its phase, "
            f"at frequency {top:g}{_at(echo.angle, angles)}",
            f"{abs(echo.measured):.4g} in the run",
        )


def _at(angle: float, angles: Interval) -> str:
    return "" if angles == HEAD_ON else f" at {angle:.3g}°"


def _figures(
    found: Reflections, pairs: list[Pair], band: Interval, angles: Interval, peak: Peak, label: str
) -> list[Figure]:
    figures = []
    if band[0] < band[1]:
        curves = {pair: found.curve(pair, band, peak.angle) for pair in pairs}
        panel = frequency_panel(curves, f"{label}{_at(peak.angle, angles)}".strip())
        figures.append(Figure(title="Reflection against frequency", panels=[panel]))
    if angles[0] < angles[1]:
        curves = {pair: found.against_angle(pair, band, angles) for pair in pairs}
        figures.append(Figure(title="The largest reflection against the angle", panels=[angle_panel(curves, label)]))
    return figures


KIND = OwnKind(Band, Strength, check, searches=5)
