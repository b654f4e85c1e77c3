"""A few entries of the one-step matrix that stand for all its entries, on every mesh."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.decide.logic import RELATIONS
from lbmverify.analysis.spectra.endless.progressions import Doubt

ROW, COLUMN, POINTS = (sympy.Dummy(name, integer=True) for name in ("i", "j", "J"))
_VARIABLES = (ROW, COLUMN, POINTS)
_FURTHEST = 24
"""The largest distance that a formula may tell from larger ones. The patterns grow like its cube."""


class EntryPlace(NamedTuple):
    row: int
    column: int
    points: int


class _Distance(NamedTuple):
    """The comparison weights · (i, j, J) + offset ~ 0."""

    weights: tuple[int, ...]
    offset: Expr
    relation: str

    def holds(self, place: EntryPlace) -> bool:
        value = sum(weight * number for weight, number in zip(self.weights, place, strict=True))
        return bool(RELATIONS[self.relation](value * self.offset.q + self.offset.p, 0))


def binomial(upper: Expr, lower: Expr) -> Expr:
    """Return a binomial coefficient whose lower argument may depend on the node, as a choice among its values."""
    if not upper.is_Integer or not (lower.is_Integer or (0 <= upper <= _FURTHEST and lower.is_integer)):
        raise Doubt("a binomial coefficient is not zero far from a boundary")
    if lower.is_Integer:
        return sympy.binomial(upper, lower)
    return sympy.Piecewise(*((sympy.binomial(upper, k), sympy.Eq(lower, k)) for k in range(upper + 1)), (0, True))


def typical_places(
    formulas: Sequence[Expr], reach: int, first: int, step: int, mesh: Symbol
) -> Iterator[tuple[EntryPlace, tuple[bool, ...]]]:
    """Yield entries, each with all that the formulas can tell about it, among which is one like any other entry.

    The nodes i and j cut a mesh of J nodes into three gaps. The matrix tells a gap from a longer one only up to its
    `reach`. So does a formula that only compares the differences of 0, i, j and J with numbers, and takes their signs
    (-1)^i. Shortening a long gap by a multiple of 2 `step` therefore changes neither. Raises Doubt for other formulas.
    """
    everything = sympy.Tuple(*formulas)
    comparisons = sorted((each for each in everything.atoms(sympy.Rel) if each.has(*_VARIABLES)), key=str)
    signs = [each for each in everything.atoms(sympy.Pow) if each.base == -1 and _weights(each.exp) is not None]
    if _has_nodes(everything, {*comparisons, *signs}):
        raise Doubt("an entry depends on i, j or J other than through comparisons and signs")
    distances = list(map(_distance, comparisons))
    furthest = max([reach, first, *(int(abs(each.offset)) + 2 for each in distances)])
    if furthest > _FURTHEST:
        meshes = [{mesh: sympy.Integer(furthest + more)} for more in range(-3, 2)]
        raise Doubt("a formula tells meshes apart that are too large to be listed", meshes)
    for gaps in itertools.product(range(furthest + 2 * step), repeat=3):
        lower, upper, points = gaps[0], gaps[0] + gaps[1], sum(gaps) + 1
        if points < first or (points - first) % step:
            continue
        for place in (EntryPlace(lower, upper, points), EntryPlace(upper, lower, points)):
            parities = [number % 2 == 0 for number in place] if signs else []
            yield place, (*(distance.holds(place) for distance in distances), *parities)


def _has_nodes(formula: Expr, allowed: set[Expr]) -> bool:
    if formula in allowed:
        return False
    return formula in _VARIABLES or any(_has_nodes(part, allowed) for part in formula.args)


def _weights(formula: Expr) -> tuple[int, ...] | None:
    """Return the whole coefficients of i, j and J, if a formula is linear in them with a rational rest."""
    formula = sympy.expand(formula)
    weights = [formula.coeff(name) for name in _VARIABLES]
    rest = formula - sum(weight * name for weight, name in zip(weights, _VARIABLES, strict=True))
    return tuple(map(int, weights)) if rest.is_Rational and all(each.is_Integer for each in weights) else None


def _distance(comparison: sympy.Rel) -> _Distance:
    difference = comparison.lhs - comparison.rhs
    weights = _weights(difference)
    if weights is None or sorted(filter(None, weights)) not in ([1], [-1], [-1, 1]):
        raise Doubt("a formula compares something other than a distance between nodes with a number")
    return _Distance(weights, difference.xreplace(dict.fromkeys(_VARIABLES, sympy.S.Zero)), comparison.rel_op)
