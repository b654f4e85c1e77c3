"""What the kinds of claim about normal modes share: the side, and numbers that are exact or printed."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import sympy
from flint import acb, arb, ctx

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Digits, Given, Printed
from lbmverify.claims.witnesses import ExactWitness, Unequal, other_digits, unequal
from lbmverify.errors import Location
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Side
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, Model

A = TypeVar("A")
B = TypeVar("B")


class OneSide(Given):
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
    return Algebraic.of(scope.value(formula))


def other_number(expected: Formula | Approximate, found: Algebraic, scope: Scope) -> ExactWitness | None:
    """Compare a number with the expected one: exactly, or to the digits written."""
    if isinstance(expected, Formula):
        return unequal(exact(expected, scope), found)
    if found.expr is None:
        return other_enclosed_number(expected, found.ball)
    real, imaginary = found.expr.as_real_imag()
    return other_digits(expected.re, real) or other_digits(expected.im, imaginary)


def other_enclosed_number(expected: Approximate, ball: Callable[[], acb]) -> ExactWitness | None:
    """Compare digits with a number that `ball` encloses at the working precision."""
    return _other_part(expected.re, lambda: ball().real) or _other_part(expected.im, lambda: ball().imag)


def other_modulus(expected: Digits, found: Algebraic) -> ExactWitness | None:
    if found.expr is None:
        return _other_part(expected, lambda: abs(found.ball()))
    return other_digits(expected, sympy.Abs(found.expr))


def _other_part(digits: Digits, ball: Callable[[], arb]) -> ExactWitness | None:
    def enclosure(bits: int) -> arb:
        whole_bits = int(abs(digits.value)).bit_length()
        with ctx.workprec(bits + whole_bits):
            return ball()

    return other_digits(digits, enclosure)


def wave_number_notes(case: Case[Any, Any]) -> list[str]:
    """Return the warning for a 2D or 3D scheme whose wave numbers along the wall the claim does not mention."""
    unsaid = {name: value for name, value in case.scheme.wave_vector.items() if str(name) not in case.chosen}
    if not unsaid:
        return []
    where = ", ".join(f"{name} = {written(value)}" for name, value in unsaid.items())
    return [f"This is about {where} only. The kind `tangential` scans all wave numbers along the wall."]


def location_of_number(number: Formula | Approximate) -> Location | None:
    return number.re.location if isinstance(number, Approximate) else number.location


def listed(value: A | list[A] | None) -> list[A]:
    """Return what a spec gives as one item, as a list of them, or not at all."""
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def unpaired(
    expected: Sequence[A], found: Sequence[B], difference: Callable[[A, B], ExactWitness | None]
) -> Unequal | None:
    """Compare two lists in any order: each expected item needs a found one of its own, with none left over.

    The largest pairing is found by augmenting paths, since a loose description may fit several items.
    """
    if len(expected) != len(found):
        return Unequal(len(expected), len(found))
    options = [[j for j, item in enumerate(found) if difference(wanted, item) is None] for wanted in expected]
    partner: dict[int, int] = {}

    def place(i: int, tried: set[int]) -> bool:
        for j in options[i]:
            if j not in tried:
                tried.add(j)
                if j not in partner or place(partner[j], tried):
                    partner[j] = i
                    return True
        return False

    for i in range(len(expected)):
        place(i, set())
    return unequal(len(expected), len(partner))
