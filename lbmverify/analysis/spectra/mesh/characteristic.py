"""The exact characteristic polynomial of the one-step matrix."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from sympy import Expr

from lbmverify.algebra.polynomials import LAST_RESORT, Polynomial, resultant
from lbmverify.algebra.quotient_ring import QuotientRing
from lbmverify.analysis.spectra.mesh.recurrence import Primitive, primitive
from lbmverify.analysis.spectra.mesh.transfer import Transfer, dispersion, expanded, ring_of, transfer
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import matrix_size


@dataclass(frozen=True)
class MatrixFamily:
    """The one-step matrices of a form on every mesh. Forms with the same matrices share one, and so share work."""

    form: LinearForm = field(compare=False)
    coefficients: tuple[Hashable, ...]
    """All that the matrices depend on."""

    @cached_property
    def ring(self) -> QuotientRing:
        return ring_of(self.form)

    @cached_property
    def transfer(self) -> Transfer:
        return transfer(self.form, self.ring)

    @cached_property
    def primitive(self) -> Primitive:
        """The factor that each further node brings, and the transfer without it."""
        return primitive(self.transfer)

    @cached_property
    def dispersion(self) -> Polynomial:
        return dispersion(self.form, self.ring)

    def polynomial(self, points: int) -> Polynomial:
        """Return det(zI - E) on a mesh.

        On a periodic one the Fourier modes make E block diagonal, so with the dispersion relation P

            det(zI - E) = product of P(z, kappa) over the kappa with kappa^J = 1.
        """
        matrix_size(self.form, points)  # It refuses a mesh that is too small.
        if not self.form.boundaries:
            return self.product_over(self.ring.kappa**points - 1, self.dispersion)
        if points < self.transfer.first:
            return expanded(self.form, points, self.ring)
        return self.transfer.polynomial(points)

    def product_over(self, wave_numbers: Polynomial, factor: Polynomial) -> Polynomial:
        """Return the product of a factor of the dispersion relation over the zeros in kappa of `wave_numbers`."""
        product = self.ring.reduced(resultant(wave_numbers, factor, 1, LAST_RESORT))
        return product / product.leading_coefficient()


def family_of(form: LinearForm) -> MatrixFamily:
    """Return the form's matrices on every mesh."""
    sides = [(side, len(rows.memory), rows.matrix) for side, rows in form.boundaries.items()]
    return _first_equal(MatrixFamily(form, (*form.stencil.items(), *sides, form.minimum_points)))


@lru_cache(maxsize=256)
def _first_equal(family: MatrixFamily) -> MatrixFamily:
    return family


def characteristic_formula(form: LinearForm, points: int) -> Expr:
    """Return det(zI - E) as a SymPy expression in `ring.Z`. Parameters may be symbols."""
    return _formula(family_of(form), points)


@lru_cache(maxsize=32)
def _formula(family: MatrixFamily, points: int) -> Expr:
    return family.ring.in_formula(family.polynomial(points))
