"""Equations in the conserved moments alone that every run of a scheme obeys.

A run starts from equilibrium. Its data are arbitrary, unless the scheme has `sources` for them.
"""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar

import sympy
from pydantic import Field
from sympy import Expr, Symbol

from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.corresponding.combination import Nodal, Supplied
from lbmverify.analysis.consistency.corresponding.cross_check import RefutingRun, contradiction, counterexample
from lbmverify.analysis.consistency.corresponding.formulas import formulas_of
from lbmverify.analysis.consistency.corresponding.residual import (
    Prover,
    ResidualProof,
    StatedEquation,
    proof,
    stated_weights,
)
from lbmverify.analysis.consistency.every_order.rules import OpenScheme
from lbmverify.analysis.consistency.every_order.run import OpenRun, Operators
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Induction, Judgement, Unproved, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import Nonzero, nonzero
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.consistency.fields import Reader, WhichFlux, chosen_scheme
from lbmverify.kinds.consistency.generic import from_order, induction, opened_scheme
from lbmverify.scheme import limits
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, TIME, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.syntax import Assignment
from lbmverify.scheme.validation import Expression, Rule
from lbmverify.scheme.vocabulary import NODE, POINTS, node_label

_RUNS = 4
"""How many exact runs confirm a proof. Ten times as many look for a counterexample."""


class Extent(WhichFlux):
    first: Expression | None = Field(None, alias="from")
    """The first n at which the equations in n hold. By default, the first at which they read no time before 0."""
    nodes: tuple[Expression, Expression] | None = None
    """The first and the last j, such as [1, J-2]. A node there at which the equation reads outside the mesh is an
    error. By default, every node where the stencil fits."""


class Equations(Expect):
    """Equations are written as in a finite-difference scheme file. One in j leaves out the nodes that have their
    own."""

    # A side's equation takes a node out of the bulk's, so adding one does not widen the claim.
    joint_keys: ClassVar = ("bulk", "left", "right")

    bulk: Rule | list[Rule] = []
    """For u[n+1, j]."""
    left: list[Rule] = []
    """For u[n+1, 0], u[n+1, 1], ..."""
    right: list[Rule] = []
    """For u[n+1, J-1], u[n+1, J-2], ..."""
    start: list[Rule] = []
    """For the first steps from equilibrium, such as u[1, j] or u[2, 0]."""


def _rules(case: Case[Extent, Equations]) -> Iterator[tuple[str, Assignment]]:
    for key in Equations.model_fields:
        rules = getattr(case.expect, key)
        yield from ((key, rule) for rule in (rules if isinstance(rules, list) else [rules]))


def _statements(
    case: Case[Extent, Equations], scheme: Scheme, opened: OpenScheme | None = None
) -> list[StatedEquation]:
    reader = Reader(case, scheme)
    placed = [(key, rule, reader.place(rule.target)) for key, rule in _rules(case)]
    if not placed:
        raise InputError("'expect' says nothing that can be checked")
    outside = set(_outside(case, reader))
    statements = []
    for key, rule, place in placed:
        if key != (own := "start" if place.step else place.side or "bulk"):
            raise InputError(f"an equation for {rule.target} belongs under '{own}'", rule.location)
        statement = _statement(reader, rule, place, opened)
        times = [read.time for read in statement.reads.values() if isinstance(read, Nodal)]
        first = earliest = -min([0, *times])
        if case.given.first and not place.step and (first := case.scope.integer(case.given.first)) < earliest:
            raise InputError(f"at n = {first} this equation reads values before time 0", rule.location)
        if first > limits.TIME_LEVELS:
            raise InputError(f"'from' is more than the limit of {limits.TIME_LEVELS} steps", rule.location)
        others = (other for *_, other in placed if (other.moment, other.step) == (place.moment, place.step))
        excepted = outside | {(other.side, other.node) for other in others if other.side}
        statements.append(replace(statement, first=first, excepted=frozenset(excepted)))
        if case.given.nodes and not place.side and scheme.program.step.boundaries:
            _check_fit(statements[-1], rule)
    return statements


def _check_fit(statement: StatedEquation, rule: Assignment) -> None:
    """Refuse a node that `nodes` asks for, and at which the equation reads outside the mesh."""
    width = max((abs(read.node) for read in statement.reads.values() if isinstance(read, Nodal)), default=0)
    for side in SIDES:
        for node in range(width):
            if (side, node) not in statement.excepted and not statement.covers(side, node):
                problem = f"at j = {node_label(node, side)} this equation reads outside the mesh"
                raise InputError(f"{problem}; narrow 'nodes', or give that node an equation of its own", rule.location)


def _outside(case: Case[Extent, Equations], reader: Reader) -> Iterator[tuple[Side, int]]:
    for side, end in zip(SIDES, case.given.nodes or (), strict=False):
        try:
            distance = reader.node(reader.indexed_scope().value(end), Place("", side))
        except InputError as error:
            raise InputError(error.message, end.location) from None
        yield from ((side, node) for node in range(distance))


def _statement(reader: Reader, rule: Assignment, place: Place, opened: OpenScheme | None) -> StatedEquation:
    reads: dict[Symbol, Nodal | Supplied] = {}

    def indexed(name: str, indices: Sequence[Expr]) -> Expr:
        time = (reader.vocabulary.absolute_time if place.step else reader.vocabulary.relative_time)(indices[0])
        if time > place.target.time or (place.step and time < 0):
            raise InputError(f"{name} is read at time {indices[0]}, which is in the future or before the start")
        read: Nodal | Supplied
        if len(indices) == 2:
            read = Nodal(reader.moment(name), time, reader.node(indices[1], place))
        elif len(indices) == 1 and name in reader.program.data and place.side:
            read = Supplied(str(name), time)
        else:
            raise InputError(f"write a moment as {reader.moments[0]}[time, node], and at a boundary a datum as g[time]")
        reads[place.label(read)] = read
        return place.label(read)

    now = sympy.Integer(place.step) if place.step else TIME + 1
    plain = {name: indexed(name, [now]) for name in reader.program.data if place.side}
    scope = replace(reader.indexed_scope().including(plain), indexed=indexed)
    formula = opened.stated(rule.value, scope, place.side) if opened else scope.value(rule.value)
    if formula.has(TIME, NODE, POINTS):
        raise InputError("n, j and J may stand in indices only", rule.location)
    # A node counts as read even where its weight is zero, so that the claim's extent doesn't depend on the parameters.
    kept = {label: read for label, read in reads.items() if isinstance(read, Nodal) or formula.has(label)}
    return StatedEquation(place, formula, kept)


def _decided(case: Case[Extent, Equations]) -> tuple[Scheme, list[StatedEquation], ResidualProof]:
    """Return the proof. What holds for any flux holds for the scheme's own, and may be easier to see."""
    scheme = chosen_scheme(case)
    statements = _statements(case, scheme)
    found = proof(scheme, statements)
    if found.unproved and scheme.program.flux and not scheme.unknown_flux and not is_linear(scheme):
        general = proof(scheme.with_unknown_flux(), _statements(case, scheme.with_unknown_flux()))
        found = found if general.unproved else general
    return scheme, statements, found


def _by_identities(case: Case[Extent, Equations], scheme: Scheme, statements: list[StatedEquation]) -> ResidualProof:
    """Return the proof in which a residual may also vanish by an identity between functions, or in the region only."""

    def vanishes(residual: Expr) -> bool:
        with contextlib.suppress(Inconclusive):
            return nonzero(residual, case.region) is None
        return False

    return proof(scheme, statements, vanishes)


def check(case: Case[Extent, Equations]) -> Judgement:
    scheme, statements, found = _decided(case)
    if found.unproved:
        if example := counterexample(scheme, found.unproved, found.points + 1, case.region, 10 * _RUNS):
            rules = [rule for _, rule in _rules(case)]
            return _refutation(case, rules[statements.index(example.statement)], example)
        found = _by_identities(case, scheme, statements)
    if found.unproved:
        raise Inconclusive(f"no run contradicts the equation for {found.unproved[0].place}, but it has no proof")
    return _confirmed(case, scheme, statements, found)


def prove(case: Case[Extent, Equations]) -> Judgement | Unproved:
    scheme, statements, found = _decided(case)
    if found.unproved:
        if example := contradiction(scheme, found.unproved, found.points + 1, case.region, _RUNS):
            return Unproved("an exact run contradicts it", [example.point], doubtful=True)
        found = _by_identities(case, scheme, statements)
    if found.unproved:
        return Unproved("a residual was not shown to be zero throughout the region", doubtful=True)
    formulas = [*(each.formula for each in statements), *formulas_of(scheme, False).weights]
    return by_identity(lambda _: _confirmed(case, scheme, statements, found), lambda _: formulas)(case)


def prove_onward(case: Case[Extent, Equations]) -> Induction | Unproved:
    with opened_scheme(case) as opened:
        statements = _statements(from_order(case, opened, 0), opened.scheme, opened)
        operators, formulas = Operators(opened), formulas_of(opened.scheme)
        generators = [*operators.generators(formulas), *stated_weights(statements)]
        prover = Prover(formulas, generators, partial(OpenRun, operators))
        if unproved := [each for each in statements if not prover.holds(each)]:
            return Unproved(f"the residual for {unproved[0].place} is not zero with the order as a symbol")
        holds = certified(
            None, _subject(statements), "zero residuals for every order, on every mesh that is wide enough"
        )
        found = by_identity(lambda _: holds, lambda _: generators)(from_order(case, opened, operators.least))
    argument = (
        "Each sum has a generating function in closed form. The scheme is run on symbols, with the order and the "
        "sums over the nodes that the boundary has not reached as more unknowns, and each residual is identically zero."
    )
    return induction(case, found, operators.least, argument)


def _subject(statements: Sequence[StatedEquation]) -> str:
    places = (str(each.place) + ("" if each.place.step else f" for n ≥ {each.first}") for each in statements)
    return f"the equations for {', '.join(places)}"


def _confirmed(
    case: Case[Extent, Equations], scheme: Scheme, statements: list[StatedEquation], found: ResidualProof
) -> Judgement:
    """Return the result of a proof, once exact runs of the reference solver agree with it."""
    if example := contradiction(scheme, statements, found.points + 1, case.region, _RUNS):
        raise RuntimeError(f"an exact run contradicts the proof for {example.statement.place}: {example}")
    extent = f"zero residuals, on every mesh with J ≥ {found.points}"
    return certified(None, _subject(statements), extent, notes=[_argument(scheme, statements)])


def _argument(scheme: Scheme, statements: Sequence[StatedEquation]) -> str:
    unknowns = "arbitrary boundary data and an unknown flux" if scheme.unknown_flux else "arbitrary boundary data"
    sentences = [f"The scheme is run on symbols, with {unknowns}, and each residual is identically zero."]
    if any(not each.place.step for each in statements):
        sentences.append(
            "For an equation in n the run starts from an arbitrary state. The state at any later time is one such, and "
            "the scheme does not depend on n, so the residual stays zero for ever."
        )
    values = "random values, with a cubic flux," if scheme.unknown_flux else "random values"
    return " ".join([*sentences, f"Exact runs on {values} find no contradiction."])


def _refutation(case: Case[Extent, Equations], rule: Assignment, example: RefutingRun) -> Judgement:
    value = f"{example.statement.place.moment}[{example.time}, {example.node}]"
    moments = list(map(str, case.scheme.program.conserved))
    run = [
        f"{name}{'[0, :]' if name in moments else '[:]'} = ({', '.join(map(written, values))})"
        for name, values in example.initial.items()
    ]
    if case.given.flux == "any":
        run.append(f"the flux {', '.join(map(written, example.flux))}")
    return certified(
        Nonzero(example.actual - example.stated, {}),
        f"{value} = {written(example.stated)}, by the equation for {rule.target}",
        f"{value} = {written(example.actual)}, on the run from equilibrium with {', '.join(run)}",
        rule.location,
        repeat=case.analyze_command("--only", "fd"),
    )


KIND = OwnKind(Extent, Equations, check, prove, searches=5, prove_onward=prove_onward)
