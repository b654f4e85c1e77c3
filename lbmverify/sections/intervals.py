"""Read an interval that a user gives as text or as a pair: any one, a band of frequencies, or angles of incidence."""

from typing import Any

import sympy
from sympy import Expr

from lbmverify.analysis.stability.scan.waves.incidence import GRAZING, check_oblique
from lbmverify.claims.ranges import Between, read_range
from lbmverify.errors import InputError, Location
from lbmverify.scheme.document import located, location_of
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.scope import Scope
from lbmverify.scheme.syntax import parse

DEFAULT_BAND = (0, 0.2)
"""In radians per step. Sound is then 18 nodes long or more."""


def ends_of(name: str, given: Any) -> tuple[Expr, Expr, bool, bool]:
    """Return an interval's ends, and whether each is closed."""
    place = location_of(given) or Location(name)
    parts = given.split(":") if isinstance(given, str) else given
    is_pair = isinstance(parts, list | tuple) and len(parts) == 2
    between: object = None
    if is_pair:
        between = Between(parse(str(parts[0]), place), parse(str(parts[1]), place), True, True)
    elif isinstance(given, str) and given.strip().startswith(("(", "[", "]")):
        between = read_range(located(given, place))
    if not isinstance(between, Between):
        raise InputError('write an interval, such as "[0, 2]", "(0, 2]" or 0:2', place)
    ends = [Scope().value(end) for end in between.formulas()]
    if len(ends) < 2 or not all(end.is_real for end in ends):
        raise InputError("the ends must be finite real numbers", place)
    return ends[0], ends[1], between.low_closed, between.high_closed


def band_of(band: Any) -> tuple[Expr, Expr]:
    """Return the lowest and the highest frequency, in radians per step."""
    low, high, *_ = ends_of("band", band)
    if not 0 <= low <= high <= sympy.pi:
        raise InputError("a band is LOW:HIGH in radians per step, with 0 <= LOW <= HIGH <= pi", location_of(band))
    return low, high


def angles_of(scheme: Scheme, angles: Any) -> tuple[Expr, Expr]:
    """Return the least and the greatest angle of incidence, in degrees. None stands for head on."""
    if angles is None:
        return sympy.S.Zero, sympy.S.Zero
    low, high, *_ = ends_of("angles", angles)
    if not -GRAZING < low <= high < GRAZING:
        raise InputError("the angles are LOW:HIGH in degrees, with -90 < LOW <= HIGH < 90", location_of(angles))
    check_oblique(scheme)
    return low, high


def waves_of(scheme: Scheme, band: Any, angles: Any) -> tuple[tuple[float, float], tuple[float, float]]:
    """Return a band and angles in floating point."""
    (low, high), (first, last) = band_of(band), angles_of(scheme, angles)
    return (float(low), float(high)), (float(first), float(last))
