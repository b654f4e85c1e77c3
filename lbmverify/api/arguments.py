"""Check the arguments that several public functions share."""

from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import TypeVar

from lbmverify.errors import InputError, NotApplicable, suggestion
from lbmverify.scheme.scheme import Scheme, checked
from lbmverify.scheme.syntax import plain
from lbmverify.sections import survey

Range = TypeVar("Range")


def any_scheme(scheme: object) -> Scheme:
    """Return `scheme`, which may have symbols for parameters."""
    if not isinstance(scheme, Scheme):
        raise InputError(f"scheme={scheme!r} is not a Scheme; make one with load_scheme")
    return checked(scheme)


def numeric_scheme(scheme: object) -> Scheme:
    """Return `scheme`, which must have a number for each parameter."""
    scheme = any_scheme(scheme)
    symbols = {name.name for value in scheme.parameters.values() for name in value.free_symbols}
    if symbols:
        raise NotApplicable(f"this needs a number for {', '.join(sorted(symbols))}; give one with Scheme.at")
    return scheme


def positive_integer(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 1:
        raise InputError(f"{name}={value!r} is not a positive whole number")
    return int(value)


def positive_number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0:
        raise InputError(f"{name}={value!r} is not a positive number")
    return float(value)


def mesh(scheme: Scheme, points: object) -> int:
    """Return the number of nodes: `points` if the scheme fits on so many, or the default for None."""
    return survey.mesh_for(scheme, None if points is None else positive_integer("points", points))


def named_ranges(name: str, mapping: object, keywords: Mapping[str, Range]) -> dict[str, Range]:
    """Return the ranges of some parameters, given in the argument `name` or as keywords."""
    if mapping is not None and not isinstance(mapping, Mapping):
        raise InputError(f'{name}={mapping!r} should be a mapping, such as {{"omega": "(0, 2]"}}')
    given = [*(mapping or {}).items(), *keywords.items()]
    ranges = {plain(str(parameter)): values for parameter, values in given}
    if len(ranges) < len(given):
        raise InputError("a parameter is given twice")
    return ranges


def check_choice(name: str, value: object, choices: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} cannot be {value!r}{suggestion(str(value), choices)}")


def check_flag(name: str, value: object) -> None:
    if not isinstance(value, bool):
        raise InputError(f"{name}={value!r} should be True or False")
