"""What is derived for every order agrees with the matrices of single orders."""

import pytest
import sympy
from sympy import Integer, Rational

from lbmverify.algebra.region import Region
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.spectra.endless.growing_rule import growing_rule
from lbmverify.analysis.spectra.mesh.spectrum import count_in_disk
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import step_matrix
from lbmverify.scheme.scheme import load_scheme

SIGMA = symbol("sigma")
SCHEME = load_scheme("d1q2-extrapolation", omega="8/5", C="1/2")


@pytest.fixture(scope="module")
def rule():
    return growing_rule(SCHEME.symbolic("sigma"), SIGMA, 1, ())


@pytest.mark.parametrize("order", [3, 7])
def test_the_polynomial_of_a_later_order_is_the_dense_determinant(rule, order):
    member = {SIGMA: Integer(order)}
    points = int(rule.first_mesh.xreplace(member))
    found = rule.characteristic_polynomials(Integer(points)).at(member)
    dense = step_matrix(linear_form(SCHEME.at(sigma=order)), points).exact().charpoly()
    assert sympy.Poly(rule.base.ring.in_formula(found)).all_coeffs() == dense.all_coeffs()


@pytest.mark.parametrize("z", [1, Rational(-3, 5), Rational(3, 5)])
def test_the_multiplicity_of_a_later_order_is_a_count_of_eigenvalues(rule, z):
    ((_, multiplicity),) = rule.limit({}).multiplicities(sympy.S(z), Region())
    counted = count_in_disk(linear_form(SCHEME.at(sigma=9)), 120, z, Rational(1, 50))
    assert multiplicity.xreplace({SIGMA: 9}) == counted.inside


def test_a_rule_that_is_a_sum_of_two_powers_is_declined(tmp_path):
    path = tmp_path / "mixed.yaml"
    path.write_text(
        "parameters: {sigma: 1}\n"
        "bulk: u[n+1, j] = u[n, j-1]/2 + u[n, j+1]/4\n"
        'left: ["u[n, -1] = sum(binomial(sigma, k)*u[n, k], k, 0, sigma)"]\n'
        'right: ["u[n, J] = 0"]\n'
    )
    with pytest.raises(Inconclusive, match="not a power"):
        growing_rule(load_scheme(path).symbolic("sigma"), SIGMA, 1, ())
