"""Have the claims of a pytest session verified in child processes, each within its time limit."""

import contextlib
import io
import shlex
import time
from collections.abc import Generator
from dataclasses import asdict, dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import pytest

from lbmverify.claims.outcome import Outcome, Status
from lbmverify.claims.spec import Entry
from lbmverify.claims.suite import spec_files
from lbmverify.plugin.origins import Origin
from lbmverify.plugin.settings import Solvers, option_name, read_settings
from lbmverify.process.deadline import time_limit
from lbmverify.process.pool import Answer, Job, Pool

if TYPE_CHECKING:
    from lbmverify.solver.binding import Binding

PROGRESS_SECONDS = 10.0
_PATIENCE = 0.7
"""A run that is shorter would not repay the start of a second process."""


@dataclass(frozen=True)
class Task:
    """A claim to verify."""

    entry: Entry
    origin: Origin
    strict: bool


TASK = pytest.StashKey[Task]()
"""Each claim's pytest item has one."""


@dataclass(frozen=True)
class _Verified:
    outcome: Outcome
    printed: str = ""
    bindings: tuple[int, ...] = ()
    """The positions of the solvers' bindings that ran."""


class Runner:
    """A plugin that is registered only when a spec is collected."""

    NAME = "lbmverify-runner"

    def __init__(self) -> None:
        self.pool: Pool | None = None
        self.jobs: dict[pytest.Item, Job] = {}
        self.results: dict[pytest.Item, tuple[dict[str, Any], float]] = {}

    @pytest.hookimpl(trylast=True)
    def pytest_collection_finish(self, session: pytest.Session) -> None:
        self.config = session.config
        self.settings = read_settings(session.config)
        self.claims = [item for item in session.items if TASK in item.stash]

    def outcome(self, item: pytest.Item) -> Outcome:
        """Return the outcome of an item's claim, and keep it for the item's report."""
        pool = self.pool = self.pool or self._started()
        job = self.jobs.pop(item, None) or self._submitted(pool, item)
        try:
            answer = pool.answer(job, partial(self._show_progress, pool))
        except BaseException:  # such as pytest-timeout's; the next claim must not wait for this one
            pool.cancel(job)
            raise
        verified: _Verified = answer.value or _Verified(self._unfinished(item.stash[TASK].entry, job, answer))
        print(verified.printed, end="")
        result = {
            "id": verified.outcome.id,
            "origin": asdict(item.stash[TASK].origin),
            "strict": item.stash[TASK].strict,
            "stopped": answer.value is None,
            "bindings": list(verified.bindings),
            "outcome": verified.outcome.model_dump_json(),
        }
        self.results[item] = result, answer.seconds
        return verified.outcome

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if report.when == "call" and item in self.results:
            # pytest-xdist sends a report's attributes to the controller.
            report.__dict__["lbmverify_result"], report.duration = self.results.pop(item)
        return report

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self, exitstatus: int) -> None:
        if self.pool:
            self.pool.close(finish=exitstatus != pytest.ExitCode.INTERRUPTED)

    def pytest_unconfigure(self) -> None:
        if self.pool:
            self.pool.close()

    def _started(self) -> Pool:
        import lbmverify.claims.verification  # noqa: F401 (before the fork, so that every child has it)

        settings = self.settings
        patience = _PATIENCE if settings.grows else 0.0
        pool = Pool(
            partial(_verified, settings.solvers), partial(_draw, self._will_report()), settings.workers, patience
        )
        self.shown = time.monotonic()
        if settings.workers > 1:
            self.jobs = {item: self._submitted(pool, item) for item in self.claims}
        return pool

    def _submitted(self, pool: Pool, item: pytest.Item) -> Job:
        task = item.stash[TASK]
        entry = task.entry
        seconds = self.settings.time_limit or entry.time_limit or self.settings.default_time_limit
        job = Job(entry.id, (task, seconds), seconds, str(entry.path))
        pool.submit(job)
        return job

    def _will_report(self) -> bool:
        if self.settings.report or not self.settings.default_report:
            return bool(self.settings.report)
        files = set(spec_files([self.settings.suite], self.config.getini("norecursedirs")))
        return bool(files) and files <= {path.resolve() for path in {item.path for item in self.claims}}

    def _unfinished(self, entry: Entry, job: Job, answer: Answer) -> Outcome:
        from lbmverify.claims.verification import unfinished

        if answer.late:
            advice = f"'time_limit' in the spec or {option_name(self.config, 'time-limit')} gives it more"
            return unfinished(entry, Status.INCONCLUSIVE, f"it passed its limit of {job.seconds:g} s; {advice}")
        return unfinished(entry, Status.ERROR, f"the process that ran it died ({answer.death})")

    def _show_progress(self, pool: Pool) -> None:
        terminal, capture = map(self.config.pluginmanager.get_plugin, ("terminalreporter", "capturemanager"))
        running = ", ".join(f"{job.name} ({seconds:.0f} s)" for job, seconds in pool.running())
        if time.monotonic() - self.shown < PROGRESS_SECONDS or not running or hasattr(self.config, "workerinput"):
            return
        self.shown = time.monotonic()
        with capture.global_and_fixture_disabled() if capture else contextlib.nullcontext():
            if terminal:
                terminal.write(f"\n{pool.finished} of {len(self.claims)} claims done; running {running}\n", flush=True)


@cache
def _bindings(solvers: Solvers) -> list["Binding"]:
    return solvers.loaded()


def _verified(solvers: Solvers, task_and_limit: tuple[Task, float]) -> _Verified:
    from lbmverify.claims.verification import verify

    task, seconds = task_and_limit
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed), time_limit(seconds):
        if not solvers.bindings:
            return _Verified(verify(task.entry, task.strict), printed.getvalue())
        from lbmverify.solver.binding import bound

        bindings = _bindings(solvers)
        with bound(bindings) as used:
            outcome = verify(task.entry, task.strict)
    positions = tuple(index for index, each in enumerate(bindings) if each in used)
    return _Verified(_credited(outcome, task.entry, used), printed.getvalue(), positions)


def _credited(outcome: Outcome, entry: Entry, used: list["Binding"]) -> Outcome:
    """Return an outcome that names the solvers that ran, and whose command for repeating it runs them again."""
    changes: dict[str, Any] = {"solver": ", ".join(dict.fromkeys(each.solver.name for each in used))}
    if used and outcome.counterexample:
        options = [word for each in used for word in each.options]
        repeat = shlex.join(["lbmverify", "run", f"{entry.location.file}::{entry.id}", *options])
        changes["counterexample"] = outcome.counterexample.model_copy(update={"repeat": repeat})
    return outcome.model_copy(update=changes)


def _draw(wanted: bool, verified: _Verified) -> None:
    """Draw a claim's figures now, while other claims run. The report finds them in the cache."""
    if wanted and verified.outcome.figures:
        from lbmverify.report.figures import png

        for figure in verified.outcome.figures:
            png(figure)
