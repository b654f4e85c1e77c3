"""What a claim says, as data: all that decides whether it is true, and none of its prose.

A report keeps it, so that the gate can tell when a claim has come to say something else.
"""

import re
from typing import Any

from lbmverify.claims.exhibits import Plain


class Statement(Plain):
    """Formulas are text in the syntax of specs. A printed number is written with its tolerance, as `1.50 ± 0.005`."""

    kind: str
    holds: bool = True
    scheme: dict[str, Any] = {}
    """The keys of its file, merged with all that it extends."""
    ranges: dict[str, str | list[str]] = {}
    """For each name in `for`, an interval or a list of values."""
    defaults: dict[str, str] = {}
    """The values of the scheme's other parameters."""
    where: list[str] = []
    let: dict[str, str] = {}
    """The named formulas that it uses."""
    given: dict[str, Any] = {}
    """The keys that differ from their defaults."""
    expect: dict[str, Any] = {}
    """Each expectation. Those in a mapping or in a list of conditions stand apart, as `KEY: FORMULA`."""
    printed: dict[str, Any] = {}
    """The fields in which the printed version of an erratum differs."""


def used_macros(let: dict[str, str], *parts: Any) -> dict[str, str]:
    """Return the entries of `let` whose names occur in `parts`, or in another such entry."""
    used: dict[str, str] = {}
    text = str(parts)
    while True:
        names = set(re.findall(r"[A-Za-z_]\w*", text))
        more = {head: body for head, body in let.items() if head.partition("(")[0] in names and head not in used}
        if not more:
            return used
        used |= more
        text = " ".join(more.values())
