"""The plain text that a solver program reads and writes. Any white space separates its words."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from lbmverify.solver.foreign.child import Failure
from lbmverify.solver.numeric import Array

VERSION = 1

_FORTRAN_EXPONENTS = str.maketrans("dD", "ee")


def request(state: Array, steps: int, parameters: Mapping[str, float], data: Mapping[str, Array]) -> str:
    """Return a program's standard input. Each number has the digits that give the same double back."""
    populations, nodes, *widths = state.shape
    lines = [f"lbmverify {VERSION}", f"populations {populations}", f"nodes {nodes}"]
    if widths:
        lines.append(f"widths {_row(widths)}")
    lines += [f"steps {steps}", f"parameters {len(parameters)}"]
    lines += [f"{name} {value!r}" for name, value in parameters.items()]
    lines += [f"data {len(data)}", *(f"{name} {_row(values.tolist())}" for name, values in data.items())]
    return "\n".join([*lines, "f", *map(_row, state.reshape(populations, -1).tolist()), ""])


def reply(text: str, shape: tuple[int, ...]) -> Array:
    """Return the populations in a program's standard output. A line may end in a comment, from # on."""
    populations, nodes = shape[0], math.prod(shape[1:])
    rows = []
    for number, line in enumerate(text.splitlines(), 1):
        try:
            rows.append([float(word) for word in line.partition("#")[0].translate(_FORTRAN_EXPONENTS).split()])
        except ValueError:
            raise Failure(f"prints something other than numbers on line {number}: {line.strip()!r:.60}") from None
    lengths = [len(row) for row in rows if row]
    if sum(lengths) != populations * nodes:
        raise Failure(f"prints {sum(lengths)} numbers, not {populations} populations of {nodes} nodes")
    if populations > 1 and populations not in (nodes, shape[-1]) and set(lengths) == {populations}:
        raise Failure("prints a line for each node; it should print all of one population, and then the next")
    return np.array([value for row in rows for value in row]).reshape(shape)


def _row(values: Iterable[float]) -> str:
    return " ".join(map(repr, values))
