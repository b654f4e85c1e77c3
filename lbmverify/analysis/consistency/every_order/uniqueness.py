"""Show that no single order has another recurrence than the one with the order as a symbol.

A single order may read any number of nodes, and there a tail is no unknown of its own. So each value is tested on a
few first states, kappa^j and j kappa^(j - 1) in one component, on which Y = (1 + r x)^order is known for every order.
Values that are independent on those states are independent. The shift maps the states to one another, so beyond the
boundary's reach as many nodes as there are states span all the others.
"""

from collections.abc import Iterator, Sequence

import sympy
from sympy import Expr

from lbmverify.algebra.coefficients import CoefficientField
from lbmverify.analysis.consistency.corresponding.combination import Applied, Combination, Nodal, Tail, total
from lbmverify.analysis.consistency.corresponding.recurrence import Place
from lbmverify.analysis.consistency.corresponding.uniqueness import Locus, Uniqueness
from lbmverify.analysis.consistency.every_order.derivation import OpenDerivation

_DERIVATIVES = 2
"""How many states each kappa has. Y must have a zero of this order at -1/r."""
_ORDINARY = sympy.Integer(2)
"""Any kappa would do at which the bulk has nothing special."""


class OpenUniqueness(Uniqueness):
    """The loci for all orders from `least` on. They may hold the order."""

    def __init__(self, derivation: OpenDerivation) -> None:
        super().__init__(derivation)
        operators = derivation.operators
        self.least = operators.least + _DERIVATIVES
        zeros = (-1 / ratio for ratio in operators.ratios if ratio.is_number)
        self._kappas = list(dict.fromkeys([sympy.S.One, -sympy.S.One, *zeros]))
        self._powers = {
            (ratio, kappa): _power_at(ratio, kappa, operators.opened.order, operators.exponent)
            for ratio in operators.ratios
            for kappa in self._kappas
        }
        self._bases = [(1 + ratio * kappa,) for ratio, kappa in self._powers if ratio.free_symbols]
        values = (value for pair in self._powers.values() for value in pair)
        self.field = CoefficientField([*derivation.field.generators, *self._kappas, *values])

    def loci(self, places: Sequence[Place]) -> list[Locus]:
        found = super().loci(places)
        return [*found, *self._bases] if found else []

    def _scale_of_flux(self) -> None:
        """The order varies too."""

    def _linear_part(self, value: Combination) -> Combination:
        parts = []
        for atom, weight in value.items():
            if image := self._on_states(atom):
                numbers = {state: self.field.number(each) for state, each in image.items()}
                parts.append((self.field.number(self.derivation.field.expression(weight)), numbers))
        return total(parts)

    def _on_states(self, atom: object) -> dict[tuple[str, Expr, int], Expr]:
        """Return an atom's generating function and its derivative at each kappa, or nothing if it is nonlinear."""
        ratio = None
        if isinstance(atom, Applied) and isinstance(atom.template, Tail):
            ratio, ((atom, _),) = atom.template.args[0], atom.arguments[0]
        if not isinstance(atom, Nodal):
            return {}
        found = {}
        for kappa in self._kappas:
            power, slope = (1, 0) if ratio is None else self._powers[ratio, kappa]
            found[atom.name, kappa, 0] = kappa**atom.node * power
            found[atom.name, kappa, 1] = kappa**atom.node * (slope + atom.node / kappa * power)
        return found

    def _moments(self, place: Place, levels: int, warm_up: int) -> list[Nodal]:
        """Return those beyond the boundary's reach, and then the others."""
        if place.side is None:
            return super()._moments(place, levels, warm_up)
        beyond = range(_DERIVATIVES * len(self._kappas))
        times, names = range(warm_up, warm_up + levels), self.derivation.formulas.moments
        far = [Nodal(name, t, self._reached(place, t) + i) for t in times for name in names for i in beyond]
        return [*far, *self._near(place, levels, warm_up)]

    def _near(self, place: Place, levels: int, warm_up: int) -> list[Nodal]:
        times, names = range(warm_up, warm_up + levels), self.derivation.formulas.moments
        return [Nodal(name, t, node) for t in times for name in names for node in range(self._reached(place, t))]

    def _reached(self, place: Place, time: int) -> int:
        assert place.side is not None
        return self.derivation.formulas.reached(place.side, time)

    def _where_not_unique(self, place: Place, levels: int, warm_up: int) -> Iterator[Locus]:
        if place.side is None:
            yield from Uniqueness(self.derivation).loci([place])
            return
        run, near = self.derivation.run(place.side), self._near(place, levels, warm_up)
        far = [each for each in self._moments(place, levels, warm_up) if each not in near]
        yield from self._independent(*([self._linear_part(run.value(each)) for each in part] for part in (far, near)))
        # Those beyond are independent of each other if their generating functions are so at one kappa.
        first = (run.value(each) for each in far if each.node == self._reached(place, each.time))
        yield from self._independent([], list(map(self._at_ordinary_kappa, first)))

    def _at_ordinary_kappa(self, value: Combination) -> Combination:
        weights = ((atom, self.derivation.field.expression(weight)) for atom, weight in value.items())
        return total(
            (self.field.number(weight), {atom.name: self.field.number(_ORDINARY**atom.node)})
            for atom, weight in weights
            if isinstance(atom, Nodal)
        )


def _power_at(ratio: Expr, kappa: Expr, order: Expr, exponent: Expr) -> tuple[Expr, Expr]:
    """Return (1 + ratio x)^exponent and its derivative at x = kappa."""
    base = sympy.cancel(1 + ratio * kappa)
    if base == 0:
        return sympy.S.Zero, sympy.S.Zero
    value = base**order * base ** (exponent - order)
    return value, exponent * ratio * value / base
