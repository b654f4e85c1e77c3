"""How strongly a boundary reflects waves, on a band of frequencies."""

import math
from collections.abc import Iterator

from pydantic import Field

from lbmverify.analysis.stability.scan.waves import LOWEST, Reflections, Wave, reflections
from lbmverify.analysis.stability.scan.waves.confirmation import simulated
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given, Printed
from lbmverify.claims.findings import Judgement, all_of, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import outside
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.flow.figures import pair_name, reflection_figure
from lbmverify.kinds.flow.measurements import against_a_run, against_digits
from lbmverify.scheme.program import Side
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression
from lbmverify.solver.numeric import real

_ROUNDING = 1e-6  # the part of |R| to which the peak of a curve is resolved, and the least |R| that a run can show


class Band(Given):
    side: Side = "left"
    """The boundary."""
    band: list[Expression] = Field(min_length=2, max_length=2)
    """The lowest and the highest frequency, in radians per step. They may be equal."""
    incident: Expression | None = None
    """The number of a wave, counted from 1 in the order of their speeds. The default is each that meets the side."""
    reflected: Expression | None = None
    """The default is each wave that leaves the side."""
    tolerance: Expression = parse("0.01")
    """By what part of |R| a run's coefficient may be off."""


class Strength(Expect):
    below: Expression | None = None
    """A bound on |R|, for each pair of waves on the whole band."""
    largest: Printed | None = None
    """The largest such |R|, to the digits written."""
    confirmed: bool | None = None
    """Whether the scheme itself, run from a small pulse, shows the predicted R of the strongest pair at the top of
    the band."""


def check(case: Case[Band, Strength]) -> Judgement:
    low, high = (real(case.scope.value(end)) for end in case.given.band)
    if not 0 <= low <= high <= math.pi:
        raise InputError("a band is [low, high], with 0 <= low <= high <= pi", case.given.band[0].location)
    found = reflections(case.scheme, case.given.side)
    curves = {pair: found.curve(*pair, low, high) for pair in _pairs(case, found)}
    pair = max(curves, key=lambda each: curves[each][1].max())
    return all_of(
        _comparisons(case, found, pair, float(curves[pair][1].max()), max(high, LOWEST)),
        figures=[reflection_figure(curves, case.label)] if low < high else [],
        notes=[f"The frequency {LOWEST:g} stands for all below it."] if low < LOWEST else [],
        repeat=case.analyze_command("--only", "waves"),
    )


def _pairs(case: Case[Band, Strength], found: Reflections) -> list[tuple[Wave, Wave]]:
    pairs = found.pairs
    for place, (role, formula) in enumerate((("incident", case.given.incident), ("reflected", case.given.reflected))):
        if formula:
            waves = dict.fromkeys(each[place] for each in pairs)
            pairs = [each for each in pairs if each[place].number == case.scope.integer(formula)]
            if not pairs:
                known = ", ".join(f"{wave.number} (speed {wave.speed:.3g})" for wave in waves)
                raise InputError(f"the {role} waves on the {case.given.side} are {known}", formula.location)
    return pairs


def _comparisons(
    case: Case[Band, Strength], found: Reflections, pair: tuple[Wave, Wave], largest: float, top: float
) -> Iterator[Judgement]:
    expect, tolerance = case.expect, real(case.scope.value(case.given.tolerance))
    if digits := expect.largest:
        witness = against_digits(digits, largest, _ROUNDING * largest)
        yield measured(
            witness, f"largest |R| {digits}", f"{digits.like(largest, 1)}, {pair_name(*pair)}", digits.location
        )
    if expect.below:
        bound = real(case.scope.value(expect.below))
        if bound > 0 and abs(largest - bound) <= 10 * _ROUNDING * bound:
            raise Inconclusive(f"|R| reaches {largest:.7g}, which floating point cannot tell from the bound")
        witness = outside(largest, high=math.nextafter(bound, -math.inf))
        yield measured(witness, f"|R| below {bound:g}", f"|R| reaches {largest:.4g}", expect.below.location)
    if expect.confirmed is not None:
        predicted, in_run = found.coefficient(*pair, top), simulated(case.scheme, case.given.side, *pair, top)
        verb = "shows" if expect.confirmed else "does not show"
        yield measured(
            against_a_run(expect.confirmed, abs(in_run - predicted), tolerance * abs(predicted) + _ROUNDING),
            f"a run {verb} |R| = {abs(predicted):.4g} ± {tolerance * 100:g}%, and its phase, at frequency {top:g}",
            f"{abs(in_run):.4g} in the run",
        )


KIND = OwnKind(Band, Strength, check, searches=5)
