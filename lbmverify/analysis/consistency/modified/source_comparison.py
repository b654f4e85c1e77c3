"""Decide whether two ways of writing a scheme's sources give the same values at every time."""

from collections.abc import Iterator
from typing import NamedTuple

from sympy import Expr

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.analysis.consistency.corresponding import Place
from lbmverify.analysis.consistency.corresponding.combination import Supplied, converted, expression_of
from lbmverify.analysis.consistency.corresponding.formulas import formulas_of
from lbmverify.analysis.consistency.corresponding.trajectory import Trajectory
from lbmverify.scheme.printing import sum_text
from lbmverify.scheme.program import Datum, Side
from lbmverify.scheme.scheme import Scheme


class SourceDifference(NamedTuple):
    """One source at one time, as each of two schemes has it, and the first value minus the second."""

    first: str
    second: str
    value: Expr


def differences(one: Scheme, other: Scheme, side: Side) -> Iterator[SourceDifference]:
    """Yield the sources of a side that two schemes write differently. If each value is zero, they agree for ever.

    Past the times that are given, the difference obeys the product of the two recurrences. So it is zero for ever if
    it is zero for as many more steps as they have terms.
    """
    both = [formulas_of(scheme, False) for scheme in (one, other)]
    field = CoefficientField(weight for formulas in both for weight in formulas.weights)
    runs = [Trajectory(formulas, field.number, side, from_equilibrium=True, sources=True) for formulas in both]
    reads = one.program.step.boundaries[side].reads.values()
    for name in sorted({read.name for read in reads if isinstance(read, Datum)}):
        sourced = [formulas for formulas in both if name in formulas.program.sources]
        given = max((time for formulas in sourced for time in formulas.program.sources[name].first), default=1)
        for time in range(1, given + sum(formulas.source_depth(name) for formulas in sourced) + 2):
            first, second = (run.value(Supplied(name, time)) for run in runs)
            if first != second:
                place = Place(name, side, step=time)
                first, second = (converted(value, field.expression) for value in (first, second))
                texts = (f"{name}[{time}] = {sum_text(place.terms(each))}" for each in (first, second))
                yield SourceDifference(
                    next(texts), next(texts), expression_of(first, place.label) - expression_of(second, place.label)
                )
