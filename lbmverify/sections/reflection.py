"""The reflection coefficients of each boundary: at z = 1, at z = -1, and at each unstable mode."""

from collections.abc import Iterator
from typing import Any

from lbmverify.algebra.algebraic.numbers import Algebraic, decimal
from lbmverify.analysis.stability.point.gks import gks, stable_problem
from lbmverify.analysis.stability.point.reflection import Term, reflection
from lbmverify.claims.exhibits import Table
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, Side
from lbmverify.sections.normal_modes import in_spec, json_order, one_wave_number, pair
from lbmverify.sections.section import Request, Section

Points = dict[Algebraic, list[list[Term]]]

_HIGHEST_DEGREE = 16
"""A mode whose z has a higher algebraic degree is left out, as exact arithmetic there is slow."""
_MOST_WAVES = 2
"""With more incident waves, exact pole orders would take many seconds."""
_POLE = 1e6
"""Just outside the unit circle, a coefficient that is larger than this is taken for a pole."""
_ON_THE_CIRCLE = 1e-6
"""The roots are taken just outside z, which moves a double one by about 1e-10."""
_ENDS = (Algebraic.of(1), Algebraic.of(-1))


def section(request: Request) -> Section:
    form = linear_form(request.scheme)
    if max(stable_problem(form, side).bulk.outgoing for side in SIDES) > _MOST_WAVES:
        return _in_floats(form, request)
    found: dict[Side, Points] = {}
    declined: dict[Side, Inconclusive | NotApplicable] = {}
    for side in SIDES:
        try:
            found[side] = _points(form, side)
        except (Inconclusive, NotApplicable) as reason:
            declined[side] = reason
    if not found:
        raise declined["left"]
    data: dict[str, Any] = {
        side: _as_json(found[side]) if side in found else _declined(declined[side]) for side in SIDES
    }
    rows = [
        [side, str(z), f"{name} {term}"]
        for side, points in found.items()
        for z, matrix in points.items()
        for name, term in _entries(matrix)
    ]
    return Section(
        title="Reflection",
        evidence=Evidence.CERTIFIED,
        answers={},
        data=data,
        text=[
            f"R is the amplitude of {form.moment_names[0]} that a boundary sends back, for a wave z^n of amplitude 1 at"
            " its node. The slowest waves have z = 1, and those that alternate from step to step have z = -1.",
            *(" ".join(_sentences(form, side, points)) for side, points in found.items()),
            *(f"On the {side}, {reason}." for side, reason in declined.items()),
        ],
        warnings=one_wave_number(request.scheme)[1],
        tables=[Table(headers=["side", "z", "coefficient"], rows=rows)],
        claims=[_claim(side, z, points[z]) for side, points in found.items() for z in _ENDS],
    )


def _in_floats(form: LinearForm, request: Request) -> Section:
    """Return the section of a scheme with many waves: each matrix at z = 1 and z = -1, without the orders of poles."""
    data: dict[str, Any] = {}
    rows = []
    for side in SIDES:
        matrices = {z: reflection(form, side).values(z) for z in _ENDS}
        finite = {
            z: [[None if abs(value) > _POLE else value for value in row] for row in own] for z, own in matrices.items()
        }
        data[side] = {
            "points": [
                {
                    "z": pair(complex(z)),
                    "matrix": [[{"value": None if value is None else pair(value)} for value in row] for row in own],
                }
                for z, own in finite.items()
            ]
        }
        rows += [
            [side, str(z), ", ".join("infinite" if value is None else decimal(_tidy(value)) for value in row)]
            for z, own in finite.items()
            for row in own
        ]
    return Section(
        title="Reflection",
        evidence=Evidence.MEASURED,
        answers={},
        data=data,
        text=[
            "Each row is a wave that leaves the boundary, and each column one that arrives, by decreasing |kappa|."
            " With this many waves the matrix is only evaluated, just outside z = 1 and z = -1."
        ],
        warnings=one_wave_number(request.scheme)[1],
        tables=[Table(headers=["side", "z", "row of R"], rows=rows)],
    )


def _tidy(value: complex) -> complex:
    return complex(round(value.real, 6) + 0.0, round(value.imag, 6) + 0.0)


def _points(form: LinearForm, side: Side) -> Points:
    coefficients = reflection(form, side)
    points = {z: coefficients.at(z) for z in _ENDS}
    modes = (mode.z for mode in gks(form, side).modes if mode.z.degree <= _HIGHEST_DEGREE)
    return points | {z: coefficients.at(z) for z in modes}


def _entries(matrix: list[list[Term]]) -> Iterator[tuple[str, Term]]:
    single = len(matrix) == len(matrix[0]) == 1
    for i, row in enumerate(matrix, 1):
        for j, term in enumerate(row, 1):
            yield "R" if single else f"R[{i}, {j}]", term


def _sentences(form: LinearForm, side: Side, points: Points) -> Iterator[str]:
    modes = {mode.z for mode in gks(form, side).modes}
    for z, matrix in points.items():
        if all(term.value is not None for _, term in _entries(matrix)):
            yield f"At z = {z} the {side} boundary {_sent_back(matrix, *reflection(form, side).roots(z))}."
        elif z in modes:
            yield f"Near z = {z} the {side} boundary amplifies without bound, since it has a mode there."
        else:
            yield f"At z = {z} the {side} boundary has no mode: R is infinite as the arriving amplitude vanishes."


def _sent_back(matrix: list[list[Term]], reflected: list[complex], incident: list[complex]) -> str:
    """Return the size of a finite reflection. Of several roots, only those with |kappa| = 1 are waves that travel."""

    def travels(kappa: complex) -> bool:
        return abs(abs(kappa) - 1) < _ON_THE_CIRCLE

    sizes = [[abs(complex(term.value or 0)) for term in row] for row in matrix]
    if len(reflected) == len(incident) == 1:
        return f"sends back {sizes[0][0]:.4g} times the wave"
    of_waves = [
        sizes[row][column]
        for row, leaving in enumerate(reflected)
        for column, arriving in enumerate(incident)
        if travels(leaving) and travels(arriving)
    ]
    if not of_waves:
        return "sends back no wave that travels: the coefficients are those of layers near it"
    factor = f"up to {max(of_waves):.4g}" if len(of_waves) > 1 else f"{of_waves[0]:.4g}"
    layers = "" if all(map(travels, [*reflected, *incident])) else "; the other coefficients are those of layers"
    return f"sends back {factor} times the wave{layers}"


def _declined(reason: Inconclusive | NotApplicable) -> dict[str, Any]:
    return {"status": "inconclusive" if isinstance(reason, Inconclusive) else "not applicable", "reason": str(reason)}


def _as_json(points: Points) -> dict[str, Any]:
    def entry(term: Term) -> dict[str, Any]:
        return {
            "value": term.value and pair(complex(term.value)),
            "pole_order": None if term.pole_order is None else json_order(term.pole_order),
            "leading": pair(complex(term.leading)),
        }

    return {
        "points": [
            {"z": pair(complex(z)), "matrix": [[entry(term) for term in row] for row in matrix]}
            for z, matrix in points.items()
        ]
    }


def _claim(side: Side, z: Algebraic, matrix: list[list[Term]]) -> dict[str, Any]:
    expect: dict[str, Any] = {"leading": [[in_spec(term.leading) for term in row] for row in matrix]}
    if all(term.pole_order is not None for _, term in _entries(matrix)):
        expect["pole_order"] = [[term.pole_order for term in row] for row in matrix]
    if len(matrix) == len(matrix[0]) == 1:
        expect = {key: rows[0][0] for key, rows in expect.items()}
    return {
        "id": f"reflection.{side}.{'steady' if z.rational == 1 else 'alternating'}",
        "statement": f"On the {side} at z = {z}, {'; '.join(f'{name} {term}' for name, term in _entries(matrix))}.",
        "kind": "reflection",
        "given": {"side": side, "z": written(z.expr)},
        "expect": expect,
    }
