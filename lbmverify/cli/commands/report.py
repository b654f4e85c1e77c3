"""`lbmverify report`: the documents again, from the record of a run."""

from pathlib import Path
from typing import Annotated

import typer

from lbmverify.cli import GREEN, NOT_GREEN
from lbmverify.errors import InputError, Location


def command(
    record: Annotated[Path, typer.Argument(metavar="JSON", help="The verification.json of a run.")] = Path(
        "reports/verification.json"
    ),
    report: Annotated[Path | None, typer.Option(metavar="DIR", help="Write here, and not beside the JSON.")] = None,
    latex: Annotated[bool, typer.Option("--latex", help="Also write an appendix in LaTeX, with PDF figures.")] = False,
) -> None:
    """Rebuild a report and its figures from its JSON alone, running no claim."""
    from lbmverify.report.publish import publish
    from lbmverify.report.record import Record, read_json, run_totals

    run, directory = read_json(Record, record), report or record.parent
    try:
        written = publish(run, directory, baseline=directory / "verification.json", latex=latex)
    except OSError as error:
        raise InputError(f"the report was not written: {error.strerror}", Location(str(directory))) from None
    print(f"{run_totals(run.claims, run.complete)}\nreport: {written}")
    if latex:
        print(f"appendix: {written.with_suffix('.tex')}")
    raise typer.Exit(GREEN if run.green else NOT_GREEN)
