"""Spread independent jobs over processes."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import Any, TypeVar

Result = TypeVar("Result")


def cores() -> int:
    """Return how many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(
    function: Callable[..., Result],
    jobs: Sequence[tuple[Any, ...]],
    workers: int,
    stage: str,
    progress: Callable[[str, int, int], None],
) -> list[Result]:
    """Return `function(*job)` for each job, in order. `progress` is told the stage, the jobs done and their total."""
    progress(stage, 0, len(jobs))
    if min(workers, len(jobs)) <= 1:
        results = []
        for job in jobs:
            results.append(function(*job))
            progress(stage, len(results), len(jobs))
        return results
    pool = ProcessPoolExecutor(min(workers, len(jobs)))
    try:
        futures = [pool.submit(function, *job) for job in jobs]
        for done, future in enumerate(as_completed(futures), 1):
            future.result()
            progress(stage, done, len(jobs))
        return [future.result() for future in futures]
    finally:
        pool.shutdown(cancel_futures=True)
