"""Prove that a stated equation holds on every run of a scheme from equilibrium, by its residual."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.analysis.consistency.corresponding.combination import (
    Combination,
    Nodal,
    Supplied,
    combination_of,
    converted,
    expression_of,
    substitution,
    total,
    weights,
)
from lbmverify.analysis.consistency.corresponding.derivation import USUAL_SIZE, affected_nodes
from lbmverify.analysis.consistency.corresponding.formulas import StepFormulas, formulas_of
from lbmverify.analysis.consistency.corresponding.recurrence import Place, Recurrence, inward, opposite
from lbmverify.analysis.consistency.corresponding.trajectory import Trajectory
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme


@dataclass(frozen=True)
class StatedEquation:
    """That the value at `place` is `formula`: at every n from `first` on, or at one of the first steps."""

    place: Place
    formula: Expr
    reads: Mapping[Symbol, Nodal | Supplied]
    first: int = 0
    excepted: frozenset[tuple[Side, int]] = field(default_factory=frozenset)
    """The nodes at which a statement on the bulk is not made. Nor is it made where its stencil leaves the mesh."""

    @cached_property
    def recurrence(self) -> Recurrence:
        one = sympy.S.One
        named = substitution(lambda label: {self.reads[label]: one}, one)
        return Recurrence(self.place, named(combination_of(self.formula, self.reads)))

    def covers(self, side: Side, node: int) -> bool:
        """Return whether a statement on the bulk is made at this distance from a side."""
        nodes = (node + inward(side) * read.node for read in self.reads.values() if isinstance(read, Nodal))
        return (side, node) not in self.excepted and min(nodes, default=0) >= 0


@dataclass(frozen=True)
class ResidualProof:
    """Which statements have no proof. The others hold on every mesh of at least `points` nodes."""

    unproved: tuple[StatedEquation, ...]
    points: int


def proof(
    scheme: Scheme, statements: Sequence[StatedEquation], vanishes: Callable[[Expr], bool] | None = None
) -> ResidualProof:
    """Return which of the statements are proved, for all boundary data but the scheme's own sources.

    A residual that is zero after k steps from an arbitrary state is zero at every later step, since the state then is
    one such. Whatever steps come before that are checked one by one from equilibrium.

    A residual is zero if its terms cancel, or else if `vanishes` proves it. That may know sin 2u = 2 sin u cos u.
    """
    formulas = formulas_of(scheme, False)
    prover = Prover(formulas, [*formulas.weights, *stated_weights(statements)], Trajectory, vanishes)
    unproved = tuple(statement for statement in statements if not prover.holds(statement))
    sizes = [
        scheme.program.minimum_points,
        *(2 * each.recurrence.width + 1 for each in statements if not each.place.side),
    ]
    for (side, _), run in prover.runs.items():
        if side:
            sizes.append(run.furthest + 1 + prover.formulas.rows(opposite(side)))
    return ResidualProof(unproved, max(sizes))


def stated_weights(statements: Sequence[StatedEquation]) -> Iterator[Expr]:
    return weights(each.recurrence.value for each in statements)


class Prover:
    """Decides statements on the runs that `run` starts, in the field that `generators` make."""

    def __init__(
        self,
        formulas: StepFormulas,
        generators: Sequence[Expr],
        run: Callable[..., Trajectory],
        vanishes: Callable[[Expr], bool] | None = None,
    ) -> None:
        self.formulas, self.sides = formulas, list(formulas.program.step.boundaries)
        self.field, self.vanishes = CoefficientField(generators), vanishes
        self.runs = {
            (side, start): run(formulas, self.field.number, side, from_equilibrium=start, sources=start)
            for side in (None, *self.sides)
            for start in (False, True)
        }

    def holds(self, statement: StatedEquation) -> bool:
        if statement.place.step:
            return not self.residuals(statement, 0, from_equilibrium=True)
        special = len(self.formulas.program.first_steps)
        first, earliest = statement.first, statement.recurrence.levels - 1
        for n in range(earliest, max(first, earliest + USUAL_SIZE.warm_up) + 1):
            residuals = self.residuals(statement, n, from_equilibrium=False)
            settled = max(n + special, first)
            if all(self.is_cancelled(side, residual, settled - n) for side, residual in residuals):
                return not any(self.residuals(statement, m, from_equilibrium=True) for m in range(first, settled))
            if n >= first and self.residuals(statement, n, from_equilibrium=True):
                break
        return False

    def residuals(
        self, statement: StatedEquation, n: int, *, from_equilibrium: bool
    ) -> list[tuple[Side | None, Combination]]:
        """Return the nonzero residuals: at a statement's own node, or wherever in the bulk they may differ."""
        place, value = statement.place, converted(statement.recurrence.value, self.field.number)
        origins: list[tuple[Side | None, int, int]] = [(place.side, 0, 1)]
        for side in () if place.side else self.sides:
            nodes = range(affected_nodes(self.formulas, statement.recurrence, side, n))
            origins += [(side, node, inward(side)) for node in nodes if statement.covers(side, node)]
        found = []
        for where, node, direction in origins:
            run = self.runs[where, from_equilibrium]
            residual = total([(run.one, {place.target: run.one}), (-run.one, value)])
            found.append((where, run.evaluated(residual, n, node, direction)))
        return [(where, residual) for where, residual in found if not self.is_zero(residual)]

    def is_zero(self, residual: Combination) -> bool:
        if not residual or self.vanishes is None:
            return not residual
        value = converted(residual, self.field.expression)
        return self.vanishes(expression_of(value, lambda atom: Symbol(repr(atom), real=True)))

    def is_cancelled(self, side: Side | None, residual: Combination, first: int) -> bool:
        """Return whether a residual holds only the scheme's own sources, and their values make it zero for ever."""
        sources = self.formulas.program.sources
        if not all(isinstance(atom, Supplied) and atom.name in sources for atom in residual):
            return False
        return all(map(self.is_zero, source_terms(self.runs[side, True], residual, first)))


def source_terms(run: Trajectory, terms: Combination, first: int) -> Iterator[Combination]:
    """Yield a combination of the scheme's own sources at the shifts in time `first`, `first` + 1, ...

    It stops when every later value is a linear combination of those yielded, by the sources' own recurrences.
    """
    names = {atom.name for atom in terms}
    given = max((time for name in names for time in run.sources[name].first), default=0)
    settled = max([first, *(given + 1 - atom.time for atom in terms)])
    for shift in range(first, settled + sum(map(run.formulas.source_depth, names))):
        yield run.evaluated(terms, shift)
