"""Show the scheme's rule for one value and the code's, each in a line."""

import contextlib
import re
import textwrap
from dataclasses import replace
from functools import cached_property

import numpy as np
import sympy
from sympy import Expr

from lbmverify.analysis.probing.notation import Numbers, collision_matrix, combination, known_numbers, rule_terms
from lbmverify.analysis.probing.observations import Observations
from lbmverify.analysis.probing.reconstruction import before_collision
from lbmverify.analysis.probing.reference import Reference, step_at
from lbmverify.analysis.probing.responses import HORIZON, Responses, Rule, Stored
from lbmverify.analysis.probing.slips import StateEntry, read_text
from lbmverify.analysis.probing.trials import Probe, Trial
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Datum, Value
from lbmverify.scheme.vocabulary import node_label
from lbmverify.solver.foreign.external import Solver, SolverError
from lbmverify.solver.numeric import Array
from lbmverify.solver.simulation import seen_from

_LONGEST_LINE = 160  # characters
_SHOWN_DIGITS = 4  # of a derivative that is no simple number
_FEW_TERMS = 4  # a linear rule with more is shown by how it differs from the scheme's, if that is shorter
_MOST_TERMS_OF_MEMORY = 2  # that a rule may gain in the next step, for that longer rule to be the one that is shown
_LEEWAY = 4  # times the noise, for a sum of several terms


class RuleTexts:
    """The rules at the first step that differs. The code's come from its responses to small inputs."""

    def __init__(self, observations: Observations) -> None:
        self.observations, self.probe, self.first = observations, observations.probe, observations.first
        self.scheme = observations.scheme
        self.responses = Responses(self.probe, min(observations.trial.points, self.probe.small_mesh + 1))

    def _target(self, place: StateEntry) -> str:
        name = str(self.scheme.program.components[place.component]).partition("[")[0]
        return f"{name}[n+1, {node_label(place.distance, place.side) if place.side else 'j'}]"

    def of_scheme(self, place: StateEntry) -> str:
        """Return the scheme's rule: in what it reads, as its file has it, or to first order, whichever is short."""
        step = step_at(self.scheme.program, self.first.step)
        update = step.boundaries[place.side] if place.side else step.bulk
        formula = self.scheme.substituted(update.writes[place.target])
        names = {label: _label_text(label) for label in sorted(update.reads, key=_reading_order)}
        if self.probe.along:
            values = {label: read for label, read in update.reads.items() if isinstance(read, Value)}
            names |= {label: read_text(self.observations, read, place.side) for label, read in values.items()}
        terms = [(formula.coeff(label), name) for label, name in names.items()]
        constant = formula - sum(formula.coeff(label) * label for label in names)
        if constant.is_number and all(weight.is_number for weight, _ in terms):
            text = combination([*terms, (constant, "")])
        else:
            text = written(formula.xreplace({label: sympy.Symbol(name) for label, name in names.items()}))
        line = f"{self._target(place)} = {text}"
        if len(line) <= _LONGEST_LINE:
            return line
        if (source := self._as_in_the_file(place)) and len(source) <= _LONGEST_LINE:
            return f"{self._target(place)} = {source}"
        if (rule := self._rule(self._of_the_scheme, place)) is not None:
            return self._line(place, self._terms(self._of_the_scheme, rule, place), self._of_the_scheme)
        return _shortened(line)

    def _as_in_the_file(self, place: StateEntry) -> str:
        """Return what a side's list assigns to a value."""
        rules = getattr(self.scheme.definition, place.side) if place.side else []
        target = self._target(place).replace(" ", "")
        own = [rule for rule in rules if isinstance(rules, list) and str(rule.target).replace(" ", "") == target]
        return "; then ".join(str(rule.value) for rule in own if str(rule.value).replace(" ", "") != target)

    def of_code(self, place: StateEntry) -> tuple[str, str]:
        """Return the code's rule, or "" if no linear rule shows it; and the cause, if that rule alone gives one."""
        with contextlib.suppress(SolverError):
            if (rule := self._rule(self.responses, place)) is None:
                return "", ""
            if self.responses.linear and not self._gives_the_value(rule, place):
                return "", "the code is linear on unit inputs, and does something else on this one"
            return self._text(rule, place), self._far_side(rule, place) or self._collided_datum(place)
        return "", ""

    @cached_property
    def _collision(self) -> Array | None:
        return collision_matrix(self.scheme)

    def _rule(self, responses: Responses, place: StateEntry) -> Rule | None:
        step = self.first.step
        if self.first.trial.points != responses.points or step >= HORIZON:
            return None
        outputs = None
        if self.probe.conventions.after_collision:
            if self._collision is None or self.observations.differ_in("bulk"):
                return None
            outputs = before_collision(responses, self._collision)
        alone = responses.rule(place.component, place.node, range(step, step + 1), step - 1, outputs=outputs)
        if not responses.linear:
            return alone
        # The next step shows what a rule remembers, such as a datum that comes late.
        both = responses.rule(place.component, place.node, range(step, step + 2), step, outputs=outputs)
        is_short = both is not None and (alone is None or len(both) <= len(alone) + _MOST_TERMS_OF_MEMORY)
        return both if is_short else alone

    def _gives_the_value(self, rule: Rule, place: StateEntry) -> bool:
        """Return whether a linear rule gives the values that the solver found in the trial."""
        if self.probe.conventions.after_collision:
            return True
        trial, step, base = self.first.trial, self.first.step, self.responses.base
        value = base[place.component, place.node] + self.responses.drift[place.component, place.node]
        for read, weight in rule.items():
            if isinstance(read, Stored):
                time = step - 1 - read.age
                change = (self.probe.observed(trial, time) if time > 0 else trial.state) - base
                value = value + weight * seen_from(change[read.component, read.node], read.along, 0)
            elif read.name in trial.data and step > read.age:
                value = value + weight * (trial.data[read.name][step - 1 - read.age] - self.probe.base_data[read.name])
        error = np.abs(value - self.first.found[place.component, place.node]).max()
        return bool(error <= _LEEWAY * self.responses.noise(self.first.size))

    def _terms(self, responses: Responses, rule: Rule, place: StateEntry) -> list[tuple[Expr, str]]:
        if responses.linear:
            numbers = Numbers(responses.accuracy, known_numbers(self.scheme))
        else:
            numbers = Numbers(responses.accuracy, digits=_SHOWN_DIGITS)
        return rule_terms(responses, rule, numbers, place.side or place.node, self._collision)

    def _text(self, rule: Rule, place: StateEntry) -> str:
        responses = self.responses
        terms = self._terms(responses, rule, place)
        drift = float(responses.drift[place.component, place.node].flat[0])
        if responses.linear and abs(drift) > responses.noise() and not self.scheme.program.about:
            terms.append((Numbers(responses.accuracy).exact(drift), ""))
        is_long = len(terms) > _FEW_TERMS or not responses.linear
        if is_long and (own := self._rule(self._of_the_scheme, place)) is not None:
            changes = {read: rule.get(read, 0.0) - own.get(read, 0.0) for read in rule | own}
            changes = {read: change for read, change in changes.items() if abs(change) > responses.noise()}
            if len(excess := self._terms(responses, changes, place)) < len(terms):
                terms = [(sympy.S.One, "the scheme's value"), *excess, *self._excess_at_base(place)]
        return self._line(place, terms, responses)

    def _excess_at_base(self, place: StateEntry) -> list[tuple[Expr, str]]:
        """Return the constant term of the difference, which the code shows on the base state itself."""
        excess = (self.responses.drift - self._of_the_scheme.drift)[place.component, place.node]
        largest = float(max(excess.flat, key=abs))
        if abs(largest) <= self.responses.noise():
            return []
        return [(Numbers(self.responses.accuracy, digits=_SHOWN_DIGITS).exact(largest), "")]

    def _line(self, place: StateEntry, terms: list[tuple[Expr, str]], responses: Responses) -> str:
        if not terms and not responses.linear:
            terms = [(sympy.S.One, "a constant")]
        line = _shortened(f"{self._target(place)} = {combination(terms)}")
        return line if responses.linear else f"{line} (to first order)"

    @cached_property
    def _of_the_scheme(self) -> Responses:
        """The responses of a solver that is the scheme."""
        scheme = self.scheme
        conventions = replace(self.probe.conventions, order=(), minus_weights=False, own_memory=False)

        def call(state: Array, steps: int, _: dict[str, float], data: dict[str, Array]) -> Array:
            trial = Trial("", state, {name: row for name, row in data.items() if name in scheme.program.data}, steps)
            reference = Reference(scheme, trial, conventions)
            reference.advance_to(steps)
            return reference.stored

        solver = Solver(scheme.name, call, self.probe.solver.width, conventions)
        return Responses(Probe(scheme, solver), self.responses.points)

    def _far_side(self, rule: Rule, place: StateEntry) -> str:
        """Return the cause, if a side's rule depends on the other side."""
        points = self.responses.points
        far = [read.node for read in rule if isinstance(read, Stored) and abs(read.node - place.node) > points // 2]
        if not far or not place.side:
            return ""
        label = node_label(points - 1 - far[0], "right") if place.side == "left" else far[0]
        return f"the code reads node {label}, which is at the far boundary"

    def _collided_datum(self, place: StateEntry) -> str:
        """Return the cause, if the response to a datum of this rule shows that a collision has acted on it."""
        if not place.side or self._collision is None or self.probe.conventions.after_collision:
            return ""
        boundary = step_at(self.scheme.program, self.first.step).boundaries[place.side]
        formula = self.scheme.substituted(boundary.writes[place.target])
        for label, read in boundary.reads.items():
            weight = formula.diff(label) if isinstance(read, Datum) and not read.age else sympy.S.Zero
            if not weight.is_number or weight == 0:
                continue
            assert isinstance(read, Datum)
            own = float(weight) * self._collision[place.component, place.component]
            if np.isclose(own, [0, float(weight)]).any():
                continue
            if all(
                np.isclose(self._datum_weight(read.name, step, place), own) for step in self.observations.comparisons
            ):
                return f"the rule is applied before collision: {read.name} is collided before it streams"
        return ""

    def _datum_weight(self, name: str, step: int, place: StateEntry) -> float:
        """Return how much of a datum's latest value is in one population after a step, over all the nodes."""
        response = self.responses.derivative(np.zeros_like(self.responses.base), {name: np.eye(step)[-1]}, step)
        return float(response[place.component].sum(axis=0).flat[0])


def _label_text(label: sympy.Symbol) -> str:
    """Return a rule's symbol as a file writes it. An older value is kept in a memory such as `fe at 0[n-1]`."""
    return re.sub(r"^(\w+) at (.+)\[(.+)\]$", r"\1[\3, \2]", label.name).removesuffix("[n+1]")


def _reading_order(label: sympy.Symbol) -> tuple[bool, int, str]:
    node = label.name.partition(",")[2]
    return not node, len(node), node + label.name


def _shortened(line: str) -> str:
    return textwrap.shorten(line, _LONGEST_LINE, placeholder=" ...")
