"""The ticks of a report's axes, labelled in plain text. A log axis here is a linear axis of logarithms."""

import math
from collections.abc import Sequence
from typing import Literal

from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis

LARGEST_DRAWN = 1e290
"""Matplotlib's transforms overflow a little beyond this."""

_PLAIN_EXPONENTS = range(-2, 5)
"""Numbers of these orders of magnitude are short enough to write out."""
_SYMLOG_SPAN = 1e30
"""A symmetric log axis is linear below its largest value over this."""
_WITHIN_A_DECADE, _FEW_DECADES = 0.6, 2
"""A log axis shorter than the first gets even ticks, and one shorter than the second gets them at 1, 2 and 5."""
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def set_ticks(axes: Axes, name: Literal["x", "y"], scale: str, data: Sequence[Sequence[float | None]]) -> str:
    """Set the ticks of an axis, and return what its label must add: their common factor, if they have one."""
    axis = axes.xaxis if name == "x" else axes.yaxis
    low, high = axes.get_xlim() if name == "x" else axes.get_ylim()
    if scale == "linear":
        return _linear_ticks(axis, low, high)
    if scale == "log":
        _log_ticks(axis, low, high)
        return ""
    sizes = [abs(value) for values in data for value in values if value] or [1.0]
    smallest = max(min(sizes), max(sizes) / _SYMLOG_SPAN, 1 / LARGEST_DRAWN)
    set_scale = axes.set_xscale if name == "x" else axes.set_yscale
    set_scale("symlog", linthresh=10.0 ** math.floor(math.log10(smallest)))
    axis.get_major_locator().set_params(numticks=7)  # type: ignore[call-arg]
    axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_formatter(lambda value, _: _signed_power(value))
    return ""


def _linear_ticks(axis: Axis, low: float, high: float) -> str:
    axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))
    exponent = math.floor(math.log10(max(abs(low), abs(high))))
    if exponent in _PLAIN_EXPONENTS:
        return ""
    axis.set_major_formatter(lambda value, _: f"{round(value / 10.0**exponent, 6):zg}".replace("-", "−"))
    return f"  (× {_power(exponent)})"


def _log_ticks(axis: Axis, low: float, high: float) -> None:
    places: list[float]
    if high - low < _WITHIN_A_DECADE and high < math.log10(LARGEST_DRAWN):
        places = [math.log10(each) for each in ticker.MaxNLocator(4).tick_values(10**low, 10**high) if each > 0]
    elif high - low < _FEW_DECADES:
        places = [power + math.log10(digit) for power in range(math.floor(low), math.ceil(high)) for digit in (1, 2, 5)]
    else:
        places = list(ticker.MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]).tick_values(low, high))
    axis.set_major_locator(ticker.FixedLocator(places))
    if high - low < _FEW_DECADES and math.ceil(low) + 1 >= _PLAIN_EXPONENTS.start and high < _PLAIN_EXPONENTS.stop:
        axis.set_major_formatter(lambda value, _: f"{10**value:.6g}")
    else:
        axis.set_major_formatter(lambda value, _: _power(value))


def _signed_power(value: float) -> str:
    if value == 0:
        return "0"
    size = _power(math.log10(abs(value)))
    return f"−{size}" if value < 0 else size


def _power(logarithm: float) -> str:
    """Return 10 to this power, as a tick's label."""
    exponent = math.floor(round(logarithm, 9))
    mantissa = f"{10 ** (logarithm - exponent):.4g}"
    if exponent == 0:
        return mantissa
    power = "10" + str(exponent).translate(_SUPERSCRIPTS)
    return power if mantissa == "1" else f"{mantissa}·{power}"
