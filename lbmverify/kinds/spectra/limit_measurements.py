"""Each expectation about a limit spectrum at given parameters, in floating point. This works for any stencil."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

import numpy as np
from flint import acb, ctx

from lbmverify.algebra.algebraic.numbers import decimal, rounded
from lbmverify.algebra.decide.enclosure import Balls
from lbmverify.algebra.quotient_ring import Z, ball
from lbmverify.algebra.roots.approximate import BITS, NEGLIGIBLE, is_among
from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.limit.curves import TOLERANCE
from lbmverify.analysis.spectra.limit.limit import LimitSpectrum, limit_spectrum
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.claims.case import Case
from lbmverify.claims.exhibits import Table
from lbmverify.claims.findings import Judgement, measured
from lbmverify.claims.witnesses import far_from, observed_otherwise, other_digits, outside
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.spectra.limit_fields import Isolated, Limit, LimitSetting
from lbmverify.kinds.spectra.limit_proofs import ALL_ISOLATED, PROPERTIES, STATED_EIGENVALUES, STATED_SET, added_words
from lbmverify.kinds.spectra.matrix_choice import chosen_form, mesh_of
from lbmverify.kinds.spectra.plane_sets import Path, curve_path, function_of, missed, number, segment_path
from lbmverify.scheme.syntax import Formula

LimitClaim: TypeAlias = Case[LimitSetting, Limit]

_PHASES = 24
_ROUNDING = 1e-9
"""How far rounding may move a point of a curve."""


def _paths(case: LimitClaim) -> list[Path]:
    expect, scope = case.expect, case.scope
    ends = [*expect.segments, *((point, point) for point in expect.points)]
    segments = [segment_path(number(scope, start), number(scope, end)) for start, end in ends]
    return [*(curve_path(scope, curve) for curve in expect.curves), *segments]


def _shape(case: LimitClaim, limit: LimitSpectrum) -> Judgement:
    paths = _paths(case)
    stated = np.concatenate([np.empty(0, complex), *(path.sample() for path in paths)])
    if len(undefined := stated[~np.isfinite(stated)]):
        return measured(observed_otherwise(0, len(undefined)), STATED_SET, "one of its formulas is undefined")
    if len(extra := stated[~limit.are_dense(stated)]):
        found = f"its point {decimal(extra[0])} is not in the limit"
        return measured(observed_otherwise(0, len(extra)), STATED_SET, found)
    absent = missed(paths, limit.dense_points(_PHASES))
    found = f"it lacks the limit point {decimal(absent[0])}" if len(absent) else "it and the limit contain each other"
    return measured(observed_otherwise(0, len(absent)), STATED_SET, found)


def is_near_both(case: LimitClaim, limit: LimitSpectrum, z: complex) -> bool:
    """Return whether a point is within the tolerance of the stated set, and of the limit."""
    point = np.array([z])
    return bool(limit.are_dense(point).all()) and not len(missed(_paths(case), point))


def _periodic_limit(case: LimitClaim) -> LimitSpectrum:
    return limit_spectrum(chosen_form(case, ends="circulant"))


def _exceptions(name: str, case: LimitClaim, limit: LimitSpectrum) -> Points:
    """Return the sampled points that speak against a property."""
    z = limit.dense_points(_PHASES)
    if name == "symmetric":
        mirrored = np.append(-z, z.conj())
        return mirrored[~limit.are_dense(mirrored)]
    if name == "in_unit_disk":
        return z[abs(z) > 1 + _ROUNDING]
    periodic = _periodic_limit(case)
    if name == "enclosed":
        return z[~periodic.encloses(z)]
    theirs = periodic.dense_points(_PHASES)
    return np.append(z[~periodic.are_dense(z)], theirs[~limit.are_dense(theirs)])


def _property(name: str, case: LimitClaim, limit: LimitSpectrum) -> Judgement:
    words, denial = PROPERTIES[name], f"not {PROPERTIES[name]}"
    expected = words if getattr(case.expect, name) else denial
    found = denial if len(_exceptions(name, case, limit)) else words
    return measured(observed_otherwise(expected, found), expected, found)


def _isolated(case: LimitClaim, limit: LimitSpectrum) -> Judgement:
    unlisted = list(limit.isolated)
    found = ", ".join(f"{decimal(point.value)} (×{point.multiplicity})" for point in unlisted) or "none"
    for entry in case.expect.isolated or ():
        wanted = case.scope.integer(entry.multiplicity)
        fitting = [point for point in (unlisted if wanted else limit.isolated) if _fits(case, entry, point.z)]
        best = next((point for point in fitting if point.multiplicity == wanted), fitting[0] if fitting else None)
        witness = observed_otherwise(wanted, best.multiplicity if best else 0)
        if witness is not None:
            return measured(witness, f"the isolated point {entry} (×{wanted})", found, entry.multiplicity.location)
        if best is not None:
            unlisted.remove(best)
    return measured(observed_otherwise(0, len(unlisted)), ALL_ISOLATED, found)


def _fits(case: LimitClaim, entry: Isolated, z: acb) -> bool:
    with ctx.workprec(BITS):
        if entry.z and not is_among(z, [ball(case.scope.value(entry.z))]):
            return False
        if entry.re and other_digits(entry.re, lambda _: z.real):
            return False
        if entry.im and other_digits(entry.im, lambda _: z.imag):
            return False
        if entry.root_of is None:
            return True
        value = Balls({Z: z}).of(case.scope.including({"z": Z}).value(entry.root_of))
        return bool(abs(value) < NEGLIGIBLE)


def _added(case: LimitClaim, limit: LimitSpectrum, formulas: Sequence[Formula], *, is_all: bool) -> Judgement:
    expected, location = added_words(formulas, is_all=is_all), formulas[0].location if formulas else None
    found = limit.beyond(limit_spectrum(chosen_form(case, ends="toeplitz")))
    if found is None:
        if not is_all:
            raise Inconclusive("the boundaries add a whole curve")
        return measured(observed_otherwise("points", "a whole curve"), expected, "a whole curve", location)
    with ctx.workprec(BITS):
        stated = [ball(case.scope.value(formula)) for formula in formulas]
        added = [point for point in found if not is_among(point, [acb(0)])]
        unmatched = [point for point in stated if not is_among(point, added)]
        if is_all:
            unmatched += [point for point in added if not is_among(point, stated)]
    words = "{" + ", ".join(decimal(rounded(point)) for point in added) + "}"
    return measured(observed_otherwise(0, len(unmatched)), expected, words, location)


def _eigenvalues(case: LimitClaim, limit: LimitSpectrum) -> Judgement:
    from scipy.optimize import linear_sum_assignment

    formulas, points = case.expect.eigenvalues or [], mesh_of(case)
    found, location = spectrum(chosen_form(case), points).values(), formulas[0].location
    with np.errstate(all="ignore"):
        stated = np.concatenate([function_of("k", case.scope, formula)(np.arange(points)) for formula in formulas])
    defined = int(np.isfinite(stated).sum())
    witness = observed_otherwise(len(stated), defined) or observed_otherwise(defined, len(found))
    if witness is not None:
        return measured(witness, f"{defined} eigenvalues of {len(stated)} formulas", str(len(found)), location)
    distances = abs(stated[:, None] - found)
    error = float(distances[linear_sum_assignment(distances)].max())
    text = f"each within {TOLERANCE:g}, with its multiplicity" if error <= TOLERANCE else f"one is {error:.3g} away"
    return measured(outside(error, high=TOLERANCE), STATED_EIGENVALUES, text, location)


def _order(case: LimitClaim, limit: LimitSpectrum) -> Judgement:
    formula, form, meshes = case.expect.order, chosen_form(case), sorted(set(case.given.meshes))
    assert formula is not None
    if len(meshes) < 2:
        raise InputError("an order needs at least two meshes", formula.location)
    order = number(case.scope, formula)
    if order.imag:
        raise InputError(f"{formula} should be a real number", formula.location)
    distances = [limit.distance(spectrum(form, points).values()) for points in meshes]
    if min(distances) < _ROUNDING:
        raise Inconclusive("the spectrum is at its limit to within rounding, so it shows no order")
    slope = -float(np.polyfit(np.log(meshes), np.log(distances), 1)[0])
    tolerance = number(case.scope, case.given.tolerance).real
    rows = [[str(points), f"{distance:.3g}"] for points, distance in zip(meshes, distances, strict=True)]
    table = Table(title=case.label, headers=["J", "distance from the limit"], rows=rows)
    words = f"a distance of order J^-({formula} ± {tolerance:g})", f"J^{-slope:.2f}"
    return measured(far_from(slope, order.real, tolerance), *words, formula.location, tables=[table])


MEASUREMENTS: dict[str, Callable[[LimitClaim, LimitSpectrum], Judgement]] = {
    "shape": _shape,
    **{name: partial(_property, name) for name in PROPERTIES},
    "isolated": _isolated,
    "adds": lambda case, limit: _added(case, limit, case.expect.adds or [], is_all=True),
    "adds_at_least": lambda case, limit: _added(case, limit, case.expect.adds_at_least or [], is_all=False),
    "eigenvalues": _eigenvalues,
    "order": _order,
}
