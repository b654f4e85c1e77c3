"""Cut a region into cells on each of which a reflection coefficient keeps its pole order and its leading term.

Let r(kappa) be what the boundary rule leaves of a wave, and m(kappa) the wave's conserved moment. With one reflected
root and one incident root, the coefficient is a ratio of polynomials in z and the two roots:

    R = A/B = -(r(incident)/m(incident)) / (r(reflected)/m(reflected)).

It is L (z - z0)^-p to first order exactly when (z - z0)^p A - L B vanishes to a higher order than B. The orders of all
three stay the same on a cell, for the reason that those of the modes do (`region.modes` has the argument).
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import sympy
from flint import fmpq
from sympy import Expr

from lbmverify.algebra.polynomials import (
    Polynomial,
    coefficients,
    degree,
    factors,
    norm,
    remainder,
    replaced,
    resultant,
)
from lbmverify.algebra.steps import Gap, Steps, witnesses
from lbmverify.algebra.stratum import KAPPA, Ratio, Stratum, Z
from lbmverify.algebra.symbols import complex_symbol
from lbmverify.analysis.stability.region.bulk import Bulk, collisions
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, with_variables, without_zero_terms
from lbmverify.analysis.stability.region.partition import Partition
from lbmverify.analysis.stability.region.response import SymbolicResponse, differences, on_branches
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import HalfLine

REFLECTED, INCIDENT = complex_symbol("kappa_reflected"), complex_symbol("kappa_incident")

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


def reflection_steps(half_line: HalfLine, claimed: Claimed, stratum: Stratum, sheet: Worksheet | None = None) -> Steps:
    """Yield points of the stratum that stand for all of it."""
    if not stratum.free or not stratum.cells([]):
        yield from witnesses(stratum, stratum.cells([]))
        return
    response, partition = SymbolicResponse(half_line, stratum, Bulk.of(half_line.stencil, stratum)), Partition(stratum)
    characteristic = response.bulk.characteristic
    watched = [*collisions(characteristic), *coefficients(characteristic, KAPPA)]
    if (response.bulk.stable_roots, degree(characteristic, KAPPA)) == (1, 2):
        pair = WavePair(response, claimed.distance)
        watched += pair.norms([*pair.parts, *(pair.difference(claimed.z, *term) for term in claimed.terms)])
        if claimed.formula is not None:
            _, denominator = pair.stratum.ratio(claimed.formula)
            watched += pair.norms([denominator])
            if pair.vanishes(denominator) or not pair.vanishes(pair.minus(claimed.formula)):
                yield Gap("the formula is not an identity in the parameters", doubtful=True)
    else:
        yield Gap("a proof about reflection needs one incident and one reflected wave")
        watched += response.norms(response.determinant)
    if claimed.kappa is not None:
        numerator, denominator = stratum.ratio(claimed.kappa)
        watched += on_branches(response, [denominator * stratum.context.gen(KAPPA) - numerator])
    others, moving = partition.in_z(watched), []
    if claimed.z is not None:
        is_complex = sympy.I in stratum.constants.values()
        if is_complex and claimed.kappa is None and (abs(claimed.z) >= 1) != sympy.true:
            yield Gap("which root is the smaller at a complex z inside the disk is not followed")
        numerator, denominator = stratum.ratio(claimed.z)
        if numerator.is_zero():
            raise Inconclusive("a proof about reflection needs z other than 0")
        moving = partition.in_z([denominator * stratum.context.gen(Z) - numerator, numerator])
    cells = partition.cells(moving, others)
    if sheet is not None:
        sheet.fill(partition, {"P": characteristic, "D": response.determinant})
    if not moving:  # An identity holds wherever its terms keep their meaning.
        cells = cells[:1] + partition.null_points(others)
    yield from witnesses(stratum, cells)
    yield from partition.remainder(lambda part: reflection_steps(half_line, claimed, part))


class WavePair:
    """The coefficient as a quotient, with the reflected root for kappa and the incident one beside it."""

    def __init__(self, response: SymbolicResponse, distance: int) -> None:
        bulk = response.bulk
        reflected, incident = bulk.context.gen(KAPPA), bulk.context.gen(_OTHER)
        self.stratum = with_variables(response.stratum, {FREQUENCY: Z, REFLECTED: KAPPA, INCIDENT: _OTHER})
        ((self.stable, _),) = bulk.stable_branches
        other = next((branch for branch in bulk.branches if branch != self.stable), self.stable)
        self.incident_branch = replaced(other, KAPPA, incident)
        if other == self.stable:  # The incident root is the one that the reflected root leaves.
            self.unstable = differences(other, range(KAPPA, _OTHER + 1))[-1]
        else:
            self.unstable = self.incident_branch
        residual_out, moment_out = self._wave(response, self.stable)
        residual_in, moment_in = (replaced(part, KAPPA, incident) for part in self._wave(response, other))
        self.parts = [residual_out, moment_out, residual_in, moment_in]
        if any(map(self.vanishes, (residual_out, moment_out, moment_in))):
            raise Inconclusive("a wave satisfies the boundary rule, or misses the conserved moment, at every z")
        numerator = -residual_in * moment_out * reflected**distance
        denominator = residual_out * moment_in * incident**distance
        shared = numerator.gcd(denominator)
        self.numerator, self.denominator = numerator / shared, denominator / shared

    @staticmethod
    def _wave(response: SymbolicResponse, branch: Polynomial) -> Ratio:
        """Return what the boundary leaves of a wave, and the wave's first conserved moment."""
        return response.residual(branch), response.moments_of(response.vector(branch))[0]

    def minus(self, formula: Expr, power: int = 1) -> Polynomial:
        """Return the numerator of R^power - formula."""
        numerator, denominator = self.stratum.ratio(formula)
        return self.numerator**power * denominator - self.denominator**power * numerator

    def difference(self, z: Expr, order: Expr, leading: Expr) -> Polynomial:
        """Return the numerator of R - leading/(z - z0)^order. Both are squared if the order is a half-integer."""
        numerator, denominator = self.stratum.ratio(2 * order)
        twice = numerator.leading_coefficient() if numerator else fmpq(0)
        if not (numerator.is_constant() and denominator.is_one() and twice.q == 1):
            raise Inconclusive("a pole order is not a constant multiple of 1/2")
        power = 2 if twice.p % 2 else 1
        return self.minus(leading**power * (FREQUENCY - z) ** (-int(twice.p) * power // 2), power)

    def vanishes(self, polynomial: Polynomial) -> bool:
        """Return whether a polynomial is zero at the two roots for every z."""
        reductions = (resultant(self.unstable, each, _OTHER) for each in factors([polynomial]))
        remainders = (without_zero_terms(remainder(each, self.stable, KAPPA), self.stratum) for each in reductions)
        return not polynomial or not all(remainders)

    def norms(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the factors that vanish where one of `polynomials` does at the two roots, unless it always does."""
        for variable, relation in ((_OTHER, self.unstable), (KAPPA, self.stable)):
            polynomials = [norm(each, {variable: relation}) for each in factors(polynomials)]
        return factors(polynomials)
