"""GKS stability of one boundary: every pole, with |z| >= 1, of the response to boundary data."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial

from flint import acb

from lbmverify.algebra.algebraic.balls import is_nonzero, refined
from lbmverify.algebra.algebraic.numbers import Algebraic, roots
from lbmverify.algebra.algebraic.rays import Germ, Ray
from lbmverify.algebra.algebraic.ring import Enclosure, Polynomial
from lbmverify.analysis.stability.point.modes import Mode, StableRoot, largest_first, stable_root
from lbmverify.analysis.stability.point.resolvent import Problem
from lbmverify.analysis.stability.point.response import Response, Roots, StableFactor, response
from lbmverify.analysis.stability.point.series import NoSeries, Series
from lbmverify.analysis.stability.point.von_neumann import von_neumann
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.program import Side


@dataclass(frozen=True)
class Verdict:
    """The eigensolutions of one boundary."""

    modes: tuple[Mode, ...]
    """All of them, the fastest growing first. Those of order 0 don't show in a conserved moment."""

    @property
    def stable(self) -> bool:
        return not any(mode.order for mode in self.modes)

    @property
    def raw_stable(self) -> bool:
        return not self.modes

    @property
    def verdict(self) -> str:
        return "stable" if self.stable else "unstable"

    @property
    def raw_verdict(self) -> str:
        return "stable" if self.raw_stable else "unstable"


def gks(form: LinearForm, side: Side = "left") -> Verdict:
    """Return every eigensolution of one boundary with |z| >= 1, exactly. Raises NotApplicable on an unstable bulk.

    The response is a polynomial in bounded functions, over a determinant. So its poles are zeros of the determinant,
    and those are roots of the lowest coefficient of one of its factors' equations. Testing these roots misses none.
    """
    return _gks(stable_problem(form, side))


def stable_problem(form: LinearForm, side: Side) -> Problem:
    """Return one side's problem, whose roots kappa split into stable and unstable ones since the bulk is stable."""
    problem = Problem.of(form.half_line(side))
    if not (bulk := von_neumann(form)).stable:
        raise NotApplicable(f"the bulk scheme is unstable without any boundary: {bulk.reason}")
    return problem


@lru_cache(maxsize=512)
def _gks(problem: Problem) -> Verdict:
    solution = response(problem)
    equations = (solution.stable.tower.equation(factor) for factor, _ in solution.determinant.factor()[1])
    zeros = dict.fromkeys(z for equation in equations for z in roots(next(term for term in equation if term)))
    candidates = (z for z in zeros if z.circle >= 0)
    found = (refined(partial(_mode, solution, z), f"the mode at z = {complex(z):.6g}") for z in candidates)
    return Verdict(tuple(sorted(filter(None, found), key=lambda mode: largest_first(complex(mode.z)))))


def _mode(solution: Response, z: Algebraic, bits: int) -> Mode | None:
    """Return the mode at z, if the response has a pole there when z is approached from outside."""
    ray, stable = Ray(z, bits), solution.stable
    at_end = stable.roots(ray.end)
    along = stable.values(
        ray.whole, {family: [family.along(ray, root) for root in own] for family, own in at_end.items()}
    )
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
    if (cancelled := least_order(solution.raw, Fraction(0), vanishing)) == vanishing:
        return None
    orders = {name: vanishing - least_order(own, cancelled, vanishing) for name, own in solution.moments.items()}
    waves = [stable_root(family, ray, root) for family, own in at_end.items() for root in own]
    waves.sort(key=lambda wave: largest_first(complex(wave)))
    return Mode(z, tuple(waves or [StableRoot(acb(0), Algebraic.of(0))]), vanishing - cancelled, orders)


def _orders(
    stable: StableFactor, ray: Ray, at_end: Roots, along: Mapping[int, acb]
) -> Callable[[Polynomial, Fraction], Fraction]:
    """Return the function that gives the order to which a polynomial vanishes along the ray, up to a ceiling."""
    if ray.point.degree == 1 and stable.variables:
        with contextlib.suppress(NoSeries):
            return Series(ray, {family: (own, at_end[family]) for family, own in stable.variables.items()}).order
    values = stable.values(ray.end, at_end)
    germs: dict[str, Germ] = {}

    def order(function: Polynomial, ceiling: Fraction) -> Fraction:
        """Waves that don't interact give factors, which are smaller than the product and are met again."""
        total = Fraction(0)
        for factor, power in function.factor()[1]:
            if not is_nonzero(Enclosure(factor)(along)):
                own = germs.setdefault(str(factor), Germ(factor, stable.tower, ray, values)).order
                total += ceiling if own is None else int(power) * own
        return min(total, ceiling)

    return order
