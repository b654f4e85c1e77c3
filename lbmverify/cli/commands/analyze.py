"""`lbmverify analyze`: everything that can be derived from one scheme."""

import json
from pathlib import Path
from typing import Annotated

import typer

from lbmverify.cli import NOT_GREEN
from lbmverify.cli.options import SchemeName, Settings, chosen_scheme
from lbmverify.cli.solver_options import ConventionWords, Timeout, Width
from lbmverify.errors import InputError, Location
from lbmverify.files import check_writable


def command(
    scheme: SchemeName,
    settings: Settings = None,
    points: Annotated[int | None, typer.Option(metavar="J", help="Your mesh. The default is 30 nodes.")] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="SECTION,...", help="Such as convergence, gks, spectrum, fd or modified."),
    ] = None,
    order: Annotated[
        int, typer.Option(metavar="N", min=1, max=12, help="How many orders the modified equations keep.")
    ] = 1,
    solver: Annotated[
        str | None, typer.Option(metavar="S", help="Analyse what this code does, as found by probing it.")
    ] = None,
    width: Width = None,
    conventions: ConventionWords = None,
    timeout: Timeout = 30,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print the results as LaTeX.")] = False,
    report: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a report with figures.")] = None,
    save: Annotated[
        Path | None, typer.Option(metavar="NAME.claim.yaml", help="Save the findings as a spec that passes.")
    ] = None,
    time_limit: Annotated[
        str | None, typer.Option(metavar="SECONDS", help="Each section's limit. The default is 20, and 180 in 3D.")
    ] = None,
) -> None:
    """Find a scheme's order, stability, safe meshes, reflections and equivalent equations."""
    from lbmverify.claims.spec import seconds
    from lbmverify.cli.progress import progress
    from lbmverify.report import terminal
    from lbmverify.sections import survey
    from lbmverify.sections.saving import check_destination, gate_command, save_findings
    from lbmverify.sections.section import Request, Section
    from lbmverify.sections.subject import subject_of

    if as_json and latex:
        raise InputError("choose one of them", Location("--json --latex"))
    names = survey.section_names(name.strip() for group in only or [] for name in group.split(",") if name.strip())
    limit = None if time_limit is None else seconds(time_limit)
    if save:
        check_destination(save)
        check_writable(save)
    if report:
        from lbmverify.report.analysis import check_directory

        check_directory(report)
    meant = chosen_scheme(scheme, settings)
    points = survey.mesh_for(meant, points)
    subject = subject_of(meant, solver, width, conventions or (), timeout)
    title, notes = subject.title(terminal.title_of(meant)), list(subject.notes)
    findings = subject.unseen(names)
    asked = [name for name in names if name not in findings]
    request = Request(subject.scheme, points, order, report is not None)
    with progress() as show:

        def waiting() -> None:
            show(f"section {next(name for name in asked if name not in findings)}", len(findings), len(names))

        limit = limit or survey.default_time_limit(subject.scheme)
        for name, found in survey.survey(request, asked, subject.evidence, limit, waiting):
            findings[name] = found
    written = []
    if report:
        from lbmverify.report.analysis import publish_analysis

        sections = [found for found in findings.values() if isinstance(found, Section)]
        declined = {name: found.reason for name, found in findings.items() if not isinstance(found, Section)}
        written.append(f"report: {publish_analysis(title, sections, declined, report, preamble=notes)}")
    if as_json:
        print(json.dumps(survey.as_json(findings) | ({"notes": notes} if notes else {}), indent=1))
    else:
        print(terminal.latex(findings) if latex else terminal.text(title, notes, findings))
    if save:
        written.append(f"spec: {save}, with {save_findings(save, subject, findings)} claims")
        if subject.is_gated:
            written.append(f"gate: {gate_command(save, subject)}")
    for line in written:
        typer.echo(line, err=as_json or latex)
    if survey.has_crashed(findings):
        raise typer.Exit(NOT_GREEN)
