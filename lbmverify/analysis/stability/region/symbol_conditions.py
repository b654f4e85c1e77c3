"""Conditions on the eigenvalues of the bulk symbol at kappa = exp(i theta), in cos(theta) and the parameters."""

import math
from itertools import product

import sympy
from sympy.logic.boolalg import Boolean

from lbmverify.algebra.polynomials import (
    Polynomial,
    coefficients,
    degree,
    determinant,
    discriminant,
    dot,
    factors,
    replaced,
)
from lbmverify.algebra.stratum import KAPPA, Z
from lbmverify.analysis.stability.region.bulk import Bulk, mirror_image
from lbmverify.analysis.stability.region.schur_cohn import COSINE, SchurCohn


def bounded(bulk: Bulk, conditions: SchurCohn) -> Boolean:
    """Return a condition that, if it holds for every theta, bounds the powers of the symbol uniformly.

    The eigenvalues on the circle are simple, or they cross at kappa = 1 or -1 with distinct speeds and no Jordan
    block. Either way their projectors are continuous.
    """
    crossings = (sympy.Eq(COSINE, kappa) & _crossing(bulk, conditions, kappa) for kappa in (1, -1))
    return sympy.Or(conditions.roots(bulk.determinant, "simple"), *crossings)


def bounded_at_ends(bulk: Bulk, conditions: SchurCohn) -> Boolean:
    """Return what `bounded` asks at theta = 0 and theta = pi."""
    simple = {kappa: conditions.roots(bulk.determinant.subs({KAPPA: kappa}), "simple") for kappa in (1, -1)}
    return sympy.And(*(simple[kappa] | _crossing(bulk, conditions, kappa) for kappa in simple))


def _crossing(bulk: Bulk, conditions: SchurCohn, kappa: int) -> Boolean:
    """Return the condition that the eigenvalues z = 1 or -1 cross at `kappa` with distinct speeds.

    Along kappa + t and z + s t, the lowest term in t of the determinant is a polynomial in the speed s.
    """
    speed, t = bulk.context.gen(Z), bulk.context.gen(KAPPA)
    rest, harmless = bulk.determinant.subs({KAPPA: kappa}), []
    for z in (1, -1):
        nullity = bulk.nullity(z, kappa)
        if nullity <= 1:
            continue
        rest /= (bulk.context.gen(Z) - z) ** (nullity - 1)
        nearby = replaced(replaced(bulk.determinant, KAPPA, kappa + t), Z, z + speed * t)
        speeds = coefficients(nearby, KAPPA)[nullity]
        if degree(speeds, Z) != nullity:
            return sympy.false
        harmless.append(conditions.compared(discriminant(speeds, Z), "!="))
    return sympy.And(*harmless, conditions.roots(rest, "simple")) if harmless else sympy.false


def same_damping(bulk: Bulk, conditions: SchurCohn) -> Boolean:
    """Return a condition that, wherever it holds for every theta, leaves the same waves of a stable scheme undamped.

    A factor that is its own mirror image in the circle is never damped. The others must be damped for 0 < theta < pi,
    and also at the ends, but for roots that don't depend on the parameters.
    """
    parts = [each for each in factors([bulk.determinant]) if degree(each, Z) > 0 and len(each) > 1]
    damped = [each for each in parts if mirror_image(each) != each]
    inside = sympy.Eq(COSINE**2, 1) | sympy.And(*(conditions.roots(each, "inside") for each in damped))
    if parts and not damped:
        return sympy.true
    if len(damped) < len(parts):  # The damped branches must not all fall to z = 0. One wave number shows that.
        nilpotent = conditions.all_zero([part for each in damped for part in coefficients(each, Z)[:-1]])
        return inside & ~nilpotent.xreplace({COSINE: sympy.Rational(1, 3)})
    at_ends = factors(each.subs({KAPPA: kappa}) for each in damped for kappa in (1, -1))
    moving = [each for each in at_ends if degree(each, Z) and any(degree(each, k) for k in conditions.stratum.free)]
    return sympy.And(inside, *(conditions.roots(each, "inside") for each in moving))


def semisimple_at_ends(bulk: Bulk, conditions: SchurCohn) -> Boolean:
    """Return the condition that no eigenvalue z = 1 or -1 has a Jordan block at kappa = 1 or -1.

    An eigenvalue of multiplicity m has none just if the adjugate vanishes there to the order m - 1.
    """
    _, adjugate = bulk.inverse
    asked = []
    for z, kappa in product((1, -1), repeat=2):
        wave: dict[str | int, int] = {Z: z, KAPPA: kappa}
        multiple = sympy.true
        derivative, entries = bulk.determinant, [entry for column in adjugate for entry in column]
        for _ in range(1, bulk.size):
            lower, derivative = derivative, derivative.derivative(Z)
            multiple &= conditions.all_zero([lower.subs(wave), derivative.subs(wave)])
            if multiple is sympy.false:
                break
            asked.append(~multiple | conditions.all_zero([entry.subs(wave) for entry in entries]))
            entries = [entry.derivative(Z) for entry in entries]
    return sympy.And(*asked)


def cyclic(bulk: Bulk) -> list[Polynomial]:
    """Return determinants of which one is not zero only if each eigenvalue of the symbol has a single Jordan block."""
    scales = [coefficients(row[i], Z)[-1] for i, row in enumerate(bulk.symbol)]
    zero, one = bulk.context.constant(0), bulk.context.constant(1)
    common = math.prod(scales, start=one)
    step = [[entry.subs({Z: 0}) * (common / scales[i]) for entry in row] for i, row in enumerate(bulk.symbol)]
    found = []
    for k in range(bulk.size):
        vectors = [[one if i == k else zero for i in range(bulk.size)]]
        while len(vectors) < bulk.size:
            vectors.append([dot(row, vectors[-1]) for row in step])
        found.append(determinant(vectors))
    return found
