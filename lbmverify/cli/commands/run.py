"""`lbmverify run`: pytest with this plugin alone, whatever the project around it has configured."""

import json
import os
from pathlib import Path
from typing import Annotated, Any

import typer

from lbmverify.cli import BAD_INPUT, GREEN, NOT_GREEN
from lbmverify.errors import InputError, Location


def command(
    paths: Annotated[
        list[str] | None,
        typer.Argument(
            help="Spec files or directories, or FILE::ID. The default is ./specs, or else the paper's suite."
        ),
    ] = None,
    report: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report here.")] = None,
    keyword: Annotated[str, typer.Option("-k", help="Run only the claims whose ids match, as in pytest.")] = "",
    exit_first: Annotated[bool, typer.Option("-x", help="Stop at the first claim that is not green.")] = False,
    workers: Annotated[str, typer.Option("-n", help="The number of processes, or 'auto'.")] = "0",
    junitxml: Annotated[Path | None, typer.Option(help="Write a JUnit file too.")] = None,
) -> None:
    """Verify claims, and write their report."""
    import pytest

    from lbmverify.claims.suite import packaged_suite, spec_files

    suite = Path("specs") if paths or Path("specs").is_dir() else packaged_suite()
    paths = paths or [str(suite)]
    for path in (Path(argument.partition("::")[0]) for argument in paths):
        if not spec_files([path]):
            problem = "holds no spec: their names end in .claim.yaml" if path.exists() else "no such file or directory"
            raise InputError(problem, Location(str(path)))
    options = ["-c", os.devnull, f"--rootdir={Path.cwd()}", "--noconftest", "--disable-plugin-autoload", "-q", "-rN"]
    options += ["-p", "lbmverify.plugin", "-p", "xdist.plugin", "-p", "no:cacheprovider", "-p", "no:doctest"]
    options += [
        "-o",
        "python_files=",
        "-o",
        f"lbmverify_specs={suite}",
        "-k",
        keyword,
        "-n",
        workers,
        *["-x"] * exit_first,
    ]
    options += [f"--lbmverify-report={report}"] * bool(report) + [f"--junitxml={junitxml}"] * bool(junitxml)
    watcher = _Watcher()
    status = pytest.main([*options, *paths], plugins=[watcher])
    if watcher.bad_input or status in (pytest.ExitCode.USAGE_ERROR, pytest.ExitCode.NO_TESTS_COLLECTED):
        raise typer.Exit(BAD_INPUT)
    raise typer.Exit(GREEN if status == pytest.ExitCode.OK else NOT_GREEN)


class _Watcher:
    """Notes whether any spec was bad, which pytest's exit status doesn't tell from a false claim."""

    __name__ = "lbmverify-run"

    def __init__(self) -> None:
        self.bad_input = False

    def pytest_runtest_logreport(self, report: Any) -> None:
        if result := getattr(report, "lbmverify_result", None):
            self.bad_input |= json.loads(result["outcome"])["bad_input"]
