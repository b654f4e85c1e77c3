"""The errata of a report: one for each fault of the text, however many claims meet it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lbmverify.claims.outcome import Counterexample, Erratum, Outcome, Status
from lbmverify.report import blocks as b
from lbmverify.report.lettering import lettered
from lbmverify.report.outline import jump, place_of
from lbmverify.report.prose import prose

BRIEF = 160
"""The characters of a formula that a summary quotes."""


@dataclass(frozen=True)
class _Group:
    one: str
    many: str
    meaning: str


_GROUPS = {
    "result": _Group("false statement", "false statements", "What these say is not so."),
    "hypothesis": _Group("missing hypothesis", "missing hypotheses", "These hold under a condition that is not given."),
    "code": _Group(
        "mismatch of code and text", "mismatches of code and text", "What was run is not what is described."
    ),
    "corner": _Group("corner case", "corner cases", "These fail only at a degenerate value of a parameter."),
    "slip": _Group("slip of the pen", "slips of the pen", "These are misprints, and what was meant is true."),
    "proof": _Group("slip inside a proof", "slips inside proofs", "A step is misprinted. What it proves stands."),
    "": _Group("unclassified erratum", "unclassified errata", "Their specs give no nature."),
}
"""By nature, the gravest first."""

_CAVEAT = (
    "What is given as printed is our paraphrase, not a quotation. A run refutes that reading and verifies the "
    "correction. The nature and the consequence of an erratum are our judgement, and no run checks them."
)

Fault = tuple[Outcome, Erratum]


def refutation(example: Counterexample, longest: int | None = None) -> str:
    """Return a counterexample as a sentence, its formulas cut to `longest` characters."""
    expected, found = (b.shortened(text, longest or len(text)) for text in (example.expected, example.found))
    said = f"denied: {expected.removeprefix('not: ')}" if expected.startswith("not: ") else f"expected {expected}"
    sentence = f"{said}; found {found} ({example.evidence})."
    if not example.parameters:
        return sentence[0].upper() + sentence[1:]
    return f"{'For' if ' in ' in example.parameters else 'At'} {lettered(example.parameters)}, {sentence}"


def errata_headlines(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield how many errata there are of each nature, where, and which of them bear on a conclusion."""
    groups = _by_nature(claims)
    faults = [fault for group in groups.values() for fault in group]
    if not faults:
        return
    title = b.counted(len(faults), "erratum", "errata")
    if (meeting := sum(claim.status is Status.ERRATUM for claim in claims)) > len(faults):
        title += f", met by {meeting} claims"
    yield b.Paragraph([b.strong(f"{title}."), " Each is refuted as we read it, and holds as corrected."])
    lines: list[b.Line] = []
    for nature, group in groups.items():
        count = b.counted(len(group), _GROUPS[nature].one, _GROUPS[nature].many)
        places = ", ".join(dict.fromkeys(place_of(claim) for claim, _ in group))
        lines.append([b.Jump(count, f"errata {nature}"), f": {places}."])
    yield b.Bullets(lines)
    grave = [(claim, erratum) for claim, erratum in faults if not re.match(r"None\b", erratum.consequence)]
    if not grave:
        yield b.Paragraph("In our judgement, no conclusion changes once they are corrected.")
        return
    others = " In our judgement, the others change no conclusion." if len(grave) < len(faults) else ""
    yield b.Paragraph([b.strong("What follows from them."), others])
    yield b.Bullets(
        [
            [jump(claim, place_of(claim)), ": ", *prose(erratum.consequence or "The consequence is not stated.")]
            for claim, erratum in grave
        ]
    )


def errata_page(claims: Sequence[Outcome]) -> Iterator[b.Block]:
    """Yield the errata, the gravest first."""
    groups = _by_nature(claims)
    if groups:
        yield b.Heading(2, "Errata", "errata")
        yield b.Paragraph(_CAVEAT)
    for nature, group in groups.items():
        yield b.Heading(3, _GROUPS[nature].many.capitalize(), f"errata {nature}")
        yield b.Paragraph(_GROUPS[nature].meaning, "aside")
        if nature == "corner":
            yield b.Grid(["where", "printed (paraphrased)", "corrected"], [_corner(*fault) for fault in group])
            continue
        for claim, erratum in group:
            title: b.Line = [b.strong(claim.source or claim.id), " (", jump(claim), ")"]
            yield b.Paragraph(b.joined([title, *_account(claim, erratum, BRIEF)], b.Break()), "notice")


def erratum_notice(claim: Outcome, erratum: Erratum) -> b.Paragraph:
    """Return all that is known of an erratum, to stand beside its claim."""
    lines = _account(claim, erratum)
    if erratum.example:
        lines.append(b.labelled("As the run found it:", refutation(erratum.counterexample)))
    nature = _GROUPS[erratum.nature].one if erratum.nature else "erratum"
    return b.Paragraph(b.joined([b.strong(f"{nature.capitalize()}."), *lines], b.Break()), "notice")


def _account(claim: Outcome, erratum: Erratum, longest: int | None = None) -> list[b.Line]:
    parts: dict[str, b.Line] = {
        "Printed (paraphrased):": prose(erratum.printed),
        "Counterexample:": prose(erratum.example) or refutation(erratum.counterexample, longest),
        "Corrected:": prose(erratum.correction or claim.statement),
        "Consequence:": prose(erratum.consequence),
    }
    return [b.labelled(label, line) for label, line in parts.items() if line]


def _corner(claim: Outcome, erratum: Erratum) -> list[b.Line]:
    return [jump(claim, claim.source or claim.id), prose(erratum.printed), prose(erratum.correction or claim.statement)]


def _by_nature(claims: Sequence[Outcome]) -> dict[str, list[Fault]]:
    distinct: dict[tuple[str, ...], Fault] = {}
    for claim in claims:
        if claim.status is Status.ERRATUM and (erratum := claim.erratum):
            words = erratum.printed or claim.id, erratum.correction, erratum.consequence, erratum.nature
            distinct.setdefault((place_of(claim), *words), (claim, erratum))
    groups = {nature: [fault for fault in distinct.values() if fault[1].nature == nature] for nature in _GROUPS}
    return {nature: group for nature, group in groups.items() if group}
