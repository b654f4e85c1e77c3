"""Measure each job beside its baseline and beside the release, and print a table."""

import argparse
import compileall
import io
import json
import os
import platform
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from job import CHECKOUT, Job
from measure import jobs_of
from tabulate import tabulate

RELEASE = "0f73637"
"""The commit of release 0.1.0."""
NOISE = 1.1
"""Times of the same work differ by this factor, so a job that takes no more than this is no slower."""
ONE_THREAD = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"], "1")
HEADERS = ["job", "seconds", "MB", "baseline", "seconds", "ratio", "release", "ratio", "targets", "answers"]


class Failed(Exception):
    """A job's process ended, or the answers disagree."""


class Process:
    """A job, prepared in a process of its own with the library that is in `root`."""

    def __init__(self, module: str, index: int, root: Path, stack: ExitStack) -> None:
        self.process = subprocess.Popen(
            [sys.executable, str(CHECKOUT / "benchmarks" / "measure.py"), module, str(index)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            cwd=root,
            env=os.environ | ONE_THREAD | {"PYTHONPATH": str(root), "BENCHMARK_ROOT": str(root)},
        )
        stack.enter_context(self.process)
        self.reply()

    def ask(self, request: str) -> Any:
        print(request, file=self.process.stdin, flush=True)
        return self.reply()

    def reply(self) -> Any:
        if not (line := self.process.stdout.readline()):
            raise Failed("it failed, or its answer and the baseline's disagree")
        return json.loads(line)


@contextmanager
def unpacked(commit: str) -> Iterator[Path]:
    archive = subprocess.run(["git", "archive", commit], cwd=CHECKOUT, stdout=subprocess.PIPE, check=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        compileall.compile_dir(Path(folder, "lbmverify"), quiet=1)
        yield Path(folder)


def measured(module: str, index: int, release: Path | None, options: argparse.Namespace) -> list[str]:
    """Run the sides in turn, so that a change in the machine's load falls on all of them."""
    job = jobs_of(module)[index]
    repeats = max(2, job.repeats // 5) if options.quick else job.repeats
    clock = "processor" if options.processor_time else "wall"
    with ExitStack() as stack:
        today = Process(module, index, CHECKOUT, stack)
        sides = {"ours": (today, "ours")}
        if job.baseline:
            sides["baseline"] = today, "baseline"
        if release and job.gain:
            sides["release"] = Process(module, index, release, stack), "ours"
        runs: dict[str, list[dict[str, float]]] = {side: [] for side in sides}
        for _ in range(repeats):
            for side, (process, request) in sides.items():
                if sum(run[clock] for run in runs[side]) < repeats:
                    runs[side].append(process.ask(request))
        answers = today.ask("compare")
        if "release" in sides and not job.baseline and (released := sides["release"][0].ask("compare")) != answers:
            raise Failed(f"today {answers}; in the release {released}")
    best = {side: min(run[clock] * run["scale"] for run in own) for side, own in runs.items()}
    return [job.name, f"{best['ours']:.3g}", f"{runs['ours'][0]['memory']:.0f}", *compared(job, best), answers]


def compared(job: Job, best: dict[str, float]) -> list[str]:
    """Return the cells from the baseline to the targets."""
    cells, ours = [job.baseline], best["ours"]
    for side in ("baseline", "release"):
        cells += [f"{best[side]:.3g}", ratio(ours, best[side])] if side in best else ["", ""]
    targets = {}
    if job.faster:
        targets[f"{job.faster:g}× faster"] = ours * job.faster <= best["baseline"]
    if job.within:
        targets[f"at most {job.within:g}×"] = ours <= job.within * best["baseline"]
    if "release" in best and job.gain == 1:
        targets["no slower than the release"] = ours <= NOISE * best["release"]
    elif "release" in best:
        targets[f"{job.gain:g}× faster than the release"] = ours * job.gain <= best["release"]
    return [*cells, "; ".join(f"{target}: {'met' if met else 'missed'}" for target, met in targets.items())]


def ratio(ours: float, theirs: float) -> str:
    return f"{theirs / ours:.3g}× faster" if ours < theirs else f"{ours / theirs:.3g}× the time"


def main() -> int:
    modules = sorted(path.stem for path in Path(__file__).with_name("jobs").glob("[!_]*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", nargs="*", metavar="MODULE", help=f"any of {', '.join(modules)}; by default all")
    parser.add_argument("-k", default="", metavar="TEXT", help="only the jobs whose name holds this")
    parser.add_argument("--quick", action="store_true", help="fewer repeats")
    parser.add_argument("--no-release", action="store_true", help="leave out the release, which needs the git history")
    parser.add_argument("--processor-time", action="store_true", help="in place of wall time, on a busy machine")
    options = parser.parse_args()
    if unknown := set(options.modules) - set(modules):
        parser.error(f"there is no module {', '.join(sorted(unknown))}")
    compileall.compile_dir(CHECKOUT / "lbmverify", quiet=1)
    rows, status = [], 0
    with ExitStack() as stack:
        release = None if options.no_release else stack.enter_context(unpacked(RELEASE))
        for module in options.modules or modules:
            for index, job in enumerate(jobs_of(module)):
                if options.k not in job.name:
                    continue
                try:
                    rows.append(measured(module, index, release, options))
                except Failed as failure:
                    rows.append([job.name, *[""] * (len(HEADERS) - 2), str(failure)])
                    status = 1
                print(" | ".join(rows[-1]), file=sys.stderr, flush=True)
    print(tabulate(rows, HEADERS, tablefmt="github", disable_numparse=True))
    print(f"\n{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    return status


if __name__ == "__main__":
    sys.exit(main())
