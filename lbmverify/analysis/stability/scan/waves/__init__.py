"""How a boundary reflects each wave into each other one, against frequency and angle, in floating point."""

from lbmverify.analysis.stability.scan.waves.branches import LOWEST, Wave
from lbmverify.analysis.stability.scan.waves.reflections import (
    HEAD_ON,
    Curve,
    Interval,
    Pair,
    Peak,
    Reflections,
    reflections,
)
from lbmverify.analysis.stability.scan.waves.scattering import Scattering

__all__ = ["HEAD_ON", "LOWEST", "Curve", "Interval", "Pair", "Peak", "Reflections", "Scattering", "Wave", "reflections"]
