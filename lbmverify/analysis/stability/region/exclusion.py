"""Show in ball arithmetic that no root of a polynomial is an unstable mode, or that one is, at any algebraic point."""

import contextlib
from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from itertools import chain, combinations, product
from typing import NamedTuple, TypeAlias

import numpy
import sympy
from flint import acb, acb_poly, arb, ctx

from lbmverify.algebra.algebraic.balls import disc
from lbmverify.algebra.polynomials import (
    Enclosure,
    Polynomial,
    coefficients,
    degree,
    factors,
    reciprocal,
    resultant,
    value_at,
)
from lbmverify.algebra.reals import Real, sign
from lbmverify.algebra.stratum import KAPPA, Z
from lbmverify.analysis.stability.region.response import SymbolicResponse

EFFORTS = ((128, 2), (384, 100))
"""Bits, and steps of the iteration that polishes the roots."""

_CENTRE = 2.75 + 1.3125j
"""Roots are found as 1/(root - centre), so that an infinite one is like any other. It lies outside the unit disk."""

_WIDEST_ROOT = 1e-4
"""A root z that may be on the circle is probed just outside it, which tells nothing unless its ball is small."""

Balls: TypeAlias = dict[int, acb | arb]


class _Unresolved(Exception):
    """The balls are too wide to tell."""


class _Choices(NamedTuple):
    """The values of all variables, for each way to choose as many roots kappa as are stable."""

    stable: list[Balls]
    """Those that may be the stable roots."""
    others: list[Balls]

    @property
    def are_finite(self) -> bool:
        return all(ball.is_finite() for values in (*self.stable, *self.others) for ball in values.values())


class Exclusion:
    """The tests for one factor of the determinant's norm, which is a polynomial in z."""

    def __init__(self, response: SymbolicResponse, candidate: Polynomial, rest: Polynomial | None = None) -> None:
        """`rest` has the roots that are tested, if those are not all of the candidate's."""
        self.response, self.candidate = response, candidate
        self.rest = candidate if rest is None else rest
        self.in_z = list(map(Enclosure, coefficients(self.rest, Z)))
        self._deflated: dict[int, Exclusion] = {}

    def apart_from(self, ends: Sequence[int], point: Mapping[int, Real]) -> "Exclusion":
        """Return the tests, at one point, for the roots other than `ends`. Each of those is 1 or -1."""
        if self.response.stratum.constants or degree(self.rest, Z) < 1:
            return self
        for end in ends:
            if not sign(at_end := self.rest.subs({Z: end}), point):
                if end not in self._deflated:
                    quotient = (self.rest - at_end) / (self.rest.context().gen(Z) - end)
                    self._deflated[end] = Exclusion(self.response, self.candidate, quotient)
                return self._deflated[end].apart_from(ends, point)
        return self

    def excludes(self, point: Mapping[int, Real]) -> bool:
        """Return whether the determinant is certainly not zero at the stable roots, at each root z with |z| >= 1."""
        return self.has_pole(point) is False

    def has_pole(self, point: Mapping[int, Real]) -> bool | None:
        """Return False as `excludes` does, True if a root with |z| >= 1 is a pole of a conserved moment, or None."""
        for bits, steps in EFFORTS:
            with ctx.workprec(bits), contextlib.suppress(_Unresolved):
                balls = self._balls(point)
                inverted = _inverted_roots(self.in_z, balls, steps)
                with contextlib.suppress(_Unresolved):
                    if self._are_regular(inverted, balls, steps):
                        return False
                # With irrational constants, a root may belong to a conjugate of the scheme.
                if not self.response.stratum.constants and self._confirms(inverted, balls, steps, point):
                    return True
        return None

    def _are_regular(self, inverted: list[acb], balls: Balls, steps: int) -> bool:
        inverted = [root for root in inverted if not _is_inside(root)]
        bound = self._bound(balls) if inverted else arb(0)
        roots = (1 / root + _CENTRE for root in inverted if not _far(root, bound))
        return all(self._is_regular(z, balls, steps) for z in roots)

    def _confirms(self, inverted: list[acb], balls: Balls, steps: int, point: Mapping[int, Real]) -> bool:
        """Return whether one of the roots is certainly a pole.

        A ball cannot show that a root is on the circle. But where Res(F(z), F(1/z)) is exactly 0, some root is the
        mirror image of a root. If no two different ones can be, then it is its own.
        """
        outside = [1 / root + _CENTRE for root in inverted if _far(root, 1) and not root.contains(0)]
        if any(abs(z) > 1 and self._is_pole(z, balls, steps) for z in outside):
            return True
        near = [1 / root + _CENTRE for root in inverted if _may_be_mirrored(root, root)]
        if not near or any(_may_be_mirrored(*pair) for pair in combinations(inverted, 2)):
            return False
        are_poles = all(self._is_pole(z, balls, steps) for z in near)
        return are_poles and not all(sign(curve, point) for curve in self._mirrored)

    @cached_property
    def _mirrored(self) -> list[Polynomial]:
        """What vanishes where a root is the mirror image of a root."""
        curve = resultant(self.rest, reciprocal(self.rest, Z), Z)
        return factors([curve]) if curve else [curve]

    @cached_property
    def _branches(self) -> list[tuple[list[Enclosure], int]]:
        branches = self.response.bulk.stable_branches
        return [(list(map(Enclosure, coefficients(each, KAPPA))), len(roots)) for each, roots in branches]

    @cached_property
    def _determinant(self) -> Enclosure:
        return Enclosure(self.response.determinant)

    @cached_property
    def _rows(self) -> list[tuple[list[Enclosure], Enclosure]]:
        return [([Enclosure(each) for each in row if each], Enclosure(below)) for row, below in self.response.rows]

    def _balls(self, point: Mapping[int, Real]) -> Balls:
        """Return a ball for each parameter, and for each irrational constant."""
        stratum = self.response.stratum
        balls: Balls = {variable: value.ball() for variable, value in {**point, **stratum.reals}.items()}
        balls |= {variable: acb(0, 1) for variable, value in stratum.constants.items() if value is sympy.I}
        for variable, radical in stratum.constants.items():
            if variable not in balls:
                numerator, denominator = (value_at(part, balls) for part in stratum.ratio(radical.base))
                balls[variable] = (numerator / denominator).root(radical.exp.q) ** radical.exp.p
        return balls

    def _bound(self, balls: Balls) -> arb:
        """Return a bound on |z| for any mode: the sum of the moduli of the step's coefficients."""
        if self.response.divisor != 1:  # The step knows nothing of its zeros.
            return arb.pos_inf()
        bound = arb(0)
        for numerators, denominator in self._rows:
            row_sum = sum((abs(numerator(balls)) for numerator in numerators), arb(0))
            bound += row_sum / abs(denominator(balls))
        return bound

    def _is_regular(self, z: acb, balls: Balls, steps: int) -> bool:
        waves = self._waves(z, balls, steps)
        return bool(waves.stable) and all(abs(self._determinant(each)) > 0 for each in waves.stable)

    def _is_pole(self, z: acb, balls: Balls, steps: int) -> bool:
        """The determinant vanishes at some choice of roots. If it does at no other, that is the stable choice."""
        waves, determinant = self._waves(z, balls, steps), self.response.determinant
        if len(waves.stable) != 1 or not waves.are_finite:
            return False
        if determinant % self.candidate and not all(abs(self._determinant(each)) > 0 for each in waves.others):
            return False
        return any(abs(value_at(each, waves.stable[0])) > 0 for each in self.response.moment_numerators)

    def _waves(self, z: acb, balls: Balls, steps: int) -> _Choices:
        """No root crosses the circle while |z| > 1, so a nearby z outside the disk tells which roots may be stable."""
        probe = z
        if not abs(z) > 1:
            radius = z.rad().max(arb(2) ** (-ctx.prec // 4)).upper()
            probe, z = z.mid() * (1 + 4 * radius), disc(z.mid(), 16 * radius)
            if not (radius < _WIDEST_ROOT and abs(probe) > 1):
                raise _Unresolved
        by_branch = []
        for parts, count in self._branches:
            inside = [root for root in _inverted_roots(parts, balls | {Z: probe}, steps) if not _far(root, 1)]
            roots = _inverted_roots(parts, balls | {Z: z}, steps)
            labelled = [(1 / root + _CENTRE, any(map(root.overlaps, inside))) for root in roots]
            by_branch.append(list(combinations(labelled, count)))
        choices = _Choices([], [])
        for choice in product(*by_branch):
            chosen = list(chain(*choice))
            values = balls | {Z: z} | {variable: root for variable, (root, _) in enumerate(chosen, KAPPA)}
            (choices.stable if all(may_be_stable for _, may_be_stable in chosen) else choices.others).append(values)
        return choices


def _may_be_mirrored(first: acb, second: acb) -> bool:
    """Return whether two roots, each given as 1/(root - centre), may be each other's images in the unit circle."""
    return bool(((1 + _CENTRE * first) * (1 + _CENTRE * second).conjugate() - first * second.conjugate()).contains(0))


def _is_inside(inverted: acb) -> bool:
    return bool(abs(1 + _CENTRE * inverted) < abs(inverted))


def _far(inverted: acb, bound: arb | int) -> bool:
    """Return whether the root's modulus is certainly above `bound`."""
    return bool(abs(1 + _CENTRE * inverted) > bound * abs(inverted))


def _inverted_roots(parts: list[Enclosure], balls: Balls, steps: int) -> list[acb]:
    """Return a ball for each 1/(root - centre), with multiplicity.

    About any n distinct points, the disks of n times the Weierstrass corrections hold all the roots, and k disks that
    overlap hold k of them (Braess and Hadeler). So the balls of overlapping disks are joined.
    """
    count = len(parts) - 1
    shifted = acb_poly([part(balls) for part in parts])(acb_poly([_CENTRE, 1]))
    if not abs(shifted[0]) > 0:
        raise _Unresolved
    monic = acb_poly([shifted[count - k] / shifted[0] for k in range(count + 1)])
    floats = numpy.array([complex(monic[count - k]) for k in range(count + 1)])
    if not numpy.isfinite(floats).all():
        raise _Unresolved
    # The points have to be distinct, even where the floats give a multiple root.
    points = [acb(complex(root) + 1e-15 * (1 + 0.4j) ** k) for k, root in enumerate(numpy.roots(floats))]
    for step in range(steps + 1):
        corrections = [monic(point) for point in points]
        for (i, first), (j, second) in combinations(enumerate(points), 2):
            corrections[i], corrections[j] = corrections[i] / (first - second), corrections[j] / (second - first)
        if not all(each.is_finite() for each in corrections):
            raise _Unresolved
        if step == steps or all(each.contains(0) for each in corrections):
            break
        points = [(point - each).mid() for point, each in zip(points, corrections, strict=True)]
    disks = [disc(point, count * abs(each).upper()) for point, each in zip(points, corrections, strict=True)]
    return _joined(disks)


def _joined(disks: list[acb]) -> list[acb]:
    """Return, for each disk, a ball that holds its whole group of overlapping disks."""
    groups = [[i] for i in range(len(disks))]
    for i, j in combinations(range(len(disks)), 2):
        if disks[i].overlaps(disks[j]) and groups[i] is not groups[j]:
            joined = groups[i] + groups[j]
            groups = [joined if k in joined else group for k, group in enumerate(groups)]
    return [reduce(acb.union, (disks[k] for k in group)) for group in groups]
