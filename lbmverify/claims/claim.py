"""A validated claim, and the cases that its `for` and `where` make."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.region import Interval, Region
from lbmverify.algebra.symbols import symbol
from lbmverify.claims.kind import Case, Kind, find_kind
from lbmverify.claims.ranges import Between, Listed, Range, Steps
from lbmverify.claims.spec import Entry, Spec
from lbmverify.claims.spellings import respelled
from lbmverify.errors import InputError, Location, suggestion
from lbmverify.scheme import limits
from lbmverify.scheme.document import location_of
from lbmverify.scheme.scheme import Scheme, checked, resolved, scheme_from
from lbmverify.scheme.scope import Macro, Scope, macros_of
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import formulas_in, keys_of, validate


@dataclass(frozen=True)
class Claim:
    """One version of a spec, ready to be decided."""

    kind: Kind[Any, Any]
    scheme: Scheme | None
    macros: Mapping[str, Macro]
    ranges: Mapping[str, Range]
    where: tuple[Formula, ...]
    given: Any
    expect: Any
    location: Location

    @property
    def description(self) -> str:
        """The parameter values that it covers."""
        ranges = "; ".join(f"{name} {values}" for name, values in self.ranges.items())
        return ranges + "".join(f"; where {condition}" for condition in self.where)

    def cases(self) -> list[Case[Any, Any]]:
        """Return one case for each combination of listed values that `where` lets through."""
        defaults = self.scheme.defaults if self.scheme else {}
        scope = Scope({name: symbol(name) for name in (*defaults, *self.ranges)}, self.macros)
        order = self._order()
        choices = list(itertools.islice(self._choices(scope, order, dict(defaults)), limits.CASES + 1))
        if len(choices) > limits.CASES:
            raise InputError(f"'for' makes more than the limit of {limits.CASES} cases", self.location)
        cases = []
        for chosen in choices:
            values = resolved(chosen, self.location)
            at_values = scope.including(values)
            where = sympy.And(*map(at_values.condition, self.where))
            names = [name for name in order if isinstance(self.ranges[name], Between)]
            region = Region(tuple(self._interval(name, at_values) for name in names), where)
            if where is not sympy.false:
                cases.append(
                    Case(self.given, self.expect, values, tuple(self.ranges), region, self.macros, self.scheme)
                )
        return cases

    def _order(self) -> list[str]:
        """Return the names in `for`, each after those that its range depends on."""
        needs = {
            name: sorted(self.names_in(values.formulas()) & set(self.ranges)) for name, values in self.ranges.items()
        }
        try:
            return list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            raise InputError(
                f"names in 'for' depend on each other: {' -> '.join(error.args[1])}", self.location
            ) from None

    def _choices(self, scope: Scope, names: list[str], chosen: dict[str, Expr]) -> Iterator[dict[str, Expr]]:
        if not names:
            yield chosen
            return
        values = self.ranges[names[0]]
        for item in values.items if isinstance(values, Listed) else [None]:
            if isinstance(item, Steps):
                known = scope.including(resolved(chosen, self.location))
                first, last, step = map(known.integer, (item.first, item.last, item.step))
                if step < 1 or (last - first) // step >= limits.CASES:
                    raise InputError(
                        f"a range has a positive step and at most {limits.CASES} values", item.first.location
                    )
                options = list(map(sympy.Integer, range(first, last + 1, step)))
            else:
                options = [scope.value(item) if item else symbol(names[0])]
            for option in options:
                yield from self._choices(scope, names[1:], {**chosen, names[0]: option})

    def _interval(self, name: str, scope: Scope) -> Interval:
        between = self.ranges[name]
        assert isinstance(between, Between)
        low = scope.value(between.low) if between.low else -sympy.oo
        high = scope.value(between.high) if between.high else sympy.oo
        if any(end.is_number and not end.is_extended_real for end in (low, high)):
            raise InputError(f"the ends of the interval of {name} must be real", between.formulas()[0].location)
        return Interval(symbol(name), low, high, between.low_closed, between.high_closed)

    def names_in(self, formulas: list[Formula]) -> set[str]:
        """Return the names in some formulas, and in the macros that they use."""
        names: set[str] = set()
        while formulas:
            new = set().union(*(formula.names() for formula in formulas)) - names
            names |= new
            formulas = [self.macros[name].body for name in new if name in self.macros]
        return names


def spec_of(entry: Entry) -> Spec:
    """Return a validated entry. A key that lacks its indentation, or its heading, is told where it belongs."""
    document = entry.document if isinstance(entry.document, dict) else {}
    if (strays := [key for key in document if key not in keys_of(Spec)]) and isinstance(document.get("kind"), str):
        kind = find_kind(document["kind"])
        for heading, model in (("expect", kind.expect), ("given", kind.given)):
            if strays[0] in keys_of(model):
                raise InputError(f"'{strays[0]}' belongs under '{heading}'", location_of(strays[0]))
    return validate(Spec, entry.document, entry.location)


def claim_of(spec: Spec, directory: Path, location: Location, printed: bool = False) -> Claim:
    """Return the main version of a spec, or its printed one. Raises InputError if it is faulty."""
    vouched = list(spec.ranges) if printed else []
    if printed and spec.printed:
        keys = spec.printed.model_fields_set & {"scheme", "ranges", "where", "given", "expect", "holds"}
        if not keys and not spec.printed.let:
            raise InputError("'printed' must change one of expect, for, where, scheme, given, let or holds", location)
        replaced = {key: getattr(spec.printed, key) for key in keys}
        spec = spec.model_copy(update={**replaced, "let": spec.let | spec.printed.let})
    kind = find_kind(spec.kind)
    for key in ["expect"] + ["scheme"] * kind.needs_scheme:
        if getattr(spec, key) is None:
            raise InputError(f"the key '{key}' is missing", location)
    for key, model in (("given", kind.given), ("expect", kind.expect)):
        if not isinstance(value := getattr(spec, key), dict | None):
            problem = f"'{key}' should be a mapping of 'key: value' lines{suggestion('', keys_of(model))}"
            raise InputError(problem, location_of(value) or location)
    claim = Claim(
        kind=kind,
        scheme=None if spec.scheme is None else checked(scheme_from(spec.scheme, directory)),
        macros=macros_of(spec.let),
        ranges=spec.ranges,
        where=tuple(spec.where) if isinstance(spec.where, list) else (spec.where,),
        given=validate(kind.given, respelled(spec.kind, "given", spec.given or {}, list(spec.ranges)), location),
        expect=validate(kind.expect, respelled(spec.kind, "expect", spec.expect), location),
        location=location_of(spec.expect) or location,
    )
    _check_names(claim, location, vouched)
    return claim


def _check_names(claim: Claim, location: Location, vouched: list[str]) -> None:
    """Refuse a name in `for` that nothing reads: it is a misspelling, and the claim would be tested at a default."""
    parameters = [*(claim.scheme.defaults if claim.scheme else ()), *claim.kind.variables]
    others = [formula for values in claim.ranges.values() for formula in values.formulas()]
    used = claim.names_in([*formulas_in(claim.given), *formulas_in(claim.expect), *others])
    for name in claim.ranges:
        if name not in (*used, *parameters, *vouched):
            problem = f"'{name}' is not a parameter of the scheme, and the claim doesn't use it"
            raise InputError(problem + suggestion(name, parameters), location_of(name) or location)
    for name, macro in claim.macros.items():
        if name in parameters or name in claim.ranges:
            raise InputError(f"'{name}' is a parameter; give it its value in 'for', not in 'let'", macro.body.location)
