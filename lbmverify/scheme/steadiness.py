"""Check that a step leaves the base state alone. A derivative at a state that moves says nothing of stability."""

from collections.abc import Callable, Mapping
from typing import Any

import sympy
from sympy import Expr

from lbmverify.errors import InputError, Location
from lbmverify.scheme.conservation import is_not_zero
from lbmverify.scheme.program import Memory, Side, Value
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.vocabulary import node_label

_NEWTON_STEPS = 3


class Unsteady(InputError):
    """A step moves the base state."""

    defect: Expr
    """By how much it moves one value. It is a formula in the parameters that were left as symbols."""


def check_steady(scheme: Scheme, side: Side | None, old: Mapping[Any, Expr], new: Mapping[Any, Expr]) -> None:
    """Raise Unsteady, at the rule that is to blame, unless each `new` value is the `old` one."""
    program = scheme.program
    for target, value in new.items():
        if not is_not_zero(value - old[target]):
            continue
        name = f"the memory '{target.name}'" if isinstance(target, Memory) else program.components[target.component]
        where = f" at node {node_label(target.node, side)}" if side and isinstance(target, Value) else ""
        about = ", ".join(f"{moment} = {scheme.substituted(each)}" for moment, each in program.about.items())
        part = f"at the {side} boundary" if side else "in the bulk"
        culprit = "the rule and its 'data'" if side else "the scheme"
        fault = Unsteady(
            f"the base state ({about}) is not steady {part}: one step takes {name}{where} "
            f"from {_shown(old[target])} to {_shown(value)}; make 'about' agree with {culprit}",
            _place(scheme, side, target),
        )
        fault.defect = value - old[target]
        raise fault


def settled(memory: dict[Any, Expr], step: Callable[[dict[Any, Expr]], Mapping[Any, Any]]) -> dict[Any, Expr]:
    """Return the value at which a boundary's memory rests, if Newton's method reaches one from its first value.

    `step` gives the new value of each memory, with its derivatives.
    """
    names = list(memory)
    for _ in range(_NEWTON_STEPS if names else 0):
        new = step(memory)
        defects = sympy.Matrix([new[name][0] - memory[name] for name in names])
        if not any(map(is_not_zero, defects)):
            break
        slopes = sympy.Matrix([[new[row][1].get(column, 0) for column in names] for row in names])
        try:
            change, free = (sympy.eye(len(names)) - slopes).gauss_jordan_solve(defects)
        except ValueError:
            break
        change = change.xreplace(dict.fromkeys(free, sympy.S.Zero))
        memory = {name: sympy.simplify(memory[name] + each) for name, each in zip(names, change, strict=True)}
    return memory


def _shown(value: Expr) -> str:
    return f"{float(value):.12g}" if value.is_number and value.is_real else str(value)


def _place(scheme: Scheme, side: Side | None, target: Value | Memory) -> Location | None:
    if side:
        boundary = scheme.program.step.boundaries[side]
        return boundary.places.get(target) or boundary.location
    return next(iter(scheme.definition.about.values())).location
