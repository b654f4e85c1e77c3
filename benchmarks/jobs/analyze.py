"""`lbmverify analyze` as a whole process, on a boundary that it has never seen."""

import itertools
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from job import Contest, Job


def prepare() -> Contest:
    directory = tempfile.TemporaryDirectory()
    weights = itertools.count(1)

    def ours() -> dict:
        path, weight = Path(directory.name, "new.yaml"), f"{next(weights)}/7"
        path.write_text(f"extends: d1q2\nleft:\n  fp: fp[0] + {weight}*(fp[0] - fp[1])\n")
        command = [sys.executable, "-m", "lbmverify", "analyze", str(path), "--json"]
        return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)

    def baseline() -> None:
        subprocess.run([sys.executable, "-c", "import sympy, scipy.linalg, numba"], check=True)

    def compare(sections: dict, _: None) -> str:
        statuses = [section.get("status") for name, section in sections.items() if name != "format"]
        assert set(statuses) <= {None, "not applicable"}, sections
        return f"{statuses.count(None)} sections answered"

    return Contest(ours, baseline, compare)


def start_up() -> Contest:
    command = [sys.executable, "-m", "lbmverify", "--help"]
    return Contest(lambda: subprocess.run(command, capture_output=True, check=True), None, lambda *_: "exit 0")


JOBS = [
    Job("`lbmverify --help`", "", start_up),
    Job("analyze, all sections, new three-line file", "importing SymPy, SciPy and Numba", prepare, within=4, repeats=8),
]
