"""The right formula, to show beside one that has been refuted at a point."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from sympy import Expr

from lbmverify.algebra.effort import attempt
from lbmverify.algebra.region import Region
from lbmverify.algebra.stratum import Stratum, strata
from lbmverify.algebra.symbols import symbol
from lbmverify.claims.case import Case
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.scheme.printing import written

_MOST_SYMBOLS = 3
_LONGEST = 800
"""A formula of more characters helps nobody in a message."""


def in_general(case: Case[Any, Any], derived: Callable[[Case[Any, Any]], Expr]) -> str | None:
    """Return a formula with the parameters of the claim's `for` as symbols, if there are some, and it is quick."""
    scheme = case.scheme
    names = [name for name in case.chosen if name in scheme.defaults.keys() - scheme.structural - {*scheme.wave_vector}]
    if not 0 < len(names) <= _MOST_SYMBOLS:
        return None
    values = {**case.values, **{name: symbol(name) for name in names}}
    return if_short(replace(case, values=values, region=Region.everywhere(map(symbol, names))), derived)


def if_short(case: Case[Any, Any], derived: Callable[[Case[Any, Any]], Expr]) -> str | None:
    with contextlib.suppress(Inconclusive, InputError, NotApplicable, ZeroDivisionError), attempt(thorough=False):
        if len(text := written(derived(case))) <= _LONGEST:
            return text
    return None


def only_stratum(case: Case[Any, Any], formulas: Sequence[Expr]) -> Stratum:
    stratum, *others = strata(case.region, formulas)
    if others:
        raise Inconclusive("the scheme's coefficients switch between formulas")
    return stratum
