"""Turn the definition of a lattice scheme into its program."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.symbols import symbol
from lbmverify.errors import InputError, NotApplicable, suggestion
from lbmverify.scheme import limits
from lbmverify.scheme.conservation import is_not_zero
from lbmverify.scheme.document import location_of
from lbmverify.scheme.forces import with_guo_forcing
from lbmverify.scheme.program import (
    NO_OFFSET,
    SIDES,
    Boundary,
    Offset,
    Program,
    Side,
    Step,
    Update,
    Value,
    Velocity,
    as_offset,
)
from lbmverify.scheme.rules import SideBuilder, unknown_quantity
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.sources import read_sources
from lbmverify.scheme.syntax import Assignment, Formula, parse
from lbmverify.scheme.velocity_set import linear_weights, velocity
from lbmverify.scheme.vocabulary import Vocabulary, node_label, shifted


def lattice_program(vocabulary: Vocabulary) -> Program:
    """Return the program that collides, streams, and then applies each side's rules."""
    definition = vocabulary.definition
    lattice = _Lattice(vocabulary)
    for rule in definition.start:
        if len(rule.target.tree.args) != 1:
            raise InputError("a lattice scheme starts at equilibrium; 'start' sets only memory", rule.location)
    upstream = [each.opposite for each in lattice.velocities]
    streamed = [Value(i, origin.across, post=True, along=origin.along) for i, origin in enumerate(upstream)]
    labels = [symbol(f"{lattice.populations[read.component]}_post[n, {shifted('j', read.node)}]") for read in streamed]
    bulk = Update(dict(zip(labels, streamed, strict=True)), {Value(i, 0): label for i, label in enumerate(labels)})
    boundaries = {} if definition.periodic else {side: _LatticeSide(lattice, side).build() for side in SIDES}
    return vocabulary.program(
        components=lattice.populations,
        conserved=lattice.conserved,
        equilibrium=lattice.equilibrium,
        velocities=lattice.velocities,
        collision=lattice.collision,
        step=Step(bulk, boundaries),
        first_steps=(),
        sources=read_sources(vocabulary, lattice.populations, lattice.before_collision),
    )


def scope_after_step(vocabulary: Vocabulary, side: Side) -> Scope:
    """Return the scope of a formula that reads one side after all its rules have run."""
    builder = _LatticeSide(_Lattice(vocabulary), side)
    builder.build()
    builder.locals.clear()
    return builder.scope()


class _Lattice:
    """What happens at one node."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        definition = vocabulary.definition
        self.vocabulary = vocabulary
        names = list(definition.velocities)
        if len(names) > limits.POPULATIONS:
            raise InputError(f"a lattice may have {limits.POPULATIONS} populations", location_of(names[-1]))
        self.populations = tuple(map(symbol, names))
        self.velocities = tuple(map(self._velocity, definition.velocities))
        by_name = {name.name: name for name in self.populations}
        self.conserved = {symbol(name): self._moment(formula) for name, formula in definition.conserved.items()}
        advice = dict.fromkeys(names, "an equilibrium depends on the conserved moments only")
        scope = replace(vocabulary.of_conserved(), advice=advice)
        self.equilibrium = tuple(
            map(scope.value, vocabulary.one_for_each("equilibrium", definition.equilibrium, names))
        )
        equilibria = {f"{name}_eq": value for name, value in zip(names, self.equilibrium, strict=True)}
        functions = {name: vocabulary.function(value) for name, value in equilibria.items()}
        vocabulary.constants = replace(vocabulary.constants, functions={**vocabulary.constants.functions, **functions})
        self.scope = vocabulary.of_conserved().including(by_name | equilibria)
        self.collision = tuple(map(self.scope.value, vocabulary.one_for_each("collision", definition.collision, names)))
        self.force = {symbol(name): vocabulary.constants.value(each) for name, each in definition.force.items()}
        if self.force:
            self.collision = self._forced_collision()

    def _forced_collision(self) -> tuple[Expr, ...]:
        """Return the collision with Guo's forcing, unless the file has its own: in `forcing`, or written in."""
        definition, collision = self.vocabulary.definition, self.collision
        location = next(iter((definition.forcing or definition.collision).values())).location
        if definition.forcing:
            formulas = self.vocabulary.one_for_each("forcing", definition.forcing, definition.velocities)
            terms = list(map(self.scope.value, formulas))
            no_force = dict.fromkeys(self.force.values(), sympy.S.Zero)
            if any(is_not_zero(term.xreplace(no_force)) for term in terms):
                raise InputError("the forcing must be zero where the force is", location)
            collision = tuple(value + term for value, term in zip(collision, terms, strict=True))
        elif not any(value.has(*self.force.values()) for value in collision):
            try:
                return with_guo_forcing(collision, self.populations, self.equilibrium, self.force)
            except NotApplicable:
                raise InputError("Guo's forcing needs a smooth equilibrium; write out 'forcing'", location) from None
        for name, moment in self.conserved.items():
            after = moment.xreplace(dict(zip(self.populations, collision, strict=True)))
            amount = self.force.get(name, sympy.S.Zero)
            if is_not_zero((after - name - amount).xreplace(self.conserved)):
                raise InputError(f"a collision must add just {amount} to {name}", location)
        return collision

    def _velocity(self, name: str) -> Velocity:
        found = velocity(name, self.vocabulary.definition, self.vocabulary.constants)
        if max(map(abs, found.components)) > limits.STENCIL_WIDTH:
            raise InputError(f"a velocity may be at most {limits.STENCIL_WIDTH}", location_of(name))
        return found

    def _moment(self, formula: Formula) -> Expr:
        moment = self.vocabulary.constants.including({name.name: name for name in self.populations}).value(formula)
        linear_weights(moment, list(self.populations), formula.location)
        return moment

    def quantity(self, name: str) -> tuple[Expr, bool]:
        """Return a population, moment, equilibrium or `let` at a node, and whether it is asked for after collision."""
        known = [*self.scope.names, *self.scope.macros]
        post = name not in known and name.endswith("_post")
        stem = name.removesuffix("_post") if post else name
        if stem not in known or self.vocabulary.declared.get(stem) == "a parameter":
            raise unknown_quantity(name, [*(set(known) - {stem}), *(f"{each}_post" for each in self.populations)])
        return self.scope.value(parse(stem)), post

    def placed(self, quantity: Expr, population: Callable[[int], Expr], before: Callable[[int], Expr]) -> Expr:
        """Return `quantity` with values put in. Collision keeps the moments, so they are taken from `before` it."""

        def filled(value: Expr, source: Callable[[int], Expr]) -> dict[Symbol, Expr]:
            return {name: source(i) for i, name in enumerate(self.populations) if value.has(name)}

        moments = {name: moment for name, moment in self.conserved.items() if quantity.has(name)}
        values = {name: moment.xreplace(filled(moment, before)) for name, moment in moments.items()}
        return quantity.xreplace(values | filled(quantity, population))

    def with_force(self, quantity: Expr) -> Expr:
        """Return a quantity after collision, in the moments from before it, to which the force has been added."""
        return quantity.xreplace({name: name + amount for name, amount in self.force.items()})

    def before_collision(self, name: str, component: Callable[[int], Expr]) -> Expr:
        """Return a quantity in terms of populations before collision only."""
        quantity, post = self.quantity(name)
        if post:
            quantity = self.with_force(quantity).xreplace(dict(zip(self.populations, self.collision, strict=True)))
        return self.placed(quantity, component, component)


class _LatticeSide(SideBuilder):
    def __init__(self, lattice: _Lattice, side: Side) -> None:
        self.lattice = lattice
        self.entries = getattr(lattice.vocabulary.definition, side)
        self.shorthand = isinstance(self.entries, dict)
        super().__init__(lattice.vocabulary, side, [] if self.shorthand else self.entries)
        self.names = [name.name for name in lattice.populations]
        self.inward = [each.inward(side) for each in lattice.velocities]

    def build(self) -> Boundary:
        for rule in self.rules:
            self.run(rule)
        for name, entry in self.entries.items() if self.shorthand else ():
            self.fill_ghosts(name, entry)
        for component, speed in enumerate(self.inward):
            for node in range(speed):
                if Value(component, node) not in self.writes:
                    raise InputError(
                        f"a boundary rule is missing: '{self.side}' gives no value to {self.names[component]} at node "
                        f"{node_label(node, self.side)}, where it streams in (or set 'periodic: true')",
                        self.location,
                    )
        return self.boundary()

    def fill_ghosts(self, name: str, entry: Formula | list[Formula]) -> None:
        self.location = (entry.location if isinstance(entry, Formula) else location_of(name)) or self.location
        incoming = [each for each, speed in zip(self.names, self.inward, strict=True) if speed > 0]
        if name not in incoming:
            problem = f"'{name}' is not a population that streams in on the {self.side}"
            raise InputError(problem + suggestion(name, incoming), self.location)
        component = self.names.index(name)
        formulas = entry if isinstance(entry, list) else [entry] * self.inward[component]
        if len(formulas) != self.inward[component]:
            raise InputError(f"'{name}' needs {self.inward[component]} formulas, nearest node first", self.location)
        for node, formula in enumerate(formulas):
            scope = self.scope()
            scope = scope.including({"j": scope.value(parse(node_label(node, self.side)))})
            self.writes[Value(component, node)] = self.value(Assignment(parse(name, formula.location), formula), scope)
            self.places[Value(component, node)] = formula.location

    def set_node(self, rule: Assignment) -> None:
        if rule.name not in self.names:
            raise InputError(f"a rule sets populations, and '{rule.name}' is none{suggestion(rule.name, self.names)}")
        indices = self.scope().indices(rule.target)
        if len(indices) != 2 or self.vocabulary.relative_time(indices[0]) != 1:
            raise InputError(f"a rule sets a population at the new time: write {rule.name}[n+1, node]")
        self.writes[Value(self.names.index(rule.name), self.inside(indices[1]))] = self.value(rule)

    def inside(self, index: Expr) -> int:
        if (node := self.vocabulary.distance(index, self.side)) < 0:
            raise InputError(f"the node {index} is outside the mesh")
        return node

    def at_node(self, name: str, indices: Sequence[Expr], shift: int) -> Expr:
        quantity, post = self.lattice.quantity(name)
        if len(indices) == 1 and self.shorthand:
            time, node, along, post = 0, self.inside(indices[0]), NO_OFFSET, True
        elif 2 <= len(indices) <= 2 + len(self.vocabulary.definition.wave_numbers):
            time, node = self.vocabulary.relative_time(indices[0]), self.inside(indices[1])
            along = as_offset([self.vocabulary.offset(index, 0, "a whole number") for index in indices[2:]])
        else:
            raise InputError(f"write {name}[time, node], such as {name}[n, {node_label(0, self.side)}]")
        if time > 1 or (time == 1 and post):
            raise InputError(f"{name}[{shifted('n', time)}, ...] is in the future")
        if time == 1:
            if along != NO_OFFSET:
                raise InputError("neighbours along the boundary can be read at time n or earlier only")
            return self.lattice.placed(quantity, lambda i: self.streamed(i, node), lambda i: self.streamed(i, node))
        now = self.lattice.placed(
            self.lattice.with_force(quantity) if post else quantity,
            lambda i: self.stored(Value(i, node, post, along)),
            lambda i: self.stored(Value(i, node, False, along)),
        )
        if time == 0:
            return now
        label = f"{name} at {self.place(node, along)}"
        return self.aged(label, now, -time, self.at_start(name, node, along))

    def at_start(self, name: str, node: int, along: Offset = NO_OFFSET) -> Expr:
        return self.lattice.before_collision(name, lambda i: self.stored(Value(i, node, along=along)))

    def stored(self, value: Value) -> Symbol:
        name = self.names[value.component] + ("_post" if value.post else "")
        return self.read(f"{name}[n, {self.place(value.node, value.along)}]", value)

    def place(self, node: int, along: Offset) -> str:
        """Return the indices in space as a file writes them, without offsets of 0 at the end."""
        offsets = list(along)
        while offsets and offsets[-1] == 0:
            offsets.pop()
        return ", ".join([node_label(node, self.side), *map(str, offsets)])

    def streamed(self, component: int, node: int) -> Expr:
        self.depth = max(self.depth, node + 1)
        if Value(component, node) in self.writes:
            return self.writes[Value(component, node)]
        if node < self.inward[component]:
            name = f"{self.names[component]}[n+1, {node_label(node, self.side)}]"
            raise InputError(f"{name} streams in from outside, and is read before a rule sets it")
        upstream = self.lattice.velocities[component].opposite
        return self.stored(Value(component, node + upstream.inward(self.side), post=True, along=upstream.along))
