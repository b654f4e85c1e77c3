"""`lbmverify.gks`: the stability of one boundary, in the sense of Gustafsson, Kreiss and Sundström."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from types import MappingProxyType
from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from lbmverify.analysis.stability.point import gks as analysis
from lbmverify.analysis.stability.point.modes import Mode, ModeKind, StableRoot
from lbmverify.api import arguments, display
from lbmverify.api.numbers import as_sympy
from lbmverify.process.turns import in_turn
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@in_turn
@dataclass(frozen=True, repr=False)
class GKSMode:
    """A solution z^n κ^j with |z| >= 1 that a boundary keeps up by itself. j counts nodes from the boundary."""

    _mode: Mode

    @property
    def z(self) -> Expr:
        """The factor by which it changes in a step."""
        return as_sympy(self._mode.z)

    @property
    def kappa(self) -> tuple[Expr, ...]:
        """The factor by which each of its waves changes from one node to the next, the largest first."""
        return tuple(map(_root, self._mode.roots))

    @property
    def kind(self) -> ModeKind:
        """The word "growing" if |z| > 1, "steady" if z = 1, and otherwise "oscillating"."""
        return self._mode.kind

    @property
    def order(self) -> Fraction:
        """The order p of the pole at z in the conserved moments. One error at the boundary becomes n^(p - 1) z^n."""
        return self._mode.order

    @property
    def orders(self) -> Mapping[str, Fraction]:
        """The order in each conserved moment, by name. It is 0 where the mode doesn't show."""
        return MappingProxyType(self._mode.orders)

    @property
    def raw_order(self) -> Fraction:
        """The order in all the populations together."""
        return self._mode.raw_order

    def __hash__(self) -> int:
        return hash(self._mode.z)

    def __repr__(self) -> str:
        return f"<GKSMode: {self.kind}, {self._mode}, order {self.order}>"

    def _repr_html_(self) -> str:
        return display.html_table("A mode of a boundary", _COLUMNS, [_row(self._mode)])


@in_turn
@dataclass(frozen=True, repr=False)
class GKSResult:
    """The eigensolutions of one boundary. The list is certified to be complete."""

    scheme: Scheme
    side: Side
    modes: tuple[GKSMode, ...]
    """The fastest growing first. One of order 0 shows in the populations only."""

    @property
    def stable(self) -> bool:
        """Whether no mode shows in a conserved moment."""
        return all(mode.order == 0 for mode in self.modes)

    @property
    def raw_stable(self) -> bool:
        """Whether there is no mode at all."""
        return not self.modes

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each mode's z beside the unit circle."""
        frequencies = [complex(mode._mode.z) for mode in self.modes]
        return display.plotted(display.plane_panel(self._verdict(), "modes", frequencies), ax)

    def _verdict(self) -> str:
        verdict = "GKS-stable" if self.stable else "GKS-unstable"
        if self.stable and not self.raw_stable:
            verdict += " in the conserved moments"
        return f"the {self.side} boundary is {verdict}{display.wave_number_of(self.scheme)}"

    def __repr__(self) -> str:
        modes = "".join(f"\n  {mode!r}" for mode in self.modes)
        return f"<GKSResult: {self._verdict()}{modes}>"

    def _repr_html_(self) -> str:
        return display.html_table(self._verdict(), _COLUMNS, [_row(mode._mode) for mode in self.modes])


@in_turn
def gks(scheme: Scheme, side: Side = "left") -> GKSResult:
    """Return the verdict on one boundary of a half-line, and every mode with |z| >= 1.

    It raises NotApplicable if the scheme is periodic, or is unstable without any boundary.

    >>> import lbmverify
    >>> [mode.z for mode in lbmverify.gks(lbmverify.load_scheme("d1q2-extrapolation", sigma=2, omega=2)).modes]
    [-1]
    """
    scheme = arguments.numeric_scheme(scheme)
    arguments.check_choice("side", side, SIDES)
    found = analysis.gks(linear_form(scheme), side)
    return GKSResult(scheme, side, tuple(map(GKSMode, found.modes)))


_COLUMNS = ("kind", "z", "κ", "order", "raw order")


def _row(mode: Mode) -> list[object]:
    return [mode.kind, mode.z, ", ".join(map(str, mode.roots)), mode.order, mode.raw_order]


def _root(root: StableRoot) -> Expr:
    return sympy.sympify(complex(root)) if root.exact is None else as_sympy(root.exact)
