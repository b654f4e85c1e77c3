"""Write docs/reference/kinds.md from the docstrings of the kinds' modules, models and fields."""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

import lbmverify.kinds

DOCS = Path(__file__).parent
PAGE = DOCS / "reference" / "kinds.md"
OPENING = """\
<!-- Written by `python docs/generate_kinds.py`. Edit the docstrings in lbmverify/kinds/, and not this file. -->

# The kinds of claim

A claim's `kind` decides which keys stand under `given`, its setting, and under `expect`, what it says. It needs at
least one key of `expect`, and claims nothing about the others. [Write claims](../guides/claims.md) has the keys that
all kinds share, and the [glossary](../glossary.md) has the terms.

"To the digits written" means that `1.230E-04` must match to four digits. A whole number there, such as `radius: 1`,
must match to nine decimals. A formula is compared exactly.
"""


def one_line(text: str) -> str:
    return " ".join(text.split()).replace("|", r"\|")


def types_in(annotation: Any) -> Iterator[Any]:
    """Yield a type and all that it is made of."""
    yield annotation
    for part in get_args(annotation):
        yield from types_in(part)


def choices(field: FieldInfo) -> list[str]:
    words = []
    for part in types_in(field.annotation):
        if get_origin(part) is Literal:
            words += get_args(part)
        elif inspect.isclass(part) and issubclass(part, Enum):
            words += [member.value for member in part]
    return [f"`{word}`" for word in dict.fromkeys(words)]


def default(field: FieldInfo) -> str:
    value = field.default
    if field.is_required():
        return "required"
    if value in (None, [], {}):
        return ""
    if isinstance(value, bool):
        return f"`{str(value).lower()}`"
    if isinstance(value, list):
        return f"`[{', '.join(map(str, value))}]`"
    return f"`{value}`"


def rows(model: type[BaseModel], path: str, shown: dict[type, str]) -> Iterator[str]:
    """Yield a table's row for each key. `shown` says where the keys of each nested mapping were listed first."""
    for name, field in model.model_fields.items():
        key = f"{path}.{field.alias or name}"
        if not field.description:
            raise ValueError(f"{model.__module__}.{model.__name__}.{name} needs a docstring")
        meaning, nested = one_line(field.description), []
        if words := choices(field):
            label = "Its keys" if get_origin(field.annotation) is dict else "Choices"
            meaning += f" {label}: {', '.join(words)}."
        for part in dict.fromkeys(filter(inspect.isclass, types_in(field.annotation))):
            if not issubclass(part, BaseModel):
                continue
            if part in shown:
                meaning += f" A mapping here has the keys of `{shown[part]}`."
            else:
                shown[part] = key
                nested += rows(part, key, shown)
        yield f"| `{key}` | {default(field)} | {meaning} |"
        yield from nested


def examples(name: str) -> list[str]:
    """Return a link to each page that has a claim of this kind."""
    texts = {page: page.read_text(encoding="utf-8") for page in sorted(DOCS.glob("**/*.md")) if page != PAGE}
    return [
        f"[{text.partition(chr(10))[0].removeprefix('# ')}](../{page.relative_to(DOCS).as_posix()})"
        for page, text in texts.items()
        if re.search(rf"\bkind: {name}$", text, re.MULTILINE)
    ]


def section(name: str, module: Any) -> list[str]:
    kind, shown = module.KIND, {}
    models = [model for model in (kind.given, kind.expect) if model.model_fields]
    paragraphs = [f"### `{name}`", inspect.cleandoc(module.__doc__)]
    paragraphs += [inspect.cleandoc(model.__doc__) for model in models if model.__doc__]
    if links := examples(name):
        paragraphs.append(f"Examples: {'; '.join(links)}")
    table = ["| key | default | meaning |", "|---|---|---|"]
    table += [*rows(kind.given, "given", shown), *rows(kind.expect, "expect", shown)]
    return [*paragraphs, "\n".join(table)]


def page() -> str:
    index, paragraphs = ["| subject | kinds |", "|---|---|"], []
    for found in pkgutil.iter_modules(lbmverify.kinds.__path__, "lbmverify.kinds."):
        if not found.ispkg:
            continue
        subject = importlib.import_module(found.name)
        title = subject.__doc__.splitlines()[0].removesuffix(".")
        index.append(f"| {title} | {', '.join(f'[`{name}`](#{name})' for name in subject.KINDS)} |")
        paragraphs.append(f"## {title}")
        for name in subject.KINDS:
            paragraphs += section(name, importlib.import_module(f"{found.name}.{name.replace('-', '_')}"))
    return "\n\n".join([OPENING.strip(), "\n".join(index), *paragraphs]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
