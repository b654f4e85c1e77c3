"""Reflection coefficients: the amplitude of each wave that leaves a boundary, for a unit wave that arrives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import sympy
from flint import acb, acb_mat
from sympy import Expr, Symbol

from lbmverify.algebra.algebraic.balls import TooCoarse, refined
from lbmverify.algebra.algebraic.numbers import Algebraic, rounded
from lbmverify.algebra.algebraic.rays import Germ, Ray, ratio
from lbmverify.algebra.algebraic.ring import (
    ALPHA,
    GENERATORS,
    KAPPA,
    ONE,
    ROOT_VARIABLES,
    ZERO,
    Polynomial,
    Z,
    in_powers,
    vanishes,
)
from lbmverify.algebra.algebraic.tower import Choice, Tower
from lbmverify.analysis.stability.point.amplitudes import amplitudes
from lbmverify.analysis.stability.point.dispersion import Family
from lbmverify.analysis.stability.point.gks import stable_problem
from lbmverify.analysis.stability.point.modes import largest_first
from lbmverify.analysis.stability.point.resolvent import Problem
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.program import Side

Root = tuple[Family, acb]

_REFLECTED, *_INCIDENT = ROOT_VARIABLES
_MOST_INCIDENT = 3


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
        if not self.pole_order:
            return "= 0 for every z" if self.pole_order is None else f"= {self.leading}"
        what = "pole" if self.pole_order > 0 else "zero"
        return f"has a {what} of order {abs(self.pole_order)}, with the leading coefficient {self.leading}"


class Reflection:
    """The reflection matrix of one boundary, with a row for each reflected wave and a column for each incident one.

    The reflected waves are the stable roots, on the circle as limits from outside. Inside the disk they are the
    smallest roots. Waves are listed by decreasing |kappa|, with kappa counted into the domain.
    """

    def __init__(self, problem: Problem) -> None:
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
            point = {Z: ray.end, ALPHA: self._field.alpha.ball()}
            reflected, incident = (
                acb_mat([self._amplitudes[family].at(point | {KAPPA: root}) for family, root in _listed(roots)])
                for roots in self._split(ray, None)
            )
            try:
                found = reflected * incident.inv()
            except ZeroDivisionError:
                raise TooCoarse from None
            if not all(entry.rad() < 2.0**-60 for entry in found.entries()):
                raise TooCoarse
            return [[rounded(entry) for entry in row] for row in found.tolist()]

        return refined(matrix, "the reflection matrix")

    def equals(self, formula: Expr, z: Symbol, reflected: Symbol, incident: Symbol, distance: int = 0) -> bool:
        """Return whether the one coefficient is, for every z, a rational function of z and the two roots."""
        if self.shape != (1, 1):
            raise NotApplicable("a formula describes a boundary with one incident and one reflected wave")
        variables = {z: Z, reflected: _REFLECTED, incident: _INCIDENT[0]}
        above, below = (self._field.polynomial(part, variables) for part in sympy.together(formula).as_numer_denom())

        def is_identity(bits: int) -> bool:
            ray = Ray(Algebraic.of(sympy.Rational(bits + 9, 61)), bits)
            [[(numerator, denominator)]] = self._germs(ray, None, distance)
            difference = self._field.reduced(numerator.function * below - denominator.function * above)
            return numerator.of(below).order is not None and numerator.of(difference).order is None

        return refined(is_identity, "the formula")

    def _terms(self, z: Algebraic, kappa: Algebraic | None, distance: int) -> list[list[Term]]:
        def terms(bits: int) -> list[list[Term]]:
            limits = ([ratio(*entry) for entry in row] for row in self._germs(Ray(z, bits), kappa, distance))
            return [[Term(None if order is None else -order, leading) for order, leading in row] for row in limits]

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
        determinant = _determinant([wave.row for wave in arriving])
        for family, root in _listed(reflected):
            leaving = self._amplitudes[family].of(_REFLECTED)
            germ = Germ(determinant, self._towers[family], ray, values | {_REFLECTED: root})
            if germ.order is None:
                raise Inconclusive("the conserved moment does not tell the incident waves apart")
            row = []
            for j in columns:
                replaced = _determinant([(leaving if i == j else wave).row for i, wave in enumerate(arriving)])
                above = replaced * arriving[j].divisor * GENERATORS[_REFLECTED] ** distance
                below = determinant * leaving.divisor * GENERATORS[_INCIDENT[j]] ** distance
                shared = above.gcd(below)
                row.append((germ.of(self._field.reduced(above / shared)), germ.of(self._field.reduced(below / shared))))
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
    def _towers(self) -> dict[Family, Tower]:
        """For each family of reflected waves: every incident root in turn, and then one root that is left."""
        left, choices = {family: family.terms for family in self._families}, []
        for family, variable in zip(self._incident, _INCIDENT, strict=False):
            choices.append(Choice(terms := left[family], [variable]))
            left[family] = [in_powers(terms[i:], GENERATORS[variable]) for i in range(1, len(terms))]
        families = (family for family in self._families if family.stable)
        return {family: Tower(self._field, [*choices, Choice(left[family], [_REFLECTED])]) for family in families}


def reflection(form: LinearForm, side: Side = "left") -> Reflection:
    """Return the reflection coefficients of one boundary. Raises NotApplicable on an unstable bulk."""
    return _reflection(stable_problem(form, side))


_reflection = lru_cache(maxsize=128)(Reflection)


def _listed(roots: Sequence[Root]) -> list[Root]:
    return sorted(roots, key=lambda root: largest_first(complex(root[1])))


def _named_first(family: Family, ray: Ray, roots: list[acb], kappa: Algebraic) -> list[acb]:
    """Return the roots, starting with the one that tends to `kappa`."""
    nearest = sorted(roots, key=lambda root: abs(root - kappa.ball()).mid())
    if not vanishes(family.polynomial, {Z: ray.point, KAPPA: kappa, ALPHA: family.field.alpha}):
        raise NotApplicable(f"kappa = {kappa} is not a root at z = {ray.point}")
    if ray.point.circle >= 0:
        if family.root_at(ray.point, family.along(ray, family.smallest(roots)[0])) != kappa:
            raise NotApplicable(f"kappa = {kappa} is not the stable root at z = {ray.point}")
        return roots
    if vanishes(family.polynomial.derivative(KAPPA), {Z: ray.point, KAPPA: kappa, ALPHA: family.field.alpha}):
        raise NotApplicable(f"kappa = {kappa} is a multiple root at z = {ray.point}, so it names no one wave")
    if family.root_at(ray.point, family.along(ray, nearest[0])) != kappa:
        raise TooCoarse
    return nearest


def _determinant(rows: Sequence[Sequence[Polynomial]]) -> Polynomial:
    if not rows:
        return ONE
    minors = (_determinant([[*row[:j], *row[j + 1 :]] for row in rows[1:]]) for j in range(len(rows)))
    return sum(((-1) ** j * rows[0][j] * minor for j, minor in enumerate(minors)), ZERO)
