"""`lbmverify.stability_map`: the GKS verdict on a grid of one or two parameters."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sympy import Expr

from lbmverify.api import arguments, display
from lbmverify.errors import InputError, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.process.parallel import Workers
from lbmverify.process.turns import in_turn
from lbmverify.report.parameter_map import Axis, ParameterMap, draw_map
from lbmverify.report.terminal import title_of
from lbmverify.scheme.program import SIDES
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.axes import axis_values
from lbmverify.sections.sweep import Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes

AxisValues: TypeAlias = str | Iterable[Any]

_VALUES, _SCANNED_VALUES = 100, 12
"""How many values an interval gets. A scan over wave numbers takes about a second at each point."""


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class StabilityMapResult:
    """The verdicts on a grid. Item [i, j] is at value i of the first parameter and value j of the second."""

    scheme: Scheme
    axes: Mapping[str, tuple[Expr, ...]]
    """The exact values of each parameter that varies."""
    verdicts: NDArray[np.str_]
    """One of "stable", "unstable", "bulk unstable", "inconclusive" and "undefined" at each point.

    A scan over wave numbers looks for growing modes only, and says "no growing mode" in place of "stable".
    """
    causes: NDArray[np.str_]
    """Where a boundary is unstable, the kind of its worst mode and its side. Elsewhere it is empty."""
    evidence: Evidence
    """Certified, or measured if wave numbers along the boundary were scanned."""
    _title: str

    @property
    def stable(self) -> NDArray[np.bool_]:
        """Where the verdict is "stable", or for a scan "no growing mode"."""
        return np.isin(self.verdicts, ["stable", "no growing mode"])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the grid, with a colour for each verdict and cause."""
        x, *others = (Axis(name, values) for name, values in self.axes.items())
        labels = np.where(self.causes == "", self.verdicts, np.char.add("unstable: ", self.causes))
        rows = np.atleast_2d(labels.T).tolist()
        ax = display.axes_or_new(ax)
        draw_map(ax, ParameterMap(self._title, "verdict", x, others[0] if others else None, rows))
        return ax

    def _counts(self) -> list[tuple[str, int]]:
        return Counter(self.verdicts.ravel().tolist()).most_common()

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self._counts())
        return f"<StabilityMapResult over {' and '.join(self.axes)}: {counts}>"

    def _repr_html_(self) -> str:
        caption = f"{self._title}, over {' and '.join(self.axes)} ({self.evidence})"
        return display.html_table(caption, ["verdict", "points"], self._counts())


@in_turn
def stability_map(
    scheme: Scheme,
    vary: Mapping[str, AxisValues] | None = None,
    *,
    side: Literal["left", "right", "both"] = "both",
    raw: bool = False,
    workers: int = 1,
    **more: AxisValues,
) -> StabilityMapResult:
    """Return the GKS verdict at every point of a grid of one or two parameters, given in `vary` or as keywords.

    Each has increasing values, or text as for `lbmverify map --vary`: "0.5:2:40", "(0, 2]" or "1..6". With `raw`,
    modes count even if they show in no conserved moment. A 2D or 3D scheme is scanned over all wave numbers along
    the boundary, unless one is set or varied.
    """
    scheme = arguments.any_scheme(scheme)
    arguments.check_choice("side", side, (*SIDES, "both"))
    arguments.check_flag("raw", raw)
    ranges = _ranges(vary, more)
    if not scheme.program.step.boundaries:
        raise NotApplicable("the scheme is periodic, so it has no boundary")
    scanned = bool(scheme.wave_vector) and not set(scheme.wave_vector) & {*ranges, *scheme.settings}
    if scanned and raw:
        raise InputError(f"raw=True is for one wave number, so set or vary {' or '.join(scheme.wave_vector)}")
    size = _SCANNED_VALUES if scanned else _VALUES
    axes = {name: _axis(scheme, name, values, size) for name, values in ranges.items()}
    arguments.numeric_scheme(scheme.at({name: values[0] for name, values in axes.items()}))

    sides = SIDES if side == "both" else (side,)
    sweep = Sweep(scheme, axes, Workers(arguments.positive_integer("workers", workers), progress=lambda *_: None))
    columns = sweep.scans(sides) if scanned else sweep.verdicts(sides, raw)

    def grid(column: str) -> NDArray[np.str_]:
        cells = np.array([cell or "" for cell in columns[column]], dtype=str)
        return display.read_only(cells.reshape([len(values) for values in axes.values()], order="F"))

    evidence = Evidence.MEASURED if scanned else Evidence.CERTIFIED
    title = title_of(scheme, [*axes, *scheme.wave_vector] if scanned else list(axes))
    return StabilityMapResult(scheme, MappingProxyType(axes), grid("verdict"), grid("cause"), evidence, title)


def _ranges(vary: object, more: Mapping[str, AxisValues]) -> dict[str, AxisValues]:
    ranges = arguments.named_ranges("vary", vary, more)
    if len(ranges) not in (1, 2):
        raise InputError('a map has one or two parameters, such as omega="(0, 2]"; set the others with Scheme.at')
    return ranges


def _axis(scheme: Scheme, name: str, given: object, size: int) -> tuple[Expr, ...]:
    if not isinstance(given, Iterable):
        raise InputError(f'{name}={given!r} should be a list of values, or text such as "0.5:2:40"')
    listed = axis_values(given, size) if isinstance(given, str) else given
    values = tuple(scheme.at({name: value}).settings[name] for value in listed)
    real = all(value.is_number and value.is_real for value in values)
    if not values or not real or not all(low < high for low, high in pairwise(values)):
        raise InputError(f"{name} should have real values, in increasing order")
    if name in scheme.structural and not all(value.is_Integer for value in values):
        raise InputError(f'{name} is a whole number; write a range such as "2..8"')
    return values
