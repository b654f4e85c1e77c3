"""The limit spectrum of a linear form: its curves, its clusters and its isolated points."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from flint import ctx

from lbmverify.algebra.polynomials import common_factor
from lbmverify.algebra.ring import Polynomial, degree
from lbmverify.algebra.roots.approximate import BITS, NEGLIGIBLE, Points, at, by_powers, distinct, is_among, zeros
from lbmverify.analysis.spectra.limit.curves import TOLERANCE, Curves
from lbmverify.analysis.spectra.limit.isolated import IsolatedPoint, isolated_points
from lbmverify.analysis.spectra.limit.recurrence import Recurrence, count_rates, count_terms, shortest_recurrence
from lbmverify.analysis.spectra.mesh.characteristic import Family, family_of
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm

_PROBES = np.geomspace(0.02, 3, 48) * np.exp(2.4j * np.arange(1, 49))


@dataclass(frozen=True)
class LimitSpectrum:
    """The points that eigenvalues tend to as J grows. Each part is worked out when it is first asked for."""

    family: Family
    _samples: dict[int, Points] = field(default_factory=dict, repr=False, compare=False)

    def curve_points(self, count: int = 48) -> Points:
        """Return points that cover the curves, at `count` phases in each half turn, with the curves' ends."""
        if count not in self._samples:
            self._samples[count] = self._curves.sample(count) if self._curves else np.empty(0, complex)
        return self._samples[count].copy()

    @property
    def clusters(self) -> Points:
        """The points that a number of eigenvalues proportional to J tend to, such as those of a triangular matrix."""
        return np.array(list(map(complex, self._clusters)), complex)

    @cached_property
    def isolated(self) -> tuple[IsolatedPoint, ...]:
        """The points that the boundaries add, away from the curves and the clusters."""
        if not self.family.form.boundaries:
            return ()
        _ = self._curves  # It declines a limit that depends on the parity of J.
        return isolated_points(self.family.ring, self._recurrence)

    def dense_points(self, count: int = 48) -> Points:
        """Return the points of the curves and the clusters together."""
        return np.concatenate([self.curve_points(count), self.clusters])

    def are_dense(self, points: Points) -> Any:
        """Return whether each point is within about `TOLERANCE` of a curve or a cluster."""
        near = (abs(points[:, None] - self.clusters) <= TOLERANCE).any(axis=1)
        return near | self._curves.are_near(points) if self._curves and len(points) else near

    def encloses(self, points: Points) -> Any:
        """Return whether the limit on a periodic mesh passes through each point, or winds about it."""
        if self.family.form.boundaries:
            raise NotApplicable("only the curves of a periodic mesh are closed")
        return self.are_dense(points) | (self._curves.winds_about(points) if self._curves else False)

    def is_dense(self, point: Any) -> bool:
        """Return whether a ball of `BITS` bits is on a curve or a cluster."""
        with ctx.workprec(BITS):
            return bool(self._curves and self._curves.holds(point)) or is_among(point, self._clusters)

    def beyond(self, other: "LimitSpectrum") -> list[Any] | None:
        """Return balls about the points that are not in another limit, or None if they include a curve."""
        shared = self._source[1] == other._source[1] and str(self._source[0]) == str(other._source[0])
        shared &= self.family.ring.generators == other.family.ring.generators
        if not shared and not other.are_dense(self.curve_points()).all():
            return None
        with ctx.workprec(BITS):
            points = [*self._clusters, *(each.z for each in self.isolated)]
            theirs = [each.z for each in other.isolated]
            return [point for point in points if not is_among(point, theirs) and not other.is_dense(point)]

    def distance(self, eigenvalues: Points) -> float:
        """Return the Hausdorff distance between some eigenvalues and the limit, sampled more finely than they lie."""
        from scipy.spatial import KDTree

        limit = np.concatenate([self.dense_points(2 * len(eigenvalues)), [point.value for point in self.isolated]])
        first, second = (np.column_stack([each.real, each.imag]) for each in (limit, eigenvalues))
        return float(max(KDTree(first).query(second)[0].max(), KDTree(second).query(first)[0].max()))

    @cached_property
    def _terms(self) -> tuple[int, int]:
        return count_terms(self.family.transfer)

    @cached_property
    def _recurrence(self) -> Recurrence:
        return shortest_recurrence(self.family.transfer, *self._terms)

    @cached_property
    def _source(self) -> tuple[Polynomial, int | None]:
        """The polynomial whose roots decide the curves, and how many of them lie before the tie.

        Each rate is a product of as many roots kappa as lie outside the unit circle for large z (Widom's formula).
        If the boundaries leave a term for every such product, the two largest rates tie when the roots on either side
        of that split do. If they don't, as when waves are not coupled, the rates that remain are needed themselves.
        """
        dispersion = self.family.dispersion
        if not self.family.form.boundaries:
            return dispersion, None
        degrees = list(map(degree, by_powers(dispersion)))
        inner = degrees.index(max(degrees))
        outer = len(degrees) - 1 - inner
        if inner and outer and self._terms[0] == count_rates(self.family.ring, dispersion, outer):
            return dispersion, inner
        return self._recurrence.rates, self._terms[0] - 1

    @cached_property
    def _curves(self) -> Curves | None:
        polynomial, inner = self._source
        if inner == 0 or polynomial.degrees()[1] < 1:
            return None
        curves = Curves(self.family.ring, polynomial / common_factor(by_powers(polynomial)), inner)
        if inner and (curves.gaps(_PROBES) < 1e-7).sum() > 1:
            raise Inconclusive(
                "the two leading terms tie over a whole area, so the limit may depend on the parity of J"
            )
        return curves

    @cached_property
    def _clusters(self) -> list[Any]:
        """The z at which every rate is zero."""
        polynomial, _ = self._source
        ring, coefficients = self.family.ring, by_powers(polynomial)
        if polynomial is not self.family.dispersion:
            coefficients.pop()
        with ctx.workprec(BITS):
            if not ring.generators:
                return distinct(zeros(ring, common_factor(coefficients)))
            balls = ring.in_balls(coefficients)
            candidates = zeros(ring, min(filter(None, coefficients), key=degree))
            return distinct([z for z in candidates if all(abs(each) < NEGLIGIBLE for each in at(balls, z).coeffs())])


def limit_spectrum(form: LinearForm) -> LimitSpectrum:
    """Return the limit of the spectrum of the form's one-step matrix, as the number of nodes grows.

    On a periodic mesh it is the set of the symbol's eigenvalues. Pass `toeplitz(form)` or `circulant(form)` for the
    limits of those matrices.
    """
    return _limit(family_of(form))


@lru_cache(maxsize=256)
def _limit(family: Family) -> LimitSpectrum:
    return LimitSpectrum(family)
