"""Polynomials in z and kappa whose coefficients are a scheme's exact numbers.

Each irrational number becomes a further variable, reduced by the relation that it is known to obey. An identity in
this ring therefore holds for the numbers. A relation that goes unnoticed can only leave a question undecided.
"""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import sympy
from flint import acb, acb_poly, fmpq, fmpq_mpoly_ctx, fmpz_poly
from sympy import Expr

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.conversion import Domain, formula_of, minimal_polynomial
from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.polynomials import (
    LAST_RESORT,
    Enclosure,
    Polynomial,
    coefficients,
    common_factor,
    in_powers,
    multivariate,
    norm,
)
from lbmverify.algebra.symbols import complex_symbol
from lbmverify.errors import Inconclusive, NotApplicable

Z, KAPPA = complex_symbol("z"), complex_symbol("kappa")
"""The two variables in a formula. No parameter can be mistaken for them."""

_HIDDEN_RELATION = "the scheme's irrational coefficients are related in a way that was not recognised"
_HIGHEST_ROOT = 1000
"""A root such as 2^(1/10^6) is left without its relation, which would take hours to find."""
_LARGEST_TRIAL_DIVISOR = 1000
"""A radicand is split only so far, since a large one could take long. The rest of it stays under one root."""


def ball(number: Expr) -> acb:
    """Return a complex ball that holds an exact number, at the working precision."""
    if number.free_symbols:
        raise NotApplicable(f"eigenvalues need a number for {', '.join(sorted(map(str, number.free_symbols)))}")
    return enclosure(number)


class _Turn(NamedTuple):
    """The number exp(i share angle), with a rational share and a real angle."""

    share: Expr
    angle: Expr


class QuotientRing(Domain[Polynomial]):
    """The smallest such ring that holds some numbers and their conjugates.

    Its variables are z, kappa and the `generators`, in that order. All turns by rational shares of one angle x are
    powers of one generator exp(i x/n). If x is pi, that is a root of unity. Otherwise its inverse is a generator too.
    """

    def __init__(self, numbers: Iterable[Expr]) -> None:
        atoms = _atoms(numbers) - {Z, KAPPA}
        atoms |= _atoms(atom.conjugate() for atom in atoms)
        self._divisions: dict[Expr, int] = {}
        """The n of each angle."""
        for share, angle in filter(None, map(_turn, atoms)):
            self._divisions[angle] = math.lcm(self._divisions.get(angle, 1), share.q)
        plain = sorted((atom for atom in atoms if not _turn(atom)), key=str)
        phases = []
        for angle in sorted(self._divisions, key=str):
            phases += [(angle, 1)] if angle == sympy.pi else [(angle, 1), (angle, -1)]
        turns = [sympy.exp(sign * sympy.I * angle / self._divisions[angle]) for angle, sign in phases]
        self.generators: list[Expr] = plain + turns

        self.context = fmpq_mpoly_ctx.get(("z", "kappa", *(f"g{i}" for i in range(len(self.generators)))), "lex")
        self.z, self.kappa, *variables = self.context.gens()
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self._plain = dict(zip(plain, variables[: len(plain)], strict=True))
        self._phases = dict(zip(phases, variables[len(plain) :], strict=True))
        self.relations = list(self._relations())
        self.is_real = all(generator.is_real for generator in self.generators)
        self.is_algebraic = len(self.relations) == len(self.generators)

    def _relations(self) -> Iterator[Polynomial]:
        for atom, variable in self._plain.items():
            if atom.is_number and atom.is_algebraic and not _is_high_root(atom):
                yield multivariate(minimal_polynomial(atom), variable)
        for angle, divisions in self._divisions.items():
            if angle == sympy.pi:
                yield multivariate(fmpz_poly.cyclotomic(2 * divisions), self._phases[angle, 1])
            else:
                yield self._phases[angle, 1] * self._phases[angle, -1] - 1

    def image(self, polynomial: Polynomial, smaller: "QuotientRing") -> Polynomial:
        """Return a polynomial of another ring, whose generators are among this one's numbers."""
        generators = map(self.element, smaller.generators)
        return self.reduced(polynomial.compose(self.z, self.kappa, *generators, ctx=self.context))

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """Return the remainder by the relations."""
        for relation in self.relations:
            polynomial %= relation
        return polynomial

    def dot(self, first: Iterable[Polynomial], second: Iterable[Polynomial]) -> Polynomial:
        return self.reduced(sum((a * b for a, b in zip(first, second, strict=True) if a and b), self.zero))

    def gcd(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        """Return a common factor: the greatest, but for the generators' relations."""
        return common_factor(polynomials, self.zero)

    def norm(self, polynomial: Polynomial) -> Polynomial:
        """Return the product of a polynomial's conjugates. It has rational coefficients and keeps every zero."""
        if not self.is_algebraic:
            raise Inconclusive("this part of a limit spectrum needs coefficients that are algebraic numbers")
        by_variable = {relation.degrees().index(relation.total_degree()): relation for relation in self.relations}
        product = norm(polynomial, by_variable, LAST_RESORT)
        if not product:
            raise Inconclusive(_HIDDEN_RELATION)
        return product

    def exact_quotient(self, multiple: Polynomial, divisor: Polynomial) -> Polynomial:
        """Return the quotient of a multiple of a polynomial in z, up to a rational factor."""
        leading = self.leading(divisor)
        if not leading.is_constant():
            # The norm of x - a vanishes at x = a, so its other terms give the inverse of a.
            constant, *others = coefficients(self.norm(self.kappa - leading), 1)
            if not constant:
                raise Inconclusive(_HIDDEN_RELATION)
            inverse = self.reduced(in_powers(others, leading))
            multiple, divisor = self.reduced(multiple * inverse), self.reduced(divisor * inverse)
        return self.reduced(multiple // divisor)

    def leading(self, polynomial: Polynomial) -> Polynomial:
        """Return the coefficient of the highest power of z."""
        return polynomial // self.z ** degree(polynomial)

    def reflected(self, polynomial: Polynomial) -> Polynomial:
        """Return the polynomial whose zeros are the mirror images of this one's in |z| = 1 and |kappa| = 1."""
        in_z, in_kappa = polynomial.degrees()[:2]
        terms = {(in_z - a, in_kappa - b, *rest): value for (a, b, *rest), value in polynomial.terms()}
        mirrored = self.context.from_dict(terms)
        return mirrored if self.is_real else self.reduced(mirrored.compose(self.z, self.kappa, *self._conjugates))

    def is_self_inversive(self, polynomial: Polynomial) -> bool:
        """Return whether its zeros in z are seen to be symmetric about the unit circle, when |kappa| = 1."""
        mirrored = self.reflected(polynomial)
        return not self.reduced(mirrored * self.leading(polynomial) - polynomial * self.leading(mirrored))

    def in_balls(self, polynomials: Iterable[Polynomial], kappa: acb | int = 1) -> list[acb_poly]:
        """Return each as a polynomial in z with ball coefficients, at the working precision."""
        balls = dict(enumerate([acb(kappa), *map(ball, self.generators)], 1))
        return [Enclosure(polynomial, 0).partial(balls) for polynomial in polynomials]

    def in_formula(self, polynomial: Polynomial) -> Expr:
        """Return it as a SymPy expression."""
        return formula_of(polynomial, [Z, KAPPA, *self.generators])

    @cached_property
    def _conjugates(self) -> list[Polynomial]:
        """The complex conjugate of each generator."""
        images = [self.element(atom.conjugate()) for atom in self._plain]
        return images + [self._turned(angle, -sign) for angle, sign in self._phases]

    def _turned(self, angle: Expr, steps: int) -> Polynomial:
        """Return a power of the generator exp(i angle/n)."""
        if angle == sympy.pi:
            steps %= 2 * self._divisions[angle]
        return self.reduced(self._phases[angle, -1 if steps < 0 else 1] ** abs(steps))

    def _constant(self, number: fmpq) -> Polynomial:
        return self.context.constant(number)

    def _add(self, first: Polynomial, second: Polynomial) -> Polynomial:
        return first + second

    def _multiply(self, first: Polynomial, second: Polynomial) -> Polynomial:
        return self.reduced(first * second)

    def _power(self, power: Expr) -> Polynomial:
        """There is no division here, so a reciprocal is a generator of its own."""
        exponent = int(power.exp)
        return self.reduced(self.element(power.base) ** exponent) if exponent > 0 else self._atom(power)

    def _atom(self, atom: Expr) -> Polynomial:
        if parts := _parts(atom):
            return self.reduced(math.prod(map(self.element, parts), start=self.one))
        if turn := _turn(atom):
            steps = turn.share * self._divisions[turn.angle]
            if not steps.is_Integer:
                raise ValueError(f"{atom} is not in the ring")
            return self._turned(turn.angle, int(steps))
        if atom in self._plain:
            return self.reduced(self._plain[atom])
        return {Z: self.z, KAPPA: self.kappa}[atom]


def degree(polynomial: Polynomial) -> int:
    """Return the degree in z, which is -1 for zero."""
    return int(polynomial.degrees()[0])


def _parts(number: Expr) -> list[Expr]:
    """Return the terms of a sum or the factors of a product, a power or the root of a composite number."""
    if number.is_Add or number.is_Mul:
        return list(number.args)
    if not (number.is_Pow and number.exp.is_Rational) or _turn(number) or _is_high_root(number):
        return []
    base, exponent = number.args
    if (times := abs(exponent.p)) > 1:
        return [base ** rational(exponent.p // times, exponent.q)] * times
    if base.is_Integer and base > 0:
        primes = sympy.factorint(base, limit=_LARGEST_TRIAL_DIVISOR, multiple=True)
        if len(primes) > 1:
            return [prime**exponent for prime in primes]
    return []


def _is_high_root(number: Expr) -> bool:
    return bool(number.is_Pow and number.exp.is_Rational and number.exp.q > _HIGHEST_ROOT)


def _atoms(numbers: Iterable[Expr]) -> set[Expr]:
    """Return what is left of some numbers, apart from rationals, when `_parts` takes them no further."""
    atoms, seen, pending = set(), set(), list(numbers)
    while pending:
        number = pending.pop()
        if number.is_Rational or number in seen:
            continue
        seen.add(number)
        if parts := _parts(number):
            pending += parts
        else:
            atoms.add(number)
    return atoms


def _turn(number: Expr) -> _Turn | None:
    if number == sympy.I:
        return _Turn(sympy.S.Half, sympy.pi)
    if number.is_Pow and number.base == -1 and number.exp.is_Rational:
        return _Turn(number.exp, sympy.pi)
    if isinstance(number, sympy.exp) and (angle := number.args[0] / sympy.I).is_real:
        return _Turn(*angle.as_coeff_Mul())
    return None
