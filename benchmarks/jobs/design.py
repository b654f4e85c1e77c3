"""`lbmverify design` with three free weights on D1Q3, against `lbmverify analyze` of its result, as whole processes."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from job import Contest, Job

_SCHEME = Path(__file__).parents[2] / "examples" / "design" / "pipe.yaml"


def _lbmverify(*words: str | Path) -> dict:
    command = [sys.executable, "-m", "lbmverify", *words, "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def prepare() -> Contest:
    directory = tempfile.TemporaryDirectory()

    def ours() -> dict:
        free = [word for name in "abc" for word in ("--free", f"{name}=[-2, 2]")]
        return _lbmverify("design", _SCHEME, *free, "--out", Path(directory.name, "best.yaml"))

    def baseline() -> dict:
        return _lbmverify("analyze", Path(directory.name, "best.yaml"))

    def compare(design: dict, analysis: dict) -> str:
        assert analysis["gks"]["right"]["verdict"] == "stable"
        return f"it reflects {design['reflection']:.2g}, and is stable"

    ours()  # writes the file that the baseline reads
    return Contest(ours, baseline, compare)


JOBS = [Job("design, three weights on D1Q3", "analyze of the result", prepare, within=5, gain=None, repeats=3)]
