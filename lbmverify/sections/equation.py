"""The equation that a scheme solves, and the scaling of the time step under which its order is judged."""

from collections.abc import Iterator

from sympy import Expr

from lbmverify.analysis.runs.equation import TIME_STEPS, TargetEquation, equation_of, natural_scaling
from lbmverify.evidence import Evidence
from lbmverify.scheme.linearisation import is_linear
from lbmverify.scheme.mesh_steps import STEPS
from lbmverify.scheme.printing import latex, sum_latex, sum_text, written
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Equation, Request, Section

_NAMES = {
    "transport": "transport",
    "diffusion": "diffusion",
    "wave": "second order in time",
    "flow": "a flow, whose shear at rest obeys",
}
_REMARKS = {
    "diffusion": "The scheme carries nothing at the speed Δx/Δt, so it is judged as a scheme for diffusion.",
    "wave": "The equation has the solution u = t, so a Jordan block at z = κ = 1 is no instability.",
    "flow": "The order is that of a viscous flow that is slow beside the speed of sound.",
}


def section(request: Request) -> Section:
    found, scaling = equation_of(request.scheme), natural_scaling(request.scheme)
    equations = [_equation(left, right) for left, right in found.sides]
    texts = [each.text for each in equations]
    declared = ", as the file declares" if request.scheme.definition.scaling else ""
    separator = " " if found.kind == "flow" else ": "
    return Section(
        title="Equation",
        evidence=Evidence.CERTIFIED,
        answers={
            "equation": f"{_NAMES[found.kind]}{separator}{', '.join(texts)}",
            "scaling": f"{scaling}, {TIME_STEPS[scaling]}{declared}",
        },
        data={"kind": found.kind, "equations": texts, "scaling": scaling},
        text=list(_remarks(request.scheme, found)),
        equations=equations,
    )


def _remarks(scheme: Scheme, found: TargetEquation) -> Iterator[str]:
    if found.kind in _REMARKS:
        yield _REMARKS[found.kind]
    if found.kind == "diffusion" and not is_linear(scheme):
        yield "The scheme is nonlinear, and the equation is that of a small disturbance of its base state."
    if all(left.is_Symbol and right == 0 for left, right in found.sides):
        yield "Nothing moves under this scaling. A higher derivative in x would need another, which is not supported."
    if own := [name for name in STEPS if name in scheme.definition.parameters and name not in scheme.steps]:
        yield (
            f"The file's own {' and '.join(own)} would stay fixed as the mesh is refined. So the equation is in the "
            "units in which the lattice velocity gives Δt."
        )
    if scheme.steps:
        names = " and ".join(scheme.steps)
        yield f"The rules read {names}. Orders are for a mesh that is refined, and stability is for the value shown."


def _equation(left: Expr, right: Expr) -> Equation:
    """Write the time derivative first."""
    terms = sorted(left.as_ordered_terms(), key=lambda term: not (term.is_Symbol and term.name.endswith("t")))
    weighted = [term.as_coeff_Mul() for term in terms]
    return Equation(text=f"{sum_text(weighted)} = {written(right)}", latex=f"{sum_latex(weighted)} = {latex(right)}")
