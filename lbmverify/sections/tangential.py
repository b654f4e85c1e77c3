"""Growing modes at a flat 2D boundary, over all wave numbers along it."""

import math
from typing import Any

from lbmverify.analysis.stability.scan.tangential import Scan, scan
from lbmverify.analysis.stability.scan.tangential.bulk import MARGIN
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.flow.figures import scan_figure, scan_summary
from lbmverify.scheme.program import SIDES, Side
from lbmverify.sections.section import Request, Section


def section(request: Request) -> Section:
    scheme = request.scheme
    if scheme.program.tangential is None:
        raise NotApplicable("the scheme is one-dimensional")
    name = scheme.program.tangential.name
    scans: dict[Side, Scan] = {}
    doubts: dict[Side, str] = {}
    for side in SIDES:
        try:
            scans[side] = scan(scheme, side, None)
        except Inconclusive as reason:
            doubts[side] = str(reason)
    answers = {side: f"inconclusive: {reason}" for side, reason in doubts.items()}
    answers |= {side: scan_summary(found, name) for side, found in scans.items()}
    drawn: dict[str, Scan] = {side: found for side, found in scans.items() if found.modes}
    return Section(
        title="Along the boundary",
        evidence=Evidence.MEASURED,
        answers={f"{side}, all {name}": answers[side] for side in SIDES},
        data={
            side: _data(scans[side]) if side in scans else {"verdict": "inconclusive", "reason": doubts[side]}
            for side in SIDES
        },
        text=[
            f"The modes with |z| > 1 + {MARGIN:g} are counted on a grid of {name}, which is refined around the worst. "
            f"The other sections hold at {name} = {scheme.parameters[name]} only."
        ],
        warnings=[
            f"Nothing grows on the {side} at {name} = 0, so a one-dimensional analysis misses its growing mode."
            for side, found in scans.items()
            if found.verdict == "growing" and not found.modes[0]
        ],
        figures=[scan_figure(drawn, name)] if request.figures and drawn else [],
        claims=[] if name in scheme.settings else [_claim(side, found, name) for side, found in scans.items()],
    )


def _data(found: Scan) -> dict[str, Any]:
    if wave := found.bulk:
        return {"verdict": found.verdict, "bulk": {"modulus": wave.modulus, "wave_vector": [wave.across, wave.along]}}
    if (z := found.z) is None:
        return {"verdict": found.verdict}
    worst = {"z": [z.real, z.imag], "modulus": abs(z), "rate": math.log(abs(z)), "wave_number": found.wave_number}
    return {"verdict": found.verdict, **worst}


def _claim(side: Side, found: Scan, name: str) -> dict[str, Any]:
    return {
        "id": f"tangential.{side}",
        "statement": f"On the {side}, over all {name}: {found.verdict}.",
        "kind": "tangential",
        "given": {"side": side},
        "expect": {"verdict": found.verdict} | ({"modulus": f"{found.modulus:.5f}"} if found.modulus else {}),
    }
