"""The order of convergence in L² that the truncation errors promise, if the scheme is stable."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import sympy

from lbmverify.analysis.conservation_law import flux
from lbmverify.analysis.corresponding import Place, corresponding
from lbmverify.analysis.corresponding.result import Corresponding
from lbmverify.analysis.identities import is_zero
from lbmverify.analysis.modified.equations import places
from lbmverify.analysis.modified.truncation import Truncation, truncation
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linearisation import is_linear, linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme


@dataclass(frozen=True)
class Limit:
    """The order that the error at one place allows."""

    truncation: Truncation
    order: float
    cause: str

    @property
    def place(self) -> Place:
        return self.truncation.place


@dataclass(frozen=True)
class Prediction:
    limits: tuple[Limit, ...]

    @property
    def order(self) -> float:
        """A multiple of 1/2, or infinite if no truncation error was found."""
        return min(limit.order for limit in self.limits)

    @property
    def limiting(self) -> tuple[Limit, ...]:
        """The places that decide the order, the bulk first."""
        return tuple(limit for limit in self.limits if limit.order == self.order)


@lru_cache(maxsize=32)
def predicted_order(scheme: Scheme) -> Prediction:
    """Return the order for general smooth data, from each truncation error O(Δx^r).

    In the bulk it is made at 1/Δt steps, and gives order r - 1. At a boundary it gives r if a steady wave can carry it
    inwards, as in Gustafsson's theorem, and otherwise r + 1/2, since it stays in a few nodes. Made once, in the first
    steps, it gives r in the bulk and r + 1/2 at a boundary.
    """
    found = corresponding(scheme)
    return Prediction(tuple(_limit(scheme, found, place) for place in places(found.derivation)))


def _limit(scheme: Scheme, found: Corresponding, place: Place) -> Limit:
    error = truncation(found.scheme, place, linearised=found.linearised)
    if not place.side:
        return Limit(error, error.order - (not place.step), "the first steps" if place.step else "the bulk")
    if place.step:
        return Limit(error, error.order + 1 / 2, f"the first steps at the {place.side} boundary")
    if scheme.unknown_flux or not (scheme.program.about or is_linear(scheme)):  # waves may go either way
        return Limit(error, error.order, f"the {place.side} boundary")
    incoming = _incoming(scheme, place.side)
    if incoming and not any(
        datum.name in scheme.program.traces for each in found.sides[place.side] for datum in each.data
    ):
        return Limit(error, 0, f"the {place.side} boundary, an inflow that takes no data")
    carried = incoming or _keeps_sawtooth(scheme)
    return Limit(error, error.order + (0 if carried else 1 / 2), f"the {place.side} boundary")


def _incoming(scheme: Scheme, side: Side) -> bool:
    """Return whether a characteristic enters the domain at a side."""
    about = {name: scheme.substituted(value) for name, value in scheme.program.about.items()}
    jacobian = sympy.Matrix(flux(scheme)).jacobian(list(scheme.program.conserved)).xreplace(about)
    if jacobian.free_symbols:
        raise NotApplicable("a prediction needs numbers for the parameters, which decide where the waves enter")
    speeds = np.linalg.eigvals(np.array(jacobian.evalf().tolist(), dtype=complex)).real
    return bool(((speeds if side == "left" else -speeds) > 1e-12 * abs(speeds).max()).any())


def _keeps_sawtooth(scheme: Scheme) -> bool:
    """Return whether (-1)^j is steady in the bulk, which is how a scheme without dissipation sends errors back."""
    form = linear_form(scheme)
    symbol = sum((block * (-1) ** abs(offset) for offset, block in form.stencil.items()), -sympy.eye(form.size))
    return is_zero(symbol.det(method="berkowitz" if not all(entry.is_Rational for entry in symbol) else "bareiss"))
