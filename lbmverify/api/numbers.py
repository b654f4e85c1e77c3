"""Turn the library's algebraic numbers into SymPy's, and a user's numbers into algebraic ones."""

import cmath
import math
from fractions import Fraction
from numbers import Complex, Rational

import sympy
from flint import acb, ctx, fmpq, fmpq_poly
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic, roots
from lbmverify.errors import InputError

_HIGHEST_DEGREE = 8
"""SymPy needs half a second to evaluate a complex root of this degree, and much more beyond it."""
_DIGITS = 30
_ON_THE_CIRCLE = 1e-15
"""How far rounding can move exp(iθ) from the unit circle."""


def as_sympy(number: Algebraic) -> Expr:
    """Return it in square roots up to degree 2, as a CRootOf up to degree 8, and beyond that to 30 digits."""
    if number.expr is not None:
        return number.expr
    with ctx.workprec(4 * _DIGITS):
        approximation = _centre(number.ball())
    if number.degree > _HIGHEST_DEGREE:
        return approximation
    polynomial = sympy.Poly(number.coefficients[::-1], sympy.Symbol("x"))
    return min(polynomial.all_roots(radicals=False), key=lambda root: abs(_approximated(root) - approximation))


def _approximated(root: Expr) -> Expr:
    """Return a root's digits by the secant method. SymPy may have written it as a multiple of another root."""
    return root.xreplace({each: each.eval_approx(_DIGITS) for each in root.atoms(sympy.CRootOf)})


def _centre(ball: acb) -> Expr:
    """Return the centre of a ball as a SymPy number, with a part that may be zero as zero."""
    real, imaginary = (
        sympy.S.Zero if part.contains(0) else sympy.Float(part.mid().str(_DIGITS, radius=False), _DIGITS)
        for part in (ball.real, ball.imag)
    )
    return real + sympy.I * imaginary


def as_algebraic(z: object) -> Algebraic:
    """Return a user's z exactly. A float means the decimal that it prints as.

    A float within rounding of the unit circle is moved on to it. Just inside the circle, the incident and the
    reflected wave can change places, so the last bit of exp(iθ) must not choose the side.
    """
    if isinstance(z, Expr) and z.is_number and z.is_finite:
        return as_algebraic(complex(z)) if z.has(sympy.Float) else Algebraic.of(z)
    if isinstance(z, bool) or not isinstance(z, Complex) or not cmath.isfinite(complex(z)):
        raise InputError(f"z={z!r} is not a finite number")
    if isinstance(z, Rational):
        return _gaussian(Fraction(int(z.numerator), int(z.denominator)), Fraction(0))
    value = complex(z)
    if abs(abs(value) - 1) > _ON_THE_CIRCLE:
        return _gaussian(Fraction(repr(value.real)), Fraction(repr(value.imag)))
    # ±(1 + it)/(1 - it) is on the circle for every rational t. Rounding t makes exp(iπ) equal to -1.
    sign = int(math.copysign(1, value.real))
    t = Fraction(f"{value.imag / (sign + value.real):.15f}")
    return _gaussian(sign * (1 - t * t) / (1 + t * t), sign * 2 * t / (1 + t * t))


def _gaussian(real: Fraction, imaginary: Fraction) -> Algebraic:
    """Return real + i imaginary, as a root of (x - real)² + imaginary²."""
    a, b = (fmpq(part.numerator, part.denominator) for part in (real, imaginary))
    candidates = roots(fmpq_poly([a * a + b * b, -2 * a, 1]))
    return max(candidates, key=lambda root: complex(root).imag * imaginary)
