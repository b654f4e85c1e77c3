"""The formulas and conditions of one case, in which each whole number has a value."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.decide.logic import Condition, mapped, negation
from lbmverify.algebra.identities import is_true, singular
from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.reals import sign
from lbmverify.algebra.region import Region
from lbmverify.algebra.short_conditions import comparison
from lbmverify.algebra.stratum import Stratum, Z, strata
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, in_factors
from lbmverify.analysis.stability.region.conditions import StabilityConditions
from lbmverify.analysis.stability.region.critical_curves import coefficients_of
from lbmverify.analysis.stability.region.eigenvalue_problem import EigenvalueProblem, Root
from lbmverify.analysis.stability.region.formulas import BoundaryFormulas, free_of_waves
from lbmverify.analysis.stability.region.partition import Partition
from lbmverify.claims.definedness import for_some_values, scheme_formulas
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.kinds.stability.boundary_roots import symbols_of
from lbmverify.kinds.stability.corrections import only_stratum
from lbmverify.scheme.linearisation import linear_form
from lbmverify.sections.derivation.findings import BoundaryRootList
from lbmverify.sections.derivation.question import AnyCase

_MOST_PARAMETERS = 2


def by_cases(branches: Iterable[tuple[Expr, Condition]]) -> Expr:
    """Return one formula if all the branches have the same, and otherwise a choice between them."""
    branches = list(branches)
    if len({value for value, _ in branches}) == 1:
        return branches[0][0]
    return sympy.Piecewise(*branches, evaluate=False)


class Member:
    """Each finding may raise Inconclusive or NotApplicable."""

    def __init__(self, case: AnyCase) -> None:
        self.case, self.half_line = case, linear_form(case.scheme).half_line(case.given.side)

    @cached_property
    def defined(self) -> Condition:
        """Where the scheme has a value. What holds throughout the ranges is left out."""
        case, variables = self.case, set(self.case.region.variables)
        terms = [*case.values.values(), *scheme_formulas(case), *coefficients_of(self.half_line)]
        asked = [negation(pole) for pole in sympy.Or.make_args(singular(terms)) if pole.free_symbols <= variables]
        asked += [for_some_values(each, variables) for each in (*case.requirements, *case.scheme.demands)]
        speed = linear_form(case.scheme).lattice_velocity
        needed = [each for each in dict.fromkeys([*asked, speed > 0]) if case.region.counterexample(each) is not None]
        return mapped(sympy.And(*needed), _without_divisions)

    @cached_property
    def _formulas(self) -> list[BoundaryFormulas]:
        """One for each branch of abs, min, max and if that the ranges reach."""
        parts = list(strata(self.case.region, coefficients_of(self.half_line)))
        reached = [each for each in parts if len(parts) == 1 or each.region.find() is not None]
        return [BoundaryFormulas(self.half_line, each) for each in reached]

    def formula(self, of: Callable[[BoundaryFormulas], Expr]) -> Expr:
        return by_cases((of(each), each.stratum.region.where) for each in self._formulas)

    @property
    def reflects(self) -> Condition:
        """Where the formula for the reflection coefficient has a meaning."""
        return self.defined & sympy.And(*(_off(each.reflection_exceptions, each.stratum) for each in self._formulas))

    @cached_property
    def roots(self) -> BoundaryRootList:
        """They are all the roots wherever the requirements of a `boundary-roots` claim stay met."""
        if len(self.half_line.moment_names) > 1:
            raise NotApplicable("they are those of a finite-difference scheme with one unknown")
        both = symbols_of(self.case)
        stratum = only_stratum(self.case, both)
        roots, rest = EigenvalueProblem(*both, stratum).rational_roots()
        others_product = sympy.Mul(*(in_factors(each, stratum, {Z: FREQUENCY})[1] for each in rest))
        listed = BoundaryRootList(self.defined, tuple(roots), others_product)
        return replace(listed, where=_pruned(self.defined & _where_right(listed, both, stratum), self.case.region))

    @cached_property
    def conditions(self) -> StabilityConditions:
        """A parameter that the step doesn't read, such as the lattice velocity, doesn't count among the two."""
        region = self.case.region
        ends = [end for interval in region.intervals for end in (interval.low, interval.high)]
        used = sympy.Tuple(*coefficients_of(self.half_line), *ends, self.defined).free_symbols
        kept = [each for each in region.intervals if each.variable in used or (each.low + each.high).free_symbols]
        if len(kept) > _MOST_PARAMETERS:
            names = ", ".join(str(each.variable) for each in kept)
            raise Inconclusive(f"regions are found in at most two parameters; give all but two of {names} a value")
        idle = {each.variable: each.at(sympy.S.Half, {}) for each in region.intervals if each not in kept}
        scheme = self.case.scheme
        scheme = scheme.at({name: substituted(value, idle) for name, value in scheme.settings.items()})
        return StabilityConditions(scheme, self.half_line.side, Region(tuple(kept)), self.defined)


def _pruned(condition: Condition, region: Region) -> Condition:
    """Return a conjunction without the parts that follow from the others."""
    kept = sorted(sympy.And.make_args(condition), key=sympy.count_ops, reverse=True)
    for part in list(kept):
        others = [each for each in kept if each != part]
        if isinstance(part, sympy.Or) and region.find(sympy.And(*others, negation(part))) is None:
            kept = others
    return sympy.And(*kept)


def _meets(curve: Polynomial, stratum: Stratum) -> bool:
    if len(stratum.free) > _MOST_PARAMETERS:
        return stratum.region.find(sympy.Eq(stratum.expression(curve, {}), 0)) is not None
    return not all(sign(curve, cell.point) for cell in stratum.cells([curve]))


def _off(curves: list[Polynomial], stratum: Stratum) -> Condition:
    """Return the condition that a point is on none of the curves. Those that miss the ranges are left out."""
    return sympy.And(*(comparison(stratum.expression(each, {}), "!=") for each in curves if _meets(each, stratum)))


def _where_right(listed: BoundaryRootList, symbols: Root, stratum: Stratum) -> Condition:
    """Return where on a stratum a list of roots is right. Each curve on which its proof degenerates is tried anew."""
    try:
        problem = EigenvalueProblem(*symbols, stratum)
        requirements = [each for root in listed.roots for each in problem.has_root(root)]
        rest = problem.has_no_other_roots(listed.roots) if listed.others == 1 else iter([])
        if not all(each.is_met for each in requirements) or not problem.resultant:
            return sympy.false
        for each in rest:
            if not each.is_met:
                return sympy.false
            requirements.append(each)
        denominators = [stratum.ratio(part)[1] for root in listed.roots for part in root]
    except (ZeroDivisionError, Inconclusive):
        return sympy.false
    requirements += problem.keeps_its_degrees()
    fragile = [problem.resultant, *denominators, *(each.in_z_alone for each in requirements if not each.must_vanish)]
    where = sympy.true
    for curve in free_of_waves(fragile, stratum):
        if _meets(curve, stratum):
            part = stratum.on(curve) if listed.others == 1 else None
            where &= _off([curve], stratum) | (_where_right(listed, symbols, part) if part else sympy.false)
    if len(stratum.free) == _MOST_PARAMETERS:
        partition = Partition(stratum)
        for point in map(stratum.point, partition.null_points(partition.in_z(fragile))):
            if is_true(where, point):
                where &= sympy.Or(*(sympy.Ne(name, value) for name, value in point.items()))
    return where


def _without_divisions(relation: Condition) -> Condition:
    numerator, denominator = sympy.together(relation.lhs - relation.rhs).as_numer_denom()
    signed = numerator if relation.rel_op in ("==", "!=") else numerator * denominator
    return comparison(sympy.expand(signed), relation.rel_op)
