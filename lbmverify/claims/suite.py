"""A suite: a directory of specs, which may describe itself in `suite.yaml`."""

import os
from collections.abc import Iterable
from fnmatch import fnmatch
from pathlib import Path
from typing import Literal

from lbmverify.errors import Location
from lbmverify.scheme.document import display_name, read_document
from lbmverify.scheme.validation import Model, validate

SUITE_FILE = "suite.yaml"


class Suite(Model):
    """What a report says about the specs as a whole."""

    format: Literal["1"] = "1"
    title: str = "Verification report"
    reference: str = ""
    """The work whose claims these are."""


def read_suite(directory: Path) -> Suite:
    """Return the description of the suite in `directory`, or the default one."""
    path = directory / SUITE_FILE
    return validate(Suite, read_document(path), Location(display_name(path), 1)) if path.is_file() else Suite()


def packaged_suite() -> Path:
    """Return the paper's specs: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).parents[1]
    return next((path for path in (package / "specs", package.parent / "specs") if path.is_dir()), package / "specs")


def spec_files(paths: Iterable[Path], skipped: Iterable[str] = (".*",)) -> list[Path]:
    """Return the spec files at or below `paths`, leaving out directories whose names match `skipped`."""
    found, skipped = set(), list(skipped)
    for path in paths:
        found |= {path} if path.is_file() else set()
        for directory, children, names in os.walk(path):
            children[:] = [child for child in children if not any(fnmatch(child, pattern) for pattern in skipped)]
            found |= {Path(directory, name) for name in names}
    return sorted(path.resolve() for path in found if path.name.endswith((".claim.yaml", ".claim.yml")))
