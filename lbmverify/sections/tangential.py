"""Growing modes at each flat boundary, and in the channel between them, over all wave numbers along them."""

import math
from typing import Any

from lbmverify.analysis.stability.scan.tangential import Channel, Scan, channel, scan
from lbmverify.analysis.stability.scan.tangential.bulk import MARGIN
from lbmverify.analysis.stability.scan.tangential.symmetry import WaveVector
from lbmverify.claims.exhibits import Figure
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.flow.figures import channel_figure, channel_summary, scan_figure, scan_summary, wave_vector_name
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Request, Section


def section(request: Request) -> Section:
    scheme, names = request.scheme, request.scheme.wave_vector
    if not names:
        raise NotApplicable("the scheme is one-dimensional")
    if not scheme.program.step.boundaries:
        raise NotApplicable("the scheme is periodic, so it has no boundary")
    name = wave_vector_name(names)
    scans: dict[str, Scan] = {}
    answers: dict[str, str] = {}
    data: dict[str, dict[str, Any]] = {}
    claims = []
    for side in SIDES:
        try:
            found = scans[side] = scan(scheme, side, None)
            answers[side], data[side] = scan_summary(found, names), _side_data(found)
            claims.append(_side_claim(side, found, name))
        except Inconclusive as reason:
            answers[side], data[side] = f"inconclusive: {reason}", {"verdict": "inconclusive", "reason": str(reason)}
    whole = None
    try:
        whole = channel(scheme, request.points, None)
        answers["channel"], data["channel"] = channel_summary(whole, names), _channel_data(whole)
        claims.append(_channel_claim(whole, name))
    except Inconclusive as reason:
        answers["channel"] = f"inconclusive: {reason}"
        data["channel"] = {"points": request.points, "verdict": "inconclusive", "reason": str(reason)}
    set_to = ", ".join(f"{each} = {written(value)}" for each, value in names.items())
    return Section(
        title="Along the boundary",
        evidence=Evidence.MEASURED,
        answers={f"{part}, all {name}": answer for part, answer in answers.items()},
        data=data,
        text=[
            f"The modes with |z| > 1 + {MARGIN:g} are counted on a grid of {name}, which is refined around the worst. "
            f"The channel has both boundaries and {request.points} nodes across, and its radius is that of one step. "
            f"The other sections hold at {set_to} only."
        ],
        warnings=_warnings(scheme, scans, whole),
        figures=_figures(scheme, scans, whole) if request.figures else [],
        claims=[] if names.keys() & scheme.settings.keys() else claims,
    )


def _warnings(scheme: Scheme, scans: dict[str, Scan], whole: Channel | None) -> list[str]:
    uniform = " = ".join([*scheme.wave_vector, "0"])
    zero = tuple(0.0 for _ in scheme.wave_vector)
    warnings = [
        f"Nothing grows on the {side} at {uniform}, so a one-dimensional analysis misses its growing mode."
        for side, found in scans.items()
        if found.verdict == "growing" and not found.modes[zero]
    ]
    neither_grows = [found.verdict for found in scans.values()].count("no growing mode") == len(SIDES)
    if neither_grows and whole and whole.verdict == "growing":
        warnings.append(
            f"Neither boundary has a growing mode by itself, but on {whole.points} nodes they grow together: a wave "
            "gains more from its two reflections than it loses between them."
        )
    return warnings


def _figures(scheme: Scheme, scans: dict[str, Scan], whole: Channel | None) -> list[Figure]:
    figures = []
    if drawn := {side: found for side, found in scans.items() if found.modes}:
        figures.append(scan_figure(drawn, scheme.wave_vector))
    if whole:
        figures.append(channel_figure(whole, scheme.wave_vector))
    return figures


def _wave_number(wave_vector: WaveVector) -> float | list[float]:
    return wave_vector[0] if len(wave_vector) == 1 else list(wave_vector)


def _side_data(found: Scan) -> dict[str, Any]:
    if wave := found.bulk:
        return {"verdict": found.verdict, "bulk": {"modulus": wave.modulus, "wave_vector": [wave.across, *wave.along]}}
    if (z := found.z) is None or found.wave_vector is None:
        return {"verdict": found.verdict}
    worst = {"z": [z.real, z.imag], "modulus": abs(z), "rate": math.log(abs(z))}
    return {"verdict": found.verdict, **worst, "wave_number": _wave_number(found.wave_vector)}


def _channel_data(found: Channel) -> dict[str, Any]:
    wave_number = _wave_number(found.wave_vector)
    return {"points": found.points, "verdict": found.verdict, "radius": found.radius, "wave_number": wave_number}


def _side_claim(side: Side, found: Scan, name: str) -> dict[str, Any]:
    return {
        "id": f"tangential.{side}",
        "statement": f"On the {side}, over all {name}: {found.verdict}.",
        "kind": "tangential",
        "given": {"side": side},
        "expect": {"verdict": found.verdict} | ({"modulus": f"{found.modulus:.5f}"} if found.modulus else {}),
    }


def _channel_claim(found: Channel, name: str) -> dict[str, Any]:
    return {
        "id": "tangential.channel",
        "statement": f"In a channel of {found.points} nodes, over all {name}: {found.verdict}.",
        "kind": "channel",
        "for": {"J": str(found.points)},
        "expect": {"verdict": found.verdict, "radius": f"{found.radius:.5f}"},
    }
