import itertools

import pytest
import sympy
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly
from hypothesis import given, strategies

from lbmverify.algebra.cells import cells
from lbmverify.algebra.polynomials import coefficients, factors, null_space, remainder, resultant
from lbmverify.algebra.reals import Real, between, real_roots, sign, simplest
from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.stratum import KAPPA, Z, strata
from lbmverify.analysis.stability.region.schur_cohn import COSINE, SchurCohn
from lbmverify.errors import Inconclusive

X, Y = fmpq_mpoly_ctx.get(("x", "y"), "lex").gens()
SMALL = strategies.sampled_from(range(-4, 5))
PLANE = {0: (None, None), 1: (None, None)}


@given(strategies.lists(SMALL, min_size=2, max_size=7).filter(lambda values: values[-1]))
def test_real_roots_are_sympys(values):
    roots = real_roots([fmpq_poly(values)])
    expected = sorted(set(sympy.Poly(values[::-1], sympy.Symbol("x")).real_roots()), key=float)
    assert [float(root.expression()) for root in roots] == pytest.approx(list(map(float, expected)))
    gaps = [float(each.expression()) for each in between(roots, (None, None))]
    assert all(low < root < high for root, (low, high) in zip(expected, itertools.pairwise(gaps), strict=True))


def test_the_simplest_fraction_is_found():
    assert simplest(fmpq(31415, 10000), fmpq(31416, 10000)) == fmpq(333, 106)
    assert simplest(None, fmpq(-2)) == -3


def test_a_sign_is_exact_at_irrational_points():
    point = {0: real_roots([fmpq_poly([-2, 0, 1])])[1], 1: real_roots([fmpq_poly([-8, 0, 1])])[1]}
    assert [sign(2 * X - Y + fmpq(k, 10**90), point) for k in (-1, 0, 1)] == [-1, 0, 1]


@given(strategies.lists(strategies.tuples(*[SMALL] * 6), min_size=1, max_size=3))
def test_cells_show_every_pattern_of_signs_that_a_grid_does(conics):
    curves = factors(a * X * X + b * X * Y + c * Y * Y + d * X + e * Y + f for a, b, c, d, e, f in conics)
    found = {tuple(sign(curve, cell.point) for curve in curves) for cell in cells(curves, PLANE)}
    for x, y in itertools.product([Real.rational(fmpq(k, 2)) for k in range(-6, 7)], repeat=2):
        assert tuple(sign(curve, {0: x, 1: y}) for curve in curves) in found


def test_an_isolated_irrational_point_is_a_cell():
    curve = (X * X - 2) ** 2 + (Y - X) ** 2
    points = [cell.point for cell in cells([curve], PLANE) if not sign(curve, cell.point)]
    assert [point[1].expression() for point in points] == [-sympy.sqrt(2), sympy.sqrt(2)]


def test_elimination_agrees_with_a_hand_calculation():
    assert resultant(X * X + Y * Y - 1, X - Y, 0) == 2 * Y * Y - 1
    assert factors([remainder(X**3, Y * X * X - 1, 0)]) == [X, Y]
    assert null_space([[X * Y, Y * Y]]) in ([[-Y, X]], [[Y, -X]])
    with pytest.raises(Inconclusive, match="too large"):
        resultant((X + Y + 1) ** 60, (X - Y) ** 60 + 1, 0)


@given(
    strategies.lists(strategies.tuples(strategies.sampled_from([-3, -2, 0, 1, 2]), strategies.booleans()), max_size=4)
)
def test_schur_cohn_places_known_roots(roots):
    """The roots are r/2 or r kappa/2, here at kappa = i."""
    (stratum,) = strata(Region(), [])
    z, kappa = map(stratum.context.gen, (Z, KAPPA))
    polynomial = z**0
    for r, turned in roots:
        polynomial *= 2 * z - r * (kappa if turned else 1)
    on_circle = [root for root in roots if abs(root[0]) == 2]
    closed = all(abs(r) <= 2 for r, _ in roots)
    expected = {"closed": closed, "inside": closed and not on_circle}
    expected["simple"] = closed and len(set(on_circle)) == len(on_circle)
    for place, holds in expected.items():
        assert bool(SchurCohn(stratum).roots(polynomial, place).subs(COSINE, 0)) == holds


@given(strategies.dictionaries(strategies.tuples(strategies.integers(0, 20), strategies.integers(0, 3)), SMALL))
def test_coefficients_are_those_of_the_terms(terms):
    polynomial = sum((weight * X**i * Y**j for (i, j), weight in terms.items()), 0 * X)
    highest = max((i for (i, _), weight in terms.items() if weight), default=-1)
    expected = [sum(weight * Y**j for (i, j), weight in terms.items() if i == k) for k in range(highest + 1)]
    assert coefficients(polynomial, 0) == expected


def test_remembered_cells_do_not_depend_on_what_was_done_with_them():
    a, b = sympy.symbols("a b", real=True)

    def found(high):
        region = Region(tuple(Interval(name, sympy.S.Zero, sympy.S(high), False, False) for name in (a, b)))
        (stratum,) = strata(region, [])
        return stratum.cells([stratum.ratio(a * a + b * b - 2)[0], stratum.ratio(a - 2 * b)[0]])

    def ends(cells):
        return [(each.low, each.high) for cell in cells for each in cell.point.values()]

    before = ends(first := found(2))
    for each in (value for cell in first for value in cell.point.values()):
        each.narrow(fmpq(1, 2**999))
    assert ends(first) != before == ends(found(2))
    assert [any(cell.codimension == 2 for cell in found(high)) for high in (2, 1)] == [True, False]
