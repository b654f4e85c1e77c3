"""The opening of a verification report: the verdict, the totals, what is new, and where each thing is."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from functools import partial

from lbmverify.claims.outcome import Outcome, Status
from lbmverify.claims.suite import covers
from lbmverify.evidence import Evidence, weakest
from lbmverify.report import blocks as b
from lbmverify.report.errata import BRIEF, refutation
from lbmverify.report.outline import jump
from lbmverify.report.record import Record, totals

_LEGEND = (
    "Proved: decided for the whole region of the parameters, at each listed value of the integers. Certified: exact or "
    "ball arithmetic at the listed points. Measured: floating point, within a tolerance. An erratum is refuted as "
    "printed, and holds as corrected."
)


def status(claim: Outcome) -> b.Styled:
    return b.Styled(claim.status, "status")


def verdict(record: Record) -> Iterator[b.Block]:
    """Yield the title, and what the run as a whole comes to."""
    yield b.Heading(1, record.title)
    yield from [b.Paragraph(record.reference, "aside")] * bool(record.reference)
    if not record.complete:
        warning = " It was filtered or cut short, and says nothing of the claims that are not listed."
        yield b.Paragraph([b.strong("Incomplete run."), warning], "bad")
    elif not record.whole_suite:
        yield b.Paragraph("This run covers the given paths, not a whole suite.", "aside")
    own, others = record.own, [claim for claim in record.claims if claim.suite in record.suites]
    line: list[b.Span] = [b.strong("Green:" if record.green else "Not green:"), f" {totals(own or others)}"]
    if own and others:
        line += ["; in ", b.Jump("the other suites", "suites"), f", {totals(others)}"]
    if record.regressions:
        line += ["; ", b.Jump(f"{b.counted(len(record.regressions), 'regression')} from the baseline", "gate")]
    yield b.Paragraph([*line, "."], "good" if record.green else "bad")
    yield from (b.Paragraph([b.strong("Not green:"), f" {objection}."], "bad") for objection in record.objections)


def tally(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the totals by status and evidence, those beyond the paper apart."""
    columns = [*reversed(Evidence), *[None] * any(claim.evidence is None for claim in claims)]
    groups = Counter((claim.beyond, claim.status) for claim in claims)
    counts = Counter((claim.beyond, claim.status, claim.evidence) for claim in claims)
    rows: list[list[b.Line]] = [
        [
            [b.Styled(each, "status"), " beyond the paper" * beyond],
            *(str(counts[beyond, each, evidence]) for evidence in columns),
            str(groups[beyond, each]),
        ]
        for beyond in (False, True)
        for each in Status
        if groups[beyond, each]
    ]
    yield b.Grid(["status", *(evidence or "no evidence" for evidence in columns), "total"], rows)
    yield b.Paragraph(_LEGEND, "aside")


def findings(record: Record, claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the open questions that the run settles: the suite's findings, or else each claim beyond the paper."""
    lines: list[b.Line] = []
    for sentence, patterns in record.findings.items():
        groups = [[claim for claim in claims if fnmatchcase(claim.id, pattern)] for pattern in patterns]
        grounds = [claim for group in groups for claim in group]
        if record.whole_suite and groups and all(groups) and all(claim.status.green for claim in grounds):
            evidence = weakest(claim.evidence or Evidence.MEASURED for claim in grounds)
            lines.append([f"{sentence} (", jump(grounds[0], evidence), ")"])
        elif record.whole_suite:
            lines.append([b.strong("Not established by this run:"), f" {sentence}"])
    beyond = [claim for claim in claims if claim.beyond and claim.status.green]
    if not lines:
        lines = [[f"{claim.statement} (", jump(claim, claim.evidence or ""), ")"] for claim in beyond]
    if lines:
        more: list[b.Span] = [" ", b.Jump(f"{b.counted(len(beyond), 'claim')} beyond the paper", "beyond"), " in all."]
        yield b.Paragraph([b.strong("Open questions settled, and new results."), *more * bool(beyond)])
        yield b.Bullets(lines)


def faults(record: Record, claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the regressions, and the claims that are not green."""
    if record.regressions:
        yield b.Heading(2, "Regressions from the baseline", "gate")
        yield b.Bullets([[b.strong(name), f" {why}."] for name, why in record.regressions.items()])
    rows: list[list[b.Line]] = [
        [jump(claim), status(claim), refutation(claim.counterexample, BRIEF) if claim.counterexample else claim.reason]
        for claim in claims
        if not claim.status.green
    ]
    if rows:
        yield from (b.Heading(2, "Claims that are not green", "faults"), b.Grid(["claim", "status", "why"], rows))


def statements(record: Record, claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the table from each numbered statement to its claims."""
    rows: list[list[b.Line]] = []
    for statement in record.statements:
        sources = set(filter(partial(covers, statement=statement), {claim.source for claim in claims}))
        found = sorted((claim for claim in claims if claim.source in sources), key=lambda claim: claim.beyond)
        own = [claim for claim in found if not claim.beyond]
        evidence = [claim.evidence for claim in own if claim.evidence]
        links = b.joined([[jump(claim), " (beyond)" * claim.beyond] for claim in found], ", ")
        if links or record.whole_suite:
            rows.append(
                [b.Jump(statement, f"place {statement}"), totals(own), weakest(evidence) if evidence else "", links]
            )
    if rows:
        yield b.Heading(2, "From each statement to its claims", "statements")
        yield b.Grid(["statement", "outcome", "weakest evidence", "claims"], rows)


def figures(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the table from each figure that a source names to the claims that redraw it."""
    redrawn: dict[int, list[b.Line]] = {}
    for claim in claims:
        for number in re.findall(r"\bFig(?:ure|\.) ?(\d{1,4})\b", claim.source) if claim.figures else ():
            redrawn.setdefault(int(number), []).append(jump(claim))
    if redrawn:
        yield b.Heading(2, "The paper's figures, redrawn", "figures")
        rows: list[list[b.Line]] = [[str(n), b.joined(redrawn[n], ", ")] for n in sorted(redrawn)]
        yield b.Grid(["figure", "from our own data, in"], rows)
