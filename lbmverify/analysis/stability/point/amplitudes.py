"""Split the solutions that obey a boundary's rules into waves kappa^j."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod

from flint import acb

from lbmverify.algebra.algebraic.fixed_ring import GENERATORS, KAPPA, ONE, ZERO
from lbmverify.algebra.polynomials import Enclosure, Polynomial, coefficients, in_powers
from lbmverify.analysis.stability.point.dispersion import RootFamily
from lbmverify.analysis.stability.point.resolvent import HalfLineProblem, Row, combined
from lbmverify.errors import Inconclusive


@dataclass(frozen=True)
class Amplitude:
    """The amplitude of the wave kappa at the boundary node, `row[i]/divisor`, in each solution i of a basis."""

    row: Sequence[Polynomial]
    divisor: Polynomial

    def of(self, variable: int) -> "Amplitude":
        """Return it with another variable in place of kappa."""

        def renamed(polynomial: Polynomial) -> Polynomial:
            return in_powers(coefficients(polynomial, KAPPA), GENERATORS[variable])

        return Amplitude([renamed(entry) for entry in self.row], renamed(self.divisor))

    def at(self, values: Mapping[int, acb]) -> list[acb]:
        divisor = Enclosure(self.divisor)(values)
        return [Enclosure(entry)(values) / divisor for entry in self.row]


def amplitudes(problem: HalfLineProblem) -> dict[RootFamily, Amplitude]:
    """Return the amplitudes of each family's waves, in the first conserved moment or component that they show in.

    Away from the boundary a solution is a sum of waves, u[j] = sum over the roots of a(kappa) kappa^j. Let P be the
    dispersion relation, and T the shift from one node to the next. Then P(T)/(T - kappa) removes all waves but one:

        a(kappa) kappa^j = (P(T)/(T - kappa)) u[j] / P'(kappa).
    """
    families, kappa, start = problem.bulk.families, GENERATORS[KAPPA], problem.settled
    unstable_roots = sum(family.size - family.stable for family in families)
    if problem.bulk.outgoing != unstable_roots or any(family.multiplicity > 1 for family in families):
        raise Inconclusive("two waves have the same kappa at every z, so their amplitudes cannot be told apart")
    relation = problem.field.reduced(prod((family.polynomial for family in families), start=ONE))
    terms = coefficients(relation, KAPPA)
    nodes = start + len(terms) - 1
    system = problem.equations(nodes, with_data=False)
    _, solutions = system.solved(range(problem.column(nodes)))
    basis = [column for column in solutions if column not in system.rows]
    found = {}
    for family in families:
        observed = _observed(problem, family)
        weights = {
            column + (start + i) * problem.size: weight * in_powers(terms[i + 1 :], kappa)
            for i in range(len(terms) - 1)
            for column, weight in observed.items()
        }
        row = combined(weights, solutions, problem.field)
        found[family] = Amplitude(
            [row.get(column, ZERO) for column in basis], relation.derivative(KAPPA) * kappa**start
        )
    return found


def _observed(problem: HalfLineProblem, family: RootFamily) -> Row:
    """Return the first conserved moment at node 0, or else component, in which the family's waves are not zero."""
    moments = [problem.moment(i, 0) for i in range(len(problem.moment_names))]
    components = [{problem.column(0, i): ONE} for i in range(problem.size)]
    for weights in moments + components:
        for column in zip(*problem.bulk.numerators, strict=True):
            entry = sum((weight * column[place - problem.memory] for place, weight in weights.items()), ZERO)
            if problem.field.reduced(entry) % family.polynomial:
                return weights
    raise AssertionError("a resolvent in lowest terms has a pole on each factor of its denominator")
