"""Differentiate a scheme's program at its base state, which gives its linear form."""

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import Any, TypeAlias

import sympy
from sympy import Expr, ImmutableMatrix, Symbol

from lbmverify.algebra.surds import as_surd
from lbmverify.algebra.symbols import is_undefined, symbol, symbols_in
from lbmverify.errors import NotApplicable
from lbmverify.scheme.jets import Jet, jet
from lbmverify.scheme.linear import BoundaryRows, LinearForm
from lbmverify.scheme.program import NO_OFFSET, Boundary, Datum, Memory, Offset, Read, Side, Update, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.steadiness import check_steady, settled

Phase: TypeAlias = Callable[[Offset], Expr | int]
"""The weight of a read, by its offset along a flat boundary."""


@lru_cache(maxsize=1024)
def linear_form(scheme: Scheme) -> LinearForm:
    """Return the scheme's linear form. A nonlinear scheme is linearised about the state in `about`.

    That state must be steady, in the bulk and at both boundaries, or InputError names the rule that moves it. A force
    counts as a small disturbance, as the boundary data do, so the base state has none.
    """
    wave_vector = list(scheme.wave_vector.values())

    @cache
    def phase(along: Offset) -> Expr:
        return sympy.Mul(*(sympy.exp(sympy.I * nodes * k) for nodes, k in zip(along, wave_vector, strict=False)))

    return _Linearisation(scheme.unforced()).form(phase)


def harmonics(scheme: Scheme) -> dict[Offset, LinearForm]:
    """Return the part of the linear form that reads `along` nodes further along a flat boundary, for each `along`.

    The stencil and the boundary rows at the wave vector k are the sums of these parts times exp(i k · along).
    """
    linearisation = _Linearisation(scheme.unforced())
    step = scheme.program.step
    reads = (read for update in (step.bulk, *step.boundaries.values()) for read in update.reads.values())
    offsets = sorted({NO_OFFSET, *(read.along for read in reads if isinstance(read, Value))})
    return {offset: linearisation.form(partial(_only, offset)) for offset in offsets}


def forced_form(scheme: Scheme, force: str) -> tuple[LinearForm, ImmutableMatrix]:
    """Return the linear form for states that are uniform along the boundary, and how a force enters a bulk node.

    `force` names the force's parameter. The boundary rows have it as one more datum.
    """
    linearisation = _Linearisation(scheme.unforced().symbolic(force), force)
    rows = [linearisation.bulk[Value(i, 0)] for i in range(linearisation.size)]
    return linearisation.form(lambda along: 1), _matrix(rows, [Datum(force)])


def _only(wanted: Offset, along: Offset) -> int:
    return 1 if along == wanted else 0


def is_linear(scheme: Scheme, by_branches: bool = False) -> bool:
    """Return whether every step is linear, up to constants, in the state and the data.

    `by_branches` allows an `if` whose condition is on parameters that are still symbols.
    """
    program = scheme.program
    local = frozenset({*program.components, *program.conserved})
    parts = [(formula, local) for formula in (*program.collision, *program.equilibrium)]
    for update in (program.step.bulk, *program.step.boundaries.values()):
        parts += [(formula, frozenset(update.reads)) for formula in update.writes.values()]
    return all(
        _is_always_affine(formula, variables) or is_affine(scheme.substituted(formula), variables, by_branches)
        for formula, variables in parts
    )


def is_affine(formula: Expr, variables: Set[Symbol], by_branches: bool = False) -> bool:
    """Return whether a formula, as it is written, is of degree at most 1 in `variables`."""
    if formula.is_Symbol or not symbols_in(formula) & variables:
        return True
    if by_branches and isinstance(formula, sympy.Piecewise):
        is_fixed = not any(condition.free_symbols & variables for _, condition in formula.args)
        return is_fixed and all(is_affine(value, variables, by_branches) for value, _ in formula.args)
    varying = [arg for arg in formula.args if symbols_in(arg) & variables]
    if formula.is_Add or (formula.is_Mul and len(varying) == 1):
        return all(is_affine(arg, variables, by_branches) for arg in varying)
    return False


_is_always_affine = lru_cache(maxsize=1 << 12)(is_affine)


def _tidy(entry: Expr) -> Expr:
    return entry if entry.is_Rational else _simplified(entry)


@lru_cache(maxsize=1 << 12)
def _simplified(entry: Expr) -> Expr:
    if (surd := as_surd(entry)) is not None:
        return surd
    if is_undefined(entry):
        raise NotApplicable("the scheme has no derivative at its base state; check 'about' and 'data'")
    if entry.has(sympy.Piecewise):
        return entry
    if entry.is_number:
        return sympy.expand(sympy.radsimp(entry) if entry.is_real else entry)
    return sympy.expand(entry) if entry.is_polynomial() or entry.has(sympy.exp) else sympy.cancel(entry)


class _Linearisation:
    def __init__(self, scheme: Scheme, force: str | None = None) -> None:
        self.scheme = scheme
        self.force = {symbol(force): (sympy.S.Zero, {Datum(force): sympy.S.One})} if force else {}
        self.program = program = scheme.program
        self.size = len(program.components)
        self.nonlinear = not is_linear(scheme, by_branches=True)
        if self.nonlinear and not program.about:
            names = ", ".join(f"{name}: ..." for name in program.conserved)
            raise NotApplicable(f"the scheme is nonlinear; give the state to linearise it about, 'about: {{{names}}}'")
        about = {name: scheme.substituted(program.about.get(name, sympy.S.Zero)) for name in program.conserved}
        known = {name: (value, {Value(i, 0): sympy.S.One}) for i, (name, value) in enumerate(about.items())}
        self.equilibrium = self.jets(program.equilibrium, known)
        self.before = [(value, {Value(i, 0): sympy.S.One}) for i, (value, _) in enumerate(self.equilibrium)]
        known = dict(zip(program.components, self.before, strict=True))
        self.moments = self.jets(program.conserved.values(), known)
        self.after = self.jets(program.collision, known | dict(zip(program.conserved, self.moments, strict=True)))
        self.bulk = self.update(program.step.bulk, {})
        self.check_steady(None, self.bulk, {})
        self.sides = {side: self.boundary(side, boundary) for side, boundary in program.step.boundaries.items()}

    def jets(self, formulas: Iterable[Expr], variables: Mapping[Symbol, Any]) -> list[Jet]:
        known: dict[Expr, Jet] = {**variables, **self.force}
        found = (jet(self.scheme.substituted(formula), known) for formula in formulas)
        return [(_tidy(value), {read: _tidy(slope) for read, slope in slopes.items()}) for value, slopes in found]

    def update(self, update: Update, memory: Mapping[Any, Expr]) -> dict[Value | Memory, Jet]:
        variables = {label: self.variable(read, memory) for label, read in update.reads.items()}
        return dict(zip(update.writes, self.jets(update.writes.values(), variables), strict=True))

    def variable(self, read: Read, memory: Mapping[Any, Expr]) -> Jet:
        if isinstance(read, Datum):
            return self.scheme.substituted(self.program.data[read.name]), {read: sympy.S.One}
        if isinstance(read, Memory):
            return memory[read], {read: sympy.S.One}
        value, slopes = (self.after if read.post else self.before)[read.component]
        return value, {_moved(local, read.node, read.along): slope for local, slope in slopes.items()}

    def check_steady(self, side: Side | None, jets: Mapping[Any, Jet], memory: Mapping[Any, Expr]) -> None:
        if self.nonlinear:
            old = {target: self.before[target.component][0] for target in jets if isinstance(target, Value)}
            check_steady(self.scheme, side, {**old, **memory}, {target: value for target, (value, _) in jets.items()})

    def boundary(self, side: Side, boundary: Boundary) -> dict[Any, Jet]:
        memory = {name: value for name, (value, _) in self.update(boundary.start, {}).items()}
        if self.nonlinear:
            memory = settled(memory, partial(self.update, boundary))
        jets = self.update(boundary, memory)
        self.check_steady(side, jets, memory)
        return jets

    def form(self, phase: Phase) -> LinearForm:
        program = self.program
        rows = [self.bulk[Value(i, 0)] for i in range(self.size)]
        offsets = sorted(set(program.step.bulk.nodes_read)) or [0]
        sides = {side: self.rows(side, phase) for side in self.sides}
        return LinearForm(
            components=tuple(name.name for name in program.components),
            stencil={offset: _matrix(rows, self.node(offset), phase) for offset in offsets},
            boundaries=sides,
            moments=_matrix(self.moments, self.node(0)),
            moment_names=tuple(name.name for name in program.conserved),
            equilibrium=_matrix(self.equilibrium, self.node(0)[: len(program.conserved)]),
            lattice_velocity=self.scheme.substituted(program.lattice_velocity),
            minimum_points=max([program.minimum_points, *(side.reach for side in sides.values())]),
        )

    def node(self, node: int) -> list[Read]:
        return [Value(i, node) for i in range(self.size)]

    def rows(self, side: Side, phase: Phase) -> BoundaryRows:
        boundary, jets = self.program.step.boundaries[side], dict(self.sides[side])
        memory: list[Read] = [Memory(name) for name in boundary.memory]
        targets = memory + [value for node in range(boundary.rows) for value in self.node(node)]
        ruled = [i for i, target in enumerate(targets) if target in jets and not _only_ages(target)]
        for target in targets:
            if isinstance(target, Value) and target not in jets:
                value, slopes = self.bulk[Value(target.component, 0)]
                jets[target] = value, {_seen_from(read, target.node, side): slope for read, slope in slopes.items()}
        rows = [jets[target] for target in targets]
        reads = {read for _, slopes in rows for read in slopes}
        reach = max([boundary.rows, *(read.node + 1 for read in reads if isinstance(read, Value))])
        columns = memory + [value for node in range(reach) for value in self.node(node)]
        given = sorted(read for read in reads if isinstance(read, Datum))
        data = {datum: _matrix(rows, [datum], phase) for datum in given}
        return BoundaryRows(boundary.memory, boundary.rows, reach, _matrix(rows, columns, phase), tuple(ruled), data)


def _moved(read: Read, node: int, along: Offset) -> Read:
    """Return a read at another place. The force is the same everywhere."""
    return replace(read, node=node, along=along) if isinstance(read, Value) else read


def _seen_from(read: Read, node: int, side: Side) -> Read:
    """Return what the bulk reads for a node, with nodes counted from a boundary."""
    if not isinstance(read, Value):
        return read
    return replace(read, node=node + read.node if side == "left" else node - read.node)


def _only_ages(target: Read) -> bool:
    """Return whether a row only keeps an older value for a rule to look at."""
    return isinstance(target, Memory) and "[" in target.name


def _matrix(rows: list[Jet], columns: list[Read], phase: Phase = lambda along: 1) -> ImmutableMatrix:
    """Return the slopes as a matrix. Those that differ only in their place along the boundary add, by `phase`."""
    places = {column: k for k, column in enumerate(columns)}
    entries = [sympy.S.Zero] * (len(rows) * len(columns))
    for i, (_, slopes) in enumerate(rows):
        for read, slope in slopes.items():
            along = read.along if isinstance(read, Value) else NO_OFFSET
            if (factor := phase(along)) == 0:
                continue
            if isinstance(read, Value) and along != NO_OFFSET:
                read = Value(read.component, read.node, read.post)
            if read not in places:
                continue
            place = i * len(columns) + places[read]
            if factor == 1 and entries[place] == 0:
                entries[place] = slope
            else:
                entries[place] = _tidy(entries[place] + factor * slope)
    return _shared_matrix(len(rows), len(columns), tuple(entries))


_shared_matrix = lru_cache(maxsize=1 << 12)(ImmutableMatrix)
