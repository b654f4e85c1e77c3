"""The roots kappa of the characteristic equation, as SymPy formulas in z and in the parameters that are symbols."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import sympy
from sympy import Expr
from sympy.logic.boolalg import Boolean

from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.polynomials import coefficients, common_factor
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.printing import written

FREQUENCY, ROOT = sympy.Dummy("z"), sympy.Dummy("kappa")


@dataclass(frozen=True)
class Characteristic:
    """The characteristic equation, less the roots that are zero or infinite at every z and the factors in z alone."""

    coefficients: tuple[Expr, ...]
    """Those of the powers of kappa, lowest first."""
    stable: int
    """How many roots have |kappa| < 1 when |z| > 1, if the bulk is stable: those that tend to 0 as z grows."""

    @staticmethod
    def of(form: LinearForm, stratum: Stratum) -> "Characteristic":
        bulk = Bulk.of(form.stencil, stratum)
        exact = coefficients(bulk.determinant, KAPPA)
        common = common_factor(exact)
        parts = [sympy.expand(stratum.expression(each / common, {Z: FREQUENCY})) for each in exact]
        powers = [power for power, part in enumerate(parts) if not is_zero(part)]
        return Characteristic(tuple(parts[powers[0] : powers[-1] + 1]), bulk.behind * bulk.size - powers[0])

    @property
    def unstable(self) -> int:
        return len(self.coefficients) - 1 - self.stable

    @cached_property
    def polynomial(self) -> Expr:
        return sympy.Add(*(part * ROOT**power for power, part in enumerate(self.coefficients)))

    @property
    def product(self) -> Expr:
        """The product of the roots."""
        return sympy.cancel((-1) ** (len(self.coefficients) - 1) * self.coefficients[0] / self.coefficients[-1])

    @property
    def keeps_its_roots(self) -> Boolean:
        """The condition on the parameters under which no further root is zero, or infinite, at every z."""
        lowest, highest = self.coefficients[0], self.coefficients[-1]
        return sympy.And(_is_not_null(lowest), _is_not_null(highest))

    def at(self, z: Expr, kappa: Expr = ROOT) -> Expr:
        return self.polynomial.xreplace({FREQUENCY: z, ROOT: kappa})

    def leading(self, z: Expr) -> Expr:
        return self.coefficients[-1].xreplace({FREQUENCY: z})

    def defects(self, z: Expr, roots: list[Expr]) -> list[Expr]:
        """Return what must vanish for `roots` to be all the roots at z, if the leading coefficient doesn't."""
        wanted = sympy.Poly(math.prod(ROOT - root for root in roots), ROOT).all_coeffs()[::-1]
        found = [part.xreplace({FREQUENCY: z}) for part in self.coefficients]
        if len(wanted) != len(found):
            return [sympy.S.One]
        return [part - found[-1] * each for part, each in zip(found, wanted, strict=True)]

    def slopes(self, z: Expr, kappa: Expr) -> tuple[Expr, Expr]:
        """Return the numerator and the denominator of the group velocity -(kappa/z) dz/dkappa, in nodes per step."""
        numerator, denominator = _logarithmic_derivatives(self.polynomial)
        wave = {FREQUENCY: z, ROOT: kappa}
        return numerator.xreplace(wave), denominator.xreplace(wave)

    def has_label(self, z: Expr, kappa: Expr, stable: bool) -> Boolean:
        """Return a condition under which a root at |z| >= 1 is the limit of a stable one, or of an unstable one.

        On the circle that is told by its group velocity: a stable root enters the disk as z leaves it.
        """
        numerator, denominator = self.slopes(z, kappa)
        side = 1 if stable else -1
        margin = factored(side * (1 - squared_modulus(kappa)))
        speed = factored(side * sympy.re(sympy.expand_complex(numerator * sympy.conjugate(denominator))))
        off_circle = sympy.Gt(margin, 0, evaluate=False)
        on_circle = sympy.Eq(margin, 0, evaluate=False) & sympy.Gt(speed, 0, evaluate=False)
        return off_circle | on_circle


def with_variables(stratum: Stratum, variables: Mapping[Expr, int]) -> Stratum:
    """Return a stratum on which some further symbols stand for these generators of its context."""
    one = stratum.context.constant(1)
    more = {name: (stratum.context.gen(variable), one) for name, variable in variables.items()}
    return replace(stratum, values={**stratum.values, **more})


def _is_not_null(polynomial: Expr) -> Boolean:
    """Return the condition that a polynomial in z has a coefficient other than zero."""
    return sympy.Or(*map(nonzero, sympy.Poly(polynomial, FREQUENCY).coeffs()))


@lru_cache(maxsize=64)
def _logarithmic_derivatives(polynomial: Expr) -> list[Expr]:
    return [name * polynomial.diff(name) for name in (ROOT, FREQUENCY)]


def squared_modulus(value: Expr) -> Expr:
    roots_are_real = all(each.exp.is_Integer or each.base.is_positive for each in value.atoms(sympy.Pow))
    if roots_are_real and not value.has(sympy.I):
        return value**2
    return sympy.Add(*(part**2 for part in value.as_real_imag()))


def nonzero(value: Expr) -> Boolean:
    """Return the condition that a value, which may be complex, is defined and not zero."""
    return sympy.Ne(squared_modulus(factored(value)), 0, evaluate=False)


@lru_cache(maxsize=256)
def shown(value: Expr) -> str:
    """Return a formula in z and kappa, in factors, as a spec would write it."""
    named = value.xreplace({each: sympy.Symbol(each.name) for each in (FREQUENCY, ROOT)})
    return written(sympy.factor(named))
