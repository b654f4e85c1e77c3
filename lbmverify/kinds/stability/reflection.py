"""The reflection coefficient of one boundary: its formula, and its value or pole at a point."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Literal, TypeAlias

import sympy

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.symbols import complex_symbol
from lbmverify.analysis.stability.point.reflection import Term, reflection
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.spellings import with_released_roots
from lbmverify.claims.witnesses import unequal
from lbmverify.errors import InputError
from lbmverify.kinds.stability.fields import Number, OneSide, exact, location_of_number, other_number, wave_number_notes
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.validation import Expression

Entries: TypeAlias = Number | list[list[Number]]


class Frequency(OneSide):
    z: Expression | None = None
    """The point. On the unit circle it is approached from outside."""
    kappa: Expression | None = None
    """The reflected root at z, going into the domain. Inside the unit disk the default is the smallest."""
    origin: Literal["boundary", "left"] = "boundary"
    """The node at which amplitudes are taken. For the right side, `left` needs the mesh size J in `for`."""
    figure: bool = False
    """Whether a proof over two intervals draws its cells."""


class Coefficient(Expect):
    """Where there are several waves, give one row for each reflected wave, with one entry for each incident wave. Both
    go by decreasing |kappa|."""

    value: Entries | None = None
    """The coefficient at z, which is finite."""
    pole_order: Expression | list[list[Expression]] | None = None
    """The p for which it behaves like (z - z0)^-p: 0 at a finite value other than zero, and negative at a zero."""
    leading: Entries | None = None
    """The factor in front of that power."""
    formula: Expression | None = None
    """The coefficient for every z, in z, kappa_reflected and kappa_incident. The roots count nodes into the domain."""


def check(case: Case[Frequency, Coefficient]) -> Judgement:
    return all_of(
        _comparisons(case), notes=wave_number_notes(case), repeat=case.analyze_command("--only", "reflection")
    )


def distance(case: Case[Frequency, Coefficient]) -> int:
    """Return how far from the boundary the amplitudes are taken."""
    if (case.given.side, case.given.origin) != ("right", "left"):
        return 0
    if not ((points := case.values.get("J", sympy.S.Zero)).is_Integer and points > 0):
        raise InputError("'origin: left' needs the mesh size J in 'for', a whole number")
    return int(points) - 1


def _comparisons(case: Case[Frequency, Coefficient]) -> Iterator[Judgement]:
    given, expect, scope = case.given, case.expect, case.scope
    coefficient = reflection(linear_form(case.scheme), given.side)
    if expect.formula:
        z, reflected, incident = map(complex_symbol, ("z", "kappa_reflected", "kappa_incident"))
        names = scope.including({"z": z, "kappa_reflected": reflected, "kappa_incident": incident})
        formula = with_released_roots(names, given.side).value(expect.formula)
        if difference := coefficient.difference(formula, z, reflected, incident, distance(case)):
            point, true, claimed = difference
            found = f"at z = {point}, R {true} and the formula {claimed or 'is undefined'}"
            found += _correction(case)
            yield certified(unequal(claimed, true), f"R = {expect.formula}", found, expect.formula.location)
        else:
            yield certified(None, f"R = {expect.formula}", "identical", expect.formula.location)
    parts: dict[str, Callable[[Term], Algebraic | None]] = {
        "value": lambda term: term.value,
        "pole_order": lambda term: None if term.pole_order is None else Algebraic.of(sympy.Rational(term.pole_order)),
        "leading": lambda term: term.leading,
    }
    for key, part in parts.items():
        if (expected := getattr(expect, key)) is None:
            continue
        if given.z is None:
            raise InputError(f"'{key}' needs the point, 'given: {{z: ...}}'")
        point = exact(given.z, scope)
        terms = coefficient.at(point, exact(given.kappa, scope) if given.kappa else None, distance(case))
        for place, number, term in _entries(expected, terms):
            actual = part(term)
            witness = unequal(str(number), actual) if actual is None else other_number(number, actual, scope)
            wanted = f"{key.replace('_', ' ')} {number} at z = {given.z}"
            yield certified(witness, wanted, f"R{place} {term}", location_of_number(number))


def _correction(case: Case[Frequency, Coefficient]) -> str:
    from lbmverify.kinds.stability.corrections import if_short, in_general
    from lbmverify.kinds.stability.reflection_proofs import derived_formula

    derived = partial(derived_formula, distance=distance(case))
    if general := in_general(case, derived):
        return f"; in general, R = {general}"
    return f"; here R = {own}" if (own := if_short(case, derived)) else ""


def _entries(expected: Any, terms: list[list[Term]]) -> Iterator[tuple[str, Any, Term]]:
    rows = expected if isinstance(expected, list) else [[expected]]
    if list(map(len, rows)) != list(map(len, terms)):
        raise InputError(f"the reflection matrix is {len(terms)} × {len(terms[0])}; give it as a list of rows")
    for i, row in enumerate(rows):
        for j, number in enumerate(row):
            yield f"[{i + 1}, {j + 1}]" if isinstance(expected, list) else "", number, terms[i][j]


def prove(case: Case[Frequency, Coefficient]) -> Judgement | Unproved:
    from lbmverify.kinds.stability.reflection_proofs import prove_over_region

    return prove_over_region(case, check, distance(case))


def prove_onward(case: Case[Frequency, Coefficient]) -> Induction:
    from lbmverify.kinds.stability.reflection_proofs import prove_for_every_member

    return prove_for_every_member(case)


KIND = OwnKind(Frequency, Coefficient, check, prove, variables=("J",), prove_onward=prove_onward)
