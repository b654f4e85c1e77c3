"""The three-point scheme at a frequency z that is made from a chosen root: z = p/k + b + q*k.

The other root is then p/(q*k). With the boundary's z = r + s*kappa, a wave comes back multiplied by

    R = -(z - r - s*p/(q*k)) / (z - r - s*k).
"""

from ..facts import Count, Fact, Knob, Span, Value, complex_digits, either, fraction, weight, whole
from . import schemes

_Z = "(p/k + b + q*k)"
_OTHER_ROOT = "(p/(q*k))"
_SMALL_ROOT = Span("1/20", "1/6")
"""It makes z greater than 1."""


def _bulk(random):
    """The weights are positive and add up to 1, so the bulk is stable."""
    return {"p": fraction(random, "1/5", "2/5"), "q": fraction(random, "1/5", "2/5"), "b": "1 - p - q"}


def roots_at_a_frequency(random):
    expect = {
        "equation": weight("q*kappa^2 + (b - z)*kappa + {}", "p"),
        "stable": whole(1),
        "unstable": whole(1),
        "product": Value("p/q"),
        "conditions": [weight("product == {}", "p/q")],
        "roots": either([Value("k"), Value(_OTHER_ROOT)], [], ["k"], ["k", "k"]),
        "kappa_minus": either(Value("k"), _OTHER_ROOT),
        "kappa_plus": either(Value(_OTHER_ROOT), "k"),
    }
    values = {**_bulk(random), "p": Span("1/5", "2/5"), "k": _SMALL_ROOT, "r": 0, "s": 0}
    return Fact("roots", schemes.three_point(), values, expect, {"z": _Z})


def group_velocity(random):
    z, velocity = random.choice([(1, "a"), (-1, "-a")])
    values = {"a": Span("1/10", "9/10"), "C": "a"}
    knob = Knob("C", "a/2", ("group_velocity",))
    expect = {"group_velocity": Value(velocity)}
    return Fact("roots", schemes.periodic(schemes.LEAP_FROG), values, expect, {"z": z, "kappa": 1}, (knob,))


def finite_reflection(random):
    side = random.choice(schemes.SIDES)
    expect = {
        "value": Value(f"-({_Z} - a - s*{_OTHER_ROOT})/({_Z} - a - s*k)"),
        "formula": weight("-(z - {} - s*kappa_incident)/(z - a - s*kappa_reflected)", "a"),
    }
    values = {**_bulk(random), "k": _SMALL_ROOT, "a": Span("-1/2", "1/2"), "r": "a", "s": fraction(random, 0, "1/2")}
    knob = Knob("r", "a - 1/9", tuple(expect))
    return Fact("reflection", schemes.three_point(side), values, expect, {"z": _Z, "side": side}, (knob,))


def pole_of_reflection(random):
    """The denominator of R is made to vanish. Its derivative in z is 1 - s/(q - p/k^2)."""
    expect = {"pole_order": whole(1), "leading": Value(f"s*({_OTHER_ROOT} - k)/(1 - s/(q - p/k^2))")}
    values = {**_bulk(random), "k": _SMALL_ROOT, "s": fraction(random, 0, "1/2"), "r": f"{_Z} - s*k"}
    knob = Knob("r", f"{_Z} - s*k + 1/10^20", tuple(expect))
    return Fact("reflection", schemes.three_point(), values, expect, {"z": _Z}, (knob,))


def reflection_of_any_order(random):
    """The rule is (1 - s kappa)^sigma = 0, and s = 1/k puts its zero at the chosen root."""
    rule = "u[n+1, 0] = -sum((-s)^(i + 1)*binomial(sigma, i + 1)*u[n+1, i + 1], i, 0, sigma - 1) + g"
    expect = {
        "formula": weight("-((1 - {}*kappa_incident)/(1 - kappa_reflected/k))^sigma", "1/k"),
        "pole_order": whole("sigma"),
    }
    values = {**_bulk(random), "k": _SMALL_ROOT, "s": "1/k", "sigma": Count(1, 2)}
    scheme = {**schemes.three_point(), "left": [rule]}
    return Fact("reflection", scheme, values, expect, {"z": _Z}, (Knob("s", "2/k", tuple(expect)),))


def complex_reflection(random):
    values = {**_bulk(random), "r": fraction(random, "-1/2", "1/2"), "s": fraction(random, 0, "1/2")}
    p, q, r, s = (values[name] for name in "pqrs")
    root = (1 + 1j) / 16
    z = p / root + 1 - p - q + q * root
    coefficient = -(z - r - s * p / (q * root)) / (z - r - s * root)
    expect = {key: complex_digits(coefficient, random.randint(2, 10)) for key in ("value", "leading")}
    return Fact("reflection", schemes.three_point(), values, expect, {"z": _Z.replace("k", "((1 + sqrt(-1))/16)")})


def chosen_boundary_roots(random):
    """The roots kappa solve (q - s) kappa^2 + (b - r) kappa + p = 0, and r and s are made from two chosen ones."""
    side = random.choice(schemes.SIDES)
    other_z = _Z.replace("k", "l")
    first, second = {"z": Value(_Z), "kappa": Value("k")}, {"z": other_z, "kappa": "l"}
    r, s = "(b + (k + l)*p/(k*l))", "(q - p/(k*l))"
    expect = {
        "roots": either([first, second], [first], []),
        "among": [first],
        "resultant": weight(f"(z - {{}})*(z - {other_z})", _Z),
        "kappa": weight(f"(z - {{}})/{s}", r),
        "symbol": weight(f"z - {{}} - {s}*kappa", r),
    }
    values = {**_bulk(random), "k": _SMALL_ROOT, "l": fraction(random, "1/3", "1/2"), "r": r, "s": s}
    knob = Knob("r", f"{r} + 1/9", tuple(expect))
    return Fact("boundary-roots", schemes.three_point(side), values, expect, {"side": side}, (knob,))


FACTS = {
    roots_at_a_frequency: 4,
    group_velocity: 10,
    finite_reflection: 1,
    pole_of_reflection: 1,
    reflection_of_any_order: 1,
    complex_reflection: 15,
    chosen_boundary_roots: 4,
}
