"""One pytest test for each claim."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pytest

from lbmverify.claims.spec import Entry, read_entries
from lbmverify.claims.suite import is_strict
from lbmverify.errors import InputError
from lbmverify.plugin.origins import origin_of
from lbmverify.plugin.runner import TASK, Runner, Task

_FIRST_WITH_ID = pytest.StashKey[dict[str, Entry]]()


class NotGreen(Exception):
    """A claim's outcome is not green."""


class SpecFile(pytest.File):
    def __init__(self, **node: Any) -> None:
        super().__init__(**node)
        if not self.config.pluginmanager.has_plugin(Runner.NAME):
            self.config.pluginmanager.register(Runner(), Runner.NAME)

    def collect(self) -> Iterator["ClaimItem"]:
        origin = origin_of(self.config, self.path)
        entries = read_entries(self.path)
        try:
            strict = is_strict(self.path) or self.config.getoption("lbmverify_strict")
        except InputError as fault:
            strict, entries = True, [replace(entry, fault=fault) for entry in entries]
        first_with_id = self.config.stash.setdefault(_FIRST_WITH_ID, {})
        ids_in_file = set()
        for index, entry in enumerate(entries):
            name = entry.id
            first = first_with_id.setdefault(entry.id, entry)
            if first.location != entry.location or entry.id in ids_in_file:
                repeated = InputError(f"its id is already used at {first.location}", entry.location)
                entry, name = replace(entry, fault=entry.fault or repeated), f"{name}-{index}"
            ids_in_file.add(entry.id)
            place = replace(origin, index=index, count=len(entries))
            yield ClaimItem.from_parent(self, name=name, task=Task(entry, place, strict))


class ClaimItem(pytest.Item):
    def __init__(self, *, task: Task, **node: Any) -> None:
        super().__init__(**node)
        self.stash[TASK] = task

    def runtest(self) -> None:
        runner: Any = self.config.pluginmanager.get_plugin(Runner.NAME)
        outcome = runner.outcome(self)
        self.user_properties += [("status", str(outcome.status)), ("evidence", str(outcome.evidence or ""))]
        if outcome.sampled:
            self.user_properties.append(("sampled", "true"))
        if not outcome.status.green:
            raise NotGreen(outcome.explanation())

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        return str(excinfo.value) if isinstance(excinfo.value, NotGreen) else super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, max(self.stash[TASK].entry.location.line - 1, 0), self.name
