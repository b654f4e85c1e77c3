"""Turn a kernel's source into a function: by NumPy while that is cheaper, and then by Numba, with a cache on disk.

Both run the same operations in the same order, so the choice changes no digit of a sum or a product.
"""

import contextlib
import hashlib
import os
import sys
import types
from collections import Counter
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from lbmverify.files import write_atomically

Kernel: TypeAlias = Callable[..., None]

# Rough costs, in microseconds. Only their ratios matter. A compilation takes a second or more, but later runs share it.
_START_NUMBA, _COMPILE, _LOAD = 500_000, 250_000, 20_000
_COMPILE_PER_OPERATION = 5_000
_OPERATION, _OPERATION_PER_NODE = 0.6, 0.0004

_spent: Counter[str] = Counter()
"""What each source has cost so far by NumPy."""


def cache_directory() -> Path:
    """Return where kernels are kept: LBMVERIFY_CACHE, or else the user's cache directory."""
    if chosen := os.environ.get("LBMVERIFY_CACHE"):
        return Path(chosen)
    caches = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(caches, "lbmverify")


def kernel(source: str, points: int, steps: int, steps_to_come: int) -> Kernel:
    """Return the function for the next `steps` steps. It is compiled once NumPy would cost as much as that does."""
    operations = (source.count("\n") + source.count(" * ")) / 3
    step = operations * (_OPERATION + _OPERATION_PER_NODE * points)
    price = _LOAD if _is_on_disk(source) else max(_COMPILE, round(_COMPILE_PER_OPERATION * operations))
    if not compiled.cache_info().currsize:  # Numba starts once, so what other kernels have spent counts towards that
        spent_by_others = _spent.total() - _spent[source]
        price += max(0, _START_NUMBA - spent_by_others)
    if _spent[source] + step * steps_to_come > price:
        _spent[source] += price + 1
        return compiled(source)
    _spent[source] += round(step * steps)
    return vectorised(source)


@cache
def vectorised(source: str) -> Kernel:
    """Return the `advance` of a generated source in which j is all the nodes at once."""
    advance = _loaded(source, {"nodes": lambda count: [slice(count)], "choose": np.where})

    def on_arrays(work: Any, constants: Any, slots: Any, *tables: Any) -> None:
        with np.errstate(all="ignore"):
            advance(work, constants, slots, *(np.asarray(table).tolist() for table in tables))

    return on_arrays


@cache
def compiled(source: str) -> Kernel:
    """Return the compiled `advance` of a generated source."""
    import numba

    choose = numba.njit(lambda condition, value, other: value if condition else other)
    advance = _loaded(source, {"nodes": range, "choose": choose}, _path(source).stem)
    return _Jitted(advance, source, {"nogil": True, "error_model": "numpy"})


def jitted(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    """Return `numba.njit(**options)(function)`, kept in our cache and not beside the function's module."""
    source = f"# {options!r}\n{Path(function.__code__.co_filename).read_text(encoding='utf-8')}"
    code = function.__code__.replace(co_filename=str(_path(source)))
    return _Jitted(types.FunctionType(code, function.__globals__, argdefs=function.__defaults__), source, options)


class _Jitted:
    """A function that Numba compiles at its first call. A cache that is full, corrupt or read-only is done without."""

    def __init__(self, function: Callable[..., Any], source: str, options: dict[str, Any]) -> None:
        import numba

        self._path = _path(source)
        self._uncached = numba.njit(**options)(function)
        self._cached: Any = None
        with contextlib.suppress(OSError, RuntimeError):  # Numba raises the latter if it has nowhere to write
            if not self._path.exists():  # Numba dates its cache by this file, and never runs it
                write_atomically({self._path: source})
            if os.access(self._path.parent, os.W_OK):
                self._cached = numba.njit(cache=True, **options)(function)

    def __call__(self, *arguments: Any) -> Any:
        if (cached := self._cached) is not None:
            try:
                return cached(*arguments)
            except Exception:  # a damaged file raises almost anything; a fault of the function's own is raised below
                self._cached = None
                self._forget(Path(cached.stats.cache_path))
        return self._uncached(*arguments)

    def _forget(self, directory: Path) -> None:
        """Remove Numba's files, so that the next process writes sound ones."""
        for file in directory.glob(f"{self._path.stem}.*.nb[ic]"):
            with contextlib.suppress(OSError):
                file.unlink()


def _path(source: str) -> Path:
    return cache_directory().resolve() / f"lbmverify_kernel_{hashlib.sha256(source.encode()).hexdigest()[:32]}.py"


@cache
def _is_on_disk(source: str) -> bool:
    return os.access(_path(source), os.R_OK)


def _loaded(source: str, names: dict[str, Any], name: str = "lbmverify_kernel") -> Kernel:
    module = sys.modules[name] = types.ModuleType(name)
    module.__dict__.update(names, np=np)
    exec(compile(source, str(_path(source)), "exec"), module.__dict__)
    advance: Kernel = module.advance
    return advance
