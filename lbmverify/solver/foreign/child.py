"""Run someone else's code in a process of its own, so that a crash or a hang becomes an error."""

import contextlib
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from lbmverify.process import warden

_LOG_BYTES = 2**28  # a process that prints more is taken to print without end
_TAIL_BYTES, _TAIL_LINES = 2000, 8


class Failure(Exception):
    """What the code did in place of answering, as the end of a sentence that begins with its name."""


class Child:
    """A process whose messages are kept, to be shown if it fails."""

    def __init__(self, command: Sequence[str], directory: Path, stdin: Any, stdout: Any) -> None:
        self.log = tempfile.TemporaryFile()  # noqa: SIM115  (closed by `stop`)
        self.owner = os.getpid()
        warden.start()
        try:
            self.process = subprocess.Popen(
                command, cwd=directory, stdin=stdin, stdout=stdout, stderr=self.log, start_new_session=True
            )
        except OSError as error:
            self.log.close()
            raise Failure(f"cannot be started: {error.strerror}") from None
        warden.guard(self.process.pid)

    @contextlib.contextmanager
    def watched(self, seconds: float, output: IO[bytes] | None = None, room: int = 0) -> Iterator[None]:
        """Kill the process, and raise Failure, if the block takes too long or the process prints without end."""
        done, faults = threading.Event(), list[str]()
        deadline = time.monotonic() + seconds
        limits = [(file, _size(file) + _LOG_BYTES + room) for file in (self.log, output) if file]

        def watch() -> None:
            while not faults and not done.wait(0.05):
                if time.monotonic() > deadline:
                    faults.append(f"hangs: it gave no answer within {seconds:.3g} s")
                elif any(_size(file) > limit for file, limit in limits):
                    faults.append("prints without end")
            if faults:
                self._kill()

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            done.set()
            watcher.join()
        if faults:
            raise Failure(faults[0])

    def ending(self) -> Failure:
        """Return how the process ended, with its last messages."""
        status = self.process.wait()
        how = f"crashes: {signal.strsignal(-status)}" if status < 0 else f"exits with status {status}"
        self.log.seek(max(_size(self.log) - _TAIL_BYTES, 0))
        lines = self.log.read().decode(errors="replace").strip().splitlines()[-_TAIL_LINES:]
        return Failure("\n  ".join([how, *lines]))

    def stop(self) -> None:
        """End the process and all that it started. In a forked copy of its parent, only let go of it."""
        if os.getpid() == self.owner:
            self._kill()
            self.process.wait()
            warden.release(self.process.pid)
        for file in (self.process.stdin, self.process.stdout, self.log):
            with contextlib.suppress(OSError):
                if file:
                    file.close()

    def _kill(self) -> None:
        if self.process.returncode is None:  # until it is waited for, its number is no other process's
            warden.kill_group(self.process.pid)


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size
