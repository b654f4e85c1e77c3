from functools import partial
from pathlib import Path

import numpy as np
import pytest

from lbmverify.analysis.probing import trials
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.field import FieldSimulation
from lbmverify.solver.foreign.external import load_solver

EXAMPLES = Path(__file__).parents[3] / "examples" / "solvers"


@pytest.fixture
def fewer_trials(monkeypatch):
    """Leave out the longest runs and the unit inputs, which are slow in 2D. The tests of the examples have them."""
    monkeypatch.setattr(trials, "_LONG_RUNS", (16,))
    monkeypatch.setattr(trials.Probe, "unit_trials", lambda probe: iter(()))


@pytest.fixture
def examples():
    return EXAMPLES


@pytest.fixture
def edited_source():
    """Return a function from (old, new) pairs to the text of a NumPy example with those edits."""

    def source(*edits, example="plain.py"):
        text = (EXAMPLES / example).read_text()
        for old, new in edits:
            assert text.count(old) == 1, old
            text = text.replace(old, new)
        return text

    return source


@pytest.fixture
def edited(edited_source):
    """Return a function from (old, new) pairs to that solver, in this process."""

    def solver(*edits, example="plain.py", **options):
        names = {}
        exec(edited_source(*edits, example=example), names)
        return load_solver(names["advance"], **options)

    return solver


@pytest.fixture
def channel(edited):
    """Return the same function for the D2Q9 example."""
    return partial(edited, example="channel.py", width=5)


@pytest.fixture
def solver_of():
    """Return a function from a scheme to a solver that runs it."""

    def solver(scheme, **options):
        def advance(f, steps, parameters, g, S, **named):
            given = {"g": g, "S": S, **named}
            data = {name: np.r_[row[0], row] for name, row in given.items() if name in scheme.program.data}
            run = (CompiledSimulation if f.ndim == 2 else FieldSimulation)(scheme, f, data)
            run.advance(steps)
            return run.state

        return load_solver(advance, **options)

    return solver
