"""One equation of a finite-difference scheme."""

from dataclasses import dataclass, field
from functools import cached_property

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding.combination import (
    ONE,
    Applied,
    Combination,
    Nodal,
    Supplied,
    expression_of,
    items_within,
)
from lbmverify.scheme.printing import latex, sum_latex, sum_text
from lbmverify.scheme.program import Side
from lbmverify.scheme.vocabulary import node_label, shifted


def inward(side: Side | None) -> int:
    """Return the step in j that leads away from a side. In the bulk, nodes are counted to the right."""
    return -1 if side == "right" else 1


def opposite(side: Side) -> Side:
    return "right" if side == "left" else "left"


@dataclass(frozen=True)
class Place:
    """Which value an equation gives, such as u[n+1, j] or u[2, J-1]."""

    moment: str
    side: Side | None = None
    """None in the bulk."""
    node: int = 0
    """The distance from the side."""
    step: int | None = None
    """The time, for one of the first steps. None stands for n + 1."""

    def __str__(self) -> str:
        return str(self.label(self.target).name)

    @property
    def description(self) -> str:
        """Where and when, in words."""
        where = f"{self.side}, node {node_label(self.node, self.side)}" if self.side else "bulk"
        return f"{where}, step {self.step}" if self.step else where

    @property
    def target(self) -> Nodal:
        """The value itself. In the later steps, times are counted from n."""
        return Nodal(self.moment, self.step or 1, self.node)

    def label(self, atom: Nodal | Supplied) -> Symbol:
        """Return the symbol of a value in an equation for this place, named as a scheme file writes it."""
        time = str(atom.time) if self.step else shifted("n", atom.time)
        if isinstance(atom, Supplied):
            return symbol(f"{atom.name}[{time}]")
        node = node_label(atom.node, self.side) if self.side else shifted("j", atom.node)
        return symbol(f"{atom.name}[{time}, {node}]")

    def terms(self, value: Combination) -> list[tuple[Expr, Expr]]:
        """Return weights and terms in the order of reading: moments from the newest, nonlinear terms, data."""

        def rank(atom: Nodal | Supplied | Applied) -> tuple[int, int, str, int]:
            if isinstance(atom, Applied):
                inner = (rank(each) for argument in atom.arguments for each, _ in argument)
                _, time, _, node = min(inner, default=(0, 0, "", 0))
                return 1, time, str(atom.template), node
            if isinstance(atom, Nodal):
                return 0, -atom.time, atom.name, atom.node
            return 3 if atom == ONE else 2, -atom.time, atom.name, 0

        terms = {atom: expression_of({atom: sympy.S.One}, self.label) for atom in value}
        ties = {atom: str(terms[atom]) for atom in value if isinstance(atom, Applied)}
        order = sorted(value, key=lambda atom: (rank(atom), ties.get(atom, "")))
        return [(value[atom], terms[atom]) for atom in order]


@dataclass(frozen=True)
class Recurrence:
    """A conserved moment at one place, in terms of conserved moments and boundary data. `str` writes it as a rule."""

    place: Place
    value: Combination = field(repr=False)
    """The right side, with SymPy weights."""
    warm_up: int = 0
    """How many steps from an arbitrary state must come before the oldest level that it reads."""

    def __str__(self) -> str:
        return f"{self.place} = {sum_text(self.place.terms(self.value))}"

    @property
    def latex(self) -> str:
        return f"{latex(self.place.label(self.place.target))} = {sum_latex(self.place.terms(self.value))}"

    @property
    def expression(self) -> Expr:
        """The right side, in symbols with names such as "u[n, j+1]"."""
        return expression_of(self.value, self.place.label)

    @cached_property
    def reads(self) -> frozenset[Nodal]:
        return frozenset(atom for atom, _ in items_within(self.value) if isinstance(atom, Nodal))

    @cached_property
    def data(self) -> frozenset[Supplied]:
        return frozenset(atom for atom, _ in items_within(self.value) if isinstance(atom, Supplied)) - {ONE}

    @property
    def reads_new_values(self) -> bool:
        return any(read.time == self.place.target.time for read in self.reads)

    @property
    def levels(self) -> int:
        """How many old time levels it spans."""
        return max([1, *(self.place.target.time - read.time for read in self.reads)])

    @property
    def first(self) -> int:
        """The first n from which it holds, whatever the state at time 0."""
        return self.levels - 1 + self.warm_up

    @property
    def width(self) -> int:
        """How far from the node j, or from the boundary, it reads."""
        return max((abs(read.node) for read in self.reads), default=0)
