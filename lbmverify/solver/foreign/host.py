"""The script that holds a user's Python solver. It needs only NumPy, and answers pickled calls while they come."""

import importlib
import importlib.util
import os
import pickle
import sys
import traceback
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np


def answer(function: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[bool, Any]:
    """Return True and the function's result as an array of doubles, or False and what it did instead."""
    try:
        result = function(*arguments, **keywords)
    except (Exception, SystemExit) as error:
        return False, f"crashes: {_described(error)}"
    try:
        if np.asarray(result).dtype.kind in "fiu":
            return True, np.array(result, dtype=np.float64)
    except (TypeError, ValueError):
        return False, "returns rows of unequal lengths"
    what = f"an array of {result.dtype}" if isinstance(result, np.ndarray) else f"{result!r:.40}"
    return False, f"returns {what}, not the populations as real numbers"


def _described(error: BaseException) -> str:
    frames = [each for each in traceback.extract_tb(error.__traceback__) if each.filename != __file__]
    places = [f"{each.filename}:{each.lineno}: {each.line}" for each in frames if each.line]
    return "\n  ".join([f"{type(error).__name__}: {error}", *dict.fromkeys(places[:1] + places[-2:])])


def _loaded(source: str, name: str) -> tuple[bool, Any]:
    try:
        if source.endswith(".py"):
            path = Path(source).resolve()
            sys.path.insert(0, str(path.parent))
            spec = importlib.util.spec_from_file_location(path.stem, path)
            assert spec and spec.loader
            module = importlib.util.module_from_spec(spec)
            sys.modules.setdefault(path.stem, module)
            spec.loader.exec_module(module)
        else:
            module = importlib.import_module(source)
    except (Exception, SystemExit) as error:
        return False, f"cannot be imported: {_described(error)}"
    function = reduce(lambda owner, part: getattr(owner, part, None), name.split("."), module)  # type: ignore[arg-type, return-value]
    return (True, function) if callable(function) else (False, f"cannot be found: {source} has no function '{name}'")


def main() -> None:
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the solver prints goes to the log
    sys.dont_write_bytecode = True  # bytecode is dated to the second, so it could outlive a quick edit
    sys.path[:], source, name = pickle.load(calls)
    found, function = _loaded(source, name)
    reply = (True, None) if found else (False, function)
    while True:
        pickle.dump(reply, answers)
        answers.flush()
        if not found or not calls.peek(1):
            return
        reply = answer(function, *pickle.load(calls))


if __name__ == "__main__":
    main()
