"""A channel made of XLB's stepper and boundary conditions, on JAX and in double precision."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lbmverify.adapters.bridge import SchemeSource, SolverFunction, as_solver, called, library, velocities_of
from lbmverify.errors import InputError
from lbmverify.solver.numeric import Array


def xlb_solver(
    scheme: SchemeSource, *, left: Callable[..., Any], right: Callable[..., Any], **stepper: Any
) -> SolverFunction:
    """Return the solver that runs XLB between two of its boundary conditions, and is periodic along them.

    `scheme` gives the lattice and the order of the populations, and its parameter `omega` is the relaxation rate.
    `left` and `right` are functions that return a boundary condition. Their arguments are chosen by name: the nodes'
    `indices`, or a parameter of the scheme. Further keywords, such as `collision_type`, go to XLB's stepper.

        advance = xlb_solver(
            "d2q9-isothermal",
            left=lambda indices, speed: ZouHeBC("velocity", prescribed_value=(speed, 0), indices=indices),
            right=lambda indices: ZouHeBC("pressure", prescribed_value=1.0, indices=indices),
        )

    XLB compiles a boundary's values into its step, so check it with `--convention constant-data`.
    """
    xlb, velocities = library("xlb", "xlb"), velocities_of(scheme)
    name = f"D{len(velocities[0])}Q{len(velocities)}"
    if not hasattr(xlb.velocity_set, name):
        raise InputError(f"XLB has no {name} lattice")
    library("jax", "xlb").config.update("jax_enable_x64", True)
    precision, backend = xlb.PrecisionPolicy.FP64FP64, xlb.ComputeBackend.JAX
    lattice = getattr(xlb.velocity_set, name)(precision_policy=precision, compute_backend=backend)
    channels: dict[Any, tuple[Any, Any, Any]] = {}

    def run(f: Array, steps: int, parameters: Mapping[str, float], _: Mapping[str, Array]) -> Array:
        key = f.shape[1:], tuple(parameters.items())
        xlb.DefaultConfig.velocity_set = lattice  # operators read it when they are made, and when they are traced
        if key not in channels:
            xlb.init(velocity_set=lattice, default_backend=backend, default_precision_policy=precision)
            channels[key] = _channel(f.shape[1:], left, right, parameters, stepper)
        step, labels, missing = channels[key]
        for n in range(steps):
            _, f = step(f, f, labels, missing, parameters["omega"], n)
        return f

    return as_solver(run, velocities, np.array(lattice.c).T)


def _channel(
    shape: tuple[int, ...],
    left: Callable[..., Any],
    right: Callable[..., Any],
    parameters: Mapping[str, float],
    options: Mapping[str, Any],
) -> tuple[Any, Any, Any]:
    """Return the stepper, which collides and then streams, and its masks of boundaries and of missing populations."""
    grid = library("xlb.grid", "xlb").grid_factory(shape)
    faces = grid.bounding_box_indices()
    sides = (("left", left), ("right", right))
    boundaries = [called(make, {**parameters, "indices": faces[side]}) for side, make in sides]
    make_stepper = library("xlb.operator.stepper", "xlb").IncompressibleNavierStokesStepper
    stepper = make_stepper(grid=grid, boundary_conditions=boundaries, streaming_scheme="push", **options)
    _, _, labels, missing = stepper.prepare_fields()
    # XLB takes what crosses any face of the box to be missing. Ours are periodic but in x, as an inner row is.
    inner_row = np.array(missing)[:, :, *(slice(1, 2) for _ in shape[1:])]
    return stepper, labels, library("jax.numpy", "xlb").broadcast_to(inner_row, missing.shape)
