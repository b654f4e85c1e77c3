"""The matrix on a mesh, where it is triangular, or tridiagonal and constant along its diagonals."""

import math
from fractions import Fraction

import mpmath

from ..facts import Count, Fact, Knob, Span, Value, digits, either, fraction, roughly, truth, weight, whole
from . import schemes

_COURANT = Span("1/10", "9/10")
_UNSTABLE_NODE = {"C": _COURANT, "a": Span("11/10", 2), "r": "a", "J": Count(3, 8)}
_STABLE_NODE = {**_UNSTABLE_NODE, "a": Span("-9/10", "9/10")}


def stable_mesh(random):
    expect = {"verdict": either("stable", "unstable"), "outside": whole(0), "on": whole(0), "inside": whole("J")}
    knobs = (Knob("r", "3/2", ("verdict", "outside", "inside"), edge="1"), Knob("r", "-1", ("on", "inside")))
    return Fact("spectrum", schemes.upwind(random.choice(schemes.SIDES)), _STABLE_NODE, expect, knobs=knobs)


def unstable_mesh(random):
    expect = {"verdict": either("unstable", "stable"), "outside": whole(1), "in_disk": whole("J - 1")}
    given = {"disk": {"centre": "1 - C", "radius": "1/20"}}
    knobs = (Knob("r", "1", ("verdict", "outside"), edge="1"), Knob("r", "1 - C", ("in_disk",)))
    return Fact("spectrum", schemes.upwind(), _UNSTABLE_NODE, expect, given, knobs)


def periodic_mesh(random):
    """The eigenvalues 1 - C + C kappa, where kappa^J = 1, lie on a circle that touches the unit circle at 1."""
    expect = {"on": whole(1), "inside": whole("J - 1")}
    values = {"a": _COURANT, "C": "a", "r": 0, "J": Count(3, 8)}
    return Fact("spectrum", schemes.upwind(), values, expect, {"ends": "circulant"}, (Knob("C", "1", tuple(expect)),))


def spectral_radius(random):
    values = {"m": fraction(random, "1/4", "1/2"), "b": fraction(random, 0, "1/2"), "J": random.randint(3, 12)}
    decimals = random.choice([3, 8, 15, 16, 17, 30])
    with mpmath.workdps(60):
        m, b = (mpmath.mpf(values[name].numerator) / values[name].denominator for name in "mb")
        radius = b + 2 * m * mpmath.cos(mpmath.pi / (values["J"] + 1))
        expect = {"radius": digits(radius, decimals), "excess": digits(radius - 1, decimals)}
    values |= {"t": random.choice(["1", "1/3", "10"]), "ghost": 0}
    return Fact("spectrum", schemes.tridiagonal(), values, expect, knobs=(Knob("b", "3/4", tuple(expect)),))


def eigenvalues_beside_the_corner(random):
    courant = _COURANT.draw(random)
    expect = {"radius_of_others": digits(1 - courant, random.randint(2, 8))}
    values, given = {"C": courant, "r": 2, "J": Count(3, 8)}, {"disk": {"centre": 2, "radius": "1/10"}}
    return Fact("spectrum", schemes.upwind(), values, expect, given, (Knob("r", "2.1", tuple(expect)),))


def unstable_from_some_mesh_on(random):
    """The radius 2 m cos(pi/(J + 1)) is made to pass 1 between two meshes."""
    first = random.randint(5, 9)
    last = first + random.randint(1, 3)
    m = Fraction(1 / (2 * math.cos(math.pi / (first + 0.5)))).limit_denominator(2000)
    unstable = list(range(first, last + 1))
    expect = {
        "unstable": either(unstable, unstable[1:], [first - 1, *unstable], [], "none", "all", "odd"),
        "last_unstable": Value(str(last), ("1", "-1")),
    }
    values, given = {"m": m, "t": 1, "b": 0, "ghost": 0}, {"first": 3, "last": last}
    return Fact("mesh-threshold", schemes.tridiagonal(), values, expect, given, (Knob("m", "1/2", tuple(expect)),))


def no_unstable_mesh(random):
    expect = {"unstable": either(random.choice(["none", []]), "all", "even", [5])}
    values = {name: value for name, value in _STABLE_NODE.items() if name != "J"}
    knob = Knob("r", "3/2", ("unstable",), edge="1")
    return Fact("mesh-threshold", schemes.upwind(), values, expect, {"last": 6}, (knob,))


def triangular_matrix(random):
    entry = weight("if(i == 0, if(j == 0, a, 0), if(j == i, 1 - C, if(j == i - 1, {}, 0)))", "C")
    expect = {"blocks": [[entry]], "reducible": truth(True)}
    values = {**_STABLE_NODE, "J": Count(3, 4)}
    return Fact("matrix", schemes.upwind(), values, expect, knobs=(Knob("r", "a + 1/10^20", ("blocks",)),))


def irreducible_matrix(random):
    values = {"a": Span("1/10", 1), "m": "a", "t": Span("1/2", 2), "b": 0, "ghost": 0, "J": Count(3, 5)}
    knob = Knob("m", "0", ("reducible",))
    return Fact("matrix", schemes.tridiagonal(), values, {"reducible": truth(False)}, knobs=(knob,))


def factored_determinant(random):
    expect = {
        "equal": {"chi(z)": weight("(z - {})*(z - 1 + C)^(J - 1)", "a")},
        "multiplicities": {"1 - C": whole("J - 1"), "a": whole(1), "3": whole(0)},
        "solves": {"(z - a)*(z - 1 + C)": Value("0")},
    }
    knob = Knob("r", "a + 1/10^20", tuple(expect))
    return Fact("characteristic-polynomial", schemes.upwind(), _UNSTABLE_NODE, expect, knobs=(knob,))


def real_or_imaginary_eigenvalues(random):
    """They are b + 2 m cos(k pi/(J + 1)), and m is real or imaginary."""
    unit, part, value = random.choice([("1", "im(z)", "0"), ("sqrt(-1)", "re(z)", "b")])
    values = {"a": Span("1/10", 1), "m": f"a*{unit}", "t": unit, "b": Span(3, 4), "ghost": 0, "J": Count(2, 4)}
    expect = {"solves": {part: Value(value)}}
    return Fact("characteristic-polynomial", schemes.tridiagonal(), values, expect)


def _triangular_at_a_point(random):
    """Return values, a point beyond all eigenvalues, and the determinant and Newton's step there, for each J."""
    courant, corner, z = _COURANT.draw(random), fraction(random, -1, 1), fraction(random, "3/2", 3)

    def determinant(points):
        return (z - corner) * (z - 1 + courant) ** (points - 1)

    def step(points):
        return -1 / (1 / (z - corner) + (points - 1) / (z - 1 + courant))

    return {"C": courant, "r": corner, "J": random.randint(3, 8)}, z, determinant, step


def value_of_determinant(random):
    values, z, determinant, _ = _triangular_at_a_point(random)
    expect = {"values": {str(z): digits(determinant(values["J"]), random.choice([3, 16, 30]))}}
    return Fact("characteristic-polynomial", schemes.upwind(), values, expect, knobs=(Knob("r", "5", ("values",)),))


def newton_formula(random):
    expect = {"estimate": Value("-1/(1/(3 - a) + (J - 1)/(2 + C))")}
    knob = Knob("r", "a + 1/10^20", ("estimate",))
    return Fact("newton", schemes.upwind(), _STABLE_NODE, expect, {"z": 3}, (knob,))


def newton_digits(random):
    """The step is negative, and rises towards 0 as J grows."""
    values, z, determinant, step = _triangular_at_a_point(random)
    last_below, up_to, decimals = random.randint(4, 7), 9, random.choice([3, 16, 30])
    expect = {
        "digits": digits(step(values["J"]), decimals),
        "determinant": digits(determinant(values["J"]), decimals),
        "last_below": Value(str(last_below), ("1", "-1")),
        "rate": digits(math.sqrt(step(up_to) / step(up_to - 2)), 6),
    }
    given = {"z": z, "up_to": up_to, "level": (step(last_below) + step(last_below + 1)) / 2}
    return Fact("newton", schemes.upwind(), values, expect, given, (Knob("r", "5", ("determinant",)),))


def triangular_resolvent(random):
    expect = {
        "equal": {"resolvent[2, 0]": Value("(C/(z - 1 + C))^2/(z - a)"), "matrix[1, 0]": Value("C")},
        "close": {"sum(eigenvalues[k], k, 0, J - 1)": roughly("a + (J - 1)*(1 - C)", "1/10^8")},
    }
    given = {"z": random.choice(["3", "-2", "sqrt(-4)"])}
    return Fact("resolvent", schemes.upwind(), _STABLE_NODE, expect, given, (Knob("r", "a + 1/9", tuple(expect)),))


def symmetric_pseudospectrum(random):
    """The matrix is normal, so its pseudospectrum is made of disks around the eigenvalues."""
    m, b, points = fraction(random, "1/5", "3/10"), fraction(random, "1/10", "3/10"), random.randint(4, 7)
    radius = b + 2 * m * math.cos(math.pi / (points + 1)) + 0.01
    expect = {
        "radius": digits(radius, 3),
        "bulge": truth(False),
        "larger": truth(True),
        "near": roughly(f"{radius:.2f}", "1/2"),
    }
    values, given = {"m": m, "t": 1, "b": b, "ghost": 0, "J": points}, {"epsilon": "0.01", "against": {"J": 3}}
    knob = Knob("b", "-2", ("radius", "bulge", "near"))
    return Fact("pseudospectrum", schemes.tridiagonal(), values, expect, given, (knob,))


FACTS = {
    stable_mesh: 1,
    unstable_mesh: 1,
    periodic_mesh: 1,
    spectral_radius: 5,
    eigenvalues_beside_the_corner: 24,
    unstable_from_some_mesh_on: 10,
    no_unstable_mesh: 1,
    triangular_matrix: 11,
    irreducible_matrix: 8,
    factored_determinant: 2,
    real_or_imaginary_eigenvalues: 1,
    value_of_determinant: 6,
    newton_formula: 10,
    newton_digits: 12,
    triangular_resolvent: 2,
    symmetric_pseudospectrum: 1,
}
