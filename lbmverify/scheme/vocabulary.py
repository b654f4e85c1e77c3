"""The names that a scheme file declares, and the meaning of an index such as `[n+1, J-1]`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.arithmetic import substituted
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.symbols import symbol
from lbmverify.errors import InputError, Location, suggestion
from lbmverify.scheme import limits
from lbmverify.scheme.definition import Definition
from lbmverify.scheme.document import location_of
from lbmverify.scheme.mesh_steps import STEPS, derivatives_read, steps_read
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import TIME, Program, Side
from lbmverify.scheme.scope import Function, Scope, macros_of
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import formulas_in

NODE = symbol("j")
POINTS = symbol("J")

_SIMPLER_IF_REAL = {"re", "im", "conj", "abs", "sign", "sqrt", "log", "floor", "ceil", "min", "max", "mod", "if"}

_ADVICE_ON_STEPS = {
    name: f"only a boundary rule can read '{name}'; here, use a parameter such as the Courant number" for name in STEPS
}


def complex_values(definition: Definition, values: Mapping[Symbol, Expr]) -> dict[Symbol, Expr]:
    """Return the parameters that cannot stay symbols, because a symbol is real and their values may not be.

    That matters only to a scheme with a formula that SymPy simplifies for real symbols, as it does im(r) to 0.
    """
    doubtful = {name: value for name, value in values.items() if not _is_real_where_defined(value)}
    if doubtful:
        for node in (node for formula in formulas_in(definition) for node in formula.tree.walk()):
            is_root = node.op == "^" and not node.args[1].text.isdigit()
            if is_root or (node.op == "call" and node.text in _SIMPLER_IF_REAL):
                return doubtful
    return {}


def _is_real_where_defined(value: Expr) -> bool:
    if value.is_Rational or value.is_Symbol or value.is_real:
        return True
    if value.is_Pow and value.exp.is_Integer:
        return _is_real_where_defined(value.base)
    return bool(value.is_Add or value.is_Mul) and all(map(_is_real_where_defined, value.args))


class Vocabulary:
    """What both forms of scheme share: parameters, `let`, conserved names, the flux and the data."""

    def __init__(
        self, definition: Definition, location: Location, values: Mapping[Symbol, Expr], unknown_flux: bool
    ) -> None:
        self.definition = definition
        self.location = location
        self.values = values
        self.pinned = complex_values(definition, values)
        """The parameters whose values were put in, because they aren't real or they decided the shape of a rule."""
        self.demands: list[Condition] = []
        rules = definition.bulk_rules
        self.conserved = [symbol(name) for name in list(definition.conserved) or [rule.name for rule in rules]]
        names = {name.name: self.pinned.get(name, name) for name in values}
        self.steps = {name: names.pop(name) for name in steps_read(definition) if name in names}
        """Those of dx and dt that the boundary rules read. No other formula may."""
        self.constants = Scope(
            names, macros_of(definition.let), pin=self.pin, demand=self.demands.append, advice=_ADVICE_ON_STEPS
        )
        self._check_distinct()
        self.flux = self._flux(unknown_flux)
        labels = ["flux"] if len(self.conserved) == 1 else [f"flux_{name}" for name in self.conserved]
        functions = {name: self.function(flux) for name, flux in zip(labels, self.flux, strict=False)}
        self.constants = replace(self.constants, functions=functions)
        self.about = self._about()
        self.traces = {f"g_{name}": name for name in self.conserved} | {"g": self.conserved[0]}
        self.data = self._data()
        given = {*self.traces, *definition.data} - {rule.name for rule in definition.sources}
        self.derivatives = derivatives_read(definition, given & self.data.keys())
        self.data |= dict.fromkeys(self.derivatives, sympy.S.Zero)

    def pin(self, value: Expr) -> Expr:
        used = {name: self.values[name] for name in value.free_symbols if name in self.values}
        self.pinned |= used
        return substituted(value, used)

    def function(self, formula: Expr) -> Function:
        """Return a formula in the conserved moments as a function of them."""
        return Function(
            len(self.conserved), lambda *args: substituted(formula, dict(zip(self.conserved, args, strict=True)))
        )

    def of_conserved(self) -> Scope:
        return self.constants.including({name.name: name for name in self.conserved})

    def one_for_each(self, key: str, entries: Mapping[str, Formula], names: Iterable[str]) -> list[Formula]:
        """Return the entries of `key` in the order of `names`, of which each needs exactly one."""
        names = list(names)
        for name, formula in entries.items():
            if name not in names:
                raise InputError(f"unknown name '{name}' in '{key}'{suggestion(name, names)}", formula.location)
        if missing := [name for name in names if name not in entries]:
            location = next((formula.location for formula in entries.values()), self.location)
            raise InputError(f"'{key}' needs an entry for {', '.join(missing)}", location)
        return [entries[name] for name in names]

    def offset(self, index: Expr, origin: Expr | int, form: str, limit: int = limits.STENCIL_WIDTH) -> int:
        """Return how far `index` is past `origin`. `form` says in a message how it should have been written."""
        offset = self.pin(_difference(index, origin))
        if not offset.is_Integer:
            raise InputError(f"the index {index} should be {form}")
        if abs(offset) > limit:
            raise InputError(f"the index {index} is further away than the limit of {limit}")
        return int(offset)

    def relative_time(self, index: Expr) -> int:
        return self.offset(index, TIME, "a time such as n+1, n or n-1", limits.TIME_LEVELS)

    def absolute_time(self, index: Expr) -> int:
        return self.offset(index, 0, "a time such as 0 or 1", limits.TIME_LEVELS)

    def distance(self, index: Expr, side: Side) -> int:
        """Return how far inside `side` a node is. It is negative for a ghost."""
        if side == "left":
            return self.offset(index, 0, "a node of the left side: 0, 1, ...")
        return -self.offset(index, POINTS - 1, "a node of the right side: J-1, J-2, ...")

    def program(self, **form: Any) -> Program:
        """Return the program, given the parts that depend on the form of the scheme."""
        speed = self.constants.value(self.definition.lattice_velocity or parse("1"))
        offsets = {side: self.constants.value(formula) for side, formula in self.definition.wall_offset.items()}
        return Program(
            flux=self.flux,
            lattice_velocity=speed,
            demands=self._demands_on_parameters(),
            about=self.about,
            data=self.data,
            traces={name: moment for name, moment in self.traces.items() if name in self.data},
            derivatives=self.derivatives,
            wall_offsets=offsets,
            wave_numbers=tuple(map(symbol, self.definition.wave_numbers)),
            **form,
        )

    def _demands_on_parameters(self) -> tuple[Condition, ...]:
        """A formula in the state may have poles, as q/rho does. But it must not rule out a range of states."""
        parameters = set().union(self.values, *(value.free_symbols for value in self.pinned.values()))
        kept = []
        for demand in dict.fromkeys(self.demands):
            if demand.free_symbols & parameters:
                kept.append(demand)
            elif not demand.has(sympy.Ne, sympy.Eq):
                raise InputError(f"a formula has no value unless {written(demand)}", self.location)
        return tuple(kept)

    def _check_distinct(self) -> None:
        definition = self.definition
        taken = {"n": "the time index", "j": "the node index", "J": "the number of nodes"}
        groups: dict[str, Iterable[str]] = {
            "a parameter": self.constants.names,
            "a population": definition.velocities,
            "a conserved moment": [name.name for name in self.conserved],
            "a boundary datum": definition.data,
            "an entry of 'let'": self.constants.macros,
        }
        places = {name: location_of(name) for name in (*definition.parameters, *definition.conserved)}
        places |= {name: macro.body.location for name, macro in self.constants.macros.items()}
        for role, names in groups.items():
            for name in names:
                if name in taken:
                    location = location_of(name) or places.get(name) or self.location
                    raise InputError(f"'{name}' is {taken[name]}, so it cannot also be {role}", location)
                taken[name] = role
        self.declared = taken

    def _flux(self, unknown: bool) -> tuple[Expr, ...]:
        flux: Any = self.definition.flux
        if flux is None:
            return ()
        names = [name.name for name in self.conserved]
        if isinstance(flux, dict):
            flux = self.one_for_each("flux", flux, names)
        formulas = flux if isinstance(flux, list) else [flux]
        if len(formulas) != len(names):
            location = formulas[0].location if formulas else self.location
            raise InputError(f"'flux' needs one formula for each of {', '.join(names)}", location)
        if unknown:
            labels = ["flux"] if len(names) == 1 else [f"flux_{name}" for name in names]
            return tuple(sympy.Function(label, real=True)(*self.conserved) for label in labels)
        return tuple(self.of_conserved().value(formula) for formula in formulas)

    def _about(self) -> dict[Symbol, Expr]:
        if not self.definition.about:
            return {}
        formulas = self.one_for_each("about", self.definition.about, (name.name for name in self.conserved))
        return {name: self.constants.value(formula) for name, formula in zip(self.conserved, formulas, strict=True)}

    def _data(self) -> dict[str, Expr]:
        implicit = {name: self.about.get(moment, sympy.S.Zero) for name, moment in self.traces.items()}
        implicit |= dict.fromkeys(["S", *(f"S_{name}" for name in self.conserved)], sympy.S.Zero)
        at_base = self.constants.including({name.name: value for name, value in self.about.items()})
        named = {str(name): at_base.value(formula) for name, formula in self.definition.data.items()}
        return {name: value for name, value in implicit.items() if name not in self.declared} | named


@lru_cache(maxsize=1024)
def _difference(index: Expr, origin: Expr | int) -> Expr:
    return sympy.expand(index - origin)


def node_label(distance: int, side: Side) -> str:
    """Return a node as a scheme file writes it."""
    return str(distance) if side == "left" else shifted("J", -1 - distance)


def shifted(name: str, offset: int) -> str:
    """Return an index such as `n+1` or `j`."""
    return f"{name}{offset:+}" if offset else name


def side_of(index: Expr) -> Side:
    return "right" if index.has(POINTS) else "left"
