"""`lbmverify run`: pytest with this plugin alone, whatever the project around it has configured."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from lbmverify.cli import BAD_INPUT, GREEN, NOT_GREEN

_ALONE = [
    *("-c", os.devnull, "--noconftest", "--disable-plugin-autoload", "-q", "-rN", "--assert=plain"),
    *(f"-pno:{name}" for name in ("cacheprovider", "doctest", "faulthandler", "unraisableexception", "unittest")),
    *("-p", "lbmverify.plugin"),
    *("-o", "python_files=", "-o", "norecursedirs=.* node_modules"),
]


def command(
    paths: Annotated[
        list[str] | None,
        typer.Argument(
            help="Spec files or directories, or FILE::ID. The default is ./specs, or else the project's claims."
        ),
    ] = None,
    report: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report here.")] = None,
    baseline: Annotated[
        Path | None,
        typer.Option(metavar="JSON", help="Fail if a claim of this verification.json has vanished or got worse."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail on a sampled claim, or on one that says less than in the baseline.")
    ] = False,
    time_limit: Annotated[
        str | None, typer.Option(metavar="SECONDS", help="Each claim's limit, in place of its spec's or else 300.")
    ] = None,
    solver: Annotated[
        list[str] | None, typer.Option(metavar="SCHEME=SOLVER", help="Run this scheme with your own solver.")
    ] = None,
    keyword: Annotated[str, typer.Option("-k", help="Run only the claims whose ids match, as in pytest.")] = "",
    exit_first: Annotated[bool, typer.Option("-x", help="Stop at the first claim that is not green.")] = False,
    workers: Annotated[
        str,
        typer.Option("-n", "--workers", metavar="N", help="Processes; 'auto' is one for each core if the run is long."),
    ] = "auto",
    junitxml: Annotated[Path | None, typer.Option(help="Write a JUnit file too.")] = None,
) -> None:
    """Verify claims, and write their report."""
    import pytest

    from lbmverify.claims.discovery import default_suite, require_specs
    from lbmverify.claims.suite import SPECS_DIRECTORY, packaged_suite

    remark = ""
    if paths:
        suite = Path(SPECS_DIRECTORY) if Path(SPECS_DIRECTORY).is_dir() else packaged_suite()
    else:
        suite, remark = default_suite()
        paths = [str(suite)]
    for argument in paths:
        require_specs(Path(argument.partition("::")[0]))
    if remark:
        print(remark, flush=True)
    values = [("report", report), ("baseline", baseline), ("time-limit", time_limit), ("workers", workers)]
    values += [("solver", each) for each in solver or []]
    options = [f"--lbmverify-{name}={value}" for name, value in values if value is not None]
    options += [f"--rootdir={Path.cwd()}", "-o", f"lbmverify_specs={suite}"]
    if strict:
        options.append("--lbmverify-strict")
    if keyword:
        options += ["-k", f" {keyword}"]  # the space keeps a leading minus sign from being an option
    if exit_first:
        options.append("-x")
    if junitxml:
        options.append(f"--junitxml={junitxml}")
    watcher = _Watcher()
    hidden = {name: os.environ.pop(name) for name in ("PYTEST_ADDOPTS", "PYTEST_PLUGINS") if name in os.environ}
    try:
        status = pytest.main([*_ALONE, *options, *paths], plugins=[watcher])
    finally:
        os.environ.update(hidden)
    if watcher.bad_input or status in (pytest.ExitCode.USAGE_ERROR, pytest.ExitCode.NO_TESTS_COLLECTED):
        raise typer.Exit(BAD_INPUT)
    raise typer.Exit(GREEN if status == pytest.ExitCode.OK else NOT_GREEN)


class _Watcher:
    """Tells the plugin that this command started it, and learns from it whether any input was bad."""

    __name__ = "lbmverify-run"

    def __init__(self) -> None:
        self.bad_input = False

    def pytest_unconfigure(self, config: Any) -> None:
        from lbmverify.plugin import reporting

        self.bad_input = config.stash.get(reporting.BAD_INPUT, False)
