"""One pytest test for each claim."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pytest

from lbmverify.claims.spec import Entry, read_entries
from lbmverify.errors import InputError

_PLACES = pytest.StashKey[dict[str, Entry]]()


class NotGreen(Exception):
    """A claim's outcome is not green."""


class SpecFile(pytest.File):
    def collect(self) -> Iterator["ClaimItem"]:
        entries = read_entries(self.path)
        seen = self.config.stash.setdefault(_PLACES, {})
        for index, entry in enumerate(entries):
            first, name = seen.setdefault(entry.id, entry), entry.id
            if first.location != entry.location or (first is not entry and any(first is each for each in entries)):
                fault = entry.fault or InputError(f"its id is already used at {first.location}", entry.location)
                entry, name = replace(entry, fault=fault), f"{name}-{index}"
            yield ClaimItem.from_parent(self, name=name, entry=entry, position=(index, len(entries)))


class ClaimItem(pytest.Item):
    def __init__(self, *, entry: Entry, position: tuple[int, int], **node: Any) -> None:
        super().__init__(**node)
        self.entry = entry
        self.position = position
        self.lbmverify_result: dict[str, Any] | None = None

    def runtest(self) -> None:
        from lbmverify.claims.verification import verify

        outcome = verify(self.entry)
        self.user_properties += [("status", str(outcome.status)), ("evidence", str(outcome.evidence or ""))]
        self.lbmverify_result = {
            "file": str(self.path.resolve()),
            "index": self.position[0],
            "of": self.position[1],
            "outcome": outcome.model_dump_json(),
        }
        if not outcome.status.green:
            raise NotGreen(outcome.explanation())

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        return str(excinfo.value) if isinstance(excinfo.value, NotGreen) else super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, max(self.entry.location.line - 1, 0), self.name
