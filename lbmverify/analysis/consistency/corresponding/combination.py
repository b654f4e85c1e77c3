"""A value of a symbolic run, as a linear combination of atoms. Whatever is not linear is one more atom.

Atoms are treated as independent. So a combination that cancels is zero whatever functions its atoms apply, and that
is what makes a result hold for any flux.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import sympy
from sympy import Expr, Symbol


class Nodal(NamedTuple):
    """A quantity at a node: an offset in the bulk, or the distance from a boundary."""

    name: str
    time: int
    node: int


class Supplied(NamedTuple):
    """A boundary datum."""

    name: str
    time: int


class Applied(NamedTuple):
    """A nonlinear formula in `slot(0)`, `slot(1)`, ..., and the items of the combinations that fill them."""

    template: Expr
    arguments: tuple[frozenset[tuple[Any, Any]], ...]


ONE = Supplied("1", 0)

Tail = sympy.Function("Tail")
"""The template of an atom that is a sum over any number of nodes, of which its argument is only the first term."""

Combination: TypeAlias = dict[Any, Any]
"""The nonzero weight of each atom. In a formula that is yet to be run, a SymPy symbol is an atom too.

The weights of one combination are all SymPy expressions, all numbers of a `CoefficientField`, or all residues.
"""


@cache
def slot(index: int) -> Symbol:
    """Return the symbol that stands for an argument in the template of a nonlinear atom."""
    return Symbol(f"#{index}", real=True)


def applied(template: Expr, arguments: Iterable[Combination]) -> Applied:
    """Return a nonlinear atom. The factors of a product are put in a fixed order, so that ab and ba are one atom."""
    filled = [frozenset(argument.items()) for argument in arguments]
    if template.is_Mul:
        filled.sort(key=hash)
    return Applied(template, tuple(filled))


def combination_of(formula: Expr, variables: Collection[Symbol]) -> Combination:
    """Return a formula as a combination of its variables and its nonlinear parts, with SymPy weights."""

    @cache
    def varies(part: Any) -> bool:
        return part in variables if part.is_Symbol else any(map(varies, part.args))

    @cache
    def read(part: Expr) -> Combination:
        if not varies(part):
            return {ONE: part} if part != 0 else {}
        if part.is_Symbol:
            return {part: sympy.S.One}
        if part.is_Add:
            return total((sympy.S.One, read(term)) for term in part.args)
        inner = [argument for argument in part.args if varies(argument)]
        if part.is_Mul:
            weight = sympy.Mul(*(factor for factor in part.args if not varies(factor)))
            if len(inner) == 1:
                return total([(weight, read(inner[0]))])
            return {applied(sympy.Mul(*map(slot, range(len(inner)))), map(read, inner)): weight}
        if not all(isinstance(argument, Expr) for argument in inner):
            inner = sorted(filter(varies, part.free_symbols), key=str)
        template = part.xreplace({argument: slot(index) for index, argument in enumerate(inner)})
        return {applied(template, map(read, inner)): sympy.S.One}

    return read(formula)


def total(parts: Iterable[tuple[Any, Combination]]) -> Combination:
    """Return the sum of weight times combination."""
    result: Combination = {}
    for factor, part in parts:
        for atom, weight in part.items():
            earlier = result.get(atom)
            result[atom] = factor * weight if earlier is None else earlier + factor * weight
    return {atom: weight for atom, weight in result.items() if weight}


def converted(value: Combination, convert: Callable[[Any], Any]) -> Combination:
    """Return a combination with every weight, also inside its nonlinear atoms, as another kind of number."""
    inside: dict[Any, Any] = {}

    def each(items: Iterable[tuple[Any, Any]]) -> Combination:
        result: Combination = {}
        for atom, weight in items:
            if isinstance(atom, Applied):
                if atom not in inside:
                    inside[atom] = applied(atom.template, map(each, atom.arguments))
                atom = inside[atom]
            result[atom] = result[atom] + convert(weight) if atom in result else convert(weight)
        return {atom: weight for atom, weight in result.items() if weight}

    return each(value.items())


def substitution(meaning: Callable[[Any], Combination], one: Any) -> Callable[[Combination], Combination]:
    """Return the function that replaces each plain atom of a combination by its `meaning`."""
    known: dict[Any, Combination] = {ONE: {ONE: one}}

    def of_atom(atom: Any) -> Combination:
        if atom not in known:
            if isinstance(atom, Applied):
                known[atom] = {applied(atom.template, (replaced(dict(each)) for each in atom.arguments)): one}
            else:
                known[atom] = meaning(atom)
        return known[atom]

    def replaced(value: Combination) -> Combination:
        return total((weight, of_atom(atom)) for atom, weight in value.items())

    return replaced


def items_within(value: Combination) -> Iterator[tuple[Any, Any]]:
    """Yield each atom with its weight, also those inside the nonlinear ones."""
    waiting, seen = list(value.items()), set()
    while waiting:
        atom, weight = waiting.pop()
        yield atom, weight
        if isinstance(atom, Applied) and atom not in seen:
            seen.add(atom)
            waiting += [item for argument in atom.arguments for item in argument]


def length(value: Combination) -> int:
    """Return how many terms a combination has when its nonlinear atoms are written out."""

    @cache
    def of_atom(atom: Any) -> int:
        if not isinstance(atom, Applied):
            return 1
        return 1 + sum(of_atom(inner) for argument in atom.arguments for inner, _ in argument)

    return sum(map(of_atom, value))


def weights(values: Iterable[Combination]) -> Iterator[Any]:
    return (weight for value in values for _, weight in items_within(value))


def expression_of(value: Combination, meaning: Callable[[Any], Expr]) -> Expr:
    """Return a combination with SymPy weights as one expression, given that of each plain atom."""

    @cache
    def of_atom(atom: Any) -> Expr:
        if isinstance(atom, Applied):
            return atom.template.xreplace({slot(index): of_items(each) for index, each in enumerate(atom.arguments)})
        return sympy.S.One if atom == ONE else meaning(atom)

    def of_items(items: Iterable[tuple[Any, Expr]]) -> Expr:
        return sympy.Add(*(weight * of_atom(atom) for atom, weight in items))

    return of_items(value.items())
