"""Reflection against frequency and against the angle of incidence, for each pair of waves."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from lbmverify.analysis.stability.scan.waves import Curve, Pair, Reflections, reflections
from lbmverify.analysis.stability.scan.waves.confirmation import Echo, simulated
from lbmverify.claims.exhibits import Figure, Table
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.flow.figures import angle_panel, frequency_panel, pair_name
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Request, Section

_QUOTED = 0.05  # radians per step: sound of this frequency is some 70 nodes long, as in a well-resolved flow
_RUN = 0.2  # the frequency of the runs, whose wave is short enough for a quick one
_RUN_STEPS = 1024
_FREQUENCIES = (0.01, _QUOTED, 0.1, _RUN)
_QUOTED_ANGLE = 45
_ANGLES = (15, 30, _QUOTED_ANGLE, 60)
_DRAWN_BAND, _DRAWN_ANGLE = (0.005, 0.5), 75
_ZERO, _TINY = 1e-9, 1e-3  # an |R| that is rounding, and one that needs an exponent

Sizes: TypeAlias = dict[Pair, list[float | None]]


@dataclass(frozen=True)
class _Run:
    side: Side
    pair: Pair
    angle: float
    echo: Echo | str
    """Or why the run shows nothing."""


def section(request: Request) -> Section:
    scheme = request.scheme
    sides = {side: reflections(scheme, side) for side in SIDES}
    by_frequency = {
        side: _sizes(found, found.pairs, [(each, 0) for each in _FREQUENCIES]) for side, found in sides.items()
    }
    by_angle: dict[Side, Sizes] = {}
    if scheme.wave_vector and not any(scheme.wave_vector.values()):
        places = [(_QUOTED, angle) for angle in _ANGLES]
        travelling = {side: found for side, found in sides.items() if found.oblique_pairs[0][0].speed is not None}
        by_angle = {side: _sizes(found, found.oblique_pairs, places) for side, found in travelling.items()}
    head_on = _strongest(by_frequency, _FREQUENCIES.index(_QUOTED))
    oblique = _strongest(by_angle, _ANGLES.index(_QUOTED_ANGLE))
    runs = [_run(scheme, side, pair, 0) for side, (pair, _) in head_on.items()]
    runs += [_run(scheme, side, pair, _QUOTED_ANGLE) for side, (pair, _) in oblique.items()]

    answers = {}
    for side, (_, value) in head_on.items():
        at_angle = f", and {oblique[side][1]:.3g} at {_QUOTED_ANGLE}°" if side in oblique else ""
        answers[f"{side} reflection"] = f"|R| = {value:.3g} at {_QUOTED} radians per step{at_angle}"
    waves = next(iter(sides.values())).waves
    data: dict[str, Any] = {"frequencies": list(_FREQUENCIES), "speeds": [wave.speed for wave in waves]}
    data |= _as_json(by_frequency) | {"runs": list(map(_run_as_json, runs))}
    tables = [_table(by_frequency, [f"|R| at {each}" for each in _FREQUENCIES])]
    if by_angle:
        data["oblique"] = {"frequency": _QUOTED, "angles": list(_ANGLES)} | _as_json(by_angle)
        title = f"Against the angle of incidence, at {_QUOTED} radians per step"
        tables.append(_table(by_angle, [f"|R| at {each}°" for each in _ANGLES], title))
    return Section(
        title="Reflection against frequency",
        evidence=Evidence.MEASURED,
        answers=answers if len(scheme.program.conserved) > 1 else {},
        data=data,
        text=[
            "At low frequency, " + ", ".join(f"wave {wave.number} {wave.motion}" for wave in waves) + ". "
            "R is the reflected amplitude over the incident one at the boundary node, each in the moment named.",
            *(_run_as_text(run) for run in runs if not _disagrees(run)),
        ],
        warnings=[_run_as_text(run) for run in runs if _disagrees(run)],
        tables=tables,
        figures=list(_figures(sides, by_angle)) if request.figures else [],
        claims=[_claim(side, value) for side, (_, value) in head_on.items()]
        + [_oblique_claim(side, value) for side, (_, value) in oblique.items()],
    )


def _sizes(found: Reflections, pairs: Sequence[Pair], places: Sequence[tuple[float, float]]) -> Sizes:
    """Return |R| of each pair at each frequency and angle, or None where it is not found."""
    sizes: Sizes = {pair: [None for _ in places] for pair in pairs}
    for pair, values in sizes.items():
        for i, (frequency, angle) in enumerate(places):
            with contextlib.suppress(Inconclusive):
                values[i] = abs(found.coefficient(*pair, frequency, angle))
    return sizes


def _strongest(sizes: dict[Side, Sizes], column: int) -> dict[Side, tuple[Pair, float]]:
    """Return the strongest pair of each side of which all pairs are known."""
    strongest = {}
    for side, rows in sizes.items():
        known = {pair: value for pair, row in rows.items() if (value := row[column]) is not None}
        if len(known) == len(rows):
            strongest[side] = max(known.items(), key=lambda item: item[1])
    return strongest


def _run(scheme: Scheme, side: Side, pair: Pair, angle: float) -> _Run:
    try:
        return _Run(side, pair, angle, simulated(scheme, side, pair, _RUN, angle, _RUN_STEPS))
    except (Inconclusive, NotApplicable) as reason:
        return _Run(side, pair, angle, str(reason))


def _disagrees(run: _Run) -> bool:
    return isinstance(run.echo, Echo) and run.echo.distance > run.echo.allowance()


def _run_as_text(run: _Run) -> str:
    if isinstance(run.echo, str):
        return f"On the {run.side}{f' at {run.angle}°' if run.angle else ''}, no run confirms R: {run.echo}."
    angle = f" and {run.echo.angle:.3g}°" if run.angle else ""
    verdict = "which does not confirm the predicted" if _disagrees(run) else "which confirms the predicted"
    return (
        f"On the {run.side} at {_RUN} radians per step{angle}, a run shows |R| = {_shown(abs(run.echo.measured))} for "
        f"{pair_name(*run.pair)}, {verdict} {_shown(abs(run.echo.predicted))} and its phase."
    )


def _run_as_json(run: _Run) -> dict[str, Any]:
    subject = {"side": run.side, "frequency": _RUN, "angle": run.angle} | _numbers(run.pair)
    if isinstance(run.echo, str):
        return subject | {"status": "inconclusive", "reason": run.echo}
    moduli = {"measured": abs(run.echo.measured), "predicted": abs(run.echo.predicted)}
    return subject | moduli | {"angle": run.echo.angle, "confirmed": not _disagrees(run)}


def _shown(value: float | None) -> str:
    if value is None:
        return "inconclusive"
    return f"{value:.1e}" if _ZERO < value < _TINY else f"{value:.4f}"


def _table(sizes: dict[Side, Sizes], headers: list[str], title: str = "") -> Table:
    rows = [[side, pair_name(*pair), *map(_shown, row)] for side, own in sizes.items() for pair, row in own.items()]
    return Table(title=title, headers=["side", "pair", *headers], rows=rows)


def _as_json(sizes: dict[Side, Sizes]) -> dict[str, Any]:
    return {side: [_numbers(pair) | {"moduli": row} for pair, row in own.items()] for side, own in sizes.items()}


def _numbers(pair: Pair) -> dict[str, Any]:
    return {"incident": pair[0].number, "reflected": pair[1].number}


def _figures(sides: dict[Side, Reflections], oblique: Iterable[Side]) -> Iterator[Figure]:
    panels = [frequency_panel(curves, side) for side, found in sides.items() if (curves := _by_frequency(found))]
    if panels:
        yield Figure(title="Reflection against frequency", panels=panels)
    panels = [angle_panel(curves, side) for side in oblique if (curves := _by_angle(sides[side]))]
    if panels:
        yield Figure(title=f"Reflection against the angle of incidence, at {_QUOTED} radians per step", panels=panels)


def _by_frequency(found: Reflections) -> dict[Pair, Curve]:
    curves = {}
    for pair in found.pairs:
        for top in (_DRAWN_BAND[1], _FREQUENCIES[-1], _QUOTED):  # a wave may end, or merge with another
            with contextlib.suppress(Inconclusive):
                curves[pair] = found.curve(pair, (_DRAWN_BAND[0], top))
                break
    return curves


def _by_angle(found: Reflections) -> dict[Pair, Curve]:
    curves = {}
    for pair in found.oblique_pairs:
        for widest in (_DRAWN_ANGLE, _QUOTED_ANGLE):
            with contextlib.suppress(Inconclusive):
                curves[pair] = found.against_angle(pair, (_QUOTED, _QUOTED), (0, widest))
                break
    return curves


def _claim(side: Side, value: float) -> dict[str, Any]:
    return {
        "id": f"waves.{side}",
        "statement": f"The strongest reflection on the {side}, at {_QUOTED} radians per step.",
        "kind": "wave-reflection",
        "given": {"side": side, "band": [str(_QUOTED), str(_QUOTED)]},
        "expect": {"largest": f"{value:.4f}"},
    }


def _oblique_claim(side: Side, value: float) -> dict[str, Any]:
    claim = _claim(side, value)
    return claim | {
        "id": f"waves.{side}.oblique",
        "statement": f"The strongest reflection of the fastest wave on the {side}, at {_QUOTED} radians per step and "
        f"{_QUOTED_ANGLE} degrees.",
        "given": claim["given"] | {"angles": [_QUOTED_ANGLE, _QUOTED_ANGLE]},
    }
