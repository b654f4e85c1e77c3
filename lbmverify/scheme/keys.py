"""When two keys of a mapping are the same key, though they are spelt differently."""

from collections.abc import Hashable, Iterable

from lbmverify.errors import InputError
from lbmverify.scheme.syntax import parse, plain


def meaning_of(key: str, under: str = "") -> Hashable:
    """Return a value that two keys share just when they say the same. `under` is the key of their mapping.

    So `ω` is `omega`, and `x² + 1` is `x^2+1`. An entry of `let` is known by its name, whatever its arguments are.
    """
    text = plain(str(key)).strip()
    if text.isidentifier():
        return text
    try:
        tree = parse(text).tree
    except InputError:
        return text
    if tree.op == "number":  # the headings 3.1 and 3.10 differ
        return text
    if tree.op == "name" or (tree.op == "call" and under == "let"):
        return tree.text
    return tree


def check_distinct(keys: Iterable[str], under: str = "") -> None:
    """Raise InputError, at the second of them, if two keys say the same."""
    seen: dict[Hashable, str] = {}
    for key in keys:
        meaning = meaning_of(key, under)
        if meaning in seen:
            raise InputError(
                f"the key '{key}' is given twice, first as '{seen[meaning]}'", getattr(key, "location", None)
            )
        seen[meaning] = key
