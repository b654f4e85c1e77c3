"""What a lattice scheme's collision and rules are, read off their definitions."""

from ..facts import Count, Fact, Knob, Span, Value, weight, whole

_EQUAL_FLUXES = {
    "C*u": "C*u",
    "C*u^2/2": "C*((u + 1)^2 - 2*u - 1)/2",
    "C*max(u, 0)": "C*(u + abs(u))/2",
    "C*sin(2*u)": "2*C*sin(u)*cos(u)",
}
_D1Q2 = {"omega": Span("1/4", 2), "C": Span("-3/4", "3/4")}


def moments(random):
    own, stated = random.choice(list(_EQUAL_FLUXES.items()))
    expect = {
        "equilibrium": {"fp + fm": Value("u"), "fp - fm": Value(f"{stated} + extra*u")},
        "collision": {"fp - fm": Value(f"(1 - omega)*(fp - fm) + omega*({stated} + extra*u)")},
    }
    scheme = {"extends": "d1q2", "flux": f"{own} + drift*u"}
    knob = Knob("drift", "extra + 1/9", tuple(expect))
    return Fact("moments", scheme, {**_D1Q2, "extra": Span(0, 1), "drift": "extra"}, expect, knobs=(knob,))


def blended_rule(random):
    """The rule is exact on straight lines only at w = 2."""
    scheme = {"extends": "d1q2", "left": {"fp": "w*fp[0] + (1 - w)*fp[1]"}}
    second = random.choice(["fp[1]", "(u[1] - fm[1])"])
    expect = {"equals": {"fp": weight(f"{second} + {{}}*(fp[0] - fp[1])", "a")}, "degree": whole(0)}
    knob = Knob("w", "2", ("equals", "degree"))
    return Fact("rule", scheme, {"a": Span(-1, "3/2"), "w": "a", "omega": Span("1/4", "3/4")}, expect, knobs=(knob,))


def extrapolation(random):
    return Fact("rule", {"extends": "d1q2-extrapolation"}, {"sigma": Count(1, 4)}, {"degree": whole("sigma - 1")})


def equilibrium_rule(random):
    """It sets the density to its given value, and each population to its equilibrium there."""
    scheme = {"extends": "d1q3-isothermal", "left": "equilibrium", "right": "equilibrium"}
    expect = {
        "equal": {"density[n+1, j]": Value("density_wall")},
        "missing": {"f[n+1, j]": Value("density_wall*(1/6 + un_wall/2 + un_wall^2/2)")},
    }
    given = {"side": random.choice(["left", "right", "both"])}
    return Fact("imposes", scheme, {"omega": Span("1/2", "3/2")}, expect, given)


FACTS = {moments: 4, blended_rule: 9, extrapolation: 10, equilibrium_rule: 6}
