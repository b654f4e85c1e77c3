"""The plain text that a solver program reads and writes. Any white space separates its words."""

from collections.abc import Iterable, Mapping

import numpy as np

from lbmverify.solver.foreign.child import Failure
from lbmverify.solver.numeric import Array

VERSION = 1

_FORTRAN_EXPONENTS = str.maketrans("dD", "ee")


def request(state: Array, steps: int, parameters: Mapping[str, float], data: Mapping[str, Array]) -> str:
    """Return a program's standard input. Each number has the digits that give the same double back."""
    lines = [f"lbmverify {VERSION}", f"populations {len(state)}", f"nodes {state.shape[1]}", f"steps {steps}"]
    lines += [f"parameters {len(parameters)}", *(f"{name} {value!r}" for name, value in parameters.items())]
    lines += [f"data {len(data)}", *(f"{name} {_row(values.tolist())}" for name, values in data.items())]
    return "\n".join([*lines, "f", *map(_row, state.tolist()), ""])


def reply(text: str, shape: tuple[int, ...]) -> Array:
    """Return the populations in a program's standard output. A line may end in a comment, from # on."""
    rows = []
    for number, line in enumerate(text.splitlines(), 1):
        try:
            rows.append([float(word) for word in line.partition("#")[0].translate(_FORTRAN_EXPONENTS).split()])
        except ValueError:
            raise Failure(f"prints something other than numbers on line {number}: {line.strip()!r:.60}") from None
    lengths = [len(row) for row in rows if row]
    if sum(lengths) != shape[0] * shape[1]:
        raise Failure(f"prints {sum(lengths)} numbers, not {shape[0]} populations of {shape[1]} nodes")
    if 1 < shape[0] != shape[1] and set(lengths) == {shape[0]}:
        raise Failure("prints a line for each node; it should print all of one population, and then the next")
    return np.array([value for row in rows for value in row]).reshape(shape)


def _row(values: Iterable[float]) -> str:
    return " ".join(map(repr, values))
