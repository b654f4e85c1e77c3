"""Describe where a solver first differs from a scheme: the two rules there, and the mistake if it is a known one."""

import contextlib
from dataclasses import dataclass

import numpy as np
import sympy

from lbmverify.analysis.probing.comparison import Comparison
from lbmverify.analysis.probing.diagnosis import boundary_cause, bulk_cause, general_cause
from lbmverify.analysis.probing.notation import Numbers, collision_matrix, combination, known_numbers, written
from lbmverify.analysis.probing.responses import HORIZON, Responses, Rule, Stored
from lbmverify.analysis.probing.trials import small_mesh
from lbmverify.scheme.program import Datum, Side, Step, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.vocabulary import node_label
from lbmverify.solver.base_state import base_data, base_state
from lbmverify.solver.foreign.external import Solver, SolverError

_SHOWN = 4
_LONGEST_RULE = 40  # terms


@dataclass(frozen=True)
class Difference:
    """One value that the solver and the scheme disagree on."""

    population: str
    node: int
    place: str
    """The left boundary, the right boundary or the bulk."""
    expected: float
    found: float
    scheme_rule: str
    code_rule: str
    """What the code does there, as unit inputs show it. Empty if no linear rule explains the difference."""
    cause: str
    """Empty if the mistake is none of the known ones."""


def differences(scheme: Scheme, solver: Solver, found: Comparison) -> tuple[Difference, ...]:
    """Return the first difference in a step, and then one for each other boundary rule that differs, and the bulk."""
    program, points = scheme.program, found.found.shape[1]
    step = (*program.first_steps, program.step)[min(found.step - 1, len(program.first_steps))]
    ruled = {
        (target.component, target.node if side == "left" else points - 1 - target.node): (side, target)
        for side, boundary in step.boundaries.items()
        for target in boundary.writes
        if isinstance(target, Value)
    }
    places = [(int(i), int(node)) for node, i in np.argwhere(found.differs.T)]
    inner = [place for place in places if place not in ruled]
    # A slip in time can spoil a neighbour too, but it is at the rule that it was made.
    chosen = places[:1] * (found.step == 1) + [place for place in places if place in ruled]
    middle = [place for place in inner if place[1] >= points // 3][:1]
    chosen += (middle or inner[:1]) * (not chosen or (found.step == 1 and chosen[0] in ruled))
    everywhere = general_cause(scheme, solver, found) or (bulk_cause(scheme, found) if inner else "")
    responses = Responses(scheme, solver, min(points, small_mesh(scheme) + 1))
    described = []
    for place in list(dict.fromkeys(chosen))[: 1 if everywhere else _SHOWN]:
        side, target = ruled.get(place, (None, Value(place[0], 0)))
        rule, cause = None, everywhere
        if side and not cause:
            cause = boundary_cause(scheme, solver, found, side, target)
        with contextlib.suppress(SolverError):
            rule = None if "precision" in cause else _code_rule(responses, found, place)
            if rule and side and not cause:
                cause = _collided_datum(responses, step, side, target)
            if rule is not None and responses.linear and not _explains(responses, rule, found, place):
                rule, cause = None, cause or "the code is linear on unit inputs, and does something else on this one"
        described.append(
            Difference(
                population=str(program.components[place[0]]),
                node=place[1],
                place=f"{side} boundary" if side else "bulk",
                expected=float(found.expected[place]),
                found=float(found.found[place]),
                scheme_rule=f"{_target(scheme, side, target)} = {_scheme_rule(scheme, step, side, target)}",
                code_rule="" if rule is None else _text(responses, rule, place, side, target),
                cause=cause,
            )
        )
    return tuple(described)


def _target(scheme: Scheme, side: Side | None, target: Value) -> str:
    name = str(scheme.program.components[target.component]).partition("[")[0]
    return f"{name}[n+1, {node_label(target.node, side) if side else 'j'}]"


def _scheme_rule(scheme: Scheme, step: Step, side: Side | None, target: Value) -> str:
    update = step.boundaries[side] if side else step.bulk
    formula = scheme.substituted(update.writes[target])
    names = {label: str(label).removesuffix("[n+1]") for label in sorted(update.reads, key=_reading_order)}
    terms = [(formula.coeff(label), name) for label, name in names.items()]
    constant = formula - sum(formula.coeff(label) * label for label in names)
    if constant.is_number and all(weight.is_number for weight, _ in terms):
        return combination([*terms, (constant, "")])
    return str(formula.xreplace({label: sympy.Symbol(name) for label, name in names.items()})).replace("**", "^")


def _reading_order(label: sympy.Symbol) -> tuple[bool, int, str]:
    node = label.name.partition(",")[2]
    return not node, len(node), node + label.name


def _code_rule(responses: Responses, found: Comparison, place: tuple[int, int]) -> Rule | None:
    """Return the code's rule, if unit inputs on a small mesh can show it."""
    if found.found.shape[1] != responses.points or found.step >= HORIZON:
        return None
    # The next step shows what a rule remembers, such as a datum that comes late.
    both, alone = (responses.rule(*place, range(found.step, found.step + k), found.step + k - 2) for k in (2, 1))
    rule = both if both is not None and (alone is None or len(both) <= len(alone) + 2) else alone
    return rule if rule is not None and len(rule) <= _LONGEST_RULE else None


def _explains(responses: Responses, rule: Rule, found: Comparison, place: tuple[int, int]) -> bool:
    """Return whether a linear rule gives the value that the solver found in the trial."""
    scheme, trial, base = responses.scheme, found.trial, base_state(responses.scheme)
    value = base[place[0]] + responses.offset[place]
    for read, weight in rule.items():
        if isinstance(read, Stored):
            state = trial.reference(scheme, max(found.step - 1 - read.age, 0)).state
            value += weight * (state[read.component, read.node] - base[read.component])
        elif read.name in trial.data and found.step > read.age:
            value += weight * (trial.data[read.name][found.step - 1 - read.age] - base_data(scheme)[read.name])
    return bool(abs(value - found.found[place]) <= 64 * responses.accuracy * max(found.size, 1.0))


def _text(responses: Responses, rule: Rule, place: tuple[int, int], side: Side | None, target: Value) -> str:
    scheme = responses.scheme
    numbers = Numbers(responses.accuracy, known_numbers(scheme))
    text = written(scheme, rule, numbers, side or place[1], responses.points, collision_matrix(scheme))
    if not responses.linear:
        text += " (to first order about the base state: the code is nonlinear)"
    elif abs(offset := responses.offset[place]) > 16 * responses.accuracy and not scheme.program.about:
        text += combination([(sympy.S.One, " "), (numbers.exact(offset), "")]).removeprefix(" ")
    return f"{_target(scheme, side, target)} = {text}"


def _collided_datum(responses: Responses, step: Step, side: Side, target: Value) -> str:
    """Return the cause, if the response to a datum of this rule shows that a collision has acted on it."""
    scheme, boundary = responses.scheme, step.boundaries[side]
    if not scheme.program.is_lattice or (collision := collision_matrix(scheme)) is None:
        return ""
    for label, read in boundary.reads.items():
        weight = scheme.substituted(boundary.writes[target]).diff(label)
        if isinstance(read, Datum) and not read.age and weight.is_number and weight != 0:
            column = responses.at(1)[:, :, responses.size * responses.points + responses.names.index(read.name)]
            found, collided = column.sum(axis=1), float(weight) * collision[:, target.component]
            own = collided[target.component]
            if np.isclose(found[target.component], own) and not np.isclose(own, [0, float(weight)]).any():
                return f"the rule is applied before collision: {read.name} is collided before it streams"
    return ""
