"""Spectra that are known in closed form, and those that floating point gets wrong."""

from dataclasses import replace

import numpy as np
import pytest
import sympy
from flint import arb, ctx
from sympy import I, Rational, exp, pi, sqrt

from lbmverify.algebra.quotient_ring import Z
from lbmverify.analysis.spectra.mesh import factors
from lbmverify.analysis.spectra.mesh.characteristic import characteristic_formula
from lbmverify.analysis.spectra.mesh.spectrum import count_in_disk, spectrum
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import circulant, is_reducible, shifted, step_matrix, toeplitz
from lbmverify.scheme.scheme import load_scheme


def extrapolation(sigma, omega, courant):
    return linear_form(load_scheme("d1q2-extrapolation", sigma=sigma, omega=omega, C=courant))


def three_point(left, centre, right):
    bulk = f"u[n+1, j] = ({left})*u[n, j-1] + ({centre})*u[n, j] + ({right})*u[n, j+1]"
    return toeplitz(linear_form(load_scheme({"bulk": bulk, "periodic": True})))


def counts(found):
    return found.inside, found.on, found.outside


def distance(found, expected):
    gaps = np.abs(found.values()[:, None] - np.asarray(expected))
    assert gaps.shape[0] == gaps.shape[1]
    return max(gaps.min(axis=0).max(), gaps.min(axis=1).max())


def test_the_matrix_of_a_scheme_with_memory_is_the_one_written_by_hand():
    scheme = {
        "bulk": "u[n+1, j] = 2*u[n, j-1] + 3*u[n, j+1]",
        "left": ["u[n+1, 0] = 5*u[n, 1]"],
        "right": ["u[n+1, J-1] = 7*old[n]", "old[n+1] = 11*u[n, J-2]"],
        "start": ["old[0] = 0"],
    }
    form = linear_form(load_scheme(scheme))
    by_hand = [[0, 5, 0, 0, 0], [2, 0, 3, 0, 0], [0, 2, 0, 3, 0], [0, 0, 0, 0, 7], [0, 0, 11, 0, 0]]
    assert step_matrix(form, 4).exact().tolist() == by_hand
    assert step_matrix(form, 4).rounded().toarray().tolist() == by_hand
    assert step_matrix(toeplitz(form), 3).exact().tolist() == [[0, 3, 0], [2, 0, 3], [0, 2, 0]]
    assert step_matrix(circulant(form), 3).exact().tolist() == [[0, 3, 2], [2, 0, 3], [3, 2, 0]]
    assert not is_reducible(step_matrix(form, 4))
    assert is_reducible(step_matrix(three_point(0, 1, 1), 4))


def test_the_characteristic_polynomial_may_have_symbols():
    form = linear_form(load_scheme("d1q2-extrapolation", sigma=2).symbolic("omega", "C"))
    dense = step_matrix(form, 4).exact().charpoly()
    expected = dense.as_expr().xreplace({dense.gen: Z})
    assert sympy.expand(characteristic_formula(form, 4) - expected) == 0
    with pytest.raises(NotApplicable, match="need a number"):
        spectrum(form, 4)


@pytest.mark.parametrize("right", ["1/100", "-1/100", "sqrt(1/3)", "pi/7"])
def test_a_tridiagonal_matrix_far_from_normal_has_its_known_eigenvalues(right):
    points = 700
    expected = 0.25 + 2 * np.sqrt(complex(sympy.S(right))) * np.cos(np.pi * np.arange(1, points + 1) / (points + 1))
    found = spectrum(three_point(1, "1/4", right), points)
    assert distance(found, expected) < 1e-12
    assert found.outside == (np.abs(expected) > 1).sum()


def test_eigenvalues_that_are_on_the_circle_only_for_some_meshes_are_recognised():
    # They are 2 cos(kπ/(J + 1)), which is ±1 if 3 divides J + 1.
    assert counts(spectrum(three_point(1, 0, 1), 119)) == (39, 2, 78)
    assert counts(spectrum(three_point(1, 0, 1), 121)) == (41, 0, 80)
    # They are 2i cos(kπ/(J + 1)), and then ±i.
    assert counts(spectrum(three_point(1, 0, -1), 119)) == (39, 2, 78)


def test_so_they_are_when_the_circle_is_met_at_an_irrational_point():
    # 1/2 + i√3 cos(kπ/(J + 1)) has modulus 1 where the cosine is ±1/2.
    assert counts(spectrum(three_point("sqrt(3)/2", "1/2", "-sqrt(3)/2"), 11)) == (3, 2, 6)
    # So has √3/2 + i cos(kπ/(J + 1)), which no factor over the rationals shows.
    assert counts(spectrum(three_point("1/2", "sqrt(3)/2", "-1/2"), 11)) == (3, 2, 6)


@pytest.mark.parametrize("courant", ["1/2", "sqrt(1/3)"])
def test_leap_frog_has_every_eigenvalue_on_the_circle(courant, monkeypatch):
    bulk = f"u[n+1, j] = u[n-1, j] - {courant}*(u[n, j+1] - u[n, j-1])"
    form = linear_form(load_scheme({"bulk": bulk, "periodic": True, "start": ["u[1, j] = u[0, j]"]}))
    monkeypatch.setattr(factors, "_MOST_TERMS", 0)
    for version in (form, toeplitz(form)):
        found = spectrum(version, 150)
        assert counts(found) == (0, 300, 0)
        assert found.radius_enclosure == 1


@pytest.mark.parametrize(("omega", "courant"), [("4/3", "-1/2"), (2, 0), (1, 1)])
def test_an_eigenvalue_whose_multiplicity_grows_with_the_mesh_is_exact(omega, courant):
    form = extrapolation(2, omega, courant)
    small, large = spectrum(form, 5), spectrum(form, 10_000)
    assert large.size == 20_000
    assert max(each.multiplicity for each in large.eigenvalues) > 9990
    roots = sympy.roots(step_matrix(form, 5).exact().charpoly(), multiple=True)
    assert distance(small, [complex(root) for root in roots]) < 1e-14
    assert set(large.values().round(12)) == set(small.values().round(12))


def test_a_radius_within_1e_19_of_the_circle_is_placed():
    found = spectrum(extrapolation(1, "8/5", "1/2"), 40)
    assert found.outside == 1
    assert (found.radius_enclosure - 1).overlaps(arb("3.29e-19 +/- 1e-21"))


@pytest.mark.parametrize("points", [400, 401])
def test_a_cluster_of_width_1e_64_comes_apart_as_the_cube_roots_of_a_real_number(points):
    near = [e for e in spectrum(extrapolation(3, "8/5", "1/2"), points).eigenvalues if abs(e.value - 1) < 1e-3]
    assert sum(each.multiplicity for each in near) == 3
    polynomial = characteristic_formula(extrapolation(3, "8/5", "1/2"), points)
    # A negative value at 1 puts a real root beyond it. Otherwise it is the complex pair that is outside.
    assert sum(each.place == "outside" for each in near) == (1 if polynomial.xreplace({Z: sympy.S.One}) < 0 else 2)


def test_the_radius_can_be_sharpened():
    with ctx.workprec(400):
        exact = 2 * (arb.pi() / 61).cos() / 3
        assert abs(spectrum(three_point(1, 0, "1/9"), 60, bits=300).radius_enclosure - exact) < arb(2) ** -295


@pytest.mark.parametrize("phase", [I, exp(I * pi / 3), exp(I / 2), (3 + 4 * I) / 5])
def test_turning_the_matrix_turns_its_eigenvalues(phase):
    form = extrapolation(2, "99/50", "-1/2")
    plain, turned = spectrum(form, 28), spectrum(shifted(form, 0, 1 / phase), 28)
    assert counts(turned) == counts(plain)
    assert distance(turned, plain.values() * complex(phase)) < 1e-11


def test_a_disk_counts_exactly_even_with_an_eigenvalue_on_its_edge():
    form = three_point(1, 0, 1)  # 2 cos(kπ/12): ±1.93, ±√3, ±√2, ±1, ±0.52 and 0
    assert count_in_disk(form, 11, Rational(3, 2), Rational(1, 4)) == (2, 0, 9)
    assert count_in_disk(form, 11, Rational(1, 2), Rational(1, 2)) == (1, 2, 8)
    assert count_in_disk(form, 11, 0, sqrt(2)) == (5, 2, 4)
    assert count_in_disk(form, 11, I, sqrt(2)) == (3, 2, 6)
    with pytest.raises(InputError, match="positive"):
        count_in_disk(form, 11, 0, 0)


@pytest.mark.parametrize(
    ("scheme", "points"),
    [
        ("convective", 25),
        ("d1q2-acoustics", 14),
        ({"extends": "d1q5-isothermal", "left": "equilibrium", "right": "copy"}, 14),
        ({"extends": "d2q9-isothermal", "left": "zou-he-velocity", "right": "copy", "parameters": {"ky": "1/2"}}, 8),
    ],
)
def test_larger_schemes_have_the_traces_of_their_matrices(scheme, points):
    form = linear_form(load_scheme(scheme))
    matrix, values = step_matrix(form, points).rounded().toarray(), spectrum(form, points).values()
    for power in (1, 2, 3, 10, 25):
        assert np.trace(np.linalg.matrix_power(matrix, power)) == pytest.approx((values**power).sum(), abs=1e-7)


def test_a_relation_that_is_not_recognised_leaves_the_question_open():
    form = three_point(0, 1, 0)
    hidden = sympy.ImmutableMatrix([[sympy.cos(1) ** 2 + sympy.sin(1) ** 2]])
    with pytest.raises(Inconclusive, match="too close to the unit circle"):
        spectrum(toeplitz(replace(form, stencil={0: hidden})), 3)


def test_a_mesh_that_is_too_small_or_too_large_is_refused():
    with pytest.raises(InputError, match="needs J >= 5"):
        spectrum(extrapolation(5, 1, "1/2"), 4)
    with pytest.raises(Inconclusive, match="limit"):
        spectrum(extrapolation(1, 1, "1/2"), 10**6)
