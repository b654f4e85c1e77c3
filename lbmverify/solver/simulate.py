"""Run a scheme in one call."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lbmverify.errors import InputError
from lbmverify.process.turns import in_turn
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.exact import ExactSimulation
from lbmverify.solver.field import FieldSimulation
from lbmverify.solver.foreign.external import data_read
from lbmverify.solver.simulation import Data, Simulation


@in_turn
def simulate(
    scheme: Scheme, initial: Any, steps: int, *, data: Data | None = None, exact: bool = False, history: bool = False
) -> NDArray[Any]:
    """Return the conserved moments after `steps` steps from equilibrium, as `result[moment, node]`.

    `initial` holds their values at the nodes: one row for each moment, or just the one row. `data` gives boundary
    data by name, each as a constant or as a sequence whose item n is the value at time n. With `exact`, the numbers
    are SymPy's and nothing is rounded. With `history`, the result is `result[time, moment, node]`.

    A 2D or 3D scheme also takes `initial[moment, x, y]` or `[moment, x, y, z]`, which is periodic in y and z, and then
    gives its result on those axes. That run is in floating point.
    """
    if not isinstance(steps, int | np.integer) or steps < 0:
        raise InputError(f"steps={steps!r} is not a whole number from 0 up")
    _check_derivatives(scheme, data or {})
    kind: type[Simulation] = ExactSimulation if exact else CompiledSimulation
    if scheme.wave_vector and np.asarray(initial, dtype=object).ndim > 2:
        if exact:
            raise InputError("an exact run is uniform along the boundary, so it takes initial[moment, node]")
        kind = FieldSimulation
    run = kind(scheme, kind.equilibrium(scheme, initial), data)
    if not history:
        run.advance(int(steps))
        return run.conserved()
    levels = [run.conserved()]
    for _ in range(steps):
        run.advance()
        levels.append(run.conserved())
    return np.array(levels)


def _check_derivatives(scheme: Scheme, data: Data) -> None:
    """Refuse a datum that varies, if a rule reads its derivative and that would be taken to be zero."""
    read = data_read(scheme.program)
    for name, (datum, _) in scheme.program.derivatives.items():
        for side in read.get(name, ()):
            given = data.get((side, datum), data.get(datum))
            if np.ndim(given) and len(set(given)) > 1 and name not in data and (side, name) not in data:
                raise InputError(f"the {side} boundary reads {name}, and {datum} varies, so 'data' needs {name} too")
