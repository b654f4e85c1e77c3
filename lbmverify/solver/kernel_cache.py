"""Compile a kernel with Numba, and keep it on disk for later processes."""

import hashlib
import os
import sys
import types
from collections.abc import Callable
from functools import cache
from pathlib import Path

from lbmverify.files import write_atomically


def cache_directory() -> Path:
    """Return where kernels are kept: LBMVERIFY_CACHE, or else the user's cache directory."""
    if chosen := os.environ.get("LBMVERIFY_CACHE"):
        return Path(chosen)
    return Path(
        os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache", "lbmverify"
    )


@cache
def compiled(source: str) -> Callable[..., None]:
    """Return the compiled `advance` of a generated source. With no writable cache, it is compiled each time."""
    import numba

    name = f"lbmverify_kernel_{hashlib.sha256(source.encode()).hexdigest()[:32]}"
    path = cache_directory().resolve() / f"{name}.py"
    try:
        if not path.exists():  # Numba dates its cache by this file, and never runs it
            write_atomically({path: source})
        on_disk = os.access(path.parent, os.W_OK)
    except OSError:
        on_disk = False
    module = sys.modules[name] = types.ModuleType(name)
    exec(compile(source, str(path), "exec"), module.__dict__)
    kernel: Callable[..., None] = numba.njit(cache=on_disk, nogil=True, error_model="numpy")(module.advance)
    return kernel
