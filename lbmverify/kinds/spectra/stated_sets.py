"""The sets that a spec describes, exactly: as conditions on z = x + iy, or as the zeros of a polynomial in a phase."""

from collections.abc import Sequence
from dataclasses import replace

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.decide.numbers import floor_of
from lbmverify.algebra.decide.operations import applied, realness
from lbmverify.algebra.identities import sign_of
from lbmverify.algebra.polynomials import remainder
from lbmverify.algebra.quotient_ring import QuotientRing, Z
from lbmverify.algebra.region import Region
from lbmverify.analysis.spectra.limit.real_curves import X, Y
from lbmverify.errors import Inconclusive
from lbmverify.kinds.spectra.plane_sets import Curve
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula

ANGLE = sympy.Dummy("theta", real=True)
PHASE = sympy.Dummy("u", complex=True)
"""exp(i `ANGLE`)."""

_ZERO = sympy.S.Zero
_WAVES = (sympy.exp, sympy.sin, sympy.cos, sympy.tan)
_TRANSCENDENTAL = (*_WAVES, sympy.log, sympy.pi, sympy.E)


def coordinates(z: Expr, region: Region) -> tuple[Expr, Expr]:
    """Return the real and the imaginary part of a formula in the parameters."""
    is_real = realness(z)
    if is_real is sympy.true or (is_real is not sympy.false and region.counterexample(is_real) is None):
        return z, _ZERO
    return applied(sympy.re, z), applied(sympy.im, z)


def on_segment(start: Expr, end: Expr, region: Region) -> Condition:
    """Return the condition that z lies on a segment: on its line, and where its ends are seen in opposite ways."""
    (a, b), (c, d) = coordinates(start, region), coordinates(end, region)
    if start == end:
        return compared(X, "==", a) & compared(Y, "==", b)
    if b == d == 0:
        return compared(Y, "==", _ZERO) & compared((X - a) * (X - c), "<=", _ZERO)
    on_line = compared((X - a) * (d - b), "==", (Y - b) * (c - a))
    return on_line & compared((X - a) * (X - c) + (Y - b) * (Y - d), "<=", _ZERO)


def value_for_every(name: str, variable: Expr, scope: Scope, formula: Formula) -> Expr:
    """Return a formula with a variable for a name. Raises Inconclusive if it may be undefined for some value of it."""
    demands: list[Condition] = []
    value = replace(scope, demand=demands.append).including({name: variable}).value(formula)
    for demand in demands:
        if demand.has(*variable.free_symbols):
            raise Inconclusive(f"{formula} may be undefined for some {name}")
        scope.demand(demand)
    return value


def in_phase(formula: Expr, variable: Symbol, turn: Expr, points: Expr | None = None) -> Expr:
    """Return a formula in `PHASE` = exp(i turn variable). Raises Inconclusive if the variable is needed otherwise.

    With `points`, the phase is a root of unity of that order, so a multiple of `points` in an exponent is dropped.
    """

    def rewritten(power: Expr) -> Expr:
        rest, moving = sympy.expand(power.args[0]).as_independent(variable, as_Add=True)
        times = sympy.expand(moving / (sympy.I * turn * variable))
        if points is not None and (whole_turns := times.coeff(points)).is_Integer:
            times -= whole_turns * points
        return sympy.exp(rest) * PHASE**times if times.is_Integer else power

    def is_wave(part: Expr) -> bool:
        return part.func in _WAVES and part.has(variable)

    exponentials = formula.replace(is_wave, lambda part: part.rewrite(sympy.exp))
    found = exponentials.replace(is_wave, rewritten)
    if found.has(variable):
        raise Inconclusive("a formula depends on its variable other than through whole turns of a phase")
    return found


def with_roots(branches: Sequence[Expr]) -> Expr:
    """Return the monic polynomial in `Z` that has these roots."""
    return sympy.Mul(*(Z - branch for branch in branches))


def cancels(formula: Expr) -> bool:
    """Return whether a formula is zero for either sign of each of its square roots. False says nothing."""
    roots: dict[Expr, Symbol] = {}

    def is_root(part: Expr) -> bool:
        return bool(part.is_Pow and part.exp.is_Rational and part.exp.q == 2 and part.base.free_symbols)

    def numerator(value: Expr) -> Expr:
        return sympy.together(value).as_numer_denom()[0]

    named = formula.replace(is_root, lambda part: roots.setdefault(part.base, sympy.Dummy(real=True)) ** part.exp.p)
    whole, relations = numerator(named), {root: numerator(root**2 - base) for base, root in roots.items()}
    ring = QuotientRing([whole, *relations.values()])
    rest = ring.element(whole)
    for root, relation in reversed(relations.items()):  # An outer root comes after those under it.
        rest = remainder(rest, ring.element(relation), 2 + ring.generators.index(root))
    return not ring.reduced(rest)


class StatedCurve:
    """The branches z(θ) of a curve, for θ between two ends."""

    def __init__(self, scope: Scope, curve: Curve) -> None:
        formulas = curve.z if isinstance(curve.z, list) else [curve.z]
        self.branches = [value_for_every("theta", ANGLE, scope, formula) for formula in formulas]
        self.start, self.end = scope.value(curve.start), scope.value(curve.end)

    def some_points(self) -> list[Expr]:
        """Return the middle and the ends of each branch."""
        angles = ((self.start + self.end) / 2, self.start, self.end)
        return [substituted(branch, {ANGLE: angle}) for angle in angles for branch in self.branches]

    def as_arcs(self, region: Region) -> list[Condition] | None:
        """Return the condition that z lies on each branch, if all are centre + radius · exp(±iθ).

        With its middle m from the centre and its half-angle δ, such an arc is where

            |z - centre| = |m|   and   Re((z - centre) conj(m)) >= |m|² cos δ.
        """
        circles = [_circle(in_phase(branch, ANGLE, sympy.S.One)) for branch in self.branches]
        if any(circle is None for circle in circles):
            return None
        cosine, middle_angle = self._cosine_of_half_angle(region), (self.start + self.end) / 2
        arcs = []
        for centre, radius, direction in filter(None, circles):
            turn = sympy.S.One if cosine == -1 else sympy.exp(direction * sympy.I * middle_angle).rewrite(sympy.cos)
            if sympy.Tuple(centre, radius * turn, cosine).has(*_TRANSCENDENTAL):
                raise Inconclusive("an arc is exact only if its centre and its ends are algebraic")
            (a, b), (c, d) = coordinates(centre, region), coordinates(radius * turn, region)
            arc = compared((X - a) ** 2 + (Y - b) ** 2, "==", c**2 + d**2)
            if cosine != -1:
                arc &= compared((X - a) * c + (Y - b) * d, ">=", (c**2 + d**2) * cosine)
            arcs.append(arc)
        return arcs

    def _cosine_of_half_angle(self, region: Region) -> Expr:
        """Return cos δ, or -1 for a whole circle. The ends must be real, and δ must be at most π."""
        half = (self.end - self.start) / 2
        if self._has_real_numbers_for_ends():
            return sympy.S.NegativeOne if self._is_full_turn() else sympy.cos(half)
        angle = -half if half.could_extract_minus_sign() else half
        middle = (self.start + self.end) / 2
        if isinstance(angle, sympy.asin | sympy.acos) and middle.is_number and sign_of(middle) is not None:
            (argument,) = angle.args
            if (
                region.counterexample(compared(argument, ">=", -sympy.S.One) & compared(argument, "<=", sympy.S.One))
                is None
            ):
                return sympy.cos(angle)
        raise Inconclusive("an arc is exact only between numbers, or within an asin or an acos of a number")

    def _has_real_numbers_for_ends(self) -> bool:
        return all(end.is_number and sign_of(end) is not None for end in (self.start, self.end))

    def _is_full_turn(self) -> bool:
        return sign_of((self.end - self.start) ** 2 - 4 * sympy.pi**2) != -1

    def whole_locus(self) -> Expr:
        """Return a polynomial Q(z, u) such that the curve is all z with Q = 0 for some |u| = 1. Raises Inconclusive.

        Half a turn is enough if Q depends only on cos θ, or only on sin θ, and that runs from -1 to 1.
        """
        polynomial = with_roots([in_phase(branch, ANGLE, sympy.S.One) for branch in self.branches])
        if self._has_real_numbers_for_ends():
            if self._is_full_turn():
                return polynomial
            low, high = (self.start, self.end) if sign_of(self.end - self.start) == 1 else (self.end, self.start)
            for mirror, extreme in ((1 / PHASE, _ZERO), (-1 / PHASE, sympy.pi / 2)):
                first_extreme = -floor_of((extreme - low) / sympy.pi)
                has_both_extremes = floor_of((high - extreme) / sympy.pi) > first_extreme
                if has_both_extremes and cancels(polynomial - polynomial.xreplace({PHASE: mirror})):
                    return polynomial
        raise Inconclusive("a curve that is no circular arc is exact only if θ runs through all its values")


def _circle(branch: Expr) -> tuple[Expr, Expr, int] | None:
    """Return the centre, the radius and the direction of centre + radius · u^direction."""
    centre, moving = sympy.expand(branch).as_independent(PHASE, as_Add=True)
    for direction in (1, -1):
        radius = sympy.expand(moving / PHASE**direction)
        if not radius.has(PHASE):
            return centre, radius, direction
    return None
