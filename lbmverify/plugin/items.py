"""One pytest test for each claim."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pytest

from lbmverify.claims.spec import Entry, read_entries
from lbmverify.errors import InputError
from lbmverify.plugin.origins import Origin, origin_of
from lbmverify.plugin.runner import Runner

_PLACES = pytest.StashKey[dict[str, Entry]]()


class NotGreen(Exception):
    """A claim's outcome is not green."""


class SpecFile(pytest.File):
    def collect(self) -> Iterator["ClaimItem"]:
        origin = origin_of(self.config, self.path)
        entries = read_entries(self.path)
        seen, names = self.config.stash.setdefault(_PLACES, {}), set()
        for index, entry in enumerate(entries):
            first, name = seen.setdefault(entry.id, entry), entry.id
            if first.location != entry.location or name in names:
                fault = entry.fault or InputError(f"its id is already used at {first.location}", entry.location)
                entry, name = replace(entry, fault=fault), f"{name}-{index}"
            names.add(entry.id)
            place = replace(origin, index=index, count=len(entries))
            yield ClaimItem.from_parent(self, name=name, entry=entry, origin=place)

    def __init__(self, **node: Any) -> None:
        super().__init__(**node)
        if not self.config.pluginmanager.has_plugin(Runner.NAME):
            self.config.pluginmanager.register(Runner(), Runner.NAME)


class ClaimItem(pytest.Item):
    def __init__(self, *, entry: Entry, origin: Origin, **node: Any) -> None:
        super().__init__(**node)
        self.lbmverify_entry = entry
        self.origin = origin

    def runtest(self) -> None:
        runner: Any = self.config.pluginmanager.get_plugin(Runner.NAME)
        outcome = runner.outcome(self, self.origin)
        self.user_properties += [("status", str(outcome.status)), ("evidence", str(outcome.evidence or ""))]
        if not outcome.status.green:
            raise NotGreen(outcome.explanation())

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        return str(excinfo.value) if isinstance(excinfo.value, NotGreen) else super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, max(self.lbmverify_entry.location.line - 1, 0), self.name
