"""Find the specs that a user names."""

from pathlib import Path

from lbmverify.claims.suite import packaged_suite, spec_files
from lbmverify.errors import InputError, Location


def default_suite() -> Path:
    """Return ./specs if it is there, and the paper's suite otherwise."""
    return Path("specs") if Path("specs").is_dir() else packaged_suite()


def require_specs(path: Path) -> list[Path]:
    """Return the spec files at or below `path`, or raise InputError if there is none."""
    if not (files := spec_files([path])):
        problem = "holds no spec: their names end in .claim.yaml" if path.exists() else "no such file or directory"
        raise InputError(problem, Location(str(path)))
    return files
