"""The figure of the roots of a boundary's eigenvalue problem."""

from typing import Literal

import numpy
from flint import fmpq
from sympy import Rational

from lbmverify.algebra.polynomials import Polynomial, coefficients, degree
from lbmverify.algebra.stratum import KAPPA, Z
from lbmverify.analysis.stability.region.eigenvalue_problem import EigenvalueProblem
from lbmverify.claims.exhibits import Figure, Panel, Series

_POINTS = 60


def moduli_figure(problem: EigenvalueProblem, label: str) -> Figure:
    """Return |z| and |kappa| along the one interval, for the roots that are not rational in the parameters."""
    ((variable, name),) = problem.stratum.free.items()
    places = (problem.stratum.region.at([Rational(k, _POINTS)]) for k in range(1, _POINTS))
    relation, curves = problem.relation(), [each for each in problem.frequencies() if degree(each, Z) > 1]
    points = []
    for value in (place[name] for place in places if place):
        at: dict[int | str, fmpq] = {variable: fmpq(value.p, value.q)}
        parts = [_floats(part.subs(at)) for part in coefficients(relation, KAPPA)]
        for z in (z for curve in curves for z in numpy.roots(_floats(curve.subs(at)))):
            kappas = numpy.roots([numpy.polyval(part, z) for part in reversed(parts)])
            points += [(float(value), z.imag == 0, abs(z), abs(kappa)) for kappa in kappas if z.imag >= 0]
    circle = Series(x=[min(points)[0], max(points)[0]] if points else [], y=[1, 1] if points else [], style="guide")
    panels = []
    for column, quantity in ((2, "|z|"), (3, "|κ|")):
        series = [
            Series(label=kind, x=[point[0] for point in own], y=[point[column] for point in own], style="points")
            for kind, real in (("real root", True), ("complex pair", False))
            if (own := sorted(point for point in points if point[1] == real))
        ]
        scale: Literal["log", "linear"] = "log" if column == 3 else "linear"
        panels.append(Panel(title=label, x_label=name.name, y_label=quantity, y_scale=scale, series=[*series, circle]))
    return Figure(title="Moduli of the roots of the eigenvalue problem", panels=panels)


def _floats(polynomial: Polynomial) -> list[float]:
    return [float(part.leading_coefficient()) if part else 0.0 for part in reversed(coefficients(polynomial, Z))]
