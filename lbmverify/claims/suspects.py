"""The points of a region at which a claim that has no proof is most likely to be false."""

import contextlib
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.extremes import supremum
from lbmverify.algebra.region import Point, Region
from lbmverify.algebra.steps import Witness, witnesses
from lbmverify.algebra.stratum import strata
from lbmverify.algebra.switches import SWITCHES
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import scheme_formulas, undefined_point, unmet_demand
from lbmverify.claims.reading import open_scope
from lbmverify.errors import Inconclusive, InputError
from lbmverify.process.deadline import seconds_left, time_limit
from lbmverify.scheme.validation import formulas_in

_SECONDS = 10.0
"""The time for one search for suspects. Most of a claim's own is better spent on checking them."""
_MOST_WEIGHTS = 6
"""How many weights have their extremes tried, the longest formulas first."""
_CELLS_PER_BRANCH = 4


def suspects(case: Case[Any, Any], proposed: Iterable[Point]) -> Iterator[Point]:
    """Yield a prover's points, then where something is undefined, changes its formula, or is least or greatest."""
    region = case.region
    for point in proposed:
        yield from _completed(region, point)
    formulas = [*case.values.values(), *scheme_formulas(case), *_stated_values(case)]
    searches = [partial(undefined_points, case), partial(_branch_points, region, formulas)]
    weights = [each for each in _weights(formulas, set(region.variables)) if not _peaks_at_a_corner(each, region)]
    weights.sort(key=lambda each: (-sympy.count_ops(each), str(each)))
    searches += [partial(_extreme_points, region, weight) for weight in weights[:_MOST_WEIGHTS]]
    for search in searches:
        found: list[Point] = []
        with contextlib.suppress(Inconclusive), briefly():
            found = search()
        for point in found:
            yield from _completed(region, point)


def briefly() -> contextlib.AbstractContextManager[None]:
    """Return the time limit of one search for suspects."""
    return time_limit(min(_SECONDS, seconds_left(_SECONDS)))


def _completed(region: Region, point: Point) -> list[Point]:
    """Return a point of the region that has the given values of its variables, if there is one."""
    known = {name: point[name] for name in region.variables if name in point}
    with contextlib.suppress(Inconclusive):
        if len(known) == len(region.variables):
            return [known] if region.contains(known) else []
        if found := region.find(sympy.And(*(sympy.Eq(name, value) for name, value in known.items()))):
            return [found]
    return []


def _stated_values(case: Case[Any, Any]) -> Iterator[Expr]:
    """Yield the value of each formula of the claim that has one without the kind's help."""
    for formula in formulas_in([case.given, case.expect]):
        with contextlib.suppress(InputError, Inconclusive):
            yield open_scope(case.scope, formula).value(formula)


def undefined_points(case: Case[Any, Any]) -> list[Point]:
    return [point for point in (unmet_demand(case), undefined_point(case, ())) if point is not None]


def _extreme_points(region: Region, weight: Expr) -> list[Point]:
    return [supremum(weight, region).point, supremum(-weight, region).point]


def _branch_points(region: Region, formulas: list[Expr]) -> list[Point]:
    """Return a point of each piece of the region on which the abs, min, max, sign and if of the parameters agree.

    A root counts too, since it turns complex where its radicand changes sign.
    """
    everything = sympy.Tuple(*formulas)
    signs = [sympy.sign(relation.lhs - relation.rhs) for relation in everything.atoms(sympy.Rel)]
    radicands = {power.base for power in everything.atoms(sympy.Pow) if power.exp.is_Rational and power.exp.q > 1}
    signs += [sympy.sign(base) for base in radicands if base.is_real and not base.is_nonnegative and base.free_symbols]
    switches = [each for each in (*everything.atoms(*SWITCHES), *signs) if each.free_symbols <= set(region.variables)]
    if not switches:
        return []
    points: list[Point] = []
    with contextlib.suppress(Inconclusive):
        for stratum in strata(region, sorted(switches, key=str)):
            steps = witnesses(stratum, stratum.cells([])[:_CELLS_PER_BRANCH])
            points += (step.point for step in steps if isinstance(step, Witness))
    return points


def _weights(formulas: Iterable[Expr], variables: set[Symbol]) -> set[Expr]:
    """Return the largest parts of formulas that depend on the parameters alone."""
    weights = set()
    for formula in formulas:
        if not formula.free_symbols & variables:
            continue
        if not isinstance(formula, Expr):
            weights |= _weights(formula.args, variables)
        elif formula.free_symbols <= variables:
            weights.add(formula)
        elif formula.is_Add or formula.is_Mul:
            own, rest = formula.as_independent(*formula.free_symbols - variables)
            weights |= _weights([own, *formula.func.make_args(rest)], variables)
        else:
            weights |= _weights(formula.args, variables)
    return weights


def _peaks_at_a_corner(value: Expr, region: Region) -> bool:
    """A formula that is linear in each variable is extreme at the corners of a box, which are sampled anyway."""
    ends = [end for interval in region.intervals for end in (interval.low, interval.high)]
    if region.where is not sympy.true or not all(end.is_number and end.is_finite for end in ends):
        return False
    variables = region.variables
    return bool(value.is_polynomial(*variables)) and all(sympy.degree(value, name) <= 1 for name in variables)
