"""The response of a half-line to boundary data, with the parameters as symbols, and the roots kappa eliminated."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import sympy
from sympy import Expr

from lbmverify.algebra.polynomials import (
    Polynomial,
    Rows,
    common_factor,
    degree,
    dot,
    factors,
    norm,
    null_space,
    replaced,
    resultant,
    solved,
)
from lbmverify.algebra.stratum import KAPPA, ROOTS, Stratum, Z
from lbmverify.analysis.stability.region.bulk import Bulk
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT, with_variables
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import HalfLine


class _Solution(NamedTuple):
    """The determinant, and the numerators that are not zero."""

    determinant: Polynomial
    of_values: list[Polynomial]
    of_moments: list[Polynomial]


@dataclass(frozen=True)
class SymbolicResponse:
    """Each value near the boundary is one of `numerators` over the Kreiss-Lopatinskii `determinant`.

    Both are polynomials in z, the stable roots and the parameters. The solution is sought as

        U[j] = sum over the stable roots of a(kappa) v(z, kappa) kappa^j + sum of b[i] W[i][j],

    where the W[i] are the solutions that end after a few nodes, and the memory (Gustafsson, Kreiss and Sundström 1972).
    Each term satisfies the bulk equations identically. So wherever the determinant doesn't vanish for every z, the sum
    that satisfies the boundary rows is the response, which is unique for large z.
    """

    half_line: HalfLine
    stratum: Stratum
    bulk: Bulk
    column: int = 0
    """Which of the vectors of a wave is used. Where that vanishes, so do the determinant and the numerators."""
    divisor: Expr = sympy.S.One
    """A polynomial in 1/z and the one stable root, by which the response is divided."""

    @cached_property
    def determinant(self) -> Polynomial:
        if self.divisor == 1:
            return self._solution.determinant
        divisor, _ = with_variables(self.stratum, {FREQUENCY: Z, ROOT: KAPPA}).ratio(self.divisor)
        return self._solution.determinant * (divisor if self.bulk.stable_roots else divisor.subs({KAPPA: 0}))

    @property
    def numerators(self) -> list[Polynomial]:
        return self._solution.of_values + self._solution.of_moments

    @property
    def moment_numerators(self) -> list[Polynomial]:
        return self._solution.of_moments

    @cached_property
    def candidates(self) -> list[Polynomial]:
        """The factors of the determinant's norm. Each mode is a root of one."""
        return self.norms(self.determinant)

    def norms(self, polynomial: Polynomial) -> list[Polynomial]:
        """Return the factors, in z and the parameters, that vanish where `polynomial` does at some choice of roots.

        Raises Inconclusive if it vanishes for every z at some choice.
        """
        found = factors([polynomial])
        for variable, relation in reversed(self._relations):
            found = factors(_nonzero([norm(each, {variable: relation}) for each in found]))
        return factors(_nonzero([self.stratum.norm(each) for each in found]))

    @cached_property
    def rows(self) -> list[tuple[list[Polynomial], Polynomial]]:
        """The numerators and the denominator of each row of the step: the boundary's, then the bulk's."""
        matrix, blocks = self.half_line.boundary.matrix, self.half_line.stencil.values()
        inside = ([entry for block in blocks for entry in block.row(i)] for i in range(self.bulk.size))
        return [self.stratum.cleared(row) for row in (*matrix.tolist(), *inside)]

    def residual(self, branch: Polynomial) -> Polynomial:
        """Return what is left of a wave in the one combination of boundary rows that the other solutions satisfy."""
        size, rows = self.half_line.boundary.matrix.rows, list(self._boundary_rows())
        others = [[dot(row, column[: len(row)]) for row in rows] for column in self._local]
        weights = null_space(others or [[self._zero] * size])
        if len(weights) != 1:
            raise Inconclusive("the boundary rows don't leave one condition on the waves")
        return dot(weights[0], self._left_of_wave(branch))

    def _left_of_wave(self, branch: Polynomial) -> list[Polynomial]:
        """Return what each boundary row leaves of a wave. A row that only repeats the bulk leaves nothing."""
        wave = self._wave(branch)
        left = [dot(row, wave[: len(row)]) for row in self._boundary_rows()]
        return [each if each % branch else self._zero for each in left]

    def vector(self, branch: Polynomial) -> list[Polynomial]:
        """Return the values of a wave at the boundary node."""
        vectors = self.bulk.waves(branch)
        return vectors[self.column % len(vectors)]

    def moments_of(self, wave: list[Polynomial]) -> list[Polynomial]:
        """Return the conserved moments of a node's values."""
        return [dot(row, wave) for row in self._moments]

    @cached_property
    def _zero(self) -> Polynomial:
        return self.bulk.context.constant(0)

    def _unit(self, place: int, length: int) -> list[Polynomial]:
        """Return the vector that is 1 at one place."""
        return [self._zero + 1 if i == place else self._zero for i in range(length)]

    @cached_property
    def _moments(self) -> Rows:
        moments = self.half_line.moments
        return [self.stratum.cleared(moments.row(i))[0] for i in range(moments.rows)]

    @cached_property
    def _relations(self) -> list[tuple[int, Polynomial]]:
        """For each variable, the polynomial whose roots are those of its branch that the earlier variables leave."""
        return [
            pair
            for branch, variables in self.bulk.stable_branches
            for pair in zip(variables, differences(branch, variables), strict=True)
        ]

    @cached_property
    def _finite(self) -> Rows:
        """The solutions that end after a few nodes: there is one for each root that is always 0."""
        bulk, nodes = self.bulk, self.half_line.boundary.nodes
        wanted = nodes * bulk.size - bulk.stable_roots
        if not wanted:
            return []
        for length in range(nodes, nodes + bulk.zero_roots + 1):
            rows = [row for node in range(nodes, length + bulk.behind + 1) for row in self._bulk_rows(node, length)]
            basis = null_space(rows)
            if len(basis) == wanted:
                return basis
        raise Inconclusive("the solutions of the bulk equations were not all found")

    def _bulk_rows(self, node: int, length: int) -> Rows:
        """Return the bulk equations at a node, for a solution that ends after `length` nodes."""
        size = self.bulk.size
        blocks = [self.bulk.blocks.get(other - node, [[self._zero] * size] * size) for other in range(length)]
        return [[entry for block in blocks for entry in block[i]] for i in range(size)]

    def _boundary_rows(self) -> Iterator[list[Polynomial]]:
        for i, (numerators, denominator) in enumerate(self.rows[: -self.bulk.size]):
            row = [-numerator for numerator in numerators]
            row[i] = row[i] + self.stratum.context.gen(Z) * denominator
            yield row

    @cached_property
    def first_wave_node(self) -> int:
        """The node from which on the response is made of waves alone."""
        ends = (len(vector) // self.bulk.size for vector in self._finite)
        return max([self.half_line.boundary.nodes, *ends])

    @property
    def _seen(self) -> int:
        """How many nodes show every pole. Further in, a recurrence with bounded coefficients gives the values."""
        return self.first_wave_node + self.bulk.stable_roots

    def _padded(self, values: list[Polynomial]) -> list[Polynomial]:
        length = len(self.half_line.boundary.memory) + self.bulk.size * max(self._seen, self.half_line.boundary.reach)
        return (values + [self._zero] * length)[:length]

    @cached_property
    def _local(self) -> Rows:
        """The solutions other than the waves, as values of the memory and then of the nodes."""
        memory = len(self.half_line.boundary.memory)
        in_memory = [self._unit(k, memory) for k in range(memory)]
        on_nodes = [[self._zero] * memory + each for each in self._finite]
        return [self._padded(vector) for vector in in_memory + on_nodes]

    def _wave(self, branch: Polynomial) -> list[Polynomial]:
        kappa, vector, boundary = self.stratum.context.gen(KAPPA), self.vector(branch), self.half_line.boundary
        nodes = [entry * kappa**j for j in range(max(self._seen, boundary.reach)) for entry in vector]
        return [self._zero] * len(boundary.memory) + nodes

    @cached_property
    def _solution(self) -> _Solution:
        bulk, boundary = self.bulk, self.half_line.boundary
        if bulk.stable_roots + bulk.zero_roots != bulk.behind * bulk.size:
            raise Inconclusive("a stable root is multiple at every z")
        if bulk.stable_roots > ROOTS:
            raise Inconclusive(f"proofs take at most {ROOTS} stable roots")
        if not boundary.matrix.rows:
            return _Solution(self._zero + 1, [], [])
        columns, memory, size, seen = list(self._local), len(boundary.memory), bulk.size, self._seen
        matrix = [[dot(row, column[: len(row)]) for column in columns] for row in self._boundary_rows()]
        for branch, variables in bulk.stable_branches:
            # Divided differences of the waves stay independent where two stable roots meet.
            by_entry = [differences(entry, variables) for entry in self._wave(branch)]
            columns += [list(column) for column in zip(*by_entry, strict=True)]
            for row, left in zip(matrix, self._left_of_wave(branch), strict=True):
                row += differences(left, variables)
        data = []
        for k in boundary.ruled:
            _, denominator = self.rows[k]
            data.append([denominator * entry for entry in self._unit(k, len(matrix))])
        determinant, amplitudes = solved(matrix, data)
        _nonzero([determinant])
        of_values: list[Polynomial] = []
        of_moments: list[Polynomial] = []
        for each in amplitudes:
            values = [dot(each, [column[i] for column in columns]) for i in range(memory + size * seen)]
            nodes = [values[start : start + size] for start in range(memory, len(values), size)]
            of_values += filter(None, values)
            of_moments += filter(None, (moment for node in nodes for moment in self.moments_of(node)))
        common = common_factor([determinant, *of_values, *of_moments])
        return _Solution(determinant / common, *([each / common for each in own] for own in (of_values, of_moments)))


def simplest_first(responses: Iterable[SymbolicResponse]) -> list[SymbolicResponse]:
    """Order the response's forms, one for each vector of the waves, by the needless zeros and length of D."""
    return sorted(
        responses, key=lambda each: (count_of_roots(each.candidates), sum(map(len, factors([each.determinant]))))
    )


def count_of_roots(polynomials: list[Polynomial]) -> int:
    return sum(degree(each, Z) for each in polynomials)


def differences(polynomial: Polynomial, variables: range) -> list[Polynomial]:
    """Return the divided differences in kappa: at the first variable, at the first two, and so on."""
    gen = polynomial.context().gen
    found = [replaced(polynomial, KAPPA, gen(variables[0]))]
    for k in variables[:-1]:
        found.append((replaced(found[-1], k, gen(k + 1)) - found[-1]) / (gen(k + 1) - gen(k)))
    return found


def _nonzero(polynomials: Sequence[Polynomial]) -> list[Polynomial]:
    if any(each.is_zero() for each in polynomials):
        raise Inconclusive("a resultant of the bulk and boundary symbols vanishes for every z")
    return list(polynomials)


def on_branches(response: SymbolicResponse, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the factors that vanish where a polynomial in z and one kappa does, on a branch where it is not zero."""
    found = []
    for each in factors(polynomials):
        if degree(each, KAPPA) == 0:
            found.append(each)
        else:
            found += [resultant(branch, each, KAPPA) for branch in response.bulk.branches]
    return factors(_nonzero([response.stratum.norm(each) for each in factors(found)]))
