"""Where the recurrence that was derived with the parameters as symbols may not be the one that a single point has.

The search asks whether some values of a run are linearly independent. At a point they can only be less so. The search
there ends with the same recurrence, provided that

1. the bulk's equation doesn't begin to hold at the node,
2. none exists with one level fewer, or with one step less of warm-up, and
3. the moments that come before its last one stay independent, so that its weights are the only ones.

Each of these fails only where some polynomials vanish, which an elimination gives. Nonlinear terms are left out of it,
because two of them may become one at a point. What is independent without them is so with them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from lbmverify.algebra.function_field import RationalFunction
from lbmverify.analysis.consistency.corresponding.combination import (
    Applied,
    Combination,
    Nodal,
    items_within,
    slot,
    total,
)
from lbmverify.analysis.consistency.corresponding.derivation import Derivation
from lbmverify.analysis.consistency.corresponding.elimination import Observables, rank
from lbmverify.analysis.consistency.corresponding.recurrence import Place
from lbmverify.errors import Inconclusive

Locus: TypeAlias = tuple[Expr, ...]
"""The parameter values at which all of these formulas are zero. The simplest comes first."""

_KEPT = 4
"""So many formulas of a locus are kept. With fewer it can only be larger."""


class Uniqueness:
    """Finds the loci. Off them, a derivation's recurrences are those of the point."""

    def __init__(self, derivation: Derivation) -> None:
        self.derivation, self.field = derivation, derivation.field

    def loci(self, places: Sequence[Place]) -> list[Locus]:
        if not any(generator.free_symbols for generator in self.derivation.field.generators):
            return []
        if (scale := self._scale_of_flux()) is not None:
            return [(scale,)]
        later = [place for place in places if not place.step]
        bulk = [replace(place, side=None, node=0) for place in later]
        found = (locus for place in dict.fromkeys([*bulk, *later]) for locus in self._of_place(place))
        return [locus for locus in dict.fromkeys(found) if not any(each.is_Rational for each in locus)]

    def _scale_of_flux(self) -> Expr | None:
        """Return the factor of an unknown flux, if that is all that varies. Then every point has the same search."""
        scales, values = set(), self.derivation.formulas.combinations.values()
        for atom, weight in (item for value in values for item in items_within(value)):
            if isinstance(atom, Applied) and isinstance(atom.template, AppliedUndef):
                scales.add(weight.as_coeff_Mul()[1])
            elif weight.free_symbols or (isinstance(atom, Applied) and _has_parameter(atom)):
                return None
        return scales.pop() if len(scales) == 1 else None

    def _of_place(self, place: Place) -> Iterator[Locus]:
        derivation = self.derivation
        equation = derivation.at(place)
        if place.side and (moved := derivation.moved(place)) != equation:
            outside = [weight for atom, weight in moved.value.items() if _reads_outside(atom)]
            if outside:
                yield tuple(outside)
            else:
                yield from self._independent([], [self._linear_part(derivation.defect_of_bulk(place))])
        if place not in derivation.sizes:
            return
        if equation.reads_new_values:
            raise Inconclusive(f"the recurrence for {place} reads new values, so a point may have another")
        yield from self._where_terms_change()
        levels, warm_up = derivation.sizes[place]
        if levels > 1:
            yield from self._where_one_exists(place, levels - 1, derivation.longest_warm_up(place))
        if warm_up > 0:
            yield from self._where_one_exists(place, levels, warm_up - 1)
        yield from self._where_not_unique(place, levels, warm_up)

    def _where_terms_change(self) -> Iterator[Locus]:
        """Yield where a nonlinear term of the scheme takes another form, as (a u + 1) v does at a = 0."""
        for value in self.derivation.formulas.combinations.values():
            for atom in (atom for atom, _ in items_within(value) if isinstance(atom, Applied)):
                if _has_parameter(atom):
                    raise Inconclusive("a parameter decides the form of a nonlinear term")
                yield from ((weight,) for argument in atom.arguments for _, weight in argument)

    def _where_one_exists(self, place: Place, levels: int, warm_up: int) -> Iterator[Locus]:
        run = self.derivation.run(place.side)
        columns = [self._linear_part(run.value(each)) for each in self._moments(place, levels, warm_up)]
        target = run.value(place.target._replace(time=levels + warm_up))
        yield from self._independent(columns, [self._linear_part(target)])

    def _where_not_unique(self, place: Place, levels: int, warm_up: int) -> Iterator[Locus]:
        derivation, window = self.derivation, self._moments(place, levels, warm_up)
        reads = {read._replace(time=read.time + levels - 1 + warm_up) for read in derivation.at(place).reads}
        earlier = window[: max((index + 1 for index, each in enumerate(window) if each in reads), default=0)]
        columns = [self._linear_part(derivation.run(place.side).value(each)) for each in earlier]
        loci = [locus for locus in self._eliminated(columns) if locus]
        observation = Observables(derivation.run(place.side, modular=True), window)
        if len(loci) < rank(observation.hidden(earlier), derivation.field.prime):
            raise Inconclusive(f"only nonlinear terms make the recurrence for {place} unique")
        yield from loci

    def _moments(self, place: Place, levels: int, warm_up: int) -> list[Nodal]:
        return list(self.derivation.window(self.derivation.run(place.side), place, levels, warm_up, False))

    def _linear_part(self, value: Combination) -> Combination:
        return {atom: weight for atom, weight in value.items() if isinstance(atom, Nodal)}

    def _independent(self, others: Sequence[Combination], columns: Sequence[Combination]) -> Iterator[Locus]:
        """Yield the loci off which no combination of `columns` is one of the `others`."""
        for locus in self._eliminated([*others, *columns], skipped=len(others)):
            if not locus:
                raise Inconclusive("it was not shown that no single case has a smaller recurrence")
            yield locus

    def _eliminated(self, columns: Sequence[Combination], skipped: int = 0) -> Iterator[Locus]:
        """Yield for each column where it may depend on the earlier ones, or () if it does so everywhere.

        What is left of it in a row is the value of a functional that is zero on the earlier columns. Without its
        denominators that functional exists at every point, also where a pivot is zero.
        """
        basis: dict[Any, Combination] = {}
        one = self.field.number(sympy.S.One)
        for index, column in enumerate(columns):
            rest = total([(one, column), *((-column[row], each) for row, each in basis.items() if row in column)])
            rows = sorted(rest, key=lambda row: _size(rest[row]))
            if index >= skipped:
                values = (_cleared(rest[row], [each[row] for each in basis.values() if row in each]) for row in rows)
                yield tuple(map(self.field.expression, sorted(values, key=_size)[:_KEPT]))
            if rows:
                pivot = total([(rest[rows[0]] ** -1, rest)])
                for row, each in basis.items():
                    if rows[0] in each:
                        basis[row] = total([(one, each), (-each[rows[0]], pivot)])
                basis[rows[0]] = pivot


def _cleared(value: RationalFunction, weights: Sequence[RationalFunction]) -> RationalFunction:
    """Return a value times the least common denominator of some weights."""
    common = value.field.one
    for weight in weights:
        common = common * weight.denominator / weight.denominator.gcd(common)
    return value * RationalFunction(value.field, common)


def _has_parameter(atom: Applied) -> bool:
    return bool(atom.template.free_symbols - set(map(slot, range(len(atom.arguments)))))


def _size(number: RationalFunction) -> tuple[int, int]:
    return number.numerator.total_degree(), len(number.numerator)


def _reads_outside(atom: Any) -> bool:
    return any(isinstance(read, Nodal) and read.node < 0 for read, _ in items_within({atom: 1}))
