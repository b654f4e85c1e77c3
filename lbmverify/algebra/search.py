"""A seeded Hypothesis search for small whole numbers that have some property."""

from collections.abc import Callable
from random import Random
from typing import TypeAlias

Numbers: TypeAlias = tuple[int, ...]


def simplest(is_wanted: Callable[[Numbers], bool], count: int, digits: int, tries: int) -> Numbers | None:
    """Return `count` wanted numbers below 2^digits, shrunk towards zeros, or None if `tries` draws find none."""
    import hypothesis
    from hypothesis import strategies

    # Hypothesis mixes constants from imported modules into every kind of draw but booleans, and a report would vary.
    bits = strategies.tuples(*[strategies.booleans()] * digits)
    number = bits.map(_from_binary)
    phases = [hypothesis.Phase.generate, hypothesis.Phase.shrink]
    settings = hypothesis.settings(max_examples=tries, database=None, deadline=None, phases=phases)
    try:
        return hypothesis.find(strategies.tuples(*[number] * count), is_wanted, settings=settings, random=Random(0))
    except hypothesis.errors.NoSuchExample:
        return None


def _from_binary(bits: tuple[bool, ...]) -> int:
    """It has a name, since Hypothesis would parse a lambda's source each time that it describes a draw."""
    return sum(bit << k for k, bit in enumerate(reversed(bits)))
