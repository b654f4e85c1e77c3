"""The pytest plugin. It loads in every pytest run, so it imports nothing more until it meets a claim."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from lbmverify.plugin.settings import Settings


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("lbmverify").addoption
    add("--lbmverify-report", metavar="DIR", help="write the report on the claims that ran to DIR")
    add("--lbmverify-baseline", metavar="JSON", help="fail if a claim of this verification.json has got worse")
    add("--lbmverify-strict", action="store_true", help="fail on a sampled claim, or one that now says less")
    add("--lbmverify-time-limit", metavar="SECONDS", help="the time limit of every claim, whatever its spec says")
    add("--lbmverify-workers", metavar="N", default="1", help="how many processes run claims, or 'auto'")
    add("--lbmverify-solver", metavar="SCHEME=SOLVER", action="append", help="run this scheme with your own solver")
    add("--lbmverify-width", metavar="N", help="hand the solvers of 2D and 3D schemes N nodes on each periodic axis")
    add("--lbmverify-convention", metavar="WORD", action="append", help="how the solvers depart from the default")
    parser.addini("lbmverify_specs", "the directory of the whole suite of claims", default="specs")
    parser.addini("lbmverify_reports", "where a run of the whole suite writes its report", default="reports")
    parser.addini("lbmverify_time_limit", "the seconds that a claim has if its spec doesn't say", default="300")
    parser.addini("lbmverify_solvers", "SCHEME=SOLVER lines: run these schemes with your own solvers", type="linelist")
    parser.addini("lbmverify_width", "the nodes on each periodic axis that the solvers of 2D and 3D schemes get")
    parser.addini("lbmverify_conventions", "how the solvers depart from the default, a word a line", type="linelist")


def pytest_configure(config: pytest.Config) -> None:
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(Results(config), "lbmverify-results")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if not file_path.name.endswith((".claim.yaml", ".claim.yml")):
        return None
    from lbmverify.claims.suite import is_spec

    if not is_spec(file_path, named=parent.session.isinitpath(file_path)):
        return None
    from lbmverify.plugin.items import SpecFile

    return SpecFile.from_parent(parent, path=file_path)


class Results:
    """Gathers the claims' results in the controlling process, and has them reported."""

    def __init__(self, config: pytest.Config) -> None:
        self.results: list[dict[str, Any]] = []
        self.summary: list[str] = []
        self.settings: Settings | None = None
        names = ("report", "baseline", "time_limit", "solver", "width", "convention")
        options = [config.getoption(f"lbmverify_{name}") for name in names]
        if any(option is not None for option in options):
            from lbmverify.plugin.settings import read_settings

            self.settings = read_settings(config)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if result := getattr(report, "lbmverify_result", None):
            self.results.append(result)

    @pytest.hookimpl(tryfirst=True)  # before the JUnit file is written
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if (self.results or self.settings) and not session.config.getoption("collectonly"):
            from lbmverify.plugin.reporting import report_session

            self.summary = report_session(session, self.results, self.settings)

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self.summary:
            terminalreporter.section("lbmverify")
            for line in self.summary:
                terminalreporter.line(line)
