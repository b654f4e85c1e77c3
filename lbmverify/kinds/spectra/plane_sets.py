"""Sets in the complex plane that a spec describes by curves, segments and points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import sympy
from pydantic import Field
from sympy import Expr

from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.limit.curves import TOLERANCE
from lbmverify.errors import InputError
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, Model
from lbmverify.solver.numeric import numeric

_VARIABLE = sympy.Dummy("theta", complex=True)
_ZOOM = np.linspace(-1, 1, 17)


class Curve(Model):
    z: Expression | Annotated[list[Expression], Field(min_length=1)]
    """A formula in `theta`, or one for each branch."""
    start: Expression = Field(alias="from")
    """The first `theta`."""
    end: Expression = Field(alias="to")
    """The last `theta`."""


@dataclass(frozen=True)
class Path:
    """Branches z(t) for t in [0, 1]."""

    branches: Sequence[Callable[[Any], Any]]

    def at(self, t: Any) -> Points:
        """Return the points, with one more index in front for the branch."""
        with np.errstate(all="ignore"):
            return np.array([branch(t) for branch in self.branches])

    def sample(self) -> Points:
        """Return points that crowd towards both ends."""
        return self.at(np.sin(np.linspace(0, np.pi / 2, 49)) ** 2).ravel()

    def are_near(self, points: Points, count: int) -> Any:
        """Return whether each point is found to be on the path, by zooming in wherever `count` samples come close."""
        grid = np.linspace(0, 1, count)
        distances = np.nan_to_num(abs(self.at(grid)[:, None] - points[:, None]), nan=1e100).min(axis=0)
        walled = np.pad(distances, ((0, 0), (1, 1)), mode="reflect")
        before, after = walled[:, :-2], walled[:, 2:]
        valleys = (distances < before) & (distances <= after) & (2 * distances < np.maximum(before, after) + 0.01)
        hopeful, nearest = np.nonzero(valleys)
        centres, width, near = grid[nearest], 1 / (count - 1), distances.min(axis=1) <= TOLERANCE
        while width > 1e-16 and len(hopeful):
            trials = (centres[:, None] + width * _ZOOM).clip(0, 1)
            distances = np.nan_to_num(abs(self.at(trials) - points[hopeful, None]), nan=1e100).min(axis=0)
            least = distances.min(axis=1)
            near[hopeful[least <= TOLERANCE]] = True
            keep = ~near[hopeful] & (2 * least < distances.max(axis=1) + TOLERANCE)
            centres, hopeful = trials[np.arange(len(trials)), distances.argmin(axis=1)][keep], hopeful[keep]
            width /= 8
        return near


def curve_path(scope: Scope, curve: Curve) -> Path:
    start, end = (number(scope, each) for each in (curve.start, curve.end))
    formulas = curve.z if isinstance(curve.z, list) else [curve.z]
    functions = [function_of("theta", scope, each) for each in formulas]
    return Path([lambda t, f=function: f(start + t * (end - start)) for function in functions])


def segment_path(start: complex, end: complex) -> Path:
    return Path([lambda t: start + t * (end - start)])


def missed(paths: Sequence[Path], points: Points) -> Points:
    """Return the points that are on none of the paths. One that is on a path may be missed, but never the reverse."""
    for count in (129, 2053):
        for path in paths:
            points = points[~path.are_near(points, count)] if len(points) else points
    return points


def number(scope: Scope, formula: Formula) -> complex:
    try:
        return complex(scope.value(formula))
    except TypeError:
        raise InputError(f"{formula} should be a number", formula.location) from None


def function_of(name: str, scope: Scope, formula: Formula) -> Callable[[Any], Any]:
    """Return a formula as a function of complex arrays, in which a root is the principal one."""
    constants: dict[Expr, Any] = {}

    def with_names(part: Expr) -> Any:
        if part.is_number and not part.is_Rational:
            constants[label := sympy.Dummy()] = complex(part)
            return label
        return part.func(*map(with_names, part.args), evaluate=False) if part.args else part

    function = numeric(with_names(scope.including({name: _VARIABLE}).value(formula)))
    return lambda values: function(constants | {_VARIABLE: values + 0j}) + 0j * values
