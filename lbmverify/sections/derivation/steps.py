"""Derive each finding by itself, so that one that is out of reach doesn't keep the others from their answers."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import fields, replace
from functools import partial
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.effort import attempt
from lbmverify.analysis.stability.region.conditions import ModeRegion
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.process.deadline import time_limit
from lbmverify.process.pool import Job, Pool
from lbmverify.sections.derivation.findings import BoundaryRootList, Derivation
from lbmverify.sections.derivation.members import Member, by_cases
from lbmverify.sections.derivation.orders import EveryOrder
from lbmverify.sections.derivation.question import DerivationRequest

SECONDS = 60.0
"""The default limit of each finding."""
FINDINGS = tuple(each.name for each in fields(Derivation) if each.name != "missing")
_NEEDS = {"reflection_where": "reflection", "stable": "bulk_stable", "modes": "stable"}
"""A finding is not tried if the one that it builds on is missing."""
_ORDERS_WITH_ROOTS = 2
"""For so many orders of an endless range the boundary roots are listed."""


class Deriver:
    """Has a method for each finding. Listed whole numbers become conditions, as in `sigma == 1 and C < 0`."""

    def __init__(self, request: DerivationRequest, seconds: float = SECONDS) -> None:
        self.request, self.seconds = request, seconds
        self.listed: list[tuple[Member, Condition]] = []
        self.endless: list[tuple[EveryOrder, Condition]] = []

    def __call__(self, name: str) -> Any:
        """Return a finding, or as text the reason why there is none."""
        try:
            with time_limit(self.seconds), attempt(thorough=True):
                self._prepare()
                return getattr(self, name)()
        except (Inconclusive, NotApplicable) as reason:
            return str(reason)

    def _prepare(self) -> None:
        if not self.listed and not self.endless:
            cases = [(case, self.request.condition_of(case)) for case in self.request.cases]
            self.endless = [(EveryOrder(case), where) for case, where in cases if case.onward]
            self.listed = [(Member(case), where) for case, where in cases if not case.onward]

    def _members(self, start: Callable[[EveryOrder], int]) -> Iterator[tuple[Member, Condition]]:
        """Yield members that stand for all, if the one at `start` stands for the later ones of an endless range."""
        yield from self.listed
        for orders, where in self.endless:
            last = start(orders)
            for member, condition in (*orders.before(last), (orders.member(last), orders.from_on(last))):
                yield member, where & condition

    def characteristic(self) -> Expr:
        members = self._members(lambda orders: orders.least)
        return by_cases((member.formula(lambda each: each.characteristic), where) for member, where in members)

    def determinant(self) -> Expr:
        found = [(member.formula(lambda each: each.determinant), where) for member, where in self.listed]
        return by_cases([*found, *((orders.determinant(), where) for orders, where in self.endless)])

    def resultant(self) -> Expr:
        """One order after the base holds, the determinant has every factor that it will ever have."""
        members = self._members(lambda orders: orders.least + orders.step)
        return by_cases((member.formula(lambda each: each.resultant), where) for member, where in members)

    def reflection(self) -> Expr:
        found = [(member.formula(lambda each: each.reflection), where) for member, where in self.listed]
        return by_cases([*found, *((orders.reflection(), where) for orders, where in self.endless)])

    def reflection_where(self) -> Condition:
        places = [(member.reflects, where) for member, where in self.listed]
        for orders, where in self.endless:
            members = orders.before(orders.least + 2 * orders.step)
            places.append((sympy.And(*(member.reflects for member, _ in members)), where))
        return _joined(places)

    def roots(self) -> tuple[BoundaryRootList, ...]:
        members = list(self.listed)
        for orders, where in self.endless:
            early = orders.before(orders.first + _ORDERS_WITH_ROOTS * orders.step)
            members += [(member, where & condition) for member, condition in early]
        return tuple(replace(member.roots, where=where & member.roots.where) for member, where in members)

    def bulk_stable(self) -> Condition:
        return _joined((member.conditions.bulk, where) for member, where in self._members(lambda each: each.least))

    def stable(self) -> Condition:
        return _joined((member.conditions.stable, where) for member, where in self._members(lambda each: each.regular))

    def modes(self) -> tuple[ModeRegion, ...]:
        lists = [(member.conditions.modes, where) for member, where in self.listed]
        for orders, where in self.endless:
            lists += [(parts, where & condition) for parts, condition in orders.modes()]
        return tuple(replace(part, where=where & part.where) for parts, where in lists for part in parts)


def _joined(branches: Iterable[tuple[Condition, Condition]]) -> Condition:
    """Return the condition that holds in each branch. An alternative that all the branches share is written once."""
    places: dict[Condition, list[Condition]] = {}
    for condition, where in branches:
        places.setdefault(condition, []).append(where)
    shared = set.intersection(*(set(sympy.Or.make_args(condition)) for condition in places))
    own = (sympy.Or(*wheres) & sympy.Or(*set(sympy.Or.make_args(each)) - shared) for each, wheres in places.items())
    return sympy.Or(*shared, *own)


def derivation(request: DerivationRequest, seconds: float = SECONDS) -> Derivation:
    """Return the findings. Steps that would take much longer than `seconds` are given up, but none is interrupted."""
    return _collected(Deriver(request, seconds))


def derivation_in_child(request: DerivationRequest, seconds: float, waiting: Callable[[str], None]) -> Derivation:
    """Return the findings, from a process that is killed when one takes longer than `seconds`."""
    with closing(Pool(Deriver(request, seconds))) as pool:
        return _collected(lambda name: in_time(pool, Job(name, name, seconds), partial(waiting, name)))


def in_time(pool: Pool, job: Job, waiting: Callable[[], None]) -> Any:
    """Return a job's value, or as text the reason why it has none."""
    pool.submit(job)
    answer = pool.answer(job, waiting)
    if answer.death:
        return f"the process that ran it died ({answer.death})"
    return f"it passed its limit of {job.seconds:g} s; --time-limit gives it more" if answer.late else answer.value


def _collected(answer_to: Callable[[str], Any]) -> Derivation:
    found: dict[str, Any] = {}
    missing: dict[str, str] = {}
    for name in FINDINGS:
        answer = missing.get(_NEEDS.get(name, "")) or answer_to(name)
        (missing if isinstance(answer, str) else found)[name] = answer
    return Derivation(**found, missing=missing)
