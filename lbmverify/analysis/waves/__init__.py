"""How a boundary reflects each wave into each other one, against frequency, in floating point."""

from lbmverify.analysis.waves.branches import LOWEST, Wave
from lbmverify.analysis.waves.reflections import Reflections, reflections

__all__ = ["LOWEST", "Reflections", "Wave", "reflections"]
