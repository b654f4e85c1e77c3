"""Reflection against frequency, for each pair of waves."""

import contextlib
from typing import Any

from lbmverify.analysis.stability.scan.waves import Reflections, Wave, reflections
from lbmverify.claims.exhibits import Figure, Table
from lbmverify.errors import Inconclusive
from lbmverify.evidence import Evidence
from lbmverify.kinds.flow.figures import pair_name, reflection_figure
from lbmverify.scheme.program import SIDES, Side
from lbmverify.sections.section import Request, Section

_QUOTED = 0.05  # radians per step: sound of this frequency is some 70 nodes long, as in a well-resolved flow
_FREQUENCIES = (0.01, _QUOTED, 0.1, 0.2)
_DRAWN = (0.005, 0.5)

Sizes = dict[tuple[Wave, Wave], list[float | None]]


def section(request: Request) -> Section:
    sides = {side: reflections(request.scheme, side) for side in SIDES}
    sizes = {side: _sizes(found) for side, found in sides.items()}
    quoted = {side: _strongest(pairs) for side, pairs in sizes.items()}
    waves = next(iter(sides.values())).waves
    rows = [
        [side, pair_name(*pair), *("inconclusive" if value is None else f"{value:.4f}" for value in values)]
        for side, pairs in sizes.items()
        for pair, values in pairs.items()
    ]
    return Section(
        title="Reflection against frequency",
        evidence=Evidence.MEASURED,
        answers={
            f"{side} reflection": f"|R| = {value:.3g} at {_QUOTED} radians per step"
            for side, value in quoted.items()
            if value is not None and len(request.scheme.program.conserved) > 1
        },
        data={"frequencies": list(_FREQUENCIES), "speeds": [wave.speed for wave in waves]}
        | {side: [_data(*each) for each in pairs.items()] for side, pairs in sizes.items()},
        text=[
            "At low frequency, " + ", ".join(f"wave {wave.number} has speed {wave.speed:.4g}" for wave in waves) + ". "
            "R is the reflected amplitude over the incident one at the boundary node, each in the moment named."
        ],
        tables=[Table(headers=["side", "pair", *(f"|R| at {each}" for each in _FREQUENCIES)], rows=rows)],
        figures=_figures(sides) if request.figures else [],
        claims=[_claim(side, value) for side, value in quoted.items() if value is not None],
    )


def _sizes(found: Reflections) -> Sizes:
    sizes: Sizes = {pair: [None for _ in _FREQUENCIES] for pair in found.pairs}
    for pair, values in sizes.items():
        with contextlib.suppress(Inconclusive):
            for i, frequency in enumerate(_FREQUENCIES):
                values[i] = abs(found.coefficient(*pair, frequency))
    return sizes


def _strongest(sizes: Sizes) -> float | None:
    values = [value for each in sizes.values() if (value := each[_FREQUENCIES.index(_QUOTED)]) is not None]
    return max(values) if len(values) == len(sizes) else None


def _data(pair: tuple[Wave, Wave], values: list[float | None]) -> dict[str, Any]:
    return {"incident": pair[0].number, "reflected": pair[1].number, "moduli": values}


def _figures(sides: dict[Side, Reflections]) -> list[Figure]:
    figures = []
    for side, found in sides.items():
        curves = {}
        for pair in found.pairs:
            for top in (_DRAWN[1], _FREQUENCIES[-1], _QUOTED):  # a wave may end, or merge with another
                with contextlib.suppress(Inconclusive):
                    curves[pair] = found.curve(*pair, _DRAWN[0], top)
                    break
        if curves:
            figures.append(reflection_figure(curves, side))
    return [Figure(title=figures[0].title, panels=[each.panels[0] for each in figures])] if figures else []


def _claim(side: Side, value: float) -> dict[str, Any]:
    return {
        "id": f"waves.{side}",
        "statement": f"The strongest reflection on the {side}, at {_QUOTED} radians per step.",
        "kind": "wave-reflection",
        "given": {"side": side, "band": [str(_QUOTED), str(_QUOTED)]},
        "expect": {"largest": f"{value:.4f}"},
    }
