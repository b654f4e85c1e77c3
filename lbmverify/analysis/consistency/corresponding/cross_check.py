"""Test stated equations on exact runs of the reference solver, which shares no code with their proof."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from random import Random
from typing import Any

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from lbmverify.algebra.arithmetic import rational, substituted, total
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.region import Point, Region
from lbmverify.algebra.search import Numbers, simplest
from lbmverify.analysis.consistency.corresponding.combination import Nodal, Supplied
from lbmverify.analysis.consistency.corresponding.rational_run import NotRational, RationalSimulation, in_sympy
from lbmverify.analysis.consistency.corresponding.recurrence import inward
from lbmverify.analysis.consistency.corresponding.residual import StatedEquation
from lbmverify.scheme.program import Datum, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.syntax import parse
from lbmverify.solver.exact import ExactSimulation

_DIGITS = 3
"""The binary digits of each number that chooses a run."""
_PERTURBATION = 64
"""About a base state the drawn values are divided by this, which keeps a density positive."""
_SHRINKS = 40
"""How many runs may go into making a counterexample simpler."""
_MOST_SHRUNK = 40
"""A run that is chosen by more numbers than this is not made simpler, which would take seconds."""
_BITS = 100_000
"""A run stops when its numbers are this long. A nonlinear one multiplies their length at every step."""


@dataclass(frozen=True)
class RefutingRun:
    """An exact run from equilibrium on which a statement is false."""

    statement: StatedEquation
    point: Point
    flux: tuple[Expr, ...]
    """The flux of the run."""
    initial: Mapping[str, tuple[Expr, ...]]
    """Each conserved moment at the nodes, and each datum at the times 0, 1, ..."""
    time: int
    node: int
    actual: Expr
    stated: Expr


def counterexample(
    scheme: Scheme, statements: Sequence[StatedEquation], points: int, region: Region, tries: int
) -> RefutingRun | None:
    """Return the simplest run that a seeded Hypothesis search finds to contradict a statement, or None."""
    runs = _Runs(scheme, statements, points, region)
    if runs.numbers > _MOST_SHRUNK:
        return contradiction(scheme, statements, points, region, tries)
    tried: dict[Numbers, RefutingRun | None] = {}
    refuted_at: list[int] = []

    def refutes(numbers: Numbers) -> bool:
        exhausted = bool(refuted_at) and len(tried) >= refuted_at[0] + _SHRINKS
        if numbers not in tried and not exhausted:
            tried[numbers] = runs.contradiction(numbers)
            if tried[numbers]:
                refuted_at.append(len(tried))
        return tried.get(numbers) is not None

    found = simplest(refutes, runs.numbers, _DIGITS, tries)
    return None if found is None else tried[found]


def contradiction(
    scheme: Scheme, statements: Sequence[StatedEquation], points: int, region: Region, tries: int
) -> RefutingRun | None:
    """Return the first of some seeded random runs that contradicts a statement, or None."""
    runs, generator = _Runs(scheme, statements, points, region), Random(0)
    drawn = ([generator.getrandbits(_DIGITS) for _ in range(runs.numbers)] for _ in range(tries))
    return next(filter(None, map(runs.contradiction, drawn)), None)


class _Runs:
    """Runs that differ in the parameters in `region`, the initial moments and the data. An unknown flux is a cubic."""

    def __init__(self, scheme: Scheme, statements: Sequence[StatedEquation], points: int, region: Region) -> None:
        self.scheme = _with_cubic_flux(scheme) if scheme.unknown_flux else scheme
        self.statements, self.region = statements, region
        program = self.scheme.program
        given = [time for source in program.sources.values() for time in source.first]
        self.steps = max(each.place.step or max([each.first, *given]) + 2 for each in statements)
        updates = [side for step in (program.step, *program.first_steps) for side in step.boundaries.values()]
        reads: list[Any] = [read for each in updates for read in (*each.reads.values(), *each.start.reads.values())]
        reads += [read for each in statements for read in each.reads.values()]
        data = sorted({read.name for read in reads if isinstance(read, Datum | Supplied)} - set(program.sources))
        points += max(len(each.excepted) for each in statements)
        self.lengths = dict.fromkeys(map(str, program.conserved), points) | dict.fromkeys(data, self.steps + 1)
        self.numbers = 2 * len(region.intervals) + sum(self.lengths.values())
        """How many small whole numbers choose a run."""

    def contradiction(self, numbers: Sequence[int]) -> RefutingRun | None:
        signed = ((number + 4) % 8 - 4 for number in numbers)  # from -4 to 3, and 0 stays the simplest
        pairs = [(next(signed) + 5, next(signed) + 5) for _ in self.region.intervals]
        if (point := self.region.at([rational(a, a + b) for a, b in pairs])) is None:
            return None
        drawn = {name: tuple(islice(signed, length)) for name, length in self.lengths.items()}
        return _tested(self.scheme, self.statements, point, drawn, self.steps)


def _with_cubic_flux(scheme: Scheme) -> Scheme:
    names = list(map(str, scheme.program.conserved))
    fluxes = [parse(f"{name}*({' + '.join(names)})/2 - {name}^3/3") for name in names]
    return replace(scheme, unknown_flux=False).changed(flux=fluxes)


def _tested(
    scheme: Scheme, statements: Sequence[StatedEquation], point: Point, drawn: Mapping[str, tuple[int, ...]], steps: int
) -> RefutingRun | None:
    scheme = scheme.at({name: substituted(value, point) for name, value in scheme.parameters.items()})
    program = scheme.program
    base = {str(name): value for name, value in program.about.items()} | dict(program.data)
    scale = _PERTURBATION if program.about else 1
    base = {name: scheme.substituted(base.get(name, sympy.S.Zero)) for name in drawn}
    values = {name: tuple(total((base[name], rational(each, scale))) for each in row) for name, row in drawn.items()}
    fluxes = tuple(map(scheme.substituted, program.flux))
    moments = tuple(program.conserved)
    formulas = [substituted(_with_fluxes(each.formula, moments, fluxes), point) for each in statements]
    for kind in (RationalSimulation, ExactSimulation):
        with contextlib.suppress(NotRational, ZeroDivisionError):
            run, history = _run(kind, scheme, tuple(values.items()), steps)
            for statement, formula in zip(statements, formulas, strict=True):
                for contradiction in _contradictions(statement, formula, run, history):
                    return RefutingRun(statement, point, fluxes, values, *contradiction)
            break
    return None


def _contradictions(
    statement: StatedEquation, formula: Expr, run: ExactSimulation, history: list[Any]
) -> Iterator[tuple[int, int, Expr, Expr]]:
    """Yield the time, the node, the run's value and the stated one, wherever those two differ."""
    moments, evaluate = list(map(str, run.program.conserved)), run.evaluator(formula)

    def value(read: Nodal | Supplied, n: int, side: Side | None, origin: int, direction: int) -> Any:
        if isinstance(read, Supplied):
            return run.series(side, read.name, n + read.time, 1)[0]
        return history[n + read.time][moments.index(read.name), (origin + direction * read.node) % run.points]

    target = statement.place.target
    for n, side, origin, direction in _instances(statement, run, len(history) - 1):
        actual = value(target, n, side, origin, direction)
        stated = evaluate({label: value(read, n, side, origin, direction) for label, read in statement.reads.items()})
        if actual != stated and not is_zero(in_sympy(actual - stated)):
            yield n + target.time, origin + direction * target.node, in_sympy(actual), in_sympy(stated)


@lru_cache(maxsize=256)
def _run(
    kind: type[ExactSimulation], scheme: Scheme, values: tuple[tuple[str, Any], ...], steps: int
) -> tuple[ExactSimulation, list[Any]]:
    data = dict(values)
    initial = [data.pop(str(name)) for name in scheme.program.conserved]
    run = kind(scheme, kind.equilibrium(scheme, initial), data)
    history = [run.conserved()]
    while len(history) <= steps and max(map(_bits, run.state.flat)) < _BITS:
        run.advance()
        history.append(run.conserved())
    return run, history


def _bits(value: Any) -> int:
    """Return roughly how long an exact number is."""
    if isinstance(value, Expr) and not value.is_Rational:
        return 1000 + sum(map(_bits, value.args))
    return int(value.p.bit_length() + value.q.bit_length())


@lru_cache(maxsize=64)
def _with_fluxes(formula: Expr, moments: tuple[Expr, ...], fluxes: tuple[Expr, ...]) -> Expr:
    by_name = dict(zip(["flux"] if len(moments) == 1 else [f"flux_{name}" for name in moments], fluxes, strict=False))
    return formula.replace(
        lambda part: isinstance(part, AppliedUndef),
        lambda part: by_name[part.name].xreplace(dict(zip(moments, part.args, strict=True))),
    )


def _instances(
    statement: StatedEquation, run: ExactSimulation, steps: int
) -> Iterator[tuple[int, Side | None, int, int]]:
    """Yield each n and side at which a statement is made, with the origin and the direction of its nodes."""
    place, last = statement.place, run.points - 1
    if place.step and place.step > steps:
        return
    for n in [0] if place.step else range(statement.first, steps):
        if place.side:
            yield n, place.side, run.node(0, place.side), inward(place.side)
            continue
        for node in range(run.points):
            inside = statement.covers("left", node) and statement.covers("right", last - node)
            if inside or not run.program.step.boundaries:
                yield n, None, node, 1
