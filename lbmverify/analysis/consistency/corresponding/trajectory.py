"""A symbolic run on a half-line or the whole line. It computes only the values that it is asked for."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.analysis.consistency.corresponding.combination import (
    Combination,
    Nodal,
    Supplied,
    converted,
    substitution,
)
from lbmverify.analysis.consistency.corresponding.formulas import StepFormulas
from lbmverify.analysis.consistency.corresponding.recurrence import inward
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.program import TIME, Datum, Earlier, Memory, Side, Update, Value

WORK = 1_500_000
"""The most terms that one run may compute."""

Run: TypeAlias = Callable[[Combination], Combination]


class Trajectory:
    """The values of a run, as combinations of its first state and the boundary data.

    The first state is arbitrary, with an atom for each component and each memory, unless `from_equilibrium`: then it
    is the scheme's own start from arbitrary conserved moments. Data are arbitrary too, but for the scheme's sources if
    `sources` is set. Nodes are counted from `side`, and without a side there is no boundary.
    """

    def __init__(
        self,
        formulas: StepFormulas,
        number: Callable[[Expr], Any],
        side: Side | None,
        *,
        from_equilibrium: bool = False,
        sources: bool = False,
    ) -> None:
        self.formulas, self.program, self.number, self.side = formulas, formulas.program, number, side
        self.from_equilibrium = from_equilibrium
        self.repeats_first_data = from_equilibrium
        """Whether a datum before time 0 is that of time 0, as in a run that is given no earlier ones."""
        self.sources = self.program.sources if sources else {}
        self.one = number(sympy.S.One)
        self.furthest = 0
        """The furthest node that has been read."""
        self._moments = dict(zip(formulas.moments, self.program.conserved.values(), strict=True))
        self._components = {name: index for index, name in enumerate(self.program.components)}
        self._converted: dict[Expr, Combination] = {}
        self._known: dict[Any, Combination] = {}
        self._nodes: dict[tuple[int, int], Run] = {}
        self._work = 0

    def value(self, atom: Nodal | Supplied) -> Combination:
        """Return a conserved moment or a datum."""
        if atom not in self._known:
            if isinstance(atom, Supplied):
                self._known[atom] = self._datum(atom.name, atom.time)
            else:
                self._known[atom] = self._apply(self._moments[atom.name], self._at_node(atom.time, atom.node))
        return self._known[atom]

    def _apply(self, formula: Expr, run: Run) -> Combination:
        if formula not in self._converted:
            self._converted[formula] = converted(self.formulas.combinations[formula], self.number)
        result = run(self._converted[formula])
        self._work += len(result) * len(self._converted[formula])
        if self._work > WORK:
            raise Inconclusive("the symbolic run grows too large")
        return result

    def _at_node(self, time: int, node: int) -> Run:
        """Return what evaluates a formula in the components and the conserved moments of one node."""

        def meaning(name: Symbol) -> Combination:
            if name in self._components:
                return self._component(time, self._components[name], node)
            return self.value(Nodal(name.name, time, node))

        if (time, node) not in self._nodes:
            self._nodes[time, node] = substitution(meaning, self.one)
        return self._nodes[time, node]

    def _component(self, time: int, component: int, node: int, post: bool = False) -> Combination:
        key = (time, component, node, post)
        if key not in self._known:
            self.furthest = max(self.furthest, node)
            if post:
                self._known[key] = self._apply(self.program.collision[component], self._at_node(time, node))
            else:
                self._known[key] = self._new(time, Value(component, node)) if time else self._first(component, node)
        return self._known[key]

    def _first(self, component: int, node: int) -> Combination:
        if not self.from_equilibrium:
            return {Nodal(f"({self.program.components[component].name})", 0, node): self.one}
        moments = substitution(lambda name: {Nodal(name.name, 0, node): self.one}, self.one)
        return self._apply(self.program.equilibrium[component], moments)

    def _new(self, time: int, target: Value | Memory) -> Combination:
        steps = self.formulas.steps
        step = steps[min(time, len(steps)) - 1] if self.from_equilibrium else self.program.step
        if self.side and target in step.boundaries[self.side].writes:
            return self._written(step.boundaries[self.side], target, time - 1, time)
        if isinstance(target, Memory):
            raise NotApplicable("the first steps and the later ones keep different memory")
        return self._written(step.bulk, Value(target.component, 0), time - 1, time, target.node, inward(self.side))

    def _written(
        self, update: Update, target: Value | Memory, old: int, new: int, origin: int = 0, direction: int = 1
    ) -> Combination:
        def meaning(label: Symbol) -> Combination:
            read = update.reads[label]
            if isinstance(read, Datum):
                return self.value(Supplied(read.name, new - read.age))
            if isinstance(read, Memory):
                return self._memory(old, read)
            return self._component(old, read.component, origin + direction * read.node, read.post)

        return self._apply(update.writes[target], substitution(meaning, self.one))

    def _memory(self, time: int, memory: Memory) -> Combination:
        assert self.side is not None
        if (time, memory) not in self._known:
            if time:
                value = self._new(time, memory)
            elif self.from_equilibrium:
                value = self._written(self.program.step.boundaries[self.side].start, memory, 0, 0)
            else:
                value = {Nodal(f"({memory.name})", 0, 0): self.one}
            self._known[time, memory] = value
        return self._known[time, memory]

    def _datum(self, name: str, time: int) -> Combination:
        if name not in self.sources:
            return {Supplied(name, max(time, 0) if self.repeats_first_data else time): self.one}
        source = self.sources[name]
        formula = source.first.get(time, source.later)
        if time < 1 or formula is None:
            return {}
        if formula.has(TIME):
            raise NotApplicable(f"write the source {name} as a recurrence, such as {name}[n+1] = a*{name}[n]")
        return self._apply(formula, substitution(lambda label: self._sampled(source.reads, label, time), self.one))

    def _sampled(self, reads: Mapping[Symbol, Any], label: Symbol, time: int) -> Combination:
        read = reads[label]
        if isinstance(read, Earlier):
            when = int(read.time.xreplace({TIME: time}))
            if when >= time:
                raise NotApplicable(f"a source at time {time} would need {read.name}[{when}]")
            return self.value(Supplied(read.name, when))
        if read.side != self.side:
            raise NotApplicable("a source reads the solution at the other boundary")
        return self._component(read.time, read.value.component, read.value.node)

    def evaluated(self, value: Combination, time: int = 0, node: int = 0, direction: int = 1) -> Combination:
        """Return a combination of moments and data on this run, with its times and nodes counted from those given."""

        def meaning(atom: Nodal | Supplied) -> Combination:
            if isinstance(atom, Nodal):
                return self.value(Nodal(atom.name, time + atom.time, node + direction * atom.node))
            return self.value(Supplied(atom.name, time + atom.time))

        return substitution(meaning, self.one)(value)
