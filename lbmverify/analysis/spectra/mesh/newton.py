"""One step of Newton's method on det(zI - E), which estimates how far from z the nearest eigenvalue lies."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import sympy
from flint import acb, ctx, fmpq
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.polynomials import Polynomial, coefficients
from lbmverify.algebra.quotient_ring import QuotientRing, ball
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import matrix_size

_ACCURACY = 64
"""How many bits of an estimate are right."""
_BITS_BEFORE_ZERO_TEST = 1024
"""A value that this precision cannot tell from zero is tested exactly."""


@dataclass(frozen=True, eq=False)
class NewtonStep:
    """The characteristic polynomial on one mesh, to first order at z. Its numbers are exact, and may hold symbols."""

    points: int
    z: Expr
    ring: QuotientRing
    polynomial: Polynomial
    """It has the value and the slope of the characteristic polynomial at z."""

    @cached_property
    def determinant(self) -> Expr:
        return self._at(self.polynomial)

    @cached_property
    def slope(self) -> Expr:
        """The derivative of the determinant, which is the trace of the adjugate of zI - E."""
        return self._at(self.polynomial.derivative(0))

    @cached_property
    def estimate(self) -> Expr | None:
        """ε = -determinant/slope, so that z + ε is near an eigenvalue. None if the slope is zero."""
        return None if is_zero(self.slope) else -self.determinant / self.slope

    @cached_property
    def enclosure(self) -> acb | None:
        """A narrow ball about the estimate, or None if the slope is zero."""
        bits = 2 * _ACCURACY
        while True:
            with ctx.workprec(bits):
                (polynomial,) = self.ring.in_balls([self.polynomial])
                z = ball(self.z)
                estimate: acb = -polynomial(z) / polynomial.derivative()(z)
            if estimate.is_finite() and estimate.rel_accuracy_bits() >= _ACCURACY:
                return estimate
            if bits >= _BITS_BEFORE_ZERO_TEST:
                if self.estimate is None:
                    return None
                if is_zero(self.determinant):
                    return acb(0)
            bits *= 2

    def _at(self, polynomial: Polynomial) -> Expr:
        if self.z.is_Rational and all(generator.is_Symbol for generator in self.ring.generators):
            return self.ring.in_formula(polynomial.subs({0: fmpq(self.z.p, self.z.q)}))
        parts = map(self.ring.in_formula, coefficients(polynomial, 0))
        return sympy.expand(sympy.Add(*(each * self.z**power for power, each in enumerate(parts))))


def newton_steps(form: LinearForm, z: Expr, meshes: Iterable[int]) -> tuple[NewtonStep, ...]:
    """Return Newton's step from z on each mesh. By Jacobi's formula it is

        ε = -det(zI - E) / trace adj(zI - E) = -1 / trace (zI - E)⁻¹.

    A polynomial and its remainder by the square of z's minimal polynomial agree to first order at z. So the transfer
    from one mesh to the next is done on remainders, whose degree doesn't grow.
    """
    meshes = tuple(meshes)
    for points in meshes:
        matrix_size(form, points)
    return _steps(family_of(form), sympy.S.One * z, meshes)


@lru_cache(maxsize=256)
def _steps(family: MatrixFamily, z: Expr, meshes: tuple[int, ...]) -> tuple[NewtonStep, ...]:
    ring = family.ring
    modulus = _minimal_polynomial(ring, z) ** 2 if z.is_number and z.is_algebraic else None

    def remainder(polynomial: Polynomial) -> Polynomial:
        return polynomial if modulus is None else polynomial % modulus

    by_transfer = {}
    if family.form.boundaries:
        transfer = replace(family.transfer, step=[list(map(remainder, row)) for row in family.transfer.step])
        vector, wanted = transfer.tail, set(meshes)
        for points in range(transfer.first, max(meshes, default=0) + 1):
            if points in wanted:
                by_transfer[points] = ring.dot(transfer.head, vector)
            vector = list(map(remainder, transfer.advanced(vector)))
    steps = []
    for points in meshes:
        polynomial = by_transfer[points] if points in by_transfer else family.polynomial(points)
        steps.append(NewtonStep(points, z, ring, remainder(polynomial)))
    return tuple(steps)


def _minimal_polynomial(ring: QuotientRing, number: Expr) -> Polynomial:
    integers = Algebraic.of(number).coefficients
    return sum((fmpq(each, integers[-1]) * ring.z**power for power, each in enumerate(integers)), ring.zero)
