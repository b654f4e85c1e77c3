"""Put claims in the order of the work that they come from."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import PurePath

from lbmverify.claims.outcome import Outcome
from lbmverify.claims.suite import covers
from lbmverify.report.blocks import Jump
from lbmverify.report.record import Description

Chapters = dict[str, dict[str, list[Outcome]]]
"""Claims by chapter, then by the place that states them."""

FEW_CLAIMS = 30
"""So many still make a readable page."""


def place_of(claim: Outcome) -> str:
    """Return the first part of a claim's source, or else its id."""
    return claim.source.split(",")[0].strip() or claim.id


def jump(claim: Outcome, text: str = "") -> Jump:
    """Return a link to where a report shows the claim."""
    return Jump(text or claim.id, f"claim {claim.id} {claim.location}")


def chapters(suite: Description, claims: Sequence[Outcome]) -> Chapters:
    """Return the claims in the order of the suite's outline, or else of its statements, or else of their files.

    A claim goes to the first place in its `source` that the outline lists. Failing that, "Section 2.1" goes
    after "Section 2", and what is left comes last. Many claims with no outline get a chapter for each file.
    """
    outline = suite.outline or {"Claims": suite.statements}
    places = [(chapter, place) for chapter, listed in outline.items() for place in listed]
    last = "Further claims" if suite.outline else "Claims"

    @cache
    def position(source: str) -> tuple[tuple[int, ...], str, str]:
        parts = [part.strip() for part in source.split(",")]
        for part in parts:
            for index, (chapter, place) in enumerate(places):
                if covers(part, place):
                    return (index,), chapter, place
            within = re.match(r"(.*\w)((?:\.\d+)+)", part)
            for index, (chapter, place) in enumerate(places):
                if within and covers(within[1], place):
                    return (index, *map(int, within[2].split(".")[1:])), chapter, within[0]
        return (len(places),), last, parts[0]

    found: Chapters = {}
    for claim in sorted(claims, key=lambda claim: position(claim.source)[0]):
        _, chapter, place = position(claim.source)
        if not suite.outline and len(claims) > FEW_CLAIMS:
            chapter = PurePath(claim.location).name.partition(".claim.")[0]
        found.setdefault(chapter, {}).setdefault(place, []).append(claim)
    return found


def in_order(suite: Description, claims: Sequence[Outcome]) -> list[Outcome]:
    """Return the claims of `chapters`, one after another."""
    return [claim for places in chapters(suite, claims).values() for listed in places.values() for claim in listed]
