"""Run jobs in child processes that can be killed.

Neither a signal handler nor a thread can stop a long call into FLINT, z3 or a compiled kernel. Killing its process
can. A child serves one job after another, so imports and caches are paid for once, and is replaced only if it dies.
"""

import contextlib
import ctypes
import gc
import math
import multiprocessing
import os
import signal
import sys
import time
import traceback
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby
from multiprocessing.connection import Connection, wait
from types import ModuleType
from typing import Any

from lbmverify.process import warden

_PR_SET_PDEATHSIG = 1
_LOOK_SECONDS = 0.2
"""The longest wait between two looks at the children."""
_EXIT_SECONDS = 1.0
"""How long a child whose pipe has closed may take to end, so that we learn how it did."""
_AFTERWARDS_SECONDS = 120.0


@dataclass(frozen=True, eq=False)
class Job:
    name: str
    argument: Any
    seconds: float = math.inf
    """Its time limit."""
    group: str = ""
    """Jobs of one group share caches, so a child stays with its group."""


@dataclass(frozen=True)
class Answer:
    seconds: float
    value: Any = None
    late: bool = False
    """Whether the job passed its time limit."""
    death: str = ""
    """How the child ended, if it died by itself."""
    error: Exception | None = None


def _nothing(value: Any = None) -> None:
    pass


class Pool:
    """Applies `work` to each job's argument, in at most `size` children.

    Children after the first start once the pool has been busy for `patience` seconds. After each answer is sent, the
    child passes it to `afterwards`, outside the time limit.
    """

    def __init__(
        self,
        work: Callable[[Any], Any],
        afterwards: Callable[[Any], None] = _nothing,
        size: int = 1,
        patience: float = 0.0,
    ) -> None:
        self.functions = work, afterwards
        self.size = size
        self.grows_at = time.monotonic() + patience
        self.queues: dict[str, deque[Job]] = {}
        self.places: dict[str, int] = {}
        """The order in which the groups were submitted."""
        self.children: list[_Child] = []
        self.answers: dict[Job, Answer] = {}
        self.finished = 0

    def submit(self, job: Job) -> None:
        self.places.setdefault(job.group, len(self.places))
        self.queues.setdefault(job.group, deque()).append(job)

    def answer(self, job: Job, waiting: Callable[[], None] = _nothing) -> Answer:
        """Return the answer to a submitted job, or raise what `work` raised. It calls `waiting` now and then."""
        while job not in self.answers:
            self._assign()
            busy = [child for child in self.children if child.busy]
            wait([child.pipe for child in busy], min([_LOOK_SECONDS, *(child.remaining for child in busy)]))
            for child in busy:
                self._attend(child)
            waiting()
        self._assign()
        if (answer := self.answers.pop(job)).error:
            raise answer.error
        return answer

    def cancel(self, job: Job) -> None:
        """Give up a submitted job, and kill the child that has it."""
        for child in [each for each in self.children if each.job is job]:
            self._dismiss(child)
        if job in (queue := self.queues.get(job.group, deque())):
            queue.remove(job)
            if not queue:
                del self.queues[job.group]
        self.answers.pop(job, None)

    def running(self) -> list[tuple[Job, float]]:
        """Return each job that is running, with its seconds so far."""
        return [(child.job, time.monotonic() - child.since) for child in self.children if child.job]

    def close(self, finish: bool = False) -> None:
        """Kill the children. With `finish`, those that have only `afterwards` left to do may complete it."""
        while self.children:
            child = self.children[-1]
            if finish and child.busy and not child.job:
                child.pipe.poll(child.remaining)
            self._dismiss(child)

    def _assign(self) -> None:
        for dead in [child for child in self.children if not child.busy and not child.process.is_alive()]:
            self._dismiss(dead)
        self._start_jobs()

    def _start_jobs(self) -> None:
        while self.queues:
            child = next((each for each in self.children if not each.busy), None)
            if child is None:
                allowed = self.size if time.monotonic() >= self.grows_at else 1
                if len(self.children) >= allowed:
                    return
                child = _Child(*self.functions)
                self.children.append(child)
            self._start(child, child.group if child.group in self.queues else self._next_group(child))

    def _start(self, child: "_Child", group: str) -> None:
        child.start(self.queues[group].popleft())
        if not self.queues[group]:
            del self.queues[group]

    def _next_group(self, child: "_Child") -> str:
        """Return the group after a child's last, or else one far from the others, as neighbours share caches."""
        taken = {self.places[each.group] for each in self.children if each.group is not None}
        free = {self.places[group]: group for group in self.queues if self.places[group] not in taken}
        if not free or not taken:
            return next(iter(self.queues))
        if child.group is not None and (following := self.places[child.group] + 1) in free:
            return free[following]
        runs = (list(run) for is_free, run in groupby(range(len(self.places)), free.__contains__) if is_free)
        longest = max(runs, key=len)
        if longest[0] - 1 in taken:  # another child will work its way into this run, so leave it the first half
            return free[longest[len(longest) // 2]]
        return free[longest[0]]

    def _attend(self, child: "_Child") -> None:
        job, seconds = child.job, time.monotonic() - child.since
        try:
            if child.pipe.poll():
                answer = child.receive()
            elif not child.process.is_alive():  # its own children may hold the pipe open
                raise EOFError
            elif child.remaining:
                return
            else:
                self._dismiss(child)
                answer = Answer(seconds, late=True)
        except (EOFError, OSError):
            child.process.join(_EXIT_SECONDS)
            answer = Answer(seconds, death=self._dismiss(child))
        if job and answer:
            self.answers[job] = Answer(answer.seconds, late=True) if answer.seconds > job.seconds else answer
            self.finished += 1

    def _dismiss(self, child: "_Child") -> str:
        self.children.remove(child)
        return child.kill()


class ChildPerGroup(Pool):
    """A pool in which each group has a child to itself, so that a job always finds the caches of those before it."""

    def _start_jobs(self) -> None:
        for group in list(self.queues):
            if all(each.group != group for each in self.children):
                self.children.append(child := _Child(*self.functions))
                self._start(child, group)
            elif idle := [each for each in self.children if each.group == group and not each.busy]:
                self._start(idle[0], group)


class _Child:
    """It is idle, then has a job, then is busy with `afterwards`, and is idle again."""

    def __init__(self, work: Callable[[Any], Any], afterwards: Callable[[Any], None]) -> None:
        self.forked = sys.platform == "linux"
        context: Any = multiprocessing.get_context("fork" if self.forked else "spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, work, afterwards, os.getpid(), self.forked))
        if self.forked:  # it asks the system to end it with us
            with warnings.catch_warnings():  # a pytest-xdist worker has a thread, whose locks the child never takes
                warnings.simplefilter("ignore", DeprecationWarning)
                self.process.start()
        else:
            warden.start()
            with _main_hidden():
                self.process.start()
            warden.guard(self.process.pid)
        theirs.close()
        self.job: Job | None = None
        self.group: str | None = None
        self.busy = False
        self.since = self.deadline = 0.0

    @property
    def remaining(self) -> float:
        return max(self.deadline - time.monotonic(), 0.0)

    def start(self, job: Job) -> None:
        self.job, self.group, self.busy, self.since = job, job.group, True, time.monotonic()
        self.deadline = self.since + job.seconds
        with contextlib.suppress(OSError):  # it has died, which the next look at it finds
            self.pipe.send(job.argument)

    def receive(self) -> Answer | None:
        answer: Answer | None = self.pipe.recv()
        self.job, self.busy = None, answer is not None
        self.deadline = time.monotonic() + _AFTERWARDS_SECONDS
        return answer

    def kill(self) -> str:
        """End it, and whatever it started. Return how it ended."""
        warden.kill_group(self.process.pid)
        self.process.kill()  # in case it has no group of its own yet
        if not self.forked:
            warden.release(self.process.pid)
        self.process.join()
        self.pipe.close()
        code = self.process.exitcode
        return f"signal {-code}, {signal.strsignal(-code)}" if code < 0 else f"exit status {code}"


@contextlib.contextmanager
def _main_hidden() -> Iterator[None]:
    """Keep a spawned child from running the user's script again. All the work that it is sent is the library's."""
    script = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def _serve(
    pipe: Connection, work: Callable[[Any], Any], afterwards: Callable[[Any], None], parent: int, forked: bool
) -> None:
    if hasattr(os, "setpgid"):
        os.setpgid(0, 0)
    if forked:  # die with the parent, even if that is killed outright
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            return
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):  # the children fill the cores already
        os.environ.setdefault(name, "1")
    sys.set_int_max_str_digits(0)  # files have a limit of their own, and exact results can be long
    gc.freeze()
    gc.set_threshold(200_000, 50, 4)  # nearly all that survives one collection is in a cache
    _answer_jobs(pipe, work, afterwards)


def _answer_jobs(pipe: Connection, work: Callable[[Any], Any], afterwards: Callable[[Any], None]) -> None:
    with contextlib.suppress(EOFError):
        while True:
            argument = pipe.recv()
            start = time.monotonic()
            try:
                value = work(argument)
            except Exception as error:
                error.add_note(traceback.format_exc())
                pipe.send(Answer(time.monotonic() - start, error=error))
            else:
                pipe.send(Answer(time.monotonic() - start, value))
                afterwards(value)
            pipe.send(None)
