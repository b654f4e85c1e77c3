"""The D1Q2 solver with its boundaries, on one thread, against lbmpy's generated kernel."""

import importlib.util
import runpy
from collections.abc import Callable
from functools import partial
from typing import Any

from job import CHECKOUT, Contest, Job

EXAMPLES = CHECKOUT / "examples" / "solvers"
PARAMETERS = {"sigma": 2, "omega": 1.6, "C": -0.5}
HAS_LBMPY = importlib.util.find_spec("lbmpy") is not None


def problem(points: int, steps: int) -> tuple[Any, Any]:
    """Return a sine at equilibrium, and its inflow datum at each time."""
    import numpy as np

    courant, dx = PARAMETERS["C"], 1 / (points - 1)
    state = np.outer([1 + courant, 1 - courant], np.sin(dx * np.arange(points))) / 2
    return state, np.sin(1 - courant * dx * np.arange(steps + 1))


def ours(points: int, steps: int) -> Callable[[], Any]:
    from lbmverify.scheme.scheme import load_scheme
    from lbmverify.solver.compiled import CompiledSimulation

    scheme, (state, g) = load_scheme("d1q2-extrapolation", **PARAMETERS), problem(points, steps)

    def run() -> Any:
        simulation = CompiledSimulation(scheme, state, {"g": g})
        simulation.advance(steps)
        return simulation.state

    CompiledSimulation(scheme, problem(10**5, 0)[0]).advance(10**4)  # long enough for the kernel to be compiled
    return run


def with_lbmpy(points: int, steps: int) -> Callable[[], Any]:
    """lbmpy at its best: a kernel for this very size, called from a loop that does no more than set two ghosts."""
    import numpy as np

    kernel = partial(runpy.run_path(str(EXAMPLES / "with_lbmpy.py"))["kernel"], shape=points + 2)
    collide, step, stream = map(kernel, ("collide_only", "default_stream_collide", "stream_pull_only"))
    (state, g), omega, courant = problem(points, steps), PARAMETERS["omega"], PARAMETERS["C"]

    def run() -> Any:
        src, dst = (np.zeros((points + 2, 2), order="F") for _ in range(2))
        src[1:-1] = state.T
        collide(src=src, omega=omega, C=courant)
        for n, inflow in enumerate(g[1:].tolist(), 1):
            src[0, 0] = 2 * src.item(1, 0) - src.item(2, 0)
            src[-1, 1] = inflow - src.item(-3, 0)
            step(src=src, dst=dst, omega=omega, C=courant) if n < steps else stream(src=src, dst=dst)
            src, dst = dst, src
        return src[1:-1].T

    return run


def with_numpy(points: int, steps: int) -> Callable[[], Any]:
    advance, (state, g) = runpy.run_path(str(EXAMPLES / "plain.py"))["advance"], problem(points, steps)
    return lambda: advance(state.copy(), steps, PARAMETERS, g[1:], 0 * g[1:])


def agreement(found: Any, expected: Any) -> str:
    difference = abs(found - expected).max()
    assert difference < 1e-11, f"the populations differ by {difference:.0e}"
    return "the populations agree to rounding"


def against_peer(points: int, steps: int) -> Contest:
    return Contest(ours(points, steps), (with_lbmpy if HAS_LBMPY else with_numpy)(points, steps), agreement)


def against_itself(points: int, steps: int) -> Contest:
    def exact_too(large: Any, usual: Any) -> str:
        import numpy as np

        for state in (large, usual):
            nodes = state.shape[1]
            exact = np.sin((np.arange(nodes) - PARAMETERS["C"] * steps) / (nodes - 1))
            assert abs(state.sum(axis=0) - exact).max() < 1 / nodes, f"the solution is wrong at J = {nodes}"
        return "both follow the exact solution"

    return Contest(ours(10 * points, steps), ours(points, steps), exact_too)


PEER = "lbmpy's generated kernel" if HAS_LBMPY else "plain NumPy (lbmpy is not installed, so there is no target)"
TARGET = 1.5 if HAS_LBMPY else None

JOBS = [
    Job("D1Q2 solver, J = 3409", PEER, partial(against_peer, 3409, 34080), faster=TARGET),
    Job("D1Q2 solver, J = 10^6", PEER, partial(against_peer, 10**6, 200), faster=TARGET),
    Job("D1Q2 solver, J = 10^6, growth", "the same steps at J = 10^5", partial(against_itself, 10**5, 1000), within=12),
]
