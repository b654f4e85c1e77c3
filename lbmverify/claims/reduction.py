"""Restate a case in the parameters that it really sees.

With `for: {b: (0, 1), c: (0, 1), r: b*c}`, a scheme whose only parameter is r doesn't see b and c. Each seen value
lies between bounds that are proved. What holds on the box between those bounds holds on the case's own region.
"""

import contextlib
from dataclasses import replace
from typing import Any

import sympy

from lbmverify.algebra.extremes import supremum
from lbmverify.algebra.region import Interval, Point, Region
from lbmverify.algebra.symbols import symbol
from lbmverify.claims.case import Case
from lbmverify.claims.kind import Kind
from lbmverify.claims.reading import names_in
from lbmverify.claims.suspects import briefly
from lbmverify.errors import Inconclusive
from lbmverify.scheme.validation import formulas_in

_CLOSE = sympy.Rational(1, 10**6)


def seen_names(kind: Kind[Any, Any], case: Case[Any, Any]) -> list[str]:
    """Return the names in `for` that vary over the region, and that the scheme, the kind or a formula reads."""
    read = names_in(formulas_in([case.given, case.expect]), case.macros) | set(kind.variables)
    if case.base is not None:
        read |= set(case.base.defaults)
    return [name for name in case.chosen if name in read and case.values[name].free_symbols]


def reduced(case: Case[Any, Any], names: list[str]) -> Case[Any, Any]:
    """Return the case on a box that holds all the values of `names`. Raises Inconclusive if none is found."""
    intervals = []
    for name in names:
        value = case.values[name]
        if not value.is_extended_real and case.region.counterexample(sympy.Ge(value, value, evaluate=False)):
            raise Inconclusive(f"{name} is not real throughout the region")
        lowest, highest = supremum(-value, case.region), supremum(value, case.region)
        intervals.append(Interval(symbol(name), -lowest.bound, highest.bound, lowest.reached, highest.reached))
    fixed = {name: case.values[name] for name in case.chosen if not case.values[name].free_symbols}
    settings = fixed | {name: symbol(name) for name in names}
    values = settings if case.base is None else {**case.base.at(_parameters(case, settings)).parameters, **settings}
    chosen = tuple(name for name in case.chosen if name in settings)
    return replace(case, values=values, chosen=chosen, region=Region(tuple(intervals)), requirements=(), demands=[])


def _parameters(case: Case[Any, Any], settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name in case.scheme.defaults}


def preimage(case: Case[Any, Any], point: Point) -> Point | None:
    """Return a point of the case's region at which the seen names have the values of a point of the box.

    Where none can be written down, as for t + sin(t) = 1, one that comes close will do as a suspect.
    """
    misses = [case.values[str(name)] - value for name, value in point.items() if str(name) in case.values]
    exactly = [sympy.Eq(miss, 0, evaluate=False) for miss in misses]
    nearly = [sympy.Lt(miss**2, _CLOSE**2, evaluate=False) for miss in misses]
    for conditions in (exactly, nearly):
        with contextlib.suppress(Inconclusive), briefly():
            return case.region.find(sympy.And(*conditions))
    return None
