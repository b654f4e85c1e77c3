"""Choose what runs a scheme in floating point."""

from typing import Any

from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.simulation import Data, Simulation


def simulation(scheme: Scheme, state: Any, data: Data | None = None, time: int = 0) -> Simulation:
    """Return a run of `scheme` in floating point."""
    return CompiledSimulation(scheme, state, data, time)
