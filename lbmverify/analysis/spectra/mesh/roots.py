"""Choose how to find the roots of the characteristic polynomial on a mesh."""

import contextlib
import math
from functools import lru_cache

import numpy as np
import sympy
from flint import acb, fmpz_poly

from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import degree
from lbmverify.algebra.roots.aberth import aberth, first_guesses, multiplied
from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily
from lbmverify.analysis.spectra.mesh.factors import (
    Factor,
    at_wave_number,
    exact_factors,
    lasting_factors,
    split,
    written_out,
)
from lbmverify.analysis.spectra.mesh.placing import MOST_BITS, PlacedRoots
from lbmverify.errors import Inconclusive
from lbmverify.scheme.matrices import matrix_size

_SHORT = 48
"""Up to this degree a polynomial is cheap to write out, and its roots need no guesses from a coarser mesh."""
_LOW_ORDER = 4
"""Above this order of the transfer, even a short polynomial is dear to write out."""
_TRIAL_BITS = 256
"""The precision at which a quick method gives way to the exact polynomial."""
# An eigenvalue can be exponentially close to the unit circle, so the precision that is allowed grows with the matrix.
_TRIAL_BITS_PER_ROW = 8
_MOST_BITS_PER_ROW = 64
_MOST_GUESSES_PER_ROOT = 4
"""A coarse root that would have to stand for more fine ones than this is no guide."""
_ROUGH = 0.03
"""The share of their spacing to which the roots of a coarser mesh are found."""
_ROUGH_ITERATIONS = 5


def placed_roots(family: MatrixFamily, points: int) -> list[PlacedRoots]:
    """Return the roots of each factor of the characteristic polynomial.

    The exact polynomial is written out only if it is short, or has more structure than the lasting factors show.
    """
    if not family.form.boundaries:
        return _periodic(family, points)
    size = matrix_size(family.form, points)
    if _lasting_factors_suffice(family, points):
        with contextlib.suppress(Inconclusive):
            return _placed(family, points, _TRIAL_BITS + _TRIAL_BITS_PER_ROW * size, exact=False)
    return _placed(family, points, MOST_BITS + _MOST_BITS_PER_ROW * size, exact=True)


def _lasting_factors_suffice(family: MatrixFamily, points: int) -> bool:
    transfer = family.transfer
    if points < transfer.first:
        return False
    if transfer.order <= _LOW_ORDER and transfer.degree(points) <= _SHORT:
        return False
    lasting = lasting_factors(family, points)
    return points >= lasting.first and lasting.is_plain


def _placed(family: MatrixFamily, points: int, most_bits: int, *, exact: bool) -> list[PlacedRoots]:
    factors = _factors(family, points, exact)
    return [PlacedRoots(factor, most_bits, _guesses(family, points, factor, exact)) for factor in factors]


def _factors(family: MatrixFamily, points: int, exact: bool) -> list[Factor]:
    factors = exact_factors(family, points) if exact else lasting_factors(family, points).factors(points)
    return [factor for factor in factors if factor.function.degree > 0]


def _guesses(family: MatrixFamily, points: int, factor: Factor, exact: bool) -> Points | None:
    """Return guesses at a factor's roots, from those of the like factor on a mesh of half the size, if any."""
    wanted = factor.function.degree
    coarse = points - 2 * (points // 4 - 1)  # It has the same parity.
    if wanted <= _SHORT or not lasting_factors(family, points).first <= coarse < points:
        return None
    roots = _rough_roots(family, coarse, exact, factor.multiplicity, factor.self_inversive)
    return multiplied(roots, wanted) if wanted < _MOST_GUESSES_PER_ROOT * len(roots) else None


@lru_cache(maxsize=256)
def _rough_roots(family: MatrixFamily, points: int, exact: bool, multiplicity: int, self_inversive: bool) -> Points:
    """Return the roots of the longest factor of a kind, to a small part of their spacing."""
    factors = _factors(family, points, exact)
    like = [each for each in factors if each.multiplicity == multiplicity and each.self_inversive == self_inversive]
    if not like:
        return np.zeros(0, dtype=complex)
    factor = max(like, key=lambda each: each.function.degree)
    guesses = _guesses(family, points, factor, exact)
    roots = first_guesses(factor.function) if guesses is None else guesses.copy()
    aberth(factor.function.quick_ratios, roots, np.arange(len(roots)), _ROUGH / len(roots), _ROUGH_ITERATIONS)
    return roots


def _periodic(family: MatrixFamily, points: int) -> list[PlacedRoots]:
    """Return the roots z of the dispersion relation, at each kappa with kappa^J = 1."""
    ring = family.ring
    found = []
    for polynomial, multiplicity in family.dispersion.factor()[1]:
        if degree(polynomial) == 0:
            continue
        if polynomial.degrees()[1] == 0:  # Its roots are the same for every kappa.
            found += [PlacedRoots(factor) for factor in split(ring, polynomial, multiplicity * points)]
            continue
        factor = written_out(ring, polynomial, multiplicity)
        for order in sympy.divisors(points):
            found += _at_roots_of_unity(family, polynomial, factor, order)
    return found


def _at_roots_of_unity(family: MatrixFamily, polynomial: Polynomial, factor: Factor, order: int) -> list[PlacedRoots]:
    """Return a factor's roots at each kappa that is a primitive root of unity of this order.

    Each kappa is a small problem. Where one is degenerate, or kappa is ±1, they are all taken together, exactly.
    """
    ring = family.ring
    if order > 2:
        with contextlib.suppress(Inconclusive):
            return [_wave(family, factor, turns, order) for turns in range(order) if math.gcd(turns, order) == 1]
    terms = enumerate(fmpz_poly.cyclotomic(order).coeffs())
    cyclotomic = sum((coefficient * ring.kappa**power for power, coefficient in terms), ring.zero)
    product = family.product_over(cyclotomic, polynomial)
    return [PlacedRoots(each) for each in split(ring, product, factor.multiplicity)]


def _wave(family: MatrixFamily, factor: Factor, turns: int, order: int) -> PlacedRoots:
    wave = at_wave_number(family.ring, factor, lambda: (acb(2 * turns) / order).exp_pi_i())
    return PlacedRoots(wave, _TRIAL_BITS)
