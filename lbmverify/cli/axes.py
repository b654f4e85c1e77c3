"""Moved to `sections/axes.py`."""

from lbmverify.sections.axes import axis_values

__all__ = ["axis_values"]
