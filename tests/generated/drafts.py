"""A claim while it is being made from a fact, and the finished one."""

import io
from dataclasses import dataclass

from ruamel.yaml import YAML

from .facts import Count, Span, written_out
from .places import Axes, interval
from .rewriting import in_old_spelling, names_in

_NOT_PARAMETERS = ("J", "ky")
_IDLE = {"idle": Span(-1, 2), "spare": Span(0, 1), "member": Count(1, 3)}
"""Names on which no fact depends. They give a falsehood somewhere to hide when the fact has too few of its own."""


@dataclass(frozen=True)
class Claim:
    """A spec, and what is known about it."""

    document: dict
    true: bool
    point: dict
    """A value for each name that varies. If the claim is false, it is false there, unless `point` is empty."""
    defined: bool = True
    """Whether each of its formulas has a value throughout its region."""

    def __str__(self):
        return as_yaml(self.document)


def as_yaml(document):
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.width, yaml.sort_base_mapping_type_on_output = 1000, False
    yaml.dump(written_out(document, {}), text)
    return text.getvalue()


def is_interval(text):
    """Return whether what `for` gives a name is an interval. One in a fact's values is kept as it is."""
    return isinstance(text, str) and text[0] in "[(" and text.count(",") == 1 and "(" not in text[1:]


class Draft:
    """It starts as the fact at one point, and is true."""

    def __init__(self, random, fact):
        self.random, self.fact = random, fact
        self.keys = list(fact.expect)
        self.changes = {}
        """What replaces some parts of the expectation."""
        self.point = {
            name: value.draw(random) if isinstance(value, Span | Count) else value
            for name, value in fact.values.items()
        }
        self.ranges = dict(self.point)
        self.defaults = {name: value for name, value in self.point.items() if name not in _NOT_PARAMETERS}
        self.where, self.let = [], {}
        self.old_spelling = False

    def own(self, sort):
        """Return the fact's names that have a Span, or a Count, in a random order."""
        names = [name for name, value in self.fact.values.items() if isinstance(value, sort)]
        return self.random.sample(names, len(names))

    def keep(self, key, others=None):
        """Keep one key of the expectation, and now and then a second."""
        self.keys = [key]
        if self.random.random() < 1 / 4:
            self.keys.append(self.random.choice(others or list(self.fact.expect)))

    def widen(self):
        """Give some of the names intervals or several values, on all of which the fact holds."""
        random = self.random
        for name in self.own(Span)[: random.choice([0, 1, 1, 2])]:
            span = self.fact.values[name]
            listed = {"values": [self.point[name], span.low]}
            self.ranges[name] = listed if random.random() < 1 / 5 else interval(random, span)
        for name in self.own(Count):
            first = self.point[name]
            self.ranges[name] = random.choice([first, first, first, f"{first}..{first + 1}", f"{first}.."])

    def axes(self):
        values = {**self.fact.values, **_IDLE}
        first, second, *_ = [*self.own(Span), "idle", "spare"]
        count, *_ = [*self.own(Count), "member"]
        return Axes(*((name, values[name]) for name in (first, second, count)))

    def vary(self, place, as_parameters):
        """Take the ranges of a place. The names that it adds may become parameters of the scheme."""
        self.ranges |= place.ranges
        self.point |= place.point
        self.where += place.where
        if as_parameters:
            self.defaults |= {name: 1 for name in place.point if name not in self.fact.values}

    def expectation(self):
        expect = written_out({key: self.fact.expect[key] for key in self.keys}, self.changes)
        return in_old_spelling(self.fact.kind, expect) if self.old_spelling else expect

    def document(self):
        fact, ranges, expect = self.fact, self.ranges, self.expectation()
        if fact.scheme is None:
            used = names_in([fact.given, expect])
            ranges = {name: value for name, value in ranges.items() if name in used}
        scheme = fact.scheme and {"parameters": self.defaults, **fact.scheme}
        keys = {"kind": fact.kind, "scheme": scheme, "let": self.let, "for": ranges, "where": self.where}
        keys |= {"given": fact.given, "expect": expect}
        return {key: value for key, value in keys.items() if value}
