"""The shortest recurrence in J that the characteristic polynomials obey. Its roots are the growth rates w(z)."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

from flint import acb, acb_mat, ctx

from lbmverify.algebra.ring import Polynomial, Ring, degree
from lbmverify.algebra.roots.approximate import at, by_powers, distinct, exact_quotient, precise_roots
from lbmverify.analysis.spectra.mesh.transfer import Transfer
from lbmverify.errors import Inconclusive

LONGEST = 8
"""The most terms that are worked out exactly. A system with two waves each way has six."""
_LARGEST = 1500
_PROBE = 0.7109375 + 0.44921875j


@dataclass(frozen=True)
class Recurrence:
    """The polynomials are Σ c(z) w(z)^n, over the roots w of `rates`. The ring's second variable stands for w."""

    rates: Polynomial
    """Monic in w."""
    numerator: Polynomial
    """c is this over the derivative of `rates`, at w."""
    hankel: Polynomial
    """The product of the coefficients c and the discriminant of `rates`. It is not zero."""


def count_terms(transfer: Transfer) -> tuple[int, int]:
    """Return how many terms c(z) w(z)^n are seen at one z, and the first n from which they are all that is left.

    The number is the rank of a Hankel matrix, after as many steps as kill the transfer's nilpotent part.
    """
    order = transfer.order
    height = max(each.height_bits() for row in transfer.step for entry in row for each in entry.coeffs())
    with ctx.workprec(256 + 4 * order * (order + height)):
        values = [polynomial(acb(_PROBE)) for polynomial in transfer.in_balls()]
        head, vector = acb_mat(1, order, values[:order]), acb_mat(order, 1, values[order : 2 * order])
        step, terms = acb_mat(order, order, values[2 * order :]), []
        for _ in range(3 * order + 1):
            terms.append((head * vector)[0, 0])
            vector = step * vector

        def is_regular(start: int, size: int) -> bool:
            return not acb_mat([terms[i : i + size] for i in range(start, start + size)]).det().contains(0)

        rank = next((size for size in range(order, 0, -1) if is_regular(order, size)), 0)
        return rank, next((start + 1 for start in range(order - 1, -1, -1) if is_regular(start, rank + 1)), 0)


def count_rates(ring: Ring, dispersion: Polynomial, outer: int) -> int | None:
    """Return how many different products of `outer` roots kappa there are, or None if a root is repeated."""
    with ctx.workprec(1024):
        roots = precise_roots(at(ring.in_balls(by_powers(dispersion)), _PROBE))
        if len(distinct(roots)) < len(roots):
            return None
        return len(distinct([math.prod(chosen, start=acb(1)) for chosen in itertools.combinations(roots, outer)]))


def shortest_recurrence(transfer: Transfer, length: int, start: int) -> Recurrence:
    """Return the recurrence with `length` rates that holds after `start` steps, which is checked exactly.

    Bordering the Hankel matrix of the polynomials with the powers of w gives a determinant that vanishes at each rate.
    What it leaves of the sequence obeys the transfer's own recurrence, so it is zero if its first terms are.
    """
    if length > LONGEST:
        raise Inconclusive(f"the characteristic polynomial has {length} terms c(z) w(z)^J, and the limit is {LONGEST}")
    ring, order = transfer.ring, transfer.order
    vector, terms = transfer.tail, []
    for steps in range(start + order + length):
        if steps >= start:
            terms.append(ring.dot(transfer.head, vector))
        vector = transfer.advanced(vector)
    common = terms[0]
    for term in terms:
        common = common.gcd(term)
    terms = [term / common for term in terms]
    if length * degree(terms[2 * length - 1]) * 2 ** len(ring.generators) > _LARGEST:
        raise Inconclusive("the Hankel determinant of the characteristic polynomials is too large")
    bordered = _determinant([[*terms[i : i + length], ring.kappa**i] for i in range(length + 1)])
    bordered = ring.reduced(bordered)
    hankel = by_powers(bordered)[-1] if bordered else bordered
    rates = exact_quotient(ring, bordered, hankel) if hankel else bordered
    coefficients = by_powers(rates)
    if len(coefficients) != length + 1 or any(ring.dot(coefficients, terms[n : n + length + 1]) for n in range(order)):
        raise Inconclusive("the recurrence of the characteristic polynomials was not found")
    numerator = sum(ring.dot(coefficients[k + 1 :], terms[: length - k]) * ring.kappa**k for k in range(length))
    return Recurrence(rates, ring.reduced(common * numerator), ring.reduced(common * hankel))


def _determinant(rows: list[list[Polynomial]]) -> Any:
    """Return the determinant up to its sign, by Bareiss's elimination."""
    divisor = 1
    while len(rows) > 1:
        pivot = rows.pop(next((index for index, row in enumerate(rows) if row[0]), 0))
        if not pivot[0]:
            return pivot[0]
        rows = [
            [(pivot[0] * a - row[0] * b) / divisor for a, b in zip(row[1:], pivot[1:], strict=True)] for row in rows
        ]
        divisor = pivot[0]
    return rows[0][0]
