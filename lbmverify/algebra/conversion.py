"""From SymPy to FLINT, and back."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache, reduce
from typing import Generic, TypeVar

import sympy
from flint import fmpq, fmpq_mat, fmpq_poly
from sympy import Expr

from lbmverify.algebra.arithmetic import product, rational, total
from lbmverify.algebra.polynomials import Polynomial

Element = TypeVar("Element")


def to_fmpq(number: Expr) -> fmpq:
    """Return a SymPy rational in FLINT."""
    return fmpq(number.p, number.q)


def from_fmpq(number: fmpq) -> Expr:
    """Return a FLINT rational in SymPy."""
    return rational(int(number.p), int(number.q))


@lru_cache(maxsize=1024)
def minimal_polynomial(number: Expr) -> fmpq_poly:
    """Return the irreducible polynomial that an algebraic number is a root of, with whole coefficients."""
    if len(atoms := atoms_of([number])) == 1 and isinstance(root := atoms.pop(), sympy.CRootOf) and number != root:
        name = sympy.Dummy()
        above, below = (
            fmpq_poly([to_fmpq(term) for term in reversed(sympy.Poly(part, name).all_coeffs())])
            for part in number.xreplace({root: name}).as_numer_denom()
        )
        return _minimal_of_quotient(above, below, minimal_polynomial(root))
    minimal = sympy.minimal_polynomial(number, sympy.Dummy(), polys=True)
    return fmpq_poly([to_fmpq(term) for term in reversed(minimal.all_coeffs())])


def _minimal_of_quotient(above: fmpq_poly, below: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    """Return the minimal polynomial of above/below at a root of `modulus`: that of multiplying by the quotient."""
    _, inverse, _ = below.xgcd(modulus)
    size = modulus.degree()
    images = ((above * inverse).left_shift(power) % modulus for power in range(size))
    return fmpq_poly(fmpq_mat([[image[k] for k in range(size)] for image in images]).minpoly().numer())


def formula_of(polynomial: Polynomial, names: Sequence[Expr | None]) -> Expr:
    """Return a FLINT polynomial in SymPy, given what each of its variables stands for."""
    used = [(index, names[index]) for index, highest in enumerate(polynomial.degrees()) if highest > 0]
    terms = []
    for powers, weight in polynomial.terms():
        monomial = _monomial(tuple((name, int(powers[index])) for index, name in used))
        terms.append(product((from_fmpq(weight), monomial)))
    return total(terms)


@lru_cache(maxsize=1 << 13)
def _monomial(powers: tuple[tuple[Expr, int], ...]) -> Expr:
    return sympy.Mul(*(name**exponent for name, exponent in powers if exponent))


def atoms_of(formulas: Iterable[Expr]) -> set[Expr]:
    """Return what some formulas are built from by sums, products and whole powers, apart from rationals."""
    atoms, seen, pending = set(), set(), list(formulas)
    while pending:
        formula = pending.pop()
        if formula.is_Rational or formula in seen:
            continue
        seen.add(formula)
        if formula.is_Add or formula.is_Mul:
            pending += formula.args
        elif formula.is_Pow and formula.exp.is_Integer:
            pending.append(formula.base)
        else:
            atoms.add(formula)
    return atoms


class Domain(ABC, Generic[Element]):
    """A ring or a field in FLINT, into which formulas are read.

    A formula is taken apart at its sums, products and whole powers. Each domain says how it does those, and what the
    remaining atoms, such as symbols and square roots, stand for.
    """

    def element(self, formula: Expr) -> Element:
        """Return the element that a formula stands for."""
        if formula.is_Rational:
            return self._constant(to_fmpq(formula))
        if formula not in self._elements:
            self._elements[formula] = self._assembled(formula)
        return self._elements[formula]

    @cached_property
    def _elements(self) -> dict[Expr, Element]:
        return {}

    def _assembled(self, formula: Expr) -> Element:
        if formula.is_Add:
            return reduce(self._add, map(self.element, formula.args))
        if formula.is_Mul:
            return reduce(self._multiply, map(self.element, formula.args))
        if formula.is_Pow and formula.exp.is_Integer:
            return self._power(formula)
        return self._atom(formula)

    @abstractmethod
    def _constant(self, number: fmpq) -> Element: ...

    @abstractmethod
    def _add(self, first: Element, second: Element) -> Element: ...

    @abstractmethod
    def _multiply(self, first: Element, second: Element) -> Element: ...

    @abstractmethod
    def _power(self, power: Expr) -> Element: ...

    @abstractmethod
    def _atom(self, atom: Expr) -> Element: ...
