"""Make a system out of a scalar lattice scheme, by copying it for each component."""

from dataclasses import replace
from typing import Any

from lbmverify.errors import InputError, Location
from lbmverify.scheme.definition import Definition, SideRules
from lbmverify.scheme.syntax import Assignment, Formula, Node


def with_components(definition: Definition, location: Location) -> Definition:
    """Return the plain definition that one with `components` stands for.

    For the component h, the conserved name becomes `h`, `fp` becomes `fp_h`, `g` becomes `g_h`, and `flux(a)` becomes
    `flux_h` of every component of `a`. A rule that names `fp_h` itself replaces the copied one.
    """
    if not definition.components:
        return definition
    if len(definition.conserved) != 1 or not definition.velocities:
        raise InputError("'components' needs a lattice scheme with one conserved moment", location)
    copies = _Copies(definition)
    keys = ("velocities", "conserved", "equilibrium", "collision", "about")
    update: dict[str, Any] = {key: copies.entries(getattr(definition, key), copies.bulk_names) for key in keys}
    update |= {key: copies.rules(getattr(definition, key)) for key in ("left", "right", "start", "sources")}
    return definition.model_copy(update={**update, "components": []})


class _Copies:
    def __init__(self, definition: Definition) -> None:
        self.components = definition.components
        (self.conserved,) = definition.conserved
        self.bulk_names = {*definition.velocities, self.conserved}
        self.rule_names = self.bulk_names | {"g", "S"}
        for side in (definition.left, definition.right):
            for rule in side if isinstance(side, list) else []:
                copied = any(self.name(name, "", self.rule_names) != name for name in rule.value.names())
                if len(rule.target.tree.args) < 2 and copied:
                    self.rule_names.add(rule.name)  # a local value or memory with one copy for each component

    def name(self, name: str, component: str, names: set[str]) -> str:
        if name in names:
            return component if name == self.conserved else f"{name}_{component}"
        stem, _, suffix = name.rpartition("_")
        return f"{self.name(stem, component, names)}_{suffix}" if suffix in ("eq", "post") and stem else name

    def tree(self, tree: Node, component: str, names: set[str]) -> Node:
        def rule(node: Node) -> Node | None:
            if node.op not in ("name", "index", "call"):
                return None
            name = f"flux_{component}" if node.text == "flux" else self.name(node.text, component, names)
            spread = self.components if node.op == "call" and name != node.text else [component]
            return Node(node.op, name, tuple(self.tree(arg, each, names) for arg in node.args for each in spread))

        return tree.rewritten(rule)

    def formula(self, formula: Formula, component: str, names: set[str]) -> Formula:
        return replace(formula, tree=self.tree(formula.tree, component, names))

    def entries(self, entries: dict[str, Any], names: set[str]) -> dict[str, Any]:
        copied: dict[str, Any] = {}
        for component in self.components:
            for key, value in entries.items():
                if key not in names:
                    continue
                name = self.name(key, component, names)
                if isinstance(value, list):
                    copied[name] = [self.formula(part, component, names) for part in value]
                else:
                    copied[name] = self.formula(value, component, names)
        return copied | {key: value for key, value in entries.items() if key not in names}

    def rules(self, rules: SideRules) -> SideRules:
        names = self.rule_names
        if isinstance(rules, dict):
            return self.entries(rules, names)
        copies = []
        for rule in rules:
            if rule.name not in names:
                copies.append(rule)
                continue
            for component in self.components:
                target, value = (self.formula(part, component, names) for part in (rule.target, rule.value))
                copies.append(Assignment(target, value))
        return copies
