"""Gustafsson-Kreiss-Sundström (GKS) stability of one boundary: the poles, with |z| >= 1, of its response to data."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache, partial

from flint import acb, ctx

from lbmverify.algebra.algebraic.balls import TooCoarse, is_nonzero, refined
from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.algebraic.rays import Germ, Ray
from lbmverify.algebra.polynomials import Enclosure, Keyed, Polynomial
from lbmverify.analysis.stability.point.modes import Mode, StableRoot, largest_first, stable_root
from lbmverify.analysis.stability.point.resolvent import HalfLineProblem
from lbmverify.analysis.stability.point.response import Response, Roots, StableFactor, response
from lbmverify.analysis.stability.point.series import NoSeries, RootSeries
from lbmverify.analysis.stability.point.simple_zero import is_simple_zero
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.program import Side

_SCREENING_BITS = 128
"""Most candidates belong to another choice of roots, and balls of this precision show that at little cost."""


@dataclass(frozen=True)
class BoundaryVerdict:
    """The eigensolutions of one boundary."""

    modes: tuple[Mode, ...]
    """All of them, the fastest growing first. Those of order 0 don't show in a conserved moment."""

    @property
    def stable(self) -> bool:
        """Whether no mode shows in a conserved moment."""
        return not any(mode.order for mode in self.modes)

    @property
    def raw_stable(self) -> bool:
        """Whether there is no mode at all."""
        return not self.modes

    @property
    def verdict(self) -> str:
        return "stable" if self.stable else "unstable"

    @property
    def raw_verdict(self) -> str:
        return "stable" if self.raw_stable else "unstable"


def gks(form: LinearForm, side: Side = "left") -> BoundaryVerdict:
    """Return every eigensolution of one boundary with |z| >= 1, exactly. Raises NotApplicable on an unstable bulk.

    After the z-transform, the solution that decays away from the boundary responds to a boundary datum g as

        U(z) = N(z) g(z) / D(z),

    where D is the Kreiss-Lopatinskii determinant (Gustafsson, Kreiss and Sundström 1972). N and D are polynomials in z
    and in the symmetric functions of the stable roots kappa(z), which are bounded. So each pole is a zero of D. Each
    irreducible factor F of D is an algebraic function, with an equation

        a[0](z) + a[1](z) F + ... + a[m](z) F^m = 0,

    and so its zeros are roots of the first a[k] that is not the zero polynomial. Testing these roots misses none.
    """
    return _gks(stable_problem(form, side))


def gks_on_stable_bulk(form: LinearForm, side: Side) -> BoundaryVerdict:
    """Return what `gks` does, for a caller who has proved the bulk stable. That can be the slow part."""
    return _gks(HalfLineProblem.of(form.half_line(side)))


def boundary_modes(form: LinearForm, side: Side) -> tuple[Mode, ...]:
    """Return the poles of one boundary's response, also if the bulk has a Jordan block, as the wave equation does.

    The roots kappa split as soon as no wave grows exponentially. But on such a bulk the modes give no GKS verdict.
    """
    if (bulk := von_neumann(form)).cause == "growth":
        raise NotApplicable(f"the bulk scheme is unstable without any boundary: {bulk.reason}")
    return _gks(HalfLineProblem.of(form.half_line(side))).modes


def stable_problem(form: LinearForm, side: Side) -> HalfLineProblem:
    """Return one side's problem, whose roots kappa split into stable and unstable ones since the bulk is stable."""
    problem = HalfLineProblem.of(form.half_line(side))
    if not (bulk := von_neumann(form)).stable:
        raise NotApplicable(f"the bulk scheme is unstable without any boundary: {bulk.reason}")
    return problem


@lru_cache(maxsize=512)
def _gks(problem: HalfLineProblem) -> BoundaryVerdict:
    solution = response(problem)
    modes = []
    for z in _candidates(solution):
        if mode := refined(partial(_mode, solution, z), f"the mode at z = {complex(z):.6g}"):
            modes.append(mode)
    return BoundaryVerdict(tuple(sorted(modes, key=lambda mode: largest_first(complex(mode.z)))))


def _candidates(solution: Response) -> list[Algebraic]:
    """Return the z with |z| >= 1 that may be poles. At each, the determinant vanishes for some choice of roots."""
    equations = (solution.stable.tower.equation(factor) for factor, _ in solution.determinant.factor()[1])
    factors = dict.fromkeys(factor for equation in equations for factor in equation.zeros)
    zeros = (Algebraic(factor, index) for factor in factors for index in range(len(factor) - 1))
    return [z for z in zeros if z.circle >= 0 and not _is_plainly_regular(solution, z)]


def _is_plainly_regular(solution: Response, z: Algebraic) -> bool:
    """Return True if z is outside the unit circle, and short balls show that it is no pole."""
    with contextlib.suppress(TooCoarse), ctx.workprec(_SCREENING_BITS):
        return z.circle > 0 and solution.is_bounded(solution.stable.at(z.isolated))
    return False


def _mode(solution: Response, z: Algebraic, bits: int) -> Mode | None:
    """Return the mode at z, if the response has a pole there when z is approached from outside."""
    ray, stable = Ray(z, bits), solution.stable
    at_end = stable.roots(ray.end)
    trapped = {family: [family.along(ray, root) for root in own] for family, own in at_end.items()}
    along = stable.values(ray.whole, trapped)
    if solution.is_bounded(along):
        return None
    order = _orders(stable, ray, at_end, along)

    def least_order(functions: Sequence[Polynomial], floor: Fraction, ceiling: Fraction) -> Fraction:
        """Return the least order to which one of `functions` vanishes, between two bounds."""
        if not floor and any(is_nonzero(Enclosure(function)(along)) for function in functions):
            return floor
        for function in functions:
            if ceiling > floor:
                ceiling = order(function, ceiling)
        return ceiling

    bound = Fraction(2)
    while (vanishing := order(solution.determinant, bound)) == bound:
        bound *= 2
    cancelled = least_order(solution.deciding(along), Fraction(0), vanishing)
    if cancelled == vanishing:
        return None
    orders = {name: vanishing - least_order(own, cancelled, vanishing) for name, own in solution.moments.items()}
    waves = [stable_root(family, ray, root) for family, own in at_end.items() for root in own]
    waves.sort(key=lambda wave: largest_first(complex(wave)))
    if not waves:  # the mode stays at the boundary
        waves.append(StableRoot(acb(0), Algebraic.of(0)))
    return Mode(z, tuple(waves), vanishing - cancelled, orders)


def _orders(
    stable: StableFactor, ray: Ray, at_end: Roots, along: Mapping[int, acb]
) -> Callable[[Polynomial, Fraction], Fraction]:
    """Return the function that gives the order to which a polynomial vanishes along the ray, up to a ceiling."""
    if stable.variables:
        with contextlib.suppress(NoSeries):
            return RootSeries(ray, {family: (own, at_end[family]) for family, own in stable.variables.items()}).order
    values = stable.values(ray.end, at_end)

    @cache
    def order_of(keyed: Keyed) -> Fraction | None:
        factor, enclosure = keyed.polynomial, Enclosure(keyed.polynomial)
        if ray.point.circle > 0:  # There the stable factor is analytic, and a zero is mostly simple.
            zeros = stable.tower.equation(factor).zeros
            with contextlib.suppress(TooCoarse):
                if is_simple_zero(lambda z: enclosure(stable.at(z)), zeros, ray.point, ray.bits):
                    return Fraction(1)
        return Germ(factor, stable.tower, ray, values).order

    def order(function: Polynomial, ceiling: Fraction) -> Fraction:
        """Waves that don't interact give factors, which are smaller than the product and are met again."""
        total = Fraction(0)
        for factor, power in function.factor()[1]:
            if not is_nonzero(Enclosure(factor)(along)):
                own = order_of(Keyed.of(factor))
                total += ceiling if own is None else int(power) * own
        return min(total, ceiling)

    return order
