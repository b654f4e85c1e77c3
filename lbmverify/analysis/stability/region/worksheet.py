"""What a proof by cells has worked out, kept so that a report can show it."""

from dataclasses import dataclass, field

import sympy
from sympy import Expr

from lbmverify.algebra.polynomials import Polynomial, degree, factors
from lbmverify.algebra.stratum import KAPPA, ROOTS, Stratum, Z
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT, in_factors
from lbmverify.analysis.stability.region.partition import Partition

_MOST_TERMS = 30
"""A longer polynomial tells a reader nothing, and is slow to write out."""


@dataclass
class Worksheet:
    """The work on the first stratum of a proof. That on the curves within it only repeats the same steps."""

    is_filled: bool = False
    polynomials: dict[str, Expr] = field(default_factory=dict)
    """Each polynomial that is short enough to show, by its name, without its constant factor."""
    curves: list[Expr] = field(default_factory=list)
    """What vanishes on the curves that cut the region, or at the points that cut an interval."""
    cells: list[tuple[int, list[float]]] = field(default_factory=list)
    """The dimension of each cell that was examined, and its point."""

    def fill(self, partition: Partition, polynomials: dict[str, Polynomial]) -> None:
        if self.is_filled:
            return
        self.is_filled, stratum = True, partition.stratum
        for name, polynomial in polynomials.items():
            if polynomial and sum(len(factor) for factor in factors([polynomial])) <= _MOST_TERMS:
                self.polynomials[name] = _in_factors(polynomial, stratum)
        curves = [curve for curve in factors(partition.cuts) if curve not in stratum.edges]
        self.curves = [stratum.expression(curve, {}) for curve in curves]
        for cell in partition.examined:
            place = [float(cell.point[variable].ball()) for variable in stratum.free]
            self.cells.append((len(stratum.free) - cell.codimension, place))


def _in_factors(polynomial: Polynomial, stratum: Stratum) -> Expr:
    names = {Z: FREQUENCY, KAPPA: ROOT}
    if any(degree(polynomial, KAPPA + i) > 0 for i in range(1, ROOTS)):
        names |= {KAPPA + i: sympy.Symbol(f"kappa_{i + 1}") for i in range(ROOTS)}
    _, product = in_factors(polynomial, stratum, names)
    return product
