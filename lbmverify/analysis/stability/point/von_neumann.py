"""Von Neumann stability: whether the powers of the bulk symbol are bounded, uniformly on |kappa| = 1."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, combinations, pairwise
from typing import Literal, TypeAlias

from flint import acb, acb_poly, arb, ctx, fmpq, fmpz_poly

from lbmverify.algebra.algebraic.balls import TooCoarse, has_root_outside, refined
from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, KAPPA, RING, Z, eliminated, vanishes
from lbmverify.algebra.algebraic.numbers import Algebraic, root_in, roots, unit_roots
from lbmverify.algebra.polynomials import (
    LAST_RESORT,
    Polynomial,
    coefficients,
    degree,
    discriminant,
    resultant,
    univariate,
    value_at,
)
from lbmverify.analysis.stability.point.crossings import (
    has_jordan_block,
    is_bounded_nearby,
    multiplicity,
    slopes_differ,
)
from lbmverify.analysis.stability.point.dispersion import BulkResolvent, ExactWave, Stencil, bulk_resolvent, stencil_of
from lbmverify.scheme.linear import LinearForm

Dissipation: TypeAlias = Literal["total", "partial", "mixed", "none"]
Cause: TypeAlias = Literal["growth", "jordan-block"]

_ONE, _MINUS_ONE = Algebraic.of(1), Algebraic.of(-1)
_MOST_FRACTIONS = 16
"""If so many fractions fit between the centres of two balls and none is certainly between them, they are too wide."""
_SCREENING_BITS = 128
"""Where every wave is damped, balls of this precision show it far sooner than resultants do."""


@dataclass(frozen=True)
class VonNeumann:
    """The verdict on the scheme without boundaries."""

    cause: Cause | None = None
    """Why it is unstable."""
    witness: ExactWave | None = None
    """A wave that grows."""
    dissipation: Dissipation | None = None
    """What a stable scheme leaves undamped: only kappa = 1 (total), finitely many waves (partial), whole branches of
    the dispersion relation (mixed), or all of them (none)."""
    undamped: tuple[ExactWave, ...] = ()
    """Every wave with |z| = 1, if they are finitely many."""
    crossings: tuple[tuple[ExactWave, int], ...] = ()
    """Each wave of a stable scheme at which undamped branches cross, with their number."""
    tangent: bool = False
    """Whether two of those branches have the same group velocity."""

    @property
    def stable(self) -> bool:
        return self.cause is None

    @property
    def verdict(self) -> str:
        return "stable" if self.stable else "unstable"

    @property
    def reason(self) -> str:
        """What makes it unstable, or ""."""
        if self.witness is None:
            return ""
        if self.cause == "growth":
            return f"the wave {self.witness} grows by a factor of {abs(complex(self.witness.z)):.7g} at each step"
        return f"the wave {self.witness} meets a Jordan block, which gives growth like a power of n"


def von_neumann(form: LinearForm) -> VonNeumann:
    """Return the exact verdict on the bulk scheme.

    With A(kappa) the symbol of one step, the scheme is stable in L2 exactly when

        sup over n >= 0 and |kappa| = 1 of ||A(kappa)^n|| < infinity

    (Richtmyer and Morton, Difference Methods for Initial-Value Problems, chapter 4). An eigenvalue z can reach the unit
    circle, leave it, or meet another on it only at finitely many kappa, which are roots of resultants. So one exact
    test inside each arc between them, and one at each of them, covers the circle.
    """
    return _von_neumann(stencil_of(form.stencil))


@lru_cache(maxsize=256)
def _von_neumann(stencil: Stencil) -> VonNeumann:
    bulk = bulk_resolvent(stencil, NumberField.holding(entry for _, block in stencil for entry in block.flat()))
    critical = _critical(bulk)
    samples = refined(lambda _: _between(critical, bulk.field.alpha.is_real), "the order of points on the circle")
    on_arcs = [list(_undamped(bulk, kappa)) for kappa in samples]
    if growing := [wave for waves in on_arcs for wave in waves if wave.z.circle > 0]:
        return VonNeumann("growth", max(growing, key=lambda wave: abs(complex(wave.z))))
    at_points = [wave for kappa in critical for wave in _undamped(bulk, kappa)]
    waves = [*at_points, *(wave for waves in on_arcs for wave in waves)]
    crossings = tuple((wave, times) for wave in waves if (times := multiplicity(bulk, wave)) > 1)
    defective = chain(
        (wave for wave, times in crossings if has_jordan_block(bulk, wave, times)),
        (wave for wave, times in crossings if not is_bounded_nearby(bulk, wave, times)),
    )
    if witness := next(defective, None):
        return VonNeumann("jordan-block", witness)
    tangent = not all(slopes_differ(bulk, wave, times) for wave, times in crossings)
    stable = VonNeumann(crossings=crossings, tangent=tangent)
    if any(on_arcs):
        nonzero_eigenvalues = degree(bulk.denominator, Z) - degree(bulk.denominator.term_content(), Z)
        all_undamped = all(len(waves) == nonzero_eigenvalues for waves in on_arcs)
        return replace(stable, dissipation="none" if all_undamped else "mixed")
    total = all(wave.kappa == _ONE for wave in at_points)
    return replace(stable, dissipation="total" if total else "partial", undamped=tuple(at_points))


def _mirrored(polynomial: Polynomial) -> Polynomial:
    """Return the polynomial with 1/z and 1/kappa put in. With real coefficients, it shares the zeros on the torus."""
    in_z, in_kappa = degree(polynomial, Z), degree(polynomial, KAPPA)
    return RING.from_dict({(in_z - i, in_kappa - j, *rest): term for (i, j, *rest), term in polynomial.terms()})


def _critical(bulk: BulkResolvent) -> list[Algebraic]:
    """Return points of the unit circle, between which each eigenvalue keeps to its side, and simple if it is on it."""
    norm = eliminated(bulk.denominator, {ALPHA: bulk.field.alpha})
    conditions, symmetric = [], []
    for factor, _ in norm.factor()[1]:
        if meeting := resultant(factor, _mirrored(factor), Z, LAST_RESORT):
            conditions.append(meeting)
        else:
            conditions.append(discriminant(factor, Z, LAST_RESORT))
            symmetric.append(factor)
    conditions += [resultant(first, second, Z, LAST_RESORT) for first, second in combinations(symmetric, 2)]
    found = (root for condition in conditions for root in unit_roots(univariate(condition, KAPPA)))
    return list(dict.fromkeys([_ONE, _MINUS_ONE, *found]))


def _between(critical: list[Algebraic], is_real: bool) -> list[Algebraic]:
    """Return a rational point (1 + it)/(1 - it) inside each arc. A real scheme needs only the upper half."""
    balls = (point.ball() for point in critical if point != _MINUS_ONE)
    cuts = sorted((ball.imag / (1 + ball.real) for ball in balls), key=arb.mid)
    ends = [cuts[0] - 2, *cuts, cuts[-1] + 2]
    tangents = [_simple_between(low, high) for low, high in pairwise(ends)]
    return [_on_circle(t) for t in tangents if t > 0 or not is_real]


def _on_circle(t: fmpq) -> Algebraic:
    """Return (1 + it)/(1 - it)."""
    outer, middle = t.q**2 + t.p**2, 2 * (t.p**2 - t.q**2)
    return root_in(fmpz_poly([outer, middle, outer]), acb(1, t) / acb(1, -t))


def _simple_between(low: arb, high: arb) -> fmpq:
    """Return a fraction between two balls, whose denominator is a small power of 2."""
    if not low < high:
        raise TooCoarse
    middle, scale = ((low + high) / 2).mid(), 1
    while True:
        nearest = (middle * scale + 0.5).mid().floor().unique_fmpz()
        if nearest is not None and low < fmpq(nearest, scale) < high:
            return fmpq(nearest, scale)
        scale *= 2
        if scale * (high - low) > _MOST_FRACTIONS:
            raise TooCoarse


def _undamped(bulk: BulkResolvent, kappa: Algebraic) -> Iterator[ExactWave]:
    """Yield the waves at one kappa that have |z| >= 1."""
    point = {KAPPA: kappa, ALPHA: bulk.field.alpha}
    with ctx.workprec(_SCREENING_BITS):
        balls = {variable: number.isolated for variable, number in point.items()}
        in_z = [value_at(part, balls) for part in coefficients(bulk.denominator, Z)]
        if not in_z[-1].contains(0) and has_root_outside(acb_poly(in_z)) is False:
            return
    for z in roots(univariate(eliminated(bulk.denominator, point), Z)):
        if z.circle >= 0 and vanishes(bulk.denominator, point | {Z: z}):
            yield ExactWave(z, kappa)
