"""A scratch project whose claims are of a kind that does as it is told, added as another package would add one."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

KIND = """
import os, pathlib, signal, time

from lbmverify.claims.exhibits import Figure, Panel, Series
from lbmverify.claims.fields import Expect, Given
from lbmverify import Finding, Kind
from lbmverify.evidence import Evidence


class Orders(Given):
    act: str = ""
    evidence: Evidence = Evidence.CERTIFIED


class Answer(Expect):
    square: int


def check(case):
    act = case.given.act
    if act:
        pathlib.Path(f"{act}.tmp").write_text(str(os.getpid()))
        os.rename(f"{act}.tmp", f"{act}.pid")
    if act == "flint":
        import flint
        flint.fmpz(2**1257787 - 1).is_probable_prime()
    elif act == "spin":
        sum(range(10**15))
    elif act.startswith("sleep"):
        time.sleep(600)
    elif act.startswith("meet"):
        while len(list(pathlib.Path().glob("meet*.pid"))) < 2:
            time.sleep(0.01)
    elif act == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    elif act == "exit":
        raise SystemExit(0)
    elif act == "kill-worker":
        os.kill(os.getppid(), signal.SIGKILL)
        time.sleep(600)
    elif act == "print":
        print("said by the claim")
    x = int(case.values["x"])
    figures = [Figure(title="A square", panels=[Panel(series=[Series(x=[0, x], y=[0, x * x])])])] * (act == "draw")
    expected = case.expect.square
    return Finding(x * x == expected, case.given.evidence, str(expected), str(x * x), figures=figures)


KIND = Kind(Orders, Answer, check, needs_scheme=False, variables=("x",))
"""


class Project:
    def __init__(self, root, library):
        self.root = root
        self.environment = os.environ | {
            "PYTHONPATH": os.pathsep.join([str(library), os.environ.get("PYTHONPATH", "")])
        }
        self.environment |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}

    def claim(self, name, square=9, act="", evidence="certified", **keys):
        given = {"evidence": evidence} | ({"act": act} if act else {})
        return {"id": name, "kind": "toy", "for": {"x": 3}, "given": given, "expect": {"square": square}, **keys}

    def write(self, name, *claims):
        """Write a spec file with each claim on a line of its own. A bare name stands for a true claim."""
        path = self.root / f"{name}.claim.yaml"
        path.parent.mkdir(parents=True, exist_ok=True)
        lines = [f"- {json.dumps(self.claim(each) if isinstance(each, str) else each)}\n" for each in claims]
        path.write_text("".join(lines), encoding="utf-8")
        return path

    def record(self, name="reports/verification.json"):
        return json.loads((self.root / name).read_bytes())

    def statuses(self, name="reports/verification.json"):
        return {claim["id"]: claim["status"] for claim in self.record(name)["claims"]}

    def files(self, directory="reports"):
        top = self.root / directory
        return {str(path.relative_to(top)): path.read_bytes() for path in sorted(top.rglob("*")) if path.is_file()}

    def start(self, *arguments, directory=None):
        """Start `python -m` with these arguments."""
        command = [sys.executable, "-m", *map(str, arguments)]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, cwd=directory or self.root, env=self.environment, **streams)


@pytest.fixture(scope="session")
def toy_library(tmp_path_factory):
    library = tmp_path_factory.mktemp("library")
    (library / "toy_kind.py").write_text(KIND)
    (information := Path(library, "toy_kind-1.dist-info")).mkdir()
    (information / "METADATA").write_text("Metadata-Version: 2.1\nName: toy-kind\nVersion: 1\n")
    (information / "entry_points.txt").write_text("[lbmverify.kinds]\ntoy = toy_kind:KIND\n")
    return library


@pytest.fixture
def project(toy_library, tmp_path, monkeypatch, verified):
    monkeypatch.syspath_prepend(toy_library)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pytest.ini").write_text("[pytest]\n")
    project = Project(tmp_path, toy_library)
    if "toy_kind" not in sys.modules:  # what this process has loaded, no child loads again
        verified(json.dumps(project.claim("first")))
        (tmp_path / "test.claim.yaml").unlink()
    return project


@pytest.fixture
def run_pytest(project, capsys):
    """Return a function that runs pytest in this process, and gives its exit status and output."""

    def run(*arguments):
        capsys.readouterr()
        options = ["--disable-plugin-autoload", "-p", "lbmverify.plugin", "--assert=plain"]
        options += ["-p", "no:cacheprovider", "-p", "no:unraisableexception"]
        status = pytest.main([*options, "--import-mode=importlib", *map(str, arguments)])
        return int(status), "".join(capsys.readouterr())

    return run
