"""A mesh from which on the number of eigenvalues outside the unit circle follows a straight line in J.

The characteristic polynomials obey a linear recurrence in J, so they are sums of terms A_i(z) w_i(z)^n. The first is
that of the two half-lines, and the ratio of the others to it is what a wave keeps of itself after crossing the mesh
and back: with two terms, |R_out R_in|. Once the first outweighs the others all round the unit circle, Rouché's theorem
gives the polynomial the winding number of A_1 plus n times that of w_1.
"""

import heapq
import math
from functools import lru_cache
from typing import Any

import numpy as np
from flint import acb, acb_poly, arb, ctx

from lbmverify.analysis.eigenvalues.characteristic import Family
from lbmverify.analysis.eigenvalues.factors import lasting_factors
from lbmverify.analysis.eigenvalues.ring import Polynomial
from lbmverify.analysis.eigenvalues.transfer import monic_determinant

_LARGEST_ORDER = 6
_MOST_ARCS = 3000
_NARROWEST = 2**-36


@lru_cache(maxsize=64)
def settling_mesh(family: Family, enough: int, most: int) -> int | None:
    """Return such a mesh, or None if none is certified up to `most`. It seeks no smaller one than `enough`.

    The circle is covered by arcs, on each of which balls bound the steps that the first term needs to prevail.
    The arc with the worst bound is halved, until that bound is close to the value at a point.
    """
    if not family.form.boundaries or family.transfer.order > _LARGEST_ORDER:
        return None
    with ctx.workprec(96):
        terms = _Terms(family)
        seen = max(terms.steps_needed(angle, 0) for angle in (0, 0.5, 1))
        middle, half = (0.5, 0.5) if family.ring.is_real else (0.0, 1.0)
        arcs = [(-math.inf, half, middle)]
        for count in range(_MOST_ARCS):
            bound, half, middle = -arcs[0][0], arcs[0][1], arcs[0][2]
            seen = max(seen, terms.steps_needed(middle, 0)) if count % 8 == 0 else seen
            if terms.first + seen > most or half < _NARROWEST or bound <= max(enough - terms.first, 1.02 * seen + 2):
                break
            heapq.heappop(arcs)
            for centre in (middle - half / 2, middle + half / 2):
                heapq.heappush(arcs, (-terms.steps_needed(centre, half / 2), half / 2, centre))
    mesh = terms.first - arcs[0][0]
    return int(mesh) if mesh <= most else None


class _Terms:
    """The recurrence P(w) = 0 and the polynomial G for which A_i = G(w_i) / P'(w_i), on meshes from `first` on."""

    def __init__(self, family: Family) -> None:
        ring, w = family.ring, family.ring.kappa
        even, odd = (lasting_factors(family, points) for points in (0, 1))
        transfer = even.transfer
        columns = [{j: w * int(i == j) - entry for j, entry in enumerate(row)} for i, row in enumerate(transfer.step)]
        recurrence = monic_determinant(columns, ring)
        transient = min(int(powers[1]) for powers in recurrence.monoms())
        recurrence /= w**transient
        self.order = int(recurrence.degrees()[1])
        self.first = max(even.first, odd.first) + transient
        common = math.prod((f.exact**f.multiplicity for f in even.common), start=ring.one).gcd(
            math.prod((f.exact**f.multiplicity for f in odd.common), start=ring.one)
        )
        values = [ring.reduced(transfer.polynomial(self.first + n) // common) for n in range(self.order)]
        numerator = ring.dot(values, [recurrence // w ** (n + 1) for n in range(self.order)])
        self.recurrence, self.numerator = (ring.in_balls(_coefficients(each, w)) for each in (recurrence, numerator))
        self.scale, factors = ring.reduced(recurrence.resultant(numerator, "kappa")).factor_squarefree()
        self.factors = [(ring.in_balls([factor])[0], power) for factor, power in factors]

    def steps_needed(self, angle: float, half: float) -> float:
        """Return an n from which on the first term prevails on an arc, given in half turns, or else infinity."""
        z = acb(arb(angle, half)).exp_pi_i()
        recurrence, numerator = (acb_poly([p(z) for p in each]) for each in (self.recurrence, self.numerator))
        roots = _enclosed_roots(recurrence)
        tops = [abs(numerator(root)) for root in roots]
        slopes = [math.prod((abs(a - b) for b in roots if b is not a), start=arb(1)) for a in roots]
        # G(w_1) is the small difference of large terms, but the product of all the G(w_i) is a known polynomial.
        product = math.prod((abs(factor(z)).lower().max(0) ** power for factor, power in self.factors), start=arb(1))
        first = tops[0].lower().max((abs(self.scale) * product / math.prod(top.upper() for top in tops[1:])).lower())
        if not (first > 0 and abs(roots[0]) > 0 and all(slope > 0 for slope in slopes)):
            return math.inf
        needed = 0.0
        for root, top, slope in zip(roots[1:], tops[1:], slopes[1:], strict=True):
            damping = abs(roots[0]).lower() / abs(root).upper()
            gain = (self.order - 1) * top.upper() * slopes[0].upper() / (first * slope.lower())
            steps = float((gain.upper().max(0.5).log() / damping.log()).upper())
            if not (damping > 1 and math.isfinite(steps)):
                return math.inf
            needed = max(needed, math.floor(steps + 1.001))
        return needed


def _coefficients(polynomial: Polynomial, w: Polynomial) -> list[Polynomial]:
    return [polynomial // w**power % w for power in range(polynomial.degrees()[1] + 1)]


def _enclosed_roots(polynomial: Any) -> list[Any]:
    """Return balls, largest root first, of which each holds one root if they are disjoint. See `enclosures`."""
    order = polynomial.degree()
    companion = np.eye(order, k=-1, dtype=complex)
    companion[0] = [-complex(polynomial[i]) / complex(polynomial[order]) for i in range(order - 1, -1, -1)]
    nodes = [acb(root) for root in sorted(np.linalg.eigvals(companion).tolist(), key=abs, reverse=True)]
    radii = [(order * abs(polynomial(a) / math.prod(a - b for b in nodes if b is not a))).upper() for a in nodes]
    return [node + acb(arb(0, radius), arb(0, radius)) for node, radius in zip(nodes, radii, strict=True)]
