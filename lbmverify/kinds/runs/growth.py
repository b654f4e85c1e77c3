"""How a perturbation at a boundary grows in a simulation."""

import math
from collections.abc import Iterator

from pydantic import Field

from lbmverify.analysis.runs.growth import QUANTITIES, Experiment, GrowthHistory, Quantity, growth
from lbmverify.analysis.runs.trend import GrowthKind, Slope, Trend
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.errors import Inconclusive, InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.runs.growth_figures import NAMES, history_figure, snapshot_figure
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Side
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression, Name
from lbmverify.solver.numeric import real


class Setting(Given):
    """A perturbation near one side. The mesh has J nodes if `for` gives J, and is a half-line otherwise."""

    side: Side = "left"
    """The side that is perturbed and watched."""
    steps: Expression = parse("4000")
    """How many steps are taken."""
    window: list[Expression] | None = Field(None, min_length=2, max_length=2)
    """The first and last step of the fit. The default is the last three quarters of the run."""
    initial: dict[Name, Expression] = {}
    """Conserved moments (at equilibrium) or populations at `node`. The default is an impulse of boundary data."""
    node: Expression = parse("1")
    """How far from the side `initial` is put."""
    tolerance: Expression = parse("0.05")
    """How far an exponent may be off, and by what part of itself the logarithm of a rate."""
    snapshots: list[Expression] = []
    """The steps at which the report draws the solution."""
    figure: bool = True
    """Whether the report draws the sizes against time."""


class Law(Expect):
    growth: GrowthKind | None = None
    """Bounded (which includes decay), polynomial or exponential."""
    exponent: Expression | None = None
    """The p of n^p. With `rate` too, the size goes like n^p rate^n."""
    rate: Expression | None = None
    """The factor by which the size changes in a step: the modulus of an eigenvalue."""


class Sizes(Expect):
    boundary: Law | None = None
    """The modulus of the conserved moments at the boundary node."""
    norm: Law | None = None
    """The L2 norm of the conserved moments."""
    populations: Law | None = None
    """The L2 norm of the whole state."""


def check(case: Case[Setting, Sizes]) -> Finding:
    found = growth(case.scheme, _experiment(case))
    laws = {name: law for name in QUANTITIES if (law := getattr(case.expect, name))}
    figures = [history_figure(found, list(laws), case.label)] if case.given.figure else []
    if found.snapshots:
        figures.append(snapshot_figure(found, list(map(str, case.scheme.program.conserved)), case.label))
    parts: list[Finding] = []
    doubts = []
    for name, law in laws.items():
        try:
            parts += _comparisons(case, found, name, law)
        except Inconclusive as reason:
            doubts.append(f"for {NAMES[name]}, {reason}")
    if doubts and all(part.holds for part in parts):
        raise Inconclusive(doubts[0])
    return all_of(parts, figures=figures)


def _experiment(case: Case[Setting, Sizes]) -> Experiment:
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


def _comparisons(case: Case[Setting, Sizes], found: GrowthHistory, name: Quantity, law: Law) -> Iterator[Finding]:
    tolerance = real(case.scope.value(case.given.tolerance))
    rate = real(case.scope.value(law.rate)) if law.rate else 1.0
    trend = found.trend(name)
    formula = law.exponent or law.rate
    if formula:
        factors = [f"n^({written(case.scope.value(law.exponent))})"] if law.exponent else []
        expected = f"{NAMES[name]} goes like {' '.join(factors + [f'{rate:.8g}^n'] * bool(law.rate))}"
        if trend.vanishes or rate <= 0:
            yield Finding(False, Evidence.MEASURED, expected, _described(trend), formula.location)
        elif law.exponent:
            slope = found.trend(name, rate).exponent
            holds = _fits(slope, real(case.scope.value(law.exponent)), tolerance)
            yield _fitted(holds, f"{expected}, exponent ± {tolerance:g}", f"exponent {slope.whole:.3f}", formula)
        else:
            holds = _fits(trend.log_rate, math.log(rate), tolerance * abs(math.log(rate)))
            yield _fitted(holds, expected, f"rate {trend.rate:.6g}", formula)
    if law.growth:
        yield Finding(trend.kind == law.growth, Evidence.MEASURED, f"{NAMES[name]} is {law.growth}", _described(trend))


def _fits(slope: Slope, expected: float, tolerance: float) -> bool:
    """Return whether the slope is the expected one. A curve whose mean slope merely happens to be so doesn't pass."""
    if not abs(slope.whole - expected) <= tolerance:
        return False
    if slope.bend > 4 * tolerance:
        raise Inconclusive(f"the slope has not settled: it goes from {slope.early:.3g} to {slope.late:.3g}")
    return True


def _fitted(holds: bool, expected: str, found: str, formula: Formula) -> Finding:
    return Finding(holds, Evidence.MEASURED, expected, found.replace("-0.000", "0.000"), formula.location)


def _described(trend: Trend) -> str:
    if trend.vanishes:
        return "it dies out"
    if trend.kind == "polynomial":
        return f"polynomial, exponent {trend.exponent.whole:.2f}"
    return f"exponential, rate {trend.rate:.5g}" if trend.kind == "exponential" else "bounded"


KIND = Kind(Setting, Sizes, check, variables=("J",), searches=5)
