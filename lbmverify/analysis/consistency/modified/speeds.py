"""Which way the characteristics of a scheme's conservation law go, decided exactly."""

from itertools import pairwise
from typing import NamedTuple

import sympy
from sympy import Matrix

from lbmverify.algebra.identities import sign_of
from lbmverify.analysis.runs.conservation_law import flux
from lbmverify.errors import NotApplicable
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme


class Characteristics(NamedTuple):
    """How many characteristic speeds are positive, and how many negative."""

    rightward: int
    leftward: int

    def entering(self, side: Side) -> int:
        return self.rightward if side == "left" else self.leftward


def characteristics_of(scheme: Scheme) -> Characteristics:
    """Count the signs of the eigenvalues of the flux's Jacobian A, at the base state.

    They are all real just if the Hankel matrix of the traces of A's powers has no negative eigenvalue (Hermite).
    For real roots Descartes's rule of signs is exact, so both counts need only the signs of exact numbers.
    """
    about = {name: scheme.substituted(value) for name, value in scheme.program.about.items()}
    jacobian = Matrix(flux(scheme)).jacobian(list(scheme.program.conserved)).xreplace(about)
    size = jacobian.rows
    traces = [(jacobian**power).trace() for power in range(2 * size - 1)]
    if _positive_eigenvalues(-Matrix(size, size, lambda i, k: traces[i + k])):
        raise NotApplicable("the conservation law is not hyperbolic: a characteristic speed is not real")
    return Characteristics(_positive_eigenvalues(jacobian), _positive_eigenvalues(-jacobian))


def _positive_eigenvalues(matrix: Matrix) -> int:
    """Return how many eigenvalues are positive, given that all are real."""
    signs = [sign_of(coefficient) for coefficient in matrix.charpoly(sympy.Dummy()).all_coeffs()]
    if None in signs:
        raise NotApplicable("the flux is not real")
    return sum(1 for one, following in pairwise(filter(None, signs)) if one != following)
