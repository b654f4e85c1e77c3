"""`lbmverify derive`: the formulas of a boundary, and where it is stable, with the parameters as symbols."""

import contextlib
import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lbmverify.cli import NOT_GREEN
from lbmverify.cli.options import Boundary, SchemeName, Settings, assignments, chosen_scheme
from lbmverify.errors import Inconclusive, InputError, Location, NotApplicable

if TYPE_CHECKING:
    from lbmverify.sections.derivation.findings import Derivation
    from lbmverify.sections.derivation.question import DerivationRequest


def command(
    scheme: SchemeName,
    ranges: Annotated[
        list[str] | None,
        typer.Option(
            "--for", metavar="NAME=RANGE", help='Keep a parameter as a symbol: "omega=(0, 2]", sigma=1..3 or sigma=1..'
        ),
    ] = None,
    settings: Settings = None,
    side: Annotated[Boundary, typer.Option(help="The boundary.")] = Boundary.LEFT,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print a LaTeX file.")] = False,
    picture: Annotated[
        Path | None, typer.Option(metavar="NAME.png", help="Draw the stable region, as PNG or PDF.")
    ] = None,
    save: Annotated[
        Path | None, typer.Option(metavar="NAME.claim.yaml", help="Prove the findings again, and save them as a spec.")
    ] = None,
    time_limit: Annotated[str, typer.Option(metavar="SECONDS", help="The limit of each finding.")] = "60",
) -> None:
    """Derive a boundary's determinant, reflection coefficient, modes and stable region, as formulas."""
    from lbmverify.claims.spec import seconds
    from lbmverify.cli.output import print_file
    from lbmverify.cli.progress import progress
    from lbmverify.files import check_writable, write_atomically
    from lbmverify.report import derivation as shown
    from lbmverify.report.stable_region import StableRegionPicture
    from lbmverify.sections.derivation.question import DerivationRequest
    from lbmverify.sections.derivation.steps import FINDINGS, derivation_in_child
    from lbmverify.sections.saving import check_destination

    if as_json and latex:
        raise InputError("choose one of them", Location("--json --latex"))
    limit, subject, given = seconds(time_limit), chosen_scheme(scheme, settings), assignments("--for", ranges)
    for name in given:
        if name in subject.settings:
            raise InputError(f"'{name}' cannot both have a range and be set", Location("--for"))
    request = DerivationRequest(subject, "left" if side is Boundary.LEFT else "right", given)
    if save:
        check_destination(save)
    if picture:
        if picture.suffix not in (".png", ".pdf"):
            raise InputError("the name of a picture ends in .png or .pdf", Location(str(picture)))
        check_writable(picture)
    with progress() as show:
        found = derivation_in_child(request, limit, lambda name: show(name, FINDINGS.index(name), len(FINDINGS)))

    if as_json:
        print(json.dumps(shown.as_json(request, found), indent=1))
    elif latex:
        print_file(shown.as_latex(request, found))
    else:
        sketch = []
        with contextlib.suppress(NotApplicable, Inconclusive):
            sketch = StableRegionPicture(request, found).in_characters()
        print(shown.as_text(request, found, sketch))
    is_green = len(found.missing) < len(FINDINGS)
    if save:
        is_green = _save(save, request, found, limit, aside=as_json or latex) and is_green
    if picture:
        drawing = StableRegionPicture(request, found)
        file = drawing.as_file(shown.title(request), "png" if picture.suffix == ".png" else "pdf")
        write_atomically({picture: file})
        typer.echo(f"picture: {picture}", err=as_json or latex)
    if not is_green:
        raise typer.Exit(NOT_GREEN)


def _save(path: Path, request: "DerivationRequest", found: "Derivation", limit: float, aside: bool) -> bool:
    """Save the claims that are proved. Return whether there are some, and none was refuted."""
    from lbmverify.cli.progress import progress
    from lbmverify.files import write_atomically
    from lbmverify.sections.derivation.claims import checked_claims
    from lbmverify.sections.saving import reference_to, spec_text

    with progress() as show:
        checked = checked_claims(request, found, limit, show)
    for each in checked:
        if each.fault:
            typer.echo(f"not saved: {each.document['id']}: {each.fault}", err=True)
    reference = reference_to(request.scheme, path)
    proved = [each.document | {"scheme": reference} for each in checked if not each.fault]
    if not proved:
        typer.echo("no finding was proved as a claim, so nothing was saved", err=True)
        return False
    heading = "# The findings of `lbmverify derive`. Check them with `lbmverify run`.\n"
    write_atomically({path: heading + spec_text(proved, path)})
    typer.echo(f"spec: {path}, with {len(proved)} claims, each proved", err=aside)
    return not any(each.is_refuted for each in checked)
