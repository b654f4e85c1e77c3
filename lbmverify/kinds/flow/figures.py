"""The figures and words of a scan over wave vectors, and of reflection against frequency and angle."""

import math
from collections.abc import Collection, Mapping, Sequence

from lbmverify.analysis.stability.scan.tangential import Channel, Scan
from lbmverify.analysis.stability.scan.tangential.symmetry import WaveVector
from lbmverify.analysis.stability.scan.waves import Curve, Pair, Wave
from lbmverify.claims.exhibits import Figure, Panel, Series


def wave_vector_name(names: Collection[str]) -> str:
    """Return what a scheme calls its wave vector: "ky", or "(ky, kz)"."""
    return _listed(list(names)) if names else "wave number"


def place(names: Collection[str], wave_vector: WaveVector) -> str:
    """Return a wave vector with its name, such as "ky = 1.273". That of a 1D scheme is 0."""
    return f"{wave_vector_name(names)} = {_listed([f'{k:.3f}' for k in wave_vector or [0]])}"


def _listed(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def scan_summary(found: Scan, names: Collection[str]) -> str:
    """Return a scan's verdict, with its worst wave. `names` are those of the wave numbers."""
    if wave := found.bulk:
        vector = _listed([f"{k:.3f}" for k in (wave.across, *wave.along)])
        return f"unstable bulk: |z| = {wave.modulus:.6f} at the wave vector {vector}"
    if found.wave_vector is not None and found.modulus is not None:
        return f"growing: |z| = {found.modulus:.6f} at {place(names, found.wave_vector)}, {_tenfold(found.modulus)}"
    if len(found.modes) > 1:
        return f"no growing mode at any of {len(found.modes)} values of {wave_vector_name(names)}"
    return f"no growing mode at {place(names, next(iter(found.modes)))}"


def channel_summary(found: Channel, names: Collection[str]) -> str:
    """Return a channel's verdict, with its radius and where that is reached."""
    summary = f"{found.verdict} on {found.points} nodes: radius {found.radius:.6f} at {place(names, found.wave_vector)}"
    return f"{summary}, {_tenfold(found.radius)}" if found.verdict == "growing" else summary


def _tenfold(modulus: float) -> str:
    return f"tenfold in {math.log(10) / math.log(modulus):.0f} steps"


def scan_figure(scans: Mapping[str, Scan], names: Collection[str], title: str = "") -> Figure:
    """Return the growth rate of the fastest mode against the wave number, for each of `scans`."""
    rates = {
        label: {vector: math.log(abs(modes[0])) if modes else 0 for vector, modes in found.modes.items()}
        for label, found in scans.items()
    }
    panel = _against_wave_number(rates, names, "log|z|, or 0 if nothing grows", title)
    return Figure(title="Growth against the wave number along the boundary", panels=[panel])


def channel_figure(found: Channel, names: Collection[str], title: str = "") -> Figure:
    """Return a channel's spectral radius against the wave number."""
    excess = {vector: radius - 1 for vector, radius in found.radii.items()}
    panel = _against_wave_number({f"{found.points} nodes": excess}, names, "spectral radius − 1", title)
    return Figure(title="The channel's radius against the wave number along it", panels=[panel])


def _against_wave_number(
    curves: Mapping[str, Mapping[WaveVector, float]], names: Collection[str], y_label: str, title: str
) -> Panel:
    """In 3D, each wave vector is a point above its length."""
    series = []
    for label, values in curves.items():
        x: list[float | None] = [vector[0] if len(names) == 1 else math.hypot(*vector) for vector in values]
        series.append(Series(label=label, x=x, y=[*values.values()], style="both" if len(names) == 1 else "points"))
    x_label = wave_vector_name(names) if len(names) == 1 else f"|{wave_vector_name(names)}|"
    return Panel(title=title, x_label=x_label, y_label=y_label, series=series)


def pair_name(incident: Wave, reflected: Wave) -> str:
    return f"{_wave_name(incident)} into {_wave_name(reflected)}"


def _wave_name(wave: Wave) -> str:
    return f"{'damped wave' if wave.speed is None else 'wave'} {wave.number} ({wave.moment})"


def frequency_panel(curves: Mapping[Pair, Curve], title: str = "") -> Panel:
    """Return |R| against frequency, for each pair of waves."""
    return _reflection_panel(curves, "frequency (radians per step)", title)


def angle_panel(curves: Mapping[Pair, Curve], title: str = "") -> Panel:
    """Return |R| against the angle of incidence, for each pair of waves."""
    return _reflection_panel(curves, "angle of incidence (degrees)", title)


def _reflection_panel(curves: Mapping[Pair, Curve], x_label: str, title: str) -> Panel:
    series = [Series(label=pair_name(*pair), x=x, y=y.round(8)) for pair, (x, y) in curves.items()]
    return Panel(title=title, x_label=x_label, y_label="|R|", series=series)
