"""Flat boundaries and sound, on lattices that are built to have a chosen answer."""

import math

from ..facts import Count, Fact, Knob, Span, Value, digits, either, fraction, truth

_RIDGE = {
    "tangential": "ky",
    "velocities": {"f0": [0, 0], "fe": [1, 0]},
    "conserved": {"u": "f0 + fe"},
    "equilibrium": {"f0": "u/2", "fe": "u/2"},
    "relaxation": 1,
    "left": [
        "f0[n+1, 0] = 0",
        "fe[n+1, 0] = (r - c^2/4 - 1/8)*u[n, 0] + c/4*(u[n, 0, 1] + u[n, 0, -1]) - (u[n, 0, 2] + u[n, 0, -2])/16",
    ],
}
"""The upwind scheme in 2D. Its first column reads only itself, and has z = r - (cos(ky) - c)^2/4."""

_MIRROR = {
    "velocities": {"fp": 1, "fm": -1},
    "conserved": {"rho": "fp + fm", "q": "fp - fm"},
    "equilibrium": {"fp": "(rho + q)/2", "fm": "(rho - q)/2"},
    "relaxation": 1,
    "left": ["fp[n+1, 0] = r*(fm[n+1, 0] + fm[n, 0])/2"],
    "right": ["fm[n+1, J-1] = 0"],
}
"""Free streaming. The left side sends back the mean of two steps, so |R| = r cos(frequency/2)."""

_BLURRING_MIRROR = _MIRROR | {
    "tangential": "ky",
    "velocities": {"fp": [1, 0], "fm": [-1, 0]},
    "left": ["fp[n+1, 0] = r*(fm[n, 0, 1] + fm[n, 0, -1])/2"],
}
"""The same in 2D, with the mean of two neighbours. So |R| = r cos(ky), where ky is the frequency times tan(angle)."""

_GROWING = either("growing", "no growing mode")
_NOT_GROWING = either("no growing mode", "growing")


def _peak(random):
    """Return values, and the digits of the largest |z| and of its wave number."""
    values = {"r": fraction(random, "21/20", "6/5"), "c": fraction(random, "-1/2", "1/2")}
    return values, digits(values["r"], 4), digits(math.acos(values["c"]), 2)


def growing_ridge(random):
    values, modulus, wave_number = _peak(random)
    expect = {
        "verdict": _GROWING,
        "modulus": modulus,
        "wave_number": wave_number,
        "confirmed": truth(True),
        "noise": either("grows", "stays small"),
    }
    knob = Knob("r", "1/2", ("verdict", "modulus", "wave_number", "noise"))
    return Fact("tangential", _RIDGE, values, expect, knobs=(knob,))


def narrow_ridge(random):
    """On an interval of ky, a ridge that barely passes 1 leaves a sliver of growing modes."""
    values = {"r": fraction(random, "1/2", "999/1000"), "c": fraction(random, "-1/2", "1/2"), "ky": "[0, pi]"}
    knob = Knob("r", "1.0002", ("verdict",))
    return Fact("tangential", _RIDGE, values, {"verdict": _NOT_GROWING}, knobs=(knob,))


def growing_channel(random):
    """The matrix at each ky is triangular, and its other eigenvalues are 0 and 1/2."""
    values, radius, wave_number = _peak(random)
    expect = {"verdict": _GROWING, "radius": radius, "wave_number": wave_number}
    knob = Knob("r", "3/4", ("verdict", "radius"))
    return Fact("channel", _RIDGE, {**values, "J": Count(4, 6)}, expect, knobs=(knob,))


def partial_mirror(random):
    strength, low = fraction(random, "1/5", "9/10"), fraction(random, 0, "2/5")
    expect = {
        "largest": digits(strength * math.cos(low / 2), 4),
        "below": Value(f"({strength})*cos(({low})/2) + 1/1000", ("-1/500",)),
        "confirmed": truth(True),
    }
    knob = Knob("r", "1", ("largest", "below"))
    return Fact("wave-reflection", _MIRROR, {"r": strength}, expect, {"band": [low, "1/2"]}, (knob,))


def bounded_mirror(random):
    expect = {"below": Value("a + 1/1000", ("-1/500",))}
    values = {"a": Span("1/5", "9/10"), "r": "a"}
    return Fact("wave-reflection", _MIRROR, values, expect, {"band": [0, 1]}, (Knob("r", "1", ("below",)),))


def oblique_mirror(random):
    strength, least = fraction(random, "1/5", "9/10"), random.randint(10, 45)
    expect = {"largest": digits(strength * math.cos(math.tan(math.radians(least)) / 2), 3), "confirmed": truth(True)}
    given = {"band": ["1/2", "1/2"], "angles": [least, 50]}
    return Fact("wave-reflection", _BLURRING_MIRROR, {"r": strength}, expect, given, (Knob("r", "1", ("largest",)),))


FACTS = {growing_ridge: 1, narrow_ridge: 6, growing_channel: 2, partial_mirror: 2, bounded_mirror: 1, oblique_mirror: 1}
