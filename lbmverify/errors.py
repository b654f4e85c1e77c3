"""The three ways in which lbmverify declines to give an answer."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Location:
    """A line of a user's file, counted from 1. Line 0 stands for the whole file, or for a command-line option."""

    file: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class InputError(ValueError):
    """A file or an argument is wrong, and the user can mend it."""

    def __init__(self, message: str, location: Location | None = None) -> None:
        super().__init__(message, location)
        self.message = message
        self.location = location

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location else self.message


class Inconclusive(Exception):
    """Precision, time or the method ran out before the question was decided."""


class NotApplicable(Exception):
    """The question has no meaning for this scheme, such as a GKS verdict on an unstable bulk."""


def suggestion(name: str, choices: Iterable[str]) -> str:
    """Return the end of a message about an unknown name: the nearest choice, or else the choices if they are few."""
    known = sorted(set(choices))
    nearest = [choice for choice in known if choice.lower() == name.lower()] or difflib.get_close_matches(
        name, known, 1
    )
    if nearest:
        return f"; did you mean '{nearest[0]}'?"
    return f"; the choices are {', '.join(known)}" if 0 < len(known) <= 20 else ""
