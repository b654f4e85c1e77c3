"""A fact is something true about a scheme, worked out by hand, together with the ways to make it false."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

import mpmath

EXACT_ERRORS = ("1", "1/7", "1/10^9", "-1/10^17", "1/10^30")
_DENOMINATORS = (20, 24, 35, 64, 100)
_NEAR_A_TIE = Fraction(47, 100)
"""A number that is more than this part of a unit from its digits gets one digit more."""


def fraction(random, low, high):
    """Return a fraction strictly between two others."""
    low, high, denominator = Fraction(low), Fraction(high), random.choice(_DENOMINATORS)
    return low + (high - low) * Fraction(random.randrange(1, denominator), denominator)


@dataclass(frozen=True)
class Span:
    """The fact holds for each value of a parameter from `low` to `high`, with both ends."""

    low: Fraction | int | str
    high: Fraction | int | str

    def draw(self, random):
        return fraction(random, self.low, self.high)


@dataclass(frozen=True)
class Count:
    """The fact holds for every whole number from `first` on. Those up to `last` are cheap to check."""

    first: int
    last: int

    def draw(self, random):
        return random.randint(self.first, self.last)


@dataclass(frozen=True, eq=False)
class Value:
    """A formula in `expect`. Adding one of `errors` makes it false for all values of the parameters."""

    formula: str
    errors: tuple[str, ...] = EXACT_ERRORS
    template: str = "{}"
    """The text around it, if it is part of a rule or of a condition."""


@dataclass(frozen=True, eq=False)
class Either:
    """A part of `expect`, and what would be false in its place. `right` may hold further such parts."""

    right: object
    wrong: tuple


@dataclass(frozen=True)
class Knob:
    """A parameter of the scheme, and a value of it at which each of `keys` is false."""

    name: str
    bad: str
    keys: tuple[str, ...]
    edge: str | None = None
    """If it is given, the keys hold from the parameter's own value up to this one, and are false just beyond."""
    varied: tuple[str, ...] = ()
    """Parameters that one of the keys varies by itself. That key stays true if the scheme is bad at a few values."""


@dataclass(frozen=True)
class Fact:
    kind: str
    scheme: dict | None
    values: dict
    """For each name a Span, a Count, a number or a formula. All but J become parameters of the scheme."""
    expect: dict
    given: dict = field(default_factory=dict)
    knobs: tuple[Knob, ...] = ()


def either(right, *wrong):
    return Either(right, wrong)


def truth(right):
    return either(right, not right)


def whole(formula):
    """Return a count or an order."""
    return Value(str(formula), ("1", "2"))


def roughly(formula, error):
    """Return a formula that is compared within a tolerance, which `error` exceeds."""
    return Value(str(formula), (error,))


def digits(value, decimals):
    """Return a fraction, a float or an mpmath number as printed digits. One more or less in the last is false."""
    exact = Fraction(mpmath.nstr(value, 60)) if isinstance(value, mpmath.mpf) else Fraction(value)
    while abs(exact * 10**decimals - round(exact * 10**decimals)) > _NEAR_A_TIE:
        decimals += 1
    units = round(exact * 10**decimals)
    right, above, below = (f"{Decimal(f'{units + step}E-{decimals}'):f}" for step in (0, 1, -1))
    return either(right, above, below)


def complex_digits(value, decimals):
    return {"re": digits(value.real, decimals), "im": digits(value.imag, decimals)}


def parts_of(tree, keys=()):
    """Yield each Value and Either in an expectation, after the keys that lead to it."""
    if isinstance(tree, Value | Either):
        yield keys, tree
    if isinstance(tree, Either):
        yield from parts_of(tree.right, keys)
    elif isinstance(tree, dict):
        for key, item in tree.items():
            yield from parts_of(item, (*keys, key))
    elif isinstance(tree, list):
        for item in tree:
            yield from parts_of(item, keys)


def written_out(tree, changes):
    """Return an expectation as plain data. `changes` has what replaces some of its parts."""
    if isinstance(tree, Value):
        return tree.template.format(changes.get(tree, tree.formula))
    if isinstance(tree, Either):
        return written_out(changes.get(tree, tree.right), changes)
    if isinstance(tree, dict):
        return {key: written_out(item, changes) for key, item in tree.items()}
    if isinstance(tree, list):
        return [written_out(item, changes) for item in tree]
    return tree if isinstance(tree, bool) else str(tree)


def weight(template, formula):
    """Return a formula that stands in a longer text, at {}. The text is false with any other value there."""
    return Value(formula, template=template.replace("{}", "({})"))
