"""Cut a region into cells on each of which a reflection coefficient keeps its pole order and its leading term.

With one reflected root and one incident root, the coefficient is a ratio A/B of polynomials in z and the two roots.
It is L (z - z0)^-p to first order exactly when (z - z0)^p A - L B vanishes to a higher order than B. The orders of all
three stay the same on a cell, for the reason that those of the modes do.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import sympy
from sympy import Expr

from lbmverify.algebra.polynomials import Polynomial, coefficients, degree, factors, remainder, replaced, resultant
from lbmverify.algebra.steps import Gap, Steps, witnesses
from lbmverify.algebra.stratum import KAPPA, Ratio, Stratum, Z
from lbmverify.analysis.stability.region.bulk import Bulk, collisions
from lbmverify.analysis.stability.region.characteristic import FREQUENCY
from lbmverify.analysis.stability.region.partition import Partition
from lbmverify.analysis.stability.region.response import Response, differences, on_branches
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import HalfLine

REFLECTED, INCIDENT = sympy.Dummy("reflected"), sympy.Dummy("incident")

_OTHER = KAPPA + 1


@dataclass(frozen=True)
class Claimed:
    """The formulas that a claim about a reflection coefficient names."""

    z: Expr | None = None
    kappa: Expr | None = None
    distance: int = 0
    """How many nodes from the boundary the amplitudes are taken."""
    terms: Sequence[tuple[Expr, Expr]] = field(default_factory=tuple)
    """Each pole order with the leading coefficient that is claimed for it."""
    formula: Expr | None = None
    """The whole coefficient, in FREQUENCY, REFLECTED and INCIDENT."""


def reflection_steps(half_line: HalfLine, claimed: Claimed, stratum: Stratum) -> Steps:
    """Yield points of the stratum that stand for all of it."""
    if not stratum.free or not stratum.cells([]):
        yield from witnesses(stratum, stratum.cells([]))
        return
    response, partition = Response(half_line, stratum, Bulk.of(half_line.stencil, stratum)), Partition(stratum)
    characteristic = response.bulk.characteristic
    watched = [*collisions(characteristic), *coefficients(characteristic, KAPPA)]
    if (response.bulk.stable_roots, degree(characteristic, KAPPA)) == (1, 2):
        pair = _Pair(response, claimed.distance)
        watched += pair.norms([*pair.parts, *(pair.difference(claimed.z, *term) for term in claimed.terms)])
        if claimed.formula is not None:
            top, bottom = pair.stratum.ratio(claimed.formula)
            watched += pair.norms([bottom])
            if pair.vanishes(bottom) or not pair.vanishes(pair.above * bottom - pair.below * top):
                yield Gap("the formula is not an identity in the parameters")
    else:
        yield Gap("a proof about reflection needs one incident and one reflected wave")
        watched += response.norms(response.determinant)
    if claimed.kappa is not None:
        top, bottom = stratum.ratio(claimed.kappa)
        watched += on_branches(response, [bottom * stratum.context.gen(KAPPA) - top])
    others, moving = partition.in_z(watched), []
    if claimed.z is not None:
        if sympy.I in stratum.constants.values() and claimed.kappa is None and (abs(claimed.z) >= 1) != sympy.true:
            yield Gap("which root is the smaller at a complex z inside the disk is not followed")
        top, bottom = stratum.ratio(claimed.z)
        if top.is_zero():
            raise Inconclusive("a proof about reflection needs z other than 0")
        moving = partition.in_z([bottom * stratum.context.gen(Z) - top, top])
    cells = partition.cells(moving, others)
    yield from witnesses(stratum, cells if moving else cells[:1])
    yield from partition.remainder(lambda part: reflection_steps(half_line, claimed, part))


class _Pair:
    """The coefficient as `above` over `below`, with the reflected root for kappa and the incident one beside it."""

    def __init__(self, response: Response, distance: int) -> None:
        stratum, bulk = response.stratum, response.bulk
        self.z, reflected, incident = map(stratum.context.gen, (Z, KAPPA, _OTHER))
        names = {FREQUENCY: self.z, REFLECTED: reflected, INCIDENT: incident}
        self.stratum = replace(stratum, values={**stratum.values, **{k: (v, v**0) for k, v in names.items()}})
        ((self.stable, _),) = bulk.stable_branches
        other = next((branch for branch in bulk.branches if branch != self.stable), self.stable)
        self.unstable = differences(other, range(KAPPA if other == self.stable else _OTHER, _OTHER + 1))[-1]
        leaving, arriving = (self._wave(response, branch) for branch in (self.stable, other))
        arriving = replaced(arriving[0], KAPPA, incident), replaced(arriving[1], KAPPA, incident)
        self.parts = [*leaving, *arriving]
        above, below = -arriving[0] * leaving[1] * reflected**distance, leaving[0] * arriving[1] * incident**distance
        if any(map(self.vanishes, self.parts[:2] + self.parts[3:])):
            raise Inconclusive("a wave satisfies the boundary rule, or misses the conserved moment, at every z")
        self.above, self.below = above / above.gcd(below), below / above.gcd(below)

    @staticmethod
    def _wave(response: Response, branch: Polynomial) -> Ratio:
        """Return what the boundary leaves of a wave, and the wave's first conserved moment."""
        return response.residual(branch), response.moments_of(response.vector(branch))[0]

    def difference(self, z: Expr, order: Expr, leading: Expr) -> Polynomial:
        """Return the numerator of R - leading/(z - z0)^order. Both are squared if the order is a half-integer."""
        (top, bottom), power = self.stratum.ratio(order), 1
        if not (top.is_constant() and bottom.is_one() and (twice := 2 * top.leading_coefficient()).q == 1):
            raise Inconclusive("a pole order is not a constant multiple of 1/2")
        if twice.p % 2:
            power = 2
        top, bottom = self.stratum.ratio(leading**power * (FREQUENCY - z) ** (-int(twice.p) * power // 2))
        return self.above**power * bottom - self.below**power * top

    def vanishes(self, polynomial: Polynomial) -> bool:
        """Return whether a polynomial is zero at the two roots for every z."""
        reductions = (resultant(self.unstable, each, _OTHER) for each in factors([polynomial]))
        return not polynomial or not all(remainder(each, self.stable, KAPPA) for each in reductions)

    def norms(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the factors that vanish where one of `polynomials` does at the two roots, unless it always does."""
        for variable, relation in ((_OTHER, self.unstable), (KAPPA, self.stable)):
            found = factors(polynomials)
            polynomials = [resultant(relation, each, variable) if degree(each, variable) else each for each in found]
        return factors(polynomials)
