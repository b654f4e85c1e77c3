"""`lbmverify check`: whether someone's code takes the steps of a scheme."""

import json
from dataclasses import asdict
from enum import StrEnum
from typing import Annotated

import typer

from lbmverify.cli import NOT_GREEN
from lbmverify.cli.options import SchemeName, Settings, chosen_scheme
from lbmverify.cli.solver_options import ConventionWords, Timeout, Width
from lbmverify.errors import Inconclusive, InputError, NotApplicable


class Precision(StrEnum):
    DOUBLE = "double"
    SINGLE = "single"


def command(
    scheme: SchemeName,
    solver: Annotated[str, typer.Option(metavar="S", help="module:function, file.py:function, or a command line.")],
    settings: Settings = None,
    width: Width = None,
    conventions: ConventionWords = None,
    precision: Annotated[
        Precision, typer.Option(help="The precision that the code is meant to have.")
    ] = Precision.DOUBLE,
    timeout: Timeout = 30,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Check that a solver takes the steps of a scheme, and say where it doesn't."""
    from lbmverify.analysis.probing.solver_check import check_solver
    from lbmverify.report.terminal import title_of
    from lbmverify.solver.foreign.external import SolverError, load_solver

    subject = chosen_scheme(scheme, settings)
    code = load_solver(solver, timeout=timeout, width=width, conventions=conventions or ())
    if precision is Precision.SINGLE:
        code = code.declaring(single_precision=True)
    try:
        found = check_solver(subject, code)
    except NotApplicable as reason:
        raise InputError(str(reason), subject.location) from None
    except (SolverError, Inconclusive) as reason:
        status = "error" if isinstance(reason, SolverError) else "inconclusive"
        typer.echo(f"{status}: {reason}", err=True)
        if as_json:
            print(json.dumps({"format": 1, "status": status, "reason": str(reason)}, indent=1))
        raise typer.Exit(NOT_GREEN) from None
    if as_json:
        fields = asdict(found) | {"agreements": dict(found.agreements)}
        status = "pass" if found else "fail"
        print(json.dumps({"format": 1, "status": status, "evidence": "measured", **fields}, indent=1))
    else:
        title = title_of(subject, varying=list(subject.wave_vector) if width else ())
        print(f"{solver} {'agrees with' if found else 'differs from'} {title}\n{found}")
    if not found:
        raise typer.Exit(NOT_GREEN)
