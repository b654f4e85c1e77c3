"""The modified equations and truncation errors of the bulk, the boundary nodes and the first steps."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from lbmverify.analysis.consistency.corresponding import Place, corresponding
from lbmverify.analysis.consistency.modified.equations import ModifiedEquation, modified_equation, places
from lbmverify.analysis.consistency.modified.truncation import DEPTH, Truncation, truncation
from lbmverify.analysis.runs.equation import TIME_STEPS, Scaling, declared_scaling, kind_of, natural_scaling
from lbmverify.claims.exhibits import Table
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.printing import sum_text
from lbmverify.sections.section import Equation, Request, Section

_SHOWN = 20
"""Of more places than this, the first steps are kept only in the bulk and at the boundary nodes themselves."""


def section(request: Request) -> Section:
    found = corresponding(request.scheme)
    scheme = found.scheme
    scaling = "acoustic" if kind_of(request.scheme) == "flow" else natural_scaling(request.scheme)
    equations: dict[Place, ModifiedEquation] = {}
    errors: dict[Place, Truncation] = {}
    gaps = []
    every = places(found.derivation)
    if len(every) > _SHOWN:
        every = [place for place in every if not (place.step and place.node)]
        gaps.append("The first steps are given only in the bulk and at the two boundary nodes.")
    for place in every:
        try:
            equations[place] = modified_equation(
                scheme, place, request.order, linearised=found.linearised, scaling=scaling
            )
        except (Inconclusive, NotApplicable) as reason:
            gaps.append(f"A modified equation is missing: {reason}.")
        try:
            errors[place] = truncation(scheme, place, linearised=found.linearised, scaling=scaling)
        except (Inconclusive, NotApplicable) as reason:
            gaps.append(f"A truncation error is missing: {reason}.")
    sentences = [
        f"dx is Δx, and {TIME_STEPS[scaling]}.",
        "A truncation error is the exact value minus what one step makes of exact values.",
    ]
    if found.linearised:
        sentences.append("They are for a small perturbation of the base state.")
    if not scheme.program.sources:
        sentences.append("Sources are taken to be zero.")
    return Section(
        title="Modified equations",
        evidence=Evidence.CERTIFIED,
        answers={},
        data={
            "order": request.order,
            "scaling": scaling,
            "linearised": found.linearised,
            "equations": [_record(place, equations.get(place), errors.get(place)) for place in every],
        },
        text=[" ".join(sentences), *dict.fromkeys(gaps)],
        equations=[Equation(label=str(place), text=str(each), latex=each.latex) for place, each in equations.items()],
        tables=[_table(list(errors.values()))] if errors else [],
        claims=list(_claims(errors, found.linearised, scaling, declared_scaling(scheme)))
        if found.linearised or is_linear(scheme)
        else [],
    )


def _record(place: Place, equation: ModifiedEquation | None, error: Truncation | None) -> dict[str, Any]:
    record: dict[str, Any] = {"at": str(place)}
    if equation:
        record |= {"equation": str(equation), "latex": equation.latex}
    if error:
        record |= {"truncation_order": error.order, "truncation_error": sum_text(error.terms)}
    return record


def _table(errors: Sequence[Truncation]) -> Table:
    rows = []
    for error in errors:
        if error.terms:
            rows.append([str(error.place), str(error.order), sum_text(error.terms)])
        else:
            rows.append([str(error.place), f"> {DEPTH}", ""])
    return Table(title="Truncation errors", headers=["at", "order", "leading terms"], rows=rows)


def _claims(
    errors: dict[Place, Truncation], linearised: bool, scaling: Scaling, declared: Scaling
) -> Iterator[dict[str, Any]]:
    if orders := {str(place): error.order for place, error in errors.items() if math.isfinite(error.order)}:
        given: dict[str, Any] = {"linearised": True} if linearised else {}
        if scaling != declared:
            given["scaling"] = scaling
        yield {
            "id": "truncation",
            "statement": "The truncation errors have these orders.",
            "kind": "truncation",
            "given": given,
            "expect": {"orders": orders},
        }
