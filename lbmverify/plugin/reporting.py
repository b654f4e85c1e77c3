"""Decide, at the end of a pytest session, whether its claims make a full run, and write their report."""

from collections import Counter
from pathlib import Path
from typing import Any

import pytest

from lbmverify.claims.outcome import Outcome
from lbmverify.claims.suite import SUITE_FILE, Suite, read_suite, spec_files
from lbmverify.errors import InputError
from lbmverify.report.publish import publish
from lbmverify.report.record import Record
from lbmverify.scheme.document import display_name


def report_session(session: pytest.Session, results: list[dict[str, Any]]) -> list[str]:
    """Write the report if one is due, and return the lines for the terminal. A failure to write it fails the run."""
    config = session.config
    suite = (config.rootpath / config.getini("lbmverify_specs")).resolve()
    chosen = config.getoption("lbmverify_report")
    run = _Run(session, results)
    try:
        if chosen:
            paths = [config.invocation_params.dir / argument.partition("::")[0] for argument in config.args]
            record, directory = run.record(paths, suite), config.invocation_params.dir / chosen
        else:
            record, directory = run.record([suite], suite), config.rootpath / config.getini("lbmverify_reports")
            if not record.whole_suite:
                totals = Record(complete=False, claims=list(run.outcomes.values())).totals
                return [
                    totals,
                    f"no report, as this was not a full run of {display_name(suite)}; ask for one with {_option(config)}",
                ]
        report = publish(record, directory)
    except (InputError, OSError) as error:
        session.exitstatus = max(session.exitstatus, pytest.ExitCode.TESTS_FAILED)
        return [f"the report was not written: {error}"]
    return [record.totals + ("" if record.complete else " (incomplete run)"), f"report: {display_name(report)}"]


def _option(config: pytest.Config) -> str:
    return "--report DIR" if config.pluginmanager.has_plugin("lbmverify-run") else "--lbmverify-report DIR"


class _Run:
    def __init__(self, session: pytest.Session, results: list[dict[str, Any]]) -> None:
        self.config = config = session.config
        ordered = sorted(results, key=lambda result: (Path(result["file"]), result["index"]))
        self.outcomes = {
            (Path(each["file"]), each["index"]): Outcome.model_validate_json(each["outcome"]) for each in ordered
        }
        counts = Counter(path for path, _ in self.outcomes)
        self.finished = {Path(each["file"]) for each in results if counts[Path(each["file"])] == each["of"]}
        filtered = config.getoption("keyword") or config.getoption("markexpr")
        self.unfiltered = not filtered and session.exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED)

    def record(self, paths: list[Path], project_suite: Path) -> Record:
        """Return the record of the claims under `paths`. It is complete if each of them has an outcome."""
        skipped = self.config.getini("norecursedirs")
        files = set(spec_files(paths, skipped))
        complete = self.unfiltered and bool(files) and files <= self.finished
        root = _suite_root(files, project_suite)
        suite = read_suite(root) if root else Suite()
        return Record(
            complete=complete,
            whole_suite=complete and root is not None and set(spec_files([root], skipped)) <= files,
            title=suite.title,
            reference=suite.reference,
            claims=[outcome for (path, _), outcome in self.outcomes.items() if path in files],
        )


def _suite_root(files: set[Path], project_suite: Path) -> Path | None:
    """Return the nearest directory above all of `files` that is a suite."""
    shared = (
        [parent for parent in min(files).parents if all(path.is_relative_to(parent) for path in files)] if files else []
    )
    return next((parent for parent in shared if parent == project_suite or (parent / SUITE_FILE).is_file()), None)
