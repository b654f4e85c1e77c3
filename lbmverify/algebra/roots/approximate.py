"""Roots of the ring's polynomials: in bulk in double precision, or one polynomial at a time with many digits."""

import math
from typing import Any, TypeAlias

import numpy as np
from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq_poly
from numpy.typing import NDArray

from lbmverify.algebra import polynomials
from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import QuotientRing, degree
from lbmverify.errors import Inconclusive

Points: TypeAlias = NDArray[np.complex128]

BITS = 512
NEGLIGIBLE = 1e-40
"""Numbers that are computed to `BITS` bits and differ by less than this are taken to be equal."""


def by_powers(polynomial: Polynomial) -> list[Polynomial]:
    """Return the coefficients of a polynomial in its second variable, lowest first."""
    return polynomials.coefficients(polynomial, 1)


def table(ring: QuotientRing, polynomial: Polynomial) -> Points:
    """Return the coefficients as doubles, by powers of z and of the second variable. The largest has modulus 1."""
    with ctx.workprec(BITS):
        columns = [column.coeffs() for column in ring.in_balls(by_powers(polynomial))]
        largest = max(abs(entry).mid() for column in columns for entry in column)
        values = np.zeros((degree(polynomial) + 1, len(columns)), complex)
        for index, column in enumerate(columns):
            values[: len(column), index] = [complex(entry / largest) for entry in column]
    return values


def rounded_roots(coefficients: Points) -> Points:
    """Return the roots of each row of coefficients, lowest first. A row that drops in degree gives huge roots."""
    count, order = len(coefficients), coefficients.shape[1] - 1
    floor = 1e-100 * abs(coefficients).max(axis=1) + 1e-300
    leading = np.where(abs(coefficients[:, -1]) > floor, coefficients[:, -1], floor)
    first = np.asarray(-coefficients[:, -2::-1] / leading[:, None], complex)
    if order == 2:  # The larger root is free of cancellation, and gives the other through their product.
        middle, product = first[:, 0] / 2, -first[:, 1]
        gap = np.sqrt(middle * middle - product)
        larger = middle + np.where((middle.conj() * gap).real < 0, -gap, gap)
        return np.column_stack([larger, product / np.where(larger == 0, 1, larger)])
    companions = np.tile(np.eye(order, k=-1, dtype=complex), (count, 1, 1))
    companions[:, :1, :] = first[:, None]
    return np.asarray(np.linalg.eigvals(companions), complex)


def precise_roots(polynomial: Any) -> list[Any]:
    """Return the roots of a polynomial with ball coefficients. One of multiplicity m has 1/m of the working digits."""
    coefficients = polynomial.coeffs()
    while coefficients and coefficients[-1].contains(0):
        coefficients.pop()
    if (order := len(coefficients) - 1) < 1:
        return []
    try:
        return list(acb_poly(coefficients).roots(tol=arb(2) ** (-3 * ctx.prec // 4), maxprec=2 * ctx.prec))
    except ValueError:
        first = [-coefficient / coefficients[-1] for coefficient in coefficients[-2::-1]]
        below = [[int(row == column) for column in range(order)] for row in range(order - 1)]
        return list(acb_mat([first, *below]).eig(algorithm="approx"))


def zeros(ring: QuotientRing, polynomial: Polynomial) -> list[Any]:
    """Return the zeros of a polynomial in z alone, at the working precision. A multiple one may be listed again."""
    factors = [factor for factor, _ in polynomial.factor()[1] if degree(factor) > 0]
    if ring.generators:
        return [root for factor in ring.in_balls(factors) for root in precise_roots(factor)]
    coefficients = ([factor[power, 0] for power in range(degree(factor) + 1)] for factor in factors)
    return [root for each in coefficients for root, _ in fmpq_poly(each).complex_roots()]


def distinct(points: list[Any]) -> list[Any]:
    """Return the points without repetitions, from left to right."""
    kept: list[Any] = []
    for point in sorted(points, key=lambda point: (round(float(point.real), 12), float(point.imag))):
        if not is_among(point, kept):
            kept.append(point)
    return kept


def is_among(point: Any, others: Any) -> bool:
    return any(abs(point - other) < NEGLIGIBLE for other in others)


def norm(ring: QuotientRing, polynomial: Polynomial) -> Polynomial:
    """Return the product of a polynomial's conjugates. It has rational coefficients and keeps every zero."""
    if not ring.is_algebraic:
        raise Inconclusive("this part of a limit spectrum needs coefficients that are algebraic numbers")
    for relation in ring.relations:
        variable = next(index for index, power in enumerate(relation.degrees()) if power > 0)
        polynomial = relation.resultant(polynomial, variable)
    if not polynomial:
        raise Inconclusive("the scheme's irrational coefficients are related in a way that was not recognised")
    return polynomial


def exact_quotient(ring: QuotientRing, multiple: Polynomial, divisor: Polynomial) -> Polynomial:
    """Return the quotient of a multiple of a polynomial in z, up to a rational factor."""
    leading = ring.leading(divisor)
    if not leading.is_constant():
        # The norm of x - a vanishes at x = a, so its other terms give the inverse of a.
        coefficients = by_powers(norm(ring, ring.kappa - leading))
        inverse = ring.reduced(sum(each * leading**power for power, each in enumerate(coefficients[1:])))
        if not coefficients[0]:
            raise Inconclusive("the scheme's irrational coefficients are related in a way that was not recognised")
        multiple, divisor = ring.reduced(multiple * inverse), ring.reduced(divisor * inverse)
    return ring.reduced(multiple // divisor)


def at(coefficients: list[Any], z: Any) -> Any:
    """Return the polynomial in the second variable whose coefficients are these polynomials at z."""
    return acb_poly([coefficient(acb(z)) for coefficient in coefficients])


def log_moduli(roots: list[Any]) -> list[Any]:
    """Return log|root| in increasing order, with -inf for zero."""
    moduli = sorted(abs(root).mid() for root in roots)
    return [modulus.log().mid() if modulus > 0 else arb(-math.inf) for modulus in moduli]
