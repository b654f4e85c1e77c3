"""Write out a collision that is given by one rate, by two, or by moments with their equilibria and rates."""

import sympy
from sympy import Expr

from lbmverify.errors import InputError, Location, suggestion
from lbmverify.scheme.definition import Definition, Moment
from lbmverify.scheme.document import location_of
from lbmverify.scheme.syntax import Formula, Node, parse
from lbmverify.scheme.velocity_set import VelocitySet, filled, formula_of


def with_plain_collision(definition: Definition, location: Location) -> Definition:
    """Return the definition with `relaxation` and `moments` written out as `equilibrium` and `collision`.

    An entry that `collision` has already is kept.
    """
    if not definition.relaxation and not definition.moments:
        return definition
    if not definition.velocities:
        raise InputError("'relaxation' and 'moments' belong to a lattice scheme, which has 'velocities'", location)
    lattice = VelocitySet(definition)
    basis = _Basis(lattice) if definition.moments else None
    collision = basis.collision() if basis and not definition.relaxation else _relaxed(lattice)
    update = {
        "equilibrium": basis.equilibrium() if basis else definition.equilibrium,
        "collision": collision | definition.collision,
    }
    return definition.model_copy(update={**update, "relaxation": None, "moments": {}})


def _relaxed(lattice: VelocitySet) -> dict[str, Formula]:
    rates = lattice.definition.relaxation
    assert rates is not None
    if isinstance(rates, Formula):
        return {f: formula_of(filled(f"{f} + _*({f}_eq - {f})", _=rates.tree), rates.location) for f in lattice.names}
    collision = {}
    for f in lattice.names:
        try:
            back = lattice.opposite(f)
        except InputError as error:
            raise InputError(error.message, error.location or rates.odd.location) from None
        template = f"{f} + (_even + _odd)/2*({f}_eq - {f}) + (_even - _odd)/2*({back}_eq - {back})"
        collision[f] = formula_of(filled(template, _even=rates.even.tree, _odd=rates.odd.tree), rates.even.location)
    return collision


class _Basis:
    """The conserved moments and then the others, which together must determine the populations."""

    def __init__(self, lattice: VelocitySet) -> None:
        self.lattice = lattice
        self.definition = definition = lattice.definition
        self.moments = definition.moments
        self.location = next(iter(self.moments.values())).moment.location
        for name in self.moments.keys() & definition.conserved.keys():
            raise InputError(f"'{name}' is conserved; 'moments' lists only those that relax", location_of(name))
        formulas = [*definition.conserved.values(), *(entry.moment for entry in self.moments.values())]
        if len(formulas) != len(lattice.names):
            problem = f"{len(lattice.names)} populations need as many moments, with the conserved ones"
            raise InputError(f"{problem}; there are {len(formulas)}", self.location)
        matrix = sympy.Matrix([lattice.weights(formula) for formula in formulas])
        try:
            self.inverse = matrix.inv()
        except ValueError:
            repeated = next(formula for i, formula in enumerate(formulas) if matrix[: i + 1, :].rank() <= i)
            raise InputError("this moment is a combination of those before it", repeated.location) from None

    def equilibrium(self) -> dict[str, Formula]:
        given = self.definition.equilibrium
        if all(entry.equilibrium is None for entry in self.moments.values()):
            return given
        for name in given.keys() - self.lattice.names:
            problem = f"unknown name '{name}' in 'equilibrium'{suggestion(name, self.lattice.names)}"
            raise InputError(problem, location_of(name))
        values = [Node("name", name) for name in self.definition.conserved]
        for name, entry in self.moments.items():
            if entry.equilibrium is None and len(given) < len(self.lattice.names):
                raise InputError(f"the moment '{name}' needs an equilibrium", location_of(name))
            values.append(_at_equilibrium(entry, {f: formula.tree for f, formula in given.items()}))
        return {
            f: formula_of(Node("+", args=_weighted(self.inverse[i, :], values)), self.location)
            for i, f in enumerate(self.lattice.names)
        }

    def collision(self) -> dict[str, Formula]:
        changes = []
        for name, entry in self.moments.items():
            if entry.rate is None:
                raise InputError(f"the moment '{name}' needs a rate", location_of(name))
            target = _at_equilibrium(entry, {f: Node("name", f"{f}_eq") for f in self.lattice.names})
            changes.append(filled("s*(target - m)", s=entry.rate.tree, target=target, m=entry.moment.tree))
        columns = self.inverse[:, len(self.definition.conserved) :]
        return {
            f: formula_of(Node("+", args=(Node("name", f), *_weighted(columns[i, :], changes))), self.location)
            for i, f in enumerate(self.lattice.names)
        }


def _at_equilibrium(entry: Moment, populations: dict[str, Node]) -> Node:
    if entry.equilibrium:
        return entry.equilibrium.tree
    return entry.moment.tree.rewritten(lambda node: populations.get(node.text) if node.op == "name" else None)


def _weighted(weights: list[Expr], values: list[Node]) -> tuple[Node, ...]:
    pairs = zip(map(sympy.cancel, weights), values, strict=True)
    return tuple(Node("*", args=(parse(str(weight)).tree, value)) for weight, value in pairs if weight != 0)
