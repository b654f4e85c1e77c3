"""The shortest recurrence in J that the characteristic polynomials obey. Its roots are the growth rates w(z)."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from flint import acb, acb_mat, ctx

from lbmverify.algebra.polynomials import LAST_RESORT, Polynomial, determinant
from lbmverify.algebra.quotient_ring import QuotientRing, degree
from lbmverify.algebra.roots.approximate import at, by_powers, distinct, precise_roots
from lbmverify.analysis.spectra.mesh.transfer import Transfer
from lbmverify.errors import Inconclusive

LONGEST = 8
"""The most terms that are worked out exactly. A system with two waves each way has six."""
_LARGEST = 1500
"""A bound on the degree of the Hankel determinant, counted twice for each irrational number."""
_PROBE = acb(0.7109375, 0.44921875)
"""An arbitrary z, at which a count is what it is almost everywhere. What follows from it is checked exactly."""


class Terms(NamedTuple):
    number: int
    """How many terms c(z) w(z)^n there are."""
    start: int
    """The first n from which they are all that is left."""


@dataclass(frozen=True)
class MeshRecurrence:
    """The polynomials are Σ c(z) w(z)^n, over the roots w of `rates`. The ring's second variable stands for w."""

    rates: Polynomial
    """Monic in w."""
    numerator: Polynomial
    """c is this over the derivative of `rates`, at w."""
    hankel: Polynomial
    """The product of the coefficients c and the discriminant of `rates`. It is not zero."""


def count_terms(transfer: Transfer) -> Terms:
    """Return how many terms c(z) w(z)^n are seen at one z, and the first n from which they are all that is left.

    The number is the rank of a Hankel matrix, after as many steps as kill the transfer's nilpotent part.
    """
    order = transfer.order
    height = max(each.height_bits() for row in transfer.step for entry in row for each in entry.coeffs())
    with ctx.workprec(256 + 4 * order * (order + height)):
        head, step, vector = transfer.in_balls().at(_PROBE)
        values = []
        for _ in range(3 * order + 1):
            values.append((head * vector)[0, 0])
            vector = step * vector

        def is_regular(start: int, size: int) -> bool:
            hankel = acb_mat([values[i : i + size] for i in range(start, start + size)])
            return not hankel.det().contains(0)

        rank = order
        while rank > 0 and not is_regular(order, rank):
            rank -= 1
        start = order
        while start > 0 and not is_regular(start - 1, rank + 1):
            start -= 1
    return Terms(rank, start)


def count_rates(ring: QuotientRing, dispersion: Polynomial, outer: int) -> int | None:
    """Return how many different products of `outer` roots kappa there are, or None if a root is repeated."""
    with ctx.workprec(1024):
        roots = precise_roots(at(ring.in_balls(by_powers(dispersion)), _PROBE))
        if len(distinct(roots)) < len(roots):
            return None
        products = [math.prod(chosen, start=acb(1)) for chosen in itertools.combinations(roots, outer)]
        return len(distinct(products))


def shortest_recurrence(transfer: Transfer, terms: Terms) -> MeshRecurrence:
    """Return the recurrence that has these terms, which is checked exactly.

    With r terms and the polynomials p_0, p_1, ..., the rates are the roots w of the bordered Hankel determinant

        det [p_i  p_(i+1)  ...  p_(i+r-1)  w^i],   with rows i = 0, ..., r   (Prony's method).

    What it leaves of the sequence obeys the transfer's own recurrence, so it is zero if its first terms are.
    """
    length, start = terms
    if length > LONGEST:
        raise Inconclusive(f"the characteristic polynomial has {length} terms c(z) w(z)^J, and the limit is {LONGEST}")
    ring, w = transfer.ring, transfer.ring.kappa
    vector, sequence = transfer.tail, []
    for steps in range(start + transfer.order + length):
        if steps >= start:
            sequence.append(ring.dot(transfer.head, vector))
        vector = transfer.advanced(vector)
    common = ring.gcd(sequence)
    sequence = [polynomial / common for polynomial in sequence]
    if length * degree(sequence[2 * length - 1]) * 2 ** len(ring.generators) > _LARGEST:
        raise Inconclusive("the Hankel determinant of the characteristic polynomials is too large")

    not_found = Inconclusive("the recurrence of the characteristic polynomials was not found")
    rows = [[*sequence[i : i + length], w**i] for i in range(length + 1)]
    bordered = ring.reduced(determinant(rows, LAST_RESORT))
    if bordered.degrees()[1] != length:
        raise not_found
    hankel = by_powers(bordered)[-1]
    rates = ring.exact_quotient(bordered, hankel)
    coefficients = by_powers(rates)
    if len(coefficients) != length + 1:
        raise not_found
    if any(ring.dot(coefficients, sequence[n : n + length + 1]) for n in range(transfer.order)):
        raise not_found
    numerator = ring.zero
    for k in range(length):
        numerator += ring.dot(coefficients[k + 1 :], sequence[: length - k]) * w**k
    return MeshRecurrence(rates, ring.reduced(common * numerator), ring.reduced(common * hankel))
