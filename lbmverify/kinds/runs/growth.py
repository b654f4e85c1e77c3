"""How a perturbation at a boundary grows in a simulation."""

import math
from collections.abc import Iterator

from pydantic import Field

from lbmverify.analysis.runs.growth import QUANTITIES, Experiment, GrowthHistory, Quantity, growth
from lbmverify.analysis.runs.trend import GrowthKind, Slope, Trend
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, all_of, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import (
    Measurement,
    far_from,
    observed_otherwise,
)
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.runs.growth_figures import NAMES, history_figure, snapshot_figure
from lbmverify.kinds.runs.tolerances import tolerance_of
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Side
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression, Name
from lbmverify.solver.numeric import real

_MOST_BEND = 4
"""By how many tolerances the slopes of the two halves of a window may differ."""


class Disturbance(Given):
    """The mesh has J nodes if `for` gives J, and is a half-line otherwise.

    The perturbation is near one side. Boundary data stay at their base values, and `sources` are off.
    """

    side: Side = "left"
    """The side that is perturbed and watched."""
    steps: Expression = parse("4000")
    """How many steps are taken."""
    window: list[Expression] | None = Field(None, min_length=2, max_length=2)
    """The first and the last step of the fit, which is at least twice the first. The default is the last three quarters
    of the run."""
    initial: dict[Name, Expression] = {}
    """Conserved moments (at equilibrium) or populations at `node`, such as `{u: 1}`. The default is an impulse of
    boundary data."""
    node: Expression = parse("1")
    """How far from the side `initial` is put."""
    tolerance: Expression = parse("0.05")
    """How far an exponent may be off, and by what part of itself the logarithm of a rate."""
    snapshots: list[Expression] = []
    """The steps at which the report draws the solution. An oscillation too fast to draw is shown by its envelope."""
    figure: bool = True
    """Whether the report draws the sizes against time."""


class Law(Expect):
    growth: GrowthKind | None = None
    """How the size grows. Decay counts as bounded."""
    exponent: Expression | None = None
    """The p of n^p, which may be negative. With `rate` too, the size goes like n^p rate^n."""
    rate: Expression | None = None
    """The factor by which the size changes in a step: the modulus of a mode or an eigenvalue. A rate of 1 alone has no
    tolerance, and is refused."""


class Sizes(Expect):
    boundary: Law | None = None
    """The modulus of the conserved moments at the boundary node."""
    norm: Law | None = None
    """The L2 norm of the conserved moments."""
    populations: Law | None = None
    """The L2 norm of the whole state."""


def check(case: Case[Disturbance, Sizes]) -> Judgement:
    found = growth(case.scheme, _experiment(case))
    laws = {name: law for name in QUANTITIES if (law := getattr(case.expect, name))}
    slopes = {name: _exponent_and_rate(case, law) for name, law in laws.items() if law.exponent or law.rate}
    figures = [history_figure(found, list(laws), slopes, case.label)] if case.given.figure else []
    if found.snapshots:
        figures.append(snapshot_figure(found, list(map(str, case.scheme.program.conserved)), case.label))
    parts: list[Judgement] = []
    doubts = []
    for name, law in laws.items():
        try:
            parts += _comparisons(case, found, name, law)
        except Inconclusive as reason:
            doubts.append(f"for {NAMES[name]}, {reason}")
    if doubts and all(part.holds for part in parts):
        raise Inconclusive(doubts[0])
    return all_of(parts, figures=figures)


def _experiment(case: Case[Disturbance, Sizes]) -> Experiment:
    given, scope = case.given, case.scope
    if "node" in given.model_fields_set and not given.initial:
        raise InputError("'node' says where 'initial' is put, and there is no 'initial'", given.node.location)
    return Experiment(
        steps=scope.integer(given.steps),
        points=scope.integer(parse("J")) if "J" in case.values else None,
        side=given.side,
        window=(scope.integer(given.window[0]), scope.integer(given.window[1])) if given.window else None,
        initial={str(name): real(scope.value(value)) for name, value in given.initial.items()},
        node=scope.integer(given.node),
        snapshots=tuple(map(scope.integer, given.snapshots)),
        whole_history=given.figure,
    )


def _comparisons(case: Case[Disturbance, Sizes], found: GrowthHistory, name: Quantity, law: Law) -> Iterator[Judgement]:
    trend = found.trend(name)
    if formula := law.exponent or law.rate:
        tolerance = tolerance_of(case)
        exponent, rate = _exponent_and_rate(case, law)
        factors = [f"n^({written(case.scope.value(law.exponent))})"] if law.exponent else []
        if law.rate:
            factors.append(f"{rate:.8g}^n")
        expected = f"{NAMES[name]} goes like {' '.join(factors)}"
        if trend.vanishes:
            yield measured(far_from(-math.inf, exponent, tolerance), expected, _described(trend), formula.location)
        elif law.exponent:
            slope = found.trend(name, rate).exponent
            expected += f", exponent ± {tolerance:g}"
            yield measured(
                _misfit(slope, exponent, tolerance), expected, f"exponent {slope.whole:z.3f}", formula.location
            )
        else:
            witness = _misfit(trend.log_rate, math.log(rate), tolerance * abs(math.log(rate)))
            yield measured(witness, expected, f"rate {trend.rate:.6g}", formula.location)
    if law.growth:
        yield measured(observed_otherwise(law.growth, trend.kind), f"{NAMES[name]} is {law.growth}", _described(trend))


def _exponent_and_rate(case: Case[Disturbance, Sizes], law: Law) -> tuple[float, float]:
    """Return the p and the r of n^p r^n."""
    exponent = real(case.scope.value(law.exponent)) if law.exponent else 0.0
    if law.rate is None:
        return exponent, 1.0
    rate = real(case.scope.value(law.rate))
    if rate <= 0:
        raise InputError("a rate is the modulus of an eigenvalue, and must be positive", law.rate.location)
    if rate == 1 and law.exponent is None:
        problem = "the tolerance of a rate is a part of its logarithm, so no run can meet the rate 1"
        raise InputError(f"{problem}; give an 'exponent', or 'growth: bounded'", law.rate.location)
    return exponent, rate


def _misfit(slope: Slope, expected: float, tolerance: float) -> Measurement | None:
    """Compare a slope with the expected one. A curve whose mean slope merely happens to be so doesn't pass."""
    witness = far_from(slope.whole, expected, tolerance)
    if witness is None and slope.bend > _MOST_BEND * tolerance:
        raise Inconclusive(f"the slope has not settled: it goes from {slope.early:.3g} to {slope.late:.3g}")
    return witness


def _described(trend: Trend) -> str:
    if trend.vanishes:
        return "it dies out"
    if trend.kind == "polynomial":
        return f"polynomial, exponent {trend.exponent.whole:.2f}"
    return f"exponential, rate {trend.rate:.5g}" if trend.kind == "exponential" else "bounded"


KIND = OwnKind(Disturbance, Sizes, check, variables=("J",), searches=5)
