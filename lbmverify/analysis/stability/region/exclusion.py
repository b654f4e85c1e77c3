"""Show in ball arithmetic that no root of a polynomial is an unstable mode, at any algebraic point of parameters."""

from collections.abc import Mapping
from functools import reduce
from itertools import chain, combinations, product
from typing import Any

import numpy
import sympy
from flint import acb, acb_poly, arb, ctx

from lbmverify.algebra.polynomials import Polynomial, coefficients, value_at
from lbmverify.algebra.reals import Real
from lbmverify.algebra.stratum import KAPPA, Z
from lbmverify.analysis.stability.region.response import Response

EFFORTS = ((128, 2), (384, 100))
"""Bits, and steps of the iteration that polishes the roots."""

_CENTRE = 2.75 + 1.3125j
"""Roots are found as 1/(root - centre), so that an infinite one is like any other. It lies outside the unit disk."""


class _Unresolved(Exception):
    """The balls are too wide to tell."""


class Exclusion:
    """The test for one polynomial in z."""

    def __init__(self, response: Response, candidate: Polynomial) -> None:
        self.response = response
        self.in_z = coefficients(candidate, Z)
        self.branches = [(coefficients(each, KAPPA), len(roots)) for each, roots in response.bulk.stable_branches]

    def excludes(self, point: Mapping[int, Real]) -> bool:
        """Return whether the determinant is certainly not zero at the stable roots, at each root z with |z| >= 1."""
        stratum = self.response.stratum
        for bits, steps in EFFORTS:
            with ctx.workprec(bits):
                balls = {variable: acb(0, 1) for variable, value in stratum.constants.items() if value is sympy.I}
                balls |= {variable: value.ball() for variable, value in {**point, **stratum.reals}.items()}
                for variable, radical in stratum.constants.items():
                    if variable not in balls:
                        top, bottom = (acb(value_at(part, balls)) for part in stratum.ratio(radical.base))
                        balls[variable] = (top / bottom).root(radical.exp.q) ** radical.exp.p
                try:
                    bound = self._bound(balls)
                    inverted = _inverted_roots(self.in_z, balls, steps)
                    roots = [1 / root + _CENTRE for root in inverted if not _far(root, bound)]
                    if all(abs(z) < 1 or self._is_regular(z, balls, steps) for z in roots):
                        return True
                except _Unresolved:
                    continue
        return False

    def _bound(self, balls: dict[int, Any]) -> Any:
        """Return a bound on |z| for any mode: the sum of the moduli of the step's coefficients."""
        return sum(
            sum(abs(acb(value_at(entry, balls))) for entry in entries) / abs(acb(value_at(scale, balls)))
            for entries, scale in self.response.rows
        )

    def _is_regular(self, z: Any, balls: dict[int, Any], steps: int) -> bool:
        """No root crosses the circle while |z| > 1, so a nearby z outside the disk tells which roots may be stable."""
        probe = z
        if not abs(z) > 1:
            radius = z.rad().max(arb(2) ** (-ctx.prec // 4)).upper()
            probe, z = z.mid() * (1 + 4 * radius), _disk(z.mid(), 16 * radius)
            if not (radius < 1e-4 and abs(probe) > 1):
                raise _Unresolved
        choices = []
        for parts, count in self.branches:
            inside = [root for root in _inverted_roots(parts, balls | {Z: probe}, steps) if not _far(root, 1)]
            roots = _inverted_roots(parts, balls | {Z: z}, steps)
            stable = [1 / root + _CENTRE for root in roots if any(map(root.overlaps, inside))]
            choices.append(list(combinations(stable, count)))
        points = (balls | dict(enumerate((z, *chain(*choice)), Z)) for choice in product(*choices))
        return all(choices) and all(abs(acb(value_at(self.response.determinant, each))) > 0 for each in points)


def _far(inverted: Any, bound: Any) -> bool:
    """Return whether the root's modulus is certainly above `bound`."""
    return bool(abs(1 + _CENTRE * inverted) > bound * abs(inverted))


def _disk(centre: Any, radius: Any) -> Any:
    return centre + acb(arb(0, radius), arb(0, radius))


def _inverted_roots(parts: list[Polynomial], balls: dict[int, Any], steps: int) -> list[Any]:
    """Return a ball for each 1/(root - centre), with multiplicity.

    About any n distinct points, the disks of n times the Weierstrass corrections hold all the roots, and k disks that
    overlap hold k of them (Braess and Hadeler). So the balls of overlapping disks are joined.
    """
    count = len(parts) - 1
    shifted = acb_poly([value_at(part, balls) for part in parts])(acb_poly([_CENTRE, 1]))
    if not abs(shifted[0]) > 0:
        raise _Unresolved
    monic = acb_poly([shifted[count - k] / shifted[0] for k in range(count + 1)])
    floats = numpy.array([complex(monic[count - k]) for k in range(count + 1)])
    if not numpy.isfinite(floats).all():
        raise _Unresolved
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
    disks = [_disk(point, count * abs(each).upper()) for point, each in zip(points, corrections, strict=True)]
    groups = [[i] for i in range(count)]
    for i, j in combinations(range(count), 2):
        if disks[i].overlaps(disks[j]) and groups[i] is not groups[j]:
            joined = groups[i] + groups[j]
            groups = [joined if k in joined else group for k, group in enumerate(groups)]
    return [reduce(acb.union, (disks[k] for k in group)) for group in groups]
