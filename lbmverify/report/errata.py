"""The errata of a report: one for each fault of the text, however many claims meet it."""

import re
from collections.abc import Iterator, Sequence

from lbmverify.claims.outcome import Counterexample, Erratum, Outcome, Status
from lbmverify.report import blocks as b
from lbmverify.report.outline import jump, place_of

NATURES = {
    "result": ("wrong result", "wrong results"),
    "hypothesis": ("missing hypothesis", "missing hypotheses"),
    "slip": ("slip of the pen", "slips of the pen"),
    "": ("unclassified erratum", "unclassified errata"),
}
BRIEF = 160
"""The characters of a formula that a summary quotes."""

Faults = list[tuple[Outcome, Erratum]]


def refutation(example: Counterexample, longest: int | None = None) -> str:
    """Return a counterexample as a sentence, its formulas cut to `longest` characters."""
    expected, found = (
        text[: longest - 1] + "…" if longest and len(text) > longest else text
        for text in (example.expected, example.found)
    )
    place = f"{'For' if ' in ' in example.parameters else 'At'} {example.parameters}, " * bool(example.parameters)
    said = f"denied: {expected.removeprefix('not: ')}" if expected.startswith("not: ") else f"expected {expected}"
    sentence = f"{place}{said}; found {found} ({example.evidence})."
    return sentence[0].upper() + sentence[1:]


def errata_headlines(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield how many errata there are of each nature, where, and whether any conclusion changes."""
    groups = _by_nature(claims)
    faults = [fault for group in groups.values() for fault in group]
    if not faults:
        return
    grave = [claim for claim, erratum in faults if not re.match(r"None\b", erratum.consequence)]
    count = sum(claim.status is Status.ERRATUM for claim in claims)
    title = b.counted(len(faults), "erratum", "errata") + f", met by {count} claims" * (count > len(faults))
    line: list[b.Span] = [b.strong(f"{title}."), " No conclusion changes"]
    if grave:
        line[-1] = " For what follows from them, see "
        line += b.joined([jump(claim, place_of(claim)) for claim in grave], ", ")
        line += ["; the others change no conclusion"] * (len(grave) < len(faults))
    yield b.Paragraph([*line, "."])
    lines: list[b.Line] = []
    for nature, group in groups.items():
        places = ", ".join(dict.fromkeys(place_of(claim) for claim, _ in group))
        lines.append([b.Jump(b.counted(len(group), *NATURES[nature]), f"errata {nature}"), f": {places}."])
    yield b.Bullets(lines)


def errata_tables(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the errata, the gravest first."""
    groups = _by_nature(claims)
    yield from [b.Heading(2, "Errata", "errata")] * bool(groups)
    for nature, group in groups.items():
        yield b.Heading(3, NATURES[nature][1].capitalize(), f"errata {nature}")
        yield b.Grid(["where", "printed", "corrected", "consequence"], [_row(*fault) for fault in group])


def _row(claim: Outcome, erratum: Erratum) -> list[b.Line]:
    refuted: list[b.Span] = [b.strong("Counterexample:"), " " + refutation(erratum.counterexample, BRIEF)]
    return [
        jump(claim, place_of(claim)),
        b.joined([erratum.printed, refuted], b.Break()),
        erratum.correction or claim.statement,
        erratum.consequence or "Not stated.",
    ]


def _by_nature(claims: Sequence[Outcome]) -> dict[str, Faults]:
    distinct: dict[tuple[str, ...], tuple[Outcome, Erratum]] = {}
    for claim in claims:
        if claim.status is Status.ERRATUM and (erratum := claim.erratum):
            words = erratum.printed or claim.id, erratum.correction, erratum.consequence, erratum.nature
            distinct.setdefault((place_of(claim), *words), (claim, erratum))
    groups = {nature: [fault for fault in distinct.values() if fault[1].nature == nature] for nature in NATURES}
    return {nature: group for nature, group in groups.items() if group}
