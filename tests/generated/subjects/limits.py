"""Where the eigenvalues of the tridiagonal and the triangular matrix go as the mesh grows."""

from ..facts import Count, Fact, Knob, Span, Value, digits, either, fraction, roughly, truth, whole
from . import schemes

_BOUND = "m*t*a + b + m/t/a"
"""The eigenvalue that a ghost of size a binds."""
_GAP = "1/1000"


def _with_a_ghost(random):
    return {"m": fraction(random, "1/5", "1/4"), "t": random.choice([1, 2]), "b": "1/4", "a": Span(3, 5), "ghost": "a"}


def segment_and_point(random):
    """The periodic limit is an ellipse around the segment, which is flat if t = 1."""
    values = _with_a_ghost(random)
    point = {"z": roughly(_BOUND, _GAP), "root_of": Value(_BOUND, (_GAP,), "z - ({})"), "multiplicity": whole(1)}
    expect = {
        "segments": either([[roughly("b - 2*m", f"-{_GAP}"), roughly("b + 2*m", _GAP)]], [["b", "b + 2*m"]], []),
        "symmetric": truth(False),
        "in_unit_disk": truth(True),
        "enclosed": truth(True),
        "periodic": truth(values["t"] == 1),
        "isolated": either([point], []),
        "adds": either([roughly(_BOUND, _GAP)], []),
        "adds_at_least": [roughly(_BOUND, _GAP)],
    }
    knobs = (Knob("ghost", "1/4", ("isolated", "adds", "adds_at_least")), Knob("b", "1", ("in_unit_disk",)))
    return Fact("limit-spectrum", schemes.tridiagonal(), values, expect, knobs=knobs)


def digits_of_a_point(random):
    m, ghost = fraction(random, "1/5", "1/4"), fraction(random, 3, 5)
    point = {"re": digits(m * ghost + m / ghost, random.choice([3, 10, 17, 25])), "im": digits(0, 3)}
    values = {"m": m, "t": 1, "b": 0, "ghost": ghost}
    return Fact("limit-spectrum", schemes.tridiagonal(), values, {"isolated": [point]})


def cosines(random):
    curve = {
        "z": Value("b", (_GAP,), "{} + 2*a*cos(theta)"),
        "from": roughly(0, "1/4"),
        "to": roughly("pi", "-1/4"),
    }
    expect = {"curves": [curve], "eigenvalues": [Value("b", (_GAP,), "{} + 2*a*cos((k + 1)*pi/(J + 1))")]}
    values = {"a": Span("1/5", "1/4"), "m": "a", "t": 2, "b": "1/4", "ghost": 0, "J": Count(3, 6)}
    return Fact("limit-spectrum", schemes.tridiagonal(), values, expect, knobs=(Knob("m", "1/3", tuple(expect)),))


def gaps_between_eigenvalues(random):
    """The widest is in the middle of the segment, and is about 2 m pi/J."""
    values = {"m": fraction(random, "1/5", "1/4"), "t": 1, "b": 0, "ghost": 0}
    return Fact("limit-spectrum", schemes.tridiagonal(), values, {"order": roughly(1, "1/2")}, {"meshes": [16, 32]})


def cluster(random):
    expect = {"points": either([roughly("1 - a", _GAP)], [], ["1 - a", "2"])}
    values = {"a": Span("1/10", "9/10"), "C": "a", "r": 2}
    return Fact("limit-spectrum", schemes.upwind(), values, expect, knobs=(Knob("C", "a/2", ("points",)),))


def one_bound_eigenvalue(random):
    """On 8 nodes it is within 1/1000 of its limit, and the others are over 1/4 away."""
    expect = {key: whole(1) for key in ("zero_order", "pole_order", "eigenvalues", "limit")}
    given = {"z": _BOUND, "radius": "1/20", "function": "1 - ghost*kappa"}
    values = {**_with_a_ghost(random), "J": Count(8, 10)}
    return Fact("counting", schemes.tridiagonal(), values, expect, given, (Knob("ghost", "a + 1", tuple(expect)),))


FACTS = {
    segment_and_point: 1,
    digits_of_a_point: 8,
    cosines: 1,
    gaps_between_eigenvalues: 2,
    cluster: 5,
    one_bound_eigenvalue: 1,
}
