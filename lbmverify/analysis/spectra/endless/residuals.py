"""Prove that a formula in determinants is zero for every member of some endless ranges, or that one never is."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import compared
from lbmverify.algebra.conversion import atoms_of
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.polynomials import Polynomial, coefficients, degree
from lbmverify.algebra.quotient_ring import KAPPA, QuotientRing, Z
from lbmverify.algebra.region import Point, Region
from lbmverify.analysis.spectra.endless.determinants import Determinants
from lbmverify.analysis.spectra.endless.progressions import Doubt, Progression, smooth_pieces
from lbmverify.analysis.spectra.mesh.equations import vanishes_in

_LONGEST_RECURRENCE = 64
"""The most members along one index. Their polynomials grow with the mesh in every parameter."""
_HIGHEST_DEGREE = 3
"""That of the polynomial in a closed form."""

IndexValues: TypeAlias = tuple[int, ...]
"""A value for each index of a progression."""


class DerivativeAt(NamedTuple):
    """Some determinants, differentiated a number of times, at a point that is the same for all members."""

    of: Determinants
    z: Expr
    times: int = 0

    @property
    def order(self) -> int:
        """Differentiating a term c(z) w(z)^n brings down a factor n, and so repeats each root of the recurrence."""
        return self.of.order * (self.times + 1)

    def value(self, member: Point, ring: QuotientRing) -> Polynomial:
        polynomial = self.of.at(member)
        for _ in range(self.times):
            polynomial = polynomial.derivative(0)
        images = map(ring.element, (self.z, KAPPA, *self.of.ring.generators))
        return ring.reduced(polynomial.compose(*images, ctx=ring.context))


class ProofStep(NamedTuple):
    """What was shown on one progression."""

    progression: Progression
    orders: IndexValues
    """For each index, a bound on the order of the recurrence, and so the number of members that were checked."""
    closed_form: Expr | None = None


@dataclass
class Argument:
    """A proof for all members but the exceptions, which are left to be checked one by one."""

    steps: list[ProofStep] = field(default_factory=list)
    exceptions: list[Point] = field(default_factory=list)


def always_zero(residual: Expr, unknowns: Mapping[Symbol, DerivativeAt], whole: Progression) -> Argument:
    """Prove that a formula is zero for every member, as a function of z and the parameters. Raises Doubt.

    Sequences that obey linear recurrences form a ring. If a and b obey recurrences of orders r and s, then

        a + b obeys one of order r + s,   and a b one of order r s,

    while n^d w^n obeys one of order d + 1. That bounds the order of the recurrence of the formula's numerator. A
    sequence that obeys a monic recurrence of order r is zero if its first r terms are (Zeilberger, The C-finite
    ansatz, 2013). Each symbol in `unknowns` stands for a sequence of determinants.
    """
    argument = Argument()
    used = {name: unknown for name, unknown in unknowns.items() if residual.has(name)}
    start = within_reach([unknown.of for unknown in used.values()], whole, argument)
    for value, progression in smooth_pieces(residual, start):
        if progression.indices:
            argument.steps.append(_by_first_members(value, used, progression))
        else:
            argument.exceptions.append(progression.at([]))
    return argument


def within_reach(sequences: Sequence[Determinants], whole: Progression, argument: Argument) -> Progression:
    """Return the part on which the recurrences hold. The meshes before it become exceptions."""
    for sequence in sequences:
        line = whole.slopes(whole.on(sequence.mesh - sequence.first))
        if line is None or not all(each.is_Integer for each in (line[0], *line[1])) or min(line[1], default=0) < 0:
            raise Doubt(f"the mesh must grow evenly, and stay above {sequence.first}")
        shortfall, slopes = -line[0], line[1]
        if shortfall <= 0:
            continue
        if len(slopes) != 1 or slopes[0] == 0:
            raise Doubt(f"a proof for every member needs a mesh of at least {sequence.first} nodes")
        whole, *earlier = whole.after(whole.indices[0], math.ceil(int(shortfall) / int(slopes[0])))
        argument.exceptions += [each.at([]) for each in earlier]
    return whole


def _by_first_members(value: Expr, unknowns: Mapping[Symbol, DerivativeAt], progression: Progression) -> ProofStep:
    value, ratios = _with_named_powers(value, progression)
    numerator = sympy.together(value).as_numer_denom()[0]
    varying = [*progression.indices, *ratios, *unknowns]
    numbers = [number for unknown in unknowns.values() for number in (unknown.z, *unknown.of.ring.generators)]
    numbers += itertools.chain(*ratios.values())
    others = atoms_of([numerator]) - set(varying)
    if any(each.has(*varying, *progression.numbers) for each in (*numbers, *others)):
        raise Doubt("a formula is not made of polynomials and powers in the endless ranges")
    ring = QuotientRing([numerator, *varying, *numbers])
    polynomial = ring.element(numerator)
    place = {name: 2 + ring.generators.index(name) for name in varying}

    # Monomials with the same powers and determinants differ by a polynomial in the indices.
    groups: defaultdict[IndexValues, list[IndexValues]] = defaultdict(list)
    for powers in polynomial.monoms():
        key = tuple(int(powers[place[name]]) for name in (*unknowns, *ratios))
        groups[key].append(tuple(int(powers[place[index]]) for index in progression.indices))
    orders = [0] * len(progression.indices)
    for key, degrees in groups.items():
        products = math.prod(math.comb(each.order + e - 1, e) for each, e in zip(unknowns.values(), key, strict=False))
        for axis, highest in enumerate(map(max, zip(*degrees, strict=True))):
            orders[axis] += (highest + 1) * products

    for counts in _grid([min(order, _LONGEST_RECURRENCE) for order in orders]):
        member, images = progression.at(counts), list(ring.context.gens())
        for index, count in zip(progression.indices, counts, strict=True):
            images[place[index]] = count * ring.one
        for name, by_index in ratios.items():
            factors = (ring.element(ratio) ** count for ratio, count in zip(by_index, counts, strict=True))
            images[place[name]] = math.prod(factors, start=ring.one)
        for name, unknown in unknowns.items():
            images[place[name]] = unknown.value(member, ring)
        if not vanishes_in(ring, ring.reduced(polynomial.compose(*images))):
            raise Doubt("it is not an identity for one of the members", [member])
    if max(orders) > _LONGEST_RECURRENCE:
        raise Doubt(f"a proof would need {max(orders)} members, and the limit is {_LONGEST_RECURRENCE}")
    return ProofStep(progression, tuple(orders))


def _with_named_powers(value: Expr, progression: Progression) -> tuple[Expr, dict[Symbol, list[Expr]]]:
    """Return a formula with a symbol for each base^(a n + ...), and the ratio base^a of each along each index."""
    ratios, replacements = {}, {}
    for each in sorted(value.atoms(sympy.Pow), key=sympy.default_sort_key):
        line = progression.slopes(each.exp) if each.exp.has(*progression.indices) else None
        if line is not None and not each.base.has(*progression.indices):
            name = sympy.Dummy()
            ratios[name] = [each.base**slope for slope in line[1]]
            replacements[each] = each.base ** line[0] * name
    return value.xreplace(replacements), ratios


def _grid(lengths: Sequence[int]) -> Iterator[IndexValues]:
    return itertools.product(*map(range, lengths))


def never_zero(unknown: DerivativeAt, whole: Progression, region: Region) -> Argument:
    """Prove that a number is not zero for any member, anywhere in a region. Raises Doubt.

    No finite check shows that of every sequence. But it can be read off a closed form

        polynomial(n) w^n,

    which the sequence has exactly if (S - w)^(d + 1) makes it zero, where S is the shift and d the degree. That is
    again a sequence with a known recurrence. The closed form may hold only after the first members, or only on every
    other one. z3 then shows that neither w nor the polynomial vanishes, even for real n.
    """
    if unknown.z.has(Z, *whole.numbers):
        raise Doubt("the point changes from one member to the next")
    argument = Argument()
    start = within_reach([unknown.of], whole, argument)
    for parts in _ways_to_cut(start, unknown):
        forms = [_closed_form(unknown, part) for part in parts if part.indices]
        if all(form is not None for form in forms):
            break
    else:
        raise Doubt("a value has no closed form polynomial(J) w^J, from which to show that it is never zero")
    argument.exceptions += [part.at([]) for part in parts if not part.indices]
    for step, factors in filter(None, forms):
        is_zero = sympy.Or(*(compared(factor, "==", sympy.S.Zero) for factor in factors))
        point = step.progression.relaxed(region).find(is_zero)
        if point is not None:
            raise Doubt("a value may be zero for one of the members", step.progression.near(point))
        argument.steps.append(step)
    return argument


def _ways_to_cut(whole: Progression, unknown: DerivativeAt) -> Iterator[list[Progression]]:
    """A rate w that is zero at the point leaves its mark only on the first members."""
    last = whole.indices[-1]
    later, *earlier = whole.after(last, unknown.order)
    yield [whole]
    yield whole.by_remainder(last, 2)
    if len(whole.indices) == 1:
        yield [later, *earlier]
        yield [*later.by_remainder(last, 2), *earlier]


def _closed_form(unknown: DerivativeAt, progression: Progression) -> tuple[ProofStep, list[Expr]] | None:
    """Return the closed form of a sequence, with the factors of which it is a product of powers, if it has one."""
    ring = QuotientRing([unknown.z, *unknown.of.ring.generators, *progression.indices])
    sequence = _Terms(unknown, progression, ring)
    if not sequence.value((0,) * len(progression.indices)):
        raise Doubt("a value is zero for one of the members", [progression.at([0] * len(progression.indices))])
    rates = [sequence.rate(axis) for axis in range(len(progression.indices))]
    found = [rate for rate in rates if rate is not None]
    if len(found) < len(rates):
        return None
    # Newton's series: s(n) = sum over j of binomial(n, j) w^(n - j) ((S - w)^j s)(0), along each index.
    polynomial = ring.zero
    for differences in _grid([highest + 1 for _, highest in found]):
        term = sequence.difference([w for w, _ in found], differences, (0,) * len(found))
        for index, (w, highest), times in zip(progression.indices, found, differences, strict=True):
            n = ring.element(index)
            term *= math.prod((n - i for i in range(times)), start=w ** (highest - times)) / math.factorial(times)
        polynomial += term
    bases = [factored(ring.in_formula(w)) for w, _ in found]
    factor = factored(ring.in_formula(ring.reduced(polynomial)))
    powers = (base ** (n - highest) for base, n, (_, highest) in zip(bases, progression.indices, found, strict=True))
    step = ProofStep(progression, (unknown.order,) * len(found), sympy.Mul(factor, *powers))
    return step, [*bases, factor]


class _Terms:
    """The values of a derivative on a progression, and their differences."""

    def __init__(self, unknown: DerivativeAt, progression: Progression, ring: QuotientRing) -> None:
        self.unknown, self.progression, self.ring = unknown, progression, ring
        self.values: dict[IndexValues, Polynomial] = {}

    def value(self, counts: IndexValues) -> Polynomial:
        if counts not in self.values:
            self.values[counts] = self.unknown.value(self.progression.at(counts), self.ring)
        return self.values[counts]

    def difference(self, rates: Sequence[Polynomial], times: IndexValues, start: IndexValues) -> Polynomial:
        """Return the value at `start` after (S - w) has been applied some times along each index."""
        total = self.ring.zero
        for shifts in _grid([each + 1 for each in times]):
            term = self.value(tuple(count + shift for count, shift in zip(start, shifts, strict=True)))
            for w, power, shift in zip(rates, times, shifts, strict=True):
                term = term * math.comb(power, shift) * (-w) ** (power - shift)
            total += term
        return self.ring.reduced(total)

    def rate(self, axis: int) -> tuple[Polynomial, int] | None:
        """Return w and the least d for which (S - w)^(d + 1) along one index makes the sequence zero."""
        dimensions = len(self.progression.indices)

        def along(count: int) -> IndexValues:
            return tuple(count if each == axis else 0 for each in range(dimensions))

        for highest in range(_HIGHEST_DEGREE + 1):
            # The ring's second variable stands for w, which is a common root of two such differences.
            free = [self.ring.kappa] * dimensions
            common = self.ring.gcd(self.difference(free, along(highest + 1), along(start)) for start in (0, 1))
            for factor, _ in common.factor()[1]:
                if degree(factor, 1) != 1 or not (parts := coefficients(factor, 1))[1].is_constant():
                    continue
                w = -parts[0] / parts[1]
                starts = _grid([self.unknown.order] * dimensions)
                if not any(self.difference([w] * dimensions, along(highest + 1), start) for start in starts):
                    return w, highest
        return None
