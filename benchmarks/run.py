"""Measure each job beside its baseline, and print a table: `python benchmarks/run.py [MODULE...]`."""

import importlib
import json
import os
import platform
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from job import Job, forget_results
from tabulate import tabulate

ONE_THREAD = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"], "1")


def jobs_of(module: str) -> list[Job]:
    return list(importlib.import_module(f"jobs.{module}").JOBS)


def timed(action: Callable[[], Any]) -> tuple[float, float, Any]:
    """Return the seconds, the peak resident megabytes and the answer of one run, which no earlier one helps."""
    if "sympy" in sys.modules:
        forget_results()
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # Linux forgets the earlier peak
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start = time.perf_counter()
    answer = action()
    seconds = time.perf_counter() - start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    in_children = after.ru_utime - before.ru_utime > seconds / 4
    peak = after.ru_maxrss if in_children else own_peak()
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), answer


def own_peak() -> int:
    with suppress(OSError):
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(job: Job) -> dict[str, Any]:
    """Run the two sides in turn, so that a change in the machine's load falls on both."""
    contest = job.prepare()
    rounds = [(timed(contest.ours), timed(contest.baseline)) for _ in range(contest.repeats + (contest.repeats > 1))]
    (_, memory, ours), (_, _, theirs) = rounds[0]
    counted = rounds[-contest.repeats :]
    return {
        "ours": min(each[0][0] for each in counted),
        "baseline": min(each[1][0] for each in counted) * contest.baseline_scale,
        "memory": memory,
        "answers": contest.compare(ours, theirs),
    }


def row(job: Job, result: dict[str, Any]) -> list[str]:
    ratio = result["ours"] / result["baseline"]
    if job.faster:
        found, target, met = f"{1 / ratio:.3g}× faster", f"{job.faster:g}× faster", 1 / ratio >= job.faster
    else:
        found, target, met = f"{ratio:.3g}× the time", f"at most {job.within or 0:g}×", ratio <= (job.within or 0)
    verdict = f"{target}: {'met' if met else 'missed'}" if job.faster or job.within else ""
    times = f"{result['ours']:.3g} / {result['baseline']:.3g}"
    return [job.name, job.baseline, times, found, verdict, f"{result['memory']:.0f}", result["answers"]]


def main(modules: list[str]) -> int:
    rows, status = [], 0
    for module in modules or sorted(path.stem for path in Path(__file__).with_name("jobs").glob("[!_]*.py")):
        for index, job in enumerate(jobs_of(module)):
            print(f"{module}: {job.name}", file=sys.stderr, flush=True)
            command = [sys.executable, __file__, "--one", module, str(index)]
            done = subprocess.run(command, stdout=subprocess.PIPE, text=True, env=os.environ | ONE_THREAD, check=False)
            if done.returncode:
                rows.append([job.name, job.baseline, "", "failed, or the answers disagree", "", "", ""])
                status = 1
            else:
                rows.append(row(job, json.loads(done.stdout.splitlines()[-1])))
    headers = ["job", "baseline", "seconds, ours / baseline", "ratio", "target", "peak MB", "answers"]
    print(tabulate(rows, headers, tablefmt="github", disable_numparse=True))
    print(f"\n{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    return status


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(measure(jobs_of(sys.argv[2])[int(sys.argv[3])])))
    else:
        sys.exit(main(sys.argv[1:]))
