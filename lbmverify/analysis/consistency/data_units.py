"""The powers of Δx with which a rule reads its data, so that it can be analysed in lattice units."""

from collections.abc import Mapping
from functools import lru_cache

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.symbols import symbol
from lbmverify.errors import NotApplicable
from lbmverify.scheme.program import Datum, Side
from lbmverify.scheme.scheme import Scheme


def given_data(scheme: Scheme) -> set[str]:
    """Return the data that belong to the problem. The others are sources, which belong to the scheme."""
    program = scheme.program
    return {*program.traces, *scheme.definition.data, *program.derivatives} - set(program.sources)


def exact_data(scheme: Scheme) -> set[str]:
    """Return the data that are an exact solution's traces, or their time derivatives."""
    program = scheme.program
    return {*program.traces, *(name for name, each in program.derivatives.items() if each.datum in program.traces)}


@lru_cache(maxsize=64)
def data_powers(scheme: Scheme, side: Side, time_power: int) -> Mapping[str, int]:
    """Return the k > 0 for which a side reads a datum d only as Δx^k d, with Δt = Δx^time_power/λ.

    Then the rule on any mesh is the rule for Δx = 1, with those products as its data. That is checked, and it fails
    for a rule such as Robin's, in which Δx multiplies the solution.
    """
    if not scheme.steps:
        return {}
    program, spacing = scheme.program, sympy.Dummy(positive=True)
    if any(scheme.parameters[name] != scheme.substituted(value) for name, value in scheme.steps.items()):
        raise NotApplicable("a series in Δx cannot have a value set for dx or dt")
    if scheme.structural.intersection(scheme.steps):
        raise NotApplicable("the shape of a rule changes with the mesh")
    steps = {"dx": spacing, "dt": spacing**time_power / scheme.substituted(program.lattice_velocity)}
    on_mesh = {symbol(name): steps[name] for name in scheme.steps}
    rules = [step.boundaries[side] for step in (program.step, *program.first_steps)]
    formulas = [scheme.substituted(each.xreplace(on_mesh)) for rule in rules for each in rule.writes.values()]
    labels = {label: read.name for rule in rules for label, read in rule.reads.items() if isinstance(read, Datum)}
    powers: dict[str, int] = {}
    for label, name in labels.items():
        if name in given_data(scheme) and (power := _power(formulas, label, spacing)):
            powers[name] = power
    rescaled = {label: label / spacing ** powers.get(name, 0) for label, name in labels.items()}
    in_memory = any(isinstance(read, Datum) and read.name in powers for read in rules[0].start.reads.values())
    if in_memory or not all(is_zero(each.xreplace(rescaled) - each.xreplace({spacing: 1})) for each in formulas):
        reason = f"the {side} boundary changes with the mesh, beyond a power of dx in front of each datum"
        raise NotApplicable(f"{reason}. A run then needs the exact 'solution', and 'data' for what that rule reads")
    return powers


def _power(formulas: list[Expr], datum: Symbol, spacing: Symbol) -> int:
    """Return the power of Δx in the datum's weight, or 0 if that is no positive power."""
    weight = next((slope for formula in formulas if not is_zero(slope := formula.diff(datum))), sympy.S.One)
    power = sympy.cancel(spacing * weight.diff(spacing) / weight)
    return int(power) if power.is_Integer and power > 0 else 0
