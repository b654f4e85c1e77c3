"""`derive`, against hand calculations, the paper's formulas and the exact analysis at single points."""

import itertools
import math

import pytest
import sympy
from sympy import Rational

import lbmverify

LAX_WENDROFF = {
    "parameters": {"C": "-1/2", "a": 0},
    "bulk": "u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])",
    "left": ["u[n+1, 0] = 2*u[n+1, 1] - u[n+1, 2]"],
    "right": ["u[n+1, J-1] = g"],
}
BLEND = {"extends": "d1q2", "parameters": {"a": 1}, "left": {"fp": "a*fp[0] + (1 - a)*fp[1]"}}


def is_stable(scheme, side, point):
    try:
        return lbmverify.gks(scheme.at(point), side).stable
    except (lbmverify.NotApplicable, lbmverify.InputError):
        return False


def disagreements(found, names, points):
    points = [dict(zip(names, map(sympy.S, values), strict=True)) for values in points]
    derived = [bool(found.stable.subs({found.symbols[name]: x for name, x in point.items()})) for point in points]
    assert set(derived) == {True, False}
    return [
        each for each, said in zip(points, derived, strict=True) if said != is_stable(found.scheme, found.side, each)
    ]


@pytest.fixture(scope="module")
def extrapolation():
    scheme = lbmverify.load_scheme("d1q2-extrapolation")
    return lbmverify.derive(scheme, sigma="1..", omega="(0, 2]", C="[-1, 1]")


def test_the_roots_of_lemma_3_come_from_the_scheme_alone(extrapolation):
    omega, C = (extrapolation.symbols[name] for name in ("omega", "C"))
    product = (2 - omega + omega * C) / (2 - omega - omega * C)
    first, second = ({z: sympy.cancel(kappa) for z, kappa in each.roots} for each in extrapolation.roots)
    assert first == {1: 1, omega - 1: sympy.cancel(-product)}
    assert second == first | {1 - omega: 1}


def test_the_modes_of_proposition_6_come_for_every_order(extrapolation):
    sigma, omega, C, kappa = (extrapolation.symbols[name] for name in ("sigma", "omega", "C", "kappa"))
    assert extrapolation.determinant == (kappa - 1) ** sigma

    def modes_at(rate, courant):
        (part,) = (each for each in extrapolation.modes if each.where.subs({omega: rate, C: Rational(courant)}))
        return [(mode.z, mode.kappa, mode.order) for mode in part.modes]

    assert modes_at(1, "-1/2") == []
    assert modes_at(2, "-1/2") == [(-1, 1, sigma - 1)]
    assert modes_at(1, "1/2") == [(1, 1, sigma)]


def test_the_condition_is_exact_at_closed_ends_and_at_an_isolated_point(extrapolation):
    points = itertools.product([1, 2, 4], [1, 2], [-1, "-1/2", 0, 1])
    assert disagreements(extrapolation, ("sigma", "omega", "C"), points) == []


@pytest.mark.slow
def test_the_condition_is_exact_on_the_curves_that_bound_it():
    """By hand, D = (1 - kappa)(1 + (1 - a) kappa), and the second factor meets z = -1 where omega = 4a/(3a - 2)."""
    found = lbmverify.derive(lbmverify.load_scheme(BLEND), a="[-4, 4]", omega="(0, 2]")
    near = Rational(1, 10**9)
    on_curves = [(a, Rational(4 * a, 3 * a - 2)) for a in (-4, 3)] + [(-1, Rational(12, 7)), (3, Rational(4, 5))]
    points = [(a, omega + shift) for a, omega in on_curves for shift in (-near, 0, near)]
    assert disagreements(found, ("a", "omega"), [*points, (-near, 2), (0, 2), (1, 2), (2, 2)]) == []


@pytest.mark.slow
def test_two_parameters_on_three_velocities_with_a_curved_limit_of_the_bulk():
    found = lbmverify.derive(lbmverify.load_scheme("d1q3-trt-bounce-back"), theta="[0, 1]", C="[-1, 1]")
    points = itertools.product(["1/5", "1/4", 1], ["-1/2", 0, "1/2"])
    assert disagreements(found, ("theta", "C"), points) == []


@pytest.mark.slow
def test_the_formulas_agree_with_the_modes_and_the_reflection_at_a_point():
    scheme = lbmverify.load_scheme("d1q3-isothermal", omega="19/10")
    found = lbmverify.derive(scheme, speed="[0, 1/5]", side="right")
    z, kappa, speed = (found.symbols[name] for name in ("z", "kappa", "speed"))
    mode, *_ = lbmverify.gks(scheme.at(speed="1/5"), "right").modes
    wave = {z: complex(mode.z), kappa: complex(mode.kappa[0]), speed: 0.2}
    for formula in (found.characteristic, found.determinant, found.resultant):
        assert abs(complex(formula.subs(wave))) < 1e-9 < 1e-3 < abs(complex(formula.subs(wave | {z: 2})))
    small, large = sorted(sympy.Poly(found.characteristic.subs({z: 2, speed: 0.2}), kappa).nroots(), key=abs)
    roots = {found.symbols["kappa_reflected"]: small, found.symbols["kappa_incident"]: large}
    expected = lbmverify.reflection(scheme.at(speed="1/5"), "right")(2)
    assert complex(found.reflection.subs({z: 2, speed: 0.2, **roots})) == pytest.approx(expected)


def test_a_rule_that_reads_new_values_gets_the_formulas_of_a_hand_calculation():
    found = lbmverify.derive(lbmverify.load_scheme(LAX_WENDROFF), C="(-1, 0)")
    kappa, reflected, incident = (found.symbols[name] for name in ("kappa", "kappa_reflected", "kappa_incident"))
    assert found.determinant == (kappa - 1) ** 2
    assert found.reflection == -((incident - 1) ** 2) / (reflected - 1) ** 2


def test_a_value_may_be_irrational():
    found = lbmverify.derive(lbmverify.load_scheme(BLEND, C="-sqrt(2)/2"), a="[-1, 1]")
    assert disagreements(found, ("a",), [("-1/9",), (0,)]) == []


def test_a_point_where_the_scheme_divides_by_zero_is_not_stable():
    scheme = lbmverify.load_scheme(BLEND | {"left": {"fp": "a*fp[0]/a"}})
    found = lbmverify.derive(scheme, a="[-1, 1]")
    assert disagreements(found, ("a",), [(-1,), (0,), ("1/9",)]) == []


def test_a_value_may_be_a_formula_and_a_parameter_that_the_step_ignores_does_not_count():
    scheme = lbmverify.load_scheme(BLEND | {"left": {"fp": "abs(a)*fp[0]"}}, omega="1 - C")
    found = lbmverify.derive(scheme, {"a": "[-2, 2]", "C": "[-1/2, 0)", "lambda": "(0, inf)"})
    assert (
        disagreements(found, ("a", "C"), itertools.product([-2, -1, "-1/2", 1, "9/8"], ["-1/9", "1 - sqrt(2)"])) == []
    )


def test_with_no_parameter_and_with_three_it_gives_what_it_can():
    scheme = lbmverify.load_scheme(BLEND)
    assert lbmverify.derive(scheme.at(a=4)).stable is sympy.false
    found = lbmverify.derive(scheme, a="[0, 1]", omega="(0, 2)", C="(-1, 0)")
    a, kappa = found.symbols["a"], found.symbols["kappa"]
    assert sympy.cancel(found.determinant / ((1 - kappa) * (1 + (1 - a) * kappa))).is_number
    assert found.stable is None
    assert "at most two parameters" in found.missing["stable"]


def test_it_shows_itself(extrapolation):
    assert repr(extrapolation).startswith("<DeriveResult: The left boundary of d1q2-extrapolation")
    assert "<math" in extrapolation._repr_html_()
    axes = extrapolation.plot()
    stable_dots = [
        line.get_xydata().tolist() for line in axes.lines if line.get_color() == "#0072b2" and line.get_marker() == "o"
    ]
    assert stable_dots == [[[2, 0]]]


@pytest.mark.slow
def test_a_curve_that_turns_back_is_drawn_whole_and_without_a_dot():
    scheme = lbmverify.load_scheme(LAX_WENDROFF | {"left": ["u[n+1, 0] = a*u[n, 0] + (1 - a)*u[n, 1]"]})
    lines = lbmverify.derive(scheme, a="[-3, 3]", C="(-1, 0)").plot().lines
    assert not [line for line in lines if line.get_marker() == "o"]
    turn = (-2 / 3**0.5, -1 / 3**0.5)  # of C^2 - C*a + a^2 = 1
    assert min(math.dist(point, turn) for line in lines for point in line.get_xydata()) < 0.002


@pytest.mark.parametrize(
    ("ranges", "problem"),
    [
        ({"omga": "(0, 2)"}, "did you mean 'omega'"),
        ({"omega": "(2, 0)"}, "empty"),
        ({"sigma": "[1, 3]"}, "whole number"),
        ({"omega": (0, 2)}, "should be text"),
    ],
)
def test_a_bad_range_is_refused(ranges, problem):
    with pytest.raises(lbmverify.InputError, match=problem):
        lbmverify.derive(lbmverify.load_scheme("d1q2-extrapolation"), ranges)


def test_the_text_and_the_latex_have_the_determinant(extrapolation):
    assert "determinant" in str(extrapolation)
    assert "determinant" in extrapolation.latex()
    assert r"\kappa" in extrapolation.latex()
