"""The figure of a convergence study, for claims and for `analyze`."""

import math

from lbmverify.analysis.runs.convergence import Convergence
from lbmverify.claims.exhibits import Figure, Panel, Series


def error_figure(study: Convergence, label: str, norm: str) -> Figure:
    """Return the errors against Δx, beside the half-integer order that is nearest on the finest meshes."""
    series = [Series(label="error", x=list(study.spacings), y=list(study.errors), style="both")]
    finest = study.orders[-3:]
    if len(finest) > 1 and math.isfinite(study.order) and abs(order := round(2 * sum(finest) / len(finest)) / 2) < 20:
        slope = [study.errors[-1] / 2 * (spacing / study.spacings[-1]) ** order for spacing in study.spacings]
        series.append(Series(label=f"order {order + 0.0:g}", x=list(study.spacings), y=list(slope), style="guide"))
    panel = Panel(title=label, x_label="Δx", y_label=f"{norm} error", x_scale="log", y_scale="log", series=series)
    return Figure(title="Error against the space step", panels=[panel])
