"""One step of Newton's method on det(zI - E), which estimates how far from z the nearest eigenvalue lies."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import sympy
from flint import ctx, fmpq
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.polynomials import coefficients
from lbmverify.algebra.ring import Polynomial, Ring, ball
from lbmverify.analysis.spectra.mesh.characteristic import Family, family_of
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import matrix_size


@dataclass(frozen=True, eq=False)
class NewtonStep:
    """The characteristic polynomial on one mesh, to first order at z. Its numbers are exact, and may hold symbols."""

    points: int
    z: Expr
    ring: Ring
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
    def enclosure(self) -> Any:
        """A ball about the estimate with 64 bits right, or None if the slope is zero."""
        bits = 128
        while True:
            with ctx.workprec(bits):
                (polynomial,) = self.ring.in_balls([self.polynomial])
                found = -polynomial(ball(self.z)) / polynomial.derivative()(ball(self.z))
                if found.is_finite() and found.rel_accuracy_bits() >= 64:
                    return found
                if bits >= 1024 and self.estimate is None:
                    return None
                if bits >= 1024 and is_zero(self.determinant):
                    return ball(sympy.S.Zero)
            bits *= 2

    def _at(self, polynomial: Polynomial) -> Expr:
        if self.z.is_Rational and all(generator.is_Symbol for generator in self.ring.generators):
            return self.ring.in_formula(polynomial.subs({0: fmpq(self.z.p, self.z.q)}))
        parts = map(self.ring.in_formula, coefficients(polynomial, 0))
        return sympy.expand(sympy.Add(*(each * self.z**power for power, each in enumerate(parts))))


def newton_steps(form: LinearForm, z: Expr, meshes: Iterable[int]) -> tuple[NewtonStep, ...]:
    """Return the step from z on each mesh.

    A polynomial and its remainder by the square of z's minimal polynomial agree to first order at z. So the transfer
    from one mesh to the next is done on remainders, whose degree doesn't grow.
    """
    meshes = tuple(meshes)
    for points in meshes:
        matrix_size(form, points)
    return _steps(family_of(form), sympy.S.One * z, meshes)


@lru_cache(maxsize=256)
def _steps(family: Family, z: Expr, meshes: tuple[int, ...]) -> tuple[NewtonStep, ...]:
    ring, square = family.ring, None
    if z.is_number and z.is_algebraic:
        minimal = Algebraic.of(z).coefficients
        square = sum(fmpq(each, minimal[-1]) * ring.z**power for power, each in enumerate(minimal)) ** 2

    def shortened(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        return [each % square if square else each for each in polynomials]

    found = {}
    if family.form.boundaries:
        transfer = replace(family.transfer, step=[shortened(row) for row in family.transfer.step])
        vector, wanted = transfer.tail, set(meshes)
        for points in range(transfer.first, max(meshes, default=0) + 1):
            if points in wanted:
                found[points] = ring.dot(transfer.head, vector)
            vector = shortened(transfer.advanced(vector))
    polynomials = shortened(found[points] if points in found else family.polynomial(points) for points in meshes)
    return tuple(NewtonStep(points, z, ring, each) for points, each in zip(meshes, polynomials, strict=True))
