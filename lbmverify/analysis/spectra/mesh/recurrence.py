"""The recurrence in J that the characteristic polynomials obey, and the factor that each further node brings."""

import itertools
import math
from dataclasses import replace

from lbmverify.algebra.ring import Polynomial, degree
from lbmverify.analysis.spectra.mesh.transfer import Transfer, monic_determinant

LARGEST_ORDER = 6
"""Above this order the recurrence costs more to write out than it saves."""


def recurrence(transfer: Transfer) -> list[Polynomial]:
    """Return c_1, ..., c_r with det(w - step) = w^r + c_1 w^(r-1) + ... + c_r."""
    ring, w = transfer.ring, transfer.ring.kappa
    columns = [{j: w * int(i == j) - entry for j, entry in enumerate(row)} for i, row in enumerate(transfer.step)]
    determinant = monic_determinant(columns, ring)
    leading, *others = (determinant // w**power % w for power in range(transfer.order, -1, -1))
    return [coefficient / leading for coefficient in others]


def primitive(transfer: Transfer) -> tuple[Polynomial, Transfer]:
    """Return a factor g, and a transfer whose polynomial, n steps from its first mesh, is the given one's over gⁿ.

    Such a g divides every entry of the step, or else g^k divides each c_k of the recurrence. In the second case the
    new step is the companion matrix of the c_k / g^k.
    """
    content = transfer.ring.gcd(entry for row in transfer.step for entry in row)
    transfer = replace(transfer, step=[[entry / content for entry in row] for row in transfer.step])
    if transfer.order > LARGEST_ORDER:
        return content, transfer
    ring, order, coefficients = transfer.ring, transfer.order, recurrence(transfer)
    hidden = math.prod(
        (
            factor ** min(_valuation(each, factor) // k for k, each in enumerate(coefficients, 1) if each)
            for factor, _ in transfer.ring.gcd(coefficients).factor()[1]
        ),
        start=ring.one,
    )
    if degree(hidden) < 1:
        return content, transfer
    hidden /= hidden.leading_coefficient()
    top = [-each / hidden**k for k, each in enumerate(coefficients, 1)]
    step = [top, *([ring.one * int(i == j) for j in range(order)] for i in range(order - 1))]
    last, scale = transfer.first + order - 1, content ** (order - 1)
    tail = [ring.reduced(transfer.polynomial(last - k) * hidden**k * scale) for k in range(order)]
    return content * hidden, Transfer(ring, [ring.one, *[ring.zero] * (order - 1)], step, tail, last)


def _valuation(polynomial: Polynomial, factor: Polynomial) -> int:
    return next(power for power in itertools.count() if polynomial % factor ** (power + 1))
