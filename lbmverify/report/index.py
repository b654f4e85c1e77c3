"""From each numbered statement and figure of a paper to its claims, with what each covers."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from lbmverify.claims.outcome import Outcome
from lbmverify.claims.suite import covers
from lbmverify.evidence import Evidence
from lbmverify.report import blocks as b
from lbmverify.report.lettering import range_and_conditions
from lbmverify.report.outline import jump
from lbmverify.report.prose import prose
from lbmverify.report.record import Record, totals
from lbmverify.report.summary import evidence_of, status


def claims_by_statement(record: Record, claims: Sequence[Outcome]) -> dict[str, list[Outcome]]:
    """Return the claims on each numbered statement, the best known first. Those beyond it come last."""
    sources = {claim.source for claim in claims}
    found = {}
    for statement in record.statements:
        naming = {source for source in sources if covers(source, statement)}
        if naming or record.whole_suite:
            found[statement] = sorted((claim for claim in claims if claim.source in naming), key=_rank)
    return found


def overview(statements: dict[str, list[Outcome]]) -> Iterator[b.Block]:
    """Yield a row for each statement, for the front page."""
    rows: list[list[b.Line]] = []
    for statement, claims in statements.items():
        own = sorted((claim for claim in claims if not claim.beyond), key=_rank)
        counts = Counter(evidence_of([claim]) or "no evidence" for claim in own)
        evidence = "; ".join(f"{count} {words}" for words, count in counts.items())
        rows.append([b.Jump(statement, f"index {statement}"), totals(own), evidence])
    if rows:
        yield b.Heading(2, "The numbered statements", "statements")
        yield b.Paragraph(
            ["Each links to the ", b.Jump("index", "index"), ", which gives its claims' ranges."], "aside"
        )
        yield b.Grid(["statement", "outcome", "evidence"], rows)


def index_page(statements: dict[str, list[Outcome]], claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield each statement's claims, with their ranges beside their evidence, and then the figures."""
    figures = list(_figures(claims))
    if statements or figures:
        yield b.Heading(2, "Index", "index")
    if statements:
        yield b.Paragraph("A claim's evidence is for its range, and says nothing of other values.", "aside")
    for statement, own in statements.items():
        yield b.Heading(3, statement, f"index {statement}")
        yield b.Grid(["claim", "evidence", "for", "where"], list(map(_row, own))) if own else b.Paragraph("No claims.")
    yield from figures


def _rank(claim: Outcome) -> tuple[bool, bool, int]:
    return claim.beyond, claim.sampled, -claim.evidence.strength if claim.evidence else len(Evidence)


def _row(claim: Outcome) -> list[b.Line]:
    name: b.Line = [jump(claim), " (beyond the paper)"] if claim.beyond else jump(claim)
    return [
        b.joined([name, prose(claim.statement)], b.Break()),
        b.joined([status(claim), evidence_of([claim])], b.Break()),
        *range_and_conditions(claim.ranges),
    ]


def _figures(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    redrawn: dict[int, list[b.Line]] = {}
    for claim in claims:
        if claim.figures:
            for number in re.findall(r"\bFig(?:ure|\.) ?(\d{1,4})\b", claim.source):
                redrawn.setdefault(int(number), []).append(jump(claim))
    if redrawn:
        yield b.Heading(3, "The paper's figures, redrawn", "figures")
        rows: list[list[b.Line]] = [[str(number), b.joined(redrawn[number], ", ")] for number in sorted(redrawn)]
        yield b.Grid(["figure", "from our own data, in"], rows)
