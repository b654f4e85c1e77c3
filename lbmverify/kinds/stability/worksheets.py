"""Show the work of a proof by cells: its polynomials, the curves that cut its region, and a picture of the cells."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import sympy
from sympy import Expr, Symbol

from lbmverify.analysis.stability.region.worksheet import Worksheet
from lbmverify.claims.case import Case
from lbmverify.claims.exhibits import Figure, Panel, Series
from lbmverify.claims.findings import Judgement, Unproved
from lbmverify.scheme.printing import latex, written

_MEANINGS = {
    "P": "The dispersion relation, up to a factor",
    "D": "The Kreiss-Lopatinskii determinant, up to a factor",
    "B": "The boundary's symbol, up to a factor",
    "R": r"Their resultant in $\kappa$, up to a factor",
}
_MOST_CURVES, _LONGEST_CURVE = 6, 8
"""How many curves are written out, and how many terms each may have."""
_COLUMNS = 121
_LONGEST_LABEL = 30


def with_work(proof: Judgement | Unproved, case: Case[Any, Any], sheet: Worksheet, draw: bool) -> Judgement | Unproved:
    if isinstance(proof, Unproved) or not proof.holds:
        return proof
    figures = cell_figures(case, sheet) if draw else []
    return replace(proof, notes=[*proof.notes, *work_notes(sheet)], figures=[*proof.figures, *figures])


def work_notes(sheet: Worksheet, meanings: Mapping[str, str] = _MEANINGS) -> list[str]:
    notes = [f"{meanings[name]}: $${name} = {latex(value)}$$" for name, value in sheet.polynomials.items()]
    if sheet.curves:
        short = [curve for curve in sheet.curves if len(sympy.Add.make_args(curve)) <= _LONGEST_CURVE][:_MOST_CURVES]
        equations = [f"${latex(curve)} = 0$" for curve in short]
        if longer := len(sheet.curves) - len(short):
            equations.append(f"{longer} longer {'equation' if longer == 1 else 'equations'}")
        notes.append(f"The region is cut by {', '.join(equations)}.")
    return notes


def cell_figures(case: Case[Any, Any], sheet: Worksheet) -> list[Figure]:
    """Return the curves and a point of each cell, if the region lies in a rectangle."""
    intervals = case.region.intervals
    ends = [end for interval in intervals for end in (interval.low, interval.high)]
    if len(intervals) != 2 or not all(end.is_number and end.is_finite for end in ends):
        return []
    (x, y), (left, right, bottom, top) = case.region.variables, map(float, ends)
    series = [Series(x=[left, right, right, left, left], y=[bottom, bottom, top, top, bottom], style="guide")]
    for curve in sheet.curves:
        xs, ys = traced(curve, x, y, (left, right), (bottom, top))
        label = f"{written(curve)} = 0"
        if len(label) > _LONGEST_LABEL:
            label = f"a curve of degree {sympy.total_degree(curve)}"
        if xs:
            series.append(Series(label=label, x=xs, y=ys))
    for dimension, label in ((2, "open cells"), (1, "arcs"), (0, "vertices")):
        if points := sorted({tuple(point) for size, point in sheet.cells if size == dimension}):
            series.append(Series(label=label, x=[a for a, _ in points], y=[b for _, b in points], style="points"))
    panel = Panel(title=case.label, x_label=x.name, y_label=y.name, series=series)
    return [Figure(title="The cells of the proof, and the point examined in each", panels=[panel])]


def traced(
    curve: Expr, x: Symbol, y: Symbol, across: tuple[float, float], up: tuple[float, float], columns: int = _COLUMNS
) -> tuple[list[float | None], list[float | None]]:
    """Return the branches of a curve within a rectangle, one after the other, with None between them.

    It is traced along both axes, since a trace along one leaves a gap where the curve turns back.
    """
    xs, ys = _graphs(curve, x, y, across, up, columns)
    more_ys, more_xs = _graphs(curve, y, x, up, across, columns)
    return xs + more_xs, ys + more_ys


def _graphs(
    curve: Expr, x: Symbol, y: Symbol, across: tuple[float, float], up: tuple[float, float], columns: int
) -> tuple[list[float | None], list[float | None]]:
    """Return the branches as functions of x."""
    in_x = [[float(term) for term in sympy.Poly(part, x).all_coeffs()] for part in sympy.Poly(curve, y).all_coeffs()]
    finished: list[list[tuple[float, float]]] = []
    branches: list[list[tuple[float, float]]] = []
    for place in np.linspace(*across, columns):
        roots = np.roots([np.polyval(part, place) for part in in_x])
        heights = sorted(root.real for root in roots if root.imag == 0 and up[0] <= root.real <= up[1])
        if len(heights) != len(branches):
            finished += branches
            branches = [[] for _ in heights]
        for branch, height in zip(branches, heights, strict=True):
            branch.append((place, height))
    points = [point for branch in (*finished, *branches) for point in (*branch, (None, None))]
    return [a for a, _ in points], [b for _, b in points]
