"""What an installation of lbmverify costs the tests of a project that doesn't use it.

Switching a plugin off leaves pytest reading its package's list of files. So each side gets an environment of its own,
made of links to just the packages that it should have.
"""

import os
import subprocess
import sysconfig
import tempfile
import venv
from functools import partial
from importlib.metadata import distribution
from pathlib import Path

from job import Contest, Job
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

SCRATCH = tempfile.TemporaryDirectory()


def with_requirements(package: str) -> set[str]:
    requirements = map(Requirement, distribution(package).requires or ())
    needed = (each.name for each in requirements if not each.marker or each.marker.evaluate({"extra": ""}))
    return {canonicalize_name(package)}.union(*map(with_requirements, needed))


def python_with(packages: set[str], name: str) -> Path:
    home = Path(SCRATCH.name, name)
    venv.create(home, symlinks=True)
    site = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    tops = {
        top: each.locate_file(top)
        for each in map(distribution, packages)
        for top, *_ in (file.parts for file in each.files)
    }
    for top in tops.keys() - {"..", "__pycache__"}:
        (site / top).symlink_to(tops[top])
    return home / "bin" / "python"


def prepare(keeps_requirements: bool) -> Contest:
    project = Path(SCRATCH.name, "project")
    project.mkdir()
    for number in range(10):
        tests = "".join(f"def test_{each}():\n    assert sorted([{each}, -1])[0] == -1\n" for each in range(20))
        (project / f"test_{number}.py").write_text(tests)
    os.environ.pop("PYTHONPATH", None)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(Path(SCRATCH.name, "bytecode"))

    def run(python: Path, *options: str) -> str:
        command = [python, "-m", "pytest", *options]
        return subprocess.run(command, cwd=project, stdout=subprocess.PIPE, text=True, check=True).stdout

    def same_tests(ours: str, theirs: str) -> str:
        assert ours.rpartition(" in ")[0] == theirs.rpartition(" in ")[0]
        assert ["lbmverify-" in run(python) for python in pythons] == [True, False]
        return "the same output, for 200 tests"

    everything = with_requirements("lbmverify")
    without = everything - {"lbmverify"} if keeps_requirements else with_requirements("pytest")
    pythons = python_with(everything, "with"), python_with(without, "without")
    return Contest(*(partial(run, python, "-q") for python in pythons), same_tests)


JOBS = [
    Job("pytest on an unrelated project", baseline, partial(prepare, keeps), within=1.05, gain=None, repeats=30)
    for baseline, keeps in (("with lbmverify uninstalled", True), ("with nothing installed but pytest", False))
]
