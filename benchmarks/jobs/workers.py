"""What a second worker gains, and how time grows with the claims."""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from job import CHECKOUT, Contest, Job

SPECS = ["specs/consistency", "specs/stability"]
"""About half of the paper's suite."""
SCRATCH = tempfile.TemporaryDirectory()
CLAIM = """
- id: conservation.{number}
  statement: Collision conserves u.
  kind: moments
  scheme: d1q2
  for: {{omega: 1 + {number}/1000}}
  expect: {{collision: {{fp + fm: u}}}}
"""


def python(*arguments: str, directory: Path) -> str:
    command = [sys.executable, "-m", *arguments]
    return subprocess.run(command, cwd=directory, stdout=subprocess.PIPE, text=True, check=True).stdout


def suite(*command: str) -> bytes:
    """Run the specs, and return its record. The command ends with the option that takes a directory."""
    with tempfile.TemporaryDirectory() as report:
        python(*command[:-1], f"{command[-1]}={report}", directory=CHECKOUT)
        return Path(report, "verification.json").read_bytes()


def same_record(ours: bytes, theirs: bytes) -> str:
    assert ours == theirs
    return f"the same verification.json, of {len(json.loads(ours)['claims'])} claims"


def xdist_workers() -> Contest:
    two, one = (partial(suite, "pytest", *SPECS, "-n", count, "--lbmverify-report") for count in "21")
    two()  # fills the caches of kernels and drawings
    return Contest(two, one, same_record)


def own_workers() -> Contest:
    two, one = (partial(suite, "lbmverify", "run", *SPECS, "-n", count, "--report") for count in "21")
    return Contest(two, one, same_record)


def many_claims() -> Contest:
    project = Path(SCRATCH.name)

    def run(count: int) -> int:
        spec = project / f"{count}.claim.yaml"
        spec.write_text("".join(CLAIM.format(number=number) for number in range(count)))
        with tempfile.TemporaryDirectory() as report:
            python("lbmverify", "run", spec.name, "-n", "1", "--report", report, directory=project)
            claims = json.loads(Path(report, "verification.json").read_bytes())["claims"]
        return sum(claim["status"] == "pass" for claim in claims)

    def all_pass(ours: int, theirs: int) -> str:
        assert (ours, theirs) == (1000, 100)
        return "all pass"

    return Contest(partial(run, 1000), partial(run, 100), all_pass)


JOBS = [
    Job("half of the paper's suite, two pytest-xdist workers", "one worker", xdist_workers, faster=1.7, gain=None),
    Job("half of the paper's suite, `lbmverify run -n 2`", "`-n 1`", own_workers, faster=1.7, gain=None),
    Job("1000 claims and their report", "100 claims", many_claims, within=10),
]
