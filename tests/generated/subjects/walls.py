"""Walls of the heat equation's scheme, whose steady profiles are found by hand."""

from ..facts import Fact, Knob, Span, Value, either, roughly, truth

_HEAT = "u[n+1, j] = u[n, j] + r*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"
_GHOST = {"bulk": _HEAT, "left": ["u[n, -1] = (1 - 1/a)*u[n, 0]"], "right": ["u[n, J] = u[n, J-1]"]}
"""The line j + a obeys the left rule, and so does the parabola j²/2 - a/2. The right side is insulated."""
_HELD = {"bulk": _HEAT, "left": ["u[n+1, 0] = b*(u[n, 1] - 2*u[n, 2] + u[n, 3])*r"], "right": ["u[n+1, J-1] = 0"]}
"""The last node holds b r u''."""


def ghost_wall(random):
    expect = {
        "position": Value("a"),
        "slip": Value("4*a*(1 - a)"),
        "viscosity": Value("r"),
        "exact_when": either("a == 1", "a != 1", "a < 3"),
        "depends_on_viscosity": truth(False),
        "is_wall": truth(True),
    }
    return Fact("wall", _GHOST, {"a": Span("1/2", 2), "r": Span("1/10", "1/3")}, expect)


def insulated_side(random):
    return Fact("wall", _GHOST, {"a": 1, "r": "1/4"}, {"is_wall": truth(False)}, {"side": "right"})


def curved_wall(random):
    expect = {"position": Value("0"), "slip": Value("-8*c*r"), "depends_on_viscosity": truth(True)}
    values = {"c": Span("1/10", "1/2"), "b": "c", "r": Span("1/10", "1/3")}
    knob = Knob("b", "0", ("slip", "depends_on_viscosity"), varied=("r",))
    return Fact("wall", _HELD, values, expect, knobs=(knob,))


def measured_wall(random):
    expect = {"position": roughly("a", "1/100"), "slip": roughly("4*a*(1 - a)", "1/100")}
    return Fact("wall", _GHOST, {"a": Span("1/2", 2), "r": "1/4"}, expect, {"by": "runs"})


FACTS = {ghost_wall: 2, insulated_side: 1, curved_wall: 2, measured_wall: 1}
