"""How a boundary reflects each wave into each other one, against frequency, in floating point."""

from lbmverify.analysis.stability.scan.waves.branches import LOWEST, Wave
from lbmverify.analysis.stability.scan.waves.reflections import Reflections, reflections

__all__ = ["LOWEST", "Reflections", "Wave", "reflections"]
