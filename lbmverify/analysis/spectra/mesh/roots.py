"""Choose how to find the roots of the characteristic polynomial on a mesh."""

import contextlib
import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import sympy
from flint import acb, fmpz_poly

from lbmverify.algebra.ring import degree
from lbmverify.algebra.roots.aberth import aberth, first_guesses, multiplied
from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.mesh.characteristic import Family
from lbmverify.analysis.spectra.mesh.factors import (
    Factor,
    at_wave_number,
    exact_factors,
    lasting_factors,
    split,
    written_out,
)
from lbmverify.analysis.spectra.mesh.placing import Placed
from lbmverify.errors import Inconclusive
from lbmverify.scheme.matrices import matrix_size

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
        roots = _rough_roots(family, coarse, exact, factor.multiplicity, factor.self_inversive)
        if factor.function.degree < 4 * len(roots):
            return multiplied(roots, factor.function.degree)
    return None


@lru_cache(maxsize=256)
def _rough_roots(family: Family, points: int, exact: bool, multiplicity: int, self_inversive: bool) -> Points:
    """Return the roots of the longest factor of a kind, to a small part of their spacing."""
    factors = _factors(family, points, exact)
    like = [each for each in factors if (each.multiplicity, each.self_inversive) == (multiplicity, self_inversive)]
    if not like:
        return np.zeros(0, dtype=complex)
    factor = max(like, key=lambda each: each.function.degree)
    guesses = _guesses(family, points, factor, exact)
    roots = first_guesses(factor.function) if guesses is None else guesses.copy()
    aberth(factor.function.quick_ratios, roots, np.arange(len(roots)), 0.03 / len(roots), 5)
    return roots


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
