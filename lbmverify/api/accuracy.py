"""`lbmverify.convergence`: errors on a sequence of meshes, beside the order that the analysis predicts."""

import contextlib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Expr

from lbmverify.analysis.consistency.completion import Flow
from lbmverify.analysis.consistency.modified.error_constant import error_constant
from lbmverify.analysis.consistency.modified.prediction import limiting_order
from lbmverify.analysis.runs import convergence as runs
from lbmverify.analysis.runs.equation import TIME_STEPS, Scaling, natural_scaling
from lbmverify.api import arguments, display
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.kinds.runs.convergence_figures import error_figure
from lbmverify.kinds.runs.problems import SmoothProblem, problem_of
from lbmverify.process.turns import in_turn
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.validation import validate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FormulaLike: TypeAlias = "str | float | Fraction | Expr"


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class ConvergenceResult:
    """The errors against an exact solution. They are measured, in double precision."""

    scheme: Scheme
    predicted: Fraction | None
    """The order in L² that the truncation errors give a stable scheme for general data, or None if none is derived."""
    norm: str
    _problem: runs.Problem
    _study: runs.Convergence

    @property
    def order(self) -> float:
        """The least-squares slope of log error against log Δx. It is infinite if exact, and NaN after an overflow."""
        return self._study.order

    @property
    def scaling(self) -> Scaling:
        """The word "acoustic" for Δt ∝ Δx, or "diffusive" for Δt ∝ Δx²."""
        return self._problem.scaling

    @property
    def predicted_constant(self) -> float | None:
        """The predicted limit of error/Δx^predicted, to six digits, or None where it is not derived."""
        with contextlib.suppress(Inconclusive, NotApplicable):
            return float(f"{float(error_constant(self.scheme, self._problem)):.6g}")
        return None

    @property
    def meshes(self) -> tuple[int, ...]:
        """The number of nodes of each mesh."""
        return self._study.meshes

    @property
    def spacings(self) -> NDArray[np.float64]:
        """Δx on each mesh."""
        return display.read_only(np.array(self._study.spacings))

    @property
    def errors(self) -> NDArray[np.float64]:
        """The error on each mesh, over all the conserved moments."""
        return display.read_only(np.array(self._study.errors))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the errors against Δx, beside a reference slope."""
        (panel,) = error_figure(self._study, self._summary(), self.norm).panels
        return display.plotted(panel, ax)

    def _summary(self) -> str:
        if self._study.exact:
            return "exact, up to rounding"
        measured = "no order" if math.isnan(self.order) else f"order {self.order:z.2f} measured"
        return measured if self.predicted is None else f"{measured}, {self.predicted} predicted"

    def __repr__(self) -> str:
        meshes = f"J = {self.meshes[0]} to {self.meshes[-1]} with {TIME_STEPS[self.scaling]}"
        return f"<ConvergenceResult: {self._summary()}, for {meshes}>"

    def _repr_html_(self) -> str:
        orders = ["", *(f"{order:z.2f}" for order in self._study.orders)]
        rows = zip(self.meshes, (f"{error:.3E}" for error in self.errors), orders, strict=True)
        return display.html_table(self._summary(), ["J", f"{self.norm} error", "order"], rows)


@in_turn
def convergence(
    scheme: Scheme,
    *,
    meshes: Iterable[int] | None = None,
    initial: "FormulaLike | Mapping[str, FormulaLike] | None" = None,
    solution: "FormulaLike | Mapping[str, FormulaLike] | None" = None,
    speed: "FormulaLike | None" = None,
    data: Mapping[str, FormulaLike] | None = None,
    length: FormulaLike = 1,
    time: "FormulaLike | None" = None,
    norm: Literal["L1", "L2", "max"] = "L2",
    scaling: Scaling | None = None,
    flow: Flow | None = None,
    parameters: Mapping[str, FormulaLike] | None = None,
) -> ConvergenceResult:
    """Return the errors of runs on finer and finer meshes, their order, and the predicted order.

    The default problem is sin(x) on [0, 1] until t = 1, on ten meshes from 50 to 3409 nodes, with the exact
    solution's trace as the datum g. The keywords change it, as the `given` of a `convergence` claim does.

    A scheme for diffusion, or a flow lattice, is by default run with Δt ∝ Δx² on a sine that decays. For steady
    walls, `flow` is "couette" or "poiseuille". A wave equation is run on a pulse. Without a `solution`, the scheme's
    own force is switched off.
    """
    scheme = arguments.numeric_scheme(scheme)
    keys = {"initial": initial, "solution": solution, "speed": speed, "data": data, "length": length, "time": time}
    keys |= {"flow": flow, "parameters": parameters}
    if solution is None:
        scheme = scheme.unforced()
    if scaling is None:
        scaling = "diffusive" if flow else natural_scaling(scheme)
    document = {key: _as_in_a_file(value) for key, value in keys.items() if value is not None}
    if meshes is not None:
        document["meshes"] = list(map(str, _meshes(meshes)))
    given = validate(SmoothProblem, document | {"norm": norm, "scaling": scaling}, None)
    run, problem = problem_of(given, scheme, Scope(scheme.parameters))
    predicted = _predicted(scheme, scaling) if norm == "L2" and not parameters else None
    return ConvergenceResult(scheme, predicted, norm, problem, runs.convergence(run, problem))


def _meshes(meshes: object) -> list[int]:
    if isinstance(meshes, str) or not isinstance(meshes, Iterable):
        raise InputError(f"meshes={meshes!r} should be a list of numbers of nodes")
    points = [arguments.positive_integer("meshes", each) for each in meshes]
    if len(points) < 2:
        raise InputError("an order needs at least two meshes")
    return points


def _as_in_a_file(value: object) -> Any:
    if isinstance(value, Mapping):
        return {str(name): _as_in_a_file(each) for name, each in value.items()}
    return written(value) if isinstance(value, Expr) else str(value)


def _predicted(scheme: Scheme, scaling: Scaling) -> Fraction | None:
    with contextlib.suppress(Inconclusive, NotApplicable):
        order = limiting_order(scheme, scaling).order
        if math.isfinite(order):
            return Fraction(order)
    return None
