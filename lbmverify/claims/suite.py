"""A suite: a directory of specs, which may describe itself in `suite.yaml`."""

import contextlib
import os
import re
from collections.abc import Iterable
from fnmatch import fnmatch
from pathlib import Path
from typing import Literal

from lbmverify.claims.spec import Waivers
from lbmverify.errors import InputError, Location
from lbmverify.scheme import limits
from lbmverify.scheme.document import display_name, read_document
from lbmverify.scheme.validation import Model, Verbatim, validate

SUITE_FILE = "suite.yaml"
SPECS_DIRECTORY = "specs"

_SUFFIXES = (".claim.yaml", ".claim.yml")
_NEARLY_A_SUITE = ("suite.yml", "suite.YAML", "Suite.yaml", "suite.yaml.txt")
_NEARLY_A_SPEC = re.compile(r"(^|[._-])claims?\.ya?ml(\.txt)?$|\.claim$", re.IGNORECASE)


class Suite(Model):
    """What a report says about the specs as a whole."""

    format: Literal["1"] = "1"
    title: str = "Verification report"
    reference: str = ""
    """The work whose claims these are."""
    statements: list[Verbatim] = []
    """Its numbered statements, in its order. Each should be the `source` of some claim."""
    outline: dict[Verbatim, list[Verbatim]] = {}
    """The report's chapters, each with the sources whose claims it holds, in order."""
    findings: dict[Verbatim, list[Verbatim]] = {}
    """The report's opening sentences, each with patterns over the ids of the claims that it rests on."""
    notation: dict[Verbatim, Verbatim] = {}
    """What the statements' symbols mean."""
    strict: bool | None = None
    """Whether a sampled claim is inconclusive, and a claim that says less than in the baseline fails the gate.
    Without this key, a nested suite does as the suite around it."""
    waivers: Waivers = {}
    """For each pattern over the names of the schemes' mutants, why they may survive an audit."""


def covers(source: str, statement: str) -> bool:
    """Return whether a comma-separated part of a claim's `source` names `statement`.

    "Proof of Proposition 1" names "Prop. 1", and neither "Prop. 12" nor "Prop. 1.2" does.
    """
    pattern = rf"(?<!\w){re.escape(_abridged(statement))}(?!\w|\.\d)"
    return any(re.search(pattern, _abridged(part)) for part in source.split(","))


def _abridged(place: str) -> str:
    text = " ".join(place.lower().split())
    return re.sub(r"\b(prop|fig|sec|eq)(?:osition|ure|tion|uation)?\b\.? ?", r"\1 ", text)


def read_suite(directory: Path) -> Suite:
    """Return the description of the suite in `directory`, or the default one."""
    path = directory / SUITE_FILE
    return validate(Suite, read_document(path), Location(display_name(path), 1)) if path.is_file() else Suite()


def suite_of(spec: Path) -> Path | None:
    """Return the nearest directory above a spec file that has a `suite.yaml`."""
    return next((parent for parent in spec.resolve().parents if (parent / SUITE_FILE).is_file()), None)


def is_strict(spec: Path) -> bool:
    """Return what the nearest suite above a spec file says of `strict`, among those that say anything.

    Only that key is read, as a `suite.yaml` further up may be another program's. Raises InputError.
    """
    for directory in spec.resolve().parents:
        if (path := directory / SUITE_FILE).is_file():
            document = read_document(path)
            if isinstance(document, dict) and "strict" in document:
                return bool(validate(Suite, {"strict": document["strict"]}, Location(display_name(path), 1)).strict)
        else:
            _check_name_of_suite(directory)
    return False


def _check_name_of_suite(directory: Path) -> None:
    """Refuse a file that asks for a strict suite under another name, since its claims would be judged leniently."""
    for path in (directory / name for name in _NEARLY_A_SUITE):
        if "strict" in _keys_in(path):
            raise InputError(f"this is not read, so rename it to {SUITE_FILE}", Location(display_name(path)))


def packaged_suite() -> Path:
    """Return the paper's specs: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).parents[1]
    inside, beside = package / SPECS_DIRECTORY, package.parent / SPECS_DIRECTORY
    return beside if beside.is_dir() and not inside.is_dir() else inside


def is_spec(path: Path, named: bool = False) -> bool:
    """Return whether a file is ours to run.

    Kubernetes, for one, has files named `*.claim.yaml` too. One with the keys of another program is left alone, unless
    it was named or is in a suite. Any other is ours, so that a slip in it is reported.
    """
    if not path.name.endswith(_SUFFIXES):
        return False
    keys = _keys_in(path)
    foreign = "expect" not in keys and ("apiVersion" in keys or (keys and not keys & {"id", "scheme", "statement"}))
    return named or not foreign or suite_of(path) is not None or SPECS_DIRECTORY in path.absolute().parent.parts


def spec_files(paths: Iterable[Path], skipped: Iterable[str] = (".*",)) -> list[Path]:
    """Return the spec files at or below `paths`, as pytest finds them.

    It follows links, and leaves out virtual environments and directories whose names match `skipped`.
    """
    paths = list(paths)
    named = set(paths)
    return sorted({path.resolve() for path in _files(paths, skipped) if is_spec(path, path in named)})


def misnamed_specs(paths: Iterable[Path], skipped: Iterable[str]) -> list[Path]:
    """Return the files below `paths` that nothing runs, though they have a claim's keys and nearly a spec's name."""
    near = (path for path in _files(paths, skipped) if _NEARLY_A_SPEC.search(path.name))
    return sorted(
        path for path in near if not path.name.endswith(_SUFFIXES) and {"id", "kind", "expect"} <= _keys_in(path)
    )


def _keys_in(path: Path) -> set[str]:
    """Return the words before a colon, so that a slip in the YAML doesn't hide a claim. Dropping NULs reads UTF-16."""
    with contextlib.suppress(OSError), path.open("rb") as stream:
        text = stream.read(limits.FILE_BYTES).replace(b"\0", b"")
        return {key.decode() for key in re.findall(rb"\b(\w+)[\"']?\s*:", text)}
    return set()


def _files(paths: Iterable[Path], skipped: Iterable[str]) -> set[Path]:
    found, skipped = set(), list(skipped)
    seen: set[Path] = set()
    for path in paths:
        if path.is_file():
            found.add(path)
        for directory, children, names in os.walk(path, followlinks=True):
            seen.add(Path(directory).resolve())
            children[:] = [child for child in children if _is_searched(Path(directory, child), skipped, seen)]
            found |= {Path(directory, name) for name in names}
    return found


def _is_searched(directory: Path, skipped: list[str], seen: set[Path]) -> bool:
    if any(fnmatch(directory.name, pattern) for pattern in skipped) or directory.resolve() in seen:
        return False
    return not os.path.exists(directory / "pyvenv.cfg")  # noqa: PTH110 (Path.exists raises if it may not look)
