"""The recurrence in J that the characteristic polynomials obey, and the factor that each further node brings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import QuotientRing, degree
from lbmverify.analysis.spectra.mesh.laplace import monic_determinant
from lbmverify.analysis.spectra.mesh.transfer import Transfer

LARGEST_ORDER = 6
"""Above this order the recurrence costs more to write out than it saves."""


class Primitive(NamedTuple):
    """The characteristic polynomial, n steps from the transfer's first mesh, is contentⁿ times the transfer's."""

    content: Polynomial
    transfer: Transfer


def recurrence(transfer: Transfer) -> list[Polynomial]:
    """Return c_1, ..., c_r with det(w - step) = w^r + c_1 w^(r-1) + ... + c_r.

    By the Cayley-Hamilton theorem the transfer's polynomials p_J then obey

        p_(J+r) + c_1 p_(J+r-1) + ... + c_r p_J = 0.
    """
    w = transfer.ring.kappa  # The step holds no kappa, so that variable is free.
    columns = [{j: -entry for j, entry in enumerate(row)} for row in transfer.step]
    for i, column in enumerate(columns):
        column[i] += w
    determinant = monic_determinant(columns, transfer.ring)
    leading, *others = (determinant // w**power % w for power in range(transfer.order, -1, -1))
    return [coefficient / leading for coefficient in others]


def primitive(transfer: Transfer) -> Primitive:
    """Take out of a transfer the factor g that each step brings.

    Such a g divides every entry of the step, or else g^k divides each c_k of the recurrence. In the second case the
    new step is the companion matrix of the c_k / g^k.
    """
    ring, order = transfer.ring, transfer.order
    content = ring.gcd(entry for row in transfer.step for entry in row)
    transfer = replace(transfer, step=[[entry / content for entry in row] for row in transfer.step])
    if order > LARGEST_ORDER:
        return Primitive(content, transfer)
    coefficients = recurrence(transfer)
    hidden = _hidden_content(ring, coefficients)
    if degree(hidden) < 1:
        return Primitive(content, transfer)

    identity = [[ring.one if i == j else ring.zero for j in range(order)] for i in range(order)]
    top_row = [-coefficient / hidden**k for k, coefficient in enumerate(coefficients, 1)]
    first = transfer.first + order - 1
    scale = content ** (order - 1)
    tail = [ring.reduced(transfer.polynomial(first - k) * hidden**k * scale) for k in range(order)]
    return Primitive(content * hidden, Transfer(ring, identity[0], [top_row, *identity[:-1]], tail, first))


def _hidden_content(ring: QuotientRing, coefficients: Sequence[Polynomial]) -> Polynomial:
    """Return the greatest monic g such that g^k divides each c_k."""
    hidden = ring.one
    for factor, _ in ring.gcd(coefficients).factor()[1]:
        powers = [_times_divided(each, factor) // k for k, each in enumerate(coefficients, 1) if each]
        hidden = hidden * factor ** min(powers)
    return hidden / hidden.leading_coefficient()


def _times_divided(polynomial: Polynomial, factor: Polynomial) -> int:
    """Return how many times a factor divides a polynomial that is not zero."""
    times = 0
    while not polynomial % factor ** (times + 1):
        times += 1
    return times
