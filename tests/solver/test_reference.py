"""The exact run, the compiled run and the linear form agree with each other, and with steps done by hand."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import step_matrix
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.compiled import CompiledSimulation
from lbmverify.solver.exact import ExactSimulation
from lbmverify.solver.simulate import simulate
from lbmverify.solver.solutions import advection, characteristics

SPECS = Path(__file__).parents[2] / "specs" / "schemes"
PARAMETERS = {"omega": 2, "C": "-1/2"}
LEAP_FROG = {"parameters": PARAMETERS, "bulk": "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])"}
FAST = {  # five velocities, so that two nodes need values at each side
    "parameters": PARAMETERS,
    "velocities": {"a": -2, "b": -1, "c": 0, "d": 1, "e": 2},
    "conserved": {"u": "a + b + c + d + e"},
    "equilibrium": {"a": "u/10", "b": "(1 - C)*u/5", "c": "2*u/5", "d": "(1 + C)*u/5", "e": "u/10"},
    "collision": {name: f"{name} + omega*({name}_eq - {name})" for name in "abcde"},
    "left": {"d": "b[0] + S", "e": ["a[1]", "a[0]"]},
    "right": {"b": "g - d[J-1]", "a": "a[j]"},
}
LINEAR = {
    "extrapolation": {"extends": "d1q2-extrapolation", "parameters": {"sigma": 3, "lambda": 2}},
    "periodic": {"extends": "d1q2", "periodic": True},
    "five velocities": FAST,
    "five velocities, periodic": FAST | {"periodic": True},
    "system": {"extends": "d1q2-acoustics"},
    "leap-frog": LEAP_FROG | {"left": ["u[n+1, 0] = u[n+1, 1] + S[n]"], "right": ["u[n+1, J-1] = g"]},
    "leap-frog, periodic": LEAP_FROG | {"periodic": True},
    "ghosts": {
        "parameters": PARAMETERS,
        "bulk": "u[n+1, j] = u[n, j] - C/2*(3*u[n, j] - 4*u[n, j-1] + u[n, j-2])",
        "left": ["u[n, -2] = 4*u[n, -1]", "u[n, -1] = (u[n, 0] - 2*u[n, 1] + u[n-1, 2])/2 + g[n]"],
    },
}
OTHERS = {
    "nonlinear sources": {"extends": str(SPECS / "f-sources-nonlinear.yaml"), "flux": "-u^2/2"},
    "memory": {
        "extends": "d1q2",
        "let": {"cs": "sqrt(1/3)"},
        "left": ["r = max(u[n-2, 1], g[n-1])", "fp[n+1, 0] = r - fm[n+1, 0]", "fm[n+1, 1] = fp_eq[n+1, 0]"],
        "right": ["fm[n+1, J-1] = cs*old[n] + (1 - cs)*fm[n, J-1]", "old[n+1] = fm_post[n, J-1]"],
        "start": ["old[0] = fm[0, J-1]"],
    },
    "first step": LINEAR["leap-frog"] | {"start": ["u[1, j] = u[0, j] - C/2*(u[0, j+1] - u[0, j-1])", "u[1, 0] = 0"]},
}
SCHEMES = {name: load_scheme(keys) for name, keys in (LINEAR | OTHERS).items()}
STEPS, POINTS = 4, 7
numbers = st.integers(-8, 8).map(lambda n: Fraction(n, 8))


def rows(count, length):
    return st.lists(st.lists(numbers, min_size=length, max_size=length), min_size=count, max_size=count)


@pytest.mark.parametrize("name", SCHEMES)
@settings(max_examples=5)
@given(omega=numbers, courant=numbers, draw=st.data())
def test_the_kernel_does_what_the_exact_run_does(name, omega, courant, draw):
    scheme = SCHEMES[name].at(omega=1 + omega, C=courant)
    state = draw.draw(rows(len(scheme.program.components), POINTS))
    names = [datum for datum in scheme.program.data if datum not in scheme.program.sources]
    data = dict(zip(names, draw.draw(rows(len(names), STEPS + 1)), strict=True))
    exact, compiled = ExactSimulation(scheme, state, data), CompiledSimulation(scheme, state, data)
    exact.advance(STEPS)
    compiled.advance(1)
    compiled.advance(STEPS - 1)
    np.testing.assert_allclose(compiled.state, exact.state.astype(float), rtol=1e-11, atol=1e-11)


@pytest.mark.parametrize("name", LINEAR)
def test_the_linear_form_is_one_exact_step(name):
    scheme = SCHEMES[name].at(omega="7/5", C="-2/7")
    state = np.arange(POINTS * len(scheme.program.components)).reshape(-1, POINTS) ** 3 % 17
    run = ExactSimulation(scheme, state)
    run.advance()
    matrix = step_matrix(linear_form(scheme), POINTS).exact()
    assert list(matrix * sympy.Matrix(state.T.ravel())) == list(run.state.T.ravel())


def test_one_step_by_hand():
    # f+ = u/4 and f- = 3u/4 are at equilibrium, so they only stream.
    found = simulate(load_scheme("d1q2-extrapolation", sigma=2), [4, 8, 20, 12], 1, data={"g": 7, "S": 100}, exact=True)
    assert found.tolist() == [[(2 * 1 - 2 + 100) + 6, 1 + 15, 2 + 9, 7]]


def test_a_symbolic_first_step_is_lax_friedrichs():
    a, b, c = sympy.symbols("a b c")
    scheme = load_scheme("d1q2").symbolic("omega", "C")
    courant = scheme.parameters["C"]
    assert simulate(scheme, [a, b, c], 1, exact=True)[0, 1] == sympy.expand((a + c) / 2 + courant * (a - c) / 2)


def test_sources_follow_their_recurrence():
    keys = {"extends": "d1q2", "left": ["fp[n+1, 0] = S - fm[n+1, 0]"]}
    keys["sources"] = ["S[1] = u[0, 1]", "S[2] = u[1, 0] + 1", "S[n+1] = S[n-1]/2 + n"]
    history = simulate(load_scheme(keys), [0, 8, 0, 0], 5, history=True)
    assert history[:, 0, 0].tolist() == [0, 8, 9, 8 / 2 + 2, 9 / 2 + 3, 6 / 2 + 4]


def test_older_values_are_those_of_earlier_steps():
    scheme = load_scheme({"extends": "d1q2", "left": ["fp[n+1, 0] = u[n-2, 2] - fm[n+1, 0]"]})
    history = simulate(scheme, [1, 5, 2, 7, 3], 6, exact=True, history=True)[:, 0]
    assert history[1:, 0].tolist() == [2, 2, *history[:4, 2]]


def test_a_long_run_is_the_same_in_pieces():
    initial, data = np.sin(np.arange(40)), {"g": np.cos(np.arange(2502))}
    for scheme in (SCHEMES["leap-frog"], load_scheme("d1q2")):
        whole = simulate(scheme, initial, 2501, data=data)
        assert np.array_equal(whole, simulate(scheme, initial, 2501, data=data, history=True)[-1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"steps": -1}, "steps=-1"),
        ({"data": {"h": 1}}, "no datum 'h'"),
        ({"data": {"g": [1, 2]}}, "has 2 values"),
        ({"initial": [[1, 2, 3]] * 2}, "one row for each of u"),
        ({"initial": [1]}, "wider than the mesh"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        simulate(load_scheme("d1q2"), **{"initial": [1, 2, 3], "steps": 3} | arguments)


def test_exact_solutions_match_closed_forms():
    x = np.linspace(0, 1, 9)
    burgers = characteristics(lambda x: np.array([x]), lambda u: u[0])
    np.testing.assert_allclose(burgers(0.5, x), [x / 1.5], atol=1e-15)
    waves = advection(lambda x: np.array([np.sin(x), 0 * x]), np.array([[0.0, 1.0], [1.0, 0.0]]))
    np.testing.assert_allclose(waves(0.3, x), [np.sin(x) * np.cos(0.3), -np.cos(x) * np.sin(0.3)], atol=1e-15)
    with pytest.raises(NotApplicable, match="cross"):
        characteristics(lambda x: np.array([-np.tanh(x)]), lambda u: u[0])(1.5, x)


def test_the_foot_of_a_characteristic_is_found_to_rounding_near_a_shock_and_at_a_jump():
    feet = np.linspace(-2, 2, 401)
    steep = characteristics(lambda x: np.array([-np.tanh(x)]), lambda u: u[0])
    np.testing.assert_allclose(steep(0.99, feet - 0.99 * np.tanh(feet))[0], -np.tanh(feet), rtol=0, atol=1e-12)
    seen = []
    jump = characteristics(lambda x: seen.append(x) or np.array([np.where(x < 0.25, -1.0, 1.0)]), lambda u: u[0])
    jump(1.0, np.array([-2, 0.0, 1.0, 2]))
    np.testing.assert_allclose(seen[-1], [-1, 0.25, 0.25, 1], rtol=0, atol=1e-15)
