"""Curves in one or two parameters, off which a stability verdict cannot change.

Off the curves, the discriminants and resultants below keep their order. So the roots that they compare move
continuously, and neither start nor stop meeting each other or the unit circle (`region.modes` has the argument).
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations

from sympy import Expr, Symbol

from lbmverify.algebra.polynomials import Polynomial, degree, discriminant, factors, reciprocal, resultant
from lbmverify.algebra.region import Region
from lbmverify.algebra.stratum import KAPPA, Z, strata
from lbmverify.analysis.stability.point.dispersion import ExactWave
from lbmverify.analysis.stability.point.von_neumann import VonNeumann
from lbmverify.analysis.stability.region.bulk import Bulk, collisions, mirror_image
from lbmverify.analysis.stability.region.response import SymbolicResponse
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import HalfLine


def coefficients_of(half_line: HalfLine) -> list[Expr]:
    """Return the distinct coefficients that its modes depend on."""
    matrices = [*half_line.stencil.values(), half_line.boundary.matrix, half_line.moments]
    return list({entry for matrix in matrices for entry in matrix.values()})


def _meetings(parts: Sequence[Polynomial]) -> list[Polynomial]:
    """Return what vanishes where two roots z of some polynomials meet."""
    within = [discriminant(part, Z) for part in parts]
    return within + [resultant(first, second, Z) for first, second in combinations(parts, 2)]


class CriticalCurves:
    """The curves of a half-line whose coefficients are rational functions of `variables`. Raises Inconclusive."""

    def __init__(self, half_line: HalfLine, variables: Sequence[Symbol]) -> None:
        entries = coefficients_of(half_line)
        self._stratum, *others = strata(Region.everywhere(variables), entries)
        if others:
            raise Inconclusive("the scheme's coefficients switch between formulas")
        self.variables = list(self._stratum.free)
        self._half_line, self._bulk = half_line, Bulk.of(half_line.stencil, self._stratum)
        self._denominators = [self._stratum.ratio(entry)[1] for entry in entries]

    @cached_property
    def of_bulk(self) -> list[Polynomial]:
        """The curves of the von Neumann verdict: where the critical points of the circle |kappa| = 1 rearrange."""
        parts, curves = self._split([self._bulk.determinant], Z)
        undamped = [part for part in parts if mirror_image(part) == part]
        touching = [resultant(part, mirror_image(part), Z) for part in parts if part not in undamped]
        touching += _meetings(undamped)
        meeting = _meetings(parts)
        return factors([*curves, *self._denominators, *self._apart(touching, meeting, KAPPA)])

    @cached_property
    def of_boundary(self) -> list[Polynomial]:
        """The further curves of the kinds of mode, where the bulk is stable.

        Outside the circle the determinant is analytic, so its zeros there can only leave through the circle, or stop
        being poles by meeting a zero of a numerator. Only a factor whose roots stay on the circle, or on such a zero,
        has to be kept from every other root too.
        """
        response = SymbolicResponse(self._half_line, self._stratum, self._bulk)
        candidates, curves = self._split(response.norms(response.determinant), Z)
        of_numerators = [each for part in factors(response.numerators) for each in response.norms(part)]
        zeros, more = self._split(of_numerators, Z)
        delicate = []
        for candidate in candidates:
            rivals = [mirror_image(candidate), *zeros]
            if candidate in rivals:
                delicate.append(candidate)
            else:
                curves += [resultant(candidate, rival, Z) for rival in rivals]
        meetings = [each for branch, _ in self._bulk.stable_branches for each in collisions(branch)]
        steady = self._stratum.context.gen(Z) - 1
        return factors([*curves, *more, *self._apart(delicate, [steady, *candidates, *zeros, *meetings], Z)])

    def spreads(self, verdict: VonNeumann) -> bool:
        """Return whether the verdict at one point holds as far as the curves. A Jordan block can come and go within."""
        if not verdict.stable or verdict.tangent:
            return verdict.cause == "growth"
        return self._is_squarefree and all(self._is_semisimple(*each) for each in verdict.crossings)

    @cached_property
    def _is_squarefree(self) -> bool:
        parts = self._stratum.norm(self._bulk.determinant).factor()[1]
        return all(power == 1 or len(part) == 1 or not degree(part, Z) for part, power in parts)

    def _is_semisimple(self, wave: ExactWave, multiplicity: int) -> bool:
        """Return whether a multiple eigenvalue has a full set of eigenvectors for all values of the parameters."""
        if wave.z.rational is None or wave.kappa.rational is None:
            return False
        return self._bulk.nullity(wave.z.rational, wave.kappa.rational) >= multiplicity

    def _split(self, polynomials: Iterable[Polynomial], variable: int) -> tuple[list[Polynomial], list[Polynomial]]:
        """Return the factors that have roots in `variable` other than 0, and those that have only parameters."""
        norms = list(map(self._stratum.norm, polynomials))
        if not all(norms):
            raise Inconclusive("a resultant vanishes for all values of the parameters")
        found = factors(norms)
        return (
            [each for each in found if degree(each, variable) > 0 and len(each) > 1],
            [each for each in found if degree(each, Z) == degree(each, KAPPA) == 0],
        )

    def _apart(self, moving: Iterable[Polynomial], others: Iterable[Polynomial], variable: int) -> list[Polynomial]:
        """Return what vanishes where a root of `moving` meets the unit circle, or another root of either list."""
        own, curves = self._split(moving, variable)
        rivals, more = self._split(others, variable)
        rivals = [rival for rival in rivals if rival not in own]
        for i, each in enumerate(own):
            curves.append(discriminant(each, variable))
            for rival in factors([reciprocal(each, variable), *own[:i], *rivals]):
                if rival != each:
                    curves.append(resultant(each, rival, variable))
        return curves + more
