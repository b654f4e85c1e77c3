"""At the end of a pytest session: decide whether its claims make a full run, apply the gate, write the report."""

import os
from collections import Counter
from pathlib import Path
from typing import Any

import pytest

from lbmverify.claims.outcome import Outcome
from lbmverify.claims.suite import SUITE_FILE, misnamed_specs, packaged_suite, read_suite, spec_files, suite_of
from lbmverify.errors import InputError
from lbmverify.plugin.origins import Origin, arguments_of, digest_of, relocated
from lbmverify.plugin.settings import Settings, option_name, read_settings
from lbmverify.report.gate import regressions
from lbmverify.report.record import Description, Record, totals
from lbmverify.scheme.document import display_name

BAD_INPUT = pytest.StashKey[bool]()
"""Whether a spec or a suite's file was bad, which pytest's exit status doesn't tell from a false claim."""


def report_session(session: pytest.Session, results: list[dict[str, Any]], settings: Settings | None) -> list[str]:
    """Write the report if one is due, and return the lines for the terminal. Whatever is amiss fails the run."""
    config = session.config
    run = _Run(session, results, settings or read_settings(config))
    config.stash[BAD_INPUT] = any(outcome.bad_input for outcome in run.outcomes.values())
    lines = [totals(run.outcomes.values()) + " (incomplete run)" * (not run.complete)]
    lines += [f"not green: {objection}" for objection in run.objections]
    if run.settings.baseline_path:
        count = len(run.regressions) or "no"
        lines += [f"gate: {count} regression{'s' * (count != 1)} from {display_name(run.settings.baseline_path)}"]
        lines += [f"  {name} {why}" for name, why in run.regressions.items()]
    failed = bool(run.objections or run.regressions)
    try:
        lines += [_published(run)] if results else []
    except (InputError, OSError) as error:
        config.stash[BAD_INPUT] |= isinstance(error, InputError)
        lines, failed = [*lines, f"the report was not written: {error}"], True
    if failed and session.exitstatus == pytest.ExitCode.OK:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
    return lines


def _published(run: "_Run") -> str:
    settings = run.settings
    if settings.report:
        paths, directory = run.arguments, settings.report
    elif settings.default_report and run.covers([settings.suite]):
        paths, directory = [settings.suite], settings.default_report
    else:
        own = settings.suite != packaged_suite() or settings.suite.is_relative_to(Path.cwd())
        why = f"this was not a full run of {display_name(settings.suite) if own else 'a suite in ./specs'}"
        why = why if settings.default_report else "a solver was given"
        return f"no report, as {why}; ask for one with {option_name(run.config, 'report')} DIR"
    from lbmverify.report.publish import publish

    return f"report: {display_name(publish(run.record(paths), directory, settings.baseline_path))}"


class _Run:
    """The outcomes of a session. The controller counts them against its own files, and trusts no worker's word."""

    def __init__(self, session: pytest.Session, results: list[dict[str, Any]], settings: Settings) -> None:
        self.config = config = session.config
        self.settings, self.arguments = settings, arguments_of(config)
        self.objections = [] if results else ["no claim ran"]
        self.outcomes, self.finished = self._gathered(results)
        filtered = config.getoption("keyword") or config.getoption("markexpr")
        self.unfiltered = not filtered and session.exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED)
        self.complete = self.covers(self.arguments)
        remote = any(not spec.startswith("popen") for spec in config.getoption("tx", None) or [])
        left_out = any(config.getoption(name, None) for name in ("ignore", "ignore_glob", "deselect", "lf"))
        if remote and self.unfiltered and not left_out:
            absent = sorted(self._files(self.arguments) - {path for path, _ in self.outcomes})
            self.objections += [f"no worker ran {display_name(path)}" for path in absent]
        for path in misnamed_specs(self.arguments, config.getini("norecursedirs")):
            self.objections.append(f"{display_name(path)} was not run, as the name of a spec ends in .claim.yaml")
        used = {index for result in results for index in result["bindings"]}
        asked = len(config.getoption("lbmverify_solver") or [])
        for index, (text, _) in enumerate(settings.solvers):
            if index not in used and (index < asked or self.covers([settings.suite])):
                self.objections.append(f"no claim ran the solver of {text}")
        baseline = settings.baseline
        self.regressions = regressions(baseline, self.outcomes.values(), self.complete) if baseline else {}

    def _gathered(self, results: list[dict[str, Any]]) -> tuple[dict[tuple[Path, int], Outcome], set[Path]]:
        """Return the outcomes by file and position, and the files whose claims all have one."""
        outcomes: dict[tuple[Path, int], Outcome] = {}
        files: dict[tuple[int, str], tuple[Path, str, str]] = {}
        sizes, changed = {}, set()
        for result in results:
            origin = Origin(**result["origin"])
            if (key := (origin.argument, origin.below)) not in files:
                path = origin.path(self.arguments)
                files[key] = path, display_name(path), digest_of(path)
            path, name, digest = files[key]
            sizes[path] = origin.count
            changed |= {path} if digest != origin.digest else set()
            # A claim that ran twice keeps its worse outcome.
            if (earlier := outcomes.get((path, origin.index))) is None or earlier.status.green:
                outcomes[path, origin.index] = relocated(
                    Outcome.model_validate_json(result["outcome"]), origin.shown, name
                )
        for path in sorted(changed):
            self.objections.append(
                f"{display_name(path)} changed during the run, or a worker has another version of it"
            )
        counts = Counter(path for path, _ in outcomes)
        return dict(sorted(outcomes.items())), {path for path, size in sizes.items() if counts[path] == size} - changed

    def _files(self, paths: list[Path]) -> set[Path]:
        return set(spec_files(paths, self.config.getini("norecursedirs")))

    def covers(self, paths: list[Path]) -> bool:
        """Return whether there are claims under `paths`, and each of them has an outcome."""
        return self.unfiltered and bool(files := self._files(paths)) and files <= self.finished

    def record(self, paths: list[Path]) -> Record:
        """Return the record of the claims under `paths`."""
        files = {path for path, _ in self.outcomes} if paths == self.arguments else self._files(paths)
        shared = Path(os.path.commonpath([path.resolve() for path in paths if self._files([path])] or list(files)))
        above = (
            each for each in (shared, *shared.parents) if each == self.settings.suite or (each / SUITE_FILE).is_file()
        )
        suite = next(above, None)
        root = suite or (shared if shared.is_dir() else shared.parent)
        homes = {path: suite_of(path) or root for path in files}
        names = {path: home.relative_to(root).as_posix() for path, home in homes.items() if root in home.parents}
        return Record(
            **_description(root).model_dump(),
            complete=self.covers(paths),
            whole_suite=suite is not None and self.covers(paths) and self._files([suite]) <= files,
            objections=self.objections,
            regressions=self.regressions,
            suites={name: _description(root / name) for name in sorted(set(names.values()))},
            claims=[
                outcome.model_copy(update={"suite": names.get(path, "")})
                for (path, _), outcome in self.outcomes.items()
                if path in files
            ],
        )


def _description(directory: Path) -> Description:
    suite = read_suite(directory)
    return Description(**{name: getattr(suite, name) for name in Description.model_fields})
