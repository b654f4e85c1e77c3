"""`lbmverify.stability_map`: the GKS verdict, the reflection or the order on a grid of one or two parameters."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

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
from lbmverify.sections.intervals import DEFAULT_BAND, waves_of
from lbmverify.sections.sweep import Columns, Sweep, reflection_title

if TYPE_CHECKING:
    from matplotlib.axes import Axes

AxisValues: TypeAlias = str | Iterable[Any]
Vary: TypeAlias = Mapping[str, AxisValues] | None

_VALUES, _SLOW_VALUES = 100, 12
"""How many values an interval gets. A scan, a reflection or an order takes up to a second at each point."""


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
@dataclass(frozen=True, eq=False, repr=False)
class NumberMapResult:
    """A number at each point of a grid. Item [i, j] is at value i of the first parameter and value j of the second."""

    scheme: Scheme
    axes: Mapping[str, Sequence[Expr]]
    quantity: str
    values: NDArray[np.float64]
    """NaN where there is none."""
    remarks: NDArray[np.str_]
    """Where there is no value, why: "unstable", "bulk unstable", "inconclusive" or "undefined", or "exact" for a
    scheme without error. Elsewhere it is what limits an order, or empty."""
    _title: str

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the values against one parameter, or as colours against two."""
        x, *others = (Axis(name, values) for name, values in self.axes.items())
        rows = np.atleast_2d(self.values.T).tolist()
        ax = display.axes_or_new(ax)
        draw_map(ax, ParameterMap(self._title, self.quantity, x, others[0] if others else None, rows))
        return ax

    def _summary(self) -> str:
        known = self.values[~np.isnan(self.values)]
        extent = f"from {known.min():.4g} to {known.max():.4g}" if len(known) else "known"
        return f"{self.quantity} {extent} at {len(known)} of {self.values.size} points"

    def __repr__(self) -> str:
        return f"<NumberMapResult over {' and '.join(self.axes)}: {self._summary()}>"

    def _repr_html_(self) -> str:
        return display.html_table(f"{self._title}, over {' and '.join(self.axes)}: {self._summary()}", [], [])


@overload
def stability_map(
    scheme: Scheme, vary: Vary = None, *, of: Literal["gks"] = "gks", **options: Any
) -> StabilityMapResult: ...


@overload
def stability_map(
    scheme: Scheme, vary: Vary = None, *, of: Literal["reflection", "order"], **options: Any
) -> NumberMapResult: ...


@in_turn
def stability_map(
    scheme: Scheme,
    vary: Vary = None,
    *,
    of: Literal["gks", "reflection", "order"] = "gks",
    side: Literal["left", "right", "both"] = "both",
    raw: bool = False,
    band: Any = None,
    angles: Any = None,
    workers: int = 1,
    **more: AxisValues,
) -> StabilityMapResult | NumberMapResult:
    """Return the GKS verdict at every point of a grid of one or two parameters, given in `vary` or as keywords.

    Each has increasing values, or text as for `lbmverify map --vary`: "0.5:2:40", "(0, 2]" or "1..6". With `raw`,
    modes count even if they show in no conserved moment. A 2D or 3D scheme is scanned over all wave numbers along
    the boundary, unless one is set or varied.

    `of="reflection"` gives the largest |R| on a `band` (0, 0.2) and at some `angles` instead, and `of="order"` the
    order of convergence.
    """
    scheme = arguments.any_scheme(scheme)
    arguments.check_choice("of", of, ("gks", "reflection", "order"))
    arguments.check_choice("side", side, (*SIDES, "both"))
    arguments.check_flag("raw", raw)
    ranges = _ranges(vary, more)
    if not scheme.program.step.boundaries:
        raise NotApplicable("the scheme is periodic, so it has no boundary")
    if raw and of != "gks":
        raise InputError('raw=True is for of="gks"')
    if of != "reflection" and not (band is None and angles is None):
        raise InputError('band and angles are for of="reflection"')
    if of == "order" and side != "both":
        raise InputError("the order is that of the whole scheme, so it takes no side")
    scanned = bool(scheme.wave_vector) and not set(scheme.wave_vector) & {*ranges, *scheme.settings}
    if scanned and raw:
        raise InputError(f"raw=True is for one wave number, so set or vary {' or '.join(scheme.wave_vector)}")
    size = _SLOW_VALUES if scanned or of != "gks" else _VALUES
    axes = {name: _axis(scheme, name, values, size) for name, values in ranges.items()}
    arguments.numeric_scheme(scheme.at({name: values[0] for name, values in axes.items()}))

    sides = SIDES if side == "both" else (side,)
    sweep = Sweep(scheme, axes, Workers(arguments.positive_integer("workers", workers), progress=lambda *_: None))
    title = title_of(scheme, [*axes, *scheme.wave_vector] if scanned else list(axes))
    if of == "order":
        return _numbers(sweep, sweep.orders(), title)
    if of == "reflection":
        waves = waves_of(scheme, DEFAULT_BAND if band is None else band, angles)
        return _numbers(sweep, sweep.reflections(sides, *waves), f"{title}, {reflection_title(sides, *waves)}")
    columns = sweep.scans(sides) if scanned else sweep.verdicts(sides, raw)
    verdicts, causes = (_grid(sweep, [cell or "" for cell in columns[name]], str) for name in ("verdict", "cause"))
    evidence = Evidence.MEASURED if scanned else Evidence.CERTIFIED
    return StabilityMapResult(scheme, MappingProxyType(axes), verdicts, causes, evidence, title)


def _numbers(sweep: Sweep, columns: Columns, title: str) -> NumberMapResult:
    quantity, cells = next(iter(columns.items()))
    limits = columns.get("limited by", [None for _ in cells])
    values = _grid(sweep, [np.nan if isinstance(cell, str) else cell for cell in cells], float)
    words = [cell if isinstance(cell, str) else limit or "" for cell, limit in zip(cells, limits, strict=True)]
    return NumberMapResult(
        sweep.scheme, MappingProxyType(sweep.axes), quantity, values, _grid(sweep, words, str), title
    )


def _grid(sweep: Sweep, cells: list[Any], kind: type) -> NDArray[Any]:
    shape = [len(values) for values in sweep.axes.values()]
    return display.read_only(np.array(cells, dtype=kind).reshape(shape, order="F"))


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
