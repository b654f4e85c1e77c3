"""End the processes that we started when ours ends, however it does.

A process that is killed cannot clean up. So a small second process, the warden, is told of each one through a pipe.
The system closes that pipe when we end, and the warden then kills those that are left. This file is its script.
"""

import atexit
import contextlib
import os
import signal
import subprocess
import sys
import threading

_wardens: dict[int, subprocess.Popen[bytes]] = {}
"""By the process that it serves. A forked copy of a process needs its own."""
_starting = threading.Lock()


def kill_group(leader: int) -> None:
    """Kill a process that leads its own group, and all that it started."""
    with contextlib.suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(leader, signal.SIGKILL)
        else:
            os.kill(leader, signal.SIGTERM)  # which on Windows cannot be caught


def start() -> None:
    """Start the warden, if it isn't running. That takes a while, so do it before there is a process to guard."""
    _tell("")


def guard(leader: int) -> None:
    """Have a process and its group killed when this one ends."""
    _tell(f"guard {leader}\n")


def release(leader: int) -> None:
    """Forget a process that has ended, since its number may be given to another."""
    _tell(f"release {leader}\n")


def _tell(line: str) -> None:
    with _starting, contextlib.suppress(OSError):  # without a warden, they are still stopped in the usual way
        if os.getpid() not in _wardens:
            _wardens[os.getpid()] = subprocess.Popen(
                [sys.executable, "-I", "-S", __file__],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        pipe = _wardens[os.getpid()].stdin
        assert pipe is not None
        if not pipe.closed:
            pipe.write(line.encode())


def _let_go() -> None:
    """Close our ends of the pipes. In a forked copy they would keep the parent's warden from seeing the parent end."""
    global _starting
    _starting = threading.Lock()
    for owner, warden in _wardens.items():
        assert warden.stdin is not None
        warden.stdin.close()
        if owner == os.getpid():
            warden.wait()


def _keep_watch() -> None:
    guarded: set[int] = set()
    for line in sys.stdin:
        order, leader = line.split()
        if order == "guard":
            guarded.add(int(leader))
        else:
            guarded.discard(int(leader))
    for leader_left in guarded:
        kill_group(leader_left)


if __name__ == "__main__":
    _keep_watch()
else:
    atexit.register(_let_go)
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=_let_go)
