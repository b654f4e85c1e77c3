"""The formulas of a scheme's program as combinations, which is the form in which a symbolic run applies them."""

from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.analysis.consistency.corresponding.combination import Combination, combination_of, weights
from lbmverify.analysis.runs.conservation_law import flux
from lbmverify.errors import NotApplicable
from lbmverify.scheme.jets import jet
from lbmverify.scheme.linearisation import is_affine, linear_form
from lbmverify.scheme.program import TIME, Datum, Earlier, Memory, Read, Sample, Side, Update
from lbmverify.scheme.scheme import Scheme


class StepFormulas:
    """Each formula of a scheme, with its parameters' values put in, or else its derivative at the base state."""

    def __init__(self, scheme: Scheme, linearised: bool) -> None:
        self.scheme, self.program, self.linearised = scheme, scheme.program, linearised
        program = self.program
        if any(value != 0 for value in scheme.wave_vector.values()):
            zeros = " = ".join(scheme.wave_vector)
            raise NotApplicable(f"it is derived for flows uniform along the boundary, so needs {zeros} = 0")
        if linearised:
            linear_form(scheme)  # which refuses a scheme that has no derivative at its base state
        self.moments = tuple(map(str, program.conserved))
        self.steps = (*program.first_steps, program.step)
        self.speed = max((abs(node) for step in self.steps for node in step.bulk.nodes_read), default=0)
        """How many nodes a value can travel in one step, in the bulk."""
        self.combinations: dict[Expr, Combination] = {}
        about = {name: scheme.substituted(program.about.get(name, sympy.S.Zero)) for name in program.conserved}
        self._about = about
        self._before = self._add(program.equilibrium, about, expand=True)
        at_node = about | dict(zip(program.components, self._before, strict=True))
        self._add(program.conserved.values(), at_node)
        self._after = self._add(program.collision, at_node, expand=True)
        for step in self.steps:
            self._add_update(step.bulk, {})
            for boundary in step.boundaries.values():
                self._add_update(boundary, self._add_update(boundary.start, {}))
        for source in program.sources.values():
            base = {label: self._base(read, {}) for label, read in source.reads.items()}
            self._add(source.first.values(), base)
            if source.later is not None:
                self._add([source.later], base)

    @property
    def weights(self) -> list[Expr]:
        return list(weights(self.combinations.values()))

    @cached_property
    def flux(self) -> tuple[Combination, ...]:
        """The flux of the conservation law that the scheme approximates, in the conserved moments."""
        return tuple(self._combination(each, self._about, expand=True)[1] for each in flux(self.scheme))

    @property
    def lattice_velocity(self) -> Expr:
        return self.scheme.substituted(self.program.lattice_velocity)

    def rows(self, side: Side) -> int:
        """Return at how many nodes the rules of a side replace the bulk's values."""
        return max(step.boundaries[side].rows for step in self.steps)

    def reached(self, side: Side, time: int) -> int:
        """Return on how many nodes a side has had an effect: those that it sets, and time - 1 steps of travel."""
        return self.rows(side) + (time - 1) * self.speed if time > 0 else 0

    def source_depth(self, name: str) -> int:
        """Return how far back a source's recurrence looks, which must be linear with constant weights."""
        source = self.program.sources[name]
        if source.later is None:
            return 0
        reads = [source.reads.get(atom) for atom in self.combinations[source.later]]
        own = [read for read in reads if isinstance(read, Earlier) and read.name == name and read.time.has(TIME)]
        if len(own) < len(reads) or source.later.has(TIME):
            raise NotApplicable(f"write the source {name} as a linear recurrence, such as {name}[n+1] = a*{name}[n]")
        return max((int(TIME - read.time) for read in own), default=0)

    def _add(self, formulas: Iterable[Expr], base: Mapping[Symbol, Expr], expand: bool = False) -> list[Expr]:
        """Keep the combination of each formula. If they are linearised, return their values at the base state."""
        values = []
        for formula in formulas:
            value, self.combinations[formula] = self._combination(self.scheme.substituted(formula), base, expand)
            values.append(value)
        return values

    def _combination(self, formula: Expr, base: Mapping[Symbol, Expr], expand: bool) -> tuple[Expr, Combination]:
        if self.linearised:
            return jet(formula, {name: (value, {name: sympy.S.One}) for name, value in base.items()})
        tidy = sympy.expand(formula) if expand and not is_affine(formula, set(base)) else formula
        return formula, combination_of(tidy, base)

    def _add_update(self, update: Update, memory: Mapping[Any, Expr]) -> dict[Any, Expr]:
        base = {label: self._base(read, memory) for label, read in update.reads.items()}
        return dict(zip(update.writes, self._add(update.writes.values(), base), strict=True))

    def _base(self, read: Read | Sample | Earlier, memory: Mapping[Any, Expr]) -> Expr:
        if isinstance(read, Datum | Earlier):
            return self.scheme.substituted(self.program.data[read.name])
        if isinstance(read, Memory):
            return memory.get(read, sympy.S.Zero)
        value = read.value if isinstance(read, Sample) else read
        return (self._after if value.post else self._before)[value.component]


@lru_cache(maxsize=64)
def formulas_of(scheme: Scheme, linearised: bool = False) -> StepFormulas:
    return StepFormulas(scheme, linearised)
