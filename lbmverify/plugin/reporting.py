"""At the end of a pytest session: say what its claims come to, and write their report."""

from pathlib import Path
from typing import Any

import pytest

from lbmverify.claims.suite import packaged_suite
from lbmverify.errors import InputError
from lbmverify.plugin.gathering import Run
from lbmverify.plugin.settings import Settings, option_name, read_settings
from lbmverify.report.blocks import counted
from lbmverify.report.record import run_totals
from lbmverify.scheme.document import display_name

BAD_INPUT = pytest.StashKey[bool]()
"""Whether a spec or a suite's file was bad, which pytest's exit status doesn't tell from a false claim."""


def report_session(session: pytest.Session, results: list[dict[str, Any]], settings: Settings | None) -> list[str]:
    """Write the report if one is due, and return the lines for the terminal. Whatever is amiss fails the run."""
    config = session.config
    run = Run(session, results, settings or read_settings(config))
    config.stash[BAD_INPUT] = any(outcome.bad_input for outcome in run.outcomes.values())
    lines = [run_totals(run.outcomes.values(), run.complete)]
    lines += [f"not green: {objection}" for objection in run.objections]
    lines += _gate_lines(run)
    failures = {f"gate[{name}]": f"{name} {why}" for name, why in run.gate.regressions.items()}
    if run.objections:
        failures["run"] = "\n".join(run.objections)
    try:
        if results:
            lines.append(_published(run))
    except (InputError, OSError) as error:
        config.stash[BAD_INPUT] |= isinstance(error, InputError)
        failures["report"] = f"the report was not written: {error}"
        lines.append(failures["report"])
    _tell_junit(config, failures)
    if failures and session.exitstatus == pytest.ExitCode.OK:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
    return lines


def _gate_lines(run: Run) -> list[str]:
    if not run.settings.baseline_path:
        return []
    regressions, changes = run.gate.regressions, run.gate.changes
    count = counted(len(regressions), "regression") if regressions else "no regressions"
    lines = [f"gate: {count} from {display_name(run.settings.baseline_path)}"]
    lines += [f"  {name} {why}" for name, why in regressions.items()]
    if changes:
        lines.append(f"gate: {counted(len(changes), 'changed claim')} that it lets through")
        lines += [f"  {name} {how}" for name, how in changes.items()]
    return lines


def _tell_junit(config: pytest.Config, failures: dict[str, str]) -> None:
    """Add a failed test to the JUnit file for each fault that is no claim's own, as CI may look at nothing else."""
    for writer in junit_writers(config):
        for name, message in failures.items():
            report = pytest.TestReport(f"lbmverify::{name}", ("", None, name), {}, "failed", message, "call")
            writer.pytest_runtest_logreport(report)


def junit_writers(config: pytest.Config) -> list[Any]:
    """Return pytest's writer of JUnit files, if there is one. It has no public name."""
    return [plugin for plugin in config.pluginmanager.get_plugins() if type(plugin).__name__ == "LogXML"]


def _published(run: Run) -> str:
    settings = run.settings
    if settings.report:
        paths, directory = run.arguments, settings.report
    elif settings.default_report and run.covers([settings.suite]):
        paths, directory = [settings.suite], settings.default_report
    else:
        return f"no report, as {_why_no_report(settings)}; ask for one with {option_name(run.config, 'report')} DIR"
    from lbmverify.report.publish import publish

    return f"report: {display_name(publish(run.record(paths), directory, settings.baseline_path))}"


def _why_no_report(settings: Settings) -> str:
    if not settings.default_report:
        return "a solver was given"
    if settings.suite == packaged_suite() and not settings.suite.is_relative_to(Path.cwd()):
        return "this was not a full run of a suite in ./specs"
    return f"this was not a full run of {display_name(settings.suite)}"
