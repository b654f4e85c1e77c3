"""`lbmverify audit`: could these specs fail?"""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from lbmverify.cli import BAD_INPUT, GREEN, NOT_GREEN
from lbmverify.cli.options import WorkerCount


def command(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(help="Spec files or directories. The default is ./specs, or else the project's claims."),
    ] = None,
    workers: WorkerCount = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", min=0, help="For a claim with all its mutants, or one of a scheme.")
    ] = 1800,
) -> None:
    """Mutate the specs' expectations and schemes, and list every mutant that no claim notices."""
    from lbmverify.audit.audit import audit
    from lbmverify.claims.discovery import default_suite, require_specs
    from lbmverify.cli.progress import progress
    from lbmverify.process.parallel import Workers, cores

    if not paths:
        suite, remark = default_suite()
        paths = [suite]
        if remark:
            print(remark, flush=True)
    for path in paths:
        require_specs(path)
    with progress() as show:
        result = audit(paths, Workers(workers or cores(), show, time_limit))
    waived = [remark for remark in result.survivors if remark.waiver]
    survivors = [remark for remark in result.survivors if not remark.waiver]
    by_reason = Counter(remark.waiver for remark in waived)
    groups = {
        "Waived": [f"{count} × {reason}" for reason, count in by_reason.items()],
        "Survivors": [f"{remark.location}: {remark.subject}: {remark.text}" for remark in survivors],
        "Lint": [f"{remark.location}: {remark.subject}: {remark.text}" for remark in result.lint],
    }
    for title, lines in groups.items():
        if lines:
            print("\n  ".join([f"{title}:", *lines]))
    counts = {"claims": result.claims, "mutants killed": result.killed, "survivors": len(survivors)}
    counts |= {"waived": len(waived), "lint": len(result.lint)}
    print(f"{'Clean' if result.clean else 'Not clean'}. " + "; ".join(f"{name}: {n}" for name, n in counts.items()))
    if result.bad_input:
        raise typer.Exit(BAD_INPUT)
    raise typer.Exit(GREEN if result.clean else NOT_GREEN)
