"""The arguments that several subcommands share."""

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lbmverify.errors import InputError, Location

if TYPE_CHECKING:
    from lbmverify.scheme.scheme import Scheme

SchemeName = Annotated[str, typer.Argument(metavar="SCHEME", help="A built-in name, or a scheme file.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter, exactly: 1.98 or 2/(1-C).")
]
WorkerCount = Annotated[
    int | None,
    typer.Option("-n", "--workers", metavar="N", min=1, help="The number of processes. The default is every core."),
]


class Boundary(StrEnum):
    LEFT = "left"
    RIGHT = "right"


def assignments(option: str, words: Sequence[str] | None) -> dict[str, str]:
    """Return the NAME=VALUE words of an option by name. A fault in one is reported at the option."""
    from lbmverify.scheme.document import located
    from lbmverify.scheme.syntax import plain

    found: dict[str, str] = {}
    for word in words or []:
        place = Location(f"{option} {word}")
        name, equals, value = word.partition("=")
        name = plain(name).strip()
        if not equals or not name or not value.strip():
            raise InputError("write NAME=VALUE", place)
        if name in found:
            raise InputError(f"'{name}' is given twice", place)
        found[located(name, place)] = located(value, place)
    return found


def chosen_scheme(name: str, settings: Sequence[str] | None) -> "Scheme":
    """Return the scheme that SCHEME and --set name."""
    from lbmverify.scheme.scheme import checked, scheme_from

    return checked(scheme_from(name, Path.cwd()).at(assignments("--set", settings)))


def placed(option: str, text: str | None) -> Any:
    """Return an option's value, such that a fault in it is reported at the option."""
    from lbmverify.scheme.document import located

    return located(text, Location(f"{option} {text}"))
