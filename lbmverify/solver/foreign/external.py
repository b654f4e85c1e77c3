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
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from lbmverify.errors import InputError
from lbmverify.scheme.program import Datum, Program, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.solver.base_state import base_data
from lbmverify.solver.foreign import host, protocol
from lbmverify.solver.foreign.child import Child, Failure
from lbmverify.solver.foreign.conventions import Conventions, read_conventions
from lbmverify.solver.numeric import Array, real

TIMEOUT = 30.0
"""Seconds for a call, on top of `_SECONDS_PER_UPDATE` for each value that it updates."""
_SECONDS_PER_UPDATE = 5e-6
_BYTES_PER_VALUE = 64  # room for any way of printing a double
_WIDEST = 256  # nodes on a periodic axis; a few are enough, and two such axes already make each call slow

Call: TypeAlias = Callable[[Array, int, dict[str, float], dict[str, Array]], Array]


class SolverError(InputError):
    """A solver crashed, hung, or gave something other than populations."""


@dataclass(frozen=True, eq=False)
class Solver:
    """Code that takes steps from time 0. Make one with `load_solver`."""

    name: str
    call: Call
    width: int | None = None
    """The nodes on each periodic axis, if it takes `f[i, x, y]` or `f[i, x, y, z]` and not `f[i, j]`."""
    conventions: Conventions = field(default_factory=Conventions)

    def along(self, scheme: Scheme) -> tuple[int, ...]:
        """Return the lengths of the periodic axes of its arrays."""
        return tuple(self.width for _ in scheme.program.wave_numbers) if self.width else ()

    def declaring(self, **conventions: Any) -> "Solver":
        """Return the same code, with some of its conventions changed."""
        return replace(self, conventions=replace(self.conventions, **conventions))

    def advance(
        self, scheme: Scheme, state: Array, steps: int, data: Mapping[str, Array], may_overflow: bool = False
    ) -> Array:
        """Return the populations after `steps` steps. `data[name][n]` is for step n + 1, or else the base value.

        They are whole and in the scheme's order, both here and in `state`. If the code stores them after collision,
        then so do both.
        """
        try:
            result = self.call(self.conventions.encoded(scheme, state), steps, *inputs(scheme, steps, data))
            if result.shape != state.shape:
                axes = "node" if state.ndim == 2 else ", ".join("xyz"[: state.ndim - 1])
                raise Failure(f"returns the shape {result.shape}, not {state.shape}: f[population, {axes}]")
            result = self.conventions.decoded(scheme, result)
            if not may_overflow and not np.isfinite(result).all():
                raise Failure(_first_not_finite(scheme, result))
        except Failure as failure:
            asked = f"asked for {steps} {'step' if steps == 1 else 'steps'} with {mesh_text(state.shape[1:])}"
            raise SolverError(f"{asked}, the solver {self.name} {failure}{self._width_advice(scheme)}") from None
        return result

    def _width_advice(self, scheme: Scheme) -> str:
        if self.width or not (axes := len(scheme.program.wave_numbers)):
            return ""
        return f"\n  It was given f[i, j]. If it takes f[i, {', '.join('xyz'[: 1 + axes])}], pass --width N."


def inputs(scheme: Scheme, steps: int, data: Mapping[str, Array]) -> tuple[dict[str, float], dict[str, Array]]:
    """Return the parameters and the data that a solver of `scheme` is handed."""
    parameters = {name: real(value) for name, value in scheme.parameters.items()}
    base, names = base_data(scheme), ["g", "S", *map(str, scheme.definition.data), *data_read(scheme.program)]
    series = {
        name: np.array(data[name][:steps]) if name in data else np.full(steps, base.get(name, 0.0)) for name in names
    }
    return parameters, series


def mesh_text(shape: Sequence[int]) -> str:
    """Return the size of a mesh, such as "J = 24" or "24 × 8 nodes"."""
    return f"J = {shape[0]}" if len(shape) == 1 else f"{' × '.join(map(str, shape))} nodes"


def along_text(position: Sequence[int]) -> str:
    """Return the words that follow a node's number to give its place on the periodic axes, such as ", y = 3"."""
    return "".join(f", {axis} = {index}" for axis, index in zip("yz", position, strict=False))


def _first_not_finite(scheme: Scheme, state: Array) -> str:
    node, i, *position = np.argwhere(~np.isfinite(state.swapaxes(0, 1)))[0]
    what = "NaN" if np.isnan(state[i, node, *position]) else "infinity"
    return f"returns {what} for {scheme.program.components[i]} at node {node}{along_text(position)}"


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


def load_solver(
    source: str | Callable[..., Any],
    directory: Path | None = None,
    timeout: float = TIMEOUT,
    width: int | None = None,
    conventions: str | Iterable[str] = (),
) -> Solver:
    """Return the solver that is `module:function`, `file.py:function`, a program's command line, or a function.

    Paths are relative to `directory`. Code given by name runs in a process of its own, with `timeout` seconds for a
    small call. A function given as such runs in this process, with no limit.
    """
    if not timeout > 0:
        raise InputError(f"timeout={timeout!r} is not a positive number of seconds")
    if width is not None and (isinstance(width, bool) or not isinstance(width, Integral) or not 0 < width <= _WIDEST):
        raise InputError(f"width={width!r} is not a whole number from 1 to {_WIDEST}")
    declared = read_conventions(conventions)
    name = getattr(source, "__name__", repr(source)) if callable(source) else source
    return Solver(name, _call(source, (directory or Path.cwd()).resolve(), timeout), width, declared)


def _call(source: str | Callable[..., Any], directory: Path, timeout: float) -> Call:
    if callable(source):
        return _by_function(partial(host.answer, source))
    if not isinstance(source, str):
        raise InputError(f"solver={source!r} is neither a function nor text such as 'file.py:function'")
    if named := re.fullmatch(r"(.+\.py|\w+(?:\.\w+)*):(\w+(?:\.\w+)*)", source):
        if named[1].endswith(".py") and not (directory / named[1]).is_file():
            raise InputError(f"the solver {source} cannot be found: there is no file {named[1]}")
        return _by_function(_Hosted(named[1], named[2], directory, timeout))
    return _by_program(_command(source, directory), directory, timeout)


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
                with child.watched(_allowance(timeout, state, steps), output, _BYTES_PER_VALUE * state.size):
                    status = child.process.wait()
                if status:
                    raise child.ending()
            finally:
                child.stop()
            output.seek(0)
            return protocol.reply(output.read().decode(errors="replace"), state.shape)

    return call
