"""Derived finite-difference schemes, against hand calculations and against exact runs of the lattice scheme."""

import json
import random

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding import Size, corresponding, corresponding_scheme, document
from lbmverify.analysis.consistency.corresponding.result import for_any_flux
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import step_matrix
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.simulate import simulate

omega, C = symbol("omega"), symbol("C")


def from_json(scheme):
    return load_scheme(json.loads(json.dumps(document(corresponding(scheme)))))


def assert_same_run(scheme, derived, steps=7, low=-5):
    draw = random.Random(0).randint
    points = max(corresponding(scheme).points, derived.program.minimum_points)
    initial = [[sympy.Rational(draw(low, 5), 4) for _ in range(points)] for _ in scheme.program.conserved]
    names = set(scheme.program.data) - set(scheme.program.sources)
    data = {name: [sympy.Rational(draw(low, 5), 4) for _ in range(steps + 1)] for name in sorted(names)}
    one, other = (simulate(each, initial, steps, data=data, exact=True, history=True) for each in (scheme, derived))
    assert all(map(is_zero, (one - other).flat))


def test_the_default_scheme_is_leap_frog_with_an_upwind_outflow():
    assert str(corresponding(load_scheme("d1q2"))).splitlines() == [
        "u[n+1, j] = -1/2*u[n, j-1] + 1/2*u[n, j+1] + u[n-1, j]",
        "u[n+1, 0] = 1/2*u[n, 0] + 1/2*u[n, 1] + S[n+1] - S[n]",
        "u[n+1, J-1] = g[n+1]",
        "u[1, j] = 1/4*u[0, j-1] + 3/4*u[0, j+1]",
        "u[1, 0] = 1/4*u[0, 0] + 3/4*u[0, 1] + S[1]",
    ]


@pytest.mark.parametrize(
    ("name", "settings", "size"),
    [
        ("d1q2-extrapolation", {"sigma": 1}, (1, 1, 1, 1)),
        ("d1q2-extrapolation", {"sigma": 2}, (2, 0, 1, 1)),
        ("d1q2-extrapolation", {"sigma": 12}, (2, 0, 11, 1)),
        ("d1q2-neumann-equilibrium", {}, (2, 1, 2, 2)),
    ],
)
def test_the_smallest_recurrence_has_the_size_of_the_papers(name, settings, size):
    (found,) = corresponding(load_scheme(name, **settings).symbolic("omega", "C")).sides["left"]
    assert (found.levels, found.warm_up, found.width, found.first) == size


def test_the_conjectured_weights_are_derived():
    (found,) = corresponding(load_scheme("d1q2-neumann-equilibrium").symbolic("omega", "C")).sides["left"]
    weights = {
        "u[n, 0]": (C + 1) * ((C - 1) * omega + 2) / 4,
        "u[n, 1]": 1 - (C + 1) * omega / 2,
        "u[n, 2]": -(C + 1) * ((C + 1) * omega - 2) / 4,
        "u[n-1, 0]": (C + 1) * omega * (omega - 1) / 2,
        "u[n-1, 1]": -(C + 1) * (omega - 1) * (omega - 2) / 2,
        "S[n+1]": 1,
        "S[n-1]": -((omega - 1) ** 2),
    }
    assert is_zero(found.expression - sum(weight * symbol(name) for name, weight in weights.items()))


def test_the_flux_stays_unknown_only_where_the_recurrence_holds_for_any():
    for name, general in (("d1q2", True), ("d1q2-neumann-equilibrium", False)):
        scheme = load_scheme(name, omega="3/2")
        found = corresponding(scheme)
        assert "flux(u[n, j-1])" in str(for_any_flux(scheme, found.bulk[0]))
        assert (for_any_flux(scheme, found.sides["left"][0]) is not None) == general


def test_at_omega_one_a_level_is_dropped_unless_the_derivation_is_generic():
    scheme = load_scheme("d1q2-extrapolation", sigma=2, omega=1)
    generic = corresponding_scheme(scheme.symbolic("omega", "C")).at(omega=1, C="-1/2")
    assert (corresponding_scheme(scheme).program.levels, generic.program.levels) == (1, 2)
    assert_same_run(scheme, generic)


MEMORY = {
    "left": ["fp[n+1, 0] = old[n]/2 + fp[n-1, 1]/3 + g[n]", "old[n+1] = fm_post[n, 0] - old[n]/4 + S"],
    "start": ["old[0] = fm[0, 1] + g"],
}
SCHEMES = {
    "bounce-back": {"extends": "d1q2", "left": {"fp": "fm[0]"}},
    "equilibrium": {"extends": "d1q2", "left": {"fp": "fp_eq(g)"}, "right": {"fm": "fm_eq[J-2] + 1"}},
    "whole node": {"extends": "d1q2", "left": ["fp[n+1, 0] = fp_eq[n+1, 1]", "fm[n+1, 0] = fm_eq[n+1, 1]"]},
    "memory": {"extends": "d1q2", **MEMORY},
    "three velocities": {"extends": "d1q3-trt-extrapolation"},
    "system": {"extends": "d1q2-acoustics"},
    "periodic": {"extends": "d1q2", "periodic": "true"},
    "square root": {"extends": "d1q2-neumann-equilibrium", "parameters": {"C": "-sqrt(1/3)", "lambda": "2"}},
    "pi": {"extends": "d1q2", "parameters": {"C": "-1/pi"}},
    "named datum": {"extends": "d1q2", "data": {"wall": "2"}, "left": {"fp": "wall - fm[0]"}},
    "sources": {"extends": "d1q2", "sources": ["S[1] = fp_post[0, 1]", "S[2] = fm[1, 0]", "S[n+1] = S[n-1]/2"]},
}


@pytest.mark.parametrize("name", SCHEMES)
def test_the_scheme_file_reproduces_the_lattice(name):
    scheme = load_scheme(SCHEMES[name], omega="3/2")
    assert_same_run(scheme, from_json(scheme), steps=5 if name == "pi" else 7)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["d1q2-neumann-equilibrium", "d1q2-extrapolation"])
@pytest.mark.parametrize("flux", ["-u^2/2", "u*(1 - u)", "abs(u)/2", "if(u > 0, u/2, -u^2)"])
def test_so_does_it_for_a_nonlinear_flux(name, flux):
    scheme = load_scheme({"extends": name, "flux": flux}, omega="3/2")
    assert_same_run(scheme, from_json(scheme), steps=4)


def test_a_scheme_with_an_unknown_flux_gives_one_with_an_unknown_flux():
    scheme = load_scheme("d1q2-extrapolation", sigma=2).with_unknown_flux()
    assert_same_run(scheme, corresponding_scheme(scheme), steps=3)


def test_a_nonlinear_system_is_derived_as_it_is_on_request():
    keys = {"components": ["h", "q"], "flux": {"h": "q", "q": "q^2/h + h^2/2"}, "about": {"h": 1, "q": 0}}
    scheme = load_scheme({"extends": "d1q2", **keys}).at({"lambda": 8})
    assert corresponding(scheme).linearised
    assert_same_run(scheme, corresponding_scheme(scheme, linearised=False), steps=3, low=3)


@pytest.mark.parametrize("name", ["zou-he-velocity", "convective", "d1q5-isothermal"])
def test_a_linearised_scheme_follows_the_powers_of_the_step_matrix(name):
    scheme = load_scheme(name)
    form, points = linear_form(scheme), corresponding(scheme).points
    initial = sympy.Matrix(2, points, lambda i, j: (3 * i + j * j) % 7 - 3)
    state, matrix = (form.equilibrium * initial).T.reshape(points * form.size, 1), step_matrix(form, points).exact()
    for _ in range(6):
        state = matrix * state
    found = simulate(from_json(scheme), initial.tolist(), 6, exact=True)
    assert sympy.Matrix(found) == form.moments * state.reshape(points, form.size).T


TERMS = st.tuples(
    st.sampled_from(["1", "-1", "2", "1/2", "-1/3"]), st.sampled_from(["fp", "fm", "u"]), st.integers(0, 2)
)


@pytest.mark.slow
@settings(max_examples=20)
@given(
    st.sampled_from(["d1q2", "d1q3-trt"]),
    st.lists(TERMS, min_size=1, max_size=3),
    st.lists(TERMS, min_size=1, max_size=2),
    st.sampled_from(["3/2", "1", "2"]),
    st.sampled_from(["-1/2", "-1", "0", "1"]),
)
def test_any_weights_on_any_nodes_also_at_degenerate_parameters(lattice, left, right, rate, courant):
    rules = {
        "left": {"fp": "S + " + " + ".join(f"{weight}*{name}[{node}]" for weight, name, node in left)},
        "right": {"fm": "g + " + " + ".join(f"{weight}*{name}[J-1-{node}]" for weight, name, node in right)},
    }
    scheme = load_scheme({"extends": lattice, **rules}, omega=rate, C=courant)
    assert_same_run(scheme, from_json(scheme))


def test_a_finite_difference_scheme_is_its_own():
    keys = {
        "parameters": {"C": "-1/2"},
        "bulk": "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])",
        "left": ["u[n+1, 0] = u[n+1, 1]"],
        "right": ["u[n, J] = 2*g[n] - u[n, J-2]"],
        "start": ["u[1, j] = u[0, j] - C*(u[0, j+1] - u[0, j])"],
    }
    scheme = load_scheme(keys)
    assert corresponding_scheme(scheme) is scheme
    assert document(corresponding(scheme))["left"] == keys["left"]
    assert_same_run(scheme, from_json(scheme))


def test_the_size_is_stated_when_there_is_no_recurrence_within_it():
    with pytest.raises(Inconclusive, match=r"u\[n\+1, 0\] has no recurrence with at most 2 time levels and 0 steps"):
        corresponding(load_scheme("d1q2-neumann-equilibrium", omega="3/2"), size=Size(levels=2, warm_up=0))


@pytest.mark.slow
def test_a_rule_that_is_nonlinear_in_a_hidden_population_has_none():
    scheme = load_scheme({"extends": "d1q2", "left": {"fp": "fp[0]^2 + fm[0]^3"}}, omega="3/2")
    with pytest.raises(Inconclusive, match="no recurrence"):
        corresponding(scheme)


def test_a_wave_along_the_boundary_is_refused():
    with pytest.raises(NotApplicable, match="ky = 0"):
        corresponding(load_scheme("d2q9-isothermal", ky=1))


def test_the_field_knows_square_roots():
    value = (C + sympy.sqrt(2)) / (sympy.sqrt(6) * omega - sympy.sqrt(3) + sympy.I)
    field = CoefficientField([value])
    assert is_zero(field.expression(field.number(value)) - value)
    assert field.residue(sympy.sqrt(6)) ** 2 == 6
    assert not field.number(sympy.sqrt(2)) * field.number(sympy.sqrt(3)) - field.number(sympy.sqrt(6))
