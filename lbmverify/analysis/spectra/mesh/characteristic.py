"""The exact characteristic polynomial of the one-step matrix."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from lbmverify.algebra.polynomials import univariate
from lbmverify.algebra.ring import Polynomial, Ring
from lbmverify.analysis.spectra.mesh.recurrence import primitive
from lbmverify.analysis.spectra.mesh.transfer import Transfer, dispersion, expanded, ring_of, transfer
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import matrix_size


@dataclass(frozen=True)
class Family:
    """The one-step matrices of a form on every mesh. Forms with the same matrices share one, and so share work."""

    form: LinearForm = field(compare=False)
    coefficients: tuple[Any, ...]

    @cached_property
    def ring(self) -> Ring:
        return ring_of(self.form)

    @cached_property
    def transfer(self) -> Transfer:
        return transfer(self.form, self.ring)

    @cached_property
    def primitive(self) -> tuple[Polynomial, Transfer]:
        """The factor that each further node brings, and the transfer without it."""
        return primitive(self.transfer)

    @cached_property
    def dispersion(self) -> Polynomial:
        return dispersion(self.form, self.ring)

    def polynomial(self, points: int) -> Polynomial:
        """Return det(zI - E). On a periodic mesh it is the product of the symbol's over the roots of unity."""
        matrix_size(self.form, points)
        if not self.form.boundaries:
            return self.product_over(self.ring.kappa**points - 1, self.dispersion)
        if points < self.transfer.first:
            return expanded(self.form, points, self.ring)
        return self.transfer.polynomial(points)

    def product_over(self, wave_numbers: Polynomial, factor: Polynomial) -> Polynomial:
        """Return the product of a factor of the dispersion relation over the zeros in kappa of `wave_numbers`."""
        product = self.ring.reduced(wave_numbers.resultant(factor, "kappa"))
        return product / product.leading_coefficient()


def family_of(form: LinearForm) -> Family:
    sides = [(side, len(rows.memory), rows.matrix) for side, rows in form.boundaries.items()]
    return _shared(Family(form, (*form.stencil.items(), *sides, form.minimum_points)))


@lru_cache(maxsize=256)
def _shared(family: Family) -> Family:
    return family


def characteristic_polynomial(form: LinearForm, points: int) -> Any:
    """Return det(zI - E) as a SymPy `Poly` in z. Parameters may be symbols."""
    family = family_of(form)
    return family.ring.in_sympy(family.polynomial(points))


def characteristic_formula(form: LinearForm, points: int) -> Any:
    """Return det(zI - E) as a SymPy expression in `ring.Z`."""
    return _formula(family_of(form), points)


@lru_cache(maxsize=32)
def _formula(family: Family, points: int) -> Any:
    return family.ring.in_formula(family.polynomial(points))


def rational_characteristic_polynomial(form: LinearForm, points: int) -> Any:
    """Return det(zI - E) as a FLINT `fmpq_poly`, for a form with rational coefficients."""
    family = family_of(form)
    if family.ring.generators:
        raise NotApplicable(f"the scheme has the coefficient {family.ring.generators[0]}, which is not rational")
    return univariate(family.polynomial(points), 0)
