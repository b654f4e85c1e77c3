"""`lbmverify.wall`: where a wall is, and how much it slips."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr
from sympy.logic.boolalg import Boolean

from lbmverify.analysis.consistency.walls.forced_runs import MeasuredWall, measured_wall
from lbmverify.analysis.consistency.walls.steady import SteadyWall, steady_wall
from lbmverify.analysis.consistency.walls.tuning import exact_when, general_wall
from lbmverify.api import arguments, display
from lbmverify.kinds.flow.wall_figures import wall_panel
from lbmverify.process.turns import in_turn
from lbmverify.scheme.printing import latex, written
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class WallResult:
    """What a wall does to the steady profiles of a fluid at rest. It is exact, in nodes and steps."""

    scheme: Scheme
    side: Side
    moment: str
    """The conserved moment whose profile is meant."""
    position: Expr
    """The distance beyond the last node at which a linear profile takes the wall's value."""
    slip: Expr
    """-8 u/u'' at that position, for the parabola u that a uniform force drives."""
    viscosity: Expr
    """For a scalar, its diffusivity."""
    valid: Boolean
    """The values of the symbols for which these formulas hold."""

    @cached_property
    def depends_on_viscosity(self) -> bool:
        """Whether each parameter that sets the viscosity changes the position or the slip, with the others held."""
        return general_wall(self.scheme, self.side, self.moment).depends_on_viscosity()

    @cached_property
    def exact_when(self) -> Boolean:
        """The condition for no slip, at a positive viscosity: on the scheme's symbols, or else on its parameters."""
        if any(value.free_symbols for value in self.scheme.parameters.values()):
            return exact_when(self._steady())
        return exact_when(general_wall(self.scheme, self.side, self.moment).formulas)

    @cached_property
    def measured(self) -> MeasuredWall:
        """The `.position`, `.slip` and `.viscosity` that forced runs show, in floating point."""
        return measured_wall(arguments.numeric_scheme(self.scheme), self.side, self.moment)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw a forced run's first nodes, and the derived parabola as far as the wall."""
        return display.plotted(wall_panel(self._steady(), self.measured, self.side), ax)

    def _steady(self) -> SteadyWall:
        return SteadyWall(self.moment, self.position, self.slip, self.viscosity, self.valid)

    def __repr__(self) -> str:
        errors = f"position {written(self.position)}, slip {written(self.slip)}"
        return f"<WallResult for {self.moment} on the {self.side}: {errors}>"

    def _repr_latex_(self) -> str:
        errors = rf"\mathrm{{position}} = {latex(self.position)}, \quad \mathrm{{slip}} = {latex(self.slip)}"
        return rf"$\displaystyle {errors}$"


@in_turn
def wall(scheme: Scheme, side: Side = "left", *, moment: str | None = None) -> WallResult:
    """Return a wall's position and slip, from the steady solutions of the linear form. Symbols stay symbols.

    `moment` is by default the one conserved quantity, or a flow's first momentum along the wall. A side that leaves
    its value free, such as an outlet, raises NotApplicable.
    """
    scheme = arguments.any_scheme(scheme)
    arguments.check_choice("side", side, SIDES)
    if moment is not None:
        arguments.check_choice("moment", moment, [name.name for name in scheme.program.conserved])
    found = steady_wall(scheme, side, moment)
    return WallResult(scheme, side, found.moment, found.position, found.slip, found.viscosity, found.valid)
