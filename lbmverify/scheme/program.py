"""A scheme's time step as formulas in what it reads. The solvers and the linear form all start from this.

Both forms of scheme have a state of a few components at each node. For a lattice scheme they are the populations.
For a finite-difference scheme they are the unknowns at time n, then those at n - 1, and so on.
Parameters are still symbols here, and `Scheme.values` holds what to put in.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from sympy import Expr, Symbol

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.symbols import symbol
from lbmverify.errors import Location

Side: TypeAlias = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")

TIME = symbol("n")

Offset: TypeAlias = tuple[int, int]
"""A number of nodes along a flat boundary, in y and in z. It is 0 on an axis that the scheme doesn't have."""

NO_OFFSET: Offset = (0, 0)


def as_offset(components: Sequence[int]) -> Offset:
    """Return the offset that has no components, or one, or two."""
    y, z = (*components, *NO_OFFSET)[:2]
    return y, z


class Velocity(NamedTuple):
    """The nodes that a population crosses in a step."""

    across: int
    along: Offset = NO_OFFSET

    @property
    def components(self) -> tuple[int, int, int]:
        """In x, y and z."""
        return self.across, *self.along

    @property
    def opposite(self) -> "Velocity":
        y, z = self.along
        return Velocity(-self.across, (-y, -z))

    def inward(self, side: Side) -> int:
        """Return its speed away from one side."""
        return self.across if side == "left" else -self.across


@dataclass(frozen=True, order=True)
class Value:
    """One component of the state at one node."""

    component: int
    node: int
    """In the bulk, the offset from the node being updated. At a boundary, the distance from it: J-1 is 0."""
    post: bool = False
    """Whether it is taken after collision."""
    along: Offset = NO_OFFSET
    """The offset along a flat boundary."""


@dataclass(frozen=True, order=True)
class Memory:
    """A number that a boundary keeps from one step to the next."""

    name: str


@dataclass(frozen=True, order=True)
class Datum:
    """A boundary datum, `age` steps before the new time."""

    name: str
    age: int = 0


class TimeDerivative(NamedTuple):
    """What a datum such as g_tt stands for."""

    datum: str
    order: int


Read: TypeAlias = Value | Memory | Datum


@dataclass(frozen=True)
class Update:
    """Values at time n + 1, each a formula in parameters and in the symbols of `reads`, which are at time n."""

    reads: Mapping[Symbol, Read] = field(default_factory=dict)
    writes: Mapping[Value | Memory, Expr] = field(default_factory=dict)

    @cached_property
    def nodes_read(self) -> list[int]:
        return [read.node for read in self.reads.values() if isinstance(read, Value)]


@dataclass(frozen=True)
class Boundary(Update):
    """What one side does. It writes each value that the bulk cannot give, and any other that its rules replace."""

    memory: tuple[str, ...] = ()
    """The names of its memory. Those with brackets hold the older values that its rules look at."""
    start: Update = field(default_factory=Update)
    """The memory at time 0, from the state at time 0 before collision."""
    depth: int = 0
    """How many nodes its rules set or read at the new time."""
    location: Location | None = None
    places: Mapping[Value | Memory, Location | None] = field(default_factory=dict)
    """The rule that gives each write."""

    @cached_property
    def rows(self) -> int:
        """How many nodes it sets values at."""
        return 1 + max((target.node for target in self.writes if isinstance(target, Value)), default=-1)

    @cached_property
    def reach(self) -> int:
        """How many nodes it reads or sets."""
        return max(self.rows, 1 + max(self.nodes_read + self.start.nodes_read, default=-1))


@dataclass(frozen=True)
class Step:
    """One time step: `bulk` wherever its stencil fits, and then each boundary's writes."""

    bulk: Update
    boundaries: Mapping[Side, Boundary]
    """Empty if the scheme is periodic."""


@dataclass(frozen=True)
class Sample:
    """A value before collision that a source reads, at a fixed time."""

    time: int
    side: Side
    value: Value


@dataclass(frozen=True)
class Earlier:
    """A datum that a source reads. `time` is a whole number, or `TIME` minus one."""

    name: str
    time: Expr


@dataclass(frozen=True)
class Source:
    """A boundary datum that the scheme makes itself."""

    first: Mapping[int, Expr]
    """Its value at given times."""
    later: Expr | None
    """Its value at any other time `TIME` from 1 on. Without this it is zero there."""
    reads: Mapping[Symbol, Sample | Earlier]


@dataclass(frozen=True)
class Program:
    """Everything that a scheme does."""

    components: tuple[Symbol, ...]
    conserved: Mapping[Symbol, Expr]
    """Each conserved moment, linear in `components`. For a finite-difference scheme, each unknown at time n."""
    equilibrium: tuple[Expr, ...]
    """The steady uniform state, in the conserved moments."""
    velocities: tuple[Velocity, ...]
    """That of each population. Empty for a finite-difference scheme."""
    collision: tuple[Expr, ...]
    """Each population after collision, in `components` and the conserved moments. Empty for finite differences."""
    step: Step
    first_steps: tuple[Step, ...]
    """What a finite-difference scheme does in place of `step`, to reach times 1, 2, ..."""
    sources: Mapping[str, Source]
    flux: tuple[Expr, ...]
    """The flux that the file declares, in the conserved moments. Empty if it declares none."""
    lattice_velocity: Expr
    demands: tuple[Condition, ...]
    """What the formulas ask of the parameters in order to be defined as they are written: a/a asks that a != 0."""
    about: Mapping[Symbol, Expr]
    """The base state of the conserved moments. Empty if the file gives none."""
    data: Mapping[str, Expr]
    """Every datum that a rule may read, with its value at the base state."""
    traces: Mapping[str, Symbol]
    """The data that stand for a conserved moment at the boundary, as g does."""
    derivatives: Mapping[str, TimeDerivative]
    """The data that stand for a time derivative of another."""
    wall_offsets: Mapping[Side, Expr]
    """How many nodes beyond its last one the file says that a side's condition holds."""
    wave_numbers: tuple[Symbol, ...]
    """One for each axis along a flat boundary: none in 1D, one in 2D and two in 3D."""

    @property
    def is_lattice(self) -> bool:
        return bool(self.velocities)

    @property
    def levels(self) -> int:
        """How many time levels the state holds."""
        return 1 if self.is_lattice else len(self.components) // len(self.conserved)

    @property
    def minimum_points(self) -> int:
        """The smallest mesh that holds every stencil, and on which neither side sees the other's new values."""
        sizes = [2]
        for step in (self.step, *self.first_steps):
            if step.boundaries:
                left, right = step.boundaries["left"], step.boundaries["right"]
                sizes += [left.reach, right.reach, left.depth + right.rows, right.depth + left.rows]
            sizes.append(max(map(abs, step.bulk.nodes_read), default=0) + 1)
        reads = (read for source in self.sources.values() for read in source.reads.values())
        return max(sizes + [read.value.node + 1 for read in reads if isinstance(read, Sample)])
