"""Name a spec file so that the controller recognises it, though a worker on another machine has other paths."""

import hashlib
import os
import re
from dataclasses import dataclass
from pathlib import Path

import pytest

from lbmverify.claims.outcome import Outcome
from lbmverify.scheme import limits
from lbmverify.scheme.document import display_name

ARGUMENTS = pytest.StashKey[list[Path]]()
"""The paths that `lbmverify run` was given, which pytest may not have been."""


@dataclass(frozen=True)
class Origin:
    """Where a claim comes from. Each of pytest's path arguments means the same place on every machine."""

    argument: int
    below: str
    """The file's path from that argument."""
    shown: str
    """Its name in the worker's messages."""
    digest: str
    index: int = 0
    count: int = 0
    """How many claims the file has."""

    def path(self, arguments: list[Path]) -> Path:
        """Return the file among this machine's."""
        return (arguments[self.argument] / self.below).resolve()


def arguments_of(config: pytest.Config) -> list[Path]:
    """Return the files and directories that pytest was asked to run."""
    if ARGUMENTS in config.stash:
        return config.stash[ARGUMENTS]
    here = config.invocation_params.dir
    return [Path(os.path.normpath(here / str(argument).partition("::")[0])) for argument in config.args]


def digest_of(path: Path) -> str:
    """Return a fingerprint of a file, whatever its line ends."""
    try:
        with path.open("rb") as stream:
            return hashlib.sha256(stream.read(limits.FILE_BYTES + 1).replace(b"\r", b"")).hexdigest()
    except OSError:
        return ""


def origin_of(config: pytest.Config, path: Path) -> Origin:
    """Return the origin of the first claim of a collected file."""
    arguments = arguments_of(config)
    above = (index for index, argument in enumerate(arguments) if path.is_relative_to(argument))
    index = arguments.index(path) if path in arguments else next(above, 0)
    return Origin(index, Path(os.path.relpath(path, arguments[index])).as_posix(), display_name(path), digest_of(path))


def relocated(outcome: Outcome, theirs: str, ours: str) -> Outcome:
    """Return an outcome with our paths for a worker's. `theirs` and `ours` name the same spec file."""
    if theirs == ours:
        return outcome
    old, new = theirs.split("/"), ours.split("/")
    while old and new and old[-1] == new[-1]:
        del old[-1], new[-1]
    before, after = ("".join(f"{part}/" for part in parts) for parts in (old, new))
    # Their directory, where it begins the path of a YAML file.
    start = re.compile(rf"(?<![^\s'\"(]){re.escape(before)}(?=[^\s'\"/][^\s'\"]*\.ya?ml\b)")
    fields = outcome.model_dump()
    erratum = fields["erratum"] or {}
    for part in filter(None, [fields, fields["counterexample"], erratum.get("counterexample")]):
        for key in {"location", "scheme", "reason", "repeat"} & set(part):
            part[key] = start.sub(lambda _: after, part[key])
    return Outcome.model_validate(fields)
