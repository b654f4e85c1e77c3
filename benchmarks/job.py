"""What a benchmark is. Each module in `jobs/` has a list `JOBS`, and runs with today's library or the released one."""

import importlib
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parents[1]
ROOT = Path(os.environ.get("BENCHMARK_ROOT", CHECKOUT))
"""The folder that holds the library which this process measures, and its specs."""

_MODULES = {
    "corresponding": ("analysis.consistency.corresponding", "analysis.corresponding"),
    "gks": ("analysis.stability.point.gks", "analysis.stability.gks"),
    "VerdictMap": ("analysis.stability.region.maps", "analysis.stability.maps"),
    "pseudospectrum": ("analysis.spectra.pseudo", "analysis.pseudospectrum"),
    "spectrum": ("analysis.spectra.mesh.spectrum", "analysis.eigenvalues.spectrum"),
    "step_matrix": ("scheme.matrices", "analysis.matrices"),
}
"""Where a function is today, and where it was in the release."""


def internal(name: str) -> Any:
    """Return a function of the library that has moved since the release."""
    today, released = _MODULES[name]
    return getattr(importlib.import_module(f"lbmverify.{today if ROOT == CHECKOUT else released}"), name)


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
    """Two ways to one answer. Each is repeated, and its best time counts."""

    ours: Callable[[], Any]
    baseline: Callable[[], Any] | None
    compare: Callable[[Any, Any], str]
    """Says how our answer and the baseline's agree, or raises AssertionError.

    Without a baseline it describes our answer, and the release must give the same description.
    """
    baseline_scale: float = 1.0
    """What to multiply the baseline's time by, when it does only a sample of the job."""


@dataclass(frozen=True)
class Job:
    """One row of the table. To show growth, `ours` is the larger size and `baseline` the usual one."""

    name: str
    baseline: str
    """What the baseline is, or "" if the job has only the release to be compared with."""
    prepare: Callable[[], Contest]
    """Does the untimed set-up, in a process of the job's own. Heavy imports belong in here."""
    faster: float | None = None
    """The target, if it is to be this many times faster than the baseline."""
    within: float | None = None
    """The target, if it is to take at most this many times the baseline's time."""
    gain: float | None = 1.0
    """How many times faster than the release it is to be, or None if the release is not measured."""
    repeats: int = 5
    """A side that has run for a second for each of these is not repeated further."""
