"""What the options and the ini file ask of a run. A fault in them stops it before any claim."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

from lbmverify.errors import InputError, Location
from lbmverify.files import check_writable
from lbmverify.process.parallel import cores
from lbmverify.report.gate.baseline import Baseline, read_baseline
from lbmverify.scheme.document import located

if TYPE_CHECKING:
    from lbmverify.solver.binding import Binding

STANDALONE = "lbmverify-run"
"""The name of a plugin that is there only under `lbmverify run`."""


@dataclass(frozen=True)
class Solvers:
    """The users' own solvers, as text, so that each process can load them."""

    bindings: tuple[tuple[str, Path], ...]
    """Each SCHEME=SOLVER, with the directory that its paths are relative to."""
    width: int | None
    conventions: tuple[str, ...]

    def loaded(self) -> list["Binding"]:
        from lbmverify.solver.binding import read_bindings

        return read_bindings(self.bindings, self.width, self.conventions)


@dataclass(frozen=True)
class Settings:
    suite: Path
    report: Path | None
    """The directory that was asked for."""
    default_report: Path | None
    """Where a run of the whole suite writes otherwise."""
    baseline: Baseline | None
    baseline_path: Path | None
    time_limit: float | None
    default_time_limit: float
    workers: int
    grows: bool
    """Whether further workers start only when the run turns out to be long."""
    solvers: Solvers


def option_name(config: pytest.Config, name: str) -> str:
    """Return an option as this run's command spells it."""
    return f"--{name}" if config.pluginmanager.has_plugin(STANDALONE) else f"--lbmverify-{name}"


def read_settings(config: pytest.Config) -> Settings:
    """Return the settings, or raise pytest's UsageError."""
    try:
        return _settings(config)
    except InputError as error:
        raise pytest.UsageError(str(error)) from None


def _settings(config: pytest.Config) -> Settings:
    from lbmverify.claims.spec import seconds

    here = config.invocation_params.dir
    in_worker = hasattr(config, "workerinput")
    report, baseline, limit = (config.getoption(f"lbmverify_{name}") for name in ("report", "baseline", "time_limit"))
    workers = _workers(config)
    if report and not in_worker:
        try:
            check_writable(here / report / "verification.json")
        except InputError as fault:
            raise InputError(str(fault), Location(option_name(config, "report"))) from None
    reports = config.rootpath / config.getini("lbmverify_reports")
    return Settings(
        suite=(config.rootpath / config.getini("lbmverify_specs")).resolve(),
        report=here / report if report else None,
        default_report=None if config.getoption("lbmverify_solver") else reports,
        baseline=read_baseline(here / baseline) if baseline is not None and not in_worker else None,
        baseline_path=here / baseline if baseline else None,
        time_limit=seconds(located(limit, Location(option_name(config, "time-limit")))) if limit is not None else None,
        default_time_limit=seconds(located(config.getini("lbmverify_time_limit"), Location("lbmverify_time_limit"))),
        workers=1 if in_worker else workers,
        grows=config.getoption("lbmverify_workers") == "auto",
        solvers=_solvers(config),
    )


def _workers(config: pytest.Config) -> int:
    text = config.getoption("lbmverify_workers")
    if text == "auto":
        return cores()
    if not text.isdecimal():
        raise InputError(f"'{text}' should be a number of processes, or auto", Location(option_name(config, "workers")))
    return max(int(text), 1)


def _solvers(config: pytest.Config) -> Solvers:
    here = config.invocation_params.dir
    beside_ini = config.inipath.parent if config.inipath else here
    bindings = [(text, here) for text in config.getoption("lbmverify_solver") or []]
    bindings += [(text, beside_ini) for text in config.getini("lbmverify_solvers")]
    width = config.getoption("lbmverify_width") or config.getini("lbmverify_width")
    if width and not width.isdecimal():
        raise InputError(f"'{width}' should be a number of nodes", Location(option_name(config, "width")))
    conventions = config.getoption("lbmverify_convention") or config.getini("lbmverify_conventions")
    solvers = Solvers(tuple(bindings), int(width) if width else None, tuple(conventions))
    if bindings or width or conventions:
        solvers.loaded()  # a faulty one stops the run now
    return solvers
