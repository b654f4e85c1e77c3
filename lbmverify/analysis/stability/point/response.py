"""The response of the half-line to boundary data, as exact algebraic functions of z."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from math import comb, prod
from typing import TypeAlias

from flint import acb, acb_mat, acb_poly, fmpq

from lbmverify.algebra.algebraic.balls import TooCoarse, is_nonzero, refined
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, KAPPA, ONE, ROOT_VARIABLES, ZERO, Z
from lbmverify.algebra.algebraic.tower import Choice, Tower
from lbmverify.algebra.polynomials import Enclosure, Polynomial, coefficients, in_powers
from lbmverify.analysis.stability.point.dispersion import BulkResolvent, RootFamily
from lbmverify.analysis.stability.point.resolvent import Echelon, HalfLineProblem, Row, combined, lowest_terms
from lbmverify.errors import Inconclusive

Roots: TypeAlias = Mapping[RootFamily, Sequence[acb]]

_MOST_CHOICES = 1000
"""The determinant has a term for each way to choose the stable roots. With more, it takes minutes to write out."""


class StableFactor:
    """The polynomial in kappa whose roots are the stable ones. Its coefficients are the variables of `tower`."""

    def __init__(self, bulk: BulkResolvent) -> None:
        if (choices := prod(comb(family.size, family.stable) for family in bulk.families)) > _MOST_CHOICES:
            raise Inconclusive(
                f"the scheme has too many roots for exact algebra, with {choices} choices of stable ones"
            )
        self.bulk = bulk
        self.variables: dict[RootFamily, Sequence[int]] = {}
        factors, unused = [], list(ROOT_VARIABLES)
        for family in bulk.families:
            if family.stable == family.size:
                factors.append(family.polynomial**family.multiplicity)
            elif family.stable:
                if family.stable > len(unused):
                    raise Inconclusive(f"the scheme has more than {len(ROOT_VARIABLES)} stable roots")
                variables, unused = unused[: family.stable], unused[family.stable :]
                self.variables[family] = variables
                signed = [GENERATORS[variable] * (-1) ** k for k, variable in enumerate(variables, 1)]
                factors.append(in_powers([*reversed(signed), ONE], GENERATORS[KAPPA]) ** family.multiplicity)
        self.terms = coefficients(bulk.field.reduced(prod(factors, start=ONE)), KAPPA)
        self.tower = Tower(bulk.field, [Choice(family.terms, own) for family, own in self.variables.items()])

    def roots(self, z: acb) -> Roots:
        """Return each family's stable roots, at a z outside the unit circle."""
        return {family: family.smallest(family.roots(z)) for family in self.bulk.families}

    def at(self, z: acb) -> dict[int, acb]:
        """Return the value of each variable, over a ball outside the unit circle."""
        return self.values(z, self.roots(z))

    def values(self, z: acb, roots: Roots) -> dict[int, acb]:
        """Return the value of each variable, given z and each family's stable roots."""
        values = {Z: z, ALPHA: self.bulk.field.alpha.ball()}
        for family, variables in self.variables.items():
            *symmetric_functions, _ = acb_poly.from_roots([-root for root in roots[family]]).coeffs()
            values |= dict(zip(variables, reversed(symmetric_functions), strict=True))
        return values


@dataclass(frozen=True)
class Response:
    """Each value near the boundary, for each row that data can enter, as a numerator over `determinant`.

    Values further in follow by the recurrence of the stable factor, whose coefficients are bounded for |z| >= 1.
    So they have no worse a pole.
    """

    stable: StableFactor
    determinant: Polynomial
    """The Kreiss-Lopatinskii determinant, less the factors that every numerator has."""
    raw: Sequence[Polynomial]
    """The numerators of all components and of the memory."""
    free: Sequence[Polynomial]
    """Those of the values that the scheme's equations leave free."""
    moments: Mapping[str, Sequence[Polynomial]]
    conditions: Sequence[Sequence[Polynomial]]
    """What the recurrence of the stable factor asks of the free values."""
    divisor: Polynomial
    """The denominator of the other values, in terms of the free ones."""

    def is_bounded(self, values: Mapping[int, acb]) -> bool:
        """Return True if balls show that there is no pole within them. False decides nothing.

        The determinant uses only as many conditions as it needs, so it has zeros at which the others do the job.
        """
        determinant, divisor = self._enclosures
        if is_nonzero(determinant(values)):
            return True
        if not (self.conditions and is_nonzero(divisor(values))):
            return False
        matrix = acb_mat([[entry(values) for entry in row] for row in self._conditions])
        return is_nonzero((matrix.mid().conjugate().transpose() * matrix).det())

    def deciding(self, values: Mapping[int, acb]) -> Sequence[Polynomial]:
        """Return numerators among which one has the worst pole: the free ones, if the others follow without a pole."""
        _, divisor = self._enclosures
        return self.free if is_nonzero(divisor(values)) else self.raw

    @cached_property
    def _enclosures(self) -> tuple[Enclosure, Enclosure]:
        return Enclosure(self.determinant), Enclosure(self.divisor)

    @cached_property
    def _conditions(self) -> list[list[Enclosure]]:
        return [list(map(Enclosure, row)) for row in self.conditions]


def response(problem: HalfLineProblem) -> Response:
    """Return the solution that decays away from the boundary, for |z| > 1 and a stable bulk.

    It obeys the scheme's equations and, away from the boundary, the recurrence of the stable factor:

        product over the stable roots of (T - kappa) U[j] = 0,   where T U[j] = U[j+1].

    That needs no eigenvectors, so multiple roots are no special case. Any of these equations that determine U will do.
    They are picked by their rank at one z, where a ball that excludes zero proves a pivot.
    """
    field, stable, settled = problem.field, StableFactor(problem.bulk), problem.settled
    nodes = max(1, settled + len(stable.terms) - 1)
    lowest_offset, highest_offset = min(0, problem.stencil[0][0]), problem.stencil[-1][0]
    width = max(1, min(problem.bulk.outgoing, highest_offset - lowest_offset))
    system = problem.equations(nodes + width, with_data=True)
    divisor, general = system.solved(range(problem.column(nodes + width)))
    free = [column for column in general if column not in system.rows]
    recurrences = (
        combined({problem.column(node + k, i): term for k, term in enumerate(stable.terms)}, general, field)
        for node in range(settled, settled + width)
        for i in range(problem.size)
    )
    conditions = sorted(filter(None, recurrences), key=_term_count) if free else []
    determinant, chosen = refined(partial(_free_values, stable, conditions, free), "the rank of the boundary problem")
    chosen |= {-datum: {-datum: determinant} for datum in range(1, len(problem.ruled) + 1)}
    numerators = {column: combined(general[column], chosen, field) for column in {*range(problem.column(nodes)), *free}}
    determinant, numerators = lowest_terms(field.reduced(determinant * divisor), numerators, field)
    moments = {
        name: _distinct([combined(problem.moment(i, node), numerators, field) for node in range(nodes)])
        for i, name in enumerate(problem.moment_names)
    }
    matrix = [[row.get(column, ZERO) for column in free] for row in conditions]
    raw, of_free = _distinct(list(numerators.values())), _distinct([numerators[column] for column in free])
    return Response(stable, determinant, raw, of_free, moments, matrix, divisor)


def _term_count(row: Row) -> int:
    return sum(len(entry) for entry in row.values())


def _free_values(
    stable: StableFactor, conditions: Sequence[Row], free: Sequence[int], bits: int
) -> tuple[Polynomial, dict[int, Row]]:
    """Solve for the free values, from the first conditions that are independent."""
    # Any z outside the circle will do. It moves with the precision, in case the rank falls at one.
    z = acb(fmpq(bits + 73, 61), fmpq(bits + 25, 97))
    values = stable.at(z)
    system = Echelon(stable.bulk.field, lambda entry: is_nonzero(Enclosure(entry)(values)))
    independent: list[list[acb]] = []
    for row in conditions:
        if len(system.rows) < len(free):
            matrix = acb_mat([*independent, [Enclosure(row.get(column, ZERO))(values) for column in free]])
            if is_nonzero((matrix * matrix.mid().conjugate().transpose()).det()):
                independent = matrix.tolist()
                system.add(row)
    if len(system.rows) < len(free):
        raise TooCoarse
    return system.solved(free)


def _distinct(rows: Sequence[Row]) -> list[Polynomial]:
    """Return the entries, shortest first, without those that are a constant times another."""
    found: list[Polynomial] = []
    for entry in sorted((entry for row in rows for entry in row.values() if entry), key=len):
        if (monic := entry / entry.leading_coefficient()) not in found:
            found.append(monic)
    return found
