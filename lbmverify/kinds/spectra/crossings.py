"""The parameters at which the eigenvalues of a small matrix meet a circle or a point. Samples would step over them."""

import contextlib
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.polynomials import discriminant, in_powers
from lbmverify.algebra.quotient_ring import Z
from lbmverify.algebra.region import Point
from lbmverify.algebra.steps import degree_of
from lbmverify.algebra.stratum import Z as Z_INDEX
from lbmverify.algebra.stratum import strata
from lbmverify.analysis.spectra.mesh.characteristic import characteristic_formula
from lbmverify.analysis.stability.region.partition import Partition, crossing_curves
from lbmverify.claims.case import Case
from lbmverify.claims.suspects import briefly
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.kinds.spectra.matrix_choice import chosen_form, mesh_of

_MOST_ROWS = 24
"""The characteristic polynomial of a larger matrix is too long in the parameters to be worth a search."""
_MOST_POINTS = 40
_HIGHEST_DEGREE = 2
"""That of the number field of a point. A spectrum over a larger one is slow."""


def crossing_points(case: Case[Any, Any], centre: Expr = sympy.S.Zero, radius: Expr = sympy.S.One) -> list[Point]:
    """Return points of the parts of the region that have different numbers of eigenvalues in a disk and on its edge.

    A root of p is on the unit circle only where it is a root of z^n p(1/z) too, so where their resultant vanishes. If
    that is everywhere, the roots lie symmetrically about the circle, and leave it only where two of them meet.
    """
    points: list[Point] = []
    with contextlib.suppress(Inconclusive, NotApplicable, ZeroDivisionError), briefly():
        weights = sympy.Poly(_polynomial_at(case, centre + radius * Z), Z).all_coeffs()[::-1]
        for stratum in strata(case.region, weights):
            polynomial = in_powers(stratum.cleared(weights)[0], stratum.context.gen(Z_INDEX))
            curves = []
            for factor in Partition(stratum).in_z([polynomial]):
                crossings = crossing_curves(factor)
                curves += [discriminant(factor, Z_INDEX)] if crossings is None else crossings
            points += (stratum.point(cell) for cell in stratum.cells(curves) if degree_of(cell) <= _HIGHEST_DEGREE)
    return points[:_MOST_POINTS]


def singular_points(case: Case[Any, Any], z: Expr) -> list[Point]:
    """Return a point of the region at which z is an eigenvalue, if one is found."""
    with contextlib.suppress(Inconclusive, NotApplicable), briefly():
        if point := case.region.find(compared(_polynomial_at(case, z), "==", sympy.S.Zero)):
            return [point]
    return []


def _polynomial_at(case: Case[Any, Any], z: Expr) -> Expr:
    form, points = chosen_form(case), mesh_of(case)
    if form.size * points > _MOST_ROWS:
        raise Inconclusive("the matrix is too large")
    return substituted(characteristic_formula(form, points), {Z: z})
