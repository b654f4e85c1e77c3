"""GKS stability of each boundary, and what its modes do."""

import contextlib
import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from lbmverify.analysis.stability.point.gks import BoundaryVerdict, boundary_modes, gks
from lbmverify.analysis.stability.point.modes import MODE_KINDS, Mode
from lbmverify.claims.exhibits import Table
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.normal_modes import (
    has_the_wave_equations_block,
    in_spec,
    json_order,
    one_wave_number,
    pair,
    solves,
)
from lbmverify.sections.section import Request, Section

_VISIBLE_GROWTH = 1e-4
"""A factor that exceeds 1 by less than this would lose its digits if it were written out."""
_OF_DIFFUSION = (
    "GKS stability is a test for transport, which asks that an error at a boundary leaves or dies quickly. Diffusion "
    "carries nothing away. A condition on the flux admits every constant, for the equation as for the scheme, and that "
    "constant is the steady mode."
)


def section(request: Request) -> Section:
    form = linear_form(request.scheme)
    if has_the_wave_equations_block(request.scheme):
        return _without_verdicts(form)
    qualifier, warnings = one_wave_number(request.scheme)
    verdicts: dict[Side, BoundaryVerdict] = {}
    answers: dict[str, str] = {}
    data: dict[str, Any] = {}
    undecided: dict[Side, Inconclusive] = {}
    for side in SIDES:
        try:
            verdicts[side] = verdict = gks(form, side)
            answers[f"{side} boundary"] = _answer(verdict, qualifier, form)
            modes = [_as_json(mode, form) for mode in verdict.modes]
            data[side] = {"verdict": verdict.verdict, "raw_verdict": verdict.raw_verdict, "modes": modes}
        except Inconclusive as reason:
            if side == SIDES[-1] and not verdicts:
                raise
            answers[f"{side} boundary"] = f"inconclusive: {reason}"
            data[side] = {"status": "inconclusive", "reason": str(reason)}
            undecided[side] = reason
    text = [" ".join(_sentences(side, verdict.modes)) for side, verdict in verdicts.items()]
    evidence = Evidence.CERTIFIED
    for side, cause in undecided.items():
        with contextlib.suppress(Inconclusive):
            answers[f"{side} boundary"], data[side] = _estimated(request.scheme, side, qualifier)
            evidence = Evidence.MEASURED
            text.append(_unseen())
            data["unseen"] = _unseen()
            warnings.append(f"The {side} side is only estimated in floating point. The exact method gave up: {cause}.")
    claims = [_claim(side, verdict, answers[f"{side} boundary"]) for side, verdict in verdicts.items()]
    fading = [side for side, verdict in verdicts.items() if not verdict.stable and all(map(_fades, verdict.modes))]
    if fading and solves(request.scheme, "diffusion"):
        text.append(_OF_DIFFUSION)
        for side in fading:
            answers[f"{side} boundary"] += ". For diffusion that is harmless: an error there spreads out and fades"
    return Section(
        title="GKS stability",
        evidence=evidence,
        answers=answers,
        data=data,
        text=text,
        warnings=warnings,
        tables=_tables({side: verdict.modes for side, verdict in verdicts.items()}, form),
        claims=claims,
    )


def _fades(mode: Mode) -> bool:
    """Return whether a mode is the constant, with a pole so weak that the response to an error tends to zero."""
    return mode.kind == "steady" and mode.raw_order < 1


def _without_verdicts(form: LinearForm) -> Section:
    """Return the modes of a scheme for the wave equation, to which the GKS theorem doesn't apply."""
    modes = {side: boundary_modes(form, side) for side in SIDES}
    sentences = [" ".join(_sentences(side, own)) for side, own in modes.items() if own]
    return Section(
        title="GKS stability",
        evidence=Evidence.CERTIFIED,
        answers={f"{side} boundary": _counted(own) or "no mode with |z| ≥ 1" for side, own in modes.items()},
        data={side: {"verdict": None, "modes": [_as_json(mode, form) for mode in own]} for side, own in modes.items()},
        text=["GKS theory needs a bulk without a Jordan block, so these are the modes without a verdict.", *sentences],
        tables=_tables(modes, form),
    )


def _tables(modes: Mapping[Side, Sequence[Mode]], form: LinearForm) -> list[Table]:
    rows = [_row(side, mode) for side, own in modes.items() for mode in own]
    headers = ["side", "kind", "z", "kappa", "nodes per step", *(f"order in {name}" for name in form.moment_names)]
    return [Table(title="Modes", headers=[*headers, "raw order"], rows=rows)] if rows else []


def estimate(request: Request) -> Section:
    """Return the modes that grow, in floating point. Those on the unit circle are not seen, so no side is stable."""
    qualifier, warnings = one_wave_number(request.scheme)
    answers: dict[str, str] = {}
    data: dict[str, Any] = {}
    for side in SIDES:
        answers[f"{side} boundary"], data[side] = _estimated(request.scheme, side, qualifier)
    return Section(
        title="GKS stability",
        evidence=Evidence.MEASURED,
        answers=answers,
        data=data,
        text=[_unseen()],
        warnings=warnings,
    )


def _estimated(scheme: Scheme, side: Side, qualifier: str) -> tuple[str, dict[str, Any]]:
    """Return one side's answer, and its JSON."""
    from lbmverify.analysis.stability.scan.tangential import scan, spans_fixing

    found = scan(scheme, side, spans_fixing(scheme, scheme.wave_vector))
    if found.bulk:
        raise Inconclusive("a wave grows in the bulk")
    (growing,) = found.modes.values()
    data = {"modes": [{"z": pair(z), "kind": "growing"} for z in growing]}
    if not growing:
        answer = f"no growing mode{qualifier}; whether it is GKS-stable was not decided"
        return answer, {"verdict": "no growing mode", **data}
    answer = f"GKS-unstable{qualifier}: a mode grows by a factor of {abs(growing[0]):.7g} at each step"
    return answer, {"verdict": "unstable", **data}


def _unseen() -> str:
    from lbmverify.analysis.stability.scan.tangential.bulk import MARGIN

    return (
        f"Floating point finds the modes with |z| > 1 + {MARGIN:g}. It cannot see those on the unit circle, which make "
        "a boundary GKS-unstable too, and can grow like a power of the time."
    )


def _answer(verdict: BoundaryVerdict, qualifier: str, form: LinearForm) -> str:
    if verdict.raw_stable:
        return f"GKS-stable{qualifier}"
    if verdict.stable:
        return f"GKS-stable in the conserved moments{qualifier}, but not in the populations: {_counted(verdict.modes)}"
    modes = _counted([mode for mode in verdict.modes if mode.order or mode.kind == "growing"])
    if any(mode.kind == "growing" for mode in verdict.modes):
        return f"GKS-unstable{qualifier}: {modes}"
    growth = _polynomial_growth(verdict.modes, form)
    return f"GKS-unstable{qualifier}: {modes}, none exponential" + (f", but {growth}" if growth else "")


def _polynomial_growth(modes: Sequence[Mode], form: LinearForm) -> str:
    """Return which conserved moments grow like a power of the time after one error, or "" if none does."""
    by_order: dict[Fraction, list[str]] = {}
    for row, name in enumerate(form.moment_names):
        order = max(mode.orders[name] for mode in modes)
        is_mass = len(form.moment_names) > 1 and all(weight == 1 for weight in form.moments.row(row))
        if order > 1:
            by_order.setdefault(order, []).append(f"the mass ({name})" if is_mass else name)
    return ", and ".join(
        f"{' and '.join(names)} {'grows' if len(names) == 1 else 'grow'} like {_power_of_time(order)}"
        for order, names in by_order.items()
    )


def _power_of_time(order: Fraction) -> str:
    """A pole of order p on the unit circle makes the response to an impulse behave like n^(p - 1)."""
    if order == 2:
        return "n"
    return f"n^{order - 1}" if order.denominator == 1 else f"n^({order - 1})"


def _counted(modes: Sequence[Mode]) -> str:
    parts = []
    for kind in MODE_KINDS:
        if own := [mode for mode in modes if mode.kind == kind]:
            rate = f" (× {_rate(own[0])} at each step)" if kind == "growing" else ""
            noun = "mode" if len(own) == 1 else "modes"
            parts.append(f"{len(own)} {kind} {noun}{rate}")
    return ", ".join(parts)


def _rate(mode: Mode) -> str:
    excess = mode.z.excess
    return f"{1 + excess:.7g}" if excess > _VISIBLE_GROWTH else f"(1 + {excess:.3g})"


def _sentences(side: Side, modes: Sequence[Mode]) -> Iterator[str]:
    if not modes:
        yield f"The {side} boundary is stable: an error made there dies away, or leaves with the waves."
    for mode in modes:
        if complex(mode.z).imag < 0 and any(complex(other.z) == complex(mode.z).conjugate() for other in modes):
            continue
        if mode.kind == "growing":
            doubling = math.log(2) / math.log1p(mode.z.excess)
            seen = ", ".join(name for name, order in mode.orders.items() if order) or "the populations only"
            yield (
                f"The {side} boundary blows up, however fine the mesh: a disturbance there grows by a factor of"
                f" {_rate(mode)} at each step, so it doubles every {doubling:.3g} steps (z = {mode.z})."
                f" It shows in {seen}."
            )
        else:
            yield f"The {side} boundary keeps up {_shape(mode)} (z = {mode.z}). After one error there, {_fate(mode)}."


def _shape(mode: Mode) -> str:
    angle = abs(math.atan2(complex(mode.z).imag, complex(mode.z).real))
    what = (
        "a steady offset" if mode.kind == "steady" else f"an oscillation with a period of {math.tau / angle:.4g} steps"
    )
    if not mode.group_velocities:
        return f"{what}, which stays near it"
    speed = max(complex(velocity).real for velocity in mode.group_velocities)
    return f"{what}, which " + (f"runs inwards at {speed:.4g} nodes a step" if speed else "spreads inwards slowly")


def _fate(mode: Mode) -> str:
    def fate(order: Fraction) -> str:
        if order in (0, 1):
            return "stays off for ever" if order else "recovers"
        power = _power_of_time(order)
        return f"grows like {power}" if order > 1 else f"recovers only like {power}"

    parts = [f"{name} {fate(order)}" for name, order in mode.orders.items()]
    if mode.raw_order > mode.order:
        parts.append(f"a non-conserved moment {fate(mode.raw_order)}")
    return ", and ".join(parts)


def _as_json(mode: Mode, form: LinearForm) -> dict[str, Any]:
    velocities = (root.group_velocity for root in mode.roots)
    return {
        "z": pair(complex(mode.z)),
        "kappa": [pair(kappa) for kappa in mode.kappa],
        "order": json_order(mode.order),
        "raw_order": json_order(mode.raw_order),
        "kind": mode.kind,
        "orders": {name: json_order(order) for name, order in mode.orders.items()},
        "group_velocity": [
            None if each is None else complex(each).real * float(form.lattice_velocity) for each in velocities
        ],
    }


def _row(side: Side, mode: Mode) -> list[str]:
    kappa, velocities = (", ".join(map(str, numbers)) for numbers in (mode.roots, mode.group_velocities))
    return [side, mode.kind, str(mode.z), kappa, velocities, *map(str, mode.orders.values()), str(mode.raw_order)]


def _claim(side: Side, verdict: BoundaryVerdict, answer: str) -> dict[str, Any]:
    modes = [
        {"z": in_spec(mode.z), "kind": mode.kind, "pole_orders": dict(mode.orders), "raw_pole_order": mode.raw_order}
        for mode in verdict.modes
    ]
    expect: dict[str, Any] = {"verdict": verdict.verdict, "raw_verdict": verdict.raw_verdict}
    if modes:
        expect["raw_modes"] = modes
    return {
        "id": f"gks.{side}",
        "statement": f"The {side} boundary is {answer}.",
        "kind": "gks",
        "given": {"side": side},
        "expect": expect,
    }
