"""The verification report as a document: its summary, then each claim in the paper's order."""

from collections.abc import Iterator, Mapping, Sequence

from lbmverify.claims.outcome import Outcome
from lbmverify.report import blocks as b
from lbmverify.report import summary
from lbmverify.report.documents import Album, table_blocks
from lbmverify.report.errata import NATURES, errata_headlines, errata_tables, refutation
from lbmverify.report.outline import chapters, in_order, jump
from lbmverify.report.record import Record, totals


def report_blocks(record: Record, stem: str) -> Iterator[b.Block]:
    """Yield the report on a record's own claims. It links to those of nested suites, whose files share its `stem`."""
    claims, album = in_order(record, record.own), Album(stem)
    yield from summary.verdict(record)
    if claims:
        yield from summary.tally(claims)
    yield from errata_headlines(claims)
    yield from summary.findings(record, claims)
    yield from summary.faults(record, claims)
    yield from errata_tables(claims)
    yield from summary.statements(record, claims)
    yield from summary.figures(claims)
    yield from _suites(record, stem)
    if record.notation:
        yield b.Heading(2, "Notation", "notation")
        yield b.Grid(["symbol", "meaning"], [list(each) for each in record.notation.items()])
    for chapter, places in chapters(record, [claim for claim in claims if not claim.beyond]).items():
        yield b.Heading(2, chapter, f"chapter {chapter}")
        yield from _places(places, album, "place")
    if beyond := chapters(record, [claim for claim in claims if claim.beyond]):
        yield b.Heading(2, "Beyond the paper", "beyond")
        yield b.Paragraph("The paper leaves these open, or doesn't state them.")
        for places in beyond.values():
            yield from _places(places, album, "beyond")
    if record.waivers:
        yield b.Heading(2, "Mutants of schemes that the audit waives", "waivers")
        yield b.Grid(["mutants", "why they may survive"], [list(each) for each in record.waivers.items()])


def _suites(record: Record, stem: str) -> Iterator[b.Block]:
    rows: list[list[b.Line]] = []
    for name, suite in record.suites.items():
        claims = [claim for claim in record.claims if claim.suite == name]
        faulty = ", ".join(claim.id for claim in claims if not claim.status.green)
        rows.append([b.Link(suite.title, f"{name}/{stem}"), name, totals(claims), faulty or "none"])
    if rows:
        yield b.Heading(2, "Other suites", "suites")
        yield b.Grid(["report", "directory", "outcome", "not green"], rows)


def _places(places: Mapping[str, Sequence[Outcome]], album: Album, part: str) -> Iterator[b.Block]:
    for place, claims in places.items():
        if place or len(places) > 1:
            title = f"Beyond {place}" if place and part == "beyond" else place or "With no source"
            yield b.Heading(3, title, f"{part} {place}")
        for claim in claims:
            yield from _claim(claim, album)


def _claim(claim: Outcome, album: Album) -> Iterator[b.Block]:
    yield b.Heading(4, claim.id, jump(claim).key)
    yield b.Paragraph(b.joined([summary.status(claim), claim.evidence or "", claim.source], " · "))
    yield from [b.Paragraph(claim.statement)] * bool(claim.statement)
    yield from [b.Display(claim.formula)] * bool(claim.formula)
    if claim.reason:
        yield b.Paragraph([b.strong("Why it is not green:"), f" {claim.reason}"], "bad")
    if example := claim.counterexample:
        repeat = _labelled("Repeat:", b.Styled(example.repeat, "code"))
        yield b.Paragraph([*_labelled("False.", refutation(example)), b.Break(), *repeat], "bad")
    if erratum := claim.erratum:
        parts = {
            "Printed:": erratum.printed,
            "Counterexample:": refutation(erratum.counterexample),
            "Corrected:": erratum.correction,
            "Consequence:": erratum.consequence,
        }
        nature = NATURES[erratum.nature][0] if erratum.nature else "erratum"
        lines: list[b.Line] = [_labelled(label, text) for label, text in parts.items() if text]
        yield b.Paragraph(b.joined([b.strong(f"{nature.capitalize()}."), *lines], b.Break()), "notice")
    yield from map(b.Paragraph, claim.notes)
    yield from (album.image(claim.id, figure) for figure in claim.figures)
    for table in claim.tables:
        yield from table_blocks(table)
    for pattern, reason in claim.waivers.items():
        yield b.Paragraph(f"The audit waives the mutants {pattern}: {reason}", "aside")
    setting = {"For": claim.ranges, "Scheme": claim.scheme, "Solver": claim.solver, "Kind": claim.kind}
    facts: list[b.Line] = [f"{label}: {text}" for label, text in setting.items() if text]
    yield b.Paragraph(b.joined([*facts, b.Styled(claim.location, "code")], " · "), "aside")


def _labelled(label: str, text: b.Span) -> list[b.Span]:
    return [b.strong(label), " ", text]
