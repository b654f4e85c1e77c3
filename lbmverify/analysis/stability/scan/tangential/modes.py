"""Count the growing modes of half-lines by the argument principle, and then find each one."""

from dataclasses import dataclass

import numpy as np

from lbmverify.analysis.stability.scan.normal_modes import Complexes, NormalModes, RoundedLine
from lbmverify.analysis.stability.scan.tangential.contour import RADIUS, Arcs, resolved_circles
from lbmverify.analysis.stability.scan.tangential.determinant import Determinant
from lbmverify.errors import Inconclusive

_ATTEMPTS = 10
_ITERATIONS = 40
_CONVERGED, _ACCEPTED = 1e-11, 1e-7  # the last correction to 1/z at which the iteration stops, and at which it counts
_KICK = 1e-6  # the correction where a quotient is undefined, which moves the estimate off that spot
_SINGULAR = 1e-6  # the inverse condition number below which the Schur form confirms a mode
_POLE, _BESIDE = 1e4, 1e-10  # the cut's determinant has a pole if it is this large at this relative distance


@dataclass(frozen=True)
class Modes:
    """What one half-line has outside the circle |z| = 1 + MARGIN."""

    growing: tuple[complex, ...]
    """The fastest first."""
    excess: float
    """|z| - 1 for the fastest mode. If there is none, an estimate of it for the zero that is nearest to growing."""


def growing_modes(lines: RoundedLine) -> list[Modes]:
    """Return the growing modes of each half-line, whose bulk must be stable.

    The quotient D of `Determinant` is analytic outside the circle and tends to 1, so its zeros there have the sums

        sum of z^-p = -1/(2πi) ∮ z^-p D'(z)/D(z) dz

    (Delves and Lyness, Math. Comp. 21 (1967) 543). With p = 0 that counts them, however slowly their modes decay in
    space, and the other sums give estimates of them. Each is then located, and confirmed on the Schur form, which is
    another route. A zero that is counted and not accounted for raises Inconclusive.
    """
    determinant = Determinant(lines)
    circle = resolved_circles(determinant, len(lines.rows))
    arcs = [circle[circle.line == line] for line in range(len(lines.rows))]
    counts = [round(each.turns.sum().real) for each in arcs]
    if min(counts) < 0:
        raise Inconclusive("the determinant winds the wrong way, so the bulk may be unstable")
    found = []
    for line, zeros in enumerate(_located(determinant, arcs, counts)):
        modes = [z for z in zeros if _is_mode(determinant, lines, line, z)]
        modes.sort(key=lambda z: (-round(abs(z), 9), -z.imag))
        found.append(Modes(tuple(modes), abs(modes[0]) - 1 if modes else _nearest(arcs[line])))
    return found


def _located(determinant: Determinant, arcs: list[Arcs], counts: list[int]) -> list[list[complex]]:
    """Return all the zeros that were counted. Each attempt seeks those that are left, with the others divided out."""
    zeros: list[list[complex]] = [[] for _ in counts]
    generator = np.random.default_rng(0)
    for attempt in range(_ATTEMPTS):
        guess = _from_dips if attempt % 2 else _from_moments
        seeds = {}
        for line, count in enumerate(counts):
            if left := count - len(zeros[line]):
                new = guess(arcs[line].without(zeros[line]), left)
                turn = np.exp(2j * np.pi * generator.random(len(new)))  # estimates that are symmetric would stay so
                room, boldness = 1 / RADIUS - abs(new), min((attempt + 1) / 8, 0.9)
                new += boldness * room * turn
                seeds[line] = np.concatenate([1 / np.array(zeros[line], dtype=complex), new])
        if not seeds:
            return zeros
        for line, converged in _polished(determinant, seeds).items():
            zeros[line] = converged
    raise Inconclusive("a zero that was counted outside the unit circle could not be located")


def _from_moments(arcs: Arcs, count: int) -> Complexes:
    """Return estimates of 1/z at the zeros, from the contour integrals that give the sums of their powers."""
    inverse, turns = 1 / arcs.ends, arcs.turns
    sums = [(turns * (inverse**power).mean(axis=0)).sum() for power in range(1, count + 1)]
    coefficients = [1 + 0j]
    for k in range(1, count + 1):
        coefficients.append(-np.dot(coefficients[::-1], sums[:k]) / k)
    return _within(np.roots(coefficients).astype(complex))


def _from_dips(arcs: Arcs, count: int) -> Complexes:
    """Return estimates of 1/z at the zeros, from where the argument turns fastest. That finds those near the circle."""
    arcs = arcs[arcs.angles[0].argsort()]
    rate = -arcs.changes[0].imag / (arcs.angles[1] - arcs.angles[0])
    peak = (rate >= np.roll(rate, 1)) & (rate > np.roll(rate, -1))
    chosen = np.lexsort((-rate, ~peak))[:count]
    distance = 1 / np.maximum(rate[chosen], 0.5)
    return np.asarray(np.exp(-1j * arcs.angles[:, chosen].mean(axis=0)) / (RADIUS + distance))


def _within(inverse: Complexes) -> Complexes:
    """Return the points, with those that have left the disk of 1/z mirrored back."""
    size = abs(inverse) * RADIUS
    return np.asarray(np.where(size < 1, inverse, inverse / size**1.5))


def _polished(determinant: Determinant, seeds: dict[int, Complexes]) -> dict[int, list[complex]]:
    """Return the zeros to which Aberth's iteration converges on each half-line, from estimates of 1/z."""
    line = np.concatenate([np.full(len(each), index) for index, each in seeds.items()])
    inverse = np.concatenate(list(seeds.values()))
    others = (line[:, None] == line) & ~np.eye(len(line), dtype=bool)
    error = np.full(len(line), 1e-2)
    for _ in range(_ITERATIONS):
        going = np.flatnonzero(error > _CONVERGED)
        if not len(going):
            break
        here = inverse[going]
        # A step for the difference quotient, far shorter than the error and than the distance to the circle
        nudge = -1e-3 * np.clip(np.minimum(error[going], 1 - abs(here)), 1e-8, 1e-2) * here
        boundary, cut = determinant(np.tile(line[going], 2), 1 / np.concatenate([here, here + nudge]))
        with np.errstate(all="ignore"):
            value, nudged = np.split(boundary / cut, 2)
            newton = _finite(value * nudge / (nudged - value))
            repulsion = np.where(others[going], 1 / (here[:, None] - inverse), 0).sum(axis=1)
            step = _finite(newton / (1 - newton * repulsion))
        inverse[going], error[going] = _within(here - step), np.maximum(abs(step), abs(newton))
    return {index: (1 / inverse[(line == index) & (error < _ACCEPTED)]).tolist() for index in seeds}


def _finite(corrections: Complexes) -> Complexes:
    return np.nan_to_num(corrections, nan=_KICK, posinf=_KICK, neginf=_KICK)


def _is_mode(determinant: Determinant, lines: RoundedLine, line: int, z: complex) -> bool:
    """Return whether a zero of the quotient is the boundary's, and not a pole of the cut's determinant."""
    if NormalModes(lines[line], z).regularity() < _SINGULAR:
        return True
    _, (cut,) = determinant(np.array([line]), np.array([z * (1 + _BESIDE)]))
    if abs(cut) > _POLE:
        return False
    raise Inconclusive(f"the determinant vanishes at z = {z:.6g}, but the Schur form shows no mode there")


def _nearest(arcs: Arcs) -> float:
    """Return |z| - 1, at most 0, at the nearest point to the circle where a secant of the determinant vanishes."""
    (first, last), (start, end) = arcs.values[:, 0], arcs.ends
    with np.errstate(all="ignore"):
        offsets = np.nan_to_num((first + last) / (first - last), nan=1e9) * (end - start) / 2
    best = abs(offsets).argmin()
    return -min(float(abs(abs((start[best] + end[best]) / 2 + offsets[best]) - 1)), 1.0)
