"""Write a condition for z3, whose variables are real and whose operations are those of polynomials."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, TypeAlias

import sympy
import z3
from sympy import Expr

from lbmverify.algebra.decide.logic import RELATIONS, Condition, negation, plain
from lbmverify.algebra.decide.text import written
from lbmverify.algebra.symbols import is_plainly_nonnegative, is_undefined
from lbmverify.errors import Inconclusive

Z3: TypeAlias = Any
"""A term or a formula of z3, which ships no types."""


@dataclass(frozen=True)
class Z3Value:
    """The value (real + i imaginary) / denominator, where all of `defined` hold. z3 itself would give x/0 a value."""

    real: Z3
    imaginary: Z3 | None = None
    """None stands for 0."""
    denominator: Z3 | None = None
    """None stands for 1."""
    defined: tuple[Z3, ...] = ()

    def __add__(self, other: "Z3Value") -> "Z3Value":
        return Z3Value(
            _plus(_scaled(self.real, other.denominator), _scaled(other.real, self.denominator)),
            _plus(_scaled(self.imaginary, other.denominator), _scaled(other.imaginary, self.denominator)),
            _common(self.denominator, other.denominator),
            joined(self.defined, other.defined),
        )

    def __neg__(self) -> "Z3Value":
        return replace(self.conjugate(), real=-self.real)

    def __mul__(self, other: "Z3Value") -> "Z3Value":
        real = self.real * other.real
        if self.imaginary is not None and other.imaginary is not None:
            real = real - self.imaginary * other.imaginary
        imaginary = _plus(_scaled(self.imaginary, other.real), _scaled(other.imaginary, self.real))
        return Z3Value(
            real, imaginary, _common(self.denominator, other.denominator), joined(self.defined, other.defined)
        )

    def __pow__(self, exponent: int) -> "Z3Value":
        base = self if exponent > 0 else self._inverse()
        return reduce(Z3Value.__mul__, [base] * abs(exponent))

    def conjugate(self) -> "Z3Value":
        return self if self.imaginary is None else replace(self, imaginary=-self.imaginary)

    def is_zero(self) -> Z3:
        return self.real == 0 if self.imaginary is None else z3.And(self.real == 0, self.imaginary == 0)

    def as_real(self) -> "Z3Value":
        """Return the same value, defined only where it is real."""
        if self.imaginary is None:
            return self
        return Z3Value(self.real, None, self.denominator, (*self.defined, self.imaginary == 0))

    def _inverse(self) -> "Z3Value":
        defined = (*self.defined, z3.Not(self.is_zero()))
        if self.imaginary is None:
            return Z3Value(_scaled(z3.RealVal(1), self.denominator), None, self.real, defined)
        square = self.real * self.real + self.imaginary * self.imaginary
        return Z3Value(
            _scaled(self.real, self.denominator), _scaled(-self.imaginary, self.denominator), square, defined
        )


def _plus(first: Z3 | None, second: Z3 | None) -> Z3:
    return second if first is None else first if second is None else first + second


def _scaled(part: Z3 | None, factor: Z3 | None) -> Z3:
    return part if part is None or factor is None else part * factor


def _common(first: Z3 | None, second: Z3 | None) -> Z3:
    return second if first is None else _scaled(first, second)


def joined(first: tuple[Z3, ...], second: tuple[Z3, ...]) -> tuple[Z3, ...]:
    return tuple({each.get_id(): each for each in (*first, *second)}.values())


class Translation:
    """The z3 form of some conditions. A root or a quotient becomes a new variable, which `definitions` pin down.

    The definitions can be met at every point, also where a value is undefined, so they never cut a region down.
    """

    def __init__(self) -> None:
        self.definitions: list[Z3] = []
        self._terms: dict[Expr, Z3Value] = {}
        self._roots: dict[tuple[Expr, int], Z3Value] = {}
        self._variables = 0

    def condition(self, condition: Condition) -> Z3:
        """Return the formula that holds where a condition is defined and true."""
        condition = plain(condition)
        if isinstance(condition, sympy.And):
            return z3.And(*map(self.condition, condition.args))
        if isinstance(condition, sympy.Or):
            return z3.Or(*map(self.condition, condition.args))
        if not isinstance(condition, sympy.Rel):
            return z3.BoolVal(bool(condition))
        left, right = self.term(condition.lhs), self.term(condition.rhs)
        if condition.rel_op in ("==", "!="):
            difference = left + -right
            holds = difference.is_zero() if condition.rel_op == "==" else z3.Not(difference.is_zero())
        else:
            difference = left.as_real() + -right.as_real()
            holds = RELATIONS[condition.rel_op](_scaled(difference.real, difference.denominator), 0)
        return z3.And(*difference.defined, holds)

    def term(self, value: Expr) -> Z3Value:
        if value not in self._terms:
            self._terms[value] = self._term(value)
        return self._terms[value]

    def _term(self, value: Expr) -> Z3Value:
        if value.is_Rational:
            return Z3Value(z3.Q(value.p, value.q) if value.q > 1 else z3.RealVal(value.p))
        if value is sympy.I:
            return Z3Value(z3.RealVal(0), z3.RealVal(1))
        if value.is_Symbol:
            return self._unknown(is_real=bool(value.is_real))
        if value.is_Atom and is_undefined(value):
            return Z3Value(z3.RealVal(0), defined=(z3.BoolVal(False),))
        if value.is_Add:
            return reduce(Z3Value.__add__, map(self.term, value.args))
        if value.is_Mul:
            return reduce(Z3Value.__mul__, map(self.term, value.args))
        if value.is_Pow and value.exp.is_Rational:
            return self._root(value.base, value.exp.q) ** int(value.exp.p)
        if isinstance(value, sympy.CRootOf) and value.is_real:
            return self._algebraic(value)
        if isinstance(value, sympy.Piecewise):
            return self._choice(value)
        if isinstance(value, sympy.re | sympy.im | sympy.conjugate | sympy.Abs):
            return self._part(value.func, self.term(value.args[0]))
        if isinstance(value, sympy.sign | sympy.Min | sympy.Max):
            return self._switch(value)
        return self._other(value)

    def variable(self) -> Z3:
        self._variables += 1
        return z3.Real(f"x{self._variables}")

    def _unknown(self, is_real: bool) -> Z3Value:
        return Z3Value(self.variable(), None if is_real else self.variable())

    def whole(self, term: Z3Value) -> Z3Value:
        """Return the same value without a denominator."""
        if term.denominator is None:
            return term
        quotient = self._unknown(is_real=term.imaginary is None)
        is_right = (quotient * Z3Value(term.denominator) + -replace(term, denominator=None)).is_zero()
        self.definitions.append(z3.Or(term.denominator == 0, is_right))
        return replace(quotient, defined=term.defined)

    def _root(self, base: Expr, degree: int) -> Z3Value:
        if degree == 1:
            return self.term(base)
        if (base, degree) not in self._roots:
            radicand = self.whole(self.term(base))
            if is_plainly_nonnegative(base):
                root = Z3Value(self._real_root(radicand.real, degree))
            elif radicand.imaginary is None and degree == 2:
                root = self._square_root(radicand.real)
            else:
                root = self._principal_root(radicand, degree)
            self._roots[base, degree] = replace(root, defined=radicand.defined)
        return self._roots[base, degree]

    def _real_root(self, radicand: Z3, degree: int) -> Z3:
        root = self.variable()
        self.definitions.append(z3.Or(radicand < 0, z3.And(root >= 0, z3.Product(*[root] * degree) == radicand)))
        return root

    def _square_root(self, radicand: Z3) -> Z3Value:
        size = self._real_root(z3.If(radicand < 0, -radicand, radicand), 2)
        return Z3Value(z3.If(radicand < 0, 0, size), z3.If(radicand < 0, size, 0))

    def _principal_root(self, radicand: Z3Value, degree: int) -> Z3Value:
        """The principal root w has -pi < degree * arg w <= pi, so its powers stay on its side of the real axis."""
        root = self._unknown(is_real=False)
        heights: list[Z3] = [(root**exponent).imaginary for exponent in range(1, degree + 1)]
        on_axis = z3.And(heights[0] == 0, root.real >= 0)
        above = z3.And(*(height > 0 for height in heights[:-1]), heights[-1] >= 0)
        below = z3.And(*(height < 0 for height in heights))
        self.definitions += [(root**degree + -radicand).is_zero(), z3.Or(on_axis, above, below)]
        return root

    def _algebraic(self, value: Expr) -> Z3Value:
        root, polynomial = self.variable(), value.poly
        low, high = polynomial.intervals()[value.index][0]
        residual = reduce(lambda total, part: total * root + z3.Q(part.p, part.q), polynomial.all_coeffs(), 0)
        self.definitions += [residual == 0, root > z3.Q(low.p, low.q), root < z3.Q(high.p, high.q)]
        return Z3Value(root)

    def _choice(self, value: Expr) -> Z3Value:
        zero = z3.RealVal(0)
        real, imaginary, defined = zero, None, z3.BoolVal(False)
        for branch, condition in reversed(value.args):
            taken, passed = self.condition(condition), self.condition(negation(condition))
            term = self.whole(self.term(branch))
            real = z3.If(taken, term.real, real)
            if term.imaginary is not None or imaginary is not None:
                imaginary = z3.If(taken, _plus(term.imaginary, zero), _plus(imaginary, zero))
            defined = z3.Or(z3.And(taken, *term.defined), z3.And(passed, defined))
        return Z3Value(real, imaginary, None, (defined,))

    def _part(self, function: Any, term: Z3Value) -> Z3Value:
        if function is sympy.conjugate:
            return term.conjugate()
        if function is sympy.re:
            return replace(term, imaginary=None)
        if function is sympy.im:
            return replace(term, real=_plus(term.imaginary, z3.RealVal(0)), imaginary=None)
        term = self.whole(term)
        if term.imaginary is None:
            return replace(term, real=z3.If(term.real < 0, -term.real, term.real))
        return Z3Value(self._real_root((term * term.conjugate()).real, 2), defined=term.defined)

    def _switch(self, value: Expr) -> Z3Value:
        terms = [self.whole(self.term(arg).as_real()) for arg in value.args]
        defined = reduce(joined, (term.defined for term in terms))
        if isinstance(value, sympy.sign):
            real = terms[0].real
            return Z3Value(z3.If(real < 0, z3.RealVal(-1), z3.If(real > 0, z3.RealVal(1), 0)), defined=defined)
        is_better: Callable[[Z3, Z3], Z3] = RELATIONS["<" if isinstance(value, sympy.Min) else ">"]
        best = reduce(lambda one, other: z3.If(is_better(one, other), one, other), (term.real for term in terms))
        return Z3Value(best, defined=defined)

    def _other(self, value: Expr) -> Z3Value:
        raise Inconclusive(f"{written(value)} is not algebraic, so inequalities in it cannot be decided")
