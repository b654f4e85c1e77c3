"""What every drawing shares: one style, whatever the user's Matplotlib settings, and files with no dates."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b4c9a", "#8c6d31", "#333333", "#a3b100")
"""Okabe and Ito's colours, which colour-blind readers can tell apart, and four more."""

_STYLE = {
    "font.size": 8.5,
    "text.parse_math": False,
    "text.hinting": "default",
    "axes.titlesize": 8.5,
    "axes.titley": 1.0,
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 5),
    "xtick.labelsize": 7.5,
    "ytick.labelsize": 7.5,
    "grid.color": "#e8e8e8",
    "grid.linewidth": 0.6,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # TrueType, as journals refuse Type 3
}
_NEARLY_WHITE = 252
"""A palette's levels from here on are the page's white, which quantising has darkened."""


@contextmanager
def sheet(width: float, height: float) -> Iterator[Figure]:
    """Give an empty figure of this size in inches. Draw on it and call `png_of` or `pdf_of` within the block."""
    defaults: Any = {name: value for name, value in matplotlib.rcParamsDefault.items() if name != "backend"}
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a missing glyph or an empty axis is no reason to fail a run
        yield Figure(figsize=(width, height), dpi=120)


def png_of(figure: Figure, palette: bool = True, comment: str = "") -> bytes:
    """Return the figure as a PNG. With a palette it takes a third of the space, but a colour scale gets bands."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB")  # type: ignore[no-untyped-call]
    if palette:
        image = image.quantize(255, Image.Quantize.FASTOCTREE)
        image.putpalette([255 if level >= _NEARLY_WHITE else level for level in image.getpalette() or []])
    stream, notes = io.BytesIO(), PngImagePlugin.PngInfo()
    if comment:
        notes.add_text("Comment", comment)
    image.save(stream, "png", pnginfo=notes)
    return stream.getvalue()


def pdf_of(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="pdf", metadata={"Creator": None, "Producer": None, "CreationDate": None})
    return stream.getvalue()
