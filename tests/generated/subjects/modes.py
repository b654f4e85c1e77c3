"""Waves of the bulk and modes of a boundary."""

import mpmath

from ..facts import Count, Fact, Knob, Span, Value, complex_digits, digits, either, fraction, whole
from . import schemes

_COURANT = Span("1/10", "9/10")
_STABLE, _UNSTABLE = either("stable", "unstable"), either("unstable", "stable")
_VERDICTS = ("verdict", "raw_verdict", "kinds", "raw_kinds")


def damped_waves(random):
    """For the upwind scheme, |z|^2 = 1 - 4 C (1 - C) sin(theta/2)^2."""
    expect = {
        "verdict": _STABLE,
        "dissipation": either("total", "partial", "mixed", "none"),
        "undamped": either([{"z": Value("1"), "kappa": Value("1")}], [], [{"z": 1, "kappa": 1}] * 2),
    }
    knobs = (Knob("C", "11/10", tuple(expect), edge="1"), Knob("C", "1", ("dissipation", "undamped")))
    return Fact("periodic", schemes.periodic(schemes.UPWIND), {"a": _COURANT, "C": "a"}, expect, knobs=knobs)


def undamped_waves(random):
    """Leap-frog, and D1Q2 at omega = 2, have z^2 + 2 i C sin(theta) z = 1. The roots meet only if |C| >= 1."""
    scheme, values = random.choice([(schemes.periodic(schemes.LEAP_FROG), {}), ({"extends": "d1q2"}, {"omega": 2})])
    expect = {"verdict": _STABLE, "dissipation": either("none", "total", "mixed")}
    knob = Knob("C", "1", tuple(expect), edge="1")
    return Fact("periodic", scheme, {**values, "a": Span("-9/10", "9/10"), "C": "a"}, expect, knobs=(knob,))


def growing_waves(random):
    """The wave with theta = pi has z = 1 - 4 d."""
    expect = {"verdict": _UNSTABLE, "cause": either("growth", "jordan-block")}
    values = {"C": Span("-1/2", "1/2"), "a": Span("3/5", "7/10"), "d": "a"}
    knob = Knob("d", "1/2", tuple(expect), edge="1/2")
    return Fact("periodic", schemes.periodic(schemes.VISCOUS), values, expect, knobs=(knob,))


def no_mode(random):
    side = random.choice(schemes.SIDES)
    expect = {
        "verdict": _STABLE,
        "modes": either([], [{"z": "a"}]),
        "kinds": {"growing": either(0, 1), "steady": either(0, 1)},
    }
    expect |= {f"raw_{key}": value for key, value in expect.items()}
    values = {"C": _COURANT, "a": Span("-9/10", "9/10"), "r": "a"}
    knobs = (Knob("r", "1", tuple(expect), edge="1"), Knob("r", "-1", ("verdict", "modes", "raw_modes")))
    return Fact("gks", schemes.upwind(side), values, expect, {"side": side}, knobs)


def monotone_lattice(random):
    """At omega = 1, D1Q2 has positive weights. Those of the boundary node add up to less than 1 if w does."""
    scheme = {"extends": "d1q2", "left": {"fp": "w*fp[0]"}}
    values = {"omega": 1, "C": Span("-1/2", "1/2"), "a": Span(0, "9/10"), "w": "a"}
    return Fact("gks", scheme, values, {"verdict": _STABLE}, knobs=(Knob("w", "9", ("verdict",)),))


def growing_mode(random):
    side = random.choice(schemes.SIDES)
    order, rule = random.choice([(1, "r*u[n, {node}]"), (2, "2*r*u[n, {node}] - r^2*u[n-1, {node}]")])
    mode = {
        "z": Value("a"),
        "kind": either("growing", "steady", "oscillating"),
        "kappa": Value("C/(a - 1 + C)"),
        "pole_order": whole(order),
        "pole_orders": {"u": whole(order)},
        "raw_pole_order": whole(order),
    }
    expect = {"verdict": _UNSTABLE, "modes": either([mode], [], [mode, mode]), "kinds": {"growing": either(1, 0, 2)}}
    expect |= {f"raw_{key}": value for key, value in expect.items()}
    values = {"C": _COURANT, "a": Span("11/10", 2), "r": "a"}
    knobs = (Knob("r", "1/2", _VERDICTS, edge="1"), Knob("r", "a + 1/10^20", ("modes", "raw_modes")))
    return Fact("gks", schemes.upwind(side, rule), values, expect, {"side": side}, knobs)


def mode_of_any_order(random):
    """The boundary's recurrence is (1 - r/z)^sigma = 0."""
    rule = "-sum((-r)^(k + 1)*binomial(sigma, k + 1)*u[n-k, {node}], k, 0, sigma - 1)"
    expect = {"verdict": _UNSTABLE, "modes": [{"z": Value("a"), "pole_order": whole("sigma")}]}
    values = {"C": _COURANT, "a": Span("11/10", 2), "r": "a", "sigma": Count(1, 3)}
    return Fact("gks", schemes.upwind("left", rule), values, expect, knobs=(Knob("r", "1/2", tuple(expect)),))


def steady_mode(random):
    side = random.choice(schemes.SIDES)
    mode = {"z": Value("1"), "kind": either("steady", "growing"), "kappa": Value("1"), "group_velocity": Value("C")}
    expect = {"modes": [mode], "raw_modes": [mode]}
    knobs = (Knob("r", "1 - 1/10^20", tuple(expect)), Knob("r", "1 + 1/10^20", tuple(expect)))
    return Fact("gks", schemes.upwind(side), {"C": _COURANT, "r": 1}, expect, {"side": side}, knobs)


def conjugate_modes(random):
    """The boundary's recurrence has the roots a + b i and a - b i."""
    values = {"C": _COURANT.draw(random), "a": fraction(random, -1, 1), "b": fraction(random, 1, 2)}
    decimals = random.choice([2, 6, 15, 16, 17, 30])
    with mpmath.workdps(60):
        courant, real, imaginary = (mpmath.mpf(each.numerator) / each.denominator for each in values.values())
        z = mpmath.mpc(real, imaginary)
        upper = {
            "z": complex_digits(z, decimals),
            "modulus": digits(abs(z), decimals),
            "kappa": complex_digits(courant / (z - 1 + courant), decimals),
        }
    modes = [upper, {"z": Value("a - b*sqrt(-1)")}]
    scheme = schemes.upwind("left", "2*a*u[n, {node}] - (a^2 + b^2)*u[n-1, {node}]")
    knob = Knob("b", "3", ("modes", "raw_modes"))
    return Fact("gks", scheme, values, {"modes": modes, "raw_modes": modes}, knobs=(knob,))


FACTS = {
    damped_waves: 5,
    undamped_waves: 5,
    growing_waves: 2,
    no_mode: 6,
    monotone_lattice: 8,
    growing_mode: 4,
    mode_of_any_order: 5,
    steady_mode: 7,
    conjugate_modes: 1,
}
