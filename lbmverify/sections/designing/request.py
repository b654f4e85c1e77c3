"""Read and check what a user asks of `design`."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from lbmverify.algebra.region import Interval
from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.design.problem import DesignProblem
from lbmverify.analysis.runs.equation import declared_scaling
from lbmverify.errors import InputError, Location, NotApplicable
from lbmverify.scheme.document import location_of
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import parse, plain
from lbmverify.sections.intervals import angles_of, band_of, ends_of

_MOST_WEIGHTS, _MOST_RANGES = 12, 3


def problem_of(
    scheme: Scheme,
    free: Mapping[str, Any],
    side: Side | None,
    band: Any,
    angles: Any,
    order: Any,
    ranges: Mapping[str, Any],
) -> DesignProblem:
    """Return the problem, or raise InputError. An interval is text such as "[0, 1)" or "0:1", or a pair of numbers."""
    if not scheme.program.step.boundaries:
        raise NotApplicable("the scheme is periodic, so it has no boundary")
    if not 1 <= len(free) <= _MOST_WEIGHTS:
        raise InputError(f"a design has from 1 to {_MOST_WEIGHTS} free weights")
    if len(ranges) > _MOST_RANGES:
        raise InputError(f"at most {_MOST_RANGES} parameters can have a range")
    weights, varying = (tuple(_interval(scheme, *each) for each in given.items()) for given in (free, ranges))
    names = [each.variable.name for each in (*weights, *varying)]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"'{repeated[0]}' is given twice; a parameter is either free or has a range")
    side = _side(scheme, list(free), side)
    return DesignProblem(
        scheme, side, weights, band_of(band), angles_of(scheme, angles), _order(scheme, order), varying
    )


def sides_reading(scheme: Scheme, name: str) -> list[Side | None]:
    """Return the sides whose rules depend on a parameter. None stands for the bulk."""
    general = scheme.symbolic(name)
    program, own = general.program, {key for key, value in general.values.items() if value.has(symbol(name))}
    bulk = [*program.collision, *program.equilibrium, *program.about.values(), *program.step.bulk.writes.values()]
    formulas: dict[Side | None, Any] = {None: bulk}
    formulas |= {side: rules.writes.values() for side, rules in program.step.boundaries.items()}
    return [part for part, some in formulas.items() if any(formula.free_symbols & own for formula in some)]


def _side(scheme: Scheme, names: list[str], side: Side | None) -> Side:
    """Return the side to design. By default it is the one that reads the weights, or the right if both do."""
    readers = {name: sides_reading(scheme, plain(name)) for name in names}
    shared = [each for each in SIDES if all(each in sides for sides in readers.values())]
    side = side or (shared[-1] if shared else "right")
    for name, sides in readers.items():
        if None in sides:
            raise InputError(f"'{name}' changes the bulk, and only a boundary's weights can be free", location_of(name))
        if side not in sides:
            other = f"; it is a weight of the {sides[0]} one" if sides else ""
            raise InputError(f"the {side} rule doesn't depend on '{name}'{other}", location_of(name))
    return side


def _interval(scheme: Scheme, given_name: str, given: Any) -> Interval:
    scheme.at({given_name: 0})  # refuses a name that is no parameter
    name, place = plain(given_name), location_of(given_name)
    if name in scheme.structural:
        raise InputError(f"'{name}' decides the shape of a rule, so it must be one whole number", place)
    if name in scheme.wave_vector:
        raise InputError(f"'{name}' needs no range: stability is sought at every wave number", place)
    interval = Interval(symbol(name), *ends_of(name, given))
    if not interval.low < interval.high:
        raise InputError(f"the range of '{name}' needs its lower end first; for one value, set it", place)
    return interval


def _order(scheme: Scheme, order: Any) -> Fraction | None:
    if order is None:
        return None
    place = location_of(order) or Location("order")
    value = Scope().value(parse(str(order), place))
    if not (2 * value).is_Integer or value <= 0:
        raise InputError("an order is a positive multiple of 1/2, such as 1, 3/2 or 2", place)
    if declared_scaling(scheme) == "diffusive":
        raise NotApplicable("an order can be imposed only where Δt ∝ Δx, and this scheme's scaling is diffusive")
    return Fraction(value.p, value.q)
