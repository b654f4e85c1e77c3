"""Choose how to find the roots of the characteristic polynomial on a mesh."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np
import sympy
from flint import acb, fmpz_poly

from lbmverify.analysis.eigenvalues.aberth import aberth, first_guesses, multiplied
from lbmverify.analysis.eigenvalues.characteristic import Family
from lbmverify.analysis.eigenvalues.factors import (
    Factor,
    at_wave_number,
    exact_factors,
    lasting_factors,
    split,
    written_out,
)
from lbmverify.analysis.eigenvalues.functions import Points
from lbmverify.analysis.eigenvalues.placing import Placed
from lbmverify.analysis.eigenvalues.ring import degree
from lbmverify.analysis.matrices import matrix_size
from lbmverify.errors import Inconclusive

_SHORT = 48


def placed_roots(family: Family, points: int) -> list[Placed]:
    """Return the roots of each factor of the characteristic polynomial.

    The exact polynomial is written out only if it is short, or has more structure than the lasting factors show.
    """
    if not family.form.boundaries:
        return list(_periodic(family, points))
    size = matrix_size(family.form, points)
    if _is_lean(family, points):
        with contextlib.suppress(Inconclusive):
            factors = _factors(family, points, False)
            return [Placed(each, 256 + 8 * size, _guesses(family, points, each, False)) for each in factors]
    factors = _factors(family, points, True)
    return [Placed(each, 2048 + 64 * size, _guesses(family, points, each, True)) for each in factors]


def _is_lean(family: Family, points: int) -> bool:
    transfer = family.transfer
    if points < transfer.first or (transfer.order <= 4 and transfer.degree(points) <= _SHORT):
        return False
    lasting = lasting_factors(family, points)
    return points >= lasting.first and lasting.is_plain


def _factors(family: Family, points: int, exact: bool) -> list[Factor]:
    factors = exact_factors(family, points) if exact else lasting_factors(family, points).factors(points)
    return [factor for factor in factors if factor.function.degree]


def _guesses(family: Family, points: int, factor: Factor, exact: bool) -> Points | None:
    """Return guesses at a factor's roots, from those of the like factor on a mesh of half the size, if any."""
    coarse = points - 2 * (points // 4 - 1)
    if factor.function.degree > _SHORT and lasting_factors(family, points).first <= coarse < points:
        like = [
            other
            for other in _factors(family, coarse, exact)
            if (other.multiplicity, other.self_inversive) == (factor.multiplicity, factor.self_inversive)
            and factor.function.degree < 4 * other.function.degree
        ]
        if like:
            function = like[0].function
            guesses = _guesses(family, coarse, like[0], exact)
            roots = first_guesses(function) if guesses is None else guesses
            aberth(function.quick_ratios, roots, np.arange(len(roots)), 0.03 / len(roots), 5)
            return multiplied(roots, factor.function.degree)
    return None


def _periodic(family: Family, points: int) -> Iterator[Placed]:
    """Each wave number is a small problem. Where that is degenerate, all those of its order are taken exactly."""
    ring = family.ring
    for polynomial, multiplicity in family.dispersion.factor()[1]:
        if not degree(polynomial):
            continue
        factor = written_out(ring, polynomial, multiplicity)
        if not polynomial.degrees()[1]:
            parts = split(ring, [(polynomial, multiplicity * points)])
            yield from (Placed(each, 2048) for each in parts)
            continue
        for order in sympy.divisors(points):
            if order > 2:
                with contextlib.suppress(Inconclusive):
                    yield from [_wave(family, factor, k, order) for k in range(order) if math.gcd(k, order) == 1]
                    continue
            cyclotomic = sum(c * ring.kappa**i for i, c in enumerate(fmpz_poly.cyclotomic(order).coeffs()))
            parts = split(ring, [(family.product_over(cyclotomic, polynomial), multiplicity)])
            yield from (Placed(each, 2048) for each in parts)


def _wave(family: Family, factor: Factor, turns: int, order: int) -> Placed:
    wave = at_wave_number(family.ring, factor, lambda: (acb(2 * turns) / order).exp_pi_i())
    return Placed(wave, 256)
