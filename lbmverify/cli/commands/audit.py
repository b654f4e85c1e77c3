"""`lbmverify audit`: could these specs fail?"""

from pathlib import Path
from typing import Annotated

import typer

from lbmverify.cli import BAD_INPUT, GREEN, NOT_GREEN
from lbmverify.cli.options import Workers
from lbmverify.errors import InputError, Location


def command(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(help="Spec files or directories. The default is ./specs, or else the paper's suite."),
    ] = None,
    workers: Workers = None,
) -> None:
    """Mutate the specs' expectations and schemes, and list every mutant that no claim notices."""
    from lbmverify.audit.audit import audit
    from lbmverify.claims.suite import packaged_suite, spec_files
    from lbmverify.cli.progress import progress
    from lbmverify.parallel import cores

    paths = paths or [Path("specs") if Path("specs").is_dir() else packaged_suite()]
    for path in paths:
        if not spec_files([path]):
            problem = "holds no spec: their names end in .claim.yaml" if path.exists() else "no such file or directory"
            raise InputError(problem, Location(str(path)))
    with progress() as show:
        result = audit(paths, workers or cores(), show)
    waived = [remark for remark in result.survivors if remark.waiver]
    survivors = [remark for remark in result.survivors if not remark.waiver]
    for title, remarks in (("Waived", waived), ("Survivors", survivors), ("Lint", result.lint)):
        if remarks:
            print(f"{title}:")
        for remark in remarks:
            print(f"  {remark.location}: {remark.subject}: {remark.text}" + f" ({remark.waiver})" * bool(remark.waiver))
    print(
        f"{result.claims} claims, {result.killed} mutants killed, {len(survivors)} survivors, {len(waived)} waived, "
        f"{len(result.lint)} lint: {'clean' if result.clean else 'not clean'}"
    )
    raise typer.Exit(BAD_INPUT if result.bad_input else GREEN if result.clean else NOT_GREEN)
