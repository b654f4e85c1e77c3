"""Determinants on every mesh, as sequences that obey a linear recurrence of known order."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import sympy
from sympy import Expr

from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import QuotientRing
from lbmverify.algebra.region import Point
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily
from lbmverify.analysis.spectra.mesh.equations import pencil
from lbmverify.scheme.matrices import smallest_mesh


@dataclass(frozen=True, eq=False)
class Determinants:
    """A polynomial in z for each member of some endless ranges, of which `mesh` is the number of nodes.

    Along any progression with at least `first` nodes, they obey a monic recurrence of this order, whose coefficients
    are polynomials of the ring.
    """

    ring: QuotientRing
    mesh: Expr
    first: Expr
    order: int
    at: Callable[[Point], Polynomial]


def characteristic_polynomials(family: MatrixFamily, mesh: Expr) -> Determinants:
    """Return det(zI - E) on every mesh.

    With boundaries it is head · stepⁿ · tail, so by the Cayley-Hamilton theorem the order is at most that of the step.
    On a periodic mesh, with the d roots kappa of the dispersion relation and its leading coefficient a, it is

        ± a^J (1 - kappa_1^J) ... (1 - kappa_d^J),

    which is a sum of 2^d powers.
    """
    if family.form.boundaries:
        return _on_meshes(family, mesh, family.transfer.first, family.transfer.order, family.polynomial)
    roots = int(family.dispersion.degrees()[1])
    return _on_meshes(family, mesh, smallest_mesh(family.form), 2**roots, family.polynomial)


def primitive_polynomials(family: MatrixFamily, mesh: Expr) -> Determinants:
    """Return det(zI - E) without the factor that each further node brings. See `MatrixFamily.primitive`."""
    transfer = family.primitive.transfer
    return _on_meshes(family, mesh, transfer.first, transfer.order, transfer.polynomial)


def pencil_determinants(family: MatrixFamily, mesh: Expr) -> Determinants:
    """Return `equations.pencil` on every mesh.

    Its matrix has the band of the stencil. So its own transfer has a state for each way to choose the rows that are
    used, among those that cross from one node to the next. On a periodic mesh, each such row gives a root kappa.
    """
    form = family.form
    behind, ahead = (len(form.moment_names) * reach for reach in (-min(0, *form.stencil), max(0, *form.stencil)))
    if form.boundaries:
        first, order = family.transfer.first, math.comb(behind + ahead, behind)
    else:
        first, order = smallest_mesh(form), 2 ** (behind + ahead)
    return _on_meshes(family, mesh, first, order, lambda points: pencil(family, points))


def _on_meshes(
    family: MatrixFamily, mesh: Expr, first: int, order: int, polynomial: Callable[[int], Polynomial]
) -> Determinants:
    remembered = cache(polynomial)
    return Determinants(
        family.ring, mesh, sympy.Integer(first), order, lambda member: remembered(int(mesh.xreplace(member)))
    )
