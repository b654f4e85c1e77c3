"""What a boundary rule imposes: identities that hold after one step, whatever the state and the data were.

It is exact. Nodes count from the boundary. The formulas and the claim's `let` may also use the scheme's own names.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from sympy import Expr

from lbmverify.claims.case import Case, refuse_hidden
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Judgement, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.proofs import by_identity
from lbmverify.claims.witnesses import nonzero
from lbmverify.errors import InputError, NotApplicable
from lbmverify.scheme.lattice import scope_after_step
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scope import Macro
from lbmverify.scheme.syntax import Formula, Node
from lbmverify.scheme.translation import WORDS, ClaimTranslator, Copy, Translator
from lbmverify.scheme.validation import Expression
from lbmverify.scheme.velocity_set import declared_names, formula_of
from lbmverify.scheme.vocabulary import Vocabulary, node_label


class ImposingSides(Given):
    side: Literal["left", "right", "both"] = "both"
    """The boundary."""


class Imposed(Expect):
    """Each key equals its value. Both are formulas in the words of a rule for any lattice, such as `un[n+1, j]`.

    An identity is checked at each node `j` that lacks a population after streaming.
    """

    equal: dict[Expression, Expression] = {}
    """One that uses a population's word holds for each population."""
    missing: dict[Expression, Expression] = {}
    """These hold for each population that streams in from outside at the node."""


@dataclass(frozen=True)
class _Identity:
    """One entry of `expect`, at one side, node, population and axis."""

    key: Formula
    value: Formula
    place: str
    difference: Formula
    """In the scheme's own names."""


def check(case: Case[ImposingSides, Imposed]) -> Judgement:
    findings = {}
    for identity, difference in _differences(case):
        witness = nonzero(difference, case.region)
        found = f"not {identity.place}" if witness else "identical"
        findings[identity.key] = certified(
            witness, f"{identity.key} = {identity.value}", found, identity.value.location
        )
        if witness:
            break
    return all_of(findings.values())


def _differences(case: Case[ImposingSides, Imposed]) -> Iterator[tuple[_Identity, Expr]]:
    scheme = case.scheme
    if not scheme.definition.velocities or scheme.definition.periodic:
        raise NotApplicable("this is about the boundaries of a lattice scheme")
    for name in (*case.macros, *case.chosen):
        if name in WORDS or name in declared_names(scheme.definition) - scheme.defaults.keys():
            refuse_hidden(name)
    for side in SIDES if case.given.side == "both" else (case.given.side,):
        words = ClaimTranslator(scheme.definition, side)
        identities = list(_identities(case, words))
        definition = scheme.definition.model_copy(update={"data": words.data | scheme.definition.data})
        scope = scope_after_step(Vocabulary(definition, scheme.location, scheme.values, unknown_flux=False), side)
        scope = replace(scope, names={**scope.names, **case.values}, demand=case.demands.append)
        for identity in identities:
            yield identity, scheme.substituted(scope.value(identity.difference))


def _identities(case: Case[ImposingSides, Imposed], words: Translator) -> Iterator[_Identity]:
    if max(map(words.inward_speed, words.lattice.names)) < 1:
        raise NotApplicable(f"no population streams in on the {words.side}")
    for entries, only_missing in ((case.expect.equal, False), (case.expect.missing, True)):
        for key, value in entries.items():
            try:
                tree = _expanded(Node("+", args=(key.tree, Node("neg", args=(value.tree,)))), case.macros)
                for copy in _copies(tree, words, only_missing):
                    yield _Identity(
                        key, value, _place(copy, words.side), formula_of(words.tree(tree, copy), key.location)
                    )
            except InputError as error:
                raise InputError(error.message, error.location or key.location) from None


def _copies(tree: Node, words: Translator, only_missing: bool) -> Iterator[Copy]:
    names = words.lattice.names
    for node in range(max(map(words.inward_speed, names))):
        if only_missing:
            populations = [name for name in names if words.inward_speed(name) > node]
        else:
            populations = names if words.varies_by_population(tree) else [""]
        for population in populations:
            for axis in words.axes if words.is_vector(tree) else [None]:
                yield Copy(node, population, axis)


def _place(copy: Copy, side: Side) -> str:
    population = f"for {copy.population} " if copy.population else ""
    axis = f", along {'xyz'[copy.axis]}" if copy.axis else ""
    return f"{population}at node {node_label(copy.node, side)}{axis}"


def _expanded(tree: Node, macros: Mapping[str, Macro], within: tuple[str, ...] = ()) -> Node:
    """Return a tree with the claim's `let` written out, since that may use the words of a rule too."""
    args = tuple(_expanded(arg, macros, within) for arg in tree.args)
    if tree.op not in ("name", "call") or tree.text not in macros:
        return replace(tree, args=args)
    macro = macros[tree.text]
    if tree.text in within:
        raise InputError(f"'{tree.text}' is defined in terms of itself", macro.body.location)
    if len(args) != len(macro.arguments):
        raise InputError(f"'{tree.text}' has the arguments ({', '.join(macro.arguments)}), and is given {len(args)}")
    # Each argument first gets a name that no file can write, so that the other entries of `let` cannot see it.
    private = {name: Node("name", f"{tree.text}:{name}") for name in macro.arguments}
    body = _expanded(_with_names(macro.body.tree, private), macros, (*within, tree.text))
    return _with_names(body, {private[name].text: arg for name, arg in zip(macro.arguments, args, strict=True)})


def _with_names(tree: Node, values: Mapping[str, Node]) -> Node:
    return tree.rewritten(lambda node: values.get(node.text) if node.op == "name" else None)


KIND = OwnKind(ImposingSides, Imposed, check, by_identity(check, lambda case: [each for _, each in _differences(case)]))
