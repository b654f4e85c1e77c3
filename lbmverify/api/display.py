"""How results show themselves: as text, as HTML in a notebook, and on a Matplotlib Axes."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lbmverify.claims.exhibits import Panel, Series
from lbmverify.errors import InputError
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Entry = TypeVar("Entry", bound=np.generic)


def read_only(array: NDArray[Entry]) -> NDArray[Entry]:
    array.setflags(write=False)
    return array


def wave_number_of(scheme: Scheme) -> str:
    """Return the words that limit a result on a 2D scheme to its one wave number, such as " at ky = 0 only"."""
    values = ", ".join(f"{name} = {written(value)}" for name, value in scheme.wave_vector.items())
    return f" at {values} only" if values else ""


def html_table(caption: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a sentence, and below it a table if there are rows."""
    body = [_html_row("td", row) for row in rows]
    sentence = f"<p>{escape(caption)}</p>"
    if not body:
        return sentence
    return f"{sentence}<table><thead>{_html_row('th', headers)}</thead><tbody>{''.join(body)}</tbody></table>"


def _html_row(tag: str, cells: Sequence[object]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"


def plane_panel(title: str, label: str, values: ArrayLike) -> Panel:
    """Return points of the z plane, beside the unit circle."""
    circle, points = np.exp(1j * np.linspace(0, 2 * np.pi, 181)), np.ravel(np.asarray(values, dtype=complex))
    series = [
        Series(x=list(circle.real), y=list(circle.imag), style="guide"),
        Series(label=label, x=list(points.real), y=list(points.imag), style="points"),
    ]
    return Panel(title=title, x_label="Re z", y_label="Im z", equal_axes=True, series=series)


def axes_or_new(ax: "Axes | None") -> "Axes":
    """Return `ax`, or for None the Axes of a new pyplot figure."""
    from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise InputError(f"ax={ax!r} is not a Matplotlib Axes")
    return ax


def plotted(panel: Panel, ax: "Axes | None") -> "Axes":
    """Draw a panel on `ax`, or on a new figure, and return the Axes."""
    from lbmverify.report.plots import draw_panel

    ax = axes_or_new(ax)
    draw_panel(ax, panel)
    return ax
