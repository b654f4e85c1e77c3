"""Roots of the ring's polynomials: in bulk in double precision, or one polynomial at a time with many digits."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from flint import acb, acb_mat, acb_poly, arb, ctx

from lbmverify.algebra.polynomials import Polynomial, coefficients, complex_roots, univariate
from lbmverify.algebra.quotient_ring import QuotientRing, degree
from lbmverify.algebra.roots.functions import Points as Points

BITS = 512
NEGLIGIBLE = 1e-40
"""Numbers that are computed to `BITS` bits and differ by less than this are taken to be equal."""
_LEAST_LEADING = 1e-100
"""A leading coefficient is raised to this share of the largest, which keeps the roots' squares finite."""


def by_powers(polynomial: Polynomial) -> list[Polynomial]:
    """Return the coefficients of a polynomial in its second variable, lowest first."""
    return coefficients(polynomial, 1)


def table(ring: QuotientRing, polynomial: Polynomial) -> Points:
    """Return the coefficients as doubles, by powers of z and of the second variable. The largest has modulus 1."""
    with ctx.workprec(BITS):
        columns = [column.coeffs() for column in ring.in_balls(by_powers(polynomial))]
        largest = max(abs(entry).mid() for column in columns for entry in column)
        values = np.zeros((degree(polynomial) + 1, len(columns)), complex)
        for index, column in enumerate(columns):
            values[: len(column), index] = [complex(entry / largest) for entry in column]
    return values


def rounded_roots(rows: Points) -> Points:
    """Return the roots of each row of coefficients, lowest first. A row that drops in degree gives huge roots."""
    count, order = len(rows), rows.shape[1] - 1
    floor = _LEAST_LEADING * abs(rows).max(axis=1) + 1e-300
    leading = np.where(abs(rows[:, -1]) > floor, rows[:, -1], floor)
    first = np.asarray(-rows[:, -2::-1] / leading[:, None], complex)  # The first row of each companion matrix.
    if order == 2:  # The larger root is free of cancellation, and gives the other through their product.
        middle, product = first[:, 0] / 2, -first[:, 1]
        gap = np.sqrt(middle * middle - product)
        larger = middle + np.where((middle.conj() * gap).real < 0, -gap, gap)
        return np.column_stack([larger, product / np.where(larger == 0, 1, larger)])
    companions = np.tile(np.eye(order, k=-1, dtype=complex), (count, 1, 1))
    companions[:, :1, :] = first[:, None]
    return np.asarray(np.linalg.eigvals(companions), complex)


def precise_roots(polynomial: acb_poly) -> list[acb]:
    """Return the roots of a polynomial with ball coefficients. One of multiplicity m has 1/m of the working digits."""
    terms = polynomial.coeffs()
    while terms and terms[-1].contains(0):
        terms.pop()
    order = len(terms) - 1
    if order < 1:
        return []
    try:
        return acb_poly(terms).roots(tol=arb(2) ** (-3 * ctx.prec // 4), maxprec=2 * ctx.prec)
    except ValueError:  # FLINT cannot isolate a multiple root, but it can approximate the eigenvalues.
        companion = acb_mat(order, order)
        for column in range(order):
            companion[0, column] = -terms[order - 1 - column] / terms[order]
        for row in range(1, order):
            companion[row, row - 1] = 1
        return list(companion.eig(algorithm="approx"))


def zeros(ring: QuotientRing, polynomial: Polynomial) -> list[acb]:
    """Return the zeros of a polynomial in z alone, at the working precision. A multiple one may be listed again."""
    factors = [factor for factor, _ in polynomial.factor()[1] if degree(factor) > 0]
    if ring.generators:
        return [root for factor in ring.in_balls(factors) for root in precise_roots(factor)]
    return [root for factor in factors for root in complex_roots(univariate(factor, 0))]


def distinct(points: Iterable[acb]) -> list[acb]:
    """Return the points without repetitions, from left to right."""
    kept: list[acb] = []
    for point in sorted(points, key=lambda point: (round(float(point.real), 12), float(point.imag))):
        if not is_among(point, kept):
            kept.append(point)
    return kept


def is_among(point: acb, others: Iterable[acb]) -> bool:
    return any(abs(point - other) < NEGLIGIBLE for other in others)


def at(terms: Sequence[acb_poly], z: acb | complex) -> acb_poly:
    """Return the polynomial in the second variable whose coefficients are these polynomials at z."""
    return acb_poly([term(acb(z)) for term in terms])


def log_moduli(roots: Iterable[acb]) -> list[arb]:
    """Return log|root| in increasing order, with -inf for zero."""
    moduli = sorted(abs(root).mid() for root in roots)
    return [modulus.log().mid() if modulus > 0 else arb(-math.inf) for modulus in moduli]
