"""What a benchmark is. Each module in `jobs/` has a list `JOBS`."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


def forget_results() -> None:
    """Empty every cache of lbmverify and SymPy in this process, but for those of the compiled kernels."""
    from sympy.core.cache import clear_cache

    clear_cache()
    for name, module in list(sys.modules.items()):
        if name.startswith("lbmverify."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear") and value.__module__ != "lbmverify.solver.kernel_cache":
                    value.cache_clear()


@dataclass(frozen=True)
class Contest:
    """Two ways to one answer. Each is run once to warm up unless `repeats` is 1, and its best time counts."""

    ours: Callable[[], Any]
    baseline: Callable[[], Any]
    compare: Callable[[Any, Any], str]
    """Says how our answer and the baseline's agree, or raises AssertionError."""
    baseline_scale: float = 1.0
    """What to multiply the baseline's time by, when it does only a sample of the job."""
    repeats: int = 3


@dataclass(frozen=True)
class Job:
    """One row of the table. To show growth, `ours` is the larger size and `baseline` the usual one."""

    name: str
    baseline: str
    prepare: Callable[[], Contest]
    """Does the untimed set-up, in a process of the job's own. Heavy imports belong in here."""
    faster: float | None = None
    """The target, if it is to be this many times faster than the baseline."""
    within: float | None = None
    """The target, if it is to take at most this many times the baseline's time."""
