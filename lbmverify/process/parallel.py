"""Apply a function to many items, on all cores."""

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from lbmverify.errors import Inconclusive
from lbmverify.process.pool import Job, Pool

Result = TypeVar("Result")

_PATIENCE = 0.1
"""The seconds after which a second process is worth its start."""


def cores() -> int:
    """Return how many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass(frozen=True)
class Workers:
    """Some processes, and a function that is told the stage, the items done and their total."""

    count: int
    progress: Callable[[str, int, int], None]
    seconds: float = math.inf
    """The time limit for one item."""

    def each(
        self,
        stage: str,
        function: Callable[[Any], Result],
        items: Sequence[Any],
        group: Callable[[Any], str] = lambda item: "",
    ) -> list[Result]:
        """Return `function` of each item, in order. The items of a group stay in one process, to share its caches."""
        pool = Pool(function, size=self.count, patience=_PATIENCE)
        jobs = [Job(stage, item, self.seconds, group(item)) for item in items]
        try:
            for job in jobs:
                pool.submit(job)
            results = []
            for job in jobs:
                answer = pool.answer(job, lambda: self.progress(stage, pool.finished, len(jobs)))
                if answer.late or answer.death:
                    cause = f"its process died ({answer.death})" if answer.death else f"it took over {self.seconds:g} s"
                    raise Inconclusive(f"{stage}: {job.argument}: {cause}")
                results.append(answer.value)
            return results
        finally:
            pool.close()
