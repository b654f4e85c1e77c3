import numpy as np
import pytest

from lbmverify.algebra.roots.approximate import rounded_roots
from lbmverify.analysis.spectra.limit.limit import limit_spectrum
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import circulant, toeplitz
from lbmverify.scheme.scheme import load_scheme


def tridiagonal(ghost):
    bulk = "u[n+1, j] = u[n, j-1]/8 + u[n, j]/4 + u[n, j+1]/2"
    return linear_form(load_scheme({"bulk": bulk, "left": [f"u[n, -1] = ({ghost})*u[n, 0]"], "right": ["u[n, J] = 0"]}))


def test_a_tridiagonal_matrix_tends_to_a_segment_and_its_circulant_to_an_ellipse():
    segment = limit_spectrum(tridiagonal(0)).curve_points()
    assert abs(segment.imag).max() < 1e-12
    assert (segment.real.min(), segment.real.max()) == pytest.approx((-1 / 4, 3 / 4), abs=1e-12)
    periodic = limit_spectrum(circulant(tridiagonal(0)))
    ellipse = periodic.curve_points()
    assert ((ellipse.real - 1 / 4) / (5 / 8)) ** 2 + (ellipse.imag / (3 / 8)) ** 2 == pytest.approx(1)
    assert list(periodic.encloses(np.array([0.25, 0.875, 0.876, 0.25 + 0.4j]))) == [True, True, False, False]


def test_nearness_to_a_curve_is_sharp_along_it_and_at_its_end():
    points = np.array([0.75, 0.75 + 1e-6, 0.3, 0.3 + 1e-6j])
    assert list(limit_spectrum(tridiagonal(0)).are_dense(points)) == [True, False, True, False]


@pytest.mark.parametrize(("ghost", "value"), [("3", 3), ("-4", -4), ("sqrt(5)", 5**0.5), ("2.000001", 2.000001)])
def test_a_ghost_value_binds_a_mode_when_its_root_is_the_smaller(ghost, value):
    """The mode has kappa = 1/ghost, and the product of the two roots is 1/4."""
    (point,) = limit_spectrum(tridiagonal(ghost)).isolated
    assert (point.value, point.multiplicity) == (pytest.approx(value / 8 + 1 / 4 + 1 / (2 * value), abs=1e-15), 1)


@pytest.mark.parametrize("ghost", ["0", "1", "2", "sqrt(3)"])
def test_and_binds_none_otherwise(ghost):
    assert limit_spectrum(tridiagonal(ghost)).isolated == ()


WIDE = {
    "bulk": "u[n+1, j] = u[n, j]/2 - u[n, j-2]/10 + u[n, j-1]/2 + u[n, j+1]/8 - u[n, j+2]/40",
    "left": ["u[n, -1] = 2*u[n, 0] - u[n, 1]", "u[n, -2] = -9*u[n, 0]"],
    "right": ["u[n, J] = 7*u[n, J-1]", "u[n, J+1] = 0"],
}
SCHEMES = {
    "multiple points": lambda: load_scheme("d1q2-extrapolation", sigma=4, omega="8/5", C="1/2"),
    "irrational": lambda: load_scheme("d1q2-extrapolation", sigma=2, omega="3/2", C="sqrt(1/3)"),
    "triangular": lambda: load_scheme("d1q2-extrapolation", sigma=3, omega="4/3", C="1/2"),
    "no leading term": lambda: load_scheme("d1q2-extrapolation", sigma=2, omega="3/2", C=-1),
    "flat band": lambda: load_scheme("d1q3-trt-bounce-back"),
    "memory": lambda: load_scheme({"extends": "d1q3-isothermal", "left": "zou-he-velocity", "right": "convective"}),
    "uncoupled waves": lambda: load_scheme("d1q2-acoustics", omega="3/2"),
    "uncoupled irrational waves": lambda: load_scheme("d1q2-acoustics", omega="3/2", C="sqrt(1/3)"),
    "two roots each way": lambda: load_scheme(WIDE),
}


@pytest.mark.parametrize("name", SCHEMES)
def test_the_limit_is_where_the_certified_eigenvalues_of_a_fine_mesh_are(name):
    form = linear_form(SCHEMES[name]())
    limit, eigenvalues = limit_spectrum(form), spectrum(form, 80).values()
    dense = limit.dense_points(96)
    distances = abs(eigenvalues[:, None] - np.append(dense, [point.value for point in limit.isolated]))
    assert max(distances.min(axis=0).max(), distances.min(axis=1).max()) < 0.04
    for point in limit.isolated:
        if (room := abs(dense - point.value).min()) > 0.05:
            assert (abs(eigenvalues - point.value) < min(room / 4, 0.02)).sum() == point.multiplicity


def test_boundaries_that_add_a_curve_are_told_from_those_that_add_points():
    form = linear_form(load_scheme("d1q2", omega="8/5", C="1/2"))
    bare = limit_spectrum(toeplitz(form))
    assert [complex(point) for point in limit_spectrum(form).beyond(bare)] == pytest.approx([-0.6, 1])
    assert limit_spectrum(circulant(form)).beyond(bare) is None


def test_two_interleaved_chains_have_the_limit_of_one():
    keys = {
        "bulk": "u[n+1, j] = u[n, j-2]/4 + u[n, j+2]/4",
        "left": ["u[n, -1] = 0", "u[n, -2] = 0"],
        "right": ["u[n, J] = 0", "u[n, J+1] = 0"],
    }
    limit = limit_spectrum(linear_form(load_scheme(keys)))
    assert limit.isolated == () and abs(limit.curve_points()).max() == pytest.approx(1 / 2)


def test_too_many_terms_for_exact_algebra_is_inconclusive():
    bulk = "u[n+1, j] = u[n, j-3]/9 + u[n, j-1]/3 + u[n, j+1]/5 + u[n, j+2]/7"
    keys = {"bulk": bulk, "left": [f"u[n, -{k}] = 0" for k in (1, 2, 3)], "right": ["u[n, J] = 0", "u[n, J+1] = 0"]}
    form = linear_form(load_scheme(keys))
    limit = limit_spectrum(form)
    assert abs(spectrum(form, 40).values()[:, None] - limit.curve_points()).min(axis=1).max() < 0.05
    with pytest.raises(Inconclusive, match="10 terms"):
        _ = limit.isolated


def test_a_limit_that_may_depend_on_the_parity_of_the_mesh_is_declined():
    """Two nodes a step: what leaves from an even node returns to an even or an odd one, as J is odd or even."""
    keys = {
        "bulk": ["u[n+1, j] = u[n, j-2]", "v[n+1, j] = v[n, j+2]"],
        "left": ["u[n, -1] = v[n, 0]", "u[n, -2] = 3*v[n, 1]"],
        "right": ["v[n, J] = u[n, J-1] + u[n, J-2]", "v[n, J+1] = (u[n, J-1] + u[n, J-2])/2"],
    }
    with pytest.raises(Inconclusive, match="parity"):
        limit_spectrum(linear_form(load_scheme(keys))).curve_points()


@pytest.mark.parametrize("roots", [(1, 2), (1e-12, 1e9j), (0, 0), (0, 3), (1j, -1j), (-2 + 1j, -2 + 1j), (5, -1e-30)])
def test_both_roots_of_a_quadratic_keep_their_digits(roots):
    a, b = roots
    (found,) = rounded_roots(np.array([[3 * a * b, -3 * (a + b), 3]], complex))
    assert any(np.allclose(found, order, rtol=1e-14, atol=0) for order in (roots, roots[::-1]))
