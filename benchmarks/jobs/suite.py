"""The paper's whole suite, with its report and figures, against a script that only recomputes Table 1."""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from job import Contest, Job

ROOT = Path(__file__).parents[2]
CACHE = tempfile.TemporaryDirectory()


def ours(draws: bool) -> dict:
    """Run it with the kernels of the run before, and with its drawings too unless `draws`."""
    if draws:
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


def prepare(draws: bool) -> Contest:
    return Contest(partial(ours, draws), baseline, compare)


JOBS = [
    Job(f"the paper's suite on two cores, {how}", "Table 1 alone in plain NumPy", partial(prepare, draws), within=15)
    for how, draws in (("its drawings kept", False), ("drawing every figure", True))
]
