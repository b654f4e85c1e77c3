"""Reflection coefficients: the amplitude of each wave that leaves a boundary, for a unit wave that arrives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import sympy
from flint import acb, acb_mat
from sympy import Expr, Symbol

from lbmverify.algebra.algebraic.balls import TooCoarse, refined
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, KAPPA, ROOT_VARIABLES, Z, vanishes
from lbmverify.algebra.algebraic.numbers import Algebraic, rounded
from lbmverify.algebra.algebraic.rays import Germ, Ray, ratio
from lbmverify.algebra.algebraic.tower import Choice, Tower
from lbmverify.algebra.polynomials import LAST_RESORT, determinant, in_powers
from lbmverify.analysis.stability.point.amplitudes import amplitudes
from lbmverify.analysis.stability.point.dispersion import RootFamily
from lbmverify.analysis.stability.point.gks import stable_problem
from lbmverify.analysis.stability.point.modes import largest_first
from lbmverify.analysis.stability.point.resolvent import HalfLineProblem
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.program import Side

Root = tuple[RootFamily, acb]

_REFLECTED, *_INCIDENT = ROOT_VARIABLES
_MOST_INCIDENT = 3
"""With more incident waves, the ways to order the roots are too many for the exact algebra."""
_WIDEST_VALUE = 2.0**-60
"""A ball of this radius fixes every digit of a double of size 1."""


@dataclass(frozen=True)
class Term:
    """A coefficient near z0: it is leading (z - z0)^-pole_order, to first order."""

    pole_order: Fraction | None
    """Negative at a zero, and None if the coefficient is zero for every z."""
    leading: Algebraic

    @property
    def value(self) -> Algebraic | None:
        """The coefficient at z0, or None at a pole."""
        if self.pole_order is None or self.pole_order < 0:
            return Algebraic.of(0)
        return None if self.pole_order else self.leading

    def __str__(self) -> str:
        """Return the end of a sentence that starts with the coefficient's name."""
        if self.pole_order is None:
            return "= 0 for every z"
        if self.pole_order == 0:
            return f"= {self.leading}"
        what = "pole" if self.pole_order > 0 else "zero"
        return f"has a {what} of order {abs(self.pole_order)}, with the leading coefficient {self.leading}"


class Reflection:
    """The reflection matrix of one boundary, with a row for each reflected wave and a column for each incident one.

    The reflected waves are the stable roots, on the circle as limits from outside. Inside the disk they are the
    smallest roots. Waves are listed by decreasing |kappa|, with kappa counted into the domain.
    """

    def __init__(self, problem: HalfLineProblem) -> None:
        self._field, self._families = problem.field, problem.bulk.families
        self.shape = sum(family.stable for family in self._families), problem.bulk.outgoing
        if not all(self.shape):
            missing = "leaves" if self.shape[1] else "reaches"
            raise NotApplicable(f"no wave {missing} this boundary, so it has no reflection coefficient")
        self._amplitudes = amplitudes(problem)
        self._incident = [family for family in self._families for _ in range(family.stable, family.size)]
        self._at = lru_cache(maxsize=64)(self._terms)

    def at(self, z: Algebraic, kappa: Algebraic | None = None, distance: int = 0) -> list[list[Term]]:
        """Return each coefficient's exact pole order and leading coefficient at z.

        `kappa` names the reflected root, where there is one. Amplitudes are taken `distance` nodes from the boundary.
        """
        return self._at(z, kappa, distance)

    def values(self, z: Algebraic) -> list[list[complex]]:
        """Return the matrix in floating point, a relative 2^-64 outside z. It is quick for any number of waves."""

        def matrix(bits: int) -> list[list[complex]]:
            ray = Ray(z, bits)
            reflected, incident = self._split(ray, None)
            try:
                found = self._amplitudes_at(ray, reflected) * self._amplitudes_at(ray, incident).inv()
            except ZeroDivisionError:
                raise TooCoarse from None
            if not all(entry.rad() < _WIDEST_VALUE for entry in found.entries()):
                raise TooCoarse
            return [[rounded(entry) for entry in row] for row in found.tolist()]

        return refined(matrix, "the reflection matrix")

    def roots(self, z: Algebraic) -> tuple[list[complex], list[complex]]:
        """Return the kappa of each row and of each column in floating point, a relative 2^-64 outside z."""

        def listed(bits: int) -> tuple[list[complex], list[complex]]:
            reflected, incident = map(_listed, self._split(Ray(z, bits), None))
            return [complex(root) for _, root in reflected], [complex(root) for _, root in incident]

        return refined(listed, f"the roots at z = {z}")

    def _amplitudes_at(self, ray: Ray, roots: Sequence[Root]) -> acb_mat:
        """Return the amplitude of each wave in each solution of the basis, at the ray's far end."""
        point = {Z: ray.end, ALPHA: self._field.alpha.ball()}
        return acb_mat([self._amplitudes[family].at(point | {KAPPA: root}) for family, root in _listed(roots)])

    def difference(
        self, formula: Expr, z: Symbol, reflected: Symbol, incident: Symbol, distance: int = 0
    ) -> tuple[Algebraic, Term, Term | None] | None:
        """Compare the one coefficient with a rational function of z and the two roots. None means that they are equal.

        Otherwise return a z, and the different leading terms of the two there. A formula may have none, if its
        denominator vanishes for every z.
        """
        if self.shape != (1, 1):
            raise NotApplicable("a formula describes a boundary with one incident and one reflected wave")
        variables = {z: Z, reflected: _REFLECTED, incident: _INCIDENT[0]}
        parts = sympy.together(formula).as_numer_denom()
        claimed_numerator, claimed_denominator = (self._field.polynomial(part, variables) for part in parts)

        def compared(bits: int) -> tuple[Algebraic, Term, Term | None] | None:
            # Any z outside the circle will do. It moves with the precision, in case the two meet at one.
            point = Algebraic.of(sympy.Rational(bits + 9, 32))
            [[(numerator, denominator)]] = self._germs(Ray(point, bits), None, distance)
            if numerator.of(claimed_denominator).order is None:
                return point, _leading_term(numerator, denominator), None
            difference = numerator.function * claimed_denominator - denominator.function * claimed_numerator
            if numerator.of(self._field.reduced(difference)).order is None:
                return None
            true = _leading_term(numerator, denominator)
            claimed = _leading_term(numerator.of(claimed_numerator), numerator.of(claimed_denominator))
            if true == claimed:
                raise TooCoarse
            return point, true, claimed

        return refined(compared, "the formula")

    def _terms(self, z: Algebraic, kappa: Algebraic | None, distance: int) -> list[list[Term]]:
        def terms(bits: int) -> list[list[Term]]:
            rows = self._germs(Ray(z, bits), kappa, distance)
            return [[_leading_term(numerator, denominator) for numerator, denominator in row] for row in rows]

        return refined(terms, f"the reflection at z = {z}")

    def _germs(self, ray: Ray, kappa: Algebraic | None, distance: int) -> Iterator[list[tuple[Germ, Germ]]]:
        """Yield each row's numerators and denominators, by Cramer's rule."""
        if len(self._incident) > _MOST_INCIDENT:
            raise Inconclusive("the scheme has too many roots for exact algebra")
        reflected, incident = self._split(ray, kappa)
        values = {Z: ray.end, ALPHA: self._field.alpha.ball()}
        values |= {variable: root for variable, (_, root) in zip(_INCIDENT, incident, strict=False)}
        arriving = [
            self._amplitudes[family].of(variable) for family, variable in zip(self._incident, _INCIDENT, strict=False)
        ]
        columns = sorted(range(len(incident)), key=lambda j: largest_first(complex(incident[j][1])))
        of_incident = determinant([wave.row for wave in arriving], LAST_RESORT)
        for family, root in _listed(reflected):
            leaving = self._amplitudes[family].of(_REFLECTED)
            germ = Germ(of_incident, self._towers[family], ray, values | {_REFLECTED: root})
            if germ.order is None:
                raise Inconclusive("the conserved moment does not tell the incident waves apart")
            row = []
            for j in columns:
                replaced = [leaving.row if i == j else wave.row for i, wave in enumerate(arriving)]
                numerator = determinant(replaced, LAST_RESORT) * arriving[j].divisor
                denominator = of_incident * leaving.divisor
                numerator *= GENERATORS[_REFLECTED] ** distance
                denominator *= GENERATORS[_INCIDENT[j]] ** distance
                shared = numerator.gcd(denominator)
                numerator, denominator = (self._field.reduced(part / shared) for part in (numerator, denominator))
                row.append((germ.of(numerator), germ.of(denominator)))
            yield row

    def _split(self, ray: Ray, kappa: Algebraic | None) -> tuple[list[Root], list[Root]]:
        """Return the reflected roots and the incident ones, at the ray's far end."""
        if kappa and self.shape[0] != 1:
            raise NotApplicable("kappa can name the reflected root only where there is just one")
        reflected: list[Root] = []
        incident: list[Root] = []
        for family in self._families:
            roots = family.roots(ray.end)
            if kappa and family.stable:
                roots = _named_first(family, ray, roots, kappa)
            if not kappa or ray.point.circle >= 0:
                family.smallest(roots)
            reflected += [(family, root) for root in roots[: family.stable]]
            incident += [(family, root) for root in roots[family.stable :]]
        return reflected, incident

    @cached_property
    def _towers(self) -> dict[RootFamily, Tower]:
        """For each family of reflected waves: every incident root in turn, and then one root that is left."""
        left = {family: family.terms for family in self._families}
        choices = []
        for family, variable in zip(self._incident, _INCIDENT, strict=False):
            terms = left[family]
            choices.append(Choice(terms, [variable]))
            left[family] = [in_powers(terms[i:], GENERATORS[variable]) for i in range(1, len(terms))]
        families = (family for family in self._families if family.stable)
        return {family: Tower(self._field, [*choices, Choice(left[family], [_REFLECTED])]) for family in families}


def reflection(form: LinearForm, side: Side = "left") -> Reflection:
    """Return the reflection coefficients of one boundary. Raises NotApplicable on an unstable bulk.

    Away from the boundary, a solution that obeys its rules without data is a sum of incident and reflected waves,

        u[j] = sum of a[i] kappa_incident[i]^j + sum of b[r] kappa_reflected[r]^j,   with b = R(z) a

    (Trefethen, Instability of difference models for hyperbolic initial boundary value problems, 1984). In a basis of
    these solutions the amplitudes form two matrices A and B, and R = B A^-1.
    """
    return _reflection(stable_problem(form, side))


_reflection = lru_cache(maxsize=128)(Reflection)


def _leading_term(numerator: Germ, denominator: Germ) -> Term:
    order, leading = ratio(numerator, denominator)
    return Term(None if order is None else -order, leading)


def _listed(roots: Sequence[Root]) -> list[Root]:
    return sorted(roots, key=lambda root: largest_first(complex(root[1])))


def _named_first(family: RootFamily, ray: Ray, roots: list[acb], kappa: Algebraic) -> list[acb]:
    """Return the roots, starting with the one that tends to `kappa`."""
    nearest = sorted(roots, key=lambda root: abs(root - kappa.ball()).mid())
    point = {Z: ray.point, KAPPA: kappa, ALPHA: family.field.alpha}
    if not vanishes(family.polynomial, point):
        raise NotApplicable(f"kappa = {kappa} is not a root at z = {ray.point}")
    if ray.point.circle >= 0:
        if family.root_at(ray.point, family.along(ray, family.smallest(roots)[0])) != kappa:
            raise NotApplicable(f"kappa = {kappa} is not the stable root at z = {ray.point}")
        return roots
    if vanishes(family.polynomial.derivative(KAPPA), point):
        raise NotApplicable(f"kappa = {kappa} is a multiple root at z = {ray.point}, so it names no one wave")
    if family.root_at(ray.point, family.along(ray, nearest[0])) != kappa:
        raise TooCoarse
    return nearest
