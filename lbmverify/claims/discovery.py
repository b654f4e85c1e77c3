"""Find the specs that a user names, or means by naming none."""

import os
from pathlib import Path

from lbmverify.claims.suite import SPECS_DIRECTORY, SUITE_FILE, is_spec, packaged_suite, spec_files
from lbmverify.errors import InputError, Location
from lbmverify.scheme.document import display_name

_TOP_OF_A_PROJECT = (".git", ".hg", "pyproject.toml", "pytest.ini", "tox.ini", "setup.py")
_NOT_THE_PROJECTS_OWN = (".*", "node_modules", "site-packages", "dist-packages")


def default_suite() -> tuple[Path, str]:
    """Return what to run when no path is given, with a sentence that says so unless it is ./specs.

    That is ./specs, or the suite around the working directory, or the nearest claims of the project. Only if there
    are none is it the paper's suite.
    """
    if Path(SPECS_DIRECTORY).is_dir():
        return Path(SPECS_DIRECTORY), ""
    if own := _claims_of_the_project():
        relative = Path(os.path.relpath(own))
        place = "this directory" if relative == Path() else relative
        return relative, f"There is no ./specs, so this runs the project's claims in {place}."
    paper = packaged_suite()
    return paper, f"There is no ./specs and no claim here, so this runs the paper's suite in {display_name(paper)}."


def require_specs(path: Path) -> list[Path]:
    """Return the spec files at or below `path`, or raise InputError if there is none."""
    if not (files := spec_files([path])):
        problem = "holds no spec: their names end in .claim.yaml" if path.exists() else "no such file or directory"
        raise InputError(problem, Location(str(path)))
    return files


def _claims_of_the_project() -> Path | None:
    here = Path.cwd()
    upwards = _up_to_the_top(here)
    suites = [each for each in upwards if each.name == SPECS_DIRECTORY or (each / SUITE_FILE).is_file()]
    candidates = [*suites, here, *(each / SPECS_DIRECTORY for each in upwards[1:])]
    if _is_top(upwards[-1]):
        candidates.append(upwards[-1])
    for directory in candidates:
        if _is_shared(directory):
            if any(map(is_spec, directory.glob("*.claim.y*ml"))):
                return directory
        elif files := spec_files([directory], _NOT_THE_PROJECTS_OWN):
            inside = all(path.is_relative_to(directory) for path in files)  # a link may lead outside
            if directory in suites or not inside:
                return directory
            return Path(os.path.commonpath([path.parent for path in files]))
    return None


def _up_to_the_top(directory: Path) -> list[Path]:
    """Return a directory and those above it, as far as the top of its project."""
    found = [directory]
    while not _is_top(found[-1]) and not _is_shared(found[-1].parent):
        found.append(found[-1].parent)
    return found


def _is_top(directory: Path) -> bool:
    return any(os.path.lexists(directory / name) for name in _TOP_OF_A_PROJECT)


def _is_shared(directory: Path) -> bool:
    """Return whether a directory holds many projects, and so is not to be searched: the root, or the user's home."""
    return directory == directory.parent or directory == Path(os.path.expanduser("~"))  # noqa: PTH111 (it never raises)
