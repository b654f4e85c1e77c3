"""Cases that floating point cannot decide, against answers found by hand."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpz_poly

from lbmverify.algebra.algebraic.numbers import Algebraic, roots
from lbmverify.analysis.consistency.corresponding import corresponding_scheme
from lbmverify.analysis.stability.point.gks import boundary_modes, gks
from lbmverify.analysis.stability.point.reflection import reflection
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.analysis.stability.region.maps import VerdictMap
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.scheme import load_scheme

ONE, MINUS_ONE = Algebraic.of(1), Algebraic.of(-1)
UPWIND = "u[n+1, j] = (u[n, j] + u[n, j+1])/2"
LEAP_FROG = "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])"


def form_of(scheme, **parameters):
    return linear_form(load_scheme(scheme, **parameters))


def closed(bulk, *left, **parameters):
    return form_of({"parameters": parameters, "bulk": bulk, "left": list(left), "right": ["u[n+1, J-1] = 0"]})


def test_a_salem_polynomial_has_all_roots_but_two_on_the_circle():
    lehmer = fmpz_poly([1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1])
    assert sorted(root.circle for root in roots(lehmer)) == [-1, *[0] * 8, 1]


@pytest.mark.parametrize(("excess", "kinds"), [("-10^-60", []), ("0", ["steady"]), ("10^-60", ["growing"])])
def test_a_mode_a_hair_from_the_circle_is_put_on_its_side(excess, kinds):
    modes = gks(closed(UPWIND, f"u[n+1, 0] = (1 + {excess})*u[n, 0]")).modes
    assert [mode.kind for mode in modes] == kinds
    assert all(
        mode.kappa == (0,) and mode.z.excess == pytest.approx(1e-60 * (excess != "0"), abs=1e-70) for mode in modes
    )


def test_a_repeated_growing_mode_has_its_multiplicity_for_order():
    (mode,) = gks(closed(UPWIND, "u[n+1, 0] = 4*u[n, 0] - 4*u[n-1, 0]")).modes
    assert (mode.z, mode.order) == (Algebraic.of(2), 2)


def test_leap_frog_has_glancing_modes_where_its_roots_meet():
    """At C = 3/5 the roots meet at kappa = ±i, z = ±4/5 ∓ 3i/5, and this closure is (1 + kappa^2) u = 0."""
    modes = gks(closed(LEAP_FROG, "u[n+1, 0] = -u[n+1, 2]", C="3/5")).modes
    expected = {Algebraic.of((4 * a + 3 * b * sympy.I) / 5) for a in (1, -1) for b in (1, -1)}
    assert {mode.z for mode in modes} == expected
    assert all(mode.glancing and mode.order == Fraction(1, 2) for mode in modes)


def test_a_mode_at_a_double_stable_root_is_counted_once():
    """At z = 2 both stable roots are -1/8."""
    bulk = "u[n+1, j] = -u[n, j-2]/32 - u[n, j-1]/2"
    assert gks(closed(bulk, "u[n+1, 0] = 0", "u[n+1, 1] = 0")).raw_stable
    (mode,) = gks(closed(bulk, "u[n+1, 0] = 2*u[n, 0]", "u[n+1, 1] = 0")).modes
    assert (mode.z, mode.order, mode.kappa) == (Algebraic.of(2), 1, (-0.125, -0.125))


@pytest.mark.parametrize(
    ("omega", "courant"), [(1, -1), ("3/2", -1), (1, "1/2"), ("4/3", "1/2"), ("4/3", "-1/2"), (1, 1)]
)
@pytest.mark.parametrize("sigma", [1, 3])
def test_degenerate_points_follow_their_neighbours(omega, courant, sigma):
    verdict = gks(form_of("d1q2-extrapolation", omega=omega, C=courant, sigma=sigma))
    assert [(mode.z, mode.order) for mode in verdict.modes] == ([(ONE, sigma)] if Fraction(courant) > 0 else [])


def test_the_right_side_is_the_mirror_image_of_the_left():
    right = form_of({"extends": "d1q2", "right": {"fm": "2*fm[J-1] - fm[J-2]"}}, C="1/2")
    assert gks(right, "right") == gks(form_of("d1q2-extrapolation", sigma=2, C="-1/2"), "left")


def test_an_outflow_with_memory_and_a_square_root_lets_sound_in():
    (mode,) = gks(form_of("interpolated-outflow"), "right").modes
    assert (mode.kind, dict(mode.orders)) == ("steady", {"rho": 1, "q": 1})
    assert mode.group_velocities == (Algebraic.of(sympy.sqrt(sympy.Rational(1, 3)) - sympy.Rational(1, 20)),)


def test_d2q9_along_a_uniform_boundary_has_the_mode_of_d1q3():
    (flat,) = gks(form_of({"extends": "d2q9-isothermal", "right": "bounce-back"}), "right").modes
    (line,) = gks(form_of({"extends": "d1q3-isothermal", "right": "bounce-back"}), "right").modes
    assert (flat.z, dict(flat.orders)) == (line.z, {"rho": 0, "qx": 1, "qy": 0})
    assert dict(line.orders) == {"rho": 0, "q": 1}


def test_complex_coefficients_turn_the_mode():
    (mode,) = gks(closed(UPWIND, "u[n+1, 0] = (3 + 4*sqrt(-1))/5*u[n, 0]")).modes
    assert (mode.z, mode.kind) == (Algebraic.of((3 + 4 * sympy.I) / 5), "oscillating")


def test_a_transcendental_coefficient_is_inconclusive():
    with pytest.raises(Inconclusive, match="algebraic"):
        gks(form_of("d1q2", C="-pi/4"))


def test_an_unstable_bulk_is_refused_with_the_reason():
    with pytest.raises(NotApplicable, match="Jordan block"):
        gks(form_of("d1q2", omega=2, C=1))


def largest_power(form, steps):
    angles = np.exp(1j * np.concatenate([np.linspace(-np.pi, np.pi, 401), 10.0 ** -np.arange(1, 3, 0.1)]))
    symbols = sum(np.array(block, complex) * angles[:, None, None] ** k for k, block in form.stencil.items())
    return np.abs(np.linalg.matrix_power(symbols, steps)).max()


def pair_of_laws(coupling):
    return {"extends": "d1q2-extrapolation", "components": ["a", "b"], "flux": {"a": f"C*a + {coupling}*b", "b": "C*b"}}


TWO_SCALARS = {
    "bulk": ["a[n+1, j] = (a[n, j] + a[n, j-1])/2", "b[n+1, j] = (3*b[n, j-1] + b[n, j+1])/4"],
    "periodic": True,
}


@pytest.mark.parametrize(
    ("scheme", "parameters", "cause"),
    [
        ("d1q2", {"omega": 2, "C": "0.9"}, None),
        ("d1q2", {"omega": 2, "C": 1}, "jordan-block"),
        ("d1q2", {"omega": "3/2", "C": 1}, None),
        ("d1q2", {"omega": "3/2", "C": "1.001"}, "growth"),
        ("d1q2", {"omega": "2.001"}, "growth"),
        ("d1q2-acoustics", {}, None),
        ("d1q3-trt", {"omega": 2}, "jordan-block"),
        ("d1q3-isothermal", {"speed": "1 - sqrt(1/3)"}, None),
        ("d1q3-isothermal", {"speed": "0.43"}, "growth"),
        (pair_of_laws(0), {"omega": "3/2"}, None),
        (pair_of_laws("1/4"), {"omega": "3/2"}, "jordan-block"),
        (TWO_SCALARS, {}, None),
    ],
)
def test_the_von_neumann_verdict_is_that_of_the_symbols_powers(scheme, parameters, cause):
    form = form_of(scheme, **parameters)
    assert von_neumann(form).cause == cause
    assert (largest_power(form, 20_000) > 15) == bool(cause)


def test_growth_too_slow_for_floating_point_is_found():
    assert von_neumann(form_of("d1q2", omega="3/2", C="1 + 10^-40")).cause == "growth"


@pytest.mark.parametrize("seed", range(6))
def test_the_lattice_and_its_finite_difference_scheme_reflect_alike(random_scheme, seed):
    scheme = random_scheme("d1q2", seed).at(omega="8/5", C="-1/2")
    lattice, derived = (reflection(linear_form(each)) for each in (scheme, corresponding_scheme(scheme)))
    for z in (ONE, MINUS_ONE, Algebraic.of(sympy.I), Algebraic.of(2)):
        assert lattice.at(z) == derived.at(z)


@pytest.mark.parametrize("seed", range(3))
def test_a_reflection_matrix_makes_a_solution_of_the_boundary_rows(random_scheme, seed):
    form, z = linear_form(random_scheme("acoustics", seed).at(omega="3/2")), 2
    blocks = {k: np.array(block, complex) for k, block in form.stencil.items()}
    kappa = sympy.Symbol("kappa")
    symbol = z * kappa * sympy.eye(4) - sum(
        (block * kappa ** (k + 1) for k, block in form.stencil.items()), sympy.zeros(4)
    )
    kappas = sorted((root for root in np.roots(sympy.Poly(symbol.det()).all_coeffs()) if root), key=lambda k: -abs(k))
    rows = np.array(form.boundaries["left"].matrix, complex)

    def residual(root):
        vector = np.linalg.svd(z * np.eye(4) - sum(block * root**k for k, block in blocks.items()))[2][-1].conj()
        vector /= np.array(form.moments, complex)[0] @ vector
        values = np.concatenate([vector * root**j for j in range(rows.shape[1] // 4)])
        return rows @ values - z * values[: len(rows)]

    incident, reflected = (np.array([residual(root) for root in half]).T for half in (kappas[:2], kappas[2:]))
    exact = np.array([[complex(term.value) for term in row] for row in reflection(form).at(Algebraic.of(z))])
    assert reflected @ exact + incident == pytest.approx(0, abs=1e-8)
    assert np.array(reflection(form).values(Algebraic.of(z))) == pytest.approx(exact)


def test_a_glancing_wave_is_reflected_with_a_change_of_sign():
    """Where the two roots meet, they cancel each other unless the boundary has a mode there."""
    z = Algebraic.of((4 + 3 * sympy.I) / 5)
    assert reflection(closed(LEAP_FROG, "u[n+1, 0] = u[n, 1]", C="-3/5")).at(z)[0][0].value == MINUS_ONE
    assert reflection(closed(LEAP_FROG, "u[n+1, 0] = -u[n+1, 2]", C="-3/5")).at(z)[0][0].value == ONE


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scheme", "raw"),
    [
        ({"extends": "d1q2", "left": {"fp": "fp[1] + fm[0]/2"}}, False),
        ("d1q2-extrapolation", True),
        ("d1q3-trt", False),
    ],
)
def test_a_map_by_regions_is_the_map_point_by_point(scheme, raw):
    verdicts = pickle.loads(pickle.dumps(VerdictMap(load_scheme(scheme), ("omega", "C"), raw=raw)))
    xs, ys = [Fraction(i, 6) for i in range(2, 14)], [Fraction(i, 6) for i in range(-7, 7)]
    found = verdicts.grid(xs, ys)
    assert found == [[verdicts.at((x, y)) for x in xs] for y in ys]
    assert len({label for row in found for label in row}) >= 3


def test_a_map_keeps_an_isolated_value_apart_from_its_neighbours():
    rule = "u[n+1, 0] = (1 - (p - 1/3)^2)*u[n, 0]"
    scheme = load_scheme({"parameters": {"p": 0}, "bulk": UPWIND, "left": [rule], "right": ["u[n+1, J-1] = 0"]})
    (labels,) = VerdictMap(scheme, ("p",)).grid([Fraction(i, 30) for i in range(21)])
    assert labels == ["stable"] * 10 + ["steady"] + ["stable"] * 10


def test_a_map_over_a_parameter_that_shapes_the_rule_goes_point_by_point():
    assert VerdictMap(load_scheme("d1q2-extrapolation"), ("sigma",)).grid([1, 2, 3]) == [
        ["stable", *["oscillating"] * 2]
    ]


def test_the_group_velocities_of_a_long_rule_are_those_of_leap_frog():
    """At omega = 2, sin(theta) = -C sin(xi) for z = exp(i theta) and kappa = exp(i xi). Here C = -1/2."""
    modes = gks(linear_form(load_scheme({"extends": "d1q2", "left": {"fp": "fp[12]"}}))).modes
    assert max(mode.z.degree for mode in modes) > 10
    for mode in modes:
        (kappa,), (velocity,) = mode.kappa, mode.group_velocities
        assert complex(velocity) == pytest.approx(-kappa.real / complex(mode.z).real / 2)


def test_the_wave_equation_has_modes_but_no_verdict():
    """Mur's rule is u_t = C u_x, which a constant solves. A Dirichlet rule has no solution of its own."""
    bulk = "u[n+1, j] = 2*u[n, j] - u[n-1, j] + (u[n, j+1] - 2*u[n, j] + u[n, j-1])/4"
    mur = "u[n+1, 0] = u[n, 1] - (u[n+1, 1] - u[n, 0])/3"
    form = form_of({"bulk": bulk, "left": [mur], "right": ["u[n+1, J-1] = g"]})
    assert [(mode.z, mode.order) for mode in boundary_modes(form, "left")] == [(ONE, 1)]
    assert not boundary_modes(form, "right")
    with pytest.raises(NotApplicable):
        gks(form)
