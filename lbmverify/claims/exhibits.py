"""Tables and figures as plain data. `report/` draws them.

In a note, and in a table's title, headers and cells, `$...$` is LaTeX that the report typesets. A note may also hold
`$$...$$`, which is displayed on a line of its own. The labels of a figure are plain text.
"""

import math
from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator


class Plain(BaseModel):
    """Data that goes to JSON and back unchanged."""

    model_config = ConfigDict(frozen=True, defer_build=True)


def _rounded(values: Iterable[Any]) -> list[float | None]:
    return [None if value is None or not math.isfinite(value) else float(f"{float(value):z.6g}") for value in values]


Numbers = Annotated[list[float | None], BeforeValidator(_rounded)]
"""Rounded to six digits, so that a report doesn't change with the last bit. None stands for NaN or infinity."""


class Table(Plain):
    """Cells are text, already rounded."""

    title: str = ""
    headers: list[str]
    rows: list[list[str]]


class Series(Plain):
    label: str = ""
    x: Numbers
    y: Numbers
    style: Literal["line", "points", "both", "guide"] = "line"
    """A guide is a thin dashed line for reference: a slope, a limit or the unit circle."""


class Area(Plain):
    """A filled polygon, such as a cell of a region. Areas with the same label have one colour."""

    label: str = ""
    x: Numbers
    y: Numbers

    @model_validator(mode="after")
    def _has_whole_corners(self) -> Self:
        if len(self.x) != len(self.y):
            raise ValueError("needs a y for each x")
        return self


class Contours(Plain):
    """Level lines of `values[row][column]`, which is taken at `y[row]` and `x[column]`."""

    label: str = ""
    x: Numbers
    y: Numbers
    values: list[Numbers]
    levels: Numbers

    @model_validator(mode="after")
    def _fills_its_grid(self) -> Self:
        if [len(row) for row in self.values] != [len(self.x)] * len(self.y):
            raise ValueError("needs a row of values for each y, with a value for each x")
        return self


class Panel(Plain):
    title: str = ""
    x_label: str = ""
    y_label: str = ""
    x_scale: Literal["linear", "log", "symlog"] = "linear"
    y_scale: Literal["linear", "log", "symlog"] = "linear"
    y_range: Numbers | None = None
    """The least and the greatest y to show, if not all."""
    equal_axes: bool = False
    areas: list[Area] = []
    series: list[Series] = []
    contours: Contours | None = None


class Figure(Plain):
    """Within a claim, the panels of figures that have the same title are drawn together."""

    title: str
    panels: list[Panel]
