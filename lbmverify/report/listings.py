"""What the claims were checked as: their schemes, settings and expectations, in the syntax of the files."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from lbmverify.claims.outcome import Outcome
from lbmverify.claims.says import Statement
from lbmverify.report import blocks as b
from lbmverify.report.outline import jump
from lbmverify.report.record import scheme_key

_RULES = ("bulk", "left", "right", "start", "sources")
_MOST_LINES_OF_RULES = 8
"""Longer rules are shown only on the page of schemes."""
_SHORT_LINE = 90


def scheme_link(claim: Outcome) -> b.Line:
    """Return a link to a claim's scheme, or its name if the record doesn't have it."""
    if claim.says and claim.says.scheme:
        return b.Jump(claim.scheme or "written in the spec", f"scheme {scheme_key(claim.says.scheme)}")
    return claim.scheme


def short_rules(claim: Outcome) -> list[str]:
    """Return the rules of a claim's scheme, if they are short enough to stand beside a proof."""
    scheme = claim.says.scheme if claim.says else {}
    lines = list(_lines({key: scheme[key] for key in _RULES if key in scheme}))
    return lines if len(lines) <= _MOST_LINES_OF_RULES else []


def as_checked(says: Statement) -> b.Code:
    """Return what a claim says besides its scheme and its ranges."""
    expect: dict[str, Any] = {}
    for key, value in says.expect.items():
        heading, _, formula = key.partition(": ")
        if not formula:
            expect[key] = value
        elif value is True:
            expect.setdefault(heading, []).append(formula)
        else:
            expect.setdefault(heading, {})[formula] = value
    parts = {"kind": says.kind, "defaults": says.defaults, "let": says.let, "given": says.given}
    parts["expect" if says.holds else "deny"] = expect
    return b.Code(list(_lines({key: value for key, value in parts.items() if value})))


def schemes_page(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield each scheme once, merged with all that it extends."""
    users: dict[str, tuple[Outcome, dict[str, Any]]] = {}
    for claim in claims:
        if claim.says and claim.says.scheme:
            users.setdefault(scheme_key(claim.says.scheme), (claim, claim.says.scheme))
    if users:
        yield b.Heading(2, "Schemes", "schemes")
        yield b.Paragraph("Every result was derived from these definitions. Each claim gives the parameters.", "aside")
    for key, (first, scheme) in users.items():
        yield b.Heading(3, first.scheme or f"The scheme of {first.id}", f"scheme {key}")
        yield b.Paragraph(["First used by ", jump(first), "."], "aside")
        yield b.Code(list(_lines(scheme)))


def _lines(entries: Mapping[str, Any], indent: str = "") -> Iterator[str]:
    for key, value in entries.items():
        if len(line := f"{indent}{key}: {_inline(value)}") <= _SHORT_LINE:
            yield line
        elif isinstance(value, dict):
            yield f"{indent}{key}:"
            yield from _lines(value, indent + "  ")
        elif isinstance(value, list) and any(" " in _inline(item) for item in value):
            yield f"{indent}{key}:"
            yield from (f"{indent}  - {_inline(item)}" for item in value)
        else:
            yield line


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)
