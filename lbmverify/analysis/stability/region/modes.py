"""Cut a region into cells on each of which the unstable modes, their kinds and their orders cannot change.

The bulk must be stable throughout, so that no root kappa crosses the unit circle while |z| > 1.

Every mode is a zero of the Kreiss-Lopatinskii determinant D, and so a root z of an irreducible factor F of its norm

    Res_kappa(P(z, kappa), D(z, kappa)),   where P is the dispersion relation.

The cells are those of the curves

    disc_z F = 0,   Res_z(F(z), F(1/z)) = 0,   Res_z(F, G) = 0,

where G runs over the other factors, the norms of the numerators, and disc_kappa P. Where these vanish to a constant
order, the roots of F move continuously, without meeting each other, the circle, or a z where two roots kappa meet
(Zariski's theorem on equisingularity, in McCallum's form).
Then each kappa keeps its label, and the determinant and the numerators keep their orders: none can fall near a point,
and their sum over the branches is constant.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import sympy
from sympy import Expr

from lbmverify.algebra.cells import Cell
from lbmverify.algebra.polynomials import Polynomial, factors
from lbmverify.algebra.steps import Steps, Witness, witnesses
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.analysis.stability.region.bulk import Bulk, collisions, mirror_image
from lbmverify.analysis.stability.region.exclusion import Exclusion
from lbmverify.analysis.stability.region.partition import Followed, Partition, crossing_curves
from lbmverify.analysis.stability.region.response import SymbolicResponse, count_of_roots, on_branches, simplest_first
from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.scheme.linear import HalfLine


@dataclass(frozen=True)
class Named:
    """The formulas that a claim names. On a cell, each is a mode's value everywhere or nowhere."""

    frequencies: Sequence[Expr] = ()
    roots: Sequence[Expr] = ()
    velocities: Sequence[Expr] = ()
    """Group velocities, in units of the lattice velocity."""
    cuts: Sequence[Expr] = ()
    """Polynomials in the parameters, each of which keeps its sign on a cell."""


def mode_steps(
    half_line: HalfLine, named: Named, stratum: Stratum, sheet: Worksheet | None = None, divisor: Expr = sympy.S.One
) -> Steps:
    """Yield points of the stratum that stand for all of it.

    They still do if the response is divided by any power of `divisor`, a polynomial in 1/z and the one stable root.
    """
    if not stratum.free:
        yield from witnesses(stratum, stratum.cells([]))
        return
    if not stratum.cells([]):
        return
    screening = screened(half_line, stratum, divisor)
    yield from (Witness(stratum.point(cell), suspect=True) for cell in screening.suspects)
    cells = screening.cells(named)
    screening.write_on(sheet)
    yield from witnesses(stratum, cells, screening.response.bulk.stable_roots)
    yield from screening.partition.remainder(lambda part: mode_steps(half_line, named, part, divisor=divisor))


class Screening:
    """Sorts out the candidates that are modes nowhere but at `suspects`, or on curves that are set aside.

    The rest are `live`. A root that is not a mode at one point of a cell is none in the cell. Outside the circle the
    response is meromorphic in z and the parameters, so its poles are bounded and can come or go only through the
    circle (Hurwitz's theorem). It does no harm that roots meet there. On the curves where a root is on the circle, it
    moves with its roots kappa, and these keep their labels between the points where two of them meet.
    """

    def __init__(self, response: SymbolicResponse) -> None:
        self.response, self.partition = response, Partition(response.stratum)
        branches = (branch for branch, _ in response.bulk.stable_branches)
        self.meetings = self.partition.in_z(each for branch in branches for each in collisions(branch))
        self.live: list[Polynomial] = []
        self.suspects: list[Cell] = []
        for candidate in self.partition.in_z(response.candidates):
            self._screen(candidate)

    @property
    def live_ends(self) -> list[int]:
        """Which of z = 1 and z = -1 are live. Another candidate that has such a root leaves it to them."""
        return [end for end in (1, -1) if any(not each.subs({Z: end}) for each in self.live)]

    def cells(self, named: Named) -> list[Cell]:
        """Return the cells, less the curves that are set aside."""
        cuts = self.response.stratum.cuts(named.cuts)
        if self.live:
            return self.partition.cells(self.live, self.watched(named), cuts)
        cells = self.partition.cells([], [], cuts)
        return cells if cuts else cells[:1]  # No mode is left, so one point stands for all.

    def watched(self, named: Named) -> list[Polynomial]:
        return self.meetings + self.partition.in_z(_watched(self.response, named))

    def write_on(self, sheet: Worksheet | None) -> None:
        if sheet is not None:
            sheet.fill(self.partition, {"P": self.response.bulk.characteristic, "D": self.response.determinant})

    def _screen(self, candidate: Polynomial) -> None:
        exclusion, doubtful = Exclusion(self.response, candidate), []
        if self.response.divisor == 1 and (curves := crossing_curves(candidate)) is not None:
            cells = self.partition.cells([], self.meetings, followed=[Followed(candidate, curves)])
        else:
            cells = self.partition.cells([candidate], self.meetings)
        for cell in cells:
            if exclusion.apart_from(self.live_ends, cell.point).excludes(cell.point):
                continue
            if cell.codimension == 0 or (cell.curve is not None and not self.response.stratum.on(cell.curve)):
                self.live.append(candidate)
                self.suspects.append(cell)
                return
            doubtful.append(cell)
        for cell in doubtful:
            if cell.curve is None:
                self.partition.single_out(cell)
                self.suspects.append(cell)
            else:
                self.partition.set_aside([cell.curve])


def screened(half_line: HalfLine, stratum: Stratum, divisor: Expr = sympy.S.One) -> Screening:
    """Choose a vector for the waves. One that vanishes somewhere gives the determinant needless zeros."""
    bulk, screenings = Bulk.of(half_line.stencil, stratum), []
    columns = range(1 if bulk.first_vectors_never_vanish else bulk.vector_count)
    options = simplest_first(SymbolicResponse(half_line, stratum, bulk, column, divisor) for column in columns)
    for response in options:
        screenings.append(Screening(response))
        if all(candidate in each.candidates for candidate in screenings[-1].live for each in options):
            break
    return min(screenings, key=lambda each: count_of_roots(each.live))


def _watched(response: SymbolicResponse, named: Named) -> list[Polynomial]:
    """Return the polynomials in z whose order at a mode has to stay the same."""
    stratum = response.stratum
    z, kappa = stratum.context.gen(Z), stratum.context.gen(KAPPA)
    tests = [z - 1, kappa]
    for numerator, denominator in map(stratum.ratio, named.frequencies):
        tests.append(denominator * z - numerator)
    for numerator, denominator in map(stratum.ratio, named.roots):
        tests += [denominator * kappa - numerator, numerator]
    for (numerator, denominator), branch in product(map(stratum.ratio, named.velocities), response.bulk.branches):
        found, claimed = denominator * kappa * branch.derivative(KAPPA), numerator * z * branch.derivative(Z)
        tests += [found - claimed, found + claimed, branch.derivative(Z), mirror_image(branch)]
    parts = factors([response.determinant, *response.numerators])
    if response.bulk.stable_roots == 1:
        return on_branches(response, tests + parts)
    return on_branches(response, tests) + [each for part in parts for each in response.norms(part)]
