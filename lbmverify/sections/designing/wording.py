"""Say what a design is, how each part of that is known, and what it leaves open."""

from collections.abc import Iterator

from lbmverify.analysis.consistency.modified.prediction import predicted_order
from lbmverify.analysis.design.conditions import ORDER_SETTINGS
from lbmverify.analysis.design.landscape import listed_count
from lbmverify.scheme.printing import written
from lbmverify.sections.designing.request import sides_reading
from lbmverify.sections.designing.verifying import Design, listing


def answers(design: Design) -> dict[str, str]:
    """Return a sentence on the reflection, the stability and any order."""
    found = {"reflection": _reflection(design), "stability": _stability(design)}
    if design.problem.order is not None:
        where = _listed(design, ORDER_SETTINGS)
        found["order"] = f"the errors at this boundary allow order {design.problem.order}{where} (certified)"
    return found


def notes(design: Design) -> Iterator[str]:
    """Yield what limits the design, and what is not claimed of it."""
    problem, values = design.problem, design.values
    if solved := design.proposal.solutions.solved:
        formulas = listing({name.name: value for name, value in solved.items()})
        purpose = "a steady base state" if problem.order is None else "the order"
        yield f"The conditions for {purpose} were solved exactly: {formulas}."
    if problem.order is not None:
        predictions = (predicted_order(design.scheme.at(each)) for each in problem.settings(ORDER_SETTINGS))
        lowest = min(predictions, key=lambda prediction: prediction.order)
        if lowest.order < problem.order:
            yield f"The whole scheme has only order {lowest.order:g}, because of {lowest.limiting[0].cause}."
    if design.proposal.is_marginal:
        yield "Stability is what limits the reflection, so weights near these may be unstable."
    for each in problem.free:
        if values[each.variable.name] in (each.low, each.high):
            yield f"{each.variable} is at an end of its range, so a wider one may reflect less."
    other = "left" if problem.side == "right" else "right"
    if any(other in sides_reading(problem.scheme, name) for name in values):
        yield f"The weights also enter the {other} boundary, which was not checked."


def _reflection(design: Design) -> str:
    problem = design.problem
    where = "on the band [{:g}, {:g}]".format(*problem.band_and_angles[0])
    if problem.is_oblique:
        where += ", at angles from {:g}° to {:g}°".format(*problem.band_and_angles[1])
    elif any(problem.scheme.wave_vector.values()):
        where += f", at {listing(problem.scheme.wave_vector)} only"
    elif problem.scheme.wave_vector:
        where += ", head on only"
    return f"|R| reaches {design.peak.modulus:.3g} {where}{_listed(design)} (measured)"


def _stability(design: Design) -> str:
    problem = design.problem
    ranges = " and ".join(f"{each.variable} in {each}" for each in problem.ranges)
    if wave_vector := problem.scheme.wave_vector:
        scanned = f"no growing mode at any {' or '.join(wave_vector)} (measured)"
        return f"{scanned}, and GKS-stable at {' = '.join(wave_vector)} = 0 (certified){_listed(design)}"
    if design.sampled:
        return f"GKS-stable at samples of {ranges} (certified there); no proof was found for the values between"
    return f"GKS-stable for every {ranges} (proved)" if ranges else f"GKS-stable ({design.evidence})"


def _listed(design: Design, count: int | None = None) -> str:
    """Return the words that limit a statement to the listed values of the ranges."""
    listed = design.problem.listed(count or listed_count(design.problem)).items()
    parts = [
        f"{len(values)} values of {name} from {written(values[0])} to {written(values[-1])}" for name, values in listed
    ]
    return f", at {' and '.join(parts)}" if parts else ""
