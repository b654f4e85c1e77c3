"""Cut endless ranges of whole numbers into progressions, on each of which a formula has no jumps."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.decide.logic import RELATIONS
from lbmverify.algebra.decide.numbers import floor_of
from lbmverify.algebra.region import Interval, Point, Region
from lbmverify.errors import Inconclusive

_LONGEST_PERIOD = 12
"""Each remainder needs a proof of its own."""
_MOST_EXCEPTIONS = 40
"""Each member before a formula's last jump is checked on its own."""
_KINKS = (sympy.Abs, sympy.sign, sympy.Min, sympy.Max)


class Doubt(Inconclusive):
    """No proof was reached, and these members are the likeliest to be false."""

    def __init__(self, reason: str, members: Sequence[Point] = ()) -> None:
        super().__init__(reason)
        self.members = members


@dataclass(frozen=True)
class Progression:
    """Whole numbers that grow evenly with some indices, each of which runs over 0, 1, 2, ... on its own."""

    numbers: Mapping[Symbol, Expr]
    indices: tuple[Symbol, ...]

    @staticmethod
    def of(ranges: Sequence[tuple[Symbol, Expr, int]]) -> "Progression":
        """Return all members of some ranges. Each is a name, a first member in the names before it, and a step."""
        numbers: Point = {}
        indices = []
        for name, first, step in ranges:
            indices.append(sympy.Dummy("n", integer=True))
            numbers[name] = sympy.expand(substituted(first, numbers) + step * indices[-1])
        return Progression(numbers, tuple(indices))

    def at(self, counts: Sequence[int]) -> Point:
        """Return the member at these values of the indices."""
        values = dict(zip(self.indices, map(sympy.Integer, counts), strict=True))
        return {name: substituted(number, values) for name, number in self.numbers.items()}

    def along(self, index: Symbol, counts: Sequence[int]) -> list[Point]:
        """Return members at which all other indices are 0."""
        return [self.at([count if each == index else 0 for each in self.indices]) for count in counts]

    def changed(self, index: Symbol, value: Expr) -> "Progression":
        """Return the part on which an index has a value, which may be a formula in that index."""
        numbers = {name: sympy.expand(number.xreplace({index: value})) for name, number in self.numbers.items()}
        return Progression(numbers, tuple(each for each in self.indices if each != index or value.has(index)))

    def by_remainder(self, index: Symbol, modulus: int) -> list["Progression"]:
        return [self.changed(index, modulus * index + remainder) for remainder in range(modulus)]

    def after(self, index: Symbol, count: int) -> list["Progression"]:
        """Return the part on which an index is at least `count`, and then one part for each smaller value."""
        return [self.changed(index, index + count), *(self.changed(index, sympy.Integer(k)) for k in range(count))]

    def slopes(self, formula: Expr) -> tuple[Expr, list[Expr]] | None:
        """Return a formula's value where the indices are 0 and its rational slope in each, if it grows evenly."""
        formula = sympy.expand(formula)
        slopes = [formula.coeff(index) for index in self.indices]
        constant = formula - sum(slope * index for slope, index in zip(slopes, self.indices, strict=True))
        if constant.free_symbols & set(self.indices) or not all(slope.is_Rational for slope in slopes):
            return None
        return constant, slopes

    def relaxed(self, region: Region) -> Region:
        """Return a region of parameters with the indices as further variables, which are real there."""
        rays = [Interval(index, sympy.S.Zero, sympy.oo, True, False) for index in self.indices]
        intervals = [
            Interval(each.variable, self.on(each.low), self.on(each.high), each.low_closed, each.high_closed)
            for each in region.intervals
        ]
        return Region((*rays, *intervals), self.on(region.where))

    def near(self, point: Point) -> list[Point]:
        """Return the members on both sides of a point of a relaxed region."""
        below = [floor_of(point[index]) for index in self.indices]
        return [self.at(below), self.at([count + 1 for count in below])]

    def on(self, formula: Expr) -> Expr:
        """Return a formula or a condition in terms of the indices."""
        return substituted(formula, self.numbers)


def smooth_pieces(formula: Expr, whole: Progression) -> Iterator[tuple[Expr, Progression]]:
    """Yield progressions that make up `whole`, each with the formula in its indices.

    There the formula has no floor, mod, abs or comparison of the indices, and its exponents grow by whole steps. A
    progression with no indices is a single member. Raises Doubt if the formula jumps too late or too seldom.
    """
    value = _with_floors_and_choices(whole.on(formula), whole)
    while whole.indices and (comparison := _next_comparison(value, whole)) is not None:
        (index,) = comparison.free_symbols
        difference = sympy.Poly(comparison.lhs - comparison.rhs, index)
        jumps = [floor_of(root) for root in set(difference.real_roots()) if root >= 0]
        if jumps and max(jumps) >= _MOST_EXCEPTIONS:
            around = [count for jump in sorted(jumps) for count in (jump, jump + 1)]
            raise Doubt("a formula changes its form only at a late member", whole.along(index, around))
        if jumps:
            for part in whole.after(index, max(jumps) + 1):
                yield from smooth_pieces(formula, part)
            return
        value = value.xreplace({comparison: sympy.S(bool(RELATIONS[comparison.rel_op](difference.LC(), 0)))})
    for index, period in _periods(value, whole):
        if period > _LONGEST_PERIOD:
            raise Doubt("a formula has a long period", whole.along(index, range(period, 0, -1)[: 3 * _LONGEST_PERIOD]))
        for part in whole.by_remainder(index, period):
            yield from smooth_pieces(formula, part)
        return
    yield value, whole


def _with_floors_and_choices(value: Expr, progression: Progression) -> Expr:
    """Return a formula with `floor` for each `mod` of the indices, and `if` for each abs, sign, min and max."""

    def has_jumps(part: Expr) -> bool:
        return isinstance(part, (sympy.Mod, *_KINKS)) and part.has(*progression.indices)

    def rewritten(part: Expr) -> Expr:
        if isinstance(part, sympy.Mod):
            number, modulus = part.args
            return number - modulus * sympy.floor(sympy.expand(number / modulus))
        return part.rewrite(sympy.Piecewise)

    return value.replace(has_jumps, rewritten) if progression.indices else value


def _next_comparison(value: Expr, progression: Progression) -> sympy.Rel | None:
    """Return a comparison of polynomials in one index, with rational coefficients."""
    for comparison in sorted(value.atoms(sympy.Rel), key=sympy.default_sort_key):
        difference, names = comparison.lhs - comparison.rhs, comparison.free_symbols
        if len(names) == 1 and names <= set(progression.indices):
            polynomial = difference.as_poly(*names)
            if polynomial is not None and (polynomial.domain.is_ZZ or polynomial.domain.is_QQ):
                return comparison
    return None


def _periods(value: Expr, progression: Progression) -> Iterator[tuple[Symbol, int]]:
    """Yield each index that moves a floor or an exponent by a fraction, and after how many steps that is whole."""
    rounded = [each.args[0] for each in value.atoms(sympy.floor, sympy.ceiling)]
    exponents = [each.exp for each in value.atoms(sympy.Pow)]
    for argument in sorted([*rounded, *exponents], key=sympy.default_sort_key):
        if argument.has(*progression.indices) and (line := progression.slopes(argument)) is not None:
            for index, slope in zip(progression.indices, line[1], strict=True):
                if slope.q > 1:
                    yield index, int(slope.q)
