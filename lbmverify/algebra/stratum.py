"""A region, or a rational curve or a point of it, on which formulas in the parameters are ratios of polynomials."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.cells import Cell, Pair, cells
from lbmverify.algebra.conversion import formula_of
from lbmverify.algebra.identities import sign_of, truth
from lbmverify.algebra.polynomials import (
    Keyed,
    Polynomial,
    coefficients,
    degree,
    factors,
    multivariate,
    replaced,
    resultant,
)
from lbmverify.algebra.reals import Bounds, Real, real_roots, sign
from lbmverify.algebra.region import Point, Region
from lbmverify.algebra.switches import SWITCHES, choices
from lbmverify.errors import Inconclusive

Ratio = tuple[Polynomial, Polynomial]

Z, KAPPA = 0, 1
"""The first variables of every context. Further roots kappa follow, then the parameters, then irrational constants."""
ROOTS = 4


@dataclass(frozen=True, eq=False)
class Stratum:
    """The points of a region that `values` gives, as the `free` variables run over the reals."""

    region: Region
    values: Mapping[Expr, Ratio]
    """Each parameter and each irrational constant."""
    free: Mapping[int, Symbol]
    constants: Mapping[int, Expr]
    branches: Mapping[Expr, Expr]
    """What each abs, min, max, sign or if stands for here."""
    context: Any

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stratum) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        values = tuple((name, *map(repr, ratio)) for name, ratio in self.values.items())
        return self.region, values, *(tuple(each.items()) for each in (self.free, self.constants, self.branches))

    def ratio(self, formula: Expr) -> Ratio:
        """Return a formula's numerator and denominator. Raises ZeroDivisionError if it is nowhere defined."""
        if formula not in self._ratios:
            self._ratios[formula] = self._ratio(formula)
        return self._ratios[formula]

    @cached_property
    def _ratios(self) -> dict[Expr, Ratio]:
        return {}

    def _ratio(self, formula: Expr) -> Ratio:
        if formula.is_Rational:
            return self.context.constant(fmpq(formula.p, formula.q)), self.context.constant(1)
        if formula in self.values:
            return self.values[formula]
        if formula in self.branches:
            return self.ratio(self.branches[formula])
        if formula.is_Add:
            return reduce(lambda a, b: _lowest(a[0] * b[1] + b[0] * a[1], a[1] * b[1]), map(self.ratio, formula.args))
        if formula.is_Mul:
            return reduce(lambda a, b: _lowest(a[0] * b[0], a[1] * b[1]), map(self.ratio, formula.args))
        if formula.is_Pow and formula.exp.is_Integer:
            top, bottom = self.ratio(formula.base)[:: 1 if formula.exp > 0 else -1]
            return _lowest(top ** abs(formula.exp.p), bottom ** abs(formula.exp.p))
        raise Inconclusive(f"{str(formula).replace('**', '^')} is not a rational function of the parameters")

    def cleared(self, formulas: Iterable[Expr]) -> tuple[list[Polynomial], Polynomial]:
        """Return the numerators of some formulas over their least common denominator, and that."""
        ratios = list(map(self.ratio, formulas))
        common = reduce(lambda a, b: a * b / a.gcd(b), (bottom for _, bottom in ratios), self.context.constant(1))
        return [top * (common / bottom) for top, bottom in ratios], common

    def norm(self, polynomial: Polynomial) -> Polynomial:
        """Return the product of a polynomial's conjugates, which has rational coefficients."""
        for variable in self.constants:
            if degree(polynomial, variable) > 0:
                polynomial = resultant(polynomial, self._relation(variable), variable)
                if polynomial.is_zero():
                    raise Inconclusive("the irrational constants satisfy a relation that hides a zero")
        return polynomial

    def expression(self, polynomial: Polynomial, more: Mapping[int, Symbol]) -> Expr:
        """Return a polynomial in SymPy, with the symbols `more` for the variables that are not parameters."""
        names = {**self.free, **self.constants, **more}
        return formula_of(polynomial, [names.get(k) for k in range(self.context.nvars())])

    @cached_property
    def parameters(self) -> Point:
        """Each parameter, as a formula in the free ones."""
        ratios = {name: self.values[name] for name in self.region.variables}
        return {name: self.expression(top, {}) / self.expression(bottom, {}) for name, (top, bottom) in ratios.items()}

    def point(self, cell: Cell) -> Point:
        free = {self.free[variable]: value.expression() for variable, value in cell.point.items()}
        return {name: substituted(value, free) for name, value in self.parameters.items()}

    @cached_property
    def reals(self) -> dict[int, Real]:
        """The value of each real constant."""
        found = {}
        for variable, value in self.constants.items():
            for root in real_roots([self._minimal[variable]]) if value.is_number and value.is_real else ():
                if all(
                    sign_of(value - sympy.Rational(str(end))) != -side for end, side in ((root.low, 1), (root.high, -1))
                ):
                    found[variable] = root
        return found

    @cached_property
    def edges(self) -> list[Polynomial]:
        """The curves on which the region may end."""
        return factors(self.norm(part) for ratio in self._sides.values() if ratio for part in ratio)

    def cells(self, curves: Iterable[Polynomial], corners: Iterable[Pair] = ()) -> list[Cell]:
        """Return a point of every cell into which `curves` cut the stratum, open cells first."""
        if len(self.free) > 2:
            raise Inconclusive("cells are made for at most two parameters")
        every = factors([*self.edges, *curves, *(bottom for _, bottom in self.values.values())])
        pairs = tuple((Keyed.of(first), Keyed.of(second)) for first, second in corners)
        return [cell.copy() for cell in _cells_within(self, tuple(map(Keyed.of, every)), pairs)]

    def on(self, curve: Polynomial) -> "Stratum | None":
        """Return the part where an irreducible polynomial vanishes, or None if it is linear in no parameter."""
        linear = [variable for variable in self.free if degree(curve, variable) == 1]
        if not linear:
            return None
        variable = min(linear, key=lambda each: coefficients(curve, each)[1].total_degree())
        constant, slope = coefficients(curve, variable)

        def restricted(top: Polynomial, bottom: Polynomial) -> Ratio:
            excess = max(degree(top, variable), 0) - degree(bottom, variable)
            top, bottom = (replaced(part, variable, -constant, slope) for part in (top, bottom))
            return _lowest(top * slope ** max(-excess, 0), bottom * slope ** max(excess, 0))

        free = {each: name for each, name in self.free.items() if each != variable}
        return replace(self, free=free, values={name: restricted(*ratio) for name, ratio in self.values.items()})

    def without_idle(self, used: set[Symbol]) -> "Stratum":
        """Return a section that stands for the stratum: a parameter is fixed if nothing but its interval has it."""
        section, intervals = self, self.region.intervals
        used = used | sympy.Tuple(self.region.where, *((each.low, each.high) for each in intervals)).free_symbols
        for (variable, name), interval in zip(self.free.items(), intervals, strict=True):
            alone = name not in used and not sympy.Tuple(interval.low, interval.high).free_symbols
            if alone and (value := interval.at(sympy.S.Half, {})).is_Rational:
                section = section.on(self.context.gen(variable) - fmpq(value.p, value.q)) or section
        return section

    def lines(self) -> Iterator["Stratum"]:
        """Yield a few lines along each axis, through points of the stratum."""
        points = self.region.samples()
        for along in self.free:
            fixed = [(variable, name) for variable, name in self.free.items() if variable != along]
            places = list(dict.fromkeys(tuple(point[name] for _, name in fixed) for point in points))
            for place in places[:: 1 + len(places) // 6]:
                line: Stratum | None = self
                for (variable, _), value in zip(fixed, place, strict=True):
                    line = line and value.is_Rational and line.on(self.context.gen(variable) - fmpq(value.p, value.q))
                yield from [line] if line else []

    def _relation(self, variable: int) -> Polynomial:
        if variable in self._minimal:
            return multivariate(self._minimal[variable], self.context.gen(variable))
        base, exponent = self.constants[variable].args
        top, bottom = self.ratio(base**exponent.p)
        return bottom * self.context.gen(variable) ** exponent.q - top

    @cached_property
    def _minimal(self) -> dict[int, Any]:
        minimal = {
            k: sympy.minimal_polynomial(value, polys=True) for k, value in self.constants.items() if value.is_number
        }
        return {k: fmpq_poly([fmpq(c.p, c.q) for c in reversed(each.all_coeffs())]) for k, each in minimal.items()}

    @cached_property
    def _box(self) -> dict[int, Bounds]:
        ends = {interval.variable: (interval.low, interval.high) for interval in self.region.intervals}
        low, high = (
            {name: fmpq(pair[k].p, pair[k].q) for name, pair in ends.items() if pair[k].is_Rational} for k in (0, 1)
        )
        return {variable: (low.get(name), high.get(name)) for variable, name in self.free.items()}

    @cached_property
    def _sides(self) -> dict[Any, Ratio | None]:
        """The difference between the sides of each of the region's comparisons, if it is defined."""
        sides: dict[Any, Ratio | None] = {}
        for relation in self.region.condition.atoms(sympy.Rel):
            try:
                sides[relation] = self.ratio(relation.lhs - relation.rhs)
            except ZeroDivisionError:
                sides[relation] = None
        return sides

    def _contains(self, point: Mapping[int, Real]) -> bool:
        def side(relation: Any) -> int | None:
            ratio = self._sides[relation]
            return sign(ratio[0], point) * below if ratio and (below := sign(ratio[1], point)) else None

        return all(sign(bottom, point) for _, bottom in self.values.values()) and truth(self.region.condition, side)


@lru_cache(maxsize=1024)
def _cells_within(stratum: Stratum, curves: tuple[Keyed, ...], corners: tuple[tuple[Keyed, Keyed], ...]) -> list[Cell]:
    """Callers take copies, so that how far a number has been narrowed never depends on earlier proofs."""
    pairs = [(first.polynomial, second.polynomial) for first, second in corners]
    every = cells([curve.polynomial for curve in curves], stratum._box, pairs)
    return [cell for cell in every if stratum._contains({**cell.point, **stratum.reals})]


def _is_radical(power: Expr) -> bool:
    plain = all(each.exp.is_Integer for each in power.base.atoms(sympy.Pow))
    return bool(power.exp.is_Rational and not power.exp.is_Integer and plain and not power.base.atoms(sympy.Dummy))


def _lowest(top: Polynomial, bottom: Polynomial) -> Ratio:
    if bottom.is_one():
        return top, bottom
    common = bottom if bottom.is_constant() else top.gcd(bottom)
    if bottom.is_zero():
        raise ZeroDivisionError
    return top / common, bottom / common


def strata(region: Region, formulas: Sequence[Expr], radicals: bool = False) -> Iterator[Stratum]:
    """Yield parts that make up the region, on each of which every abs, min, max, sign and if has one branch.

    With `radicals`, roots of formulas in the parameters count among the constants. That serves a search, not a proof.
    """
    everything = sympy.Tuple(region.condition, *formulas)
    switches = sorted(everything.atoms(*SWITCHES), key=str)
    roots = {power for power in everything.atoms(sympy.Pow) if power.is_number and not power.exp.is_Integer}
    irrational = [*roots, *everything.atoms(sympy.CRootOf, type(sympy.I))]
    names = [
        *region.variables,
        *sorted((each for each in irrational if each.is_algebraic and (each.is_real or each is sympy.I)), key=str),
    ]
    if radicals:
        powers = sympy.Tuple(*formulas).atoms(sympy.Pow) - region.condition.atoms(sympy.Pow) - roots
        names += sorted(filter(_is_radical, powers), key=str)
    context = fmpq_mpoly_ctx.get(("x", 1 + ROOTS + len(names)), "lex")
    numbered = dict(enumerate(names, 1 + ROOTS))
    values = {name: (context.gen(k), context.constant(1)) for k, name in numbered.items()}
    free, constants = ({k: name for k, name in numbered.items() if name.is_Symbol == kind} for kind in (True, False))
    for where, branches in choices(switches, region.where):
        yield Stratum(replace(region, where=where), values, free, constants, branches, context)
