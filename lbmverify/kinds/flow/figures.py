"""The figures and words of a tangential scan, and of reflection against frequency."""

import math
from collections.abc import Mapping
from typing import Any

from lbmverify.analysis.stability.scan.tangential import Scan
from lbmverify.analysis.stability.scan.waves import Wave
from lbmverify.claims.exhibits import Figure, Panel, Series


def scan_summary(found: Scan, name: str) -> str:
    """Return a scan's verdict, with its worst wave. `name` is that of the wave number."""
    if wave := found.bulk:
        return f"unstable bulk: |z| = {wave.modulus:.6f} at the wave vector ({wave.across:.3f}, {wave.along:.3f})"
    if found.modulus is None:
        count, only = len(found.modes), next(iter(found.modes))
        return "no growing mode at " + (f"any of {count} values of {name}" if count > 1 else f"{name} = {only:.4g}")
    steps = math.log(10) / math.log(found.modulus)
    return f"growing: |z| = {found.modulus:.6f} at {name} = {found.wave_number:.3f}, tenfold in {steps:.0f} steps"


def scan_figure(scans: Mapping[str, Scan], name: str, title: str = "") -> Figure:
    """Return the growth rate of the fastest mode against the wave number, for each of `scans`."""
    series = [
        Series(
            label=label,
            x=list(found.modes),
            y=[math.log(abs(modes[0])) if modes else 0 for modes in found.modes.values()],
            style="both",
        )
        for label, found in scans.items()
    ]
    panel = Panel(title=title, x_label=name, y_label="log|z|, or 0 if nothing grows", series=series)
    return Figure(title="Growth against the wave number along the boundary", panels=[panel])


def pair_name(incident: Wave, reflected: Wave) -> str:
    return f"wave {incident.number} ({incident.moment}) into wave {reflected.number} ({reflected.moment})"


def reflection_figure(curves: Mapping[tuple[Wave, Wave], tuple[Any, Any]], title: str = "") -> Figure:
    """Return |R| against frequency, for each pair of waves."""
    series = [Series(label=pair_name(*pair), x=x, y=y.round(8)) for pair, (x, y) in curves.items()]
    panel = Panel(title=title, x_label="frequency (radians per step)", y_label="|R|", series=series)
    return Figure(title="Reflection against frequency", panels=[panel])
