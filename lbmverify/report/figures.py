"""Figures as PNG files. Drawings are kept on disk by their data, so each is made once, in whichever worker has it."""

import contextlib
import hashlib
import time
from functools import cache
from importlib.metadata import version
from pathlib import Path

from lbmverify.claims.exhibits import Figure
from lbmverify.files import write_atomically
from lbmverify.solver.kernel_cache import cache_directory

_KEPT_SECONDS = 30 * 24 * 3600
_END_OF_PNG = b"IEND\xaeB`\x82"


def png(figure: Figure) -> bytes:
    """Return the drawing of a figure. The same data give the same bytes."""
    key = hashlib.sha256(_draughtsman() + figure.model_dump_json(exclude={"title"}).encode()).hexdigest()
    path = cache_directory() / "figures" / f"{key[:32]}.png"
    with contextlib.suppress(OSError):
        if (kept := path.read_bytes()).endswith(_END_OF_PNG):
            return kept
    from lbmverify.report.plots import drawn

    drawing = drawn(figure)
    with contextlib.suppress(OSError):
        _forget_old_drawings(path.parent)
        write_atomically({path: drawing})
    return drawing


@cache
def _draughtsman() -> bytes:
    """Return all that a drawing depends on besides its data."""
    code = b"".join(
        Path(__file__).with_name(name).read_bytes() for name in ("plots.py", "ticks.py", "lettering.py", "canvas.py")
    )
    return hashlib.sha256(code + version("matplotlib").encode()).digest()


@cache
def _forget_old_drawings(directory: Path) -> None:
    for path in directory.glob("*.png"):
        if path.stat().st_mtime < time.time() - _KEPT_SECONDS:
            path.unlink(missing_ok=True)
