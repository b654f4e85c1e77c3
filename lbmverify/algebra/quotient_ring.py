"""Polynomials in z and kappa whose coefficients are a scheme's exact numbers.

Each irrational number becomes a further variable, reduced by the relation that it is known to obey. An identity in
this ring therefore holds for the numbers. A relation that goes unnoticed can only leave a question undecided.
"""

import math
from collections.abc import Iterable
from functools import cached_property, reduce
from typing import Any

import sympy
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_mpoly_ctx
from sympy import Expr

from lbmverify.algebra.arithmetic import rational
from lbmverify.algebra.conversion import formula_of
from lbmverify.algebra.polynomials import Polynomial, univariate
from lbmverify.algebra.symbols import symbol
from lbmverify.errors import Inconclusive, NotApplicable

Z, KAPPA = sympy.Dummy("z", real=True), sympy.Dummy("kappa", real=True)
"""The two variables in a formula. No parameter can be mistaken for them."""

_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")


def ball(number: Expr) -> Any:
    """Return a complex ball that holds an exact number, at the working precision."""
    if number.is_Rational:
        return acb(fmpq(number.p, number.q))
    if number.is_Add or number.is_Mul:
        return (sum if number.is_Add else math.prod)(map(ball, number.args))
    if number.is_Pow:
        return ball(number.base) ** ball(number.exp)
    if number in (sympy.I, sympy.pi, sympy.E):
        return {sympy.I: acb(0, 1), sympy.pi: acb.pi(), sympy.E: acb(1).exp()}[number]
    if (name := number.func.__name__) in _FUNCTIONS:
        return getattr(ball(number.args[0]), name)()
    if isinstance(number, sympy.CRootOf):
        step = sympy.Rational(1, 2**ctx.prec)
        return ball(number.eval_rational(step, step)) + acb(arb(0, 1), arb(0, 1)) * ball(step)
    if number.free_symbols:
        raise NotApplicable(f"eigenvalues need a number for {', '.join(sorted(map(str, number.free_symbols)))}")
    raise Inconclusive(f"the coefficient {number} cannot be enclosed")


class QuotientRing:
    """The smallest such ring that holds some numbers and their conjugates."""

    def __init__(self, numbers: Iterable[Expr]) -> None:
        atoms = _atoms(numbers)
        atoms |= _atoms(atom.conjugate() for atom in atoms)
        turns: dict[Expr, int] = {}
        for share, angle in filter(None, map(_turn, atoms)):
            turns[angle] = math.lcm(turns.get(angle, 1), share.q)
        self._turns = turns
        plain = sorted((atom for atom in atoms if not _turn(atom) and atom not in (Z, KAPPA)), key=str)
        phases = [
            (angle, sign) for angle in sorted(turns, key=str) for sign in (1, -1) if sign > 0 or angle != sympy.pi
        ]
        self.generators: list[Expr] = plain + [
            sympy.exp(sign * sympy.I * angle / turns[angle]) for angle, sign in phases
        ]
        self.context = fmpq_mpoly_ctx.get(("z", "kappa", *(f"g{i}" for i in range(len(self.generators)))), "lex")
        self.z, self.kappa, *variables = self.context.gens()
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self._variables = dict(zip([*plain, *phases], variables, strict=True))
        self.relations = [
            self._at(sympy.minimal_polynomial(atom, symbol("z"), polys=True), self._variables[atom])
            for atom in plain
            if atom.is_number and atom.is_algebraic
        ]
        for angle, parts in turns.items():
            forward = self._variables[angle, 1]
            if angle == sympy.pi:
                self.relations.append(self._at(sympy.cyclotomic_poly(2 * parts, symbol("z"), polys=True), forward))
            else:
                self.relations.append(forward * self._variables[angle, -1] - 1)
        self.is_real = all(generator.is_real for generator in self.generators)
        self.is_algebraic = len(self.relations) == len(self.generators)

    def element(self, number: Expr) -> Polynomial:
        """Return one of the numbers, or a polynomial in their parts, as a constant of the ring."""
        if number.is_Rational:
            return self.context.constant(fmpq(number.p, number.q))
        if number.is_Pow and number.base.is_Symbol and number.exp.is_Integer and number.exp.p > 0:
            return self.element(number.base) ** number.exp.p
        if parts := _parts(number):
            return self.reduced((sum if number.is_Add else math.prod)(map(self.element, parts)))
        if turn := _turn(number):
            share, angle = turn
            power = int((share % 2 if angle == sympy.pi else share) * self._turns[angle])
            return self.reduced(self._variables[angle, -1 if power < 0 else 1] ** abs(power))
        return self._variables[number] if number in self._variables else {Z: self.z, KAPPA: self.kappa}[number]

    def image(self, polynomial: Polynomial, smaller: "QuotientRing") -> Polynomial:
        """Return a polynomial of another ring, whose generators are among this one's numbers."""
        generators = map(self.element, smaller.generators)
        return self.reduced(polynomial.compose(self.z, self.kappa, *generators, ctx=self.context))

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        for relation in self.relations:
            polynomial %= relation
        return polynomial

    def dot(self, first: Iterable[Polynomial], second: Iterable[Polynomial]) -> Polynomial:
        return self.reduced(sum((a * b for a, b in zip(first, second, strict=True) if a and b), self.zero))

    def gcd(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        """Return a common factor: the greatest, but for the generators' relations."""
        return reduce(lambda a, b: a.gcd(b), polynomials, self.zero)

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

    def in_balls(self, polynomials: Iterable[Polynomial], kappa: Any = 1) -> list[Any]:
        """Return each as a polynomial in z with ball coefficients, at the working precision."""
        values = [acb(kappa), *map(ball, self.generators)]
        found = []
        for polynomial in polynomials:
            if not self.generators and polynomial.degrees()[1] < 1:
                found.append(acb_poly(univariate(polynomial, 0)))
                continue
            coefficients = [acb(0)] * (degree(polynomial) + 1)
            for (power, *rest), coefficient in polynomial.terms():
                factors = (value**exponent for value, exponent in zip(values, rest, strict=True) if exponent)
                coefficients[power] = coefficients[power] + math.prod(factors, start=acb(coefficient))
            found.append(acb_poly(coefficients))
        return found

    def in_formula(self, polynomial: Polynomial) -> Expr:
        """Return it as a SymPy expression."""
        return formula_of(polynomial, [Z, KAPPA, *self.generators])

    def in_sympy(self, polynomial: Polynomial) -> Any:
        """Return a polynomial in z alone as a SymPy `Poly`."""
        if symbol("z") in self.generators:
            raise NotApplicable("a parameter that is left as a symbol cannot be called z")
        return sympy.Poly(self.in_formula(polynomial).xreplace({Z: symbol("z")}), symbol("z"))

    @cached_property
    def _conjugates(self) -> list[Polynomial]:
        images = []
        for key in self._variables:
            if isinstance(key, tuple):
                angle, sign = key
                other = self._variables.get((angle, -sign))
                images.append(other or self.reduced(self._variables[key] ** (2 * self._turns[angle] - 1)))
            else:
                images.append(self.element(key.conjugate()))
        return images

    def _at(self, polynomial: Any, variable: Polynomial) -> Polynomial:
        return sum((self.element(value) * variable**power for (power,), value in polynomial.terms()), self.zero)


def degree(polynomial: Polynomial) -> int:
    """Return the degree in z, which is -1 for zero."""
    return int(polynomial.degrees()[0])


def _parts(number: Expr) -> list[Expr]:
    """Return the terms of a sum or the factors of a product, a power or the root of a composite number."""
    if number.is_Add or number.is_Mul:
        return list(number.args)
    if number.is_Pow and number.exp.is_Rational and not _turn(number):
        base, exponent = number.args
        if abs(exponent.p) > 1:
            return [base ** rational(exponent.p // abs(exponent.p), exponent.q)] * abs(exponent.p)
        if base.is_Integer and base > 0 and len(primes := sympy.factorint(base, limit=1000, multiple=True)) > 1:
            return [prime**exponent for prime in primes]
    return []


def _atoms(numbers: Iterable[Expr]) -> set[Expr]:
    atoms, seen, pending = set(), set(), list(numbers)
    while pending:
        if not (number := pending.pop()).is_Rational and number not in seen:
            seen.add(number)
            pending += (parts := _parts(number))
            if not parts:
                atoms.add(number)
    return atoms


def _turn(number: Expr) -> tuple[Any, Expr] | None:
    """Return (r, x) if the number is exp(i r x), with r rational and x real."""
    if number == sympy.I:
        return sympy.Rational(1, 2), sympy.pi
    if number.is_Pow and number.base == -1 and number.exp.is_Rational:
        return number.exp, sympy.pi
    if isinstance(number, sympy.exp) and (angle := number.args[0] / sympy.I).is_real:
        share, rest = angle.as_coeff_Mul()
        return share, rest
    return None
