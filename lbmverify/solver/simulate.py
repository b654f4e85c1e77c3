"""Run a scheme in one call."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbmverify.errors import InputError
from lbmverify.process.turns import in_turn
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.exact import ExactSimulation
from lbmverify.solver.simulation import Data


@in_turn
def simulate(
    scheme: Scheme, initial: Any, steps: int, *, data: Data | None = None, exact: bool = False, history: bool = False
) -> NDArray[Any]:
    """Return the conserved moments after `steps` steps from equilibrium, as `result[moment, node]`.

    `initial` holds their values at the nodes: one row for each moment, or just the one row. `data` gives boundary
    data by name, each as a constant or as a sequence whose item n is the value at time n. With `exact`, the numbers
    are SymPy's and nothing is rounded. With `history`, the result is `result[time, moment, node]`.
    """
    if not isinstance(steps, int | np.integer) or steps < 0:
        raise InputError(f"steps={steps!r} is not a whole number from 0 up")
    kind = ExactSimulation if exact else CompiledSimulation
    run = kind(scheme, kind.equilibrium(scheme, initial), data)
    if not history:
        run.advance(int(steps))
        return run.conserved()
    levels = [run.conserved()]
    for _ in range(steps):
        run.advance()
        levels.append(run.conserved())
    return np.array(levels)
