"""The record of a run as Markdown."""

import re
from collections.abc import Iterator, Sequence

from tabulate import tabulate

from lbmverify.claims.outcome import Counterexample, Outcome
from lbmverify.report.record import Record


def markdown(record: Record) -> str:
    """Return the report: a summary, then each claim."""
    return "\n\n".join(_blocks(record)) + "\n"


def escaped(text: str) -> str:
    """Return `text` so that Markdown shows it as it is, on one line."""
    return re.sub(r"([\\`*_\[\]<>|&$~#!])", r"\\\1", " ".join(text.split()))


def _table(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    cells = [[escaped(cell) for cell in row] for row in rows]
    return tabulate(cells, list(map(escaped, headers)), tablefmt="github", disable_numparse=True)


def _blocks(record: Record) -> Iterator[str]:
    yield f"# {escaped(record.title)}"
    if record.reference:
        yield escaped(record.reference)
    if not record.complete:
        yield "**Incomplete run: it was filtered or cut short, and says nothing of the claims that are not listed.**"
    elif not record.whole_suite:
        yield "This run covers the given paths, not a whole suite."
    yield f"**{'Green' if record.green else 'Not green'}:** {record.totals}."
    rows = [[claim.id, claim.source, claim.status, claim.evidence or ""] for claim in record.claims]
    yield _table(["claim", "source", "status", "evidence"], rows)
    for claim in record.claims:
        yield from _claim(claim)


def _claim(claim: Outcome) -> Iterator[str]:
    yield f"## {escaped(claim.id)}"
    yield escaped(claim.statement)
    facts = {"status": claim.status, "evidence": claim.evidence or "none", "source": claim.source, "for": claim.ranges}
    yield _table(list(facts), [list(facts.values())])
    yield from map(escaped, [*filter(None, [claim.reason]), *claim.notes])
    yield from (escaped(f"The audit waives {pattern}: {reason}") for pattern, reason in claim.waivers.items())
    if claim.counterexample:
        yield _counterexample(claim.counterexample)
    if claim.erratum:
        yield f"As printed: {escaped(claim.erratum.printed)} Corrected: {escaped(claim.erratum.correction)}"
        yield _counterexample(claim.erratum.counterexample)
    for table in claim.tables:
        yield from [escaped(table.title)] * bool(table.title)
        yield _table(table.headers, table.rows)


def _counterexample(example: Counterexample) -> str:
    return _table(["false at", "expected", "found"], [[example.parameters, example.expected, example.found]])
