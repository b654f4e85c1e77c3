"""Cut a region into cells on each of which the unstable modes, their kinds and their orders cannot change.

The bulk must be stable throughout, so that no root kappa crosses the unit circle while |z| > 1.

Every mode is a root z of a factor of the determinant's norm. Where the discriminants and resultants below vanish to
a constant order, those roots move continuously, without meeting each other, the circle, or a z where two roots kappa
meet (Zariski's theorem on equisingularity, in McCallum's form). Then each kappa keeps its label, and the determinant
and the numerators keep their orders: none can fall near a point, and their sum over the branches is constant.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from sympy import Expr

from lbmverify.analysis.parametric.bulk import Bulk, collisions
from lbmverify.analysis.parametric.exclusion import Exclusion
from lbmverify.analysis.parametric.partition import Partition
from lbmverify.analysis.parametric.polynomials import (
    Polynomial,
    factors,
    reciprocal,
)
from lbmverify.analysis.parametric.response import Response, on_branches
from lbmverify.analysis.parametric.steps import Steps, Witness, witnesses
from lbmverify.analysis.parametric.stratum import KAPPA, Stratum, Z
from lbmverify.scheme.linear import HalfLine


@dataclass(frozen=True)
class Named:
    """The formulas that a claim names. On a cell, each is a mode's value everywhere or nowhere."""

    frequencies: Sequence[Expr] = ()
    roots: Sequence[Expr] = ()
    velocities: Sequence[Expr] = ()
    """Group velocities, in units of the lattice velocity."""


def mode_steps(half_line: HalfLine, named: Named, stratum: Stratum) -> Steps:
    """Yield points of the stratum that stand for all of it."""
    if not stratum.free:
        yield from witnesses(stratum, stratum.cells([]))
        return
    if not stratum.cells([]):
        return
    response = Response(half_line, stratum, Bulk.of(half_line.stencil, stratum))
    partition = Partition(stratum)
    meetings = partition.in_z(each for branch, _ in response.bulk.stable_branches for each in collisions(branch))
    live = []
    for candidate in partition.in_z(response.norms(response.determinant)):
        exclusion, doubtful = Exclusion(response, candidate), []
        for cell in partition.cells([candidate], meetings):
            if not exclusion.excludes(cell.point):
                doubtful.append(cell)
                if cell.codimension == 0 or (cell.curve is not None and not stratum.on(cell.curve)):
                    live.append(candidate)
                    break
        for cell in doubtful[-1:] if candidate in live else doubtful:
            if candidate not in live and cell.curve is not None:
                partition.set_aside([cell.curve])
            else:
                partition.single_out(cell)
                yield Witness(stratum.point(cell), suspect=True)
    others = meetings + partition.in_z(_watched(response, named)) if live else []
    cells = partition.cells(live, others)
    yield from witnesses(stratum, cells if live else cells[:1])
    yield from partition.remainder(lambda part: mode_steps(half_line, named, part))


def _watched(response: Response, named: Named) -> list[Polynomial]:
    """Return the polynomials whose order at a mode has to stay the same."""
    stratum = response.stratum
    z, kappa = stratum.context.gen(Z), stratum.context.gen(KAPPA)
    tests = [z - 1, kappa, *(bottom * z - top for top, bottom in map(stratum.ratio, named.frequencies))]
    tests += [bottom * kappa - top for top, bottom in map(stratum.ratio, named.roots)]
    for (top, bottom), branch in product(map(stratum.ratio, named.velocities), response.bulk.branches):
        across, along = bottom * kappa * branch.derivative(KAPPA), top * z * branch.derivative(Z)
        tests += [across - along, across + along, branch.derivative(Z), reciprocal(reciprocal(branch, Z), KAPPA)]
    parts = factors([response.determinant, *response.numerators])
    single = [part for part in parts if response.bulk.stable_roots == 1]
    return on_branches(response, tests + single) + [
        each for part in parts if part not in single for each in response.norms(part)
    ]
