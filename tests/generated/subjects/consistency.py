"""Recurrences by substitution, and errors by Taylor's series."""

from ..facts import Fact, Knob, Span, Value, truth, weight, whole
from . import schemes

_VISCOUS = {"C": Span("1/10", "3/5"), "a": Span("1/4", "9/20"), "d": "a"}


def d1q2_recurrence(random):
    """Eliminating fp - fm gives the bulk. The first step starts at equilibrium, and so is Lax-Friedrichs's."""
    bulk = "u[n+1, j] = (1 - omega/2)*(u[n, j-1] + u[n, j+1]) + (omega - 1)*u[n-1, j] + {}*(u[n, j-1] - u[n, j+1])"
    expect = {
        "bulk": weight(bulk, "omega*a/2"),
        "start": [weight("u[1, j] = (1 + a)/2*u[0, j-1] + {}*u[0, j+1]", "(1 - a)/2")],
    }
    values = {"omega": Span("1/4", 2), "a": Span("-3/4", "3/4"), "C": "a"}
    knob = Knob("C", "a + 1/9", tuple(expect))
    return Fact("recurrence", {"extends": "d1q2", "periodic": True}, values, expect, knobs=(knob,))


def _two_steps(side):
    node = schemes.node(side, 0)
    rule = weight(f"u[n+1, {node}] = {{}}*u[n-1, {node}] + a*g[n] + g[n+1]", "a^2")
    values = {"C": Span("1/10", "9/10"), "a": Span("1/4", 2), "r": "a"}
    return Fact("recurrence", schemes.upwind(side), values, {side: [rule]}, knobs=(Knob("r", "a + 1/9", (side,)),))


def two_steps_on_the_left(random):
    return _two_steps("left")


def two_steps_on_the_right(random):
    return _two_steps("right")


def numerical_viscosity(random):
    expect = {"equations": {"u[n+1, j]": weight("u_t + C*u_x + dx*{}*u_xx", "C^2/2 - a")}}
    knob = Knob("d", "a + 1/99", ("equations",))
    return Fact("modified-equation", schemes.periodic(schemes.VISCOUS), _VISCOUS, expect, {"order": 1}, (knob,))


def first_order_error(random):
    """The leading error vanishes at d = C^2/2."""
    expect = {
        "orders": {"u[n+1, j]": whole(2)},
        "leading": {"u[n+1, j]": weight("dx^2*{}*u_xx", "C^2/2 - a")},
        "predicted": Value("1"),
    }
    knob = Knob("d", "C^2/2", tuple(expect))
    return Fact("truncation", schemes.periodic(schemes.VISCOUS), _VISCOUS, expect, knobs=(knob,))


def upwind_first_step(random):
    """The first source turns (1 + C)/2 u[0] + (1 - C)/2 u[1] into the upwind step (1 + C) u[0] - C u[1].

    That restores order 2 only where the bulk has it, which is at omega = 2.
    """
    sources = [weight("S[1] = {}*(u[0, 0] - u[0, 1])", "(1 + C)/2"), weight("S[n+1] = {}*S[n]", "1")]
    expect = {"sources": sources, "restore": truth(True)}
    values = {"C": Span("-3/4", "-1/4"), "omega": 2}
    return Fact("sources", {"extends": "d1q2"}, values, expect, knobs=(Knob("omega", "3/2", tuple(expect)),))


FACTS = {
    d1q2_recurrence: 2,
    two_steps_on_the_left: 1,
    two_steps_on_the_right: 1,
    numerical_viscosity: 8,
    first_order_error: 4,
    upwind_first_step: 1,
}
