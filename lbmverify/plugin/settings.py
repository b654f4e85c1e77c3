"""What the options and the ini file ask of a run. A fault in them stops it before any claim."""

from dataclasses import dataclass
from pathlib import Path

import pytest

from lbmverify.errors import InputError, Location
from lbmverify.process.parallel import cores
from lbmverify.report.gate import Baseline, read_baseline
from lbmverify.scheme.document import located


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
    solvers: tuple[tuple[str, Path], ...]
    """Each SCHEME=SOLVER, with the directory that its paths are relative to."""


def option_name(config: pytest.Config, name: str) -> str:
    """Return an option as this run's command spells it."""
    return f"--{name}" if config.pluginmanager.has_plugin("lbmverify-run") else f"--lbmverify-{name}"


def read_settings(config: pytest.Config) -> Settings:
    """Return the settings, or raise pytest's UsageError."""
    try:
        return _settings(config)
    except InputError as error:
        raise pytest.UsageError(str(error)) from None


def _settings(config: pytest.Config) -> Settings:
    from lbmverify.claims.spec import seconds

    here, worker = config.invocation_params.dir, hasattr(config, "workerinput")
    report, baseline, limit, workers, solvers = (
        config.getoption(f"lbmverify_{name}") for name in ("report", "baseline", "time_limit", "workers", "solver")
    )
    if workers != "auto" and not workers.isdecimal():
        raise InputError(
            f"'{workers}' should be a number of processes, or auto", Location(option_name(config, "workers"))
        )
    if (
        report
        and not worker
        and (file := next((p for p in (here / report, *(here / report).parents) if p.is_file()), None))
    ):
        raise InputError(f"{file} is a file, not a directory", Location(option_name(config, "report")))
    bindings = [(text, here) for text in solvers or []]
    bindings += [(text, (config.inipath or here / "_").parent) for text in config.getini("lbmverify_solvers")]
    if bindings:
        from lbmverify.solver.binding import read_binding

        for text, directory in bindings:
            read_binding(text, directory)
    return Settings(
        suite=(config.rootpath / config.getini("lbmverify_specs")).resolve(),
        report=here / report if report else None,
        default_report=None if solvers else config.rootpath / config.getini("lbmverify_reports"),
        baseline=read_baseline(here / baseline) if baseline is not None and not worker else None,
        baseline_path=here / baseline if baseline else None,
        time_limit=seconds(located(limit, Location(option_name(config, "time-limit")))) if limit is not None else None,
        default_time_limit=seconds(located(config.getini("lbmverify_time_limit"), Location("lbmverify_time_limit"))),
        workers=1 if worker else cores() if workers == "auto" else max(int(workers), 1),
        grows=workers == "auto",
        solvers=tuple(bindings),
    )
