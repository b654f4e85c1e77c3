"""Write the scheme file of a lattice solver from its responses to unit inputs."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import sympy

from lbmverify.analysis.probing.notation import Numbers, combination, written
from lbmverify.analysis.probing.responses import HORIZON, Responses, Rule, Stored
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.vocabulary import node_label
from lbmverify.solver.base_state import base_state
from lbmverify.solver.numeric import Array

Rules: TypeAlias = Mapping[tuple[int, int], Rule]
"""By population and node, the rule of each value that doesn't come from collision and streaming."""


class Refused(Exception):
    """The code is no scheme of the form that was meant."""


def bulk_matrix(responses: Responses) -> Array:
    """Return the collision matrix, as the middle of the mesh shows it."""
    middle, size, first = responses.points // 2, responses.size, responses.at(1)
    speeds = [across for across, _ in responses.scheme.program.velocities]
    rows = [first[i, middle + speed, middle :: responses.points][:size] for i, speed in enumerate(speeds)]
    return np.array(rows)


def side_rules(responses: Responses, collision: Array, memory: int, first: int, settled: int) -> Rules | None:
    """Return the rules that look `memory` steps back, or None if there are none.

    They hold from the step `first` on. Before the step `settled`, they need hold only for a start at equilibrium.
    """
    steps = range(1, HORIZON + 1 if memory else 2)
    program, points = responses.scheme.program, responses.points
    odd = np.abs(responses.offset) > 16 * responses.accuracy * max(1.0, np.abs(base_state(responses.scheme)).max())
    for step in steps:
        post = np.tensordot(collision, responses.at(step - 1), axes=1)
        streamed = np.array(
            [np.roll(row, across, 0) for row, (across, _) in zip(post, program.velocities, strict=True)]
        )
        noise = 16 * responses.accuracy * max(1.0, float(np.abs(responses.at(step)).max()))
        odd |= np.abs(responses.at(step) - streamed).max(axis=2) > noise
    inner = odd[:, points // 3 : -(points // 3)] if program.step.boundaries else odd
    if inner.all(axis=1).any() and _is_uniform(responses):
        raise Refused("its bulk is not a collision followed by streaming at the scheme's velocities")
    if inner.any():
        nodes = np.flatnonzero(inner.any(axis=0)) + (points - inner.shape[1]) // 2
        raise Refused(f"it is not uniform in the bulk: with J = {points}, node {nodes[0]} has a rule of its own")
    for i, (across, _) in enumerate(program.velocities if program.step.boundaries else ()):
        odd[i, slice(across) if across >= 0 else slice(across, None)] = True
    rules = {}
    for node, i in np.argwhere(odd.T).tolist():
        rule = responses.rule(i, node, steps[first - 1 :], memory, settled)
        if rule is None or any(isinstance(read, Stored) and abs(read.node - node) > points // 2 for read in rule):
            return None
        rules[i, node] = rule
    return rules


def _is_uniform(responses: Responses) -> bool:
    """Return whether the first step treats two neighbours in the middle alike."""
    middle, size, points = responses.points // 2, responses.size, responses.points
    rows = responses.at(1)[:, middle : middle + 2, : size * points].reshape(size, 2, size, points)
    return bool(np.abs(np.roll(rows[:, 0], 1, axis=2) - rows[:, 1]).max() <= 16 * responses.accuracy)


def scheme_document(responses: Responses, collision: Array, rules: Rules, numbers: Numbers) -> dict[str, Any]:
    """Return the keys of a linear scheme file, whose variables are perturbations of the base state."""
    program, form = responses.scheme.program, linear_form(responses.scheme)
    names, moments = list(form.components), list(form.moment_names)
    matrix, equilibrium = _exact_collision(responses, collision, numbers)
    speeds = sympy.diag(*(across for across, _ in program.velocities))

    def formulas(targets: list[str], weights: Any, variables: list[str]) -> dict[str, str]:
        rows = (zip(map(sympy.expand, row), variables, strict=True) for row in weights.tolist())
        return dict(zip(targets, map(combination, rows), strict=True))

    document: dict[str, Any] = {
        "description": f"What {responses.solver.name} does",
        "lattice_velocity": str(form.lattice_velocity),
        "velocities": {name: str(across) for name, (across, _) in zip(names, program.velocities, strict=True)},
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
        text = written(scheme, rule, numbers, side, points, collision)
        if abs(offset := responses.offset[i, node]) > 16 * responses.accuracy:
            if not responses.linear:
                raise Refused(f"it is nonlinear, and moves the base state at node {node}")
            text += combination([(sympy.S.One, " "), (numbers.exact(offset), "")]).removeprefix(" ")
        target = f"{names[i]}[n+1, {node_label(node if side == 'left' else points - 1 - node, side)}]"
        document.setdefault(side, []).append(f"{target} = {text}")
    return document


def _exact_collision(responses: Responses, collision: Array, numbers: Numbers) -> tuple[Any, Any]:
    """Return the collision matrix and its equilibrium. The matrix conserves the moments exactly, even if rounded."""
    form, size = linear_form(responses.scheme), responses.size
    moments = np.array(form.moments.tolist(), dtype=np.float64)
    if np.abs(moments @ collision - moments).max() > 64 * responses.accuracy * np.abs(moments).max():
        raise Refused(f"its collision doesn't conserve {', '.join(form.moment_names)}")
    matrix = sympy.Matrix([[numbers.exact(entry) for entry in row] for row in collision])
    defect = (form.moments - form.moments * matrix).applyfunc(sympy.expand)
    matrix = (matrix + form.equilibrium * defect).applyfunc(sympy.expand)
    if ((matrix - sympy.eye(size)) * form.equilibrium).applyfunc(sympy.expand).is_zero_matrix:
        return matrix, form.equilibrium
    # As the moments are conserved, adding this term changes nothing else, and picks the fixed state that has them.
    system = sympy.eye(size) - matrix + form.equilibrium * form.moments
    if abs(np.linalg.det(np.array(system.tolist(), dtype=np.float64))) < 1e-12:
        raise Refused("its collision has no single equilibrium")
    return matrix, system.LUsolve(form.equilibrium).applyfunc(lambda entry: sympy.expand(sympy.radsimp(entry)))
