"""A region, or a rational curve or a point of it, on which formulas in the parameters are ratios of polynomials."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy import Expr, Symbol

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.cells import Cell, Pair, cells
from lbmverify.algebra.conversion import Domain, formula_of, from_fmpq, minimal_polynomial, to_fmpq
from lbmverify.algebra.identities import truth
from lbmverify.algebra.polynomials import (
    Keyed,
    Polynomial,
    coefficients,
    degree,
    factors,
    multivariate,
    norm,
    replaced,
    univariate,
)
from lbmverify.algebra.reals import Bounds, Real, real_roots, sign
from lbmverify.algebra.region import Point, Region
from lbmverify.algebra.switches import SWITCHES, choices
from lbmverify.errors import Inconclusive

Ratio = tuple[Polynomial, Polynomial]
"""A numerator and a denominator, without a common factor."""

Z, KAPPA = 0, 1
"""The first variables of every context. Further roots kappa follow, then the parameters, then irrational constants."""
ROOTS = 4
"""How many variables stand for roots kappa."""
_MOST_LINES = 6
"""How many lines along each axis are searched for a counterexample, where a proof is out of reach."""


@dataclass(frozen=True, eq=False)
class Stratum(Domain[Ratio]):
    """The points of a region that `values` gives, as the `free` variables run over the reals."""

    region: Region
    values: Mapping[Expr, Ratio]
    """Each parameter and each irrational constant."""
    free: Mapping[int, Symbol]
    constants: Mapping[int, Expr]
    branches: Mapping[Expr, Expr]
    """What each abs, min, max, sign or if stands for here."""
    context: fmpq_mpoly_ctx
    modulus: Polynomial | None = None
    """The minimal polynomial of a parameter that has become a constant. Formulas are reduced by it."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stratum) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @cached_property
    def _key(self) -> tuple[object, ...]:
        values = tuple((name, *map(repr, ratio)) for name, ratio in self.values.items())
        return self.region, values, *(tuple(each.items()) for each in (self.free, self.constants, self.branches))

    def ratio(self, formula: Expr) -> Ratio:
        """Return a formula's numerator and denominator. Raises ZeroDivisionError if it is nowhere defined."""
        return self.element(formula)

    def _constant(self, number: fmpq) -> Ratio:
        return self.context.constant(number), self.context.constant(1)

    def _add(self, first: Ratio, second: Ratio) -> Ratio:
        (a, b), (c, d) = first, second
        return self._reduced(a * d + c * b, b * d)

    def _multiply(self, first: Ratio, second: Ratio) -> Ratio:
        (a, b), (c, d) = first, second
        return self._reduced(a * c, b * d)

    def _power(self, power: Expr) -> Ratio:
        numerator, denominator = self.element(power.base)
        if power.exp.p < 0:
            numerator, denominator = denominator, numerator
        return self._reduced(numerator ** abs(power.exp.p), denominator ** abs(power.exp.p))

    def _reduced(self, numerator: Polynomial, denominator: Polynomial) -> Ratio:
        if self.modulus is None:
            return _lowest(numerator, denominator)
        return _lowest(numerator % self.modulus, denominator % self.modulus)

    def _atom(self, atom: Expr) -> Ratio:
        if atom in self.values:
            return self.values[atom]
        if atom in self.branches:
            return self.element(self.branches[atom])
        raise Inconclusive(f"{str(atom).replace('**', '^')} is not a rational function of the parameters")

    def cleared(self, formulas: Iterable[Expr]) -> tuple[list[Polynomial], Polynomial]:
        """Return the numerators of some formulas over their least common denominator, and that."""
        ratios = list(map(self.element, formulas))
        common = self.context.constant(1)
        for _, denominator in ratios:
            common = common * denominator / common.gcd(denominator)
        return [numerator * (common / denominator) for numerator, denominator in ratios], common

    def norm(self, polynomial: Polynomial) -> Polynomial:
        """Return the product of a polynomial's conjugates, which has rational coefficients."""
        # A radical's relation can bring in a constant number, so the radicals go first.
        product = polynomial
        for variable in sorted(self.constants, key=lambda each: self.constants[each].is_number):
            if degree(product, variable) > 0:
                product = norm(product, {variable: self._relation(variable)})
        if polynomial and not product:
            raise Inconclusive("the irrational constants satisfy a relation that hides a zero")
        return product

    def expression(self, polynomial: Polynomial, more: Mapping[int, Symbol]) -> Expr:
        """Return a polynomial in SymPy, with the symbols `more` for the variables that are not parameters."""
        names = {**self.free, **self.constants, **more}
        return formula_of(polynomial, [names.get(k) for k in range(self.context.nvars())])

    @cached_property
    def parameters(self) -> Point:
        """Each parameter, as a formula in the free ones."""
        found = {}
        for name in self.region.variables:
            numerator, denominator = self.values[name]
            found[name] = self.expression(numerator, {}) / self.expression(denominator, {})
        return found

    def point(self, cell: Cell) -> Point:
        free = {self.free[variable]: value.expression() for variable, value in cell.point.items()}
        if cell.relation:  # Then the point's number field has one generator, which SymPy would be slow to find.
            base, other, polynomial = cell.relation
            terms = (from_fmpq(term) * free[self.free[base]] ** power for power, term in enumerate(polynomial.coeffs()))
            free[self.free[other]] = sympy.Add(*terms)
        return {name: substituted(value, free) for name, value in self.parameters.items()}

    @cached_property
    def reals(self) -> dict[int, Real]:
        """The value of each real constant."""
        return {
            variable: real_roots([minimal_polynomial(value)])[Algebraic.of(value).index]
            for variable, value in self.constants.items()
            if value.is_number and value.is_real
        }

    @cached_property
    def edges(self) -> list[Polynomial]:
        """The curves on which the region may end."""
        return factors(self.norm(part) for ratio in self._sides.values() if ratio for part in ratio)

    def cells(self, curves: Iterable[Polynomial], corners: Iterable[Pair] = ()) -> list[Cell]:
        """Return a point of every cell into which `curves` cut the stratum, open cells first."""
        if len(self.free) > 2:
            raise Inconclusive("cells are made for at most two parameters")
        every = factors([*self.edges, *curves, *(denominator for _, denominator in self.values.values())])
        pairs = tuple((Keyed.of(first), Keyed.of(second)) for first, second in corners)
        return [cell.copy() for cell in _cells_within(self, tuple(map(Keyed.of, every)), pairs)]

    def on(self, curve: Polynomial) -> "Stratum | None":
        """Return the part where an irreducible polynomial vanishes, or None if it is linear in no parameter."""
        linear = [variable for variable in self.free if degree(curve, variable) == 1]
        if not linear:
            return None
        variable = min(linear, key=lambda each: coefficients(curve, each)[1].total_degree())
        constant, slope = coefficients(curve, variable)

        def restricted(numerator: Polynomial, denominator: Polynomial) -> Ratio:
            """Each part is cleared by its own power of the slope, so the other makes up the difference."""
            excess = max(degree(numerator, variable), 0) - degree(denominator, variable)
            numerator, denominator = (replaced(part, variable, -constant, slope) for part in (numerator, denominator))
            return _lowest(numerator * slope ** max(-excess, 0), denominator * slope ** max(excess, 0))

        free = {each: name for each, name in self.free.items() if each != variable}
        return replace(self, free=free, values={name: restricted(*ratio) for name, ratio in self.values.items()})

    def parts_on(self, curve: Polynomial) -> list["Stratum"]:
        """Return the part `on` a curve, or the lines that make up a curve in one parameter. Otherwise return none."""
        if part := self.on(curve):
            return [part]
        used = [variable for variable in self.free if degree(curve, variable) > 0]
        if len(used) != 1 or self.modulus is not None:
            return []
        free = {variable: name for variable, name in self.free.items() if variable not in used}
        roots = real_roots([univariate(curve, used[0])], self._box[used[0]])
        constants = ({**self.constants, used[0]: root.expression()} for root in roots)
        return [replace(self, free=free, constants=each, modulus=curve) for each in constants]

    def cuts(self, polynomials: Iterable[Expr]) -> list[Polynomial]:
        """Return curves, between which some polynomials in the parameters keep their signs."""
        return [self.norm(self.ratio(each)[0]) for each in polynomials]

    def without_idle(self, used: set[Symbol]) -> "Stratum":
        """Return a section that stands for the stratum: a parameter is fixed if nothing but its interval has it."""
        section, intervals = self, self.region.intervals
        used = used | sympy.Tuple(self.region.where, *((each.low, each.high) for each in intervals)).free_symbols
        for (variable, name), interval in zip(self.free.items(), intervals, strict=True):
            alone = name not in used and not sympy.Tuple(interval.low, interval.high).free_symbols
            if alone and (value := interval.at(sympy.S.Half, {})).is_Rational:
                section = section._fixed(variable, value)
        return section

    def lines(self) -> Iterator["Stratum"]:
        """Yield a few lines along each axis, through points of the stratum."""
        points = self.region.samples()
        for along in self.free:
            fixed = [(variable, name) for variable, name in self.free.items() if variable != along]
            places = list(dict.fromkeys(tuple(point[name] for _, name in fixed) for point in points))
            for place in places[:: 1 + len(places) // _MOST_LINES]:
                if not all(value.is_Rational for value in place):
                    continue
                line = self
                for (variable, _), value in zip(fixed, place, strict=True):
                    line = line._fixed(variable, value)
                yield line

    def _fixed(self, variable: int, value: Expr) -> "Stratum":
        """Return the part where a free variable has a rational value."""
        section = self.on(self.context.gen(variable) - to_fmpq(value))
        assert section is not None
        return section

    def _relation(self, variable: int) -> Polynomial:
        """Return a polynomial that vanishes at a constant."""
        constant, generator = self.constants[variable], self.context.gen(variable)
        if constant.is_number:
            return multivariate(minimal_polynomial(constant), generator)
        base, exponent = constant.args
        numerator, denominator = self.element(base**exponent.p)
        return denominator * generator ** int(exponent.q) - numerator

    @cached_property
    def _box(self) -> dict[int, Bounds]:
        """The ends of each free variable's interval, where they are rational."""

        def bound(end: Expr) -> fmpq | None:
            return to_fmpq(end) if end.is_Rational else None

        ends = {interval.variable: (bound(interval.low), bound(interval.high)) for interval in self.region.intervals}
        return {variable: ends.get(name, (None, None)) for variable, name in self.free.items()}

    @cached_property
    def _sides(self) -> dict[sympy.Rel, Ratio | None]:
        """The difference between the sides of each of the region's comparisons, if it is defined."""
        sides: dict[sympy.Rel, Ratio | None] = {}
        for relation in self.region.condition.atoms(sympy.Rel):
            try:
                sides[relation] = self.ratio(relation.lhs - relation.rhs)
            except ZeroDivisionError:
                sides[relation] = None
        return sides

    def _contains(self, point: Mapping[int, Real]) -> bool:
        def side(relation: sympy.Rel) -> int | None:
            ratio = self._sides[relation]
            if ratio is None:
                return None
            below = sign(ratio[1], point)
            return sign(ratio[0], point) * below if below else None

        return all(sign(denominator, point) for _, denominator in self.values.values()) and truth(
            self.region.condition, side
        )


@lru_cache(maxsize=1024)
def _cells_within(stratum: Stratum, curves: tuple[Keyed, ...], corners: tuple[tuple[Keyed, Keyed], ...]) -> list[Cell]:
    """Callers take copies, so that how far a number has been narrowed never depends on earlier proofs."""
    pairs = [(first.polynomial, second.polynomial) for first, second in corners]
    every = cells([curve.polynomial for curve in curves], stratum._box, pairs)
    return [cell for cell in every if stratum._contains({**cell.point, **stratum.reals})]


def _is_radical(power: Expr) -> bool:
    """Return whether a power is a root of a formula that has no roots in it."""
    plain = all(each.exp.is_Integer for each in power.base.atoms(sympy.Pow))
    return bool(power.exp.is_Rational and not power.exp.is_Integer and plain and not power.base.atoms(sympy.Dummy))


def _lowest(numerator: Polynomial, denominator: Polynomial) -> Ratio:
    if denominator.is_one():
        return numerator, denominator
    if denominator.is_zero():
        raise ZeroDivisionError
    common = denominator if denominator.is_constant() else numerator.gcd(denominator)
    return numerator / common, denominator / common


def strata(region: Region, formulas: Sequence[Expr], radicals: bool = False) -> Iterator[Stratum]:
    """Yield parts that make up the region, on each of which every abs, min, max, sign and if has one branch.

    With `radicals`, roots of formulas in the parameters count among the constants. That serves a search, not a proof.
    """
    everything = sympy.Tuple(region.condition, *formulas)
    switches = sorted(everything.atoms(*SWITCHES), key=str)
    roots = {power for power in everything.atoms(sympy.Pow) if power.is_number and not power.exp.is_Integer}
    irrational = [*roots, *everything.atoms(sympy.CRootOf, type(sympy.I))]
    algebraic = [each for each in irrational if each.is_algebraic and (each.is_real or each is sympy.I)]
    names = [*region.variables, *sorted(algebraic, key=str)]
    if radicals:
        powers = sympy.Tuple(*formulas).atoms(sympy.Pow) - region.condition.atoms(sympy.Pow) - roots
        names += sorted(filter(_is_radical, powers), key=str)
    context = fmpq_mpoly_ctx.get(("x", 1 + ROOTS + len(names)), "lex")
    numbered = dict(enumerate(names, 1 + ROOTS))
    values = {name: (context.gen(k), context.constant(1)) for k, name in numbered.items()}
    free = {k: name for k, name in numbered.items() if name.is_Symbol}
    constants = {k: name for k, name in numbered.items() if not name.is_Symbol}
    for where, branches in choices(switches, region.where):
        yield Stratum(replace(region, where=where), values, free, constants, branches, context)
