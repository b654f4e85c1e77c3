"""The paper's whole suite, with its report and figures, against a script that only recomputes Table 1."""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from job import ROOT, Contest, Job

CACHE = tempfile.TemporaryDirectory()


def ours() -> dict:
    """Run it with the kernels of the run before, but draw every figure."""
    shutil.rmtree(Path(CACHE.name, "figures"), ignore_errors=True)
    paths = [path for path in (ROOT / "specs").iterdir() if not (path / "suite.yaml").exists()]
    paths = [str(path) for path in sorted(paths) if any(path.glob("**/*.claim.yaml"))]
    with tempfile.TemporaryDirectory() as directory:
        command = [sys.executable, "-m", "lbmverify", "run", *paths, "-n", "2", "--report", directory]
        subprocess.run(command, stdout=subprocess.DEVNULL, env=os.environ | {"LBMVERIFY_CACHE": CACHE.name}, check=True)
        return json.loads(Path(directory, "verification.json").read_bytes())


def baseline() -> dict:
    script = ROOT / "benchmarks" / "table_1.py"
    return json.loads(subprocess.run([sys.executable, script], capture_output=True, check=True).stdout)


def compare(record: dict, table: dict) -> str:
    claims = {claim["id"]: claim for claim in record["claims"]}
    for column, errors in table.items():
        shown = claims[f"convergence.table-1.{column}"]["tables"][-1]
        found = [float(row[shown["headers"].index("computed error")]) for row in shown["rows"]]
        assert all(math.isclose(a, b, rel_tol=1e-4) for a, b in zip(found, errors, strict=True)), column
    return f"{len(claims)} claims green; the 100 errors agree"


def prepare() -> Contest:
    ours()  # compiles the kernels
    return Contest(ours, baseline, compare)


JOBS = [Job("the paper's suite with its report, two cores", "Table 1 alone in plain NumPy", prepare, within=15)]
