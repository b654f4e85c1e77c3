"""The words of a rule for any lattice, such as `opposite`, `cn` and `un_wall`, in the names of one scheme and side.

Such a rule counts nodes from the boundary, and velocities along the inward normal. `ct`, `ut` and `ut_wall` are vectors
along the boundary, with one component in 2D and two in 3D. Arithmetic on them goes component by component.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from lbmverify.errors import InputError, Location
from lbmverify.scheme.definition import Definition
from lbmverify.scheme.folding import folded, number_node, number_of
from lbmverify.scheme.program import Side
from lbmverify.scheme.syntax import Formula, Node, parse
from lbmverify.scheme.velocity_set import VelocitySet, declared_names, filled

X, Y, Z = 0, 1, 2

_POPULATIONS = {stem + suffix for stem in ("f", "opposite") for suffix in ("", "_post", "_eq")}
_SPEEDS = {"cn", "ct", "cy", "cz"}
_VECTORS = {"ct", "ut", "ut_wall"}
_WEAK_WORDS = {"cy", "cz", "dot", "flux_wall", "incompressible"}
"""The words that give way to a name of the scheme's or the rule's own."""

WORDS = {
    *_POPULATIONS,
    *_SPEEDS,
    *_VECTORS,
    *_WEAK_WORDS,
    "density",
    "density_wall",
    "un",
    "un_wall",
    "total",
    "n",
    "j",
    "J",
}


@dataclass(frozen=True)
class Copy:
    """Which of the copies of a line is being written."""

    node: int
    population: str = ""
    """Empty if the line is for no population."""
    axis: int | None = None
    """Y or Z, where a component of a vector is wanted."""


class Translator:
    """Rewrites the formulas of one rule for one side of one scheme."""

    def __init__(self, definition: Definition, side: Side, rule: Definition, named_at: Location | None) -> None:
        self.definition = definition
        self.side = side
        self.rule = rule
        self.named_at = named_at
        self.lattice = VelocitySet(definition)
        self.axes: list[int | None] = [Y, Z] if len(definition.wave_numbers) == 2 else [Y]
        self.data: dict[str, Formula] = {}
        """The boundary data that the rule has read so far, with their values at the base state."""
        self.memory = {line.name for line in rule.boundary if len(line.target.tree.args) == 1}
        self._own = {line.name for line in rule.boundary if len(line.target.tree.args) < 2}
        self._taken = declared_names(definition)
        self._words = _WEAK_WORDS - self._taken - self._own
        self._speeds = _SPEEDS - (_WEAK_WORDS - self._words)
        self._by_population = _POPULATIONS | self._speeds
        self._spread(self._by_population, self.varies_by_population)
        self._vectors = _VECTORS - self._own if Z in self.axes else set()
        self._spread(self._vectors, self.is_vector)

    def _spread(self, names: set[str], test: Callable[[Node], bool]) -> None:
        """Add to `names` each local value and memory whose formula passes `test`, which looks at `names`."""
        own = [line for line in self.rule.boundary if line.name in self._own]
        while more := {line.name for line in own if test(line.value.tree)} - names:
            names |= more

    def varies_by_population(self, tree: Node) -> bool:
        if tree.op == "call" and tree.text == "total":
            return False
        return tree.text in self._by_population or any(map(self.varies_by_population, tree.args))

    def is_vector(self, tree: Node) -> bool:
        """Return whether a formula has two components. None has, below three dimensions."""
        if tree.text in self._vectors:
            return True
        if tree.op == "index" or self._is_equilibrium(tree) or self._is_dot(tree):
            return False
        return any(map(self.is_vector, tree.args))

    def inward_speed(self, population: str) -> int:
        return self.lattice.velocities[population].inward(self.side)

    def unused(self, name: str) -> str:
        """Return a name like `name` that the scheme doesn't use."""
        while name in self._taken:
            name += "_"
        return name

    def tree(self, tree: Node, copy: Copy) -> Node:
        """Return a formula in the scheme's own names."""
        if tree.op == "call" and tree.text == "total":
            return self._total(tree.args, copy)
        if self._is_dot(tree):
            return self._dot(tree.args, copy)
        if tree.text in self._by_population and not copy.population:
            raise InputError(f"'{tree.text}' belongs to a population: use it in total(...), or to set f or missing")
        if tree.text in self._vectors and copy.axis is None:
            raise InputError(f"on a 3D lattice '{tree.text}' has two components: write a product of two as dot(a, b)")
        if self._is_equilibrium(tree):
            return Node("call", self._population(tree.text, copy), self._moments(tree.args, copy))
        if tree.op == "index" and len(tree.args) > 1:
            args = self._indices(tree.args, copy)
        else:
            args = tuple(self.tree(arg, copy) for arg in tree.args)
        return self._folded(self._word(replace(tree, args=args), copy))

    def _folded(self, tree: Node) -> Node:
        return folded(tree)

    def _is_dot(self, tree: Node) -> bool:
        return tree.op == "call" and tree.text == "dot" and "dot" in self._words

    @staticmethod
    def _is_equilibrium(tree: Node) -> bool:
        return tree.op == "call" and tree.text in _POPULATIONS

    def _total(self, args: tuple[Node, ...], copy: Copy) -> Node:
        if len(args) != 1:
            raise InputError("'total' takes 1 argument")
        terms = tuple(self.tree(args[0], replace(copy, population=name)) for name in self.lattice.names)
        return folded(Node("+", args=terms))

    def _dot(self, args: tuple[Node, ...], copy: Copy) -> Node:
        if len(args) != 2:
            raise InputError("'dot' takes 2 arguments")
        terms = tuple(self.tree(Node("*", args=args), replace(copy, axis=axis)) for axis in self.axes)
        return folded(Node("+", args=terms))

    def _components(self, along: tuple[Node, ...], copy: Copy) -> list[Node]:
        """Return the components along the boundary that one vector gives, or that are listed one by one."""
        if len(along) == 1 and self.is_vector(along[0]):
            return [self.tree(along[0], replace(copy, axis=axis)) for axis in self.axes]
        return [self.tree(component, copy) for component in along]

    def _indices(self, indices: tuple[Node, ...], copy: Copy) -> tuple[Node, ...]:
        time, node = self.tree(indices[0], copy), self.tree(indices[1], copy)
        if self.side == "right":
            node = folded(filled("J - (d + 1)", d=node), throughout=True)
        along = self._components(indices[2:], copy)
        while along and number_of(along[-1]) == 0:
            along.pop()
        return time, node, *along

    def _word(self, tree: Node, copy: Copy) -> Node:
        """Return the meaning of a tree's top word. Its arguments are in the scheme's names already."""
        name = tree.text
        if name in self._own:
            return replace(tree, text=self._own_name(name, copy))
        if name in _POPULATIONS:
            return replace(tree, text=self._population(name, copy))
        if tree.op == "index" and name in ("density", "un", "ut"):
            return self._field(name, tree.args, copy)
        if tree.op == "name" and (meaning := self._plain_word(name, copy)):
            return meaning
        if name in self.rule.parameters and f"{name}_{self.side}" in self.definition.parameters:
            return replace(tree, text=f"{name}_{self.side}")
        return tree

    def _plain_word(self, name: str, copy: Copy) -> Node | None:
        if name == "j":
            return number_node(copy.node)
        if name == "cn":
            return number_node(self.inward_speed(copy.population))
        if name in self._speeds:
            axis = {"ct": copy.axis or Y, "cy": Y, "cz": Z}[name]
            return number_node(self.lattice.velocities[copy.population].components[axis])
        if name == "density_wall":
            return self._given_density()
        if name in ("un_wall", "ut_wall"):
            return self._given_velocity(X if name == "un_wall" else copy.axis or Y)
        if name == "flux_wall" and name in self._words:
            return self._inward(X, self._datum("flux", "0"))
        if name == "incompressible" and name in self._words:
            return parse("1 == 1" if self.definition.incompressible else "1 == 0").tree
        return None

    def _own_name(self, name: str, copy: Copy) -> str:
        """Return the name of one copy of a local value or of a memory."""
        parts = [name]
        if name in self._by_population:
            parts.append(copy.population)
        if name in self._vectors:
            parts.append("y" if copy.axis == Y else "z")
        if name in self.memory:
            parts.append(f"{self.side}{copy.node}")
        return self.unused("_".join(parts))

    def _population(self, word: str, copy: Copy) -> str:
        stem, mark, suffix = word.partition("_")
        population = copy.population if stem == "f" else self.lattice.opposite(copy.population)
        return population + mark + suffix

    def _density(self) -> str:
        """Return the conserved moment that `density` stands for, which may be a scalar such as a temperature."""
        if not self.lattice.is_scalar:
            self._check_flow()
        assert self.lattice.density is not None
        return self.lattice.density

    def _check_flow(self) -> None:
        if not self.lattice.is_flow:
            raise InputError("this rule needs a lattice that conserves just density and momentum, in lattice units")

    def _inward(self, axis: int, component: Node) -> Node:
        """Return a component along the inward normal from one along x, or the other way round."""
        return folded(Node("neg", args=(component,))) if axis == X and self.side == "right" else component

    def _moments(self, args: tuple[Node, ...], copy: Copy) -> tuple[Node, ...]:
        """Return the conserved moments that the arguments of `f_eq(density, un, ut)` stand for."""
        if len(args) not in (3, 4):
            raise InputError("an equilibrium takes the density and the velocities across and along: f_eq(1, 0, 0)")
        density = self.tree(args[0], copy)
        moments: dict[str | None, Node] = {self._density(): density}
        if self.lattice.is_flow:  # a scalar's equilibrium has its velocity in it already
            velocity = dict(enumerate([self.tree(args[1], copy), *self._components(args[2:], copy)]))
            for axis, name in self.lattice.momenta.items():
                speed = self._inward(axis, velocity.get(axis, number_node(0)))
                moments[name] = speed if self.definition.incompressible else folded(Node("*", args=(density, speed)))
        return tuple(moments[name] for name in self.definition.conserved)

    def _field(self, word: str, indices: tuple[Node, ...], copy: Copy) -> Node:
        density = Node("index", self._density(), indices)
        if word == "density":
            return density
        self._check_flow()
        axis = X if word == "un" else copy.axis or Y
        if not (name := self.lattice.momenta.get(axis)):
            return number_node(0)
        momentum = Node("index", name, indices)
        speed = momentum if self.definition.incompressible else filled("q/rho", q=momentum, rho=density)
        return self._inward(axis, speed)

    def _given_density(self) -> Node:
        density = self._density()
        if self.lattice.is_scalar and not self.definition.about:
            return self._datum(density, "0")
        self._check_about()
        return self._datum(density, density)

    def _given_velocity(self, axis: int) -> Node:
        self._check_flow()
        if not (momentum := self.lattice.momenta.get(axis)):
            return number_node(0)
        self._check_about()
        at_base = momentum if self.definition.incompressible else f"{momentum}/{self._density()}"
        return self._inward(axis, self._datum("uvw"[axis], at_base))

    def _check_about(self) -> None:
        if not self.definition.about:
            raise InputError("this rule takes its boundary data from the base state, so the scheme needs 'about'")

    def _datum(self, stem: str, at_base: str) -> Node:
        name = f"{stem}_{self.side}"
        self.data[name] = parse(at_base, self.named_at)
        return Node("name", name)


class ClaimTranslator(Translator):
    """Rewrites the formulas of a claim. There a term with the weight 0 is still read, since it must have a value."""

    def __init__(self, definition: Definition, side: Side) -> None:
        super().__init__(definition, side, Definition(), None)

    def _folded(self, tree: Node) -> Node:
        factors = [number_of(arg) for arg in tree.args] if tree.op == "*" else []
        return tree if 0 in factors and None in factors else folded(tree)
