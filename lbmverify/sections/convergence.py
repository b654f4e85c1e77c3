"""The measured order of convergence, beside the predicted one, and the sources that would restore order 2."""

import math
from collections.abc import Iterator
from typing import Any

from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.completion import completed
from lbmverify.analysis.consistency.diffusion import Diffusing, LimitingOrder
from lbmverify.analysis.consistency.modified.derivatives import derivative_symbol
from lbmverify.analysis.consistency.modified.error_constant import error_constant
from lbmverify.analysis.consistency.modified.prediction import limiting_order
from lbmverify.analysis.consistency.modified.sources import Remedy, restoring_sources
from lbmverify.analysis.consistency.pulse import Pulse
from lbmverify.analysis.runs.convergence import DEFAULT_MESHES, Convergence, Problem, convergence
from lbmverify.analysis.runs.equation import TIME_STEPS, Scaling, kind_of, natural_scaling
from lbmverify.claims.exhibits import Table
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.runs.convergence_figures import error_figure
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Request, Section
from lbmverify.solver.foreign.external import data_read

_AGREEMENT = 0.2
"""How far the measured order may be from the predicted one. Predictions are 1/2 apart."""
_DIVERGENT = -5
"""A slope below this is no order: rounding errors grow exponentially."""
_ON_DIFFUSION = (
    "With Δt ∝ Δx the scheme's diffusion counts as an error. If it is meant, a convergence claim can take 'scaling: "
    "diffusive', with 'parameters' that make the speed in nodes per step shrink like dx."
)


def section(request: Request) -> Section:
    scaling = natural_scaling(request.scheme)
    meshes = DEFAULT_MESHES[scaling]
    if (needed := request.scheme.program.minimum_points) > meshes[0]:
        raise NotApplicable(f"the scheme needs {needed} nodes, and the test's coarsest mesh has {meshes[0]}")
    scheme, problem = completed(request.scheme, Problem(meshes=meshes, scaling=scaling))
    study = convergence(scheme, problem)
    data: dict[str, Any] = {"scaling": scaling, "order": study.order, "meshes": study.meshes, "errors": study.errors}
    data |= {"predicted": None, "predicted_constant": None}
    answers = {"order": _measured(study)}
    text, warnings = _setting(scheme, problem)
    try:
        prediction = limiting_order(scheme, scaling)
    except (Inconclusive, NotApplicable) as reason:
        text.append(f"No order is predicted: {reason}.")
    else:
        agrees = study.order == prediction.order or abs(study.order - prediction.order) <= _AGREEMENT
        data |= {"predicted": prediction.order, "agrees": agrees}
        answers["order"] += f"; {_predicted(prediction)}"
        if not agrees:
            remarks = text if study.order > prediction.order else warnings
            remarks.append(_disagreement(study, prediction))
        if scaling == "acoustic" and prediction.order % 1 == 1 / 2:
            data["predicted_constant"], sentence = _constant(scheme, study, prediction.order)
            text.append(sentence)
        if scaling == "acoustic" and prediction.order <= 0 and (advice := _advice_on_g(scheme)):
            text.remove(advice)
            warnings.append(advice)
        elif scaling == "acoustic" and prediction.order < 2 and kind_of(scheme) != "wave":
            remedy = _remedy(scheme, trusted=agrees or study.order > prediction.order)
            answers["source for order 2"] = _to_paste(remedy) if remedy.rules else f"none: {remedy.reason}"
            data |= {"sources": list(remedy.rules), "rules": dict(remedy.sides)}
            if prediction == (1, "the bulk") and len(scheme.program.conserved) == 1:
                text.append(_ON_DIFFUSION)
            if remedy.rules:
                text.append("The source is for these parameter values only.")
    if scaling == "diffusive":
        answers["order"] += f", with {TIME_STEPS[scaling]}"
    return Section(
        title="Convergence",
        evidence=Evidence.MEASURED,
        answers=answers,
        data=data,
        text=text,
        warnings=warnings,
        tables=[_table(study)],
        figures=[error_figure(study, "", "L2")] if request.figures else [],
        claims=list(_claims(study, scaling)),
    )


def _setting(scheme: Scheme, problem: Problem) -> tuple[list[str], list[str]]:
    """Return the sentences that describe the test, and the warnings about it."""
    if problem.scaling == "diffusive":
        diffusing = Diffusing(scheme)
        return _diffusive_setting(diffusing, problem), list(_advice_on_dx(diffusing))
    if kind_of(scheme) == "wave":
        text = _pulse_setting(scheme, problem)
    else:
        text = ["The L² error of a sine at t = 1 on [0, 1], with Δt ∝ Δx, from equilibrium. g is the exact trace."]
    for side, offset in scheme.program.wall_offsets.items():
        text.append(f"The {side} wall is {written(scheme.substituted(offset))} Δx beyond its node, as the file says.")
    if advice := _advice_on_g(scheme):
        text.append(advice)
    names = scheme.definition.data
    return text, [f"The datum {name} keeps its base value, which the exact solution need not have." for name in names]


def _pulse_setting(scheme: Scheme, problem: Problem) -> list[str]:
    sides = scheme.program.step.boundaries
    text = [
        f"The L² error at t = {written(problem.time)} on [0, 1], with Δt ∝ Δx, of a {'pulse' if sides else 'sine'} "
        "that starts at rest. g is the exact trace."
    ]
    (name,) = scheme.program.conserved
    for side in sides:
        for datum, slope in Pulse(scheme).slope_data(side, symbol(f"{name}_t"), symbol(f"{name}_x")).items():
            text.append(f"But on the {side}, {datum} is the exact {written(slope)}.")
        if (share := Pulse(scheme).reflection(side)) != 0:
            place = "wall" if side in scheme.program.wall_offsets else "node, as the file gives no 'wall_offset'"
            text.append(f"The exact pulse is reflected with the factor {written(share)} at the {side} {place}.")
    return text


def _diffusive_setting(diffusing: Diffusing, problem: Problem) -> list[str]:
    name, is_flow = diffusing.name, len(diffusing.base) > 1
    subject = f"a shear wave in {name}, in a fluid at rest," if is_flow else "a sine"
    time = written(problem.time)
    text = [f"The L² error of {subject} that decays until t = {time} on [0, 1], with Δt ∝ Δx², from equilibrium."]
    for side in diffusing.sides:
        wall, given = diffusing.wall(side), diffusing.derivative_given(side)
        imposed = derivative_symbol(name, "x", wall.derivative)
        sentence = f"The {side} boundary sets {imposed} at {written(wall.position)} Δx beyond its node. "
        place = "there" if diffusing.offset(side) == wall.position else f"at {written(diffusing.offset(side))} Δx"
        if wall.datum is None:
            text.append(f"{sentence}The exact one is {written(diffusing.held_value(side) or 0)} {place}.")
        else:
            datum = diffusing.datum_for(side, derivative_symbol(name, "x", given))
            text.append(f"{sentence}{wall.datum} is the exact {written(datum)} {place}.")
    return text


def _advice_on_dx(diffusing: Diffusing) -> Iterator[str]:
    for side in filter(diffusing.lacks_dx, diffusing.sides):
        datum, name = diffusing.wall(side).datum, diffusing.name
        advice = f"The {side} rule sets a slope, and is given {name} as {datum}. If it means {name}_x, write dx*{datum}"
        yield f"{advice}, and leave dx undeclared." if "dx" in diffusing.scheme.definition.parameters else f"{advice}."


def _advice_on_g(scheme: Scheme) -> str:
    """Return which moment a bare g stands for, if the scheme has several and a rule reads it."""
    first, *others = scheme.program.conserved
    if not others or "g" not in data_read(scheme.program) or "g" not in scheme.program.traces:
        return ""
    names = " or ".join(f"g_{name}" for name in others)
    return f"A bare g is the trace of {first}, the first conserved moment. If a rule means another, write {names}."


def _measured(study: Convergence) -> str:
    if study.exact:
        return "exact, up to rounding"
    if study.order < _DIVERGENT:
        return "none, since the run diverges"
    return "none, since the run overflows" if math.isnan(study.order) else f"{study.order:z.2f} measured"


def _predicted(prediction: LimitingOrder) -> str:
    if math.isinf(prediction.order):
        return "no truncation error was found"
    return f"{prediction.order:g} predicted, limited by {prediction.cause}"


def _constant(scheme: Scheme, study: Convergence, order: float) -> tuple[float | None, str]:
    """Return the predicted limit of error/Δx^order, if it is derived, and a sentence on it."""
    try:
        constant = float(f"{float(error_constant(scheme, Problem(), enclose=False)):.5g}")
    except (Inconclusive, NotApplicable) as reason:
        return None, f"The error's constant is not predicted: {reason}."
    return constant, (
        f"The error is predicted to approach {constant:#.4g}·Δx^{order:g}, and on the finest mesh it is "
        f"{study.constant(order):#.4g}·Δx^{order:g}. The constant is derived for a half-line. That it is the limit "
        "with both boundaries is not proved."
    )


def _disagreement(study: Convergence, prediction: LimitingOrder) -> str:
    if not study.order > prediction.order:
        return "The order is lower than predicted. The prediction assumes stability, so see the sections on that."
    if not study.exact and abs(study.orders[-1] - prediction.order) <= _AGREEMENT:
        return f"The coarser meshes raise the measured order. Between the finest two it is {study.orders[-1]:.2f}."
    return (
        "The order is higher than predicted, which is for general data on fine meshes. The leading error may be small, "
        "or zero for a sine, or leave the domain."
    )


def _remedy(scheme: Scheme, trusted: bool) -> Remedy:
    """Return the sources for order 2. If the prediction has failed for the scheme as it is, they are tried first."""
    try:
        remedy = restoring_sources(scheme)
    except (Inconclusive, NotApplicable) as reason:
        return Remedy((), {}, scheme, reason=str(reason))
    if remedy.rules and not trusted and not convergence(remedy.scheme).order >= 2 - _AGREEMENT:
        return Remedy((), {}, scheme, reason="the one that mends the truncation errors does not give it in a run")
    return remedy


def _to_paste(remedy: Remedy) -> str:
    """Return the keys of a scheme file. A side whose rule has no source term is given again, with one."""
    lines = []
    for key, entries in [*remedy.sides.items(), ("sources", remedy.rules)]:
        lines.append(f"{key}:")
        if isinstance(entries, dict):
            lines += [f"  {name}: {formula}" for name, formula in entries.items()]
        else:
            lines += [f"  - {rule}" for rule in entries]
    return "\n".join(lines)


def _table(study: Convergence) -> Table:
    orders = ["", *(f"{order:z.2f}" if math.isfinite(order) and not study.exact else "" for order in study.orders)]
    rows = zip(study.meshes, study.errors, orders, strict=True)
    return Table(headers=["J", "L² error", "order"], rows=[[str(J), f"{error:.3E}", order] for J, error, order in rows])


def _claims(study: Convergence, scaling: Scaling) -> Iterator[dict[str, Any]]:
    if math.isfinite(study.order) and study.order >= _DIVERGENT:
        yield {
            "id": "convergence",
            "statement": f"The measured order of convergence is {study.order:z.2f}.",
            "kind": "convergence",
            "given": {"scaling": scaling} if scaling == "diffusive" else {},
            "expect": {"order": f"{study.order:z.2f}"},
        }
