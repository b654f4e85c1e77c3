"""Write the scheme file of a lattice solver from its responses."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import sympy

from lbmverify.analysis.probing.notation import Numbers, combination, exact_collision, rule_terms, uniform
from lbmverify.analysis.probing.reference import Mask, used
from lbmverify.analysis.probing.responses import HORIZON, Outputs, Responses, Rule, Stored
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Side, Velocity, as_offset
from lbmverify.scheme.vocabulary import node_label
from lbmverify.solver.numeric import Array
from lbmverify.solver.simulation import seen_from

Rules: TypeAlias = Mapping[tuple[int, int], Rule]
"""By population and node, the rule of each value that doesn't come from collision and streaming."""

_SINGULAR = 1e-6  # a singular value that is a smaller part of the largest is 0, as at a relaxation rate of 1


class Refused(Exception):
    """The code is no scheme of the form that was meant."""


def streamed(responses: Responses, values: Array, backwards: bool = False) -> Array:
    """Return a response with each population moved by its velocity. Nothing streams in at a side."""
    program, axes = responses.scheme.program, 1 + len(responses.probe.along)
    moved = np.empty_like(values)
    for i, velocity in enumerate(program.velocities):
        origin = velocity if backwards else velocity.opposite
        moved[i] = seen_from(values[i], origin.components[:axes], 0)
        if program.step.boundaries:
            moved[i, _entering(origin.opposite)] = 0
    return moved


def _entering(velocity: Velocity) -> slice:
    """Return the nodes at which a population streams in from outside."""
    return slice(velocity.across) if velocity.across >= 0 else slice(velocity.across, None)


def bulk_matrix(responses: Responses) -> Array:
    """Return the collision matrix K, as the middle of the mesh shows it. It is the least-squares solution of

    new_i(x + c_i) = sum over k of K_ik old_k(x),   or, for code that stores populations after collision,
    new_i(x) = sum over k of K_ik old_k(x - c_k).
    """
    count, middle = responses.samples_for(responses.size), responses.points // 2
    before, after = responses.at(0, count), responses.at(1, count)
    if responses.probe.conventions.after_collision:
        before = streamed(responses, before)
    else:
        after = streamed(responses, after, backwards=True)
    inputs, outputs = (each[:, middle].reshape(responses.size, -1).T for each in (before, after))
    return np.asarray(np.linalg.lstsq(inputs, outputs, rcond=None)[0].T)


def before_collision(responses: Responses, collision: Array) -> Outputs | None:
    """Return what gives the populations before collision, if the code stores them after it.

    They are s + K^+ (stored - K s), where s is what streams in. If K is singular, other values would do as well.
    """
    if not responses.probe.conventions.after_collision:
        return None
    inverse = np.linalg.pinv(collision, _SINGULAR)

    def outputs(step: int, response: Callable[[int], Array]) -> Array:
        arriving = streamed(responses, response(step - 1))
        return arriving + np.tensordot(inverse, response(step) - np.tensordot(collision, arriving, axes=1), axes=1)

    return outputs


def side_rules(responses: Responses, collision: Array, memory: int, first: int, settled: int) -> Rules | None:
    """Return the rules that look `memory` steps back, or None if there are none.

    They hold from the step `first` on. Before the step `settled`, they need hold only for a start at equilibrium.
    """
    steps = range(1, HORIZON + 1 if memory else 2)
    program, points = responses.scheme.program, responses.points
    odd = _odd_values(responses, collision, steps)
    if (odd[:, points // 3 : -(points // 3)] if program.step.boundaries else odd).any():
        raise Refused(_bulk_fault(responses))
    for i, velocity in enumerate(program.velocities if program.step.boundaries else ()):
        odd[i, _entering(velocity)] = True
    is_used, outputs = used(responses.scheme, odd.shape), before_collision(responses, collision)
    rules: dict[tuple[int, int], Rule] = {}
    for node, i in np.argwhere(odd.T).tolist():
        rule = responses.rule(i, node, steps[first - 1 :], memory, settled, outputs) if is_used[i, node] else {}
        if rule is None:
            return None
        _check_reach(responses, rule, i, node)
        _check_memory(responses, rule, memory)
        rules[i, node] = rule
    return rules


def _odd_values(responses: Responses, collision: Array, steps: range) -> Mask:
    """Return, by population and node, which values are not those of collision and streaming."""
    by_node = (responses.size, responses.points, -1)
    odd = np.abs(responses.drift).reshape(by_node).max(axis=2) > responses.noise(responses.base)
    outputs = before_collision(responses, collision)
    for step in steps:
        old, new = responses.at(step - 1), responses.at(step)
        if outputs:
            arriving = streamed(responses, old)
            before = outputs(step, responses.at)
            defect = np.abs(before - arriving) + np.abs(np.tensordot(collision, before, axes=1) - new)
        else:
            defect = new - streamed(responses, np.tensordot(collision, old, axes=1))
        odd |= np.abs(defect).reshape(by_node).max(axis=2) > responses.noise(new)
    return np.asarray(odd)


def check_along(responses: Responses) -> None:
    """Refuse code that doesn't treat each place on the periodic axes alike."""
    for axis, name in zip(range(2, responses.base.ndim), "yz", strict=False):
        if nodes := _uneven_nodes(responses, axis):
            raise Refused(f"at node {nodes[0]} it is not the same at each {name}, or not periodic in {name}")


def _bulk_fault(responses: Responses) -> str:
    """Return why the bulk is no scheme."""
    points = responses.points
    margin = points // 3 if responses.scheme.program.step.boundaries else 0
    if nodes := [node for node in _uneven_nodes(responses, 1) if margin <= node < points - margin]:
        return f"it is not uniform in the bulk: with J = {points}, node {nodes[0]} has a rule of its own"
    return "its bulk is not a collision followed by streaming at the scheme's velocities"


def _uneven_nodes(responses: Responses, axis: int) -> list[int]:
    """Return the nodes at which moving an input by one place on an axis doesn't move the response likewise."""
    state = responses.at(0)[..., 0]
    response = responses.derivative(state, {}, 1)
    change = np.roll(responses.derivative(np.roll(state, -1, axis), {}, 1), 1, axis) - response
    return [node for node in range(responses.points) if np.abs(change[:, node]).max() > responses.noise(response)]


def _check_reach(responses: Responses, rule: Rule, component: int, node: int) -> None:
    """Refuse a rule that no scheme file can hold, or whose offsets the width leaves open."""
    name, points = responses.scheme.program.components[component], responses.points
    for read in rule:
        if not isinstance(read, Stored):
            continue
        if abs(read.node - node) > points // 2:
            raise Refused(f"with J = {points}, {name} at node {node} depends on node {read.node}, at the other side")
        for distance, width in zip(read.along, responses.probe.along, strict=False):
            if 2 * abs(distance) == width:
                raise Refused(
                    f"{name} at node {node} reads {abs(distance)} nodes along the boundary, and a width of {width} "
                    "cannot tell in which direction: give it a larger one"
                )
    for axis, width in enumerate(responses.probe.along):
        if _spans_the_axis(rule, axis, width, responses.noise()):
            raise Refused(
                f"{name} at node {node} reads each of the {width} places in {'yz'[axis]}, as a mean along the boundary "
                "would, which is no local rule; if it is local, give it a larger width"
            )


def _check_memory(responses: Responses, rule: Rule, memory: int) -> None:
    """Refuse a rule with memory that may hold at this width only.

    A fit can give an older value by the newer ones that it has streamed to. Each step of memory takes those a row
    further, and one that wraps around gets the offset of another row.
    """
    width, needed = responses.probe.solver.width, 2 * (1 + memory) + 1
    reach = max((abs(distance) for read in rule if isinstance(read, Stored) for distance in read.along), default=0)
    if width and width < needed and 2 * reach + 1 >= width:
        raise Refused(
            f"a rule remembers values from other rows, which a width of {width} cannot tell apart: give it {needed}"
        )


def _spans_the_axis(rule: Rule, axis: int, width: int, noise: float) -> bool:
    """Return whether a rule may change with the width: it reads every row, and the two furthest alike."""
    furthest = {
        read: weight
        for read, weight in rule.items()
        if isinstance(read, Stored) and 2 * abs(read.along[axis]) == width - 1
    }
    for read, weight in furthest.items():
        opposite = as_offset([-distance if k == axis else distance for k, distance in enumerate(read.along)])
        if abs(furthest.get(replace(read, along=opposite), 0.0) - weight) > noise:
            return False
    return len({read.along[axis] for read in rule if isinstance(read, Stored)}) == width


def scheme_document(responses: Responses, collision: Array, rules: Rules, numbers: Numbers) -> dict[str, Any]:
    """Return the keys of a linear scheme file, whose variables are perturbations of the base state."""
    program, form = responses.scheme.program, linear_form(uniform(responses.scheme.periodic()))
    names, moments = list(form.components), list(form.moment_names)
    matrix, equilibrium = _exact_collision(responses, collision, numbers)
    speeds = sympy.diag(*(velocity.across for velocity in program.velocities))
    axes = len(responses.probe.along)

    def formulas(targets: list[str], weights: Any, variables: list[str]) -> dict[str, str]:
        rows = (zip(map(sympy.expand, row), variables, strict=True) for row in weights.tolist())
        return dict(zip(targets, map(combination, rows), strict=True))

    def components(velocity: Velocity) -> str | list[str]:
        return list(map(str, velocity.components[: 1 + axes])) if axes else str(velocity.across)

    document: dict[str, Any] = {"description": f"What {responses.probe.solver.name} does"}
    if axes:
        wave_numbers = list(map(str, program.wave_numbers))
        document["tangential"] = wave_numbers if axes > 1 else wave_numbers[0]
    document |= {
        "lattice_velocity": written(form.lattice_velocity),
        "velocities": dict(zip(names, map(components, program.velocities), strict=True)),
        "conserved": formulas(moments, form.moments, names),
        "flux": formulas(moments, form.lattice_velocity * form.moments * speeds * equilibrium, moments),
        "equilibrium": formulas(names, equilibrium, moments),
        "collision": formulas(names, matrix, names),
    }
    return document | boundary_keys(responses, names, rules, numbers, collision)


def boundary_keys(
    responses: Responses, names: list[str], rules: Rules, numbers: Numbers, collision: Array | None
) -> dict[str, Any]:
    """Return the keys of a scheme file that are about its sides."""
    scheme, points = responses.scheme, responses.points
    document: dict[str, Any] = {}
    if scheme.definition.data:
        document["data"] = dict.fromkeys(map(str, scheme.definition.data), "0")
    if not scheme.program.step.boundaries:
        return document | {"periodic": "true"}
    for (i, node), rule in rules.items():
        side: Side = "left" if node < points // 2 else "right"
        terms = rule_terms(responses, rule, numbers, side, collision)
        if abs(drift := float(responses.drift[i, node].flat[0])) > responses.noise():
            if not responses.linear:
                raise Refused(f"it is nonlinear, and moves the base state at node {node}")
            terms.append((numbers.exact(drift), ""))
        target = f"{names[i]}[n+1, {node_label(node if side == 'left' else points - 1 - node, side)}]"
        document.setdefault(side, []).append(f"{target} = {combination(terms)}")
    return document


def has_own_collision(responses: Responses, collision: Array) -> bool:
    """Return whether the code's collision matrix is not the scheme's."""
    meant = exact_collision(responses.scheme)
    return meant is None or bool(np.abs(np.array(meant.tolist(), dtype=float) - collision).max() > responses.noise())


def _exact_collision(responses: Responses, collision: Array, numbers: Numbers) -> tuple[Any, Any]:
    """Return the collision matrix and its equilibrium. The matrix conserves the moments exactly, even if rounded."""
    form, size = linear_form(uniform(responses.scheme.periodic())), responses.size
    if not has_own_collision(responses, collision):
        matrix = exact_collision(responses.scheme)
    else:
        moments = np.array(form.moments.tolist(), dtype=np.float64)
        if np.abs(moments @ collision - moments).max() > size * responses.noise(moments):
            raise Refused(f"its collision doesn't conserve {', '.join(form.moment_names)}")
        matrix = sympy.Matrix([[numbers.exact(entry) for entry in row] for row in collision])
        defect = (form.moments - form.moments * matrix).applyfunc(sympy.expand)
        matrix = (matrix + form.equilibrium * defect).applyfunc(sympy.expand)
    if ((matrix - sympy.eye(size)) * form.equilibrium).applyfunc(sympy.expand).is_zero_matrix:
        return matrix, form.equilibrium
    # As the moments are conserved, adding this term changes nothing else, and picks the fixed state that has them.
    system = sympy.eye(size) - matrix + form.equilibrium * form.moments
    if np.linalg.cond(np.array(system.tolist(), dtype=np.float64)) > 1 / responses.noise():
        raise Refused("its collision has no single equilibrium")
    return matrix, system.LUsolve(form.equilibrium).applyfunc(lambda entry: sympy.expand(sympy.radsimp(entry)))
