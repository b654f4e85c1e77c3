"""Exact algebraic numbers, each a root of an irreducible integer polynomial."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy
from flint import acb, acb_poly, ctx, fmpq, fmpq_poly, fmpz_poly
from sympy import Expr

from lbmverify.algebra.algebraic.balls import TooCoarse, disc, refined
from lbmverify.algebra.conversion import minimal_polynomial
from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.polynomials import complex_roots
from lbmverify.errors import Inconclusive

_ISOLATING_BITS = 64
_DOUBLE_BITS = 53
_SHORT_BELOW = {1: 10**12, 2: 10**3}
"""By degree, the size of coefficients from which on a number reads better as a decimal than as a formula."""


@dataclass(frozen=True)
class Algebraic:
    """An algebraic number. Two are equal exactly when they are the same number."""

    coefficients: tuple[int, ...]
    """Those of its minimal polynomial, the constant first."""
    index: int
    """Which root it is, in FLINT's order. That begins with the real roots, from left to right."""

    @staticmethod
    def of(value: Expr | int) -> "Algebraic":
        """Return a SymPy number as an algebraic one. Raises Inconclusive if it is not known to be algebraic."""
        return _from_sympy(sympy.S(value))

    @property
    def polynomial(self) -> fmpz_poly:
        return fmpz_poly(list(self.coefficients))

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def rational(self) -> fmpq | None:
        return fmpq(-self.coefficients[0], self.coefficients[1]) if self.degree == 1 else None

    @property
    def is_real(self) -> bool:
        return bool(self.isolated.imag.is_zero())

    @property
    def isolated(self) -> acb:
        """A ball that holds no other root of its polynomial, good to about 64 bits."""
        return _isolated(self.coefficients)[self.index]

    def ball(self) -> acb:
        """Return an enclosure to the working precision."""
        rational = self.rational
        return _narrowed(self, ctx.prec) if rational is None else acb(rational)

    @cached_property
    def circle(self) -> int:
        """-1 inside the unit circle, 0 on it, and 1 outside.

        A number of modulus 1 is its own mirror image, 1/conj(x). If the polynomial is its own reverse, then the mirror
        image is one of its roots, and the isolating balls say which. Otherwise no root is on the circle.
        """
        if self.degree == 1:
            numerator, denominator = map(abs, self.coefficients)
            if numerator == denominator:
                return 0
            return 1 if numerator > denominator else -1

        def side(ball: acb) -> int:
            if abs(ball) > 1:
                return 1
            if abs(ball) < 1:
                return -1
            mirror_image = 1 / ball.conjugate()
            if is_palindrome(self.coefficients) and _overlapped(self.coefficients, mirror_image) == [self.index]:
                return 0
            raise TooCoarse

        try:
            return side(self.isolated)
        except TooCoarse:
            return refined(lambda _: side(self.ball()), "the modulus of a root")

    @property
    def excess(self) -> float:
        """|x| - 1, with all its digits however small it is."""

        def accurate(_: int) -> float:
            if (gap := abs(self.ball()) - 1).rel_accuracy_bits() < _DOUBLE_BITS:
                raise TooCoarse
            return float(gap)

        return refined(accurate, "the modulus of a root") if self.circle else 0.0

    @cached_property
    def expr(self) -> Expr | None:
        """The number in square roots, or None if its degree is above 2."""
        if self.degree == 1:
            return sympy.Rational(-self.coefficients[0], self.coefficients[1])
        if self.degree > 2:
            return None
        c, b, a = self.coefficients
        this, other = self.isolated, _isolated(self.coefficients)[1 - self.index]
        sign = 1 if this.real > other.real or this.imag > other.imag else -1
        return sympy.Rational(-b, 2 * a) + sign * sympy.sqrt(b * b - 4 * a * c) / (2 * a)

    def __complex__(self) -> complex:
        return rounded(self.isolated)

    def __str__(self) -> str:
        if max(map(abs, self.coefficients)) < _SHORT_BELOW.get(self.degree, 0):
            return str(self.expr).replace("I", "i")
        return decimal(complex(self))


def rounded(ball: acb) -> complex:
    """Return the centre of a ball, with a part that may be zero as zero."""
    return complex(*(0.0 if part.contains(0) else float(part.mid()) for part in (ball.real, ball.imag)))


def decimal(value: complex) -> str:
    """Return a number to seven digits."""
    if not value.imag:
        return f"{value.real:.7g}"
    sign = "-" if value.imag < 0 else "+"
    return f"{value.real:.7g} {sign} {abs(value.imag):.7g}i"


def is_palindrome(coefficients: tuple[int, ...]) -> bool:
    return coefficients == coefficients[::-1]


def irreducible_factors(polynomial: fmpz_poly | fmpq_poly) -> list[tuple[int, ...]]:
    """Return the coefficients of each distinct factor over the rationals."""
    if polynomial.is_zero():
        raise ValueError("every number is a root of the zero polynomial")
    return [tuple(map(int, factor.coeffs())) for factor, _ in fmpq_poly(polynomial).numer().factor()[1]]


def roots(polynomial: fmpz_poly | fmpq_poly) -> list[Algebraic]:
    """Return the distinct roots."""
    return [Algebraic(factor, i) for factor in irreducible_factors(polynomial) for i in range(len(factor) - 1)]


def unit_roots(polynomial: fmpz_poly | fmpq_poly) -> list[Algebraic]:
    """Return the distinct roots of modulus 1."""
    candidates = [root for root in roots(polynomial) if root.degree == 1 or is_palindrome(root.coefficients)]
    return [root for root in candidates if root.circle == 0]


def root_in(polynomial: fmpz_poly | fmpq_poly, ball: acb) -> Algebraic:
    """Return the root that is known to lie in `ball`. Raises TooCoarse if several may."""
    factors = [factor for factor in irreducible_factors(polynomial) if acb_poly(list(factor))(ball).contains(0)]
    found = [Algebraic(factor, i) for factor in factors for i in _overlapped(factor, ball)]
    if len(found) > 1:
        found = [root for root in found if root.ball().overlaps(ball)]
    if len(found) != 1:
        raise TooCoarse
    return found[0]


@lru_cache(maxsize=4096)
def _isolated(coefficients: tuple[int, ...]) -> list[acb]:
    with ctx.workprec(_ISOLATING_BITS):
        return complex_roots(fmpz_poly(list(coefficients)))


def _overlapped(coefficients: tuple[int, ...], ball: acb) -> list[int]:
    return [i for i, root in enumerate(_isolated(coefficients)) if root.overlaps(ball)]


@lru_cache(maxsize=1024)
def _narrowed(number: Algebraic, bits: int) -> acb:
    """Some root is within n |p/p'| of any point. Newton's method makes that small, and the isolating balls name it."""
    with ctx.workprec(bits + 2 * number.degree + 64):
        polynomial = acb_poly(number.polynomial)
        slope, point = polynomial.derivative(), number.isolated.mid()
        for _ in range(bits.bit_length()):
            step = polynomial(point) / slope(point)
            ball = disc(point, number.degree * step.abs_upper())
            if ball.rel_accuracy_bits() >= bits and _overlapped(number.coefficients, ball) == [number.index]:
                return acb(ball.real) if number.is_real else ball
            point = (point - step).mid()
    with ctx.workprec(bits):
        balls = [ball for ball in complex_roots(number.polynomial) if ball.overlaps(number.isolated)]
    if len(balls) != 1:
        raise TooCoarse
    return balls[0]


@lru_cache(maxsize=1024)
def _from_sympy(value: Expr) -> Algebraic:
    if value.is_Rational:
        return Algebraic((-int(value.p), int(value.q)), 0)
    try:
        minimal = minimal_polynomial(value) if value.is_number else None
    except (sympy.polys.polyerrors.NotAlgebraic, NotImplementedError):
        minimal = None
    if minimal is None:
        raise Inconclusive(f"exact analysis needs algebraic numbers, and {written(value)} is not known to be one")
    if minimal.degree() == 1:  # It may be zero, which no number of digits would show.
        return roots(minimal)[0]
    return refined(lambda _: root_in(minimal, enclosure(value)), f"the value of {written(value)}")
