"""Let a user's threads into the library one at a time.

FLINT has one working precision for the whole process, z3 has one context, and neither may be used by two threads at
once. So each public function, and each public object that computes when it is asked, holds one lock while it runs.
"""

import os
import sys
import threading
from collections.abc import Callable
from functools import cached_property, wraps
from types import FunctionType
from typing import Any, TypeVar, cast

Target = TypeVar("Target", bound=Callable[..., Any])

_SHOWING_AND_CALLING = ("__call__", "__repr__", "__str__", "_repr_html_", "_repr_latex_")

_turn = threading.RLock()


def in_turn(target: Target) -> Target:
    """Make a function, or a class's public methods and its properties, wait until no other thread is in the library."""
    if not isinstance(target, type):
        return cast(Target, _waiting(target))
    for name, member in list(vars(target).items()):
        if isinstance(member, cached_property):
            cached = _CachedInTurn(member.func)
            cached.__set_name__(target, name)
            setattr(target, name, cached)
        elif isinstance(member, property) and member.fget:
            setattr(target, name, member.getter(_waiting(member.fget)))
        elif isinstance(member, FunctionType) and (name in _SHOWING_AND_CALLING or not name.startswith("_")):
            setattr(target, name, _waiting(member))
    return target


def _waiting(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        with _turn:
            digits = sys.get_int_max_str_digits()
            sys.set_int_max_str_digits(0)  # files have a limit of their own, and exact results can be long
            try:
                return function(*arguments, **keywords)
            finally:
                sys.set_int_max_str_digits(digits)

    return call


class _CachedInTurn(cached_property[Any]):
    """Python 3.11's has a lock of its own. Ours must be taken first, or two threads could wait for each other."""

    __get__ = _waiting(cached_property.__get__)


def _renew_lock() -> None:
    """A forked copy has only the thread that forked, so nothing would release a lock that another one held."""
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)
