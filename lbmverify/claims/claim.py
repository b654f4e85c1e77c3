"""One version of a spec, validated and ready to be decided."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lbmverify.claims.kind import Kind, find_kind
from lbmverify.claims.ranges import Range
from lbmverify.claims.reading import names_in
from lbmverify.claims.spec import Entry, Spec
from lbmverify.claims.spellings import respelled
from lbmverify.errors import InputError, Location, suggestion
from lbmverify.scheme.document import location_of
from lbmverify.scheme.scheme import Scheme, checked, scheme_from
from lbmverify.scheme.scope import Macro, macros_of
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import formulas_in, keys_of, validate

_REPLACEABLE = {"scheme", "ranges", "where", "given", "expect", "holds"}
"""The keys that `printed` replaces. Its `let` is merged."""


@dataclass(frozen=True)
class Claim:
    """The main version of a spec, or its printed one."""

    kind: Kind[Any, Any]
    scheme: Scheme | None
    macros: Mapping[str, Macro]
    ranges: Mapping[str, Range]
    where: tuple[Formula, ...]
    given: Any
    expect: Any
    holds: bool
    location: Location

    @property
    def description(self) -> str:
        """The parameter values that it covers."""
        ranges = "; ".join(f"{name} {values}" for name, values in self.ranges.items())
        return ranges + "".join(f"; where {condition}" for condition in self.where)


def spec_of(entry: Entry) -> Spec:
    """Return a validated entry. A key that lacks its indentation, or its heading, is told where it belongs."""
    document = entry.document if isinstance(entry.document, dict) else {}
    strays = [key for key in document if key not in keys_of(Spec)]
    if strays and isinstance(document.get("kind"), str):
        kind = find_kind(document["kind"])
        for heading, model in (("expect", kind.expect), ("given", kind.given)):
            if strays[0] in keys_of(model):
                raise InputError(f"'{strays[0]}' belongs under '{heading}'", location_of(strays[0]))
    return validate(Spec, entry.document, entry.location)


def claim_of(spec: Spec, directory: Path, location: Location, printed: bool = False) -> Claim:
    """Return the main version of a spec, or its printed one. Raises InputError if it is faulty."""
    read_by_main = list(spec.ranges) if printed else []
    if printed:
        spec = _as_printed(spec, location)
    kind = find_kind(spec.kind)
    if spec.expect is None:
        raise InputError("the key 'expect' is missing", location)
    if spec.scheme is None and kind.needs_scheme:
        raise InputError("the key 'scheme' is missing", location)
    for key, model in (("given", kind.given), ("expect", kind.expect)):
        if not isinstance(value := getattr(spec, key), dict | None):
            problem = f"'{key}' should be a mapping of 'key: value' lines{suggestion('', keys_of(model))}"
            raise InputError(problem, location_of(value) or location)
    claim = Claim(
        kind=kind,
        scheme=_scheme(spec.scheme, directory),
        macros=macros_of(spec.let),
        ranges=spec.ranges,
        where=tuple(spec.where) if isinstance(spec.where, list) else (spec.where,),
        given=validate(kind.given, respelled(spec.kind, "given", spec.given or {}, list(spec.ranges)), location),
        expect=validate(kind.expect, respelled(spec.kind, "expect", spec.expect), location),
        holds=spec.holds,
        location=location_of(spec.expect) or location,
    )
    _refuse_hidden_names(claim, location)
    _refuse_unread_names(claim, location, read_by_main)
    return claim


def _scheme(source: Any, directory: Path) -> Scheme | None:
    """Return the scheme of a claim. One that a program makes, with no file, may hold the scheme itself."""
    if source is None:
        return None
    return checked(source if isinstance(source, Scheme) else scheme_from(source, directory))


def _as_printed(spec: Spec, location: Location) -> Spec:
    assert spec.printed is not None
    keys = spec.printed.model_fields_set & _REPLACEABLE
    if not keys and not spec.printed.let:
        raise InputError("'printed' must change one of expect, for, where, scheme, given, let or holds", location)
    replaced = {key: getattr(spec.printed, key) for key in keys}
    return spec.model_copy(update={**replaced, "let": spec.let | spec.printed.let})


def _parameters(claim: Claim) -> list[str]:
    return [*(claim.scheme.defaults if claim.scheme else ()), *claim.kind.variables]


def _refuse_hidden_names(claim: Claim, location: Location) -> None:
    """Refuse a name that has another meaning already. Those that a kind supplies are met when a formula reads them."""
    parameters = _parameters(claim)
    for name, macro in claim.macros.items():
        if name in parameters or name in claim.ranges:
            raise InputError(f"'{name}' is a parameter; give it its value in 'for', not in 'let'", macro.body.location)
    fixed_by_scheme = macros_of(claim.scheme.definition.let) if claim.scheme else {}
    for name in claim.ranges:
        if name in fixed_by_scheme and name not in parameters:
            problem = f"the scheme's 'let' fixes '{name}', so 'for' cannot vary it; make it one of its 'parameters'"
            raise InputError(problem, location_of(name) or location)
        if name == "pi":
            raise InputError("'pi' is a constant; give yours another name", location_of(name) or location)


def _refuse_unread_names(claim: Claim, location: Location, excused: list[str]) -> None:
    """Refuse a name in `for` that nothing reads: it is a misspelling, and the claim would be tested at a default."""
    parameters = _parameters(claim)
    in_ranges = [formula for values in claim.ranges.values() for formula in values.formulas()]
    used = names_in([*formulas_in(claim.given), *formulas_in(claim.expect), *in_ranges], claim.macros)
    for name in claim.ranges:
        if name not in (*used, *parameters, *excused):
            problem = f"'{name}' is not a parameter of the scheme, and the claim doesn't use it"
            raise InputError(problem + suggestion(name, parameters), location_of(name) or location)
