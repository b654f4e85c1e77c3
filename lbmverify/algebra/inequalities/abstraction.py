"""Write conditions with sin, exp, log, floor and their like for z3, with a new variable for each such value.

Every function is first written with a few real ones, so that identities such as sin 2x = 2 sin x cos x and
log xy = log x + log y become identities of polynomials. The true values always satisfy what is said of the variables.
So a condition without a solution here has none, but a solution here may be spurious.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import sympy
import z3
from flint import arb
from sympy import Expr
from sympy.core.function import AppliedUndef

from lbmverify.algebra.decide.enclosure import ENCLOSED, enclosure, ends
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.decide.operations import applied, domain
from lbmverify.algebra.decide.separation import separation_bits
from lbmverify.algebra.inequalities.translation import Z3, Translation, Z3Value, joined
from lbmverify.algebra.symbols import is_plainly_real

_CIRCULAR = (sympy.sin, sympy.cos, sympy.tan, sympy.cot)
_HYPERBOLIC = (sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth)
_HIGHEST_MULTIPLE = 12
"""sin(n x) is a polynomial in sin x and cos x up to this n. Beyond it the degree would cost more than it helps."""
_CONSTANT_BITS = 80
_LARGEST_FACTORED = 10**12


@dataclass(frozen=True)
class Atom:
    """A real function of a real argument: sin, cos, exp, atan, asin, floor, or log of a modulus."""

    function: Any
    argument: Expr
    input: Z3
    output: Z3


class Abstraction(Translation):
    """A translation that takes every function. It is exact if it has met none that is not algebraic."""

    def __init__(self, *conditions: Condition) -> None:
        super().__init__()
        self.is_exact = True
        self.atoms: dict[tuple[Any, Expr], Atom] = {}
        self._constants: dict[Expr, Z3Value] = {}
        self._steps: dict[tuple[bool, Expr], Expr] = {}
        """For each part t of an angle (True) or of an exponent (False), the r such that all are multiples of r t."""
        for call in sympy.Tuple(*conditions).atoms(sympy.exp, *_CIRCULAR, *_HYPERBOLIC):
            for is_angle, weight, part in _parts(_exponent(call)):
                self._steps[is_angle, part] = sympy.gcd(self._steps.get((is_angle, part), weight), weight)

    def _other(self, value: Expr) -> Z3Value:
        self.is_exact = False
        if value is sympy.E:
            return self._exponential(sympy.S.One)
        if value is sympy.pi or isinstance(value, sympy.CRootOf):
            return self._constant(value)
        if isinstance(value, sympy.Derivative | sympy.Subs):
            return self._unknown(is_real=bool(value.is_real))
        if not (value.is_Pow or value.func in ENCLOSED or isinstance(value, AppliedUndef)):
            return super()._other(value)
        defined = reduce(joined, (self.term(arg).defined for arg in value.args))
        defined += tuple(map(self.condition, domain(value.func, *value.args)))
        return replace(self._function(value), defined=defined)

    def _function(self, value: Expr) -> Z3Value:
        argument = value.args[0]
        if isinstance(value, sympy.exp):
            return self._exponential(argument)
        if isinstance(value, _CIRCULAR + _HYPERBOLIC):
            return self._trigonometric(value)
        if isinstance(value, sympy.log):
            return self._logarithm(argument)
        if value.is_Pow:
            return self._power(*value.args)
        if isinstance(value, sympy.floor):
            return self._atom(sympy.floor, argument)
        if isinstance(value, sympy.ceiling):
            return -self._atom(sympy.floor, -argument)
        if isinstance(value, sympy.Mod):
            whole_part = self.term(value.args[1]) * self._atom(sympy.floor, argument / value.args[1])
            return self.term(argument) + -whole_part
        if isinstance(value, sympy.atan) and is_plainly_real(argument):
            return self._atom(sympy.atan, argument)
        if isinstance(value, sympy.asin) and is_plainly_real(argument):
            return self._arcsine(argument)
        if isinstance(value, sympy.acos) and is_plainly_real(argument):
            return self.term(sympy.pi / 2) + -self.term(sympy.asin(argument))
        return self._constant(value) if _is_constant(value) else self._unknown(is_real=is_plainly_real(value))

    def _trigonometric(self, value: Expr) -> Z3Value:
        forward = self._exponential(_exponent(value))
        if isinstance(value, _CIRCULAR) and is_plainly_real(value.args[0]):
            odd, even = self._part(sympy.im, forward), self._part(sympy.re, forward)
        else:
            backward, half = self._exponential(-_exponent(value)), self.term(sympy.S.Half)
            odd, even = (forward + -backward) * half, (forward + backward) * half
            if isinstance(value, _CIRCULAR):
                odd = odd * self.term(-sympy.I)
        if isinstance(value, sympy.sin | sympy.sinh):
            return odd
        if isinstance(value, sympy.cos | sympy.cosh):
            return even
        return odd * even**-1 if isinstance(value, sympy.tan | sympy.tanh) else even * odd**-1

    def _exponential(self, exponent: Expr) -> Z3Value:
        result = self.term(sympy.S.One)
        for is_angle, weight, part in _parts(exponent):
            step = abs(self._steps.get((is_angle, part), weight))
            if not (weight / step).is_Integer or abs(weight / step) > _HIGHEST_MULTIPLE:
                step = abs(weight)
            multiple = int(weight / step)
            if is_angle:
                turn = self._turn(step * part)
                result *= (turn if multiple > 0 else turn.conjugate()) ** abs(multiple)
            else:
                result *= self._atom(sympy.exp, step * part) ** multiple
        return result

    def _turn(self, angle: Expr) -> Z3Value:
        cosine, sine = self._atom(sympy.cos, angle), self._atom(sympy.sin, angle)
        turn = cosine + self.term(sympy.I) * sine
        self.definitions.append((turn * turn.conjugate() + self.term(sympy.S.NegativeOne)).is_zero())
        return turn

    def _logarithm(self, argument: Expr) -> Z3Value:
        """The logarithm of the modulus of a product is always the sum of those of its factors."""
        modulus = self.term(sympy.S.Zero)
        for factor, exponent in _factors(argument):
            if isinstance(factor, sympy.exp) or factor is sympy.E:
                logarithm = self._part(sympy.re, self.term(factor.as_base_exp()[1]))
            else:
                logarithm = self._atom(sympy.log, applied(sympy.Abs, factor))
            modulus += self.term(exponent) * logarithm
        modulus, value = self.whole(modulus), self.whole(self.term(argument))
        if is_plainly_real(sympy.log(argument, evaluate=False)):
            return modulus
        pi = self.term(sympy.pi).real
        angle = z3.If(value.real < 0, pi, 0)
        if value.imaginary is not None:
            other = self.variable()
            is_principal = z3.And(other * value.imaginary > 0, -pi < other, other < pi)
            self.definitions.append(z3.Or(value.imaginary == 0, is_principal))
            angle = z3.If(value.imaginary == 0, angle, other)
        return Z3Value(modulus.real, angle)

    def _power(self, base: Expr, exponent: Expr) -> Z3Value:
        general = self.whole(self._exponential(exponent * applied(sympy.log, base)))
        is_zero = self.term(base).is_zero()
        of_zero = z3.If(self.term(exponent).is_zero(), z3.RealVal(1), 0)
        imaginary = None if general.imaginary is None else z3.If(is_zero, 0, general.imaginary)
        return Z3Value(z3.If(is_zero, of_zero, general.real), imaginary)

    def _arcsine(self, argument: Expr) -> Z3Value:
        sine, beyond = self.whole(self.term(argument)).real, self.variable()
        self.definitions.append(beyond != 0)
        return Z3Value(self._atom(sympy.asin, argument).real, z3.If(sine * sine <= 1, 0, beyond))

    def _atom(self, function: Any, argument: Expr) -> Z3Value:
        if _is_constant(argument):
            value = applied(function, argument)
            is_algebraic = not value.has(sympy.Function) and separation_bits(value) is not None
            return self.term(value) if is_algebraic or (value / sympy.pi).is_Rational else self._constant(value)
        if (function, argument) not in self.atoms:
            atom = Atom(function, argument, self.whole(self.term(argument)).real, self.variable())
            self.atoms[function, argument] = atom
            if function is sympy.exp:
                self.definitions.append(atom.output > 0)
            if function is sympy.floor:
                self.definitions += [atom.output <= atom.input, atom.input < atom.output + 1]
        return Z3Value(self.atoms[function, argument].output)

    def _constant(self, value: Expr) -> Z3Value:
        if value not in self._constants:
            ball = enclosure(value, _CONSTANT_BITS)
            term = self._constants[value] = self._unknown(is_real=ball.imag.is_zero())
            if ball.is_finite():
                self.definitions.append(within(term.real, ball.real))
                if term.imaginary is not None:
                    self.definitions.append(within(term.imaginary, ball.imag))
        return self._constants[value]


def within(value: Z3, ball: arb, scale: Z3 = 1) -> Z3:
    """Return the formula that a value is `scale`, which is not negative, times a number of the ball."""
    if (bounds := ends(ball)) is None:
        return z3.BoolVal(True)
    low, high = (z3.RealVal(str(end)) for end in bounds)
    return z3.And(low * scale <= value, value <= high * scale)


def _is_constant(value: Expr) -> bool:
    return bool(value.is_number and not value.has(AppliedUndef))


def _exponent(call: Expr) -> Expr:
    """Return the t such that a function is a rational function of exp(t)."""
    return sympy.I * call.args[0] if isinstance(call, _CIRCULAR) else call.args[0]


def _parts(exponent: Expr) -> Iterator[tuple[bool, Expr, Expr]]:
    """Split an exponent into rational multiples of real values, and say of each whether it has the factor i."""
    for term in sympy.Add.make_args(sympy.expand_mul(exponent)):
        weight, part = term.as_coeff_Mul(rational=True)
        if weight == 0:
            continue
        if is_plainly_real(part):
            yield False, weight, part
        elif is_plainly_real(part / sympy.I):
            yield True, weight, part / sympy.I
        else:
            yield False, weight, sympy.re(part, evaluate=False)
            yield True, weight, sympy.im(part, evaluate=False)


def _factors(value: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Yield factors and real exponents, of which the product has the modulus of `value` where that is not zero."""
    if value.is_Rational and max(abs(value.p), value.q) < _LARGEST_FACTORED:
        for prime, times in sympy.factorrat(abs(value)).items():
            yield sympy.Integer(prime), sympy.Integer(times)
    elif value.is_Mul or isinstance(value, sympy.Abs):
        for factor in value.args:
            yield from _factors(factor)
    elif value.is_Pow and is_plainly_real(value.exp) and (value.exp.is_Rational or value.base.is_Rational):
        for factor, exponent in _factors(value.base):
            yield factor, exponent * value.exp
    elif value.is_Add and value.is_rational_function() and not (factored := sympy.factor(value)).is_Add:
        for factor in sympy.Mul.make_args(factored):
            if factor.is_Add:
                yield factor, sympy.S.One
            else:
                yield from _factors(factor)
    else:
        yield value, sympy.S.One
