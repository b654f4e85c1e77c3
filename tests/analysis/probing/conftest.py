from pathlib import Path

import numpy as np
import pytest

from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.foreign.external import load_solver

EXAMPLES = Path(__file__).parents[3] / "examples" / "solvers"


@pytest.fixture
def examples():
    return EXAMPLES


@pytest.fixture
def edited_source():
    """Return a function from (old, new) pairs to the text of the NumPy example with those edits."""

    def source(*edits):
        text = (EXAMPLES / "plain.py").read_text()
        for old, new in edits:
            assert text.count(old) == 1, old
            text = text.replace(old, new)
        return text

    return source


@pytest.fixture
def edited(edited_source):
    """Return a function from (old, new) pairs to that solver, in this process."""

    def solver(*edits):
        names = {}
        exec(edited_source(*edits), names)
        return load_solver(names["advance"])

    return solver


@pytest.fixture
def solver_of():
    """Return a function from a scheme to a solver that runs it."""

    def solver(scheme):
        def advance(f, steps, parameters, g, S, **named):
            data = {name: np.r_[row[0], row] for name, row in {"g": g, "S": S, **named}.items()}
            run = CompiledSimulation(scheme, f, data)
            run.advance(steps)
            return run.state

        return load_solver(advance)

    return solver
