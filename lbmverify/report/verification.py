"""The verification report as a document: a front page, the errata, an index, and the claims in the paper's order."""

from collections.abc import Iterator, Mapping, Sequence

from lbmverify.claims.exhibits import Table
from lbmverify.claims.outcome import Outcome
from lbmverify.evidence import Evidence
from lbmverify.report import blocks as b
from lbmverify.report import index, listings, summary
from lbmverify.report.documents import Album, grid_of, is_small, table_blocks
from lbmverify.report.errata import errata_headlines, errata_page, erratum_notice, refutation
from lbmverify.report.lettering import range_and_conditions
from lbmverify.report.outline import FEW_CLAIMS, chapters, in_order, jump
from lbmverify.report.prose import paragraphs, prose
from lbmverify.report.record import Record, totals


def report_pages(record: Record, stem: str) -> list[list[b.Block]]:
    """Return the report on a record's own claims. A few claims with no outline make a single page."""
    claims, album = in_order(record, record.own), Album(stem)
    statements = index.claims_by_statement(record, claims)
    front = [*summary.verdict(record)]
    if claims:
        front += summary.tally(claims)
    front += [*errata_headlines(claims), *summary.findings(record, claims), *summary.gate(record)]
    front += summary.faults(claims)

    pages = [list(errata_page(claims)), list(index.index_page(statements, claims))]
    contents: list[list[b.Line]] = [[_link_to(page), ""] for page in pages if page]
    for page, own in _chapters(record, claims, album):
        pages.append(page)
        contents.append([_link_to(page), totals(own)])
    last_pages = [list(listings.schemes_page(claims)), list(_waivers(record))]
    contents += [[_link_to(page), ""] for page in last_pages if page]
    pages = [page for page in (*pages, *last_pages) if page]

    if not record.outline and len(claims) <= FEW_CLAIMS:
        rest = [block for page in pages for block in page]
        return [[*front, *index.overview(statements), *summary.suites(record, stem), *_notation(record), *rest]]
    front += [b.Heading(2, "Contents", "contents"), b.Grid(["part", "outcome"], contents)]
    return [[*front, *index.overview(statements), *summary.suites(record, stem), *_notation(record)], *pages]


def _link_to(page: Sequence[b.Block]) -> b.Jump:
    title = next(block for block in page if isinstance(block, b.Heading))
    return b.Jump(title.text, title.key)


def _notation(record: Record) -> Iterator[b.Block]:
    if record.notation:
        yield b.Heading(2, "Notation", "notation")
        yield b.Grid(["symbol", "meaning"], [[prose(name), prose(text)] for name, text in record.notation.items()])


def _waivers(record: Record) -> Iterator[b.Block]:
    if record.waivers:
        yield b.Heading(2, "Mutants of schemes that the audit waives", "waivers")
        yield b.Grid(["mutants", "why they may survive"], [list(each) for each in record.waivers.items()])


def _chapters(record: Record, claims: Sequence[Outcome], album: Album) -> Iterator[tuple[list[b.Block], list[Outcome]]]:
    """Yield each chapter's page, with its claims."""
    for chapter, places in chapters(record, [claim for claim in claims if not claim.beyond]).items():
        page = [b.Heading(2, chapter, f"chapter {chapter}"), *_places(places, album, beyond=False)]
        yield page, [claim for own in places.values() for claim in own]
    if beyond := [claim for claim in claims if claim.beyond]:
        page = [b.Heading(2, "Beyond the paper", "beyond")]
        page.append(b.Paragraph("The paper leaves these open, or doesn't state them."))
        for places in chapters(record, beyond).values():
            page += _places(places, album, beyond=True)
        yield page, beyond


def _places(places: Mapping[str, Sequence[Outcome]], album: Album, beyond: bool) -> Iterator[b.Block]:
    for place, claims in places.items():
        title = f"Beyond {place}" if beyond else place
        if place or len(places) > 1:
            yield b.Heading(3, title if place else "With no source", f"place {title}")
        last_shown: list[str] = []
        for claim in claims:
            rules = listings.short_rules(claim) if claim.evidence is Evidence.PROVED else []
            yield from _claim(claim, album, rules if rules != last_shown else [])
            last_shown = rules or last_shown


def _claim(claim: Outcome, album: Album, rules: list[str]) -> Iterator[b.Block]:
    """Yield what a claim says, where it holds or fails, and how that is known."""
    yield b.Heading(4, claim.id, jump(claim).key)
    yield b.Paragraph(b.joined([summary.status(claim), summary.evidence_of([claim]), claim.source], " · "))
    yield from paragraphs(claim.statement)
    if claim.formula:
        yield b.Display(claim.formula)
    ranges, conditions = range_and_conditions(claim.ranges)
    setting = {"For:": ranges, "Where:": conditions, "Scheme:": listings.scheme_link(claim), "Solver:": claim.solver}
    if facts := [b.labelled(label, line) for label, line in setting.items() if line]:
        yield b.Paragraph(b.joined(facts, " · "))
    if rules:
        yield b.Code(rules)
    if claim.reason:
        yield b.Paragraph(b.labelled("Why it is not green:", claim.reason), "bad")
    if example := claim.counterexample:
        repeat = b.labelled("Repeat:", b.Styled(example.repeat, "code"))
        yield b.Paragraph([*b.labelled("False.", refutation(example)), b.Break(), *repeat], "bad")
    if claim.erratum:
        yield erratum_notice(claim, claim.erratum)
    for note in claim.notes:
        yield from paragraphs(note)
    yield from (album.image(claim.id, figure) for figure in claim.figures)
    details: list[b.Block] = [listings.as_checked(claim.says)] if claim.says else []
    for table in claim.tables:
        if not _lists_cases(table) or (is_small(table) and _has_results(table)):
            yield from table_blocks(table)
        elif _has_results(table) or not claim.says:
            details.append(grid_of(table))
    for pattern, reason in claim.waivers.items():
        details.append(b.Paragraph(f"The audit waives the mutants {pattern}: {reason}", "aside"))
    if details:
        yield b.Folded(f"As it was checked, from {claim.location}", details, printed=False)
    else:
        yield b.Paragraph(b.Styled(claim.location, "code"), "aside")


def _lists_cases(table: Table) -> bool:
    return not table.title and table.headers[:1] == ["case"]


def _has_results(cases: Table) -> bool:
    """Return whether a table of cases has more to say than that each was as expected."""
    return any(not found.startswith("as expected") for row in cases.rows for found in row[-1:] if found)
