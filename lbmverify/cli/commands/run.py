"""`lbmverify run`: verify claims, apply the gate, and write the report."""

from pathlib import Path
from typing import Annotated

import typer

from lbmverify.cli import BAD_INPUT, GREEN, NOT_GREEN
from lbmverify.cli.solver_options import ConventionWords, Width
from lbmverify.files import check_writable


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
    width: Width = None,
    conventions: ConventionWords = None,
    keyword: Annotated[
        str, typer.Option("-k", metavar="EXPRESSION", help="Run only the claims whose ids match, as in pytest.")
    ] = "",
    exit_first: Annotated[bool, typer.Option("-x", help="Stop at the first claim that is not green.")] = False,
    workers: Annotated[
        str,
        typer.Option("-n", "--workers", metavar="N", help="Processes; 'auto' is one for each core if the run is long."),
    ] = "auto",
    junitxml: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a JUnit file too.")] = None,
) -> None:
    """Verify claims, and write their report."""
    from lbmverify.claims.discovery import default_suite, require_specs
    from lbmverify.claims.suite import SPECS_DIRECTORY, packaged_suite
    from lbmverify.plugin.standalone import run_claims

    remark = ""
    if paths:
        suite = Path(SPECS_DIRECTORY) if Path(SPECS_DIRECTORY).is_dir() else packaged_suite()
    else:
        suite, remark = default_suite()
        paths = [str(suite)]
    for argument in paths:
        require_specs(Path(argument.partition("::")[0]))
    if junitxml:
        check_writable(junitxml)
    if remark:
        print(remark, flush=True)
    values: list[tuple[str, object]] = [("report", report), ("baseline", baseline)]
    values += [("time-limit", time_limit), ("workers", workers)]
    values += [("solver", each) for each in solver or []]
    values += [("width", width), *(("convention", each) for each in conventions or [])]
    options = [f"--lbmverify-{name}={value}" for name, value in values if value is not None]
    options += ["-o", f"lbmverify_specs={suite}"]
    if strict:
        options.append("--lbmverify-strict")
    if keyword:
        options += ["-k", f" {keyword}"]  # the space keeps a leading minus sign from being an option
    if exit_first:
        options.append("-x")
    green, bad_input = run_claims(paths, options, junitxml)
    if bad_input:
        raise typer.Exit(BAD_INPUT)
    raise typer.Exit(GREEN if green else NOT_GREEN)
