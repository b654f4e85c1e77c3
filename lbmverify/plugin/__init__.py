"""The pytest plugin. It loads in every pytest run, so it imports nothing more until it meets a claim."""

from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("lbmverify")
    group.addoption("--lbmverify-report", metavar="DIR", help="write the report on the claims that ran to DIR")
    parser.addini("lbmverify_specs", "the directory of the whole suite of claims", default="specs")
    parser.addini("lbmverify_reports", "where a run of the whole suite writes its report", default="reports")


def pytest_configure(config: pytest.Config) -> None:
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(Results(), "lbmverify-results")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if not file_path.name.endswith((".claim.yaml", ".claim.yml")):
        return None
    from lbmverify.plugin.items import SpecFile

    return SpecFile.from_parent(parent, path=file_path)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    if report.when == "call" and (result := getattr(item, "lbmverify_result", None)):
        report.__dict__["lbmverify_result"] = result  # pytest-xdist sends a report's attributes to the controller
    return report


class Results:
    """Gathers the claims' results in the controlling process, and has them reported."""

    def __init__(self) -> None:
        self.results: list[dict[str, Any]] = []
        self.summary: list[str] = []

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if result := getattr(report, "lbmverify_result", None):
            self.results.append(result)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if self.results:
            from lbmverify.plugin.reporting import report_session

            self.summary = report_session(session, self.results)

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self.summary:
            terminalreporter.section("lbmverify")
            for line in self.summary:
                terminalreporter.line(line)
