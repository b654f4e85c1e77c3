"""The curves of a limit spectrum with two roots kappa, as equations and inequalities in x and y, where z = x + iy."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy
from flint import fmpq_mpoly_ctx
from sympy import Expr

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.conversion import formula_of
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.decide.operations import applied
from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.symbols import is_plainly_real
from lbmverify.analysis.spectra.limit.root_pair import RootPair
from lbmverify.errors import Inconclusive

X, Y = sympy.Dummy("x", real=True), sympy.Dummy("y", real=True)
POINT = X + sympy.I * Y
"""The point z that a condition in `X` and `Y` is about."""

_ZERO = sympy.S.Zero


@dataclass(frozen=True)
class RealCurves:
    """A set in the plane, described in two ways."""

    condition: Condition
    """The shorter one, with which z3 soon shows that points are in the set."""
    parts: tuple[Condition, ...]
    """The set as a union of parts that each lie on one irreducible curve. z3 can search those, but not the whole."""

    def has(self, z: Expr) -> Condition:
        """Return the condition on the parameters under which z is in the set."""
        return at_point(self.condition, z)


def at_point(condition: Condition, z: Expr) -> Condition:
    """Return a condition in `X` and `Y` at a point."""
    if z == POINT:
        return condition
    if is_plainly_real(z):
        return substituted(condition, {X: z, Y: _ZERO})
    return substituted(condition, {X: applied(sympy.re, z), Y: applied(sympy.im, z)})


def equal_moduli(roots: RootPair) -> RealCurves:
    """Return the z at which the two roots have the same modulus.

    Then their ratio is exp(2iθ), so with their sum T and their product D

        T² = 4 t D,   for t = cos²θ in [0, 1].

    That is: T = 0, or else T² conj(D) is real and positive, and |T|² <= 4 |D|.
    """
    plane = _Plane(roots)
    trace, product = plane.of(roots.trace), plane.of(roots.product)
    parts = [plane.compared(plane.real(trace), "==") & plane.compared(plane.imaginary(trace), "==")]
    ratio = plane.reduced(trace**2 * plane.conjugate(product))
    excess = plane.squared_modulus(trace) ** 2 - 16 * plane.squared_modulus(product)
    # A factor in the parameters alone vanishes only with D, since T²/D is not constant. T = 0 is all that is left then.
    for curve in plane.factors(plane.imaginary(ratio)) if product else ():
        if max(curve.degrees()[:2]) > 0:
            is_positive = plane.compared(plane.real(ratio) % curve, ">")
            parts.append(plane.compared(curve, "==") & is_positive & plane.compared(excess % curve, "<="))
    is_real, is_not_negative = plane.compared(plane.imaginary(ratio), "=="), plane.compared(plane.real(ratio), ">=")
    return RealCurves(is_real & is_not_negative & plane.compared(excess, "<="), tuple(parts))


def on_unit_circle(roots: RootPair, terms: Sequence[Polynomial]) -> RealCurves:
    """Return the z at which c + b kappa + a kappa² has a root of modulus 1. `terms` are c, b and a, in that ring.

    Such a root is one of the reflected polynomial too, and eliminating the constant term between them leaves

        (|a|² - |c|²) kappa + conj(a) b - c conj(b) = 0   (Schur and Cohn).

    So its two coefficients have the same modulus. That is enough, unless both are zero. Then the roots are symmetric
    about the circle, and they lie on it if |b| <= 2 |a|.
    """
    plane = _Plane(roots)
    c, b, a = map(plane.of, terms)
    slope = plane.squared_modulus(a) - plane.squared_modulus(c)
    constant = plane.reduced(plane.conjugate(a) * b - c * plane.conjugate(b))
    excess = plane.squared_modulus(b) - 4 * plane.squared_modulus(a)
    equation = plane.squared_modulus(constant) - slope**2
    parts = []
    for curve in plane.factors(equation):
        is_enough = plane.compared(slope % curve, "!=") | plane.compared(excess % curve, "<=")
        parts.append(plane.compared(curve, "==") & is_enough)
    is_enough = plane.compared(slope, "!=") | plane.compared(excess, "<=")
    return RealCurves(plane.compared(equation, "==") & is_enough, tuple(parts))


class _Plane:
    """Polynomials in y, x, the imaginary unit i and real parameters."""

    def __init__(self, roots: RootPair) -> None:
        if not all(map(is_plainly_real, roots.generators)):
            raise Inconclusive("the exact curves of a limit spectrum need a scheme with real coefficients")
        self.names = [Y, X, sympy.I, *roots.generators]
        self.context = fmpq_mpoly_ctx.get(("v", len(self.names)), "lex")
        self.y, self.x, self.i, *self.parameters = self.context.gens()

    def of(self, polynomial: Polynomial) -> Polynomial:
        """Return a polynomial in z at x + iy."""
        z = self.x + self.i * self.y
        return self.reduced(polynomial.compose(z, 0 * z, *self.parameters, ctx=self.context))

    def reduced(self, value: Polynomial) -> Polynomial:
        return value % (self.i**2 + 1)

    def real(self, value: Polynomial) -> Polynomial:
        return value % self.i

    def imaginary(self, value: Polynomial) -> Polynomial:
        return value // self.i

    def conjugate(self, value: Polynomial) -> Polynomial:
        return self.real(value) - self.i * self.imaginary(value)

    def squared_modulus(self, value: Polynomial) -> Polynomial:
        return self.real(value) ** 2 + self.imaginary(value) ** 2

    def factors(self, equation: Polynomial) -> Iterator[Polynomial]:
        if not equation:
            raise Inconclusive("the limit spectrum has no equation in x and y")
        return (factor for factor, _ in equation.factor()[1])

    def compared(self, value: Polynomial, relation: str) -> Condition:
        """Return a comparison with zero. It is written as a product, which z3 decides much sooner."""
        scale, factors = value.factor()
        product = sympy.Mul(*(formula_of(factor, self.names) ** int(times) for factor, times in factors))
        sign = 0 if scale == 0 else 1 if scale > 0 else -1
        return compared(sign * product, relation, _ZERO)
