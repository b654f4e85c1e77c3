"""The types of which a kind of claim builds its `given` and `expect`."""

from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import model_validator

from lbmverify.errors import InputError, Location
from lbmverify.scheme.document import location_of
from lbmverify.scheme.syntax import parse, plain
from lbmverify.scheme.validation import SCALAR_SCHEMA, Model, from_text

_WHOLE = 9
"""The decimals to which a whole number must hold. `radius: 1` is no way to say "from 0.5 to 1.5"."""


@dataclass(frozen=True)
class Digits:
    """A number as it is printed. Its last digit gives its tolerance, unless it is written as a whole number."""

    text: str
    value: Fraction
    unit: Fraction
    """The value of one in the last digit."""
    location: Location | None

    def __str__(self) -> str:
        return self.text

    @property
    def width(self) -> int:
        """At least as many significant digits as are compared."""
        return len(self.text) + _WHOLE if _is_whole(self.text) else len(self.text)

    @property
    def low(self) -> Fraction:
        """The least number that rounds to these digits."""
        return self.value - self.unit / 2

    @property
    def high(self) -> Fraction:
        return self.value + self.unit / 2

    def like(self, found: float, more: int = 0) -> str:
        """Return `found` in the same notation, with `more` further digits."""
        if _is_whole(self.text):
            return f"{found:.{self.width + more}g}"
        mantissa, exponential, _ = self.text.lower().partition("e")
        return f"{found:.{len(mantissa.partition('.')[2]) + more}{'E' if exponential else 'f'}}"


def _is_whole(text: str) -> bool:
    return plain(text).strip("+- ").isdigit()


def _digits(text: str) -> Digits:
    formula = parse(text)
    try:
        number = Decimal(plain(text))
    except InvalidOperation:
        number = Decimal("nan")
    if not number.is_finite():
        raise InputError(f"'{text}' should be a decimal number, such as 1.50 or 2.432E-04", location_of(text))
    exponent = -_WHOLE if _is_whole(text) else int(number.as_tuple().exponent)
    return Digits(formula.text, Fraction(number), Fraction(10) ** exponent, formula.location)


Printed = Annotated[Digits, from_text(_digits, "a decimal number"), SCALAR_SCHEMA]


Route: TypeAlias = Literal["own", "fd"]
"""The scheme itself, or its corresponding finite-difference scheme."""


class Given(Model):
    """The setting of a claim: its problem, mesh and tolerances."""


class Expect(Model):
    """What a claim says. It must say something, or it could not fail."""

    @model_validator(mode="after")
    def _says_something(self) -> Any:
        if all(getattr(self, name) in ({}, None) for name in self.model_fields_set):
            raise ValueError(f"needs at least one of {', '.join(type(self).model_fields)}")
        return self
