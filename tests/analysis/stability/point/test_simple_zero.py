"""The test for a simple zero, on polynomials whose zeros are known."""

import pytest
from flint import acb, ctx
from sympy import sqrt

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.analysis.stability.point.simple_zero import is_simple_zero

POINT = Algebraic.of(sqrt(2))


@pytest.mark.parametrize("order", [0, 1, 2, 3])
@pytest.mark.parametrize("scale", [1e-100, 1, 1e100])
def test_only_order_one_passes(order, scale):
    with ctx.workprec(768):
        found = is_simple_zero(lambda z: scale * (z * z - 2) ** order * z.exp(), [POINT.coefficients], POINT, 64)
    assert found == (order == 1)


def test_a_zero_beside_the_point_is_not_taken_for_one_at_it():
    beside = (-(2**600) - 1, 2**600)
    with ctx.workprec(768):
        assert not is_simple_zero(lambda z: z - 1 - acb(2) ** -600, [(-1, 1), beside], Algebraic.of(1), 64)
