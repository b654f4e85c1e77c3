"""What the kinds of claim about normal modes share: the side, and numbers that are exact or printed."""

from collections.abc import Callable, Sequence
from typing import TypeAlias, TypeVar

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.symbols import is_undefined
from lbmverify.claims.fields import Given, Printed
from lbmverify.errors import Inconclusive, Location
from lbmverify.scheme.program import Side
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, Model

A = TypeVar("A")
B = TypeVar("B")


class Boundary(Given):
    side: Side = "left"
    """The boundary. The other one is taken to be infinitely far away."""


class Approximate(Model):
    """A complex number, to the digits written."""

    re: Printed
    """The real part."""
    im: Printed
    """The imaginary part."""

    def __str__(self) -> str:
        return f"{self.re} + {self.im}i".replace("+ -", "- ")


Number: TypeAlias = Expression | Approximate


def exact(formula: Formula, scope: Scope) -> Algebraic:
    """Return the value of a formula, which must be an algebraic number."""
    if is_undefined(value := scope.value(formula)):
        raise Inconclusive(f"{formula} is not defined here")
    return Algebraic.of(value)


def is_number(expected: Formula | Approximate, found: Algebraic, scope: Scope) -> bool:
    """Return whether a number is the expected one: exactly, or to the digits written."""
    return (
        has_digits(expected, complex(found)) if isinstance(expected, Approximate) else exact(expected, scope) == found
    )


def has_digits(expected: Approximate, found: complex) -> bool:
    return expected.re.matches(found.real) and expected.im.matches(found.imag)


def location_of_number(number: Formula | Approximate) -> Location | None:
    return number.re.location if isinstance(number, Approximate) else number.location


def listed(value: A | list[A] | None) -> list[A]:
    """Return what a spec gives as one item, as a list of them, or not at all."""
    return value if isinstance(value, list) else [] if value is None else [value]


def pair_off(expected: Sequence[A], found: Sequence[B], matches: Callable[[A, B], bool]) -> bool:
    """Return whether each expected item has a found one of its own, with none left over."""
    if len(expected) != len(found):
        return False
    options = [[j for j, item in enumerate(found) if matches(wanted, item)] for wanted in expected]
    partner: dict[int, int] = {}

    def place(i: int, tried: set[int]) -> bool:
        for j in (j for j in options[i] if j not in tried):
            tried.add(j)
            if j not in partner or place(partner[j], tried):
                partner[j] = i
                return True
        return False

    return all(place(i, set()) for i in range(len(expected)))
