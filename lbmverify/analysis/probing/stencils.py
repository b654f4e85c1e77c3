"""Write the scheme file of a finite-difference solver from its responses to unit inputs."""

from typing import Any

import numpy as np
import sympy

from lbmverify.analysis.probing.notation import Numbers, combination
from lbmverify.analysis.probing.reconstruction import Refused, boundary_keys
from lbmverify.analysis.probing.responses import HORIZON, Responses, Rule, Stored
from lbmverify.scheme.printing import written
from lbmverify.scheme.vocabulary import shifted


def difference_document(responses: Responses, numbers: Numbers, memory: int, first: int) -> dict[str, Any] | None:
    """Return the keys of a linear scheme that holds from the step `first` on, or None if there is none.

    The middle node gives the bulk. Every node that the bulk doesn't explain, or doesn't fit at, gets its own rule,
    which may read data `memory` steps old.
    """
    scheme, points = responses.scheme, responses.points
    names, middle = list(map(str, scheme.program.conserved)), points // 2
    steps = range(first, HORIZON + 1 if memory or first > 1 else 2)
    bulk, rules = [], {}
    for i, name in enumerate(names):
        if (stencil := responses.rule(i, middle, steps, 0)) is None:
            return None
        bulk.append(f"{name}[n+1, j] = {_stencil_text(responses, names, stencil, numbers)}")
        for node in _odd_nodes(responses, i, stencil, steps):
            if not scheme.program.step.boundaries or points // 3 <= node < points - points // 3:
                raise Refused(f"it is not uniform in the bulk: with J = {points}, node {node} has a rule of its own")
            rule = responses.rule(i, node, steps, memory)
            if rule is None or any(isinstance(read, Stored) and abs(read.node - node) > middle for read in rule):
                return None
            rules[i, node] = rule
    return {
        "description": f"What {responses.probe.solver.name} does",
        "lattice_velocity": written(scheme.substituted(scheme.program.lattice_velocity)),
        "bulk": bulk,
    } | boundary_keys(responses, names, rules, numbers, None)


def _stencil_text(responses: Responses, names: list[str], stencil: Rule, numbers: Numbers) -> str:
    """Return the bulk's formula. If the code keeps a constant state, so do the weights, even if they are rounded."""
    terms = []
    for field, name in enumerate(names):
        reads = sorted(read for read in stencil if isinstance(read, Stored) and read.component % len(names) == field)
        weights = [numbers.exact(stencil[read]) for read in reads]
        total = sum(stencil[read] for read in reads)
        if reads and abs(total - round(total)) <= responses.noise():
            weights[0] = round(total) - sum(weights[1:], sympy.S.Zero)
        for read, weight in zip(reads, weights, strict=True):
            time, node = shifted("n", -(read.component // len(names))), shifted("j", read.node - responses.points // 2)
            terms.append((weight, f"{name}[{time}, {node}]"))
    return combination(terms)


def _odd_nodes(responses: Responses, field: int, stencil: Rule, steps: range) -> list[int]:
    """Return the nodes at which the stencil of the middle node doesn't give the field's new value."""
    points, nodes = responses.points, np.arange(responses.points)
    odd = np.abs(responses.drift[field]) > responses.noise()
    for step in steps:
        residual = responses.at(step)[field].copy()
        for read, weight in stencil.items():
            if not isinstance(read, Stored):
                raise Refused(f"its bulk reads the boundary datum {read.name}")
            sources = nodes + read.node - points // 2
            residual -= weight * responses.at(step - 1)[read.component, sources % points]
            if responses.scheme.program.step.boundaries:
                odd |= sources != sources % points
        odd |= np.abs(residual).max(axis=1) > responses.noise(responses.at(step))
    return [int(node) for node in np.flatnonzero(odd)]
