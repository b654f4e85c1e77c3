"""Simulation claims, run by a solver that is bound to their scheme."""

import numpy as np
import pytest

from lbmverify.analysis.runs.convergence import Problem, convergence
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.binding import Binding, bound, read_binding, simulation
from lbmverify.solver.foreign.external import SolverError

EXTRAPOLATION = load_scheme("d1q2-extrapolation")
COARSE = Problem(meshes=(50, 80))
SOURCES = {"extends": "d1q2", "sources": ["S[1] = (1 + C)/2*(u[0, 0] - u[0, 1])", "S[n+1] = (omega - 1)*S[n]"]}
CLAIMS = {
    "convergence": "for: {sigma: 2}\ngiven: {meshes: [50, 80, 128]}\nexpect: {order: 2}",
    "growth": "for: {sigma: 4, omega: 1.98, J: 30}\ngiven: {steps: 800}\nexpect: {norm: {rate: 1.0551}}",
}


@pytest.mark.parametrize("kind", CLAIMS)
def test_a_claim_passes_with_a_correct_solver_and_fails_with_a_wrong_one(kind, verified, edited):
    spec = f"id: a\nstatement: A.\nkind: {kind}\nscheme: d1q2-extrapolation\n{CLAIMS[kind]}"
    assert verified(spec).status == "pass"
    for solver, status in ((edited(), "pass"), (edited(("fp[-2]", "fm[-2]")), "fail")):
        with bound([binding := Binding(EXTRAPOLATION, solver)]) as used:
            assert (verified(spec).status, used) == (status, [binding])
    assert verified(spec).status == "pass"


def test_a_run_with_stops_keeps_a_memory_that_the_scheme_does_not_have(edited):
    state = np.random.default_rng(1).random((2, 20))
    remembering = [("    for n in", "    old = 0\n    for n in"), (" + S[n]\n", " + old\n        old = fm[0] / 9\n")]
    for solver in (edited(), edited(*remembering)):
        with bound([Binding(EXTRAPOLATION, solver)]):
            run = simulation(EXTRAPOLATION, state)
        for _ in range(4):
            run.advance(20)
        np.testing.assert_array_equal(run.state, solver.advance(EXTRAPOLATION, state, 80, {}))


def test_sources_reach_the_solver_as_data(edited):
    scheme = load_scheme(SOURCES)
    expected = convergence(scheme, COARSE).errors
    with bound([Binding(EXTRAPOLATION, edited())]):
        assert convergence(scheme, COARSE).errors == pytest.approx(expected, rel=1e-9)
    with bound([Binding(EXTRAPOLATION, edited((" + S[n]\n", "\n")))]):
        assert convergence(scheme, COARSE).errors[0] > 3 * expected[0]


@pytest.mark.parametrize(
    "other",
    [
        {"extends": "d1q2-neumann-equilibrium"},
        {"extends": "d1q2", "periodic": "true"},
        {"extends": "d1q2", "flux": "-u/3"},
    ],
)
def test_a_scheme_with_other_rules_is_not_bound(other, edited):
    with bound([Binding(EXTRAPOLATION, edited())]) as used:
        convergence(load_scheme(other), COARSE)
    assert used == []


def test_nan_is_the_solvers_fault_unless_the_scheme_overflows(edited):
    with bound([Binding(EXTRAPOLATION, edited(("return f", "return f * np.nan")))]):
        with pytest.raises(SolverError, match="NaN"):
            convergence(EXTRAPOLATION, COARSE)
        assert convergence(EXTRAPOLATION.at(omega=50), Problem(meshes=(400,))).errors == (float("inf"),)


def test_one_name_for_the_data_of_both_sides_is_refused(solver_of):
    scheme = load_scheme({"extends": "d1q2", "left": {"fp": "-fm[1] + g"}})
    with bound([Binding(scheme, solver_of(scheme))]), pytest.raises(NotApplicable, match="different values of 'g'"):
        convergence(scheme, COARSE)


def test_a_binding_is_read_relative_to_a_directory(examples):
    assert str(read_binding("d1q2 = plain.py:advance", examples)) == "d1q2=plain.py:advance"
    with pytest.raises(InputError, match="SCHEME=SOLVER"):
        read_binding("plain.py:advance", examples)
