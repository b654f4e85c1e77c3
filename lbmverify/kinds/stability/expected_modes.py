"""A GKS mode as a spec describes it, and whether a mode that was found fits the description."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import sympy
from pydantic import model_validator
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.analysis.stability.point.modes import Mode, ModeKind, StableRoot
from lbmverify.claims.fields import Printed
from lbmverify.errors import Inconclusive, InputError, suggestion
from lbmverify.kinds.stability.fields import Approximate, Number, exact, has_digits, is_number, listed, pair_off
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

    def fits(self, mode: Mode, scope: Scope, lattice_velocity: Expr) -> bool:
        return all(self._agreements(mode, scope, lattice_velocity))

    def _agreements(self, mode: Mode, scope: Scope, lattice_velocity: Expr) -> Iterator[bool]:
        def is_order(expected: Formula | None, found: Fraction) -> bool:
            return expected is None or exact(expected, scope) == Algebraic.of(sympy.Rational(found))

        def is_root(expected: Formula | Approximate, root: StableRoot) -> bool:
            if isinstance(expected, Approximate):
                return has_digits(expected, complex(root))
            if root.exact is None and exact(expected, scope).isolated.overlaps(root.ball):
                raise Inconclusive(f"kappa is of too high a degree to compare exactly with {expected}; give its digits")
            return exact(expected, scope) == root.exact

        def is_velocity(expected: Formula, found: Algebraic) -> bool:
            return Algebraic.of(scope.value(expected) / lattice_velocity) == found

        for name in self.pole_orders:
            if name not in mode.orders:
                raise InputError(
                    f"'{name}' is not a conserved moment{suggestion(name, mode.orders)}", location_of(name)
                )
        yield self.z is None or is_number(self.z, mode.z, scope)
        yield self.modulus is None or self.modulus.matches(abs(complex(mode.z)))
        yield self.kind in (None, mode.kind)
        yield is_order(self.pole_order, mode.order) and is_order(self.raw_pole_order, mode.raw_order)
        yield all(is_order(order, mode.orders[name]) for name, order in self.pole_orders.items())
        kappas: list[Formula | Approximate] = listed(self.kappa)
        yield self.kappa is None or pair_off(kappas, mode.roots, is_root)
        yield self.group_velocity is None or pair_off(listed(self.group_velocity), mode.group_velocities, is_velocity)
