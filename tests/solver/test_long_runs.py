"""A run's memory doesn't grow with its steps, and forgetting changes no value."""

import tracemalloc

import numpy as np
import sympy

from lbmverify import load_scheme
from lbmverify.analysis.runs.convergence import Problem, exact_solution, prepared
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.series import ComputedSeries


def test_a_computed_series_is_sliced_as_its_array_is():
    steps = range(-3, 200_000)
    series, whole = ComputedSeries(np.array, steps), np.array(steps)
    assert len(series) == len(whole)
    for start, stop in [(0, 1), (65_000, 66_024), (5, 9), (100, 150_000), (199_990, 200_003), (7, 7)]:
        assert np.array_equal(series[start:stop], whole[start:stop])


def test_the_data_of_a_long_run_are_not_all_held():
    scheme, problem = load_scheme("d1q2", C="-1/2"), Problem(time=sympy.Integer(10**7))
    solution = exact_solution(scheme, problem)
    tracemalloc.start()
    try:
        run, last, _, time = prepared(scheme, problem, solution, 11)
        (final,) = run.series("right", "g", last, 1)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert (last, peak < 2 * 10**7) == (10**8, True)
    assert abs(final - np.sin(1 + time / 2)) < 1e-8


def test_a_source_forgets_its_past_and_can_find_it_again():
    sources = ["S[1] = 1", "S[n+1] = S[n] + S[1]"]
    scheme = load_scheme({"extends": "d1q2", "left": {"fp": "fp[0] + S"}, "sources": sources})
    run = CompiledSimulation(scheme, np.zeros((2, 10)))
    for first in (20_000, 3, 10_000):
        assert run.series("left", "S", first, 3).tolist() == [first, first + 1, first + 2]
        assert len(run._sources["S"]) < 9000
