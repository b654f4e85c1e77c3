"""The response of the half-line to boundary data, as exact algebraic functions of z."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod

from flint import acb, acb_poly, fmpq

from lbmverify.analysis.algebraic.balls import TooCoarse, is_nonzero, refined
from lbmverify.analysis.algebraic.ring import (
    ALPHA,
    GENERATORS,
    KAPPA,
    ONE,
    ROOT_VARIABLES,
    Enclosure,
    Polynomial,
    Z,
    coefficients,
    in_powers,
)
from lbmverify.analysis.algebraic.tower import Choice, Tower
from lbmverify.analysis.stability.dispersion import Dispersion
from lbmverify.analysis.stability.resolvent import Problem, Row, combined
from lbmverify.errors import Inconclusive


class StableFactor:
    """The polynomial in kappa whose roots are the stable ones. Its coefficients are the variables of `tower`."""

    def __init__(self, bulk: Dispersion) -> None:
        self.bulk = bulk
        self._choices: dict[int, Choice] = {}
        factors, unused = [], list(ROOT_VARIABLES)
        for i, family in enumerate(bulk.families):
            if family.stable == family.size:
                factors.append(family.polynomial**family.multiplicity)
            elif family.stable:
                if family.stable > len(unused):
                    raise Inconclusive(f"the scheme has more than {len(ROOT_VARIABLES)} stable roots")
                variables, unused = unused[: family.stable], unused[family.stable :]
                self._choices[i] = Choice(family.terms, variables)
                signed = [GENERATORS[variable] * (-1) ** k for k, variable in enumerate(variables, 1)]
                factors.append(in_powers([*reversed(signed), ONE], GENERATORS[KAPPA]) ** family.multiplicity)
        self.terms = coefficients(bulk.field.reduced(prod(factors, start=ONE)), KAPPA)
        self.tower = Tower(bulk.field, list(self._choices.values()))

    def roots(self, z: acb) -> list[Sequence[acb]]:
        """Return each family's stable roots, at a z outside the unit circle."""
        return [family.smallest(family.roots(z)) for family in self.bulk.families]

    def values(self, z: acb, roots: Sequence[Sequence[acb]]) -> dict[int, acb]:
        """Return the value of each variable, given z and each family's stable roots."""
        values = {Z: z, ALPHA: self.bulk.field.alpha.ball()}
        for i, choice in self._choices.items():
            symmetric = acb_poly.from_roots([-root for root in roots[i]]).coeffs()[-2::-1]
            values |= dict(zip(choice.variables, symmetric, strict=True))
        return values


@dataclass(frozen=True)
class Response:
    """Each value near the boundary, for each row that data can enter, as a numerator over `determinant`.

    Values further in follow by the recurrence of the stable factor, whose coefficients are bounded for |z| >= 1.
    So they have no worse a pole.
    """

    stable: StableFactor
    determinant: Polynomial
    raw: Sequence[Polynomial]
    """The numerators of all components and of the memory."""
    moments: Mapping[str, Sequence[Polynomial]]


def response(problem: Problem) -> Response:
    """Return the solution that decays away from the boundary, for |z| > 1 and a stable bulk.

    It obeys the scheme's equations and the recurrence of the stable factor. Any of those that determine it will do,
    and they are picked by their rank at one z, where a ball that excludes zero proves a pivot.
    """
    stable, settled = StableFactor(problem.bulk), problem.settled
    nodes = max(1, settled + len(stable.terms) - 1)
    width = max(1, min(problem.bulk.outgoing, problem.stencil[-1][0] - min(0, problem.stencil[0][0])))

    def solved(bits: int) -> tuple[Polynomial, dict[int, Row]]:
        z = acb(fmpq(bits + 73, 61), fmpq(bits + 25, 97))
        values = stable.values(z, stable.roots(z))
        system = problem.equations(nodes + width, with_data=True)
        for node in range(settled, settled + width):
            for i in range(problem.size):
                if len(system.rows) < problem.column(nodes + width):
                    row = {problem.column(node + k, i): term for k, term in enumerate(stable.terms)}
                    system.add(row, lambda entry: is_nonzero(Enclosure(entry)(values)))
        if len(system.rows) < problem.column(nodes + width):
            raise TooCoarse
        return system.solved(range(problem.column(nodes)))

    determinant, numerators = refined(solved, "the rank of the boundary problem")
    moments = {
        name: _distinct([combined(problem.moment(i, node), numerators, problem.field) for node in range(nodes)])
        for i, name in enumerate(problem.moment_names)
    }
    return Response(stable, determinant, _distinct(list(numerators.values())), moments)


def _distinct(rows: Sequence[Row]) -> list[Polynomial]:
    """Return the entries, shortest first, without those that are a polynomial times another."""
    found: list[Polynomial] = []
    for entry in sorted((entry for row in rows for entry in row.values() if entry), key=len):
        if all(entry % other for other in found):
            found.append(entry / entry.leading_coefficient())
    return found
