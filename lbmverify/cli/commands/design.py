"""`lbmverify design`: search a rule's free weights for the least reflection."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lbmverify.cli import NOT_GREEN
from lbmverify.cli.options import Boundary, SchemeName, Settings, assignments, chosen_scheme, placed
from lbmverify.errors import Inconclusive, InputError

if TYPE_CHECKING:
    from lbmverify.sections.designing.verifying import Design


def command(
    scheme: SchemeName,
    free: Annotated[list[str], typer.Option(metavar="NAME=RANGE", help='A weight to choose, such as "a=[-2, 2]".')],
    side: Annotated[
        Boundary | None, typer.Option(help="The default is the side that reads the weights, or the right if both do.")
    ] = None,
    band: Annotated[str, typer.Option(metavar="LOW:HIGH", help="The frequencies, in radians per step.")] = "0:0.2",
    angles: Annotated[
        str | None,
        typer.Option(metavar="LOW:HIGH", help="In 2D and 3D, the angles of incidence in degrees. The default is 0."),
    ] = None,
    order: Annotated[
        str | None, typer.Option(metavar="P", help="The order of convergence that the boundary must allow.")
    ] = None,
    ranges: Annotated[
        list[str] | None,
        typer.Option("--for", metavar="NAME=RANGE", help='Values that the weights must all suit: "omega=[1, 1.9]".'),
    ] = None,
    settings: Settings = None,
    out: Annotated[
        Path | None, typer.Option(metavar="NAME.yaml", help="Write the scheme, and its spec NAME.claim.yaml.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Choose a rule's weights for the least reflection, and verify that it is stable."""
    from lbmverify.cli.output import command_line
    from lbmverify.cli.progress import progress
    from lbmverify.scheme.document import location_of
    from lbmverify.sections.designing.files import check_destination, save_design, spec_path
    from lbmverify.sections.designing.request import problem_of
    from lbmverify.sections.designing.verifying import designed

    subject, weights, varying = (
        chosen_scheme(scheme, settings),
        assignments("--free", free),
        assignments("--for", ranges),
    )
    for name in (*weights, *varying):
        if name in subject.settings:
            raise InputError(f"'{name}' cannot both vary and be set", location_of(name))
    chosen: Any = side.value if side else None
    options = placed("--band", band), placed("--angles", angles), placed("--order", order)
    problem = problem_of(subject, weights, chosen, *options, varying)
    if out:
        check_destination(out, subject)
    try:
        with progress() as show:
            design = designed(problem, show)
    except Inconclusive as reason:
        if as_json:
            nothing = dict.fromkeys(["values", "reflection", "evidence"])
            print(json.dumps({"format": 1, **nothing, "reason": str(reason)}, indent=1))
        typer.echo(reason, err=True)
        raise typer.Exit(NOT_GREEN) from None
    if out:
        save_design(out, design)
    print(json.dumps(_as_json(design), indent=1) if as_json else _as_text(design))
    if out:
        spec = spec_path(out)
        typer.echo(f"Wrote {out} and {spec}. Check them with: {command_line('run', spec)}", err=as_json)


def _as_text(design: "Design") -> str:
    from lbmverify.report.terminal import title_of
    from lbmverify.scheme.printing import written
    from lbmverify.sections.designing.wording import answers, notes

    problem = design.problem
    varying = [*design.values, *problem.listed(2), *problem.scheme.wave_vector]
    rows = {name: written(value) for name, value in design.values.items()} | answers(design)
    width = max(map(len, rows))
    lines = [f"The {problem.side} boundary of {title_of(problem.scheme, varying)}", ""]
    lines += [f"  {name:{width}}  {text}" for name, text in rows.items()]
    return "\n".join([*lines, "", *notes(design)])


def _as_json(design: "Design") -> dict[str, Any]:
    from lbmverify.scheme.printing import written
    from lbmverify.sections.designing.wording import answers, notes

    peak, setting = design.peak, {name: written(value) for name, value in design.peak_setting.items()}
    return {
        "format": 1,
        "side": design.problem.side,
        "values": {name: written(value) for name, value in design.values.items()},
        "reflection": peak.modulus,
        "peak": {"frequency": peak.frequency, "angle": peak.angle, "parameters": setting},
        "evidence": design.evidence,
        "sampled": design.sampled,
        "stability": answers(design)["stability"],
        "claims": [
            each.model_dump(include={"id", "kind", "evidence", "sampled", "ranges"}) for each in design.outcomes
        ],
        "notes": list(notes(design)),
    }
