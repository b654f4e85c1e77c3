"""A certified map of GKS verdicts, against a winding number in floating point at each point."""

from fractions import Fraction
from functools import partial

from job import Contest, Job, internal

OMEGAS = [Fraction(i, 50) for i in range(1, 101)]
COURANTS = [Fraction(2 * i - 99, 99) for i in range(100)]
RADIUS = 1.002
"""The contour runs just outside the unit circle, as it must to keep clear of the zeros on it."""

RULES = {
    "E2": ("2*fp[0] - fp[1]", lambda plus, minus, kappa, courant: plus * (2 - kappa)),
    "O-BC-F": (
        "fp_eq(fp[0] + fm[2])",
        lambda plus, minus, kappa, courant: (1 + courant) / 2 * (plus + minus * kappa * kappa),
    ),
    "a rule that blows up": ("fp[1] + fm[0]/2", lambda plus, minus, kappa, courant: plus * kappa + minus / 2),
}
"""Each rule in a scheme file, and by hand in the amplitudes after collision."""


def _verdicts(rule: str) -> list[list[str]]:
    from lbmverify.scheme.scheme import load_scheme

    scheme = load_scheme({"extends": "d1q2", "left": {"fp": rule}})
    return internal("VerdictMap")(scheme, ("omega", "C")).grid(OMEGAS, COURANTS)


def _winding_numbers(ghost) -> list[list[int]]:
    """Return how many zeros the boundary determinant, derived by hand, has outside the contour."""
    import numpy as np

    z = RADIUS * np.exp(2j * np.pi * np.arange(4096) / 4096)
    inverse = 1 / z

    def winding(omega: float, courant: float) -> int:
        behind, ahead = 1 - omega * (1 - courant) / 2, 1 - omega * (1 + courant) / 2
        middle = z - (omega - 1) * inverse
        kappa = 2 * behind / (middle * (1 + np.sqrt(1 - 4 * behind * ahead / (middle * middle))))
        minus = (1 - behind) / (1 - ahead * kappa * inverse)
        determinant = 1 - ghost(z * kappa, minus, kappa, courant) * inverse
        return -round(np.angle(np.roll(determinant, -1) / determinant).sum() / (2 * np.pi))

    return [[winding(float(omega), float(courant)) for omega in OMEGAS] for courant in COURANTS]


def against_winding(name: str) -> Contest:
    import numpy as np

    from lbmverify.scheme.linearisation import linear_form
    from lbmverify.scheme.scheme import load_scheme

    gks, (rule, ghost) = internal("gks"), RULES[name]
    scheme = load_scheme({"extends": "d1q2", "left": {"fp": rule}})

    def compare(labels, windings) -> str:
        labels, seen = np.array(labels), np.array(windings) > 0
        growing = labels == "growing"
        assert not (seen & ~growing & (labels != "bulk unstable")).any(), "the winding number finds another mode"
        for row, column in np.argwhere(growing & ~seen):
            fastest = gks(linear_form(scheme.at(omega=OMEGAS[column], C=COURANTS[row]))).modes[0]
            assert abs(complex(fastest.z)) < RADIUS + 1e-3, "the winding number should have found a mode"
        missed = (np.isin(labels, ["steady", "oscillating", "growing"]) & ~seen).sum()
        return (
            f"they agree outside the contour; the winding number misses {missed} unstable points on or near the circle"
        )

    return Contest(partial(_verdicts, rule), partial(_winding_numbers, ghost), compare)


JOBS = [
    Job(f"GKS map, 100 × 100, {name}", "4096-point winding number", partial(against_winding, name), faster=5, repeats=3)
    for name in RULES
]
