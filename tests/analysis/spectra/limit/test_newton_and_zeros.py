import pytest
import sympy
from sympy import Rational, sqrt

from lbmverify.analysis.spectra.limit.vanishing import KAPPA, Z, order_of_zero, smallest_root
from lbmverify.analysis.spectra.mesh.dense_resolvent import dense_resolvent
from lbmverify.analysis.spectra.mesh.newton import newton_steps
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import circulant, step_matrix
from lbmverify.scheme.scheme import load_scheme


def extrapolation(**parameters):
    return linear_form(load_scheme("d1q2-extrapolation", **{"sigma": 2, "omega": "8/5", "C": "-1/2", **parameters}))


@pytest.mark.parametrize("z", [Rational(1), -sqrt(Rational(3, 5)), (1 + sympy.I) / 2])
@pytest.mark.parametrize("ends", [lambda form: form, circulant])
def test_the_newton_step_agrees_with_a_dense_determinant_on_every_mesh(z, ends):
    form, x = ends(extrapolation()), sympy.Symbol("x")
    for step in newton_steps(form, z, range(3, 9)):
        polynomial = step_matrix(form, step.points).exact().charpoly(x).as_expr()
        value, slope = (sympy.expand(each.subs(x, z)) for each in (polynomial, polynomial.diff(x)))
        assert (step.determinant, step.slope) == (value, slope)
        assert complex(step.enclosure) == pytest.approx(complex(-value / slope), rel=1e-14)


def test_the_estimate_is_undefined_at_a_double_eigenvalue():
    (step,) = newton_steps(extrapolation(), 0, [8])
    assert (step.determinant, step.estimate, step.enclosure) == (0, None, None)


def test_the_dense_resolvent_is_the_inverse_and_is_refused_at_an_eigenvalue():
    form = extrapolation(C="sqrt(1/3)")
    found, shifted = (
        dense_resolvent(form, 3, Rational(2)),
        2 * sympy.eye(6) - step_matrix(form, 3).exact(by_component=True),
    )
    assert (shifted * sympy.Matrix(6, 6, found.entry)).expand() == sympy.eye(6)
    assert sympy.expand(found.cofactor(1, 4) - found.determinant * found.entry(1, 4)) == 0
    with pytest.raises(NotApplicable, match="eigenvalue"):
        dense_resolvent(form, 3, Rational(0)).entry(0, 0)


AVERAGE = linear_form(load_scheme({"bulk": "u[n+1, j] = (u[n, j-1] + u[n, j+1])/2", "periodic": "true"}))
"""Its smallest root is z - sqrt(z² - 1), which at z = 5/4 + h is 1/2 - 2h/3 + 32h²/27 + ..."""
H = Z - Rational(5, 4)


@pytest.mark.parametrize(
    ("function", "order"),
    [
        (KAPPA - 2, 0),
        (2 * KAPPA - 1, 1),
        (KAPPA - Rational(1, 2) + 2 * H / 3, 2),
        (KAPPA - Rational(1, 2) + 2 * H / 3 - 32 * H**2 / 27, 3),
        (H / (2 * KAPPA - 1) ** 3, -2),
        (H**2 + Rational(1, 10**200), 0),
    ],
)
def test_orders_agree_with_a_series_by_hand(function, order):
    assert order_of_zero(AVERAGE, function, Rational(5, 4)) == order


def test_an_irrational_root_is_exact():
    assert smallest_root(AVERAGE, Rational(2)) == 2 - sqrt(3)
    assert order_of_zero(AVERAGE, (KAPPA - 2 + sqrt(3)) ** 2, Rational(2)) == 2
    assert order_of_zero(AVERAGE, KAPPA - 2 - sqrt(3), Rational(2)) == 0


def test_no_order_is_guessed():
    with pytest.raises(NotApplicable, match="same modulus"):
        order_of_zero(AVERAGE, KAPPA, Rational(1, 2))
    with pytest.raises(NotApplicable, match="rational function"):
        order_of_zero(AVERAGE, sympy.conjugate(Z) - 2, Rational(2))
    with pytest.raises(Inconclusive, match="every z"):
        order_of_zero(AVERAGE, KAPPA**2 - 2 * Z * KAPPA + 1, Rational(5, 4))
