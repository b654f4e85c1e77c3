"""The roots kappa of the characteristic equation, as SymPy formulas in z and in the parameters that are symbols."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import zip_longest

import sympy
from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean

from lbmverify.algebra.conversion import from_fmpq
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.polynomials import Polynomial, coefficients, common_factor, degree, factors, in_powers
from lbmverify.algebra.stratum import KAPPA, Stratum, Z
from lbmverify.algebra.symbols import complex_symbol
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.printing import written

FREQUENCY, ROOT = complex_symbol("z"), complex_symbol("kappa")


@dataclass(frozen=True)
class Characteristic:
    """The characteristic equation, less the roots that are zero or infinite at every z and the factors in z alone."""

    coefficients: tuple[Expr, ...]
    """Those of the powers of kappa, lowest first."""
    stable: int
    """How many roots have |kappa| < 1 when |z| > 1, if the bulk is stable: those that tend to 0 as z grows."""
    losses: tuple[Polynomial, ...]
    """The curves in the parameters on which a further root is zero, or infinite, at every z."""

    @staticmethod
    def of(form: LinearForm, stratum: Stratum) -> "Characteristic":
        bulk = Bulk.of(form.stencil, stratum)
        exact = coefficients(bulk.determinant, KAPPA)
        common = common_factor(exact)
        parts = [sympy.expand(stratum.expression(each / common, {Z: FREQUENCY})) for each in exact]
        powers = [power for power, part in enumerate(parts) if not is_zero(part)]
        lowest, highest = powers[0], powers[-1]
        losses = factors(common_factor(coefficients(exact[end] / common, Z)) for end in (lowest, highest))
        return Characteristic(tuple(parts[lowest : highest + 1]), bulk.behind * bulk.size - lowest, tuple(losses))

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
        return sympy.And(is_not_null(lowest), is_not_null(highest))

    def at(self, z: Expr, kappa: Expr = ROOT) -> Expr:
        return self.polynomial.xreplace({FREQUENCY: z, ROOT: kappa})

    def coefficient(self, power: int, z: Expr) -> Expr:
        """Return that of kappa^power, at z."""
        return self.coefficients[power].xreplace({FREQUENCY: z}) if power < len(self.coefficients) else sympy.S.Zero

    def defects(self, z: Expr, roots: list[Expr]) -> list[Expr]:
        """Return what must vanish for `roots` to be all the roots at z, if the next coefficient doesn't.

        That is the coefficient of kappa^len(roots). Those of higher powers vanish where roots are infinite.
        """
        wanted = sympy.Poly(math.prod(ROOT - root for root in roots), ROOT).all_coeffs()[::-1]
        found = [part.xreplace({FREQUENCY: z}) for part in self.coefficients]
        leading = self.coefficient(len(roots), z)
        return [part - leading * each for part, each in zip_longest(found, wanted, fillvalue=sympy.S.Zero)]

    def slopes(self, z: Expr, kappa: Expr) -> tuple[Expr, Expr]:
        """Return the numerator and the denominator of the group velocity -(kappa/z) dz/dkappa, in nodes per step."""
        numerator, denominator = _logarithmic_derivatives(self.polynomial)
        wave = {FREQUENCY: z, ROOT: kappa}
        return numerator.xreplace(wave), denominator.xreplace(wave)

    def has_label(self, z: Expr, kappa: Expr, stable: bool) -> Boolean:
        """Return a condition under which a root at |z| >= 1 is the limit of a stable one, or of an unstable one."""
        margin = 1 - squared_modulus(kappa)
        off_circle = sympy.Gt(factored(margin if stable else -margin), 0, evaluate=False)
        return off_circle | self.crosses_circle(z, kappa, inwards=stable)

    def crosses_circle(self, z: Expr, kappa: Expr, inwards: bool) -> Boolean:
        """Return the condition that a root is on the unit circle, and moves inwards, or outwards, as |z| grows.

        It moves inwards if the real part of its group velocity -(kappa/z) dz/dkappa is positive.
        """
        numerator, denominator = self.slopes(z, kappa)
        speed = sympy.re(sympy.expand_complex(numerator * sympy.conjugate(denominator)))
        on_circle = sympy.Eq(factored(1 - squared_modulus(kappa)), 0, evaluate=False)
        return on_circle & sympy.Gt(factored(speed if inwards else -speed), 0, evaluate=False)


def with_variables(stratum: Stratum, variables: Mapping[Expr, int]) -> Stratum:
    """Return a stratum on which some further symbols stand for these generators of its context."""
    one = stratum.context.constant(1)
    more = {name: (stratum.context.gen(variable), one) for name, variable in variables.items()}
    return replace(stratum, values={**stratum.values, **more})


def in_factors(polynomial: Polynomial, stratum: Stratum, names: Mapping[int, Symbol]) -> tuple[Expr, Expr]:
    """Return a polynomial's constant factor, and the product of the others.

    Each is ordered by the powers of its first root kappa, or else of z, and each coefficient is in factors again.
    """

    def product(part: Polynomial) -> Expr:
        constant, parts = part.factor()
        rest = sympy.Mul(*(stratum.expression(each, names) ** int(power) for each, power in parts))
        return from_fmpq(constant) * rest

    def by_powers(factor: Polynomial) -> Expr:
        variable = next((each for each in sorted(names) if each != Z and degree(factor, each) > 0), Z)
        terms = enumerate(coefficients(factor, variable))
        return sympy.Add(*(product(term) * names[variable] ** power for power, term in terms if term))

    scale, parts = polynomial.factor()
    return from_fmpq(scale), sympy.Mul(*(by_powers(factor) ** int(power) for factor, power in parts))


def without_zero_terms(polynomial: Polynomial, stratum: Stratum) -> Polynomial:
    """Return a polynomial in z and kappa without the terms that the irrational constants make zero."""
    if not stratum.constants:
        return polynomial
    zero = stratum.context.constant(0)
    rows = [
        [zero if is_zero(stratum.expression(term, {})) else term for term in coefficients(row, Z)]
        for row in coefficients(polynomial, KAPPA)
    ]
    return in_powers([in_powers(row, stratum.context.gen(Z)) for row in rows], stratum.context.gen(KAPPA))


def rational_in_waves(value: Expr) -> Expr:
    """Return a formula that is rational in z and kappa. They are complex, so abs, re and roots of them are refused."""
    varying = [name for name in value.free_symbols if not name.is_real]
    if varying and not value.is_rational_function(*varying):
        raise Inconclusive(f"{written(value)} is not a rational function of {' and '.join(sorted(map(str, varying)))}")
    return value


def is_not_null(polynomial: Expr) -> Boolean:
    """Return the condition that a polynomial in z and kappa has a coefficient other than zero."""
    return sympy.Or(*map(is_nonzero, sympy.Poly(polynomial, FREQUENCY, ROOT).coeffs()))


@lru_cache(maxsize=64)
def _logarithmic_derivatives(polynomial: Expr) -> list[Expr]:
    return [name * polynomial.diff(name) for name in (ROOT, FREQUENCY)]


def squared_modulus(value: Expr) -> Expr:
    roots_are_real = all(each.exp.is_Integer or each.base.is_positive for each in value.atoms(sympy.Pow))
    if roots_are_real and not value.has(sympy.I, sympy.log, sympy.asin, sympy.acos):
        return value**2
    return sympy.Add(*(part**2 for part in value.as_real_imag()))


def is_nonzero(value: Expr) -> Boolean:
    """Return the condition that a value, which may be complex, is defined and not zero."""
    return sympy.Ne(squared_modulus(factored(value)), 0, evaluate=False)


@lru_cache(maxsize=256)
def shown(value: Expr) -> str:
    """Return a formula in z and kappa, in factors, as a spec would write it."""
    return written(sympy.factor(value))
