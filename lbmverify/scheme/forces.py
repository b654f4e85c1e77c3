"""A uniform body force, or a scalar's source: what each step adds to a conserved moment at every node.

The amount is a parameter, `force_qy` for the moment `qy`. So every solver takes it as it takes a relaxation rate.
"""

from collections.abc import Mapping, Sequence
from functools import cache

import sympy
from sympy import Expr, Symbol

from lbmverify.errors import InputError, suggestion
from lbmverify.scheme.definition import Definition
from lbmverify.scheme.document import location_of
from lbmverify.scheme.jets import Jet, jet
from lbmverify.scheme.scope import macros_of
from lbmverify.scheme.syntax import Assignment, Node, parse
from lbmverify.scheme.velocity_set import formula_of

_ALONG_THE_FORCE = "force"
"""The one direction in which the equilibrium is differentiated."""


def force_name(moment: object) -> str:
    """Return the name of the parameter that is the force on a conserved moment."""
    return f"force_{moment}"


def with_force_parameters(definition: Definition) -> Definition:
    """Return the definition in which each entry of `force` is the name of its parameter, and has given it its value."""
    if not definition.force:
        if definition.forcing:
            raise InputError("'forcing' needs a 'force', which may be 0", location_of(next(iter(definition.forcing))))
        return definition
    moments = list(definition.conserved) or [rule.name for rule in definition.bulk_rules]
    parameters, force = dict(definition.parameters), {}
    for moment, given in definition.force.items():
        if moment not in moments:
            raise InputError(f"'{moment}' in 'force' is not conserved{suggestion(moment, moments)}", given.location)
        name = force_name(moment)
        if given.text != name:
            if name in parameters:
                raise InputError(f"the force on {moment} is given here, and as the parameter '{name}'", given.location)
            parameters[name] = given
        force[moment] = parse(name, given.location)
    bulk = [_with_source(rule, definition) if rule.name in force else rule for rule in definition.bulk_rules]
    return definition.model_copy(update={"parameters": parameters, "force": force, "bulk": bulk})


def _with_source(rule: Assignment, definition: Definition) -> Assignment:
    """Return a recurrence with its source added, unless it has that written in, directly or through `let`."""
    name, used, macros = force_name(rule.name), set(rule.value.names()), macros_of(definition.let)
    while more := {each for macro in used & macros.keys() for each in macros[macro].body.names()} - used:
        used |= more
    if name in used:
        return rule
    return Assignment(rule.target, formula_of(Node("+", args=(rule.value.tree, Node("name", name))), rule.location))


def with_guo_forcing(
    collision: Sequence[Expr], populations: Sequence[Symbol], equilibrium: Sequence[Expr], force: Mapping[Symbol, Expr]
) -> tuple[Expr, ...]:
    """Return a collision C with the force F on the conserved moments m: half of it before, and half after.

        f* = C(f + S/2) + S/2,   S = F · ∂f_eq/∂m, taken at m + F/2.

    For BGK that is f + ω (f_eq(m + F/2) - f) + (1 - ω/2) S. With the second-order equilibrium, this is the scheme of
    Guo, Zheng and Shi, Phys. Rev. E 65 (2002) 046308. With more rates, each moment of S gets its own 1 - ω/2.
    """
    half_way = {moment: moment + amount / 2 for moment, amount in force.items()}
    known: dict[Expr, Jet] = {moment: (moment, {_ALONG_THE_FORCE: amount}) for moment, amount in force.items()}
    slopes = [jet(value, known)[1].get(_ALONG_THE_FORCE, sympy.S.Zero) for value in equilibrium]
    halves = {name: sympy.expand(slope / 2) for name, slope in zip(populations, slopes, strict=True)}

    def at_half_way(value: Expr) -> Expr:
        """The derivative of an unknown flux needs the slower way to substitute."""
        return value.subs(half_way, simultaneous=True) if value.has(sympy.Derivative) else value.xreplace(half_way)

    @cache
    def pushed(part: Expr) -> Expr:
        """Return a part of the collision at f + S/2. A sum of populations gains the same sum of S/2, which is short."""
        if part in half_way:
            return half_way[part]
        if not part.is_Add and part not in halves:
            return part.func(*map(pushed, part.args)) if part.args else part
        terms, gains = [], []
        for term in sympy.Add.make_args(part):
            weight, name = term.as_coeff_Mul()
            if name in halves:
                terms.append(term)
                gains.append(weight * halves[name])
            else:
                terms.append(pushed(term))
        return sympy.Add(*terms, at_half_way(sympy.Add(*gains)))

    after = zip(collision, halves.values(), strict=True)
    return tuple(pushed(value) + at_half_way(half) for value, half in after)
