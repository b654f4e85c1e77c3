"""A GKS mode as a spec describes it, and whether a mode that was found fits the description."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import sympy
from pydantic import model_validator
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.analysis.stability.point.modes import Mode, ModeKind, StableRoot
from lbmverify.claims.fields import Printed
from lbmverify.claims.witnesses import ExactWitness, nonzero, unequal
from lbmverify.errors import Inconclusive, InputError, suggestion
from lbmverify.kinds.stability.fields import (
    Approximate,
    Number,
    exact,
    listed,
    other_enclosed_number,
    other_modulus,
    other_number,
    unpaired,
)
from lbmverify.scheme.document import location_of
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, Model, Name


class ExpectedMode(Model):
    """An eigensolution z^n kappa^j. Whatever is left out is not claimed."""

    z: Number | None = None
    """Its factor at each step: a formula, or `{re, im}` to the digits written."""
    modulus: Printed | None = None
    """|z|, to the digits written."""
    kind: ModeKind | None = None
    """Growing if |z| > 1, steady if z = 1, and otherwise oscillating."""
    kappa: Number | list[Number] | None = None
    """Every stable root at z: the factor from one node to the next, going into the domain."""
    group_velocity: Expression | list[Expression] | None = None
    """That of each root with |kappa| = 1, into the domain."""
    pole_order: Expression | None = None
    """The order of the pole in the conserved moments' response to boundary data: the largest of `pole_orders`."""
    pole_orders: dict[Name, Expression] = {}
    """The order in each conserved moment that is named."""
    raw_pole_order: Expression | None = None
    """The order in all populations together."""

    @model_validator(mode="after")
    def _says_something(self) -> Any:
        if not str(self):
            raise ValueError("needs at least one key, such as z")
        return self

    def __str__(self) -> str:
        parts = {name: getattr(self, name) for name in type(self).model_fields if name != "pole_orders"}
        parts |= {f"pole order in {name}": order for name, order in self.pole_orders.items()}
        return ", ".join(
            f"{name.replace('_', ' ')} = {' and '.join(map(str, listed(value))) or 'none'}"
            for name, value in parts.items()
            if value is not None
        )

    @property
    def all_orders(self) -> list[Formula]:
        return [*listed(self.pole_order), *listed(self.raw_pole_order), *self.pole_orders.values()]

    @property
    def has_digits(self) -> bool:
        numbers: list[object] = [self.z, *listed(self.kappa)]
        return self.modulus is not None or any(isinstance(number, Approximate) for number in numbers)

    def difference(self, mode: Mode, scope: Scope, lattice_velocity: Expr) -> ExactWitness | None:
        """Return the first thing in which a mode differs from the description."""
        for name in self.pole_orders:
            if name not in mode.orders:
                problem = f"'{name}' is not a conserved moment{suggestion(name, mode.orders)}"
                raise InputError(problem, location_of(name))
        return next(filter(None, self._differences(mode, scope, lattice_velocity)), None)

    def _differences(self, mode: Mode, scope: Scope, lattice_velocity: Expr) -> Iterator[ExactWitness | None]:
        def other_velocity(expected: Formula, found: Algebraic) -> ExactWitness | None:
            return unequal(Algebraic.of(scope.value(expected) / lattice_velocity), found)

        if self.kind is not None:
            yield unequal(self.kind, mode.kind)
        if self.z is not None:
            yield other_number(self.z, mode.z, scope)
        if self.modulus is not None:
            yield other_modulus(self.modulus, mode.z)
        orders = [(self.pole_order, mode.order), (self.raw_pole_order, mode.raw_order)]
        orders += [(order, mode.orders[name]) for name, order in self.pole_orders.items()]
        for expected, found in orders:
            if expected is not None:
                yield nonzero(scope.value(expected) - sympy.Rational(found))
        if self.kappa is not None:
            kappas: list[Formula | Approximate] = listed(self.kappa)
            yield unpaired(kappas, mode.roots, partial(_other_root, scope))
        if self.group_velocity is not None:
            yield unpaired(listed(self.group_velocity), mode.group_velocities, other_velocity)


def _other_root(scope: Scope, expected: Formula | Approximate, root: StableRoot) -> ExactWitness | None:
    if root.exact is not None:
        return other_number(expected, root.exact, scope)
    if isinstance(expected, Approximate):
        return other_enclosed_number(expected, lambda: root.ball)
    value = exact(expected, scope)
    if value.isolated.overlaps(root.ball):
        raise Inconclusive(f"kappa is of too high a degree to compare exactly with {expected}; give its digits")
    return unequal(value, root)
