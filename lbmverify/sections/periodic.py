"""Von Neumann stability of the bulk scheme."""

from lbmverify.analysis.stability.point.von_neumann import VonNeumann, von_neumann
from lbmverify.evidence import Evidence
from lbmverify.scheme.linearisation import linear_form
from lbmverify.sections.normal_modes import one_wave_number, pair
from lbmverify.sections.section import Request, Section

_DAMPING = {
    "total": "It damps every wave but the constant one.",
    "partial": "It damps every wave but these: {waves}.",
    "mixed": "It damps some waves, and carries others of every length without loss.",
    "none": "It damps no wave at all, so whatever a boundary emits stays in the domain.",
}


def section(request: Request) -> Section:
    bulk = von_neumann(linear_form(request.scheme))
    qualifier, warnings = one_wave_number(request.scheme)
    detail = {"dissipation": bulk.dissipation} if bulk.stable else {"cause": bulk.cause}
    expect = {"verdict": bulk.verdict, **detail}
    waves = [bulk.witness] if bulk.witness else bulk.undamped
    points = [{"z": pair(complex(wave.z)), "kappa": pair(complex(wave.kappa))} for wave in waves]
    statement = f"The bulk scheme is {bulk.verdict}{qualifier}."
    return Section(
        title="Periodic stability",
        evidence=Evidence.CERTIFIED,
        answers={"bulk": bulk.verdict + qualifier + ("" if bulk.stable else f": {bulk.reason}")},
        data=expect | ({"undamped": points} if bulk.stable else {"wave": points[0]}),
        text=[_explanation(bulk)],
        warnings=warnings,
        claims=[{"id": "periodic", "statement": statement, "kind": "periodic", "expect": expect}],
    )


def _explanation(bulk: VonNeumann) -> str:
    if bulk.dissipation is None:
        return f"The scheme is unstable without any boundary: {bulk.reason}. No boundary rule can mend that."
    waves = "; ".join(map(str, bulk.undamped))
    if bulk.dissipation == "total" and not waves:
        return "Without boundaries, no disturbance grows. It damps every wave."
    return f"Without boundaries, no disturbance grows. {_DAMPING[bulk.dissipation].format(waves=waves)}"
