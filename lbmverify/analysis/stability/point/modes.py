"""An eigensolution of the half-line problem, and the waves that it is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from flint import acb

from lbmverify.algebra.algebraic.balls import TooCoarse, is_nonzero
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, KAPPA, SPARE, Z, eliminated
from lbmverify.algebra.algebraic.numbers import Algebraic, decimal, root_in, rounded
from lbmverify.algebra.algebraic.rays import Ray, ratio
from lbmverify.algebra.polynomials import LAST_RESORT, resultant, univariate, value_at
from lbmverify.analysis.stability.point.dispersion import RootFamily

ModeKind: TypeAlias = Literal["growing", "steady", "oscillating"]
MODE_KINDS: tuple[ModeKind, ...] = ("growing", "steady", "oscillating")

_EXACT_DEGREE = 32
"""A decaying root of a higher degree is only enclosed. No verdict needs it, and factoring its polynomial is slow."""
_WIDEST_ENCLOSURE = 2.0**-40
"""Such an enclosure is good to twelve digits, more than are printed."""
_TIE_DIGITS = 12
"""Roots that agree to so many decimals tie in the listing, so that rounding doesn't order a conjugate pair."""


@dataclass(frozen=True)
class StableRoot:
    """The factor kappa by which a wave changes from one node to the next, going into the domain."""

    ball: acb = field(compare=False)
    exact: Algebraic | None
    """None if it is inside the unit circle, and of so high a degree that only `ball` was computed."""
    group_velocity: Algebraic | None = None
    """In nodes per step, into the domain. Only a wave with |z| = |kappa| = 1 has one."""

    def __complex__(self) -> complex:
        return complex(self.exact) if self.exact else rounded(self.ball)

    def __str__(self) -> str:
        return str(self.exact) if self.exact else decimal(complex(self))


@dataclass(frozen=True)
class Mode:
    """A frequency z, with |z| >= 1, at which the response to boundary data has a pole."""

    z: Algebraic
    roots: tuple[StableRoot, ...]
    """Every stable root at z, the largest first. If the bulk has none, the mode stays at the boundary: kappa = 0."""
    raw_order: Fraction
    """The order of the pole in all components together."""
    orders: Mapping[str, Fraction]
    """The order of the pole in each conserved moment, or 0."""

    @property
    def order(self) -> Fraction:
        return max(self.orders.values())

    @property
    def kind(self) -> ModeKind:
        if self.z.circle > 0:
            return "growing"
        return "steady" if self.z.rational == 1 else "oscillating"

    @property
    def kappa(self) -> tuple[complex, ...]:
        return tuple(map(complex, self.roots))

    @property
    def group_velocities(self) -> tuple[Algebraic, ...]:
        return tuple(root.group_velocity for root in self.roots if root.group_velocity)

    @property
    def glancing(self) -> bool:
        """Whether one of its waves neither decays nor travels."""
        return any(velocity.rational == 0 for velocity in self.group_velocities)

    def __str__(self) -> str:
        return f"z = {self.z}, kappa = {' and '.join(map(str, self.roots))}"


def stable_root(family: RootFamily, ray: Ray, at_end: acb) -> StableRoot:
    """Return the limit of the root that is `at_end` at the ray's far end."""
    ball, alpha = family.along(ray, at_end), family.field.alpha
    if abs(ball) < 1 and ray.point.degree * alpha.degree * family.size > _EXACT_DEGREE:
        if ball.rad() > _WIDEST_ENCLOSURE:
            raise TooCoarse
        return StableRoot(ball, None)
    exact = family.root_at(ray.point, ball)
    if exact.circle < 0:
        return StableRoot(ball, exact)
    return StableRoot(ball, exact, _group_velocity(family, ray, at_end, exact))


def _group_velocity(family: RootFamily, ray: Ray, at_end: acb, kappa: Algebraic) -> Algebraic:
    """Return -(kappa/z) dz/dkappa. Where branches cross, its limit along the root picks the right one."""
    numerator = GENERATORS[KAPPA] * family.polynomial.derivative(KAPPA)
    denominator = GENERATORS[Z] * family.polynomial.derivative(Z)
    wave = {Z: ray.point.ball(), KAPPA: kappa.ball(), ALPHA: family.field.alpha.ball()}
    if is_nonzero(divisor := value_at(denominator, wave)):
        relation = resultant(family.polynomial, GENERATORS[SPARE] * denominator - numerator, KAPPA, LAST_RESORT)
        if norm := eliminated(relation, {Z: ray.point, ALPHA: family.field.alpha}):
            return root_in(univariate(norm, SPARE), value_at(numerator, wave) / divisor)
    order, leading = ratio(family.germ(numerator, ray, at_end), family.germ(denominator, ray, at_end))
    return leading if order == 0 else Algebraic.of(0)


def largest_first(root: complex) -> tuple[float, ...]:
    """The order in which roots are listed."""
    return -round(abs(root), _TIE_DIGITS), -round(root.real, _TIE_DIGITS), -root.imag
