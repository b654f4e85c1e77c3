"""Recognise a wall of solid nodes beyond the mesh, which collide although they should only reverse."""

import itertools
from collections.abc import Sequence

import numpy as np

from lbmverify.analysis.probing.observations import Observations, Prediction
from lbmverify.analysis.probing.reference import Reference
from lbmverify.scheme.program import SIDES, Side
from lbmverify.solver.numeric import Array
from lbmverify.solver.simulation import seen_from

_EDGE = {"left": 0, "right": -1}


def solids_collide(observations: Observations, side: Side) -> bool:
    """Return whether one side of the code is a layer of solid nodes that collide.

    The other side may have such a layer too, and each may start at the base state or as a copy of its neighbour.
    """
    velocities = observations.scheme.program.velocities
    if not velocities or observations.probe.conventions.after_collision:
        return False
    if any(abs(each.across) > 1 or each.opposite not in velocities for each in velocities):
        return False
    starts = (observations.probe.base_field(observations.trial.points), observations.trial.state)
    variants = itertools.product(([side], SIDES), starts)
    return any(observations.explained(_with_solids(observations, sides, start), side) for sides, start in variants)


def _with_solids(observations: Observations, sides: Sequence[Side], start: Array) -> Prediction:
    """Return the run in which the mesh is padded with solid nodes, and streams as if it were periodic."""
    velocities, axes = observations.scheme.program.velocities, start.ndim - 1
    opposite = [velocities.index(each.opposite) for each in velocities]

    def prediction(steps: int) -> Array:
        reference = Reference(observations.scheme, observations.trial, observations.probe.conventions)
        solids = {side: start[:, [_EDGE[side]]] for side in sides}
        for _ in range(steps):
            leaving = {side: reference.run.collision(solid[opposite]) for side, solid in solids.items()}
            layers = (leaving.get("left"), reference.post, leaving.get("right"))
            padded = np.concatenate([layer for layer in layers if layer is not None], axis=1)
            origins = (each.opposite.components[:axes] for each in velocities)
            padded = np.array([seen_from(row, origin, 0) for row, origin in zip(padded, origins, strict=True)])
            reference.step()
            for side in sides:
                solids[side] = padded[:, [_EDGE[side]]]
                reference.run.state[:, _EDGE[side]] = padded[:, 1 if side == "left" else -2]
        return reference.stored

    return prediction
