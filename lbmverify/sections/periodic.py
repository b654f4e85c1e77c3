"""Von Neumann stability of the bulk scheme."""

from lbmverify.analysis.stability.point.von_neumann import VonNeumann, von_neumann
from lbmverify.evidence import Evidence
from lbmverify.scheme.linearisation import linear_form
from lbmverify.sections.normal_modes import has_the_wave_equations_block, one_wave_number, pair
from lbmverify.sections.section import Request, Section

_DAMPING = {
    "total": "It damps every wave but the constant one.",
    "partial": "It damps every wave but these: {waves}.",
    "mixed": "It damps some waves, and carries others of every length without loss.",
    "none": "It damps no wave at all, so whatever a boundary emits stays in the domain.",
}
_OF_THE_WAVE_EQUATION = (
    "The norm of u can grow like n, so by the strict definition the verdict is 'unstable'. But the solution u = t of "
    "the equation grows so too, which is no fault of the scheme. Jordan blocks at other waves were not sought."
)


def section(request: Request) -> Section:
    bulk = von_neumann(linear_form(request.scheme))
    qualifier, warnings = one_wave_number(request.scheme)
    detail = {"dissipation": bulk.dissipation} if bulk.stable else {"cause": bulk.cause}
    expect = {"verdict": bulk.verdict, **detail}
    waves = [bulk.witness] if bulk.witness else bulk.undamped
    points = [{"z": pair(complex(wave.z)), "kappa": pair(complex(wave.kappa))} for wave in waves]
    statement = f"The bulk scheme is {bulk.verdict}{qualifier}."
    answer = bulk.verdict + qualifier + ("" if bulk.stable else f": {bulk.reason}")
    explanation = _explanation(bulk)
    if has_the_wave_equations_block(request.scheme):
        answer = "no wave grows exponentially; its Jordan block at z = κ = 1 is the wave equation's own solution u = t"
        explanation = _OF_THE_WAVE_EQUATION
    return Section(
        title="Periodic stability",
        evidence=Evidence.CERTIFIED,
        answers={"bulk": answer},
        data=expect | ({"undamped": points} if bulk.stable else {"wave": points[0]}),
        text=[explanation],
        warnings=warnings,
        claims=[{"id": "periodic", "statement": statement, "kind": "periodic", "expect": expect}],
    )


def estimate(request: Request) -> Section:
    """Return the fastest growth that a search of the waves shows. It cannot show that the bulk is stable."""
    from lbmverify.analysis.stability.scan.tangential.bulk import MARGIN, growing_plane_wave

    wave = growing_plane_wave(request.scheme)
    if wave is None:
        answer, data = "no growing wave; whether it is stable was not decided", {"verdict": "no growing wave"}
    else:
        answer = f"unstable: a wave grows by a factor of {wave.modulus:.7g} at each step"
        data = {"verdict": "unstable", "cause": "growth"}
    return Section(
        title="Periodic stability",
        evidence=Evidence.MEASURED,
        answers={"bulk": answer},
        data=data,
        text=[
            f"Floating point seeks waves with |z| > 1 + {MARGIN:g} on a grid of all wave numbers. It cannot see slower "
            "growth, or a Jordan block, which gives growth like a power of the time."
        ],
    )


def _explanation(bulk: VonNeumann) -> str:
    if bulk.dissipation is None:
        return f"The scheme is unstable without any boundary: {bulk.reason}. No boundary rule can mend that."
    waves = "; ".join(map(str, bulk.undamped))
    if bulk.dissipation == "total" and not waves:
        return "Without boundaries, no disturbance grows. It damps every wave."
    return f"Without boundaries, no disturbance grows. {_DAMPING[bulk.dissipation].format(waves=waves)}"
