"""What the adapters share: the order of another library's populations, and its boundaries' arguments."""

import importlib
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from types import ModuleType
from typing import Any, TypeAlias

import numpy as np

from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.scheme import Scheme, load_scheme
from lbmverify.solver.numeric import Array

SchemeSource: TypeAlias = Scheme | str | PathLike[str]
SolverFunction: TypeAlias = Callable[..., Array]
"""`advance(f, steps, parameters, g, S, **data)`, as `lbmverify check` calls it."""
Run: TypeAlias = Callable[[Array, int, Mapping[str, float], Mapping[str, Array]], Array]
"""The same for a library: its populations `f[i, x, y, ...]` are in its own order, and the data are all by name."""

_UNIFORM_WIDTH = 3  # nodes on each periodic axis when the state is uniform: the fewest that have an inner row


def library(module: str, package: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(
            f"this adapter needs `pip install {package}`, and {module} cannot be imported: {error}"
        ) from None


def velocities_of(source: SchemeSource) -> list[tuple[int, ...]]:
    """Return the velocities of a 2D or 3D scheme, in the order of its populations."""
    program = (source if isinstance(source, Scheme) else load_scheme(source)).program
    if not program.wave_numbers:
        raise InputError("an adapter needs a 2D or 3D lattice scheme, such as d2q9-isothermal")
    return [velocity.components[: 1 + len(program.wave_numbers)] for velocity in program.velocities]


def as_solver(run: Run, velocities: Sequence[tuple[int, ...]], directions: Iterable[Sequence[int]]) -> SolverFunction:
    """Return the solver of a scheme with `velocities`, from a run whose populations have `directions`."""
    theirs = [tuple(map(int, direction)) for direction in directions]
    if sorted(theirs) != sorted(velocities):
        lattices = (f"D{len(each[0])}Q{len(each)}" for each in (theirs, velocities))
        raise InputError("the library's lattice, a {}, has other velocities than the scheme's, a {}".format(*lattices))
    there = [velocities.index(direction) for direction in theirs]
    back = [theirs.index(velocity) for velocity in velocities]
    axes = len(theirs[0]) - 1

    def advance(f: Array, steps: int, parameters: Mapping[str, float], g: Array, S: Array, **data: Array) -> Array:
        is_uniform = f.ndim == 2
        field = np.multiply.outer(f, np.ones((_UNIFORM_WIDTH,) * axes)) if is_uniform else f
        result = np.asarray(run(field[there], steps, parameters, {"g": g, "S": S, **data}))[back]
        return result.reshape(*f.shape, -1)[:, :, 0] if is_uniform else result

    return advance


def called(make: Callable[..., Any], offered: Mapping[str, Any]) -> Any:
    """Return what a user's function gives, when it is handed those of `offered` that its arguments are named for."""
    arguments = {}
    for name, parameter in inspect.signature(make).parameters.items():
        if name in offered:
            arguments[name] = offered[name]
        elif parameter.default is parameter.empty and parameter.kind not in _CATCH_ALL:
            raise InputError(f"a boundary's function takes '{name}', which has no value{suggestion(name, offered)}")
    return make(**arguments)


_CATCH_ALL = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
