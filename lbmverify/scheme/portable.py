"""Write out a rule that is given once, for any lattice and either side, as one side's plain assignments.

Such a rule runs for each node `j` that lacks a population after streaming, the innermost first. `translation.py` knows
its words.
"""

from dataclasses import replace

from lbmverify.errors import InputError, Location
from lbmverify.scheme.definition import Definition
from lbmverify.scheme.folding import number_of
from lbmverify.scheme.keys import meaning_of
from lbmverify.scheme.program import Side
from lbmverify.scheme.syntax import Assignment, Node
from lbmverify.scheme.translation import Copy, Translator
from lbmverify.scheme.velocity_set import declared_names, formula_of

Line = tuple[Node, Node]
"""A target and its value."""


def with_rule(definition: Definition, side: Side, rule: Definition, named_at: Location | None) -> Definition:
    """Return `definition` with the `boundary` of `rule` on one side, and the parameters and data that it needs.

    A fault that comes of joining the two is reported at `named_at`, or else at the rule's own line.
    """
    if not definition.velocities:
        raise InputError("a rule for any lattice needs a lattice scheme, which has 'velocities'", named_at)
    taken = declared_names(definition)
    joined = {}
    for key in ("parameters", "let", "data"):
        brought = {name: value for name, value in getattr(rule, key).items() if meaning_of(name, key) not in taken}
        joined[key] = brought | getattr(definition, key)
    words = Translator(definition.model_copy(update=joined), side, rule, named_at)
    width = max(map(words.inward_speed, words.lattice.names))
    if rule.max_speed and width > rule.max_speed:
        problem = f"this rule is for speeds up to {rule.max_speed} across the boundary, and one is {width}"
        raise InputError(problem, named_at or rule.boundary[0].location)
    rules: list[Assignment] = []
    start: list[Assignment] = []
    for node in reversed(range(width)):
        for line in rule.boundary:
            rules += _assignments(line, node, words)
        for line in rule.start:
            if line.name in words.memory:
                start += _assignments(line, node, words)
    update = {**joined, side: rules, "start": [*start, *definition.start], "data": words.data | joined["data"]}
    return definition.model_copy(update=update)


def _assignments(rule: Assignment, node: int, words: Translator) -> list[Assignment]:
    """Return what one line of the rule stands for at one node."""
    location = words.named_at or rule.location
    try:
        lines = _at_once(_copies(rule, node, words), words)
    except InputError as error:
        raise InputError(error.message, error.location or location) from None
    return [Assignment(formula_of(target, location), formula_of(value, rule.location)) for target, value in lines]


def _copies(rule: Assignment, node: int, words: Translator) -> list[Line]:
    """Return a line once for each population, and each axis along the boundary, that its target varies with."""
    target = rule.target.tree
    populations: list[str] = words.lattice.names
    if rule.name == "missing":
        lacking = number_of(words.tree(target.args[1], Copy(node))) if len(target.args) == 2 else None
        if lacking is None:
            raise InputError("write missing[n+1, j]")
        target = replace(target, text="f")
        populations = [name for name in populations if words.inward_speed(name) > lacking]
    elif not words.varies_by_population(target):
        populations = [""]
    axes = words.axes if words.is_vector(target) else [None]
    copies = [Copy(node, population, axis) for population in populations for axis in axes]
    return [(words.tree(target, copy), words.tree(rule.value.tree, copy)) for copy in copies]


def _at_once(lines: list[Line], words: Translator) -> list[Line]:
    """Return assignments to several populations of a node, such that none of them sees another's new value."""
    targets = {target.text for target, _ in lines}
    untouched = set(words.lattice.names) - targets

    def sees_another(target: Node, value: Node) -> bool:
        same_place = (read for read in value.walk() if read.op == "index" and read.args == target.args)
        return any(read.text != target.text and read.text not in untouched for read in same_place)

    if len(lines) == 1 or not any(len(target.args) > 1 and sees_another(target, value) for target, value in lines):
        return lines
    computed, stored = [], []
    for target, value in lines:
        held = Node("name", words.unused(f"new_{target.text}"))
        computed.append((held, value))
        stored.append((target, held))
    return computed + stored
