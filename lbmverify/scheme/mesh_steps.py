"""What a boundary rule may read without declaring it: the steps dx and dt, and time derivatives of data such as g_tt.

The steps are parameters, in lattice units until a convergence test sets them for each mesh. A derivative is one more
datum. So a solver takes both as it takes any other.
"""

from collections.abc import Collection

from lbmverify.scheme.definition import Definition
from lbmverify.scheme.program import TimeDerivative
from lbmverify.scheme.scope import macros_of
from lbmverify.scheme.syntax import Assignment, Formula
from lbmverify.scheme.velocity_set import declared_names

STEPS = ("dx", "dt")


def steps_read(definition: Definition) -> list[str]:
    """Return which of dx and dt the rules read. A file that gives such a name a meaning keeps it."""
    names = _undeclared_names(definition)
    return [name for name in STEPS if name in names]


def derivatives_read(definition: Definition, data: Collection[str]) -> dict[str, TimeDerivative]:
    """Return the time derivatives of `data` that the rules read."""
    found = {}
    for name in sorted(_undeclared_names(definition).difference(data)):
        datum, _, times = name.rpartition("_")
        if datum in data and set(times) == {"t"}:
            found[name] = TimeDerivative(datum, len(times))
    return found


def _undeclared_names(definition: Definition) -> set[str]:
    """Return the names that the sides read, directly or through `let`, and that nothing in the file defines."""
    formulas: list[Formula] = []
    rules: list[Assignment] = []
    for side in (definition.left, definition.right):
        if isinstance(side, dict):
            formulas += [each for entry in side.values() for each in (entry if isinstance(entry, list) else [entry])]
        elif isinstance(side, list):
            rules += side
    used = {name for formula in (*formulas, *(rule.value for rule in rules)) for name in formula.names()}
    macros = macros_of(definition.let)
    while reached := used & macros.keys():
        for macro in map(macros.pop, reached):
            used |= macro.body.names().difference(macro.arguments)
    defined = {rule.name for rule in (*rules, *definition.bulk_rules)}
    return used - defined - declared_names(definition) - set(definition.wave_numbers)
