"""The points that the eigenvalues tend to as the mesh grows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lbmverify.algebra.quotient_ring import ball
from lbmverify.analysis.spectra.limit.limit import LimitSpectrum, limit_spectrum
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.claims.exhibits import Figure
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import unequal
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.every_mesh import onward
from lbmverify.kinds.spectra.exact_limits import (
    LimitCase,
    LimitRequirement,
    for_every_member,
    half_the_time,
    refutation,
    throughout,
)
from lbmverify.kinds.spectra.limit_fields import Limit, LimitSetting
from lbmverify.kinds.spectra.limit_figures import dots, limit_series, plane_figure
from lbmverify.kinds.spectra.limit_measurements import MEASUREMENTS, LimitClaim, is_near_both
from lbmverify.kinds.spectra.limit_proofs import PROPERTIES, REQUIREMENTS, stated_points, subjects
from lbmverify.kinds.spectra.matrix_choice import chosen_form, mesh_of, unread_keys
from lbmverify.scheme.validation import formulas_in

_READERS = {"meshes": "order", "tolerance": "order"}


def check(case: LimitClaim) -> Judgement:
    limit, setting = limit_spectrum(chosen_form(case)), LimitCase(case)
    findings = [_by_both_methods(name, setting, limit) for name in subjects(case.expect)]
    figures = [_figure(case, limit)] if case.given.figure else []
    return all_of(findings, notes=unread_keys(case, _READERS), figures=figures)


def _by_both_methods(name: str, setting: LimitCase, limit: LimitSpectrum) -> Judgement:
    """Measure an expectation, and decide it exactly where that can be done. Each method checks the other."""
    if name in PROPERTIES and not getattr(setting.case.expect, name):
        return _denial(name, setting.case, limit)
    measurement = MEASUREMENTS[name](setting.case, limit)
    try:
        with half_the_time():
            requirement = REQUIREMENTS[name](setting)
            occurrence = setting.occurrence(requirement)
    except Inconclusive:
        return _with_exact_witness(setting, measurement) if name == "shape" and not measurement.holds else measurement
    if occurrence is None:
        if not measurement.holds:
            raise Inconclusive(f"'{requirement.expected}' holds exactly, but floating point finds: {measurement.found}")
        return certified(None, measurement.expected, measurement.found, measurement.location)
    is_rounded = name == "shape" and measurement.holds and _has_decimals(setting.case)
    if is_rounded and is_near_both(setting.case, limit, complex(ball(occurrence.z))):
        return measurement  # It is right to within the tolerance, as a set that is written with decimals can be.
    return refutation(requirement, occurrence)


def _denial(name: str, case: LimitClaim, limit: LimitSpectrum) -> Judgement:
    """Decide that the limit lacks a property by deciding whether it has it, so that the two never agree."""
    affirmed = replace(case, expect=case.expect.model_copy(update={name: True}))
    finding = _by_both_methods(name, LimitCase(affirmed), limit)
    if finding.evidence is Evidence.MEASURED:
        return MEASUREMENTS[name](case, limit)
    denial = f"not {PROPERTIES[name]}"
    found = PROPERTIES[name] if finding.holds else denial
    return certified(unequal(denial, found), denial, found)


def _has_decimals(case: LimitClaim) -> bool:
    formulas = [*formulas_in(case.expect), *(macro.body for macro in case.macros.values())]
    return any("." in formula.text for formula in formulas)


def _with_exact_witness(setting: LimitCase, measurement: Judgement) -> Judgement:
    """Return a shape's refutation at an exact point of one of its curves, or else the measured one."""
    try:
        requirement = stated_points(setting)
        occurrence = setting.occurrence(requirement)
        return measurement if occurrence is None else refutation(requirement, occurrence)
    except Inconclusive:
        return measurement


def _requirements(setting: LimitCase) -> Iterator[LimitRequirement]:
    return (REQUIREMENTS[name](setting) for name in subjects(setting.case.expect))


def prove(case: LimitClaim) -> Judgement | Unproved:
    proof = throughout(LimitCase(case), _requirements)
    if isinstance(proof, Unproved):
        return proof
    inside = map(case.at, case.region.inner_points(1) if case.given.figure else ())
    figures = [_figure(there, limit_spectrum(chosen_form(there))) for there in inside]
    return replace(proof, notes=[*proof.notes, *unread_keys(case, _READERS)], figures=figures)


@onward
def prove_onward(case: LimitClaim) -> Induction | Unproved:
    return for_every_member(case, _requirements, unread_keys(case, _READERS))


def _figure(case: LimitClaim, limit: LimitSpectrum) -> Figure:
    series = limit_series("limit", limit)
    if "J" in case.values:
        series += limit_series("periodic limit", limit_spectrum(chosen_form(case, ends="circulant")))
        series += dots("eigenvalues", spectrum(chosen_form(case), mesh_of(case)).values())
    if case.expect.model_fields_set & {"isolated", "adds", "adds_at_least", "order"}:
        series += dots("isolated limits", np.array([point.value for point in limit.isolated]))
    return plane_figure("Spectra and their limits" if "J" in case.values else "Limit spectra", case.label, series)


KIND = OwnKind(LimitSetting, Limit, check, prove, variables=("J",), searches=4, prove_onward=prove_onward)
