"""Someone else's solver: a Python function, or a program in any language."""

import os
import pickle
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from lbmverify.errors import InputError
from lbmverify.scheme.program import Datum, Program, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data
from lbmverify.solver.foreign import host, protocol
from lbmverify.solver.foreign.child import Child, Failure
from lbmverify.solver.numeric import Array, real

TIMEOUT = 30.0
"""Seconds for a call, on top of `_SECONDS_PER_UPDATE` for each value that it updates."""
_SECONDS_PER_UPDATE = 5e-6

Call: TypeAlias = Callable[[Array, int, dict[str, float], dict[str, Array]], Array]


class SolverError(InputError):
    """A solver crashed, hung, or gave something other than populations."""


@dataclass(frozen=True, eq=False)
class Solver:
    """Code that takes steps from time 0. Make one with `load_solver`."""

    name: str
    call: Call

    def advance(
        self, scheme: Scheme, state: Array, steps: int, data: Mapping[str, Array], may_overflow: bool = False
    ) -> Array:
        """Return the populations after `steps` steps. `data[name][n]` is for step n + 1, or else the base value."""
        parameters = {name: real(value) for name, value in scheme.parameters.items()}
        base, names = base_data(scheme), ["g", "S", *map(str, scheme.definition.data), *data_read(scheme.program)]
        series = {
            name: np.array(data[name][:steps]) if name in data else np.full(steps, base.get(name, 0.0))
            for name in names
        }
        try:
            result = self.call(np.array(state, order="C"), steps, parameters, series)
            if result.shape != state.shape:
                raise Failure(f"returns the shape {result.shape}, not {state.shape}: f[population, node]")
            if not may_overflow and not np.isfinite(result).all():
                node, i = np.argwhere(~np.isfinite(result.T))[0]
                what = "NaN" if np.isnan(result[i, node]) else "infinity"
                raise Failure(f"returns {what} for {scheme.program.components[i]} at node {node}")
        except Failure as failure:
            asked = f"asked for {steps} step{'s' * (steps != 1)} with J = {state.shape[1]}"
            raise SolverError(f"{asked}, the solver {self.name} {failure}") from None
        return result


def data_read(program: Program) -> dict[str, dict[Side, int]]:
    """Return the data that the rules read: for each, the sides that do, and how many steps back."""
    found: dict[str, dict[Side, int]] = {}
    for step in (program.step, *program.first_steps):
        for side, boundary in step.boundaries.items():
            for update, extra in ((boundary, 0), (boundary.start, 1)):
                for read in update.reads.values():
                    if isinstance(read, Datum):
                        ages = found.setdefault(read.name, {})
                        ages[side] = max(ages.get(side, 0), read.age + extra)
    return found


def load_solver(source: str | Callable[..., Any], directory: Path | None = None, timeout: float = TIMEOUT) -> Solver:
    """Return the solver that is `module:function`, `file.py:function`, a program's command line, or a function.

    Paths are relative to `directory`. Code given by name runs in a process of its own, with `timeout` seconds for a
    small call. A function given as such runs in this process, with no limit.
    """
    if not timeout > 0:
        raise InputError(f"timeout={timeout!r} is not a positive number of seconds")
    if callable(source):
        return Solver(getattr(source, "__name__", repr(source)), _by_function(lambda *call: host.answer(source, *call)))
    directory = (directory or Path.cwd()).resolve()
    if named := re.fullmatch(r"(.+\.py|\w+(?:\.\w+)*):(\w+(?:\.\w+)*)", source):
        if named[1].endswith(".py") and not (directory / named[1]).is_file():
            raise InputError(f"the solver {source} cannot be found: there is no file {named[1]}")
        return Solver(source, _by_function(_Hosted(named[1], named[2], directory, timeout)))
    return Solver(source, _by_program(_command(source, directory), directory, timeout))


def _allowance(timeout: float, state: Array, steps: int) -> float:
    return timeout + _SECONDS_PER_UPDATE * state.size * steps


def _by_function(answer: Callable[..., tuple[bool, Any]]) -> Call:
    def call(state: Array, steps: int, parameters: dict[str, float], data: dict[str, Array]) -> Array:
        named = {name: values for name, values in data.items() if name not in ("g", "S")}
        answered, result = answer((state, steps, parameters, data["g"], data["S"]), named)
        if not answered:
            raise Failure(result)
        return np.asarray(result)

    return call


class _Hosted:
    """A Python function in a process that starts at the first call, and again after a fork or a failure."""

    def __init__(self, source: str, name: str, directory: Path, timeout: float) -> None:
        self.source, self.name, self.directory, self.timeout = source, name, directory, timeout
        self.child: Child | None = None

    def __call__(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[bool, Any]:
        if self.child is None or self.child.owner != os.getpid():
            self.child = Child([sys.executable, "-P", host.__file__], self.directory, subprocess.PIPE, subprocess.PIPE)
            weakref.finalize(self, self.child.stop)
            paths = [str(self.directory), *(str(Path(path).resolve()) for path in sys.path)]
            loaded, problem = self.exchange((paths, self.source, self.name), self.timeout)
            if not loaded:
                self.child = None
                raise InputError(f"the solver {self.source}:{self.name} {problem}")
        return self.exchange((arguments, keywords), _allowance(self.timeout, *arguments[:2]))

    def exchange(self, message: Any, seconds: float) -> tuple[bool, Any]:
        child, self.child = self.child, None
        assert child and child.process.stdin and child.process.stdout
        try:
            with child.watched(seconds):
                try:
                    pickle.dump(message, child.process.stdin)
                    child.process.stdin.flush()
                    reply: tuple[bool, Any] | Failure = pickle.load(child.process.stdout)
                except (OSError, EOFError, pickle.UnpicklingError):
                    reply = child.ending()
            if isinstance(reply, Failure):
                raise reply
        except BaseException:
            child.stop()
            raise
        self.child = child
        return reply


def split_command(text: str, windows: bool) -> list[str]:
    """Return the words of a command line, without their quotes. On Windows a backslash is part of a path."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if windows:
        lexer.escape = ""
    return list(lexer)


def _command(text: str, directory: Path) -> list[str]:
    try:
        words = [text] if (directory / text).is_file() else split_command(text, windows=os.name == "nt")
    except (ValueError, OSError) as error:
        raise InputError(f"the solver {text!r} is not a command line: {error}") from None
    if not words:
        raise InputError("the solver is empty: give module:function, file.py:function or a command")
    if found := shutil.which(directory / words[0]) or shutil.which(words[0]):
        return [str(found), *words[1:]]
    if words[0].endswith(".py"):
        raise InputError(f"the solver {text} names no function: write {words[0]}:advance, or 'python {text}'")
    problem = "is not executable" if (directory / words[0]).is_file() else "cannot be found"
    raise InputError(f"the solver {words[0]} {problem}: give module:function, file.py:function or a command")


def _by_program(command: list[str], directory: Path, timeout: float) -> Call:
    def call(state: Array, steps: int, parameters: dict[str, float], data: dict[str, Array]) -> Array:
        with tempfile.TemporaryFile() as request, tempfile.TemporaryFile() as output:
            request.write(protocol.request(state, steps, parameters, data).encode())
            request.seek(0)
            child = Child(command, directory, request, output)
            try:
                with child.watched(_allowance(timeout, state, steps), output, 64 * state.size):
                    status = child.process.wait()
                if status:
                    raise child.ending()
            finally:
                child.stop()
            output.seek(0)
            return protocol.reply(output.read().decode(errors="replace"), state.shape)

    return call
