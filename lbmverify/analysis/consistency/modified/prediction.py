"""The order of convergence in L² that the truncation errors promise, if the scheme is stable."""

import math
from dataclasses import dataclass
from functools import lru_cache

import sympy

from lbmverify.algebra.identities import is_zero
from lbmverify.analysis.consistency.corresponding import Place, corresponding, corresponding_scheme
from lbmverify.analysis.consistency.corresponding.result import Corresponding
from lbmverify.analysis.consistency.data_units import exact_data
from lbmverify.analysis.consistency.diffusion import Diffusing, LimitingOrder
from lbmverify.analysis.consistency.modified.equations import places
from lbmverify.analysis.consistency.modified.speeds import characteristics_of
from lbmverify.analysis.consistency.modified.truncation import DEPTH, Truncation, truncation
from lbmverify.analysis.consistency.pulse import Pulse
from lbmverify.analysis.runs.equation import Scaling
from lbmverify.analysis.runs.wave_operator import is_wave_equation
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
    """Return the order in L² for general smooth data, from each truncation error O(Δx^r).

                                 at every step              in the first steps only
        in the bulk              r - 1                      r
        at a boundary            r + 1/2, or r if carried   r + 1/2

    An error in the bulk is made 1/Δt times. One at a boundary stays in a few nodes, which weigh Δx^(1/2) in the norm,
    unless a steady wave carries it inwards (Gustafsson, Math. Comp. 29, 1975).

    A boundary's own modes add the errors up. A pole of order p at z = 1 costs the later steps p orders, and the first
    steps p - 1. Where errors are carried, any mode on the unit circle turns the first error into a train of waves
    that fills the domain, and that costs its 1/2.
    """
    if any(value.free_symbols for value in scheme.parameters.values()):
        raise NotApplicable("a prediction needs numbers for the parameters, which decide where the waves enter")
    found = corresponding(scheme)
    sides = {side: _response(scheme, found, side) for side in found.sides}
    for depth in (DEPTH, 2 * DEPTH):
        limits, unseen = [], math.inf
        for place in places(found.derivation):
            error = truncation(found.scheme, place, depth, linearised=found.linearised)
            loss, cause = sides[place.side].loss(place) if place.side else _bulk_loss(place)
            if place.side and not place.step and sides[place.side].starved:
                limits.append(OrderLimit(error, 0, f"{cause}, an inflow that takes no data"))
                continue
            limits.append(OrderLimit(error, error.order - loss, cause))
            if math.isinf(error.order):  # it may begin with the first power that was not looked at
                unseen = min(unseen, depth + 1 - loss)
        prediction = Prediction(tuple(limits))
        if prediction.order <= unseen or math.isinf(prediction.order):
            return prediction
    raise Inconclusive(f"the order depends on truncation errors beyond dx^{depth}")


def limiting_order(scheme: Scheme, scaling: Scaling) -> LimitingOrder:
    """Return the predicted order under either scaling."""
    if scaling == "diffusive":
        return Diffusing(scheme).predicted_order()
    if is_wave_equation(scheme):
        return Pulse(scheme).predicted_order()
    prediction = predicted_order(scheme)
    return LimitingOrder(prediction.order, prediction.limiting[0].cause)


def _bulk_loss(place: Place) -> tuple[float, str]:
    return (0, "the first steps") if place.step else (1, "the bulk")


@dataclass(frozen=True)
class _Response:
    """What becomes of an error at one side."""

    carried: bool = True
    """Whether a steady wave leaves the boundary."""
    starved: bool = False
    """Whether it is an inflow that takes no data."""
    steady: float = 0
    """The order of the pole at z = 1."""
    oscillating: bool = False

    def loss(self, place: Place) -> tuple[float, str]:
        """Return by how much the order of the solution is below that of the error at a place, and the place's name."""
        boundary = f"the {place.side} boundary"
        if place.step:
            spread = self.carried and (self.steady > 0 or self.oscillating)
            return max(self.steady - 1, 0) - (0 if spread else 1 / 2), f"the first steps at {boundary}"
        return self.steady - (0 if self.carried else 1 / 2), boundary


def _response(scheme: Scheme, found: Corresponding, side: Side) -> _Response:
    if scheme.unknown_flux or not (scheme.program.about or is_linear(scheme)):  # waves may go either way
        return _Response()
    speeds = characteristics_of(scheme)
    if not speeds.rightward and not speeds.leftward:
        return _Response(carried=False)
    fed = any(datum.name in exact_data(scheme) for each in found.sides[side] for datum in each.data)
    if speeds.entering(side) and not fed:
        return _Response(starved=True)
    carried = speeds.entering(side) > 0 or _keeps_sawtooth(scheme)
    if len(scheme.program.conserved) > 1:
        return _Response(carried)
    try:
        modes = gks(linear_form(corresponding_scheme(scheme)), side).modes
    except NotApplicable:  # the bulk is unstable, and the prediction is for a stable scheme
        return _Response(carried)
    steady = max((mode.raw_order for mode in modes if mode.kind == "steady"), default=0)
    return _Response(carried, steady=float(steady), oscillating=any(mode.kind == "oscillating" for mode in modes))


def _keeps_sawtooth(scheme: Scheme) -> bool:
    """Return whether (-1)^j is steady in the bulk, which is how a scheme without dissipation sends errors back."""
    form = linear_form(scheme)
    symbol = sum((block * (-1) ** abs(offset) for offset, block in form.stencil.items()), -sympy.eye(form.size))
    return is_zero(symbol.det(method="berkowitz" if not all(entry.is_Rational for entry in symbol) else "bareiss"))
