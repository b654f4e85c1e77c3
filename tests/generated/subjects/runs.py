"""Runs whose results have closed forms."""

import cmath
import math

from ..facts import Fact, Knob, Span, digits, either, fraction, roughly, truth
from . import schemes

_SIZES = ("boundary", "norm", "populations")
_SHORT_RUN = {"steps": 400, "figure": False}


def sine_wave(random):
    """A sine wave is multiplied by the symbol at each of the J steps, while the exact one turns by 2 pi C."""
    courant, meshes = fraction(random, "1/5", "4/5"), random.choice([[64, 128], [128, 256, 512]])

    def error(points):
        symbol = 1 - courant + courant * cmath.exp(-2j * math.pi / points)
        return abs(symbol**points - cmath.exp(-2j * math.pi * courant)) / math.sqrt(2)

    expect = {
        "spacings": [digits(1 / points, 9) for points in meshes],
        "errors": [digits(error(points), random.randint(3, 9)) for points in meshes],
        "orders": [digits(math.log2(error(points // 2) / error(points)), 3) for points in meshes[1:]],
        "order": roughly(1, "1/5"),
        "conserves": truth(True),
        "exact": truth(False),
    }
    knob = Knob("C", "1/10", ("errors",))
    given = {"meshes": meshes, "tolerance": "0.1"}
    return Fact("convergence", schemes.periodic(schemes.UPWIND), {"C": courant}, expect, given, (knob,))


def boundary_layer(random):
    """Copying at the outflow of Lax-Wendroff's scheme keeps up the error A kappa^j, where A (1 - kappa) = dx u_x."""
    courant = fraction(random, "-3/5", "-1/4")
    scheme = {
        "bulk": f"u[n+1, j] = {schemes.VISCOUS}",
        "left": ["u[n+1, 0] = u[n+1, 1]"],
        "right": ["u[n+1, J-1] = g"],
    }
    kappa = (courant + 1) / (courant - 1)
    constant = math.cos(courant) / (1 - kappa) / math.sqrt(1 - kappa**2)
    expect = {"predicted_constant": digits(constant, 4), "order": roughly("3/2", "-1/5")}
    return Fact("convergence", scheme, {"C": courant, "d": "C^2/2"}, expect, {"meshes": [100, 200]})


def growing_node(random):
    """The boundary node is multiplied by r at each step, and the others follow it."""
    law = {"growth": either("exponential", "bounded", "polynomial"), "rate": roughly("a", "1/5")}
    values = {"C": Span("1/4", "3/4"), "a": Span("11/10", "3/2"), "r": "a"}
    knob = Knob("r", "1/2", _SIZES)
    return Fact("growth", schemes.upwind(), values, dict.fromkeys(_SIZES, law), _SHORT_RUN, (knob,))


def steady_node(random):
    """The boundary node stays as it is, and its value fills C n nodes."""
    spreading = {"growth": either("polynomial", "bounded", "exponential"), "exponent": roughly("1/2", "1/4")}
    staying = {"growth": either("bounded", "polynomial"), "exponent": roughly(0, "1/4")}
    expect = {"boundary": staying, "norm": spreading, "populations": spreading}
    values = {"C": Span("1/2", "3/4"), "r": 1}
    return Fact("growth", schemes.upwind(), values, expect, _SHORT_RUN, (Knob("r", "3/2", _SIZES),))


FACTS = {sine_wave: 2, boundary_layer: 1, growing_node: 1, steady_node: 2}
