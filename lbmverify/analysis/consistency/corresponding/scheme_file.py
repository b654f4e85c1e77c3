"""The corresponding finite-difference scheme as a scheme file, which loads and runs like any other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy
from sympy import Expr

from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.consistency.corresponding.combination import Supplied, converted, expression_of
from lbmverify.analysis.consistency.corresponding.derivation import Derivation
from lbmverify.analysis.consistency.corresponding.formulas import StepFormulas
from lbmverify.analysis.consistency.corresponding.recurrence import Place
from lbmverify.analysis.consistency.corresponding.result import Corresponding, corresponding
from lbmverify.process.turns import in_turn
from lbmverify.scheme.printing import sum_text, written
from lbmverify.scheme.program import SIDES, TIME, Sample, Side
from lbmverify.scheme.scheme import Scheme, load_scheme
from lbmverify.scheme.syntax import Assignment
from lbmverify.scheme.vocabulary import Vocabulary


@in_turn
@lru_cache(maxsize=32)
def corresponding_scheme(scheme: Scheme, *, linearised: bool | None = None) -> Scheme:
    """Return the corresponding finite-difference scheme, to be run or analysed. One that is such already is returned.

    Parameters that are symbols in `scheme` are the parameters of the result, and symbols still.
    """
    if not scheme.program.is_lattice:
        return scheme
    keys = document(corresponding(scheme, linearised=linearised))
    derived = load_scheme(keys).symbolic(*keys.get("parameters", ()))
    return derived.with_unknown_flux() if scheme.unknown_flux else derived


def document(found: Corresponding) -> dict[str, Any]:
    """Return the keys of the scheme file, with the parameters' values put in."""
    scheme, program = found.scheme, found.scheme.program
    keys = _derived_rules(found) if program.is_lattice else _own_rules(scheme)
    if len(keys["bulk"]) == 1:
        (keys["bulk"],) = keys["bulk"]
    optional = {key: value for key, value in (keys | _settings(found)).items() if value}
    return {key: keys[key] for key in ("bulk", *SIDES)} | optional


def _settings(found: Corresponding) -> dict[str, Any]:
    """Return the keys other than rules. Those that are empty are not needed."""
    scheme, program = found.scheme, found.scheme.program
    keys: dict[str, Any] = {}
    if program.is_lattice:
        since = ", ".join(f"{each.place} from n = {each.first}" for each in found.later)
        keys["description"] = f"Derived for J >= {found.points}: {since}"
    if not program.step.boundaries:
        keys["periodic"] = "true"
    keys["scaling"] = scheme.definition.scaling
    keys["wall_offset"] = {side: written(scheme.substituted(offset)) for side, offset in program.wall_offsets.items()}
    unknowns = sorted({name.name for value in scheme.parameters.values() for name in value.free_symbols})
    defaults = {name: scheme.defaults.get(name, symbol(name)) for name in unknowns}
    keys["parameters"] = {name: written(value) if value.is_number else "1" for name, value in defaults.items()}
    if (speed := scheme.substituted(program.lattice_velocity)) != 1:
        keys["lattice_velocity"] = written(speed)
    fluxes = dict(zip(map(str, program.conserved), map(written, _flux(found.derivation.formulas)), strict=False))
    keys["flux"] = next(iter(fluxes.values())) if len(fluxes) == 1 else fluxes
    if found.linearised:
        keys["data"] = dict.fromkeys(map(str, scheme.definition.data), "0")
    else:
        keys["about"] = {str(name): written(scheme.substituted(value)) for name, value in program.about.items()}
        keys["data"] = {str(name): written(scheme.substituted(program.data[name])) for name in scheme.definition.data}
    return keys


def _flux(formulas: StepFormulas) -> Sequence[Expr]:
    scheme, program = formulas.scheme, formulas.program
    if scheme.unknown_flux:
        own = replace(scheme, unknown_flux=False).changed()
        return [own.substituted(each) for each in own.program.flux]
    if not program.is_lattice:
        return [scheme.substituted(each) for each in program.flux]
    return [expression_of(each, lambda name: name) for each in formulas.flux]


def _derived_rules(found: Corresponding) -> dict[str, Any]:
    keys: dict[str, Any] = {"bulk": list(map(str, found.bulk))}
    for side in SIDES:
        rules = found.sides.get(side, ())
        inside_first = any(rule.reads_new_values for rule in rules)
        keys[side] = list(map(str, reversed(rules) if inside_first else rules))
    return keys | {"start": list(map(str, found.start)), "sources": list(_sources(found.derivation))}


def _sources(derivation: Derivation) -> Iterator[str]:
    """Yield the scheme's own sources, with the populations that they read written in the moments at time 0."""
    formulas = derivation.formulas
    for name, source in derivation.program.sources.items():
        side: Side = next((read.side for read in source.reads.values() if isinstance(read, Sample)), "left")
        for time in sorted(source.first):
            place = Place(name, side, step=time)
            value = derivation.run(side, from_equilibrium=True, sources=True).value(Supplied(name, time))
            yield f"{name}[{time}] = {sum_text(place.terms(converted(value, derivation.field.expression)))}"
        if source.later is not None:
            labels = {
                label: symbol(f"{read.name}[{read.time}]")
                for label, read in source.reads.items()
                if not isinstance(read, Sample)
            }
            yield f"{name}[{TIME}] = {written(expression_of(formulas.combinations[source.later], labels.__getitem__))}"


def _own_rules(scheme: Scheme) -> dict[str, Any]:
    """Return the rules of a finite-difference scheme as its file has them."""
    definition = scheme.definition
    vocabulary = Vocabulary(definition, scheme.location, scheme.values, scheme.unknown_flux)
    constants = vocabulary.constants.including(vocabulary.steps)

    def indexed(name: str, indices: Sequence[Expr]) -> Expr:
        texts = (written(sympy.expand(scheme.substituted(index))).replace(" ", "") for index in indices)
        return symbol(f"{name}[{', '.join(texts)}]")

    def equations(rules: Any) -> list[str]:
        rules = [rules] if isinstance(rules, Assignment) else list(rules)
        names = ["n", "j", "J", *scheme.program.data, *(rule.name for rule in rules if not rule.target.tree.args)]
        scope = replace(constants.including({name: symbol(name) for name in names}), indexed=indexed)
        return [
            f"{scope.value(rule.target)} = {written(scheme.substituted(scope.value(rule.value)))}" for rule in rules
        ]

    unused = SIDES if definition.periodic else ()
    return {
        key: [] if key in unused else equations(getattr(definition, key))
        for key in ("bulk", *SIDES, "start", "sources")
    }
