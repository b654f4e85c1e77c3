"""A scheme: a definition, with values for its parameters."""

import difflib
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from graphlib import CycleError, TopologicalSorter
from numbers import Rational, Real
from os import PathLike
from pathlib import Path
from typing import Any

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra import arithmetic
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.symbols import is_undefined, symbol, symbols_in
from lbmverify.errors import InputError, Location, suggestion
from lbmverify.process.turns import in_turn
from lbmverify.scheme import limits
from lbmverify.scheme.conservation import defects, is_not_zero
from lbmverify.scheme.definition import Definition, find_scheme
from lbmverify.scheme.document import display_name, located, location_of, read_document
from lbmverify.scheme.finite_difference import finite_difference_program
from lbmverify.scheme.keys import check_distinct
from lbmverify.scheme.lattice import lattice_program
from lbmverify.scheme.mesh_steps import steps_read
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import Program, Side
from lbmverify.scheme.reading import read_definition, with_other_rule
from lbmverify.scheme.scope import Scope, Undefined, macros_of
from lbmverify.scheme.syntax import Formula, parse, plain
from lbmverify.scheme.validation import formulas_in
from lbmverify.scheme.vocabulary import Vocabulary, complex_values

_ALIKE = 0.75  # the share of their letters that two names have in common, if one is a slip for the other


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class Scheme:
    """A lattice or finite-difference scheme at given parameters. Make one with `load_scheme`."""

    name: str
    """The built-in name or the path, as a command would take it."""
    definition: Definition
    location: Location
    settings: Mapping[str, Expr] = field(default_factory=dict)
    """The parameters that were set, in place of the file's values."""
    unknown_flux: bool = False
    _programs: list[tuple[dict[Symbol, Expr], Program]] = field(default_factory=list)

    def __repr__(self) -> str:
        name = self.name or "from a mapping"
        try:
            values = ", ".join(f"{parameter} = {written(value)}" for parameter, value in self.parameters.items())
        except InputError as fault:
            values = fault.message
        return f"<Scheme {name}: {values}>" if values else f"<Scheme {name}>"

    def __eq__(self, other: object) -> bool:
        """Schemes are equal if they share a definition and its settings, so that results can be cached by scheme."""
        return isinstance(other, Scheme) and self._programs is other._programs and self.settings == other.settings

    def __hash__(self) -> int:
        return hash((id(self._programs), frozenset(self.settings.items())))

    def at(self, values: Mapping[str, Any] | None = None, /, **more: Any) -> "Scheme":
        """Return the scheme with other parameter values: numbers, SymPy expressions, or text such as "2/(1 - C)".

        A float means the decimal that it prints as, so 1.98 is 99/50.
        """
        settings = dict(self.settings)
        given = {**(values or {}), **more}
        check_distinct(given)
        for key, value in given.items():
            if (name := plain(key)) not in self.defaults:
                problem = f"the scheme has no parameter '{name}'{suggestion(name, self.defaults)}"
                raise InputError(problem, location_of(key))
            settings[name] = self._exact(name, value)
        return replace(self, settings=settings)

    @cached_property
    def parameters(self) -> dict[str, Expr]:
        """The exact value of each parameter."""
        values = resolved(self.defaults | dict(self.settings), self.location)
        for _ in self.defaults:  # a default that reads a complex parameter needs its value, and may be read in turn
            not_real = complex_values(self.definition, {symbol(name): value for name, value in values.items()})
            if not not_real:
                break
            scope = self._constants.including({name.name: value for name, value in not_real.items()})
            again = {str(name): scope.value(formula) for name, formula in self.definition.parameters.items()}
            values = resolved(self.defaults | again | dict(self.settings), self.location)
        return values

    @property
    def wave_vector(self) -> dict[str, Expr]:
        """The wave numbers along a flat boundary, with their values. It is empty for a 1D scheme."""
        return {str(name): self.parameters[name] for name in self.definition.wave_numbers}

    def symbolic(self, *names: str) -> "Scheme":
        """Return the scheme with these parameters left as symbols."""
        return self.at({name: symbol(name) for name in names})

    def periodic(self) -> "Scheme":
        """Return the scheme on a periodic mesh, without its boundaries."""
        return self.changed(periodic=True, sources=[])

    def unforced(self) -> "Scheme":
        """Return the scheme with its body force, or its source, set to zero."""
        names = (formula.text for formula in self.definition.force.values())
        acting = [name for name in names if self.parameters[name] != 0]
        return self.at(dict.fromkeys(acting, 0)) if acting else self

    def changed(self, **keys: Any) -> "Scheme":
        """Return the scheme with whole keys of its definition replaced by parsed values."""
        definition = self.definition.model_copy(update=keys)
        return replace(self, definition=definition, _programs=_programs_of(definition, self.unknown_flux))

    def with_rule(self, side: Side, name: str) -> "Scheme":
        """Return the scheme with one side replaced by a rule for any lattice, such as "bounce-back"."""
        definition = with_other_rule(self.definition, side, name)
        return replace(self, definition=definition, _programs=_programs_of(definition, self.unknown_flux))

    def with_unknown_flux(self) -> "Scheme":
        """Return the scheme in which `flux` is an undefined SymPy function."""
        return replace(self, unknown_flux=True, _programs=_programs_of(self.definition, unknown_flux=True))

    @cached_property
    def values(self) -> dict[Symbol, Expr]:
        """The parameters by symbol, to put into the formulas of `program`."""
        return {symbol(name): value for name, value in self.parameters.items()}

    def substituted(self, formula: Expr) -> Expr:
        """Return a formula of `program` with the parameters' values put in."""
        values = tuple((name, self.values[name]) for name in _sorted_symbols(formula) if name in self.values)
        if is_undefined(value := _replaced(formula, values)):
            used = ", ".join(f"{name} = {value}" for name, value in values)
            raise InputError(f"the scheme divides by zero at {used}", self.location)
        return value

    @cached_property
    def program(self) -> Program:
        """The time step as formulas. It is shared by all parameter values that give the rules the same shape."""
        not_real = complex_values(self.definition, self.values)
        for pinned, program in self._programs:
            if not_real.keys() <= pinned.keys() and all(self.values[name] == value for name, value in pinned.items()):
                return program
        definition = self.definition
        vocabulary = Vocabulary(definition, self.location, self.values, self.unknown_flux)
        program = (lattice_program if definition.velocities else finite_difference_program)(vocabulary)
        self._programs.append((vocabulary.pinned, program))
        return program

    @property
    def structural(self) -> set[str]:
        """The parameters that decide the shape of a rule, such as the length of a sum, and so cannot be symbols."""
        own = self.program
        pinned = next(pinned for pinned, program in self._programs if program is own)
        return {name.name for name in pinned.keys() - complex_values(self.definition, self.values).keys()}

    @cached_property
    def demands(self) -> list[Condition]:
        """The conditions under which the file's formulas are defined, with the parameters' values put in."""
        asked = list(self.program.demands)
        scope = replace(self._constants, demand=asked.append)
        for name, formula in self.definition.parameters.items():
            if name not in self.settings and formula.tree.op != "number":
                scope.value(formula)
        conditions = (arithmetic.substituted(each, self.values) for each in asked)
        return [each for each in conditions if each is not sympy.true]

    def check_points(self, points: int) -> None:
        """Raise InputError unless the scheme fits on a mesh of `points` nodes."""
        if points > limits.MESH_POINTS:
            raise InputError(f"J = {points} is more than the limit of {limits.MESH_POINTS} nodes", self.location)
        if points < (needed := self.program.minimum_points):
            widest = max(self.program.step.boundaries.values(), key=lambda side: side.reach, default=None)
            problem = f"the stencil is wider than the mesh: the scheme needs J >= {needed}, not J = {points}"
            raise InputError(problem, widest.location if widest else self.location)

    @cached_property
    def _constants(self) -> Scope:
        names = [*self.definition.parameters, *self.definition.wave_numbers]
        return Scope({str(name): symbol(name) for name in names}, macros_of(self.definition.let))

    @cached_property
    def defaults(self) -> dict[str, Expr]:
        """The file's value of each parameter, which may be a formula in the others."""
        given = {str(name): self._constants.value(value) for name, value in self.definition.parameters.items()}
        return dict.fromkeys(self._constants.names, sympy.S.Zero) | given | self.steps

    @cached_property
    def steps(self) -> dict[str, Expr]:
        """Those of dx and dt that the rules read, with their values in lattice units."""
        steps = dict.fromkeys(steps_read(self.definition), sympy.S.One)
        if "dt" in steps and self.definition.lattice_velocity:
            steps["dt"] = 1 / self._constants.value(self.definition.lattice_velocity)
        return steps

    def _exact(self, name: str, value: Any) -> Expr:
        if isinstance(value, Expr) and not value.has(sympy.Float):
            return value
        if isinstance(value, Rational) and not isinstance(value, bool):
            return sympy.Rational(Fraction(value))
        if isinstance(value, str | Real) and not isinstance(value, bool):
            return self._constants.value(parse(value if isinstance(value, str) else repr(float(value))))
        raise InputError(f"{name}={value!r} is not a number or a formula")


@lru_cache(maxsize=1 << 14)
def _sorted_symbols(formula: Expr) -> list[Symbol]:
    return sorted(symbols_in(formula), key=lambda name: name.name)


@lru_cache(maxsize=1 << 14)
def _replaced(formula: Expr, values: tuple[tuple[Symbol, Expr], ...]) -> Expr:
    return arithmetic.substituted(formula, dict(values))


@in_turn
def load_scheme(source: str | PathLike[str] | Mapping[str, Any], /, **parameters: Any) -> Scheme:
    """Return the scheme with a built-in name, in a file, or in a mapping with a file's keys.

    Keyword arguments set parameters, as in `Scheme.at`. A faulty scheme raises InputError, with its file and line.
    """
    document = located(dict(source), Location("<scheme>")) if isinstance(source, Mapping) else str(source)
    return checked(scheme_from(document, Path.cwd()).at(parameters))


def scheme_from(source: Any, directory: Path) -> Scheme:
    """Return the scheme that a name, a path or an inline document gives. Paths are relative to `directory`."""
    if isinstance(source, str):
        path = find_scheme(source, directory)
        name = str(source) if path.stem == source else display_name(path)
        document, location, directory = read_document(path), Location(display_name(path), 1), path.parent
    else:
        name, document, location = "", source, location_of(source) or Location("<scheme>")
    location = location_of(document) or location
    first = document[0] if isinstance(document, list) and document else document
    if isinstance(first, dict) and {"id", "kind"} <= set(first):
        raise InputError("this is a claim, and a scheme is needed here; `lbmverify run` takes claims", location)
    definition = read_definition(document, location, directory)
    _check_spelling(definition, location)
    return Scheme(name, definition, location, _programs=_programs_of(definition, unknown_flux=False))


def _check_spelling(definition: Definition, location: Location) -> None:
    """Refuse a parameter that nothing uses, if it looks like an inherited one whose default would stay in force."""
    names = list(definition.parameters)
    used = {*definition.wave_numbers, *(name for formula in formulas_in(definition) for name in formula.names())}
    for i, (name, value) in enumerate(definition.parameters.items()):
        if name not in used and value.location and value.location.file == location.file:
            earlier = {other.lower(): other for other in names[:i] if other in used}
            if meant := difflib.get_close_matches(name.lower(), earlier, n=1, cutoff=_ALIKE):
                problem = f"nothing uses the parameter '{name}'; did you mean '{earlier[meant[0]]}'?"
                raise InputError(problem, value.location)


def _programs_of(definition: Definition, unknown_flux: bool) -> list[tuple[dict[Symbol, Expr], Program]]:
    """Return the list of programs that all schemes with this definition share."""
    return _shared_list(hashlib.sha256(repr(definition).encode()).digest(), unknown_flux)


@lru_cache(maxsize=256)
def _shared_list(*key: object) -> list[Any]:
    return []


def checked(scheme: Scheme) -> Scheme:
    """Return `scheme`, after checking that its rules are whole and that it conserves its moments."""
    program, definition = scheme.program, scheme.definition
    if (velocity := scheme.substituted(program.lattice_velocity)).is_positive is False:
        given = definition.parameters.get(str(program.lattice_velocity), definition.lattice_velocity)
        problem = f"the lattice velocity {definition.lattice_velocity} must be positive, and is {velocity}"
        raise InputError(problem, location_of(given))
    checks = [("equilibrium", program.equilibrium), ("collision", program.collision)] if program.is_lattice else []
    for key, populations in checks:
        for formula in populations:
            scheme.substituted(formula)  # which refuses a division by zero
        for name, defect in defects(program.components, tuple(program.conserved.items()), populations).items():
            if is_not_zero(scheme.unforced().substituted(defect)):
                formulas: list[Formula] = list(getattr(definition, key).values())
                own = [each for each in formulas if each.location and each.location.file == scheme.location.file]
                problem = "doesn't conserve" if key == "collision" else "doesn't have the moment"
                moment = written(program.conserved[name])
                raise InputError(f"the {key} {problem} {name} = {moment}", (own or formulas)[0].location)
    if any(each is sympy.false for each in scheme.demands):
        values = ", ".join(f"{name} = {written(value)}" for name, value in scheme.parameters.items())
        raise Undefined(f"a formula of the scheme divides by zero, or has no value, at {values}", scheme.location)
    return scheme


def resolved(values: Mapping[str, Expr], location: Location | None) -> dict[str, Expr]:
    """Return `values` with each one put into the others. A name that stands for itself stays a symbol."""
    if all(value.is_Rational for value in values.values()):
        return dict(values)
    needs = {
        name: [] if value == symbol(name) else [each.name for each in value.free_symbols if each.name in values]
        for name, value in values.items()
    }
    done: dict[Symbol, Expr] = {}
    try:
        for name in TopologicalSorter(needs).static_order():
            done[symbol(name)] = arithmetic.substituted(values[name], done)
            if is_undefined(done[symbol(name)]):
                raise InputError(f"{name} = {values[name]} divides by zero", location)
    except CycleError as error:
        raise InputError(f"parameters depend on each other: {' -> '.join(error.args[1])}", location) from None
    return {name: done[symbol(name)] for name in values}
