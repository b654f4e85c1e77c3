"""The points that the eigenvalues tend to as the mesh grows."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import sympy
from flint import acb, ctx

from lbmverify.algebra.algebraic.numbers import decimal, rounded
from lbmverify.algebra.quotient_ring import ball
from lbmverify.algebra.roots.approximate import BITS, NEGLIGIBLE, Points, is_among
from lbmverify.analysis.spectra.limit.curves import TOLERANCE
from lbmverify.analysis.spectra.limit.limit import LimitSpectrum, limit_spectrum
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.claims.exhibits import Figure, Table
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.errors import Inconclusive, InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.limit_fields import Isolated, Limit, Setting
from lbmverify.kinds.spectra.limit_figures import dots, limit_series, plane_figure
from lbmverify.kinds.spectra.matrix_choice import chosen_form, mesh_of
from lbmverify.kinds.spectra.plane_sets import curve_path, function_of, missed, number, segment_path
from lbmverify.scheme.syntax import Formula

_Case = Case[Setting, Limit]
_PHASES = 24


def check(case: _Case) -> Finding:
    limit = limit_spectrum(chosen_form(case))
    parts = (_shape, _properties, _isolated, _added, _eigenvalues, _order)
    findings = [finding for part in parts for finding in part(case, limit)]
    return all_of(findings, figures=[_figure(case, limit)] if case.given.figure else [])


def _measured(holds: Any, expected: str, found: str, formula: Formula | None = None, **more: Any) -> Finding:
    return Finding(bool(holds), Evidence.MEASURED, expected, found, formula.location if formula else None, **more)


def _listed(points: Sequence[Any]) -> str:
    return "{" + ", ".join(decimal(rounded(acb(point))) for point in points) + "}"


def _shape(case: _Case, limit: LimitSpectrum) -> Iterator[Finding]:
    expect, scope = case.expect, case.scope
    if not expect.model_fields_set & {"curves", "segments", "points"}:
        return
    ends = [*expect.segments, *((point, point) for point in expect.points)]
    paths = [curve_path(scope, curve) for curve in expect.curves]
    paths += [segment_path(number(scope, start), number(scope, end)) for start, end in ends]
    stated = np.concatenate([np.empty(0, complex), *(path.sample() for path in paths)])
    if not np.isfinite(stated).all():
        yield _measured(False, "the stated set", "one of its formulas is undefined")
    elif len(extra := stated[~limit.are_dense(stated)]):
        yield _measured(False, "the stated set", f"its point {decimal(extra[0])} is not in the limit")
    elif len(absent := missed(paths, limit.dense_points(_PHASES))):
        yield _measured(False, "the stated set", f"it lacks the limit point {decimal(absent[0])}")
    else:
        yield _measured(True, "the stated set", "it and the limit contain each other")


def _properties(case: _Case, limit: LimitSpectrum) -> Iterator[Finding]:
    def in_periodic(points: Points) -> Any:
        periodic = limit_spectrum(chosen_form(case, ends="circulant"))
        return periodic.are_dense(points).all() and limit.are_dense(periodic.dense_points(_PHASES)).all()

    tests = {
        "symmetric": ("symmetric about both axes", lambda z: limit.are_dense(np.append(-z, z.conj())).all()),
        "in_unit_disk": ("in the closed unit disk", lambda z: (abs(z) <= 1 + 1e-9).all()),
        "enclosed": (
            "enclosed by the periodic limit",
            lambda z: limit_spectrum(chosen_form(case, ends="circulant")).encloses(z).all(),
        ),
        "periodic": ("the periodic limit", in_periodic),
    }
    for name, (words, test) in tests.items():
        if (expected := getattr(case.expect, name)) is not None:
            found = bool(test(limit.dense_points(_PHASES)))  # type: ignore[no-untyped-call]
            yield _measured(found == expected, "not " * (not expected) + words, "not " * (not found) + words)


def _isolated(case: _Case, limit: LimitSpectrum) -> Iterator[Finding]:
    if (entries := case.expect.isolated) is None:
        return
    left = list(limit.isolated)
    found = ", ".join(f"{decimal(point.value)} (×{point.multiplicity})" for point in left) or "none"
    for entry in entries:
        wanted = case.scope.integer(entry.multiplicity)
        fitting = [point for point in left if point.multiplicity == wanted and _is(case, entry, point.z)]
        if fitting:
            left.remove(fitting[0])
        elif wanted or any(_is(case, entry, point.z) for point in limit.isolated):
            yield _measured(False, f"the isolated point {entry} (×{wanted})", found, entry.multiplicity)
    yield _measured(not left, "the listed isolated points and no other", found)


def _is(case: _Case, entry: Isolated, z: Any) -> bool:
    with ctx.workprec(BITS):
        if entry.z and not is_among(z, [ball(case.scope.value(entry.z))]):
            return False
        if any(digits and not digits.matches(float(part)) for digits, part in ((entry.re, z.real), (entry.im, z.imag))):
            return False
        if not entry.root_of:
            return True
        parts = (part.mid().man_exp() for part in (z.real, z.imag))
        real, imag = (int(mantissa) * sympy.Integer(2) ** int(exponent) for mantissa, exponent in parts)
        return bool(abs(ball(case.scope.including({"z": real + sympy.I * imag}).value(entry.root_of))) < NEGLIGIBLE)


def _added(case: _Case, limit: LimitSpectrum) -> Iterator[Finding]:
    for formulas, whole in ((case.expect.adds, True), (case.expect.adds_at_least, False)):
        if formulas is None:
            continue
        if not formulas and not whole:
            raise InputError("'adds_at_least' with no point could not fail")
        expected = f"the boundaries add {'' if whole else 'at least '}{{{', '.join(map(str, formulas))}}}"
        found = limit.beyond(limit_spectrum(chosen_form(case, ends="toeplitz")))
        if found is None and not whole:
            raise Inconclusive("the boundaries add a whole curve")
        with ctx.workprec(BITS):
            stated = [ball(case.scope.value(formula)) for formula in formulas]
            added = [point for point in found or () if not is_among(point, [0])]
            holds = found is not None and all(is_among(point, added) for point in stated)
            holds = holds and (not whole or all(is_among(point, stated) for point in added))
        yield _measured(holds, expected, "a whole curve" if found is None else _listed(added), *formulas[:1])


def _eigenvalues(case: _Case, limit: LimitSpectrum) -> Iterator[Finding]:
    if not (formulas := case.expect.eigenvalues):
        return
    from scipy.optimize import linear_sum_assignment

    points, expected = mesh_of(case), "the stated eigenvalues"
    found = spectrum(chosen_form(case), points).values()
    with np.errstate(all="ignore"):
        stated = np.concatenate([function_of("k", case.scope, formula)(np.arange(points)) for formula in formulas])
    if len(stated) != len(found) or not np.isfinite(stated).all():
        yield _measured(False, f"{np.isfinite(stated).sum()} eigenvalues", str(len(found)), formulas[0])
        return
    distances = abs(stated[:, None] - found)
    error = distances[linear_sum_assignment(distances)].max()
    text = f"each within {TOLERANCE:g}, with its multiplicity" if error <= TOLERANCE else f"one is {error:.3g} away"
    yield _measured(error <= TOLERANCE, expected, text, formulas[0])


def _order(case: _Case, limit: LimitSpectrum) -> Iterator[Finding]:
    if not (formula := case.expect.order):
        return
    form, meshes = chosen_form(case), sorted(set(case.given.meshes))
    if len(meshes) < 2:
        raise InputError("an order needs at least two meshes", formula.location)
    distances = [limit.distance(spectrum(form, points).values()) for points in meshes]
    if min(distances) < 1e-9:
        raise Inconclusive("the spectrum is at its limit to within rounding, so it shows no order")
    slope, order = -np.polyfit(np.log(meshes), np.log(distances), 1)[0], number(case.scope, formula)
    tolerance = number(case.scope, case.given.tolerance).real
    rows = [[str(points), f"{distance:.3g}"] for points, distance in zip(meshes, distances, strict=True)]
    table = Table(title=case.label, headers=["J", "distance from the limit"], rows=rows)
    expected = f"a distance of order J^-({formula} ± {tolerance:g})"
    yield _measured(abs(slope - order) <= tolerance, expected, f"J^{-slope:.2f}", formula, tables=[table])


def _figure(case: _Case, limit: LimitSpectrum) -> Figure:
    if "J" not in case.values:
        return plane_figure("Limit spectra", case.label, limit_series("limit", limit))
    series = [
        *limit_series("limit", limit),
        *limit_series("periodic limit", limit_spectrum(chosen_form(case, ends="circulant"))),
        *dots("eigenvalues", spectrum(chosen_form(case), mesh_of(case)).values()),
    ]
    if case.expect.model_fields_set & {"isolated", "adds", "adds_at_least", "order"}:
        series += dots("isolated limits", np.array([point.value for point in limit.isolated]))
    return plane_figure("Spectra and their limits", case.label, series)


KIND = Kind(Setting, Limit, check, variables=("J",), searches=4)
