"""The eigenvalues on the user's mesh, and the meshes on which none is outside the unit circle."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

from lbmverify.analysis.spectra.mesh.rounded import MARGIN, rounded_eigenvalues
from lbmverify.analysis.spectra.mesh.spectrum import Spectrum, spectrum
from lbmverify.analysis.spectra.mesh.threshold import MeshThreshold, mesh_threshold, safe_from
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.spectrum_figures import spectrum_figure, threshold_text
from lbmverify.process.deadline import seconds_left, time_limit
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import SIDES
from lbmverify.sections.normal_modes import wave_vector_text
from lbmverify.sections.section import Request, Section

# In unknowns, so that a larger scheme gets fewer meshes.
_ALWAYS = 128
"""Every mesh up to this size is checked."""
_STRETCH = 1200
"""So is every mesh up to this size, if that reaches the bound beyond which all behave alike."""
_SEARCH = 600
"""How far the search for a safe mesh goes without such a bound."""
_FARTHEST = 20_000
"""The largest such bound that is looked for."""
_SHARE_OF_SEARCH = 0.6
"""Of the time that is left. The search gives up after that, so that the answer on the user's mesh is not lost."""

_VISIBLE_EXCESS = 1e-7
"""A radius that is nearer to 1 is written as its distance from 1."""
_A_BILLION_STEPS = 1e-9
"""A radius that exceeds 1 by less takes that long to show."""


@dataclass(frozen=True)
class _Advice:
    """What is known of the other meshes."""

    threshold: MeshThreshold
    safe: int | None
    """The smallest mesh from which on all are stable, as far as they were checked."""
    answer: str


def section(request: Request) -> Section:
    scheme, points = request.scheme, request.points
    form = linear_form(scheme)
    found = spectrum(form, points)
    wave = wave_vector_text(scheme)
    where = _where(request)
    verdict = "stable" if found.stable else f"unstable, with {found.outside} of {found.size} eigenvalues outside"
    answers = {"on this mesh": f"{verdict} ({where}): spectral radius {_radius(found)}"}
    data: dict[str, Any] = {"points": points, "radius": float(f"{found.radius:.15g}"), "outside": found.outside}
    data |= {"on": found.on, "inside": found.inside}
    text = [
        f"At {where}, the one-step matrix has {found.inside} eigenvalues inside the unit circle, {found.on} on it and "
        f"{found.outside} outside. Its spectral radius is {_radius(found)}.",
        *_remarks(found),
    ]
    claims, advice = [_spectrum_claim(found)], None
    try:
        with time_limit(_SHARE_OF_SEARCH * seconds_left(math.inf)):
            advice = _advice(form, found) if form.boundaries and not wave else None
    except Inconclusive as reason:
        text.append(f"Other meshes were not decided: {reason}.")
    if advice:
        threshold = advice.threshold
        answers["smallest safe mesh"] = advice.answer
        text.append(threshold_text(threshold))
        data["threshold"] = {"safe": advice.safe, **vars(threshold), "unstable": list(threshold.unstable)}
        claims.append(_threshold_claim(threshold))
    warnings = []
    if not found.stable and form.boundaries and _is_gks_stable(form):
        warnings.append(
            f"Both boundaries are GKS-stable, but the scheme is unstable on your mesh, J = {points}: waves gain more "
            f"at the two boundaries than they lose between them. {_cure(advice)}"
        )
    return Section(
        title="Spectrum",
        evidence=Evidence.CERTIFIED,
        answers=answers,
        data=data,
        text=text,
        warnings=warnings,
        figures=[spectrum_figure({"eigenvalues": found}, where)] if request.figures else [],
        claims=claims,
    )


def estimate(request: Request) -> Section:
    """Return the radius in floating point. An eigenvalue near the unit circle is not placed, so no mesh is stable."""
    moduli = abs(rounded_eigenvalues(linear_form(request.scheme), request.points))
    radius, outside = float(moduli.max()), int((moduli > 1 + MARGIN).sum())
    verdict = f"unstable, with {outside} of {len(moduli)} eigenvalues outside" if outside else "nothing grows"
    return Section(
        title="Spectrum",
        evidence=Evidence.MEASURED,
        answers={"on this mesh": f"{verdict} ({_where(request)}): spectral radius {radius:.6f}"},
        data={"points": request.points, "radius": radius, "outside": outside},
        text=[
            f"Floating point counts the eigenvalues with |z| > 1 + {MARGIN:g}. It cannot tell on which side of the "
            "unit circle a nearer one is, and it says nothing of other meshes."
        ],
    )


def _where(request: Request) -> str:
    wave = wave_vector_text(request.scheme)
    return f"J = {request.points}, {wave} only" if wave else f"J = {request.points}"


def _radius(found: Spectrum) -> str:
    """Return the radius, or its distance from 1 where its digits would not show that."""
    excess = found.radius_enclosure - 1
    if abs(found.radius - 1) > _VISIBLE_EXCESS or excess == 0:
        return f"{found.radius:.12g}"
    return f"1 {'-' if found.stable else '+'} {abs(excess).mid().str(3, radius=False)}"


def _remarks(found: Spectrum) -> list[str]:
    if found.stable and found.on:
        return ["An eigenvalue on the circle is not damped, and a multiple one can grow like a power of the time."]
    if not found.stable and found.radius - 1 < _A_BILLION_STEPS:
        return ["That growth is exponential, but too slow to show in fewer than a billion steps."]
    return []


def _advice(form: LinearForm, found: Spectrum) -> _Advice:
    threshold = mesh_threshold(form, _ALWAYS // form.size, _STRETCH // form.size, _SEARCH // form.size)
    safe, checked = threshold.safe, threshold.checked
    if safe is not None and threshold.beyond:
        return _Advice(threshold, safe, f"J = {safe}; it and every larger mesh are stable")
    if safe is not None and (found.stable or found.points < safe):
        return _Advice(threshold, safe, f"J = {safe}; every mesh from it to J = {checked}, the last checked, is stable")
    if not threshold.beyond and (far := safe_from(form, _FARTHEST // form.size)):
        return _Advice(threshold, far, f"at most J = {far}; it and every larger mesh are stable")
    answer = f"none; every mesh from J = {checked} on is unstable"
    stable = set(range(max(threshold.first, found.points // 2), checked + 1)) - set(threshold.unstable)
    if not threshold.beyond:
        answer = f"none up to J = {checked}"
        nearby = (found.points, found.points + 1) if found.points > checked else ()
        stable.update(itertools.islice((points for points in nearby if spectrum(form, points).stable), 1))
    if stable:
        nearest = min(stable, key=lambda points: (abs(points - found.points), -points))
        answer += f" (J = {nearest} is stable, but a finer mesh need not be)"
    return _Advice(threshold, None, answer)


def _cure(advice: _Advice | None) -> str:
    if advice and advice.safe:
        return f"J = {advice.safe} is safe."
    return f"No safe mesh was found up to J = {advice.threshold.checked}." if advice else "No safe mesh was found."


def _is_gks_stable(form: LinearForm) -> bool:
    from lbmverify.analysis.stability.point.gks import gks

    try:
        return all(gks(form, side).stable for side in SIDES)
    except (Inconclusive, NotApplicable):
        return False


def _spectrum_claim(found: Spectrum) -> dict[str, Any]:
    return {
        "id": "spectrum",
        "statement": f"On {found.points} nodes, {found.outside} eigenvalues lie outside the unit circle.",
        "kind": "spectrum",
        "for": {"J": found.points},
        "expect": {"outside": found.outside, "on": found.on, "radius": f"{found.radius:.9f}"},
    }


def _threshold_claim(threshold: MeshThreshold) -> dict[str, Any]:
    last = threshold.last_unstable
    return {
        "id": "mesh-threshold",
        "statement": threshold_text(threshold),
        "kind": "mesh-threshold",
        "given": {} if threshold.beyond == "stable" else {"last": threshold.checked},
        "expect": {"unstable": "none"} if last is None else {"last_unstable": last},
    }
