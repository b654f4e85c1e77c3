"""Where each wall is, how much it slips, and which parameters would make it exact."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import sympy
from sympy import Expr

from lbmverify.analysis.consistency.walls.forced_runs import agree, measured_wall
from lbmverify.analysis.consistency.walls.steady import NoWall, SteadyWall, steady_wall
from lbmverify.analysis.consistency.walls.tuning import GeneralWall, exact_when, general_wall
from lbmverify.claims.exhibits import Figure, Panel
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.flow.wall_figures import wall_panel
from lbmverify.scheme.printing import latex, written
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.section import Equation, Request, Section
from lbmverify.solver.numeric import real


@dataclass
class _SideFindings:
    answer: str
    data: dict[str, Any]
    text: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    claims: list[dict[str, Any]] = field(default_factory=list)


def section(request: Request) -> Section:
    return _section(request, _in_full)


def estimate(request: Request) -> Section:
    """Return the exact position and slip alone, without their formulas or a run."""
    return _section(request, lambda request, side, wall: _values(side, wall))


def _section(request: Request, describe: Callable[[Request, Side, SteadyWall], _SideFindings]) -> Section:
    walls: dict[Side, SteadyWall] = {}
    faults: dict[Side, NoWall | Inconclusive] = {}
    for side in SIDES:
        try:
            walls[side] = steady_wall(request.scheme, side)
        except (NoWall, Inconclusive) as reason:
            faults[side] = reason
    if not walls:
        undecided = any(isinstance(reason, Inconclusive) for reason in faults.values())
        raise (Inconclusive if undecided else NotApplicable)("; ".join(dict.fromkeys(map(str, faults.values()))))
    sides = {side: describe(request, side, walls[side]) if side in walls else _without(faults[side]) for side in SIDES}
    moment = next(iter(walls.values())).moment
    panels = [panel for found in sides.values() for panel in found.panels]
    return Section(
        title="Walls",
        evidence=Evidence.CERTIFIED,
        answers={f"{side} wall": found.answer for side, found in sides.items()},
        data={side: found.data for side, found in sides.items()},
        text=[
            f"This is about {moment} at rest. The position is the distance beyond the last node at which a steady "
            "linear profile takes the wall's value. Under a uniform force or source, a channel of width H and peak U "
            "is off by slip·U/H². A lattice is forced by Guo's scheme, unless its file has another.",
            *(sentence for found in sides.values() for sentence in found.text),
        ],
        warnings=[warning for found in sides.values() for warning in found.warnings],
        equations=[equation for found in sides.values() for equation in found.equations],
        figures=[Figure(title="The steady profile at the wall", panels=panels)] if panels else [],
        claims=[claim for found in sides.values() for claim in found.claims],
    )


def _without(reason: NoWall | Inconclusive) -> _SideFindings:
    if isinstance(reason, NoWall):
        answer = f"none: {str(reason).rpartition(': ')[2]}"
        return _SideFindings(answer, {"status": "not applicable", "reason": str(reason)})
    return _SideFindings(f"inconclusive: {reason}", {"status": "inconclusive", "reason": str(reason)})


def _values(side: Side, wall: SteadyWall) -> _SideFindings:
    values = {"position": wall.position, "slip": wall.slip, "viscosity": wall.viscosity}
    found = _SideFindings(
        answer=f"position {_short(wall.position)}, slip {_short(wall.slip)}",
        data={name: written(value) if value.free_symbols else real(value) for name, value in values.items()},
        claims=[_claim(side, wall)],
    )
    found.data |= {
        "moment": wall.moment,
        **dict.fromkeys(["formulas", "depends_on_viscosity", "exact_when", "measured"]),
    }
    return found


def _in_full(request: Request, side: Side, wall: SteadyWall) -> _SideFindings:
    found = _values(side, wall)
    try:
        _add_formulas(found, side, general_wall(request.scheme, side), _coefficient(request.scheme))
    except Inconclusive as reason:
        found.text.append(f"The {side} wall has no formulas in the parameters: {reason}.")
    if not any(value.free_symbols for value in request.scheme.parameters.values()):
        return _confirmed(found, request, side, wall)
    return found


def _short(value: Expr) -> str:
    return written(value) if value.free_symbols else f"{real(value):z.4g}"


def _coefficient(scheme: Scheme) -> str:
    return "diffusivity" if len(scheme.program.conserved) == 1 else "viscosity"


def _add_formulas(found: _SideFindings, side: Side, general: GeneralWall, coefficient: str) -> None:
    wall = general.formulas
    found.data["formulas"] = {name: written(getattr(wall, name)) for name in ("position", "slip", "viscosity")}
    for name, value in (("position", wall.position), ("slip", wall.slip)):
        text, typeset = f"{name} = {written(value)}", rf"\mathrm{{{name}}} = {latex(value)}"
        found.equations.append(Equation(label=side, text=text, latex=typeset))
    with contextlib.suppress(Inconclusive, NotApplicable):
        depends = found.data["depends_on_viscosity"] = general.depends_on_viscosity()
        found.text.append(_dependence(side, general, depends, coefficient))
        found.answer += f"; the error {'depends' if depends else 'does not depend'} on the {coefficient}"
    condition = exact_when(wall)
    if condition is sympy.true or condition is sympy.false:
        found.data["exact_when"] = bool(condition)
        found.text.append(f"The {side} wall {'is exact' if condition else 'slips'} at every positive {coefficient}.")
    else:
        found.data["exact_when"] = written(condition)
        found.text.append(f"The {side} wall is exact, with no slip, if {written(condition)}.")


def _dependence(side: Side, general: GeneralWall, depends: bool, coefficient: str) -> str:
    if not depends:
        return f"The {coefficient} can be changed without changing the {side} wall's error."
    sentence = f"The {side} wall's error changes with the {coefficient}"
    if pair := general.magic_pair():
        return f"{sentence}, unless (1/{pair[0]} - 1/2)*(1/{pair[1]} - 1/2) is kept the same."
    return f"{sentence}."


def _confirmed(found: _SideFindings, request: Request, side: Side, wall: SteadyWall) -> _SideFindings:
    try:
        run = measured_wall(request.scheme, side)
    except (Inconclusive, NotApplicable) as reason:
        found.warnings.append(f"No run confirms the {side} wall: {reason}.")
        return found
    result = f"the {side} position {run.position:z.4f} and slip {run.slip:z.4f}"
    if not (agree(run.position, real(wall.position)) and agree(run.slip, real(wall.slip))):
        return _without(Inconclusive(f"forced runs give {result}, and not the derived {found.answer}"))
    found.data["measured"] = {"position": run.position, "slip": run.slip, "points": list(run.points)}
    found.text.append(f"Forced runs on {run.points[0]} and {run.points[1]} nodes confirm {result}.")
    if request.figures:
        found.panels.append(wall_panel(wall, run, side))
    return found


def _claim(side: Side, wall: SteadyWall) -> dict[str, Any]:
    return {
        "id": f"wall.{side}",
        "statement": f"The position and the slip of the {side} wall.",
        "kind": "wall",
        "given": {"side": side},
        "expect": {"position": written(wall.position), "slip": written(wall.slip)},
    }
