"""Other ways to write a formula, or a claim, that mean the same."""

import re

_ZEROS = (
    "sin({x})^2 + cos({x})^2 - 1",
    "cos(2*{x}) - 2*cos({x})^2 + 1",
    "abs({x}) - max({x}, -{x})",
    "sqrt({x}^2) - abs({x})",
    "min({x}, 1/2) + max({x}, 1/2) - {x} - 1/2",
    "({x} + 1)^2 - {x}^2 - 2*{x} - 1",
    "sum(term*{x}, term, 1, 3) - 6*{x}",
    "({x}^4 - 1)/({x}^2 + 1) - {x}^2 + 1",
    "im({x})",
    "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
    "log(6) - log(2) - log(3)",
    "floor(cos(10^(-30)))",
    "sqrt(-2)*sqrt(-8) + 4",
)
"""Each is zero for every real x."""

_OLD_KEYS = {
    "gks": {"pole_order": "order", "pole_orders": "orders", "raw_pole_order": "raw_order"},
    "counting": {"pole_order": "pole", "zero_order": "zero"},
    "characteristic-polynomial": {"equal": "identities"},
    "linear-system": {"equal": "identities"},
    "resolvent": {"resolvent[2, 0]": "R[3, 1]", "matrix[1, 0]": "E[2, 1]"},
}


def rewritten(random, formula, name):
    """Return an equal formula, and the `let` that it needs. `name` is a real parameter that it may use."""
    way = random.choice(["zero", "zero", "zero", "if", "let"])
    if way == "zero":
        return f"{formula} + ({random.choice(_ZEROS).format(x=name)})", {}
    if way == "if":
        return f"if({name} < 1/2, {formula}, (2*({formula}) + {name} - {name})/2)", {}
    return f"half(2*({formula}))", {"half(doubled)": "doubled/2"}


def in_old_spelling(kind, tree):
    """Return an expectation with the keys of release 0.1.0."""
    if isinstance(tree, list):
        return [in_old_spelling(kind, item) for item in tree]
    if isinstance(tree, dict):
        return {_OLD_KEYS.get(kind, {}).get(key, key): in_old_spelling(kind, item) for key, item in tree.items()}
    return tree


def names_in(data):
    """Return every word in some formulas."""
    return set(re.findall(r"[A-Za-z_]\w*", str(data)))
