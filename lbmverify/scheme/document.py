"""Read YAML into a tree whose scalars are source text and whose nodes know their file and line."""

import codecs
import os
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeAlias

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from lbmverify.errors import InputError, Location
from lbmverify.scheme import limits
from lbmverify.scheme.keys import meaning_of

BACKSLASH_ADVICE = "in double quotes a backslash begins a special character, so use single quotes"


class Text(str):
    """A scalar as it was typed, so that `1.230E-04` keeps its digits."""

    location: Location


class Items(list[Any]):
    """A YAML sequence."""

    location: Location
    bracketed = False
    """Whether it was written as [a, b]."""


class Entries(dict[str, Any]):
    """A YAML mapping. Its keys are `Text`, and an empty value is None."""

    location: Location


Document: TypeAlias = Text | Items | Entries | None


def located(value: Any, location: Location) -> Any:
    """Return plain Python data as a document. Parts that have no location of their own get `location`."""
    node: Document
    if value is None or isinstance(value, Text):
        return value
    if isinstance(value, dict):
        node = Entries({located(key, location): located(item, location) for key, item in value.items()})
    elif isinstance(value, list | tuple):
        node = Items(located(item, location) for item in value)
    else:
        node = Text(str(value).lower() if isinstance(value, bool) else value)
    node.location = location_of(value) or location
    return node


def location_of(node: object) -> Location | None:
    """Return where a node was written, if it came from a document."""
    return getattr(node, "location", None)


def display_name(path: Path) -> str:
    """Return a path as messages show it: relative to the working directory when it lies below that."""
    path = path.resolve()
    name = str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
    name = os.fsencode(name).decode(errors="backslashreplace")  # a report cannot hold bytes that are no text
    return f"./{name}" if name.startswith("-") else name  # or else a command would take it for an option


def read_document(path: Path) -> Document:
    """Return the document in a UTF-8 or UTF-16 file."""
    name = display_name(path)
    try:
        with path.open("rb") as stream:
            raw = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", Location(name)) from None
    if len(raw) > limits.FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {limits.FILE_BYTES} bytes", Location(name, 1))
    try:
        return parse_document(raw.decode(_encoding(raw)), name)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError("this line is not UTF-8; save the file as UTF-8", Location(name, line)) from None


@lru_cache(maxsize=256)
def parse_document(source: str, name: str) -> Document:
    """Return the document in `source`, which callers share and must not change. Messages call it `name`."""
    source = source.replace("\r\n", "\n").replace("\r", "\n").replace("\N{NO-BREAK SPACE}", " ")
    source = re.sub(r"(?<=\S)[ \t]+", lambda gap: gap[0].replace("\t", " "), source)  # but not in the indentation
    source = re.sub(r"(?m)^[ \t]+(?=#|$)", lambda gap: gap[0].replace("\t", " "), source)  # unless no value follows
    try:
        return _Builder(YAML(typ="safe", pure=True).parse(source), name).document()
    except YAMLError as error:
        raise _syntax_error(error, source, name) from None
    except AssertionError:  # which is how the parser refuses a version that it doesn't know
        directive = re.search(r"(?m)^%YAML", source)
        if directive is None:
            raise
        location = Location(name, source.count("\n", 0, directive.start()) + 1)
        raise InputError("only YAML 1.1 and 1.2 can be read; remove the %YAML line", location) from None


def _encoding(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in raw[:2]:
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def _syntax_error(error: YAMLError, source: str, name: str) -> InputError:
    lines = source.split("\n")
    marks = [mark.line for key in ("context_mark", "problem_mark") if (mark := getattr(error, key, None))]
    if "flow" not in str(getattr(error, "context", "")):
        marks = marks[-1:]
    number = min(marks[0] if marks else source.count("\n", 0, getattr(error, "position", 0)), len(lines) - 1)
    line = lines[number]
    if "double-quoted" in str(getattr(error, "context", "")) and "\\" in line:
        advice = f"; {BACKSLASH_ADVICE}"
    elif interval := re.search(r"(?<![\w\"'])\[[^\[\]]*,[^\[\]]*\)", line):
        advice = f'; put the interval in quotes: "{interval[0]}"'
    elif line.startswith("```"):
        advice = "; remove the lines with ```, which belong to Markdown"
    elif "\t" in line:
        advice = "; indent with spaces, not tabs"
    elif sign := re.search(r":\s+-\s+(\S+)", line):
        advice = f"; YAML takes '- ' for a list, so write a minus sign with no space after it: -{sign[1]}"
    elif re.search(r"[{\[].*\w\[", line):
        advice = "; inside {...} or [...], put a formula that has brackets in quotes"
    elif line.count(": ") > 1:
        advice = "; put text that contains ': ' in quotes"
    else:
        advice = ""
    problem = getattr(error, "problem", None) or getattr(error, "reason", "unreadable")
    return InputError(f"not valid YAML ({problem}){advice}", Location(name, number + 1))


class _Builder:
    """Builds the tree from parser events, so that no tag is ever acted on and every limit applies as it reads."""

    def __init__(self, stream: Iterator[Any], name: str) -> None:
        self.stream = stream
        self.name = name
        self.anchors: dict[str, tuple[Document, int]] = {}
        self.size = 0

    def document(self) -> Document:
        found: list[Document] = []
        for event in self.stream:
            if isinstance(event, events.DocumentStartEvent):
                node = self.node(next(self.stream), 0)
                if node is not None and found:
                    raise InputError("a file holds one YAML document; write a list instead", self.at(event))
                if node is not None:
                    found.append(node)
        return found[0] if found else None

    def at(self, event: Any) -> Location:
        return Location(self.name, event.start_mark.line + 1)

    def node(self, event: Any, depth: int, under: str = "") -> Document:
        """Return the node that begins with `event`. `under` is the key whose value it is."""
        if depth > limits.YAML_DEPTH:
            raise InputError(f"nested deeper than the limit of {limits.YAML_DEPTH}", self.at(event))
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(f"the alias *{event.anchor} has no anchor before it", self.at(event))
            node, size = self.anchors[event.anchor]
            self.grow(size, event)
            return node
        if event.tag is not None:
            raise InputError("YAML tags are not allowed; put text that starts with ! in quotes", self.at(event))
        before = self.size
        self.grow(1, event)
        if isinstance(event, events.ScalarEvent):
            node = None if not event.style and event.value in ("", "~", "null") else Text(event.value)
        elif isinstance(event, events.SequenceStartEvent):
            node = Items(self.children(event, depth))
            node.bracketed = bool(event.flow_style)
        else:
            node = self.entries(list(self.children(event, depth)), event, under)
        if node is not None:
            node.location = self.at(event)
        if event.anchor:
            self.anchors[event.anchor] = node, self.size - before
        return node

    def grow(self, size: int, event: Any) -> None:
        self.size += size
        if self.size > limits.YAML_NODES:
            raise InputError(f"more than {limits.YAML_NODES} values, with the aliases written out", self.at(event))

    def children(self, parent: Any, depth: int) -> Iterator[Document]:
        node: Document = None
        while not isinstance(event := next(self.stream), events.CollectionEndEvent):
            node = self.node(event, depth + 1, under=node if isinstance(node, Text) else "")
            split = isinstance(node, Text) and node.count("(") > node.count(")")
            if split and parent.flow_style and not getattr(event, "style", True):
                raise InputError(
                    f"YAML cuts '{node}' off at the comma; inside {{...}} or [...], put the whole value in quotes, "
                    'as in {omega: "(0, 2)"}',
                    self.at(event),
                )
            yield node

    def entries(self, children: list[Document], event: Any, under: str) -> Entries:
        """Return a mapping, with what `<<` merges into it. Its own keys come first in rank, then earlier bases."""
        own, inherited = Entries(), Entries()
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Text):
                raise InputError("a key must be a name", location_of(key) or self.at(event))
            if event.flow_style and value is None and re.match(r"[-−+.]*\d", key):
                raise InputError(_advice_on_a_stray_number(key, children), key.location)
            if key in own:
                raise InputError(f"the key '{key}' is given twice", key.location)
            if key != "<<":
                own[key] = value
                continue
            for base in value if isinstance(value, Items) else [value]:
                if not isinstance(base, Entries):
                    raise InputError("<< takes a mapping or a list of mappings", key.location)
                inherited = _overridden(base, inherited, under)
        return _overridden(inherited, own, under) if inherited else own


def _advice_on_a_stray_number(number: str, children: list[Document]) -> str:
    """Return what to say of a number that stands where a mapping in braces, with these keys and values, has a key."""
    if all(value is None for value in children[1::2]):
        items = ", ".join(map(str, children[::2]))
        return f"{{{items}}} is no list in YAML; write [{items}], or under a claim's 'for', {{values: [{items}]}}"
    decimals = "decimals with a point, as in 1.98, and " if number.isdigit() else ""
    return f"stray ',{number}': write {decimals}several values of a claim's 'for' as {{values: [...]}}"


def _overridden(base: Entries, top: Entries, under: str) -> Entries:
    """Return the entries of `base` whose keys `top` doesn't have in any spelling, and then those of `top`."""
    given = {meaning_of(key, under) for key in top}
    kept = {key: value for key, value in base.items() if meaning_of(key, under) not in given}
    return Entries(kept | top)
