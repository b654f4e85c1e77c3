"""Which condition a boundary rule imposes on a diffusing quantity, where, and how accurately."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import sympy
from sympy import Expr, Matrix

from lbmverify.algebra.dependence import solved
from lbmverify.algebra.identities import is_zero
from lbmverify.analysis.consistency.data_units import data_powers, given_data
from lbmverify.analysis.consistency.walls.layers import Layer, decaying_layers
from lbmverify.analysis.consistency.walls.strip import BoundaryStrip
from lbmverify.analysis.runs.long_waves import LongWaves
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import HalfLine
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.program import Side, TimeDerivative
from lbmverify.scheme.scheme import Scheme

POWERS = 6
"""The highest power of Δx in a wall's condition that is looked at."""


@dataclass(frozen=True)
class WallCondition:
    """The condition datum = weight (Δx ∂)^derivative u, at `position` nodes beyond the last. ∂ points inwards."""

    datum: str | None
    """None if the rule reads none that has an effect. Then the condition is that the right side is zero."""
    weight: Expr
    derivative: int
    """0 for a Dirichlet condition, and 1 for a Neumann condition. It is 2 for an extrapolation."""
    position: Expr
    order: int
    """The condition's relative error is O(Δx^order)."""
    is_sharp: bool
    """Whether the error was seen to have that order. Otherwise it may be smaller."""
    layer: int | None
    """The lowest power of Δx at which the first few nodes leave the smooth solution, if one was seen."""


@lru_cache(maxsize=64)
def wall_condition(scheme: Scheme, side: Side, moment: int) -> WallCondition:
    """Return what a side imposes on a conserved moment that diffuses.

    A long wave z^n exp(ε j) R(ε) solves the bulk scheme. With a layer that decays, it obeys the boundary rows too, if
    the datum is z^n G(ε). The series G is found one power of ε at a time. Since ε is Δx ∂/∂x, the rule imposes

        datum = G(Δx ∂) u = weight (Δx ∂)^d exp(-position Δx ∂) (1 + O(Δx^order)) u.

    So the position of a Dirichlet wall is where a steady linear profile takes the wall's value.
    """
    form = linear_form(scheme)
    line = form.half_line(side)
    waves = LongWaves(line.stencil, form, moment)
    if not is_zero(waves.rate(1)):
        raise NotApplicable("the scheme transports, so under Δt ∝ Δx² its speed grows without bound")
    derivatives, powers = scheme.program.derivatives, data_powers(scheme, side, time_power=2)
    readable = ({datum.name for datum in line.boundary.data} & given_data(scheme)) - set(derivatives)
    for name in sorted({datum.name for datum in line.boundary.data} & set(derivatives)):
        of, times = derivatives[name]
        if of not in readable or powers.get(name, 0) != powers.get(of, 0) + 2 * times:
            raise NotApplicable(f"the {side} boundary should read {name} beside {of}, with dx² or dt for each t")
    for with_layers in (False, True):  # most rules need none, and they cost a determinant
        layers = _layers_in_square_roots(line) if with_layers else []
        equations = _LayerEquations(line, waves, moment, layers, derivatives, form.lattice_velocity)
        for datum in (*sorted(readable), None):
            if condition := _condition(list(equations.series(datum)), datum):
                return condition
    raise Inconclusive(f"no Dirichlet or Neumann condition was found for the {side} boundary")


class _Term(NamedTuple):
    """A coefficient of G, and whether that power of ε has a layer in the conserved moment."""

    value: Expr
    has_layer: bool


def _condition(series: Sequence[_Term], datum: str | None) -> WallCondition | None:
    """Read the series G, of which too few terms may be known."""
    derivative = next((power for power, term in enumerate(series) if not is_zero(term.value)), len(series))
    if len(series) < derivative + 2:
        return None
    weight = series[derivative].value
    shifted = [term.value / weight for term in series[derivative:]]
    position = sympy.simplify(-shifted[1])

    def counts(power: int) -> bool:
        """A condition with no datum holds at all times, and u_t is D u_xx. So every second derivative is zero too."""
        return datum is not None or power < 0 or power % 2 == 1

    layer = next((power for power, term in enumerate(series) if term.has_layer and counts(power - derivative)), None)
    for power in range(2, len(shifted)):
        error = sum(shifted[power - i] * position**i / sympy.factorial(i) for i in range(power + 1))
        if counts(power) and not is_zero(error):
            return WallCondition(datum, weight, derivative, position, power, is_sharp=True, layer=layer)
    return WallCondition(datum, weight, derivative, position, len(shifted), is_sharp=False, layer=layer)


class _LayerEquations:
    """The equations of the memory and the first nodes, for a long wave and a layer.

    The layer has any values at those nodes that the rows read, and a multiple of each steady solution that decays.
    """

    def __init__(
        self,
        line: HalfLine,
        waves: LongWaves,
        moment: int,
        layers: Sequence[Layer],
        derivatives: Mapping[str, TimeDerivative],
        lattice_velocity: Expr,
    ) -> None:
        self.derivatives, self.lattice_velocity = derivatives, lattice_velocity
        self.line, self.waves, self.moment = line, waves, line.moments[moment, :]
        self.strip = strip = BoundaryStrip(line)
        decaying = [strip.state(layer.at_node).xreplace({layer.kappa: layer.root}) for layer in layers]
        self.layer = Matrix.hstack(sympy.eye(strip.step.cols, strip.finite), *decaying)

    def series(self, datum: str | None) -> Iterator[_Term]:
        """Yield the terms of G as far as they are found.

        With no datum, the first defect that no layer can remove takes its place. G then says how large it is.
        """
        strip = self.strip
        homogeneous = (strip.kept - strip.step) * self.layer
        entries = self._entries(datum)
        states: list[Matrix] = []
        terms: list[Expr] = []
        last = POWERS
        while (power := len(terms)) <= last:
            wave = strip.state(partial(self.waves.at_node, power=power))
            known = (strip.step - strip.kept) * wave
            for i in range(1, power + 1):
                known += terms[power - i] * entries[i] - self.waves.factor(i) * strip.kept * states[power - i]
            if datum is None and entries[0].is_zero_matrix and solved(homogeneous, known) is None:
                entries[0] = -known
            if (solution := solved(homogeneous.row_join(-entries[0]), known)) is None:
                return
            if not solution[strip.finite : -1, :].is_zero_matrix:
                last = min(last, power + 1)  # from ε² later on, such a layer's own change in time would count
            layer = self.layer * solution[:-1, :]
            states.append(wave + layer)
            terms.append(solution[-1])
            moments = layer[strip.memory :, :].reshape(strip.nodes, self.line.size) * self.moment.T
            yield _Term(terms[-1], has_layer=not all(map(is_zero, moments)))

    def _entries(self, datum: str | None) -> list[Matrix]:
        """Return, for each power of ε, the column by which the datum z^n enters the step from time 0."""
        columns = [sympy.zeros(self.strip.step.rows, 1) for _ in range(POWERS + 1)]
        for read, entry in self.line.boundary.data.items():
            name, times = self.derivatives.get(read.name, (read.name, 0))
            if name == datum:
                factors = self.waves.after_steps(1 - read.age, POWERS)
                for _ in range(times):  # in lattice units, ∂/∂t is λ log z
                    factors = [
                        self.lattice_velocity
                        * sum(self.waves.rate(i) * factors[power - i] for i in range(1, power + 1))
                        for power in range(POWERS + 1)
                    ]
                for column, factor in zip(columns, factors, strict=True):
                    column[: entry.rows, :] += factor * entry
        return columns


def _layers_in_square_roots(line: HalfLine) -> list[Layer]:
    """Return the layers whose roots the series can be computed with."""
    if any(block.free_symbols for block in line.stencil.values()):
        return []
    with contextlib.suppress(Inconclusive):
        return [layer for layer in decaying_layers(line, {})[0] if not layer.root.has(sympy.CRootOf)]
    return []
