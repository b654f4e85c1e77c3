"""Serve one job: `measure.py MODULE INDEX` answers each line that `run.py` sends with a line of JSON."""

import importlib
import json
import os
import resource
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from job import Job, forget_results


def jobs_of(module: str) -> list[Job]:
    return list(importlib.import_module(f"jobs.{module}").JOBS)


def timed(action: Callable[[], Any]) -> tuple[dict[str, float], Any]:
    """Return the times, the peak resident megabytes and the answer of one run, which no earlier one helps."""
    if "sympy" in sys.modules:
        forget_results()
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # Linux forgets the earlier peak
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    start, own_start = time.perf_counter(), time.process_time()
    answer = action()
    wall, own = time.perf_counter() - start, time.process_time() - own_start
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    children = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    peak = after.ru_maxrss if children > own else own_peak()
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return {"wall": wall, "processor": own + children, "memory": megabytes}, answer


def own_peak() -> int:
    with suppress(OSError):
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def serve(job: Job) -> None:
    """The requests are "ours", "baseline" and "compare". Whatever the job prints goes to standard error."""
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    contest, answers = job.prepare(), {}
    print("null", file=replies, flush=True)
    for request in map(str.strip, sys.stdin):
        if request == "compare":
            reply: Any = contest.compare(answers["ours"], answers.get("baseline"))
        else:
            reply, answers[request] = timed(getattr(contest, request))
            reply["scale"] = contest.baseline_scale if request == "baseline" else 1
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    serve(jobs_of(sys.argv[1])[int(sys.argv[2])])
