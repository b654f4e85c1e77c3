"""A verdict or a number at every point of a grid of one or two parameters."""

import contextlib
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from sympy import Expr

from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.process.deadline import duration
from lbmverify.process.parallel import Workers
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme, checked

Cell: TypeAlias = str | float | None
Columns: TypeAlias = dict[str, list[Cell]]
"""Named results, each with a value for every point. The first parameter varies fastest."""

MESH = "J"

_MOST_POINTS = 1_000_000
"""So many take some hundreds of megabytes, and are more than the picture has pixels."""
_MOST_SECONDS = 2 * 3600
_SECONDS_FOR_A_POINT, _SECONDS_FOR_A_SCAN = 0.01, 0.3

_MODES = ("growing", "oscillating", "steady")
_WORST_FIRST = ("undefined", "bulk unstable", *_MODES, "inconclusive")


@dataclass(frozen=True)
class Sweep:
    """A scheme and the values of the parameters that vary. One of them may be the mesh, J."""

    scheme: Scheme
    axes: Mapping[str, Sequence[Expr]]
    workers: Workers

    def __post_init__(self) -> None:
        if self._count > _MOST_POINTS:
            sizes = " × ".join(str(len(values)) for values in self.axes.values())
            raise InputError(f"a map has at most {_MOST_POINTS:,} points, and this one has {sizes}; take fewer values")

    @property
    def _count(self) -> int:
        return math.prod(map(len, self.axes.values()))

    def verdicts(self, sides: Sequence[Side], raw: bool) -> Columns:
        """Return the certified GKS verdict of each side: "stable", or the kind of its worst mode."""
        from lbmverify.analysis.stability.region.maps import VerdictMap

        columns: Columns = {}
        for side in sides:
            each = partial(self.workers.each, f"{side} side")
            xs, *ys = self.axes.values()
            rows = VerdictMap(self.scheme, tuple(self.axes), side, raw).grid(xs, ys[0] if ys else None, each)
            columns[side] = [label for row in rows for label in row]
        return _with_worst(columns)

    def scans(self, sides: Sequence[Side]) -> Columns:
        """Return whether a mode grows at each flat boundary, at any wave number along it that is not set."""
        return _with_worst(self._pointwise(partial(_scans, sides), list(sides), _SECONDS_FOR_A_SCAN))

    def radii(self, points: int) -> Columns:
        """Return the certified spectral radius, and how many eigenvalues lie outside the unit circle."""
        from lbmverify.analysis.spectra.mesh.spectrum import seconds_for_spectrum

        seconds, meshes = _SECONDS_FOR_A_POINT, self.axes.get(MESH, [points])
        with contextlib.suppress(Inconclusive, InputError, NotApplicable):  # Each point will say so for itself.
            seconds += seconds_for_spectrum(linear_form(self.scheme), int(meshes[len(meshes) // 2]))
        return self._pointwise(partial(_radius, points), ["spectral radius", "eigenvalues outside"], seconds)

    def channels(self, points: int) -> Columns:
        """Return the largest spectral radius over the wave numbers that are not set, and where it is reached."""
        names = [f"{name} of the radius" for name in self.scheme.wave_vector]
        return self._pointwise(partial(_channel, points), ["spectral radius", *names], _SECONDS_FOR_A_SCAN)

    def thresholds(self, up_to: int) -> Columns:
        """Return the smallest mesh from which on all are stable, and up to which mesh that is certified."""
        return self._pointwise(
            partial(_threshold, up_to), ["smallest safe mesh", "certified up to"], _SECONDS_FOR_A_POINT
        )

    def largest_omegas(self, sides: Sequence[Side]) -> Columns:
        """Return the largest ω from 1 to 2 up to which nothing grows at a flat boundary."""
        return self._pointwise(
            partial(_largest_omega, sides), ["largest stable omega", "limited by"], _SECONDS_FOR_A_SCAN
        )

    def reflections(self, sides: Sequence[Side], band: tuple[float, float], angles: tuple[float, float]) -> Columns:
        """Return the largest |R| on a band and a range of angles, and then that of each side if there are two."""
        seconds = _SECONDS_FOR_A_SCAN if any(angles) else _SECONDS_FOR_A_POINT
        columns = self._pointwise(partial(_reflections, sides, band, angles), ["largest |R|", *sides], seconds)
        return columns if len(sides) > 1 else {"largest |R|": columns["largest |R|"]}

    def orders(self) -> Columns:
        """Return the order of convergence that is predicted where nothing grows, and what limits it."""
        return self._pointwise(_order, ["order", "limited by"], _SECONDS_FOR_A_POINT)

    def _pointwise(self, measure: Callable[[Scheme, Any], Sequence[Cell]], names: list[str], seconds: float) -> Columns:
        """`seconds` is a low estimate of the time for each point."""
        if (total := self._count * seconds / self.workers.count) > _MOST_SECONDS:
            raise InputError(f"a map of {self._count:,} such points would take {duration(total)} or more")
        slowest_first = list(reversed(list(self.axes)))
        combinations = itertools.product(*(self.axes[name] for name in slowest_first))
        points = [dict(zip(slowest_first, values, strict=True)) for values in combinations]
        found = self.workers.each("points", partial(_at_point, self.scheme, measure, len(names)), points)
        return {name: [cells[k] for cells in found] for k, name in enumerate(names)}


def reflection_title(sides: Sequence[Side], band: tuple[float, float], angles: tuple[float, float]) -> str:
    """Return which waves a map of reflection is about."""
    title = f"on the {' and the '.join(sides)}, from {band[0]:g} to {band[1]:g} radians per step"
    return f"{title} and from {angles[0]:g}° to {angles[1]:g}°" if any(angles) else title


def _with_worst(sides: Columns) -> Columns:
    """Return the verdict on all the sides, then what decides it, then each side's own label."""
    verdicts: list[Cell] = []
    causes: list[Cell] = []
    for labels in zip(*sides.values(), strict=True):
        worst = next((word for word in _WORST_FIRST if word in labels), labels[0])
        where = " and ".join(side for side, own in zip(sides, labels, strict=True) if own == worst)
        verdicts.append("unstable" if worst in _MODES else worst)
        causes.append(f"{worst} mode, {where}" if worst in _MODES else None)
    return {"verdict": verdicts, "cause": causes, **sides}


def _at_point(
    scheme: Scheme, measure: Callable[[Scheme, Any], Sequence[Cell]], count: int, point: dict[str, Expr]
) -> Sequence[Cell]:
    try:
        values = {name: value for name, value in point.items() if name != MESH}
        return measure(checked(scheme.at(values)), point.get(MESH))
    except Inconclusive:
        return ["inconclusive"] * count
    except (InputError, NotApplicable):
        return ["undefined"] * count


def _radius(points: int, scheme: Scheme, mesh: Any) -> Sequence[Cell]:
    from lbmverify.analysis.spectra.mesh.spectrum import spectrum

    points = int(mesh or points)
    scheme.check_points(points)
    found = spectrum(linear_form(scheme), points)
    return found.radius, found.outside


def _threshold(up_to: int, scheme: Scheme, _: Any) -> Sequence[Cell]:
    from lbmverify.analysis.spectra.mesh.threshold import mesh_threshold

    found = mesh_threshold(linear_form(scheme), up_to)
    return "none" if found.safe is None else found.safe, "every mesh" if found.beyond else found.checked


def _scans(sides: Sequence[Side], scheme: Scheme, _: Any) -> Sequence[Cell]:
    from lbmverify.analysis.stability.scan.tangential import scan, spans_fixing

    verdicts = (scan(scheme, side, spans_fixing(scheme, scheme.settings)).verdict for side in sides)
    return ["bulk unstable" if verdict == "unstable bulk" else verdict for verdict in verdicts]


def _channel(points: int, scheme: Scheme, mesh: Any) -> Sequence[Cell]:
    from lbmverify.analysis.stability.scan.tangential import channel, spans_fixing

    found = channel(scheme, int(mesh or points), spans_fixing(scheme, scheme.settings))
    return found.radius, *found.wave_vector


def _largest_omega(sides: Sequence[Side], scheme: Scheme, _: Any) -> Sequence[Cell]:
    from lbmverify.analysis.stability.scan.tangential import largest_stable, spans_fixing

    found = largest_stable(scheme, sides=sides, spans=spans_fixing(scheme, scheme.settings))
    return "none" if found.value is None else found.value, found.limit


def _reflections(
    sides: Sequence[Side], band: tuple[float, float], angles: tuple[float, float], scheme: Scheme, _: Any
) -> Sequence[Cell]:
    from lbmverify.analysis.stability.scan.waves import reflections

    found = [reflections(scheme, side) for side in sides]
    moduli = [each.peak(each.pairs_at(angles), band, angles).modulus for each in found]
    return max(moduli), *moduli


def _order(scheme: Scheme, _: Any) -> Sequence[Cell]:
    """A prediction presumes that nothing grows. An equation that has none, such as the wave equation, is run."""
    from lbmverify.analysis.consistency.completion import completed
    from lbmverify.analysis.consistency.modified.prediction import limiting_order
    from lbmverify.analysis.runs.convergence import DEFAULT_MESHES, Problem, convergence
    from lbmverify.analysis.runs.equation import natural_scaling

    scheme = scheme.unforced()
    for side in scheme.program.step.boundaries:
        if (verdict := _growth(scheme, side)) != "no growing mode":
            return ("unstable", f"growing mode, {side}") if verdict == "growing" else ("bulk unstable", None)
    scaling = natural_scaling(scheme)
    with contextlib.suppress(NotApplicable):
        prediction = limiting_order(scheme, scaling)
        return (float(prediction.order), prediction.cause) if math.isfinite(prediction.order) else ("exact", None)
    study = convergence(*completed(scheme, Problem(meshes=DEFAULT_MESHES[scaling], scaling=scaling)))
    return (study.order if math.isfinite(study.order) else "inconclusive"), "measured in runs, as none is predicted"


def _growth(scheme: Scheme, side: Side) -> str:
    """Return a scan's verdict at the scheme's own wave vector. Where rounding hides it, the exact method decides."""
    from lbmverify.analysis.stability.point.gks import gks
    from lbmverify.analysis.stability.scan.tangential import scan, spans_fixing

    with contextlib.suppress(Inconclusive):
        return scan(scheme, side, spans_fixing(scheme, scheme.wave_vector)).verdict
    grows = any(mode.kind == "growing" for mode in gks(linear_form(scheme), side).modes)
    return "growing" if grows else "no growing mode"
