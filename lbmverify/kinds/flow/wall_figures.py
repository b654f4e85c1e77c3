"""The figure of a steady profile next to a wall."""

import numpy as np

from lbmverify.analysis.consistency.walls.forced_runs import MeasuredWall
from lbmverify.analysis.consistency.walls.steady import SteadyWall
from lbmverify.claims.exhibits import Panel, Series
from lbmverify.scheme.program import Side
from lbmverify.solver.numeric import real


def wall_panel(wall: SteadyWall, run: MeasuredWall, side: Side) -> Panel:
    """Return half of a forced channel, beside the parabola with the derived slip that meets it in the middle."""
    position, at_wall, middle = real(wall.position), real(wall.slip) / 8, len(run.profile) // 2
    distance = np.linspace(0, middle + position, 60)
    slope = (run.profile[middle] - at_wall) / distance[-1] + distance[-1] / 2
    derived = at_wall + slope * distance - distance**2 / 2
    series = [
        Series(label="derived", x=list(distance - position), y=list(derived)),
        Series(label="forced run", x=list(range(middle + 1)), y=list(run.profile[: middle + 1]), style="points"),
        Series(label="the wall", x=[-position, -position], y=[min(at_wall, 0), run.profile[middle]], style="guide"),
    ]
    title = f"The {side} wall: position {position:z.4g}, slip {real(wall.slip):z.4g}"
    return Panel(
        title=title, x_label="nodes from the last one", y_label=f"{wall.moment} over its curvature", series=series
    )
