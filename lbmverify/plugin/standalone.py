"""Run pytest with this plugin alone, whatever the project around it has configured, on paths as they were typed."""

import os
from collections.abc import Sequence
from pathlib import Path

import pytest

from lbmverify.plugin.origins import ARGUMENTS
from lbmverify.plugin.reporting import BAD_INPUT, junit_writers
from lbmverify.plugin.settings import STANDALONE

_ALONE = [
    *("-c", os.devnull, "--rootdir=.", "--noconftest", "--disable-plugin-autoload", "-q", "-rN", "--assert=plain"),
    *(f"-pno:{name}" for name in ("cacheprovider", "doctest", "faulthandler", "unraisableexception", "unittest")),
    *("-p", "lbmverify.plugin"),
    *("-o", "python_files=", "-o", "norecursedirs=.* node_modules site-packages dist-packages"),
]


def run_claims(targets: Sequence[str], options: Sequence[str], junit: Path | None) -> tuple[bool, bool]:
    """Run the claims at some paths, each perhaps with `::ID`. Return whether all is green, and if input was bad."""
    plugin = _Standalone(targets, junit)
    if junit:
        options = [*options, f"--junitxml={junit}"]
    hidden = {name: os.environ.pop(name) for name in ("PYTEST_ADDOPTS", "PYTEST_PLUGINS") if name in os.environ}
    try:
        status = pytest.main([*_ALONE, *options, *map(_for_pytest, targets)], plugins=[plugin])
    finally:
        os.environ.update(hidden)
    refused = status in (pytest.ExitCode.USAGE_ERROR, pytest.ExitCode.NO_TESTS_COLLECTED)
    return status == pytest.ExitCode.OK, plugin.bad_input or refused


def _for_pytest(target: str) -> str:
    """Return an argument that pytest accepts. It refuses a bracket in a path, so it gets the directory above that."""
    if "[" in target.partition("::")[0]:
        target = os.path.dirname(target.partition("[")[0])  # noqa: PTH120 (Path would drop a last slash)
    return os.path.join(os.curdir, target)  # noqa: PTH118 (it keeps the ./, so that -x or @x is no option)


class _Standalone:
    """Holds pytest to the paths that were asked for, and learns from the plugin whether any input was bad."""

    __name__ = STANDALONE

    def __init__(self, targets: Sequence[str], junit: Path | None) -> None:
        parts = [target.partition("::") for target in targets]
        self.targets = [(Path(os.path.normpath(Path.cwd() / path)), name) for path, _, name in parts]
        self.widened = any("[" in path for path, _, _ in parts)
        self.junit = junit
        self.bad_input = False

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        session.config.stash[ARGUMENTS] = [path for path, _ in self.targets]
        if self.junit:
            for writer in junit_writers(session.config):
                writer.logfile = str(self.junit.absolute())  # pytest has expanded any $NAME in it

    @pytest.hookimpl(tryfirst=True)
    def pytest_ignore_collect(self, collection_path: Path) -> bool | None:
        if not self.widened:
            return None
        if any(path.is_relative_to(collection_path) for path, _ in self.targets):
            return False
        return None if any(collection_path.is_relative_to(path) for path, _ in self.targets) else True

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        if not self.widened:
            return
        wanted = set()
        for path, name in self.targets:
            found = {item for item in items if item.path.is_relative_to(path) and name in ("", item.name)}
            if not found:
                raise pytest.UsageError(f"not found: {path}::{name}")
            wanted |= found
        items[:] = [item for item in items if item in wanted]

    def pytest_unconfigure(self, config: pytest.Config) -> None:
        self.bad_input = config.stash.get(BAD_INPUT, False)
