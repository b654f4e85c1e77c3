"""A channel made of lbmpy's kernels and boundary handling."""

import dataclasses
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from lbmverify.adapters.bridge import SchemeSource, SolverFunction, as_solver, called, library, velocities_of
from lbmverify.errors import InputError
from lbmverify.solver.numeric import Array

_LAYOUT = "fzyx"


def lbmpy_solver(scheme: SchemeSource, config: Any, *, left: Any, right: Any) -> SolverFunction:
    """Return the solver that runs an `LBMConfig` between two of lbmpy's boundaries, and is periodic along them.

    `scheme` gives the order of the populations. A SymPy symbol in `config` or in a boundary takes the value of the
    scheme's parameter or datum of that name. `left` and `right` are boundary objects, or functions that return one.
    Such a function's arguments are chosen by name: `method`, `stencil`, the outward `normal`, or such a symbol.

        config = LBMConfig(stencil=Stencil.D2Q9, relaxation_rate=sympy.Symbol("omega"), compressible=True)
        advance = lbmpy_solver("d2q9-isothermal", config, left=lambda u_left: UBB((u_left, 0)), right=NoSlip())

    Each step is lbmpy's collision, its boundary handling and its streaming. So the populations are those before
    collision, and they are whole even if `config` is zero-centered.
    """
    library("lbmpy", "lbmpy")
    if config.streaming_pattern != "pull":
        raise InputError(f"the adapter streams by pulling, so it cannot check the pattern '{config.streaming_pattern}'")
    channel = _Channel(config, {"left": left, "right": right})
    return as_solver(channel.run, velocities_of(scheme), config.stencil)


class _Channel:
    """Its kernels are compiled at the first call, and serve meshes of every size."""

    def __init__(self, config: Any, sides: Mapping[str, Any]) -> None:
        self.lbmpy, self.pystencils = library("lbmpy", "lbmpy"), library("pystencils", "lbmpy")
        self.config, self.sides, self.stencil = config, sides, config.stencil
        self.fields = self.pystencils.fields(
            f"src({self.stencil.Q}), dst({self.stencil.Q}): double[{self.stencil.D}D]", layout=_LAYOUT
        )
        self._boundaries: dict[str, Any] = {}
        self._boundary_kernels: dict[int, Any] = {}
        self._meshes: dict[tuple[int, ...], tuple[Any, Any]] = {}

    def _kernel(self, kind: str) -> Any:
        source, target = self.fields
        return self.lbmpy.create_lb_function(
            lbm_config=dataclasses.replace(self.config, kernel_type=kind),
            lbm_optimisation=self.lbmpy.LBMOptimisation(symbolic_field=source, symbolic_temporary_field=target),
            config=self.pystencils.CreateKernelConfig(ghost_layers=1),
        )

    @cached_property
    def _collide(self) -> Any:
        return self._kernel("collide_only")

    @cached_property
    def _stream(self) -> Any:
        return self._kernel("stream_pull_only")

    @cached_property
    def _subtracted(self) -> Array:
        """What lbmpy leaves out of the populations that it stores."""
        method = self._collide.method
        if method.conserved_quantity_computation.zero_centered_pdfs:
            return np.array(method.weights, dtype=np.float64)
        return np.zeros(self.stencil.Q)

    def _boundary(self, side: str, names: list[str]) -> Any:
        if side not in self._boundaries:
            given, normal = self.sides[side], (-1 if side == "left" else 1, *(0,) * (self.stencil.D - 1))
            if not isinstance(given, library("lbmpy.boundaries.boundaryconditions", "lbmpy").LbBoundary):
                symbols = {name: sympy.Symbol(name) for name in names}
                given = called(
                    given, symbols | {"method": self._collide.method, "stencil": self.stencil, "normal": normal}
                )
            self._boundaries[side] = given
        return self._boundaries[side]

    def _mesh(self, shape: tuple[int, ...], names: list[str]) -> tuple[Any, Any]:
        """Return the arrays of a mesh, and its boundary handling."""
        if shape not in self._meshes:
            arrays = self.pystencils.create_data_handling(shape, periodicity=(False, *(True for _ in shape[1:])))
            for field in self.fields:
                arrays.add_array(field.name, values_per_cell=self.stencil.Q, layout=_LAYOUT)
                arrays.fill(field.name, 0.0, ghost_layers=True)
            handling = self._handling_class(self._collide.method, arrays, "src")
            slice_from_direction = library("pystencils.slicing", "lbmpy").slice_from_direction
            for side, direction in (("left", "W"), ("right", "E")):
                handling.set_boundary(self._boundary(side, names), slice_from_direction(direction, len(shape)))
            self._meshes[shape] = arrays, handling
        return self._meshes[shape]

    @cached_property
    def _handling_class(self) -> Any:
        """lbmpy's boundary handling, but with one kernel for each boundary, where it has one for each size of mesh."""
        stock = library("lbmpy.boundaries", "lbmpy").LatticeBoltzmannBoundaryHandling

        def any_size(handling: Any, _: Any, index_field: Any, boundary: Any) -> Any:
            if id(boundary) not in self._boundary_kernels:
                kernel = stock._create_boundary_kernel(handling, self.fields[0], index_field, boundary)
                self._boundary_kernels[id(boundary)] = kernel
            return self._boundary_kernels[id(boundary)]

        return type("BoundaryHandling", (stock,), {"_create_boundary_kernel": any_size})

    def run(self, f: Array, steps: int, parameters: Mapping[str, float], data: Mapping[str, Array]) -> Array:
        arrays, handling = self._mesh(f.shape[1:], [*parameters, *data])
        source, target = (arrays.cpu_arrays[field.name] for field in self.fields)
        inside = (slice(1, -1),) * self.stencil.D
        wrap_around = arrays.synchronization_function(["src"])
        source[...] = 0
        source[inside] = np.moveaxis(f, 0, -1) - self._subtracted
        for n in range(steps):
            values = {**parameters, **{name: float(row[n]) for name, row in data.items()}}
            self._collide(src=source, **values)
            wrap_around()
            if n == 0:  # a boundary with a memory starts it from the populations
                handling.trigger_reinitialization_of_boundary_data()
            handling(**values)
            self._stream(src=source, dst=target)
            source[inside] = target[inside]
        return np.asarray(np.moveaxis(source[inside] + self._subtracted, -1, 0))
