"""Which one-step matrix a claim is about."""

from functools import lru_cache
from typing import Any, Literal, TypeAlias

from lbmverify.claims.fields import Given, Route
from lbmverify.claims.kind import Case
from lbmverify.errors import InputError
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.matrices import circulant, toeplitz
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.validation import Name

Ends: TypeAlias = Literal["own", "toeplitz", "circulant"]


class MatrixChoice(Given):
    route: Route = "own"
    """The scheme's own one-step matrix, or the companion matrix of its corresponding finite-difference scheme."""
    ends: Ends = "own"
    """The scheme's boundary rows, the bulk's rows cut off at the ends, or periodicity."""
    generic: list[Name] = []
    """Parameters that stay symbols while the finite-difference scheme is derived, so that it keeps its time levels."""


def chosen_form(case: Case[Any, Any], route: Route | None = None, ends: Ends | None = None) -> LinearForm:
    """Return the linear form that a case's `given` names, or the one with another `route` or `ends`."""
    scheme, given = case.scheme, case.given
    if (route or given.route) == "fd":
        derived = _derived(scheme.symbolic(*given.generic))
        scheme = derived.at({name: scheme.parameters[name] for name in given.generic if name in derived.defaults})
    form, ends = linear_form(scheme), ends or given.ends
    return toeplitz(form) if ends == "toeplitz" else circulant(form) if ends == "circulant" else form


def mesh_of(case: Case[Any, Any]) -> int:
    """Return the case's J."""
    points = case.values.get("J")
    if points is None or not points.is_Integer:
        raise InputError("give the number of nodes as a whole number in 'for', such as 'J: 30' or 'J: 10..20'")
    return int(points)


@lru_cache(maxsize=64)
def _derived(scheme: Scheme) -> Scheme:
    from lbmverify.analysis.consistency.corresponding import corresponding_scheme

    return corresponding_scheme(scheme).changed(start=[])
