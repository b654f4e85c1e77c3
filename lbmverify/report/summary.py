"""The opening of a verification report: the verdict, the totals, what is wrong in the paper and what is new."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from lbmverify.claims.outcome import Counterexample, Outcome, Status
from lbmverify.claims.suite import covers
from lbmverify.evidence import Evidence, weakest
from lbmverify.report import blocks as b
from lbmverify.report.record import Record, totals

NATURES = {
    "result": ("wrong result", "wrong results"),
    "hypothesis": ("missing hypothesis", "missing hypotheses"),
    "slip": ("slip of the pen", "slips of the pen"),
    "": ("other erratum", "other errata"),
}
_LEGEND = (
    "Proved: decided for the whole region of the parameters, at each listed value of the integers. Certified: exact or "
    "ball arithmetic at the listed points. Measured: floating point, within a tolerance. An erratum is refuted as "
    "printed, and holds as corrected."
)
_BRIEF = 160


def jump(claim: Outcome, text: str = "") -> b.Jump:
    return b.Jump(text or claim.id, f"claim {claim.id} {claim.location}")


def status(claim: Outcome) -> b.Styled:
    return b.Styled(claim.status, "status")


def refutation(example: Counterexample, longest: int | None = None) -> str:
    """Return a counterexample as a sentence, its formulas cut to `longest` characters."""
    expected, found = (
        text[: longest - 1] + "…" if longest and len(text) > longest else text
        for text in (example.expected, example.found)
    )
    opening = f"At {example.parameters}: expected" if example.parameters else "Expected"
    return f"{opening} {expected}; found {found} ({example.evidence})."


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


def headlines(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield a line for each nature of erratum, and one for the open questions, with links to the claims."""
    lines: list[b.Line] = []
    for nature, group in _by_nature(claims).items():
        lines.append([b.Jump(b.counted(len(group), *NATURES[nature]), f"errata {nature}"), *_places(group)])
    if settled := _settled(claims):
        text = f"{b.counted(len(settled), 'answer')} to what the paper leaves open or doesn't ask"
        lines.append([b.Jump(text, "settled"), *_places(settled)])
    yield from [b.Bullets(lines)] * bool(lines)


def _places(claims: Sequence[Outcome]) -> list[b.Span]:
    places = dict.fromkeys(claim.source.split(",")[0].strip() for claim in claims if claim.source)
    return [f": {', '.join(places)}."] * bool(places)


def faults(record: Record, claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the regressions, and the claims that are not green."""
    if record.regressions:
        yield b.Heading(2, "Regressions from the baseline", "gate")
        yield b.Bullets([[b.strong(name), f" {why}."] for name, why in record.regressions.items()])
    rows: list[list[b.Line]] = [
        [jump(claim), status(claim), refutation(claim.counterexample, _BRIEF) if claim.counterexample else claim.reason]
        for claim in claims
        if not claim.status.green
    ]
    if rows:
        yield from (b.Heading(2, "Claims that are not green", "faults"), b.Grid(["claim", "status", "why"], rows))


def errata(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the errata, the gravest first."""
    groups = _by_nature(claims)
    yield from [b.Heading(2, "Errata", "errata")] * bool(groups)
    for nature, group in groups.items():
        rows: list[list[b.Line]] = []
        for claim in group:
            assert claim.erratum is not None
            erratum = claim.erratum
            printed: list[b.Line] = [
                erratum.printed,
                [b.strong("Counterexample."), " " + refutation(erratum.counterexample, _BRIEF)],
            ]
            rows.append(
                [
                    jump(claim, claim.source),
                    b.joined(printed, b.Break()),
                    erratum.correction or claim.statement,
                    erratum.consequence or "Not stated.",
                ]
            )
        yield b.Heading(3, NATURES[nature][1].capitalize(), f"errata {nature}")
        yield b.Grid(["where", "printed", "corrected", "does a conclusion change?"], rows)


def open_questions(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the conjectures that are proved, and the green claims that go beyond the paper."""
    if settled := _settled(claims):
        yield b.Heading(2, "Open questions settled, and new results", "settled")
        rows: list[list[b.Line]] = [[jump(each, each.source), each.statement, each.evidence or ""] for each in settled]
        yield b.Grid(["bears on", "result", "evidence"], rows)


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


def _by_nature(claims: Sequence[Outcome]) -> dict[str, list[Outcome]]:
    refuted = [claim for claim in claims if claim.status is Status.ERRATUM]
    groups = {name: [each for each in refuted if each.erratum and each.erratum.nature == name] for name in NATURES}
    return {name: group for name, group in groups.items() if group}


def _settled(claims: Sequence[Outcome]) -> list[Outcome]:
    return [
        claim
        for claim in claims
        if claim.status.green
        and (claim.beyond or (claim.evidence is Evidence.PROVED and claim.source.lower().startswith("conjecture")))
    ]
