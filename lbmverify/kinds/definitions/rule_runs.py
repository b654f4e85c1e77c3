"""Compare two boundary rules by what they do, and not by how they are written."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.symbols import symbol
from lbmverify.scheme.program import NO_OFFSET, Datum, Memory, Offset, Read, Side, Update, Value
from lbmverify.scheme.scheme import Scheme


@dataclass(frozen=True)
class Written:
    """A value that two rules give, in the values at time 0 and the data."""

    name: str
    first: Expr
    second: Expr


class SymbolicRun:
    """A run beside one boundary, from a state of symbols. It computes only the values that it is asked for."""

    def __init__(self, scheme: Scheme, side: Side, any_memory: bool = False) -> None:
        self.scheme, self.side, self.any_memory = scheme, side, any_memory
        self.program = scheme.program
        self.boundary = self.program.step.boundaries[side]
        self.read = cache(self._read)

    def name(self, read: Value | Memory, time: int, along: Offset = NO_OFFSET) -> str:
        """Return such as fp[0, 2], with the node's place along a flat boundary last."""
        place = along[: len(self.program.wave_numbers)]
        if isinstance(read, Memory):
            return f"{read.name}[{', '.join(map(str, (time, *place)))}]"
        node = read.node if self.side == "left" else f"J-{read.node + 1}"
        return f"{self.program.components[read.component]}[{', '.join(map(str, (time, node, *place)))}]"

    def _read(self, read: Read, time: int, along: Offset = NO_OFFSET) -> Expr:
        """Return a value at a time. `along` is where the node that reads it lies along the boundary."""
        if isinstance(read, Datum):
            return symbol(f"{read.name}[{max(0, time + 1 - read.age)}]")
        if isinstance(read, Value) and read.along != NO_OFFSET:
            moved = along[0] + read.along[0], along[1] + read.along[1]
            return self.read(replace(read, along=NO_OFFSET), time, moved)
        if isinstance(read, Value) and read.post:
            return self._collided(read, time, along)
        if time > 0 and read in self.boundary.writes:
            return self._applied(self.boundary, read, time - 1, along)
        if time > 0 and isinstance(read, Value):
            return self._applied(self.program.step.bulk, replace(read, node=0), time - 1, along, read.node)
        if isinstance(read, Memory) and not self.any_memory:
            return self._applied(self.boundary.start, read, 0, along)
        return symbol(self.name(read, 0, along))

    def _applied(
        self, update: Update, target: Value | Memory, time: int, along: Offset, node: int | None = None
    ) -> Expr:
        """Return what an update writes. The bulk's, at `node`, reads by offsets from left to right."""
        formula = self.scheme.substituted(update.writes[target])
        values = {}
        for label in formula.free_symbols & update.reads.keys():
            read = update.reads[label]
            if node is not None and isinstance(read, Value):
                read = replace(read, node=node + read.node if self.side == "left" else node - read.node)
            elif isinstance(read, Datum) and update is self.boundary.start:
                read = replace(read, age=read.age + 1)
            values[label] = self.read(read, time, along)
        return substituted(formula, values)

    def _collided(self, read: Value, time: int, along: Offset) -> Expr:
        program = self.program
        values = {name: self.read(Value(i, read.node), time, along) for i, name in enumerate(program.components)}
        for name, moment in program.conserved.items():
            values[name] = substituted(self.scheme.substituted(moment), values)
        return substituted(self.scheme.substituted(program.collision[read.component]), values)


def one_step(first: Scheme, second: Scheme, side: Side) -> Iterator[Written]:
    """Yield all that two rules with the same memory write in a step from any state, and that memory's start.

    If each pair agrees, the rules agree at every step of every run, by induction.
    """
    runs = [SymbolicRun(scheme, side, any_memory=True) for scheme in (first, second)]
    yield from _pairs(runs, [*_targets(runs), *map(Memory, runs[0].boundary.memory)], 1)
    runs = [SymbolicRun(scheme, side) for scheme in (first, second)]
    yield from _pairs(runs, list(map(Memory, runs[0].boundary.memory)), 0)


def first_steps(first: Scheme, second: Scheme, side: Side) -> Iterator[Written]:
    """Yield what two rules put in the state, step by step, until each item of their memory has had time to show."""
    runs = [SymbolicRun(scheme, side) for scheme in (first, second)]
    for time in range(1, 2 + max(len(run.boundary.memory) for run in runs)):
        yield from _pairs(runs, _targets(runs), time)


def _targets(runs: list[SymbolicRun]) -> list[Value | Memory]:
    return [*sorted({target for run in runs for target in run.boundary.writes if isinstance(target, Value)})]


def _pairs(runs: list[SymbolicRun], targets: list[Value | Memory], time: int) -> Iterator[Written]:
    for target in targets:
        yield Written(runs[0].name(target, time), runs[0].read(target, time), runs[1].read(target, time))
