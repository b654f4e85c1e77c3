"""On which cells of two parameters all waves of the bulk with 0 < theta < pi stay bounded, and on which one grows.

The Schur-Cohn recursion gives margins m(c), which are polynomials in c = cos(theta) and the parameters. All roots z are
inside the circle where all margins are positive. Where just the last is zero, one root is on the circle, which does no
harm. One is outside where a margin is negative and none before it is zero.
The real roots c of a margin can enter (-1, 1), or meet, only on the curves

    m(1) = 0,   m(-1) = 0,   disc_c m = 0.

So one point tells for its whole cell, and there Descartes' rule of signs decides. A solver that is given the three
variables at once can take minutes over the same question.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from flint import fmpq

from lbmverify.algebra.cells import Cell
from lbmverify.algebra.polynomials import (
    LAST_RESORT,
    Polynomial,
    coefficients,
    degree,
    discriminant,
    factors,
    multivariate,
    norm,
    replaced,
    resultant,
    univariate,
)
from lbmverify.algebra.reals import between, real_roots, sign
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.analysis.stability.region.partition import everywhere_zero
from lbmverify.analysis.stability.region.schur_cohn import margins

_FEW_TERMS = 50
"""With no longer margin than this, the solver is quicker than the cells."""
_MOST_CONJUGATES = 16
"""At a point with more, the roots of a margin are not isolated exactly."""
_PARTS = (1, 4)
"""Into how many parts (-1, 1) is cut, until Descartes' rule sees no root in any."""


def damping_by_cell(
    bulk: Bulk, stratum: Stratum, cuts: Sequence[Polynomial] = ()
) -> list[tuple[Cell, bool | None]] | None:
    """Return each cell with True if all are bounded, False if one grows, or None if that is not known.

    Return None if the solver suits the scheme better. Each of `cuts` keeps its sign on a cell.
    """
    if len(stratum.free) != 2 or stratum.constants:
        return None
    in_cosine = list(margins(bulk.determinant))
    if not all(in_cosine) or max(map(len, in_cosine), default=0) <= _FEW_TERMS:
        return None
    own = [_Margin(replaced(each, KAPPA, stratum.context.gen(Z))) for each in in_cosine]
    curves = [curve for margin in own for curve in margin.curves()]
    corners = [everywhere_zero(part) for margin in own for part in margin.parts]
    return [(cell, _damps(own, cell)) for cell in stratum.cells([*curves, *cuts], corners)]


def _damps(own: list["_Margin"], cell: Cell) -> bool | None:
    answers = []
    for margin in own:
        if margin.is_null(cell):
            return None
        answers.append(margin.is_positive(cell, or_zero=margin is own[-1]))
        if answers[-1] is False:
            return False
    return True if all(answers) else None


class _Margin:
    """A margin, with the variable z for the cosine."""

    def __init__(self, polynomial: Polynomial) -> None:
        self.polynomial = polynomial
        self.parts = [each for each in factors([polynomial]) if degree(each, Z) > 0]
        self._on_parts = cache(self._descartes)

    def curves(self) -> Iterator[Polynomial]:
        z = self.polynomial.context().gen(Z)
        yield from (each for each in factors([self.polynomial]) if degree(each, Z) == 0)
        for part in self.parts:
            yield discriminant(part, Z)
            yield from (resultant(part, other, Z) for other in (z - 1, z + 1, *self.parts) if other != part)

    def is_null(self, cell: Cell) -> bool:
        return not any(sign(each, cell.point) for each in coefficients(self.polynomial, Z))

    def is_positive(self, cell: Cell, or_zero: bool) -> bool | None:
        """Return True if it is so throughout (-1, 1), False if it is negative somewhere there, or None."""
        for count in _PARTS:
            rows = [[sign(each, cell.point) for each in row] for row in self._on_parts(count)]
            beside_ends = [[each for each in row if each] for row in rows]
            if any(-1 in (row[0], row[-1]) for row in beside_ends):
                return False
            if not any(-1 in row for row in rows) and all(row[0] for row in rows[1:]):
                return True
        if or_zero and self._has_one_crossing_at_most(cell):  # It is positive beside both ends.
            return True
        is_negative = self._is_negative_somewhere(cell)
        if is_negative is None or not (is_negative or or_zero):
            return None
        return not is_negative

    def _has_one_crossing_at_most(self, cell: Cell) -> bool:
        """A cubic with a multiple root cannot change its sign twice."""
        inner = [each for each in self.parts if each.subs({Z: 1}) and each.subs({Z: -1})]
        if len(inner) != 1 or degree(inner[0], Z) > 3:
            return False
        return not all(sign(curve, cell.point) for curve in factors([discriminant(inner[0], Z)]))

    def _is_negative_somewhere(self, cell: Cell) -> bool | None:
        """Its roots are among those of the product of its conjugates, so a value between each two of those tells."""
        if math.prod(value.minimal.degree() for value in cell.point.values()) > _MOST_CONJUGATES:
            return None
        gen, ends = self.polynomial.context().gen, (fmpq(-1), fmpq(1))
        relations = {variable: multivariate(value.minimal, gen(variable)) for variable, value in cell.point.items()}
        products = [univariate(norm(part, relations, LAST_RESORT), Z) for part in self.parts]
        if not all(products):
            return None
        values = between(real_roots(products, ends), ends)
        return any(sign(self.polynomial.subs({Z: value.low}), cell.point) < 0 for value in values)

    def _descartes(self, count: int) -> list[list[Polynomial]]:
        """Return, for each part (a, b), the coefficients in t after c = (a + b t)/(1 + t). The first is m(a)."""
        t = self.polynomial.context().gen(Z)
        ends = [fmpq(2 * k, count) - 1 for k in range(count + 1)]
        return [coefficients(replaced(self.polynomial, Z, a + b * t, 1 + t), Z) for a, b in pairwise(ends)]
