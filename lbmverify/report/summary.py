"""The front page of a verification report: the verdict, the totals, what is new, and what is amiss."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from lbmverify.claims.outcome import Outcome, Status
from lbmverify.evidence import Evidence, weakest
from lbmverify.report import blocks as b
from lbmverify.report.errata import BRIEF, refutation
from lbmverify.report.outline import jump
from lbmverify.report.prose import prose
from lbmverify.report.record import Record, totals

_LEGEND = (
    "Proved: decided for the claim's whole range. Certified: exact or ball arithmetic at the listed points. "
    "Measured: floating point, within a tolerance."
)
_SAMPLED = "Sampled: a range was checked only at some of its points, and the claim could be false between them."
_OPEN_LINES = 12
"""A longer list is folded, to keep the page short."""


def status(claim: Outcome) -> b.Styled:
    return b.Styled(claim.status, "status")


def evidence_of(claims: Sequence[Outcome]) -> str:
    """Return how well something is known that rests on all these claims, such as "certified, sampled"."""
    known = [claim.evidence for claim in claims if claim.evidence]
    words = [str(weakest(known))] if known else []
    if any(claim.sampled for claim in claims):
        words.append("sampled")
    return ", ".join(words)


def verdict(record: Record) -> Iterator[b.Block]:
    """Yield the title, and what the run as a whole comes to."""
    yield b.Heading(1, record.title, "front")
    if record.reference:
        yield b.Paragraph(prose(record.reference), "aside")
    if not record.complete:
        warning = "It was filtered or cut short, and says nothing of the claims that are not listed."
        yield b.Paragraph(b.labelled("Incomplete run.", warning), "bad")
    elif not record.whole_suite:
        yield b.Paragraph("This run covers the given paths, not a whole suite.", "aside")
    own, others = record.own, [claim for claim in record.claims if claim.suite in record.suites]
    line = b.labelled("Green:" if record.green else "Not green:", totals(own or others))
    if own and others:
        line += ["; in ", b.Jump("the other suites", "suites"), f", {totals(others)}"]
    if record.regressions:
        line += ["; ", b.Jump(f"{b.counted(len(record.regressions), 'regression')} from the baseline", "gate")]
    yield b.Paragraph([*line, "."], "good" if record.green else "bad")
    for objection in record.objections:
        yield b.Paragraph(b.labelled("Not green:", f"{objection}."), "bad")


def tally(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the totals by status and evidence. Sampled claims, and those beyond the paper, have rows of their own."""
    columns: list[Evidence | None] = [*reversed(Evidence)]
    if any(claim.evidence is None for claim in claims):
        columns.append(None)
    groups: dict[tuple[bool, Status, bool], Counter[Evidence | None]] = {}
    for claim in sorted(claims, key=lambda claim: (claim.beyond, list(Status).index(claim.status), claim.sampled)):
        groups.setdefault((claim.beyond, claim.status, claim.sampled), Counter())[claim.evidence] += 1
    rows: list[list[b.Line]] = []
    for (beyond, each, sampled), counts in groups.items():
        label: list[b.Span] = [b.Styled(each, "status")]
        if sampled:
            label.append(" (sampled)")
        if beyond:
            label.append(" beyond the paper")
        rows.append([label, *(str(counts[evidence]) for evidence in columns), str(counts.total())])
    yield b.Grid(["status", *(evidence or "no evidence" for evidence in columns), "total"], rows)
    yield b.Paragraph(f"{_LEGEND} {_SAMPLED}" if any(claim.sampled for claim in claims) else _LEGEND, "aside")


def findings(record: Record, claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the open questions that the run settles: the suite's findings, or else each claim beyond the paper."""
    lines: list[b.Line] = []
    if record.whole_suite:
        lines = [_finding(sentence, patterns, claims) for sentence, patterns in record.findings.items()]
    beyond = [claim for claim in claims if claim.beyond and claim.status.green]
    if not lines:
        lines = [[*prose(claim.statement), " (", jump(claim, evidence_of([claim])), ")"] for claim in beyond]
    if not lines:
        return
    title: list[b.Span] = [b.strong("Open questions settled, and new results.")]
    if beyond:
        title += [" ", b.Jump(f"{b.counted(len(beyond), 'claim')} beyond the paper", "beyond"), " in all."]
    yield b.Paragraph(title)
    yield b.Bullets(lines)


def _finding(sentence: str, patterns: Sequence[str], claims: Sequence[Outcome]) -> b.Line:
    groups = [[claim for claim in claims if fnmatchcase(claim.id, pattern)] for pattern in patterns]
    grounds = [claim for group in groups for claim in group]
    if groups and all(groups) and all(claim.status.green for claim in grounds):
        return [*prose(sentence), " (", jump(grounds[0], evidence_of(grounds)), ")"]
    return b.labelled("Not established by this run:", prose(sentence))


def gate(record: Record) -> Iterator[b.Block]:
    """Yield the claims that differ from the baseline: those that fail the gate, then the others."""
    if record.regressions:
        yield b.Heading(2, "Regressions from the baseline", "gate")
        yield b.Bullets([b.labelled(name, f"{why}.") for name, why in record.regressions.items()])
    if record.changes:
        yield b.Heading(2, "Changes from the baseline", "changes")
        changes = b.Bullets([b.labelled(name, f"{how}.") for name, how in record.changes.items()])
        yield b.Folded(f"{len(record.changes)} claims", [changes]) if len(record.changes) > _OPEN_LINES else changes


def faults(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the claims that are not green."""
    rows: list[list[b.Line]] = [
        [jump(claim), status(claim), refutation(claim.counterexample, BRIEF) if claim.counterexample else claim.reason]
        for claim in claims
        if not claim.status.green
    ]
    if rows:
        yield b.Heading(2, "Claims that are not green", "faults")
        yield b.Grid(["claim", "status", "why"], rows)


def suites(record: Record, stem: str) -> Iterator[b.Block]:
    """Yield the totals of the nested suites, with links to their reports, whose files share the `stem`."""
    rows: list[list[b.Line]] = []
    for name, suite in record.suites.items():
        claims = [claim for claim in record.claims if claim.suite == name]
        faulty = ", ".join(claim.id for claim in claims if not claim.status.green)
        rows.append([b.Link(suite.title, f"{name}/{stem}"), name, totals(claims), faulty or "none"])
    if rows:
        yield b.Heading(2, "Other suites", "suites")
        yield b.Grid(["report", "directory", "outcome", "not green"], rows)
