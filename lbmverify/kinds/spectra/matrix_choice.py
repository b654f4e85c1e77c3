"""Which one-step matrix a claim is about."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, Literal, TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.symbols import symbol
from lbmverify.claims.case import Case
from lbmverify.claims.definedness import undefined_point
from lbmverify.claims.fields import Given, Route
from lbmverify.claims.findings import Unproved
from lbmverify.errors import Inconclusive, InputError, suggestion
from lbmverify.scheme.document import location_of
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import circulant, toeplitz
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.validation import Name

Ends: TypeAlias = Literal["own", "toeplitz", "circulant"]

_MOST_NODES = 200_000


class MatrixChoice(Given):
    route: Route = "own"
    """The scheme's own one-step matrix, or the companion matrix of its corresponding finite-difference scheme."""
    ends: Ends = "own"
    """The scheme's boundary rows, the bulk's rows cut off at the ends, or periodicity."""
    generic: list[Name] = []
    """Parameters that stay symbols while the finite-difference scheme is derived. Otherwise it may lose a time level at
    special values, such as ω = 1."""


def chosen_form(case: Case[Any, Any], route: Route | None = None, ends: Ends | None = None) -> LinearForm:
    """Return the linear form that a case's `given` names, or the one with another `route` or `ends`."""
    scheme, given = case.scheme, case.given
    for name in given.generic:
        if name not in scheme.defaults:
            problem = f"the scheme has no parameter '{name}'{suggestion(name, scheme.defaults)}"
            raise InputError(problem, location_of(name))
    if (route or given.route) == "fd":
        derived = _derived(scheme.symbolic(*given.generic))
        scheme = derived.at({name: scheme.parameters[name] for name in given.generic if name in derived.defaults})
    form, ends = linear_form(scheme), ends or given.ends
    if ends == "own":
        return form
    return toeplitz(form) if ends == "toeplitz" else circulant(form)


@lru_cache(maxsize=64)
def _derived(scheme: Scheme) -> Scheme:
    from lbmverify.analysis.consistency.corresponding import corresponding_scheme

    return corresponding_scheme(scheme).changed(start=[])


def with_plain_parameters(case: Case[Any, Any]) -> tuple[Case[Any, Any], dict[Symbol, Expr]]:
    """Return the case with a symbol for each parameter that is a formula in the region's, and those formulas."""
    variables, formulas = set(case.region.variables), {}
    for name, value in case.scheme.settings.items():
        if value.free_symbols and value.free_symbols <= variables and value != symbol(name):
            formulas[name] = value
    if not formulas:
        return case, {}
    plain = replace(case, values={**case.values, **{name: symbol(name) for name in formulas}})
    return plain, {symbol(name): value for name, value in formulas.items()}


def mesh_of(case: Case[Any, Any]) -> int:
    """Return the case's J."""
    points = case.values.get("J")
    if points is None or not points.is_Integer:
        raise InputError("give the number of nodes as a whole number in 'for', such as 'J: 30' or 'J: 10..20'")
    if points > _MOST_NODES:
        raise Inconclusive(f"J = {points} is beyond the limit of {_MOST_NODES} nodes")
    return int(points)


def irregularity(case: Case[Any, Any], routes: Iterable[Route], formulas: Iterable[Expr] = ()) -> Unproved | None:
    """Return why a result for symbolic matrices may fail at a point of the region, or None if it cannot.

    An entry or one of `formulas` may be undefined there. And unless its parameters are `generic`, the
    finite-difference scheme of a point may be shorter than that of the region, as it is where a weight vanishes.
    """
    forms = {route: chosen_form(case, route) for route in routes}
    point = undefined_point(case, [*(entry for form in forms.values() for entry in _entries(form)), *formulas])
    if point is not None:
        return Unproved("a denominator vanishes in the region", [point])
    varying = {name for name, value in case.scheme.settings.items() if value.free_symbols}
    if "fd" not in forms or varying <= set(case.given.generic):
        return None
    factors = {
        part.as_base_exp()[0] for entry in _entries(forms["fd"]) for part in factored(entry).as_ordered_factors()
    }
    for factor in sorted(factors, key=str):
        point = case.region.find(compared(factor, "==", sympy.S.Zero)) if factor.free_symbols else None
        if point is not None and chosen_form(case.at(point), "fd").size != forms["fd"].size:
            reason = f"the finite-difference scheme is shorter at {case.at(point).label}; see 'generic'"
            return Unproved(reason, [point])
    return None


def _entries(form: LinearForm) -> set[Expr]:
    blocks = [*form.stencil.values(), *(rows.matrix for rows in form.boundaries.values())]
    return {entry for block in blocks for entry in block.values()}


def unread_keys(case: Case[Any, Any], readers: Mapping[str, str]) -> list[str]:
    """Return a note on each key of `given` that is set, though the key of `expect` that reads it isn't."""
    return [
        f"'{key}' is given, but only '{reader}' reads it, and the claim doesn't expect that."
        for key, reader in readers.items()
        if key in case.given.model_fields_set and getattr(case.expect, reader) in (None, {})
    ]
