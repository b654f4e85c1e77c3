"""What `derive` is asked: a side of a scheme, and a range for each parameter that stays a symbol."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import sympy

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.symbols import symbol
from lbmverify.claims.case import Case
from lbmverify.claims.cases import cases_of
from lbmverify.claims.claim import Claim
from lbmverify.claims.ranges import Between, Listed, read_range
from lbmverify.errors import InputError, Location, NotApplicable
from lbmverify.kinds.stability.gks import KIND, RoutedSide, Verdicts
from lbmverify.scheme.document import located, location_of
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme

AnyCase: TypeAlias = Case[Any, Any]

_NAME_OF_WAVE = re.compile(r"z|kappa(_reflected|_incident|_[1-9])?")


@dataclass(frozen=True)
class DerivationRequest:
    scheme: Scheme
    side: Side
    ranges: Mapping[str, str]
    """By parameter, as a claim's `for` writes them: "(0, 2]", "1..3" or "1.."."""

    def __post_init__(self) -> None:
        for name, text in self.ranges.items():
            self.scheme.at({name: 0})  # refuses a name that is no parameter
            if _NAME_OF_WAVE.fullmatch(name):
                raise InputError(f"the formulas use '{name}' for a wave; give yours another name", location_of(text))
            if isinstance(self._read[name], Between) and name in self.scheme.structural:
                raise InputError(f"{name} is a whole number; write a range such as {name}=1..3", location_of(text))
            if name in self.scheme.wave_vector:
                problem = f"the scheme is not a rational function of {name}; set it, or scan it with `lbmverify map`"
                raise InputError(problem, location_of(text))
        if not self.scheme.program.step.boundaries:
            raise NotApplicable("the scheme is periodic, so it has no boundary")
        if not self.cases or any(case.region.intervals and case.region.find() is None for case in self.cases):
            raise InputError("a range is empty; write the smaller end first", Location("--for"))
        for case in self.cases:  # A base state that is not steady is bad input, and no finding.
            linear_form(case.member({each.variable: each.first for each in case.onward}).scheme)

    @cached_property
    def entries(self) -> dict[str, str]:
        """The `for` of a claim about the same values."""
        return {name: written(value) for name, value in self.scheme.settings.items()} | dict(self.ranges)

    @cached_property
    def _read(self) -> dict[str, Listed | Between]:
        place = Location("--for")
        return {name: read_range(located(text, place)) for name, text in self.entries.items()}

    @cached_property
    def cases(self) -> list[AnyCase]:
        """One for each listed whole number."""
        base, given, expect = replace(self.scheme, settings={}), RoutedSide(side=self.side), Verdicts(verdict="stable")
        return cases_of(Claim(KIND, base, {}, self._read, (), given, expect, True, Location("--for")))

    def condition_of(self, case: AnyCase) -> Condition:
        """Return what tells one of the cases from the others."""
        listed = [name for name in self.ranges if len({each.values[name] for each in self.cases}) > 1]
        return sympy.And(*(sympy.Eq(symbol(name), case.values[name]) for name in listed))

    @property
    def label(self) -> str:
        """The ranges, such as "sigma = 1.., omega in (0, 2)"."""
        return ", ".join(f"{name} {self._read[name]}" for name in self.ranges)
