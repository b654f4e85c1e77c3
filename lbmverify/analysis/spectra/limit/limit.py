"""The limit spectrum of a linear form: its curves, its clusters and its isolated points."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from flint import acb, ctx
from numpy.typing import NDArray

from lbmverify.algebra.polynomials import Polynomial, common_factor
from lbmverify.algebra.quotient_ring import degree
from lbmverify.algebra.roots.approximate import BITS, NEGLIGIBLE, at, by_powers, distinct, is_among, zeros
from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.limit.curves import TOLERANCE, Curves
from lbmverify.analysis.spectra.limit.isolated import IsolatedPoint, isolated_points
from lbmverify.analysis.spectra.limit.recurrence import (
    MeshRecurrence,
    Terms,
    count_rates,
    count_terms,
    shortest_recurrence,
)
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm

_PROBES = np.geomspace(0.02, 3, 48) * np.exp(2.4j * np.arange(1, 49))
"""A spiral of arbitrary points. Two of them don't fall on curves by chance."""
_TIE = 1e-7
"""A gap between two moduli that double precision cannot tell from none."""


class _Source(NamedTuple):
    """The polynomial whose roots decide the curves, and how many of them lie before the tie. See `Curves`."""

    polynomial: Polynomial
    inner: int | None


@dataclass(frozen=True)
class LimitSpectrum:
    """The points that eigenvalues tend to as J grows. Each part is worked out when it is first asked for."""

    family: MatrixFamily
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

    def are_dense(self, points: Points) -> NDArray[np.bool_]:
        """Return whether each point is within about `TOLERANCE` of a curve or a cluster."""
        near = (abs(points[:, None] - self.clusters) <= TOLERANCE).any(axis=1)
        if self._curves and len(points):
            near |= self._curves.are_near(points)
        return np.asarray(near)

    def encloses(self, points: Points) -> NDArray[np.bool_]:
        """Return whether the limit on a periodic mesh passes through each point, or winds about it."""
        if self.family.form.boundaries:
            raise NotApplicable("only the curves of a periodic mesh are closed")
        enclosed = self.are_dense(points)
        if self._curves:
            enclosed |= self._curves.winds_about(points)
        return enclosed

    def is_dense(self, point: acb) -> bool:
        """Return whether a ball of `BITS` bits is on a curve or a cluster."""
        if self._curves and self._curves.holds(point):
            return True
        with ctx.workprec(BITS):
            return is_among(point, self._clusters)

    def beyond(self, other: "LimitSpectrum") -> list[acb] | None:
        """Return balls about the points that are not in another limit, or None if they include a curve."""
        same_curves = self.family.ring.generators == other.family.ring.generators and self._source == other._source
        if not same_curves and not other.are_dense(self.curve_points()).all():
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
    def _terms(self) -> Terms:
        return count_terms(self.family.transfer)

    @cached_property
    def _recurrence(self) -> MeshRecurrence:
        return shortest_recurrence(self.family.transfer, self._terms)

    @cached_property
    def _source(self) -> _Source:
        """The dispersion relation if it decides the curves, and else the equation of the rates.

        Each rate is a product of as many roots kappa as lie outside the unit circle for large z (Widom's formula).
        If the boundaries leave a term for every such product, the two largest rates tie when the roots on either side
        of that split do. If they don't, as when waves are not coupled, the rates that remain are needed themselves.
        """
        dispersion = self.family.dispersion
        if not self.family.form.boundaries:
            return _Source(dispersion, None)
        degrees = list(map(degree, by_powers(dispersion)))
        inner = degrees.index(max(degrees))
        outer = len(degrees) - 1 - inner
        if inner and outer and self._terms.number == count_rates(self.family.ring, dispersion, outer):
            return _Source(dispersion, inner)
        return _Source(self._recurrence.rates, self._terms.number - 1)

    @cached_property
    def _curves(self) -> Curves | None:
        polynomial, inner = self._source
        if inner == 0 or polynomial.degrees()[1] < 1:
            return None
        curves = Curves(self.family.ring, polynomial / common_factor(by_powers(polynomial)), inner)
        if inner and (curves.gaps(_PROBES) < _TIE).sum() > 1:
            raise Inconclusive(
                "the two leading terms tie over a whole area, so the limit may depend on the parity of J"
            )
        return curves

    @cached_property
    def _clusters(self) -> list[acb]:
        """The z at which every rate is zero."""
        ring, polynomial = self.family.ring, self._source.polynomial
        coefficients = by_powers(polynomial)
        if polynomial is not self.family.dispersion:  # The equation of the rates is monic.
            coefficients.pop()
        with ctx.workprec(BITS):
            if not ring.generators:
                return distinct(zeros(ring, common_factor(coefficients)))
            balls = ring.in_balls(coefficients)
            candidates = zeros(ring, min(filter(None, coefficients), key=degree))
            return distinct([z for z in candidates if all(abs(each) < NEGLIGIBLE for each in at(balls, z).coeffs())])


def limit_spectrum(form: LinearForm) -> LimitSpectrum:
    """Return the limit of the spectrum of the form's one-step matrix, as the number of nodes grows.

    With boundaries, the characteristic polynomial on J nodes is a sum

        det(zI - E) = c_1(z) w_1(z)^J + c_2(z) w_2(z)^J + ...,   with |w_1| >= |w_2| >= ...

    The bulk gives the growth rates w, and the boundary rows the coefficients c. The zeros of such a sum tend to the
    curves on which |w_1| = |w_2|, and to the points where c_1 w_1 = 0 (Beraha, Kahane and Weiss 1975).

    On a periodic mesh the limit is the set of the symbol's eigenvalues. Pass `toeplitz(form)` or `circulant(form)` for
    the limits of those matrices.
    """
    return _limit(family_of(form))


@lru_cache(maxsize=256)
def _limit(family: MatrixFamily) -> LimitSpectrum:
    return LimitSpectrum(family)
