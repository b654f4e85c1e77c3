"""The finite-difference scheme that the conserved moments obey."""

from collections.abc import Iterator
from typing import Any

from lbmverify.analysis.consistency.corresponding import Corresponding, Recurrence, corresponding, document
from lbmverify.analysis.consistency.corresponding.result import for_any_flux
from lbmverify.evidence import Evidence
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Equation, Request, Section

_SHOWN = 12
"""The most equations for the first steps that are worth reading."""


def section(request: Request) -> Section:
    scheme = request.scheme
    found = corresponding(scheme)
    return Section(
        title="Corresponding finite-difference scheme",
        evidence=Evidence.CERTIFIED,
        answers={},
        data=document(found),
        text=list(_sentences(scheme, found)),
        equations=list(_equations(scheme, found)),
        claims=list(_claims(found)) if scheme.program.is_lattice and is_linear(scheme) else [],
    )


def _sentences(scheme: Scheme, found: Corresponding) -> Iterator[str]:
    if not scheme.program.is_lattice:
        yield "This is a finite-difference scheme already. Ghosts and new values are written out below."
        return
    if found.linearised:
        yield "The scheme is nonlinear, and these equations are for a small perturbation of its base state."
    yield (
        "Each equation in n has a zero residual from an arbitrary state. It has the fewest time levels, then the "
        "shortest warm-up, then the least width. Nodes that are not listed follow the bulk. The first steps start from "
        f"equilibrium. All of them hold on every mesh with J ≥ {found.points}."
    )
    if len(found.start) > _SHOWN:
        yield f"They take {len(found.start)} equations, which --json gives."


def _equations(scheme: Scheme, found: Corresponding) -> Iterator[Equation]:
    def equation(recurrence: Recurrence, remark: str = "") -> Equation:
        since = f", n ≥ {recurrence.first}" if not recurrence.place.step and scheme.program.is_lattice else ""
        return Equation(
            label=recurrence.place.description + since + remark, text=str(recurrence), latex=recurrence.latex
        )

    for recurrence in found.later:
        yield equation(recurrence)
        if not (found.linearised or found.scheme.unknown_flux) and (general := for_any_flux(scheme, recurrence)):
            yield equation(general, ", any flux")
    if len(found.start) <= _SHOWN:
        yield from map(equation, found.start)


def _claims(found: Corresponding) -> Iterator[dict[str, Any]]:
    rules = [("bulk", found.bulk), *found.sides.items()]
    yield {
        "id": "fd",
        "statement": "The conserved moments follow this finite-difference scheme.",
        "kind": "recurrence",
        "given": {"from": max(each.first for each in found.later)},
        "expect": {key: list(map(str, each)) for key, each in rules if each},
    }
