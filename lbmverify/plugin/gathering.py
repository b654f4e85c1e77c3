"""Gather the outcomes of a pytest session, and decide whether they make a full run."""

import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from lbmverify.claims.outcome import Outcome
from lbmverify.claims.suite import SUITE_FILE, misnamed_specs, read_suite, spec_files, suite_of
from lbmverify.plugin.origins import Origin, arguments_of, digest_of, relocated
from lbmverify.plugin.settings import Settings
from lbmverify.report.gate.baseline import GateResult, apply_gate
from lbmverify.report.record import Description, Record
from lbmverify.scheme.document import display_name


class Run:
    """The outcomes of a session. The controller counts them against its own files, and trusts no worker's word."""

    def __init__(self, session: pytest.Session, results: list[dict[str, Any]], settings: Settings) -> None:
        self.config = config = session.config
        self.settings = settings
        self.arguments = arguments_of(config)
        self.outcomes: dict[tuple[Path, int], Outcome] = {}
        """By file, and by position in it."""
        self._finished: set[Path] = set()
        """The files whose claims all have an outcome."""
        self._changed: set[Path] = set()
        self._gather(results)
        filtered = config.getoption("keyword") or config.getoption("markexpr")
        self._unfiltered = not filtered and session.exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED)
        self._interrupted = session.exitstatus == pytest.ExitCode.INTERRUPTED
        self._failures = session.testsfailed
        self.complete = self.covers(self.arguments)
        self.objections = list(self._objections(results))
        self.gate = GateResult()
        if settings.baseline:
            strict = {result["id"] for result in results if result["strict"]}
            self.gate = apply_gate(settings.baseline, self.outcomes.values(), self.complete, strict)

    def covers(self, paths: list[Path]) -> bool:
        """Return whether there are claims under `paths`, and each of them has an outcome."""
        if not self._unfiltered:
            return False
        files = self._files(paths)
        return bool(files) and files <= self._finished

    def record(self, paths: list[Path]) -> Record:
        """Return the record of the claims under `paths`."""
        files = {path for path, _ in self.outcomes} if paths == self.arguments else self._files(paths)
        shared = Path(os.path.commonpath([path.resolve() for path in paths if self._files([path])] or list(files)))
        suite = next(filter(self._is_suite, [shared, *shared.parents]), None)
        root = suite or (shared if shared.is_dir() else shared.parent)
        homes = {path: suite_of(path) or root for path in files}
        nested = {path: home.relative_to(root).as_posix() for path, home in homes.items() if root in home.parents}
        complete = self.covers(paths)
        return Record(
            **_description(root).model_dump(),
            complete=complete,
            whole_suite=complete and suite is not None and self._files([suite]) <= files,
            objections=self.objections,
            regressions=self.gate.regressions,
            changes=self.gate.changes,
            suites={name: _description(root / name) for name in sorted(set(nested.values()))},
            claims=[
                outcome.model_copy(update={"suite": nested.get(path, "")})
                for (path, _), outcome in self.outcomes.items()
                if path in files
            ],
        )

    def _is_suite(self, directory: Path) -> bool:
        return directory == self.settings.suite or (directory / SUITE_FILE).is_file()

    def _files(self, paths: list[Path]) -> set[Path]:
        return set(spec_files(paths, self.config.getini("norecursedirs")))

    def _gather(self, results: list[dict[str, Any]]) -> None:
        files: dict[tuple[int, str], tuple[Path, str, str]] = {}
        sizes = {}
        for result in results:
            origin = Origin(**result["origin"])
            if (key := (origin.argument, origin.below)) not in files:
                path = origin.path(self.arguments)
                files[key] = path, display_name(path), digest_of(path)
            path, name, digest = files[key]
            sizes[path] = origin.count
            if digest != origin.digest:
                self._changed.add(path)
            earlier = self.outcomes.get((path, origin.index))
            if earlier is None or earlier.status.green:  # a claim that ran twice keeps its worse outcome
                outcome = Outcome.model_validate_json(result["outcome"])
                self.outcomes[path, origin.index] = relocated(outcome, origin.shown, name)
        self.outcomes = dict(sorted(self.outcomes.items()))
        counts = Counter(path for path, _ in self.outcomes)
        self._finished = {path for path, size in sizes.items() if counts[path] == size} - self._changed

    def _objections(self, results: list[dict[str, Any]]) -> Iterator[str]:
        """Yield the reasons not to trust the run, whatever its claims say."""
        config = self.config
        if not results:
            yield "it was interrupted before any claim ended" if self._interrupted else "no claim ran"
        for path in sorted(self._changed):
            yield f"{display_name(path)} changed during the run, or a worker has another version of it"
        remote = any(not spec.startswith("popen") for spec in config.getoption("tx", None) or [])
        left_out = any(config.getoption(name, None) for name in ("ignore", "ignore_glob", "deselect", "lf"))
        if remote and self._unfiltered and not left_out:
            for path in sorted(self._files(self.arguments) - {path for path, _ in self.outcomes}):
                yield f"no worker ran {display_name(path)}"
        for path in misnamed_specs(self.arguments, config.getini("norecursedirs")):
            yield f"{display_name(path)} was not run, as the name of a spec ends in .claim.yaml"
        ours = sum(not outcome.status.green for outcome in self.outcomes.values())
        cut_short = self._interrupted or self._failures > ours  # another plugin's timeout leaves no outcome
        if cut_short or any(result["stopped"] for result in results):
            return  # the run has failed already, and nobody knows which solvers that claim ran
        used = {index for result in results for index in result["bindings"]}
        on_command_line = len(config.getoption("lbmverify_solver") or [])
        for index, (text, _) in enumerate(self.settings.solvers.bindings):
            if index not in used and (index < on_command_line or self.covers([self.settings.suite])):
                yield f"no claim ran the solver of {text}"


def _description(directory: Path) -> Description:
    suite = read_suite(directory)
    return Description(**{name: getattr(suite, name) for name in Description.model_fields})
