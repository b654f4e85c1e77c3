"""Write files so that a reader never sees half of one."""

import os
import uuid
from collections.abc import Mapping
from pathlib import Path

from lbmverify.errors import InputError, Location


def check_writable(path: Path) -> None:
    """Raise InputError if a file plainly cannot be written at `path`. Call it before the work that would be lost."""
    if path.is_dir():
        raise InputError("this is a directory, not a file", Location(str(path)))
    nearest = next(parent for parent in path.parents if os.path.lexists(parent))
    if not nearest.is_dir():
        raise InputError("this is a file, not a directory", Location(str(nearest)))
    if not os.access(nearest, os.W_OK):
        raise InputError("you may not write in this directory", Location(str(nearest)))


def write_atomically(contents: Mapping[Path, str | bytes]) -> None:
    """Write all the files under temporary names, then move them into place in order.

    A full disk or an interrupt during the writing leaves every earlier file as it was.
    """
    drafts = {path: path.with_name(f".lbmverify-{uuid.uuid4().hex}.tmp") for path in contents}
    try:
        for path, content in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with drafts[path].open("wb") as stream:
                stream.write(content.encode(errors="replace") if isinstance(content, str) else content)
                stream.flush()
                os.fsync(stream.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        error.filename = str(path)  # it would name the draft, or on a full disk nothing
        raise
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()
