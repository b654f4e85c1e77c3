import numpy as np
import pytest
import scipy.linalg
from hypothesis import given, strategies

from lbmverify.analysis.spectra.pseudo import pseudospectral_radius, pseudospectrum
from lbmverify.analysis.spectra.pseudo.radius import outermost
from lbmverify.analysis.spectra.pseudo.singular_values import BandedMatrix
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import circulant, step_matrix
from lbmverify.scheme.scheme import load_scheme


def extrapolation(**parameters):
    return linear_form(load_scheme("d1q2-extrapolation", **{"sigma": 2, "omega": "8/5", "C": "-1/2", **parameters}))


def by_svd(matrix, z):
    return np.linalg.svd(np.asarray(z)[..., None, None] * np.eye(len(matrix)) - matrix, compute_uv=False)[..., -1]


def crosses_circle(matrix, epsilon, radius):
    """Whether ε is a singular value somewhere on |z| = radius, by the pencil of Mengi and Overton."""
    one, zero = np.eye(len(matrix)), np.zeros(matrix.shape)
    first = np.block([[-epsilon * one, matrix], [radius * one, zero]])
    second = np.block([[zero, radius * one], [matrix.conj().T, -epsilon * one]])
    return bool((abs(abs(scipy.linalg.eigvals(first, second)) - 1) < 1e-7).any())


FORMS = {
    "outflow": (extrapolation, 50),
    "wide rows": (lambda: extrapolation(sigma=6, C="1/2"), 30),
    "triangular": (lambda: extrapolation(omega="4/3"), 30),
    "periodic": (lambda: circulant(extrapolation(omega=2)), 30),
    "memory": (
        lambda: linear_form(load_scheme({"extends": "d1q3-isothermal", "left": "copy", "right": "convective"})),
        15,
    ),
    "complex": (
        lambda: linear_form(load_scheme({"extends": "d2q9-isothermal", "left": "copy", "right": "copy"}, ky=1)),
        6,
    ),
}


@pytest.mark.parametrize("name", FORMS)
def test_grid_agrees_with_a_dense_svd(name):
    form, points = FORMS[name][0](), FORMS[name][1]
    x, y = np.linspace(-1.1, 1.15, 23), np.linspace(-0.5, 0.5, 8)
    found = pseudospectrum(form, points, x, y)
    exact = by_svd(step_matrix(form, points).rounded().toarray(), x + 1j * y[:, None])
    resolved = exact > 1e-10
    assert abs(found[resolved] / exact[resolved] - 1).max() < 1e-6
    assert (found[~resolved] < 2e-10).all()


@given(strategies.integers(1, 30), strategies.integers(0, 3), strategies.integers(0, 3), strategies.integers(0, 999))
def test_random_bands_agree_with_a_dense_svd_near_and_far_from_eigenvalues(size, lower, upper, seed):
    real, imag = np.random.default_rng(seed).standard_normal((2, size, size))
    matrix = np.triu(np.tril(real + 1j * imag * (seed % 2), upper), -lower)
    z = np.linalg.eigvals(matrix)[0] + np.geomspace(1e-8, 100, 11) * np.exp(1j * seed)
    exact = by_svd(matrix, z)
    error = abs(BandedMatrix(matrix).smallest_singular_values(z) - exact)
    assert (error < 1e-6 * exact + 1e-14).all()


def test_a_normal_matrix_has_the_distance_to_its_spectrum_even_where_singular_values_cluster():
    size = 3000
    matrix = scipy.sparse.diags_array([0.5, 0.5], offsets=[-1, 1], shape=(size, size))
    eigenvalues = np.cos(np.arange(1, size + 1) * np.pi / (size + 1))
    z = np.array([2, 0.3 + 1j, 0.3 + 1e-3j, 0.3 + 5e-5j, 1 + 1e-5])
    exact = abs(z[:, None] - eigenvalues).min(axis=1)
    assert BandedMatrix(matrix).smallest_singular_values(z) == pytest.approx(exact, rel=1e-6)


def test_an_eigenvalue_and_an_overflowing_resolvent_give_zero():
    shift = BandedMatrix(np.eye(400, k=1))
    assert list(shift.smallest_singular_values([0, 1e-3])) == [0, 0]


@pytest.mark.parametrize("epsilon", [1, 1e-2, 1e-9])
def test_radius_of_a_jordan_block(epsilon):
    found = outermost(BandedMatrix([[0.5j, 1], [0, 0.5j]]), epsilon, [0.5j])
    assert abs(found) - 0.5 == pytest.approx(np.sqrt(epsilon**2 + epsilon), rel=1e-6)


def test_radius_is_found_at_a_small_island_about_an_eigenvalue_that_is_not_dominant():
    z = 0.9995 * np.exp(1.2345j)
    found = outermost(BandedMatrix([[1, 0, 0], [0, z, 1], [0, 0, z]]), 1e-6, [1, z, z])
    assert abs(found) == pytest.approx(0.9995 + np.sqrt(1e-12 + 1e-6), rel=1e-9)


@pytest.mark.parametrize("name", FORMS)
def test_radius_agrees_with_a_dense_eigenvalue_test(name):
    form, points, epsilon = FORMS[name][0](), min(FORMS[name][1], 20), 0.01
    if name == "complex":
        form = linear_form(load_scheme({"extends": "d2q9-isothermal", "left": "copy", "right": "copy"}, ky="pi/2"))
    radius, matrix = pseudospectral_radius(form, points, epsilon), step_matrix(form, points).rounded().toarray()
    assert crosses_circle(matrix, epsilon, radius * (1 - 1e-6))
    assert not crosses_circle(matrix, epsilon, radius * (1 + 1e-6))


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="epsilon=0"):
        pseudospectral_radius(extrapolation(), 10, 0)
    with pytest.raises(Inconclusive, match="double precision"):
        pseudospectral_radius(extrapolation(), 10, 1e-14)
    with pytest.raises(InputError, match="finite"):
        pseudospectrum(extrapolation(), 10, [np.nan], [0])
    with pytest.raises(InputError, match="lists of numbers"):
        pseudospectrum(extrapolation(), 10, [[0]], [0])
    with pytest.raises(NotApplicable, match="omega"):
        pseudospectrum(linear_form(load_scheme("d1q2").symbolic("omega")), 10, [0], [0])
