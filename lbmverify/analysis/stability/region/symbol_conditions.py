"""Conditions on the eigenvalues of the bulk symbol at kappa = exp(i theta), in cos(theta) and the parameters."""

import math
from typing import Any

import sympy

from lbmverify.algebra.polynomials import (
    Polynomial,
    coefficients,
    degree,
    discriminant,
    dot,
    factors,
    reciprocal,
    reduced,
    replaced,
    solved,
)
from lbmverify.algebra.stratum import KAPPA, Z
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.analysis.stability.region.schur_cohn import COSINE, SchurCohn


def bounded(bulk: Bulk, conditions: SchurCohn) -> Any:
    """Return a condition that, if it holds for every theta, bounds the powers of the symbol uniformly.

    The eigenvalues on the circle are simple, or they cross at kappa = 1 or -1 with distinct speeds and no Jordan
    block. Either way their projectors are continuous.
    """
    crossings = (sympy.Eq(COSINE, kappa) & _crossing(bulk, conditions, kappa) for kappa in (1, -1))
    return sympy.Or(conditions.roots(bulk.determinant, "simple"), *crossings)


def _crossing(bulk: Bulk, conditions: SchurCohn, kappa: int) -> Any:
    z, t = map(conditions.stratum.context.gen, (Z, KAPPA))
    rest, harmless = bulk.determinant.subs({KAPPA: kappa}), []
    for value in (1, -1):
        rank = len(reduced([[entry.subs({Z: value, KAPPA: kappa}) for entry in row] for row in bulk.symbol])[1])
        if (nullity := bulk.size - rank) > 1:
            rest /= (z - value) ** (nullity - 1)
            nearby = replaced(replaced(bulk.determinant, KAPPA, kappa + t), Z, value + z * t)
            speeds = coefficients(nearby, KAPPA)[nullity]
            harmless.append(conditions.compared(discriminant(speeds, Z) * int(degree(speeds, Z) == nullity), "!="))
    return sympy.And(*harmless, conditions.roots(rest, "simple")) if harmless else sympy.false


def same_damping(bulk: Bulk, conditions: SchurCohn) -> Any:
    """Return a condition that, wherever it holds for every theta, leaves the same waves of a stable scheme undamped.

    A factor that is its own mirror image in the circle is never damped. The others must be damped for 0 < theta < pi,
    and also at the ends, but for roots that don't depend on the parameters.
    """
    parts = [each for each in factors([bulk.determinant]) if degree(each, Z) > 0 and len(each) > 1]
    damped = [each for each in parts if factors([reciprocal(reciprocal(each, Z), KAPPA)]) != [each]]
    inside = sympy.Eq(COSINE**2, 1) | sympy.And(*(conditions.roots(each, "inside") for each in damped))
    if len(damped) < len(parts):
        nilpotent = conditions.all_zero([part for each in damped for part in coefficients(each, Z)[:-1]])
        return inside & ~nilpotent.xreplace({COSINE: sympy.Rational(1, 3)}) if damped else sympy.true
    at_ends = factors(each.subs({KAPPA: kappa}) for each in damped for kappa in (1, -1))
    moving = [each for each in at_ends if degree(each, Z) and any(degree(each, k) for k in conditions.stratum.free)]
    return sympy.And(inside, *(conditions.roots(each, "inside") for each in moving))


def cyclic(bulk: Bulk) -> list[Polynomial]:
    """Return determinants of which one is not zero only if each eigenvalue of the symbol has a single Jordan block."""
    scales = [coefficients(row[i], Z)[-1] for i, row in enumerate(bulk.symbol)]
    common = math.prod(scales)
    step = [[entry.subs({Z: 0}) * (common / scales[i]) for entry in row] for i, row in enumerate(bulk.symbol)]
    found = []
    for k in range(bulk.size):
        vectors = [[common**0 * int(i == k) for i in range(bulk.size)]]
        while len(vectors) < bulk.size:
            vectors.append([dot(row, vectors[-1]) for row in step])
        found.append(solved(vectors, [])[0])
    return found
