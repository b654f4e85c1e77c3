"""The order of convergence in L² that the truncation errors promise, if the scheme is stable."""

import contextlib
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import sympy
from numpy.typing import NDArray

from lbmverify.algebra.identities import is_zero
from lbmverify.analysis.consistency.corresponding import Place, corresponding, corresponding_scheme
from lbmverify.analysis.consistency.corresponding.result import Corresponding
from lbmverify.analysis.consistency.modified.equations import places
from lbmverify.analysis.consistency.modified.truncation import Truncation, truncation
from lbmverify.analysis.runs.conservation_law import flux
from lbmverify.analysis.stability.point.gks import gks
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme


@dataclass(frozen=True)
class OrderLimit:
    """The order that the error at one place allows."""

    truncation: Truncation
    order: float
    cause: str

    @property
    def place(self) -> Place:
        return self.truncation.place


@dataclass(frozen=True)
class Prediction:
    limits: tuple[OrderLimit, ...]

    @property
    def order(self) -> float:
        """A multiple of 1/2, or infinite if no truncation error was found."""
        return min(limit.order for limit in self.limits)

    @property
    def limiting(self) -> tuple[OrderLimit, ...]:
        """The places that decide the order, the bulk first."""
        return tuple(limit for limit in self.limits if limit.order == self.order)


@lru_cache(maxsize=32)
def predicted_order(scheme: Scheme) -> Prediction:
    """Return the order for general smooth data, from each truncation error O(Δx^r).

    In the bulk it is made at 1/Δt steps, and gives order r - 1. At a boundary it gives r if a steady wave can carry it
    inwards, as in Gustafsson's theorem, and otherwise r + 1/2, since it stays in a few nodes. Made once, in the first
    steps, it gives r in the bulk and r + 1/2 at a boundary. A boundary's own modes on the unit circle add the errors
    up: a steady one costs the later steps an order, and any one turns the first error into a train of waves.
    """
    if any(value.free_symbols for value in scheme.parameters.values()):
        raise NotApplicable("a prediction needs numbers for the parameters, which decide where the waves enter")
    found = corresponding(scheme)
    sides = {side: _response(scheme, found, side) for side in found.sides}
    limits = []
    for place in places(found.derivation):
        error = truncation(found.scheme, place, linearised=found.linearised)
        if place.side is None:
            limits.append(
                OrderLimit(error, error.order - (not place.step), "the first steps" if place.step else "the bulk")
            )
        else:
            limits.append(sides[place.side].limit(error))
    return Prediction(tuple(limits))


@dataclass(frozen=True)
class _Response:
    """What becomes of an error at one side."""

    carried: bool = True
    starved: bool = False
    """Whether it is an inflow that takes no data."""
    modes: frozenset[str] = frozenset()

    def limit(self, error: Truncation) -> OrderLimit:
        boundary, steady = f"the {error.place.side} boundary", "steady" in self.modes
        if error.place.step:
            train = self.carried and (steady or "oscillating" in self.modes)
            return OrderLimit(error, error.order + (0 if train else 1 / 2), f"the first steps at {boundary}")
        if self.starved:
            return OrderLimit(error, 0, f"{boundary}, an inflow that takes no data")
        return OrderLimit(error, error.order + (0 if self.carried else 1 / 2) - steady, boundary)


def _response(scheme: Scheme, found: Corresponding, side: Side) -> _Response:
    if scheme.unknown_flux or not (scheme.program.about or is_linear(scheme)):  # waves may go either way
        return _Response()
    speeds = _inward_speeds(scheme, side)
    if not speeds.any():
        return _Response(carried=False)
    incoming = bool((speeds > 1e-12 * abs(speeds).max()).any())
    fed = any(datum.name in scheme.program.traces for each in found.sides[side] for datum in each.data)
    if incoming and not fed:
        return _Response(starved=True)
    kinds: frozenset[str] = frozenset()
    if len(scheme.program.conserved) == 1:
        with contextlib.suppress(Inconclusive, NotApplicable):
            form = linear_form(corresponding_scheme(scheme))
            kinds = frozenset(mode.kind for mode in gks(form, side).modes)
    return _Response(carried=incoming or _keeps_sawtooth(scheme), modes=kinds)


def _inward_speeds(scheme: Scheme, side: Side) -> NDArray[np.float64]:
    """Return the speeds at which the characteristics enter the domain at a side."""
    about = {name: scheme.substituted(value) for name, value in scheme.program.about.items()}
    jacobian = sympy.Matrix(flux(scheme)).jacobian(list(scheme.program.conserved)).xreplace(about)
    speeds = np.linalg.eigvals(np.array(jacobian.evalf().tolist(), dtype=complex)).real
    return speeds if side == "left" else -speeds


def _keeps_sawtooth(scheme: Scheme) -> bool:
    """Return whether (-1)^j is steady in the bulk, which is how a scheme without dissipation sends errors back."""
    form = linear_form(scheme)
    symbol = sum((block * (-1) ** abs(offset) for offset, block in form.stencil.items()), -sympy.eye(form.size))
    return is_zero(symbol.det(method="berkowitz" if not all(entry.is_Rational for entry in symbol) else "bareiss"))
