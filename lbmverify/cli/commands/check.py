"""`lbmverify check`: whether someone's code takes the steps of a scheme."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from lbmverify.cli import NOT_GREEN
from lbmverify.cli.options import SchemeName, Settings, chosen_scheme
from lbmverify.errors import Inconclusive, InputError, NotApplicable

if TYPE_CHECKING:
    from lbmverify.analysis.probing.solver_check import Mismatch, SolverCheck


class Precision(StrEnum):
    DOUBLE = "double"
    SINGLE = "single"


def command(
    scheme: SchemeName,
    solver: Annotated[str, typer.Option(metavar="S", help="module:function, file.py:function, or a command line.")],
    settings: Settings = None,
    precision: Annotated[
        Precision, typer.Option(help="The precision that the code is meant to have.")
    ] = Precision.DOUBLE,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="How long one small call may take.")] = 30,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Check that a solver takes the steps of a scheme, and say where it doesn't."""
    from lbmverify.analysis.probing.solver_check import check_solver
    from lbmverify.report.terminal import title_of
    from lbmverify.solver.foreign.external import SolverError, load_solver

    subject, code = chosen_scheme(scheme, settings), load_solver(solver, timeout=timeout)
    try:
        found = check_solver(subject, code, "single" if precision is Precision.SINGLE else "double")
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
        print(
            json.dumps({"format": 1, "status": "pass" if found else "fail", "evidence": "measured", **fields}, indent=1)
        )
    elif found.mismatch:
        print(f"{solver} differs from {title_of(subject)}", *_mismatch(found.mismatch), sep="\n")
    else:
        print(f"{solver} agrees with {title_of(subject)}", *_agreement(found, precision), sep="\n")
    if not found:
        raise typer.Exit(NOT_GREEN)


def _agreement(found: "SolverCheck", precision: str) -> Iterator[str]:
    counts = found.agreements
    yield f"  inputs       {counts.get('random', 0)} random, {counts.get('unit', 0)} unit"
    if meshes := counts.get("convergence"):
        yield f"  convergence  {meshes} meshes" + (f", order {found.order:.2f}" if found.order is not None else "")
    size = f"at most {found.error:.0e} of the values: rounding in {precision} precision" if found.error else "none"
    yield f"  difference   {size} (measured)"
    yield from (f"  {note}" for note in found.notes)


def _mismatch(mismatch: "Mismatch") -> Iterator[str]:
    values = "1 value differs" if mismatch.count == 1 else f"{mismatch.count} values differ"
    yield f"On {mismatch.trial} with J = {mismatch.points}, {values} after step {mismatch.step}."
    for rank, each in enumerate(mismatch.differences):
        node = f"{each.node} (J-{mismatch.points - each.node})" if each.place == "right boundary" else each.node
        yield ""
        where = f"step {mismatch.step}, node {node}, population {each.population}"
        yield f"{'also' if rank else 'first'} at {where}: {each.place}"
        yield f"  expected  {each.expected!r}"
        yield f"  found     {each.found!r}"
        yield f"  scheme    {each.scheme_rule}"
        if each.code_rule:
            yield f"  code      {each.code_rule}"
        if each.cause:
            yield f"  cause     {each.cause}"
