"""The dispersion relation, against SymPy's determinant of the symbol."""

import pytest
import sympy

from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.stratum import strata
from lbmverify.algebra.symbols import symbol
from lbmverify.scheme.dispersion import KAPPA, DispersionRelation, Z, stable_root_count

z, kappa, a = sympy.Symbol("z"), sympy.Symbol("kappa"), symbol("a")
STRATUM = next(strata(Region((Interval(a, sympy.S.One, sympy.S(2), True, True),)), []))


def relation_of(stencil):
    blocks = {offset: sympy.ImmutableMatrix(block) for offset, block in stencil.items()}
    return DispersionRelation.with_denominators(blocks, STRATUM.context, STRATUM.cleared)


def in_sympy(polynomial):
    return STRATUM.expression(polynomial, {Z: z, KAPPA: kappa})


@pytest.mark.parametrize(
    "stencil",
    [
        {-1: [[a]], 1: [[1 - a]]},
        {2: [[1 / a]]},
        {-2: [[1 / (1 + a), a], [0, 0]], 0: [[0, 1], [3, 0]], 1: [[0, 0], [1 / a, -2]]},
    ],
)
def test_the_inverse_of_the_symbol(stencil):
    relation = relation_of(stencil)
    matrix = z * sympy.eye(relation.size)
    for offset, block in stencil.items():
        matrix -= sympy.Matrix(block) * kappa**offset
    factor = sympy.cancel(in_sympy(relation.determinant) / matrix.det() / kappa ** (relation.behind * relation.size))
    assert factor != 0
    assert not factor.has(z, kappa)
    determinant, columns = relation.inverse
    adjugate = sympy.Matrix([list(map(in_sympy, column)) for column in columns]).T
    product = sympy.Matrix([list(map(in_sympy, row)) for row in relation.symbol]) * adjugate
    assert (product - in_sympy(determinant) * sympy.eye(relation.size)).expand().is_zero_matrix


def test_a_scalar_scheme_has_a_stable_root_for_each_node_that_it_reads_behind():
    assert stable_root_count(relation_of({-2: [[a]], 1: [[1 - a]]}).determinant) == 2
    assert stable_root_count(relation_of({0: [[a]], 1: [[1 - a]]}).determinant) == 0
