"""Every eigenvalue of the one-step matrix, enclosed, and placed inside, on or outside the unit circle."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

import numpy as np
import sympy
from flint import arb, ctx
from sympy import Expr

from lbmverify.algebra.quotient_ring import ball
from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.analysis.spectra.mesh.placing import MODULUS_ROUNDING, Eigenvalue
from lbmverify.analysis.spectra.mesh.roots import placed_roots
from lbmverify.errors import Inconclusive, InputError
from lbmverify.process.deadline import require_time
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import matrix_size, shifted

_LARGEST_SIZE = 200_000
"""The most rows of a matrix whose spectrum is attempted."""
_SECONDS_PER_UNIT = 2.5e-6
"""Of the work in `seconds_for_spectrum`, on a quick processor."""
_FEW_OUTERMOST = 32
"""If no more eigenvalues than this may be the largest, they are sharpened even though nobody asked."""
_DOUBLE_BITS = 56
"""Enough binary places for the spectral radius to be right as a double."""


class Counts(NamedTuple):
    """How many eigenvalues lie inside, on and outside a circle, with multiplicity."""

    inside: int
    on: int
    outside: int


@dataclass(frozen=True)
class Spectrum:
    """The eigenvalues on a mesh of `points` nodes. Each is counted once, with its algebraic multiplicity."""

    points: int
    eigenvalues: tuple[Eigenvalue, ...]
    inside: int
    on: int
    outside: int

    @property
    def size(self) -> int:
        return self.inside + self.on + self.outside

    @property
    def stable(self) -> bool:
        """Whether no eigenvalue lies outside the unit circle, so that nothing grows exponentially."""
        return self.outside == 0

    @cached_property
    def radius_enclosure(self) -> arb:
        """A ball that holds the spectral radius."""
        moduli = [eigenvalue.modulus for eigenvalue in _outermost(self.eigenvalues)]
        with ctx.workprec(64 + max(modulus.bits() for modulus in moduli)):
            return reduce(arb.max, moduli)

    @property
    def radius(self) -> float:
        """The spectral radius, rounded. It can be 1.0 when it is only close to 1: the counts tell."""
        return float(self.radius_enclosure)

    def values(self) -> Points:
        """Return the eigenvalues, rounded, each as often as its multiplicity."""
        return np.repeat([each.value for each in self.eigenvalues], [each.multiplicity for each in self.eigenvalues])


def spectrum(form: LinearForm, points: int, bits: int = 0) -> Spectrum:
    """Return all the eigenvalues of the one-step matrix on `points` nodes, certified.

    They are the roots of

        det(zI - E) = head(z) · step(z)^(J - first) · tail(z),

    which costs O(log J) to evaluate (see `transfer`). Multiple roots are split off exactly. Aberth's iteration
    approximates the others, and `algebra.roots.enclosures` proves a disk about each. A root counts as on the unit
    circle only if it is shown to be its own mirror image. Precision rises until each is placed, and until the spectral
    radius is known to `bits` binary places.
    """
    if (size := matrix_size(form, points)) > _LARGEST_SIZE:
        raise Inconclusive(f"the matrix has {size} rows, and the limit for a spectrum is {_LARGEST_SIZE}")
    require_time(seconds_for_spectrum(form, points), f"the spectrum on {points} nodes")
    return _spectrum(family_of(form), points, bits)


def seconds_for_spectrum(form: LinearForm, points: int) -> float:
    """Return a low estimate of the time. Each root needs O(log J) products of the transfer's step."""
    roots, order = matrix_size(form, points), 2
    if form.boundaries:
        transfer = family_of(form).primitive.transfer
        roots, order = max(transfer.degree(points), 0), transfer.order
    return float(_SECONDS_PER_UNIT * roots * math.log2(points) * order**1.5)


def count_in_disk(form: LinearForm, points: int, centre: Expr, radius: Expr) -> Counts:
    """Return how many eigenvalues lie inside, on and outside the circle |z - centre| = radius."""
    centre, radius = sympy.S.One * centre, sympy.S.One * radius
    if not radius.is_positive:
        raise InputError(f"radius={radius} should be positive")
    found = spectrum(form, points)
    inside = outside = 0
    with ctx.workprec(128):
        middle, reach = ball(centre), ball(radius).real
        for eigenvalue in found.eigenvalues:
            distance = abs(eigenvalue.centre - middle)
            if distance + eigenvalue.radius < reach:
                inside += eigenvalue.multiplicity
            elif distance - eigenvalue.radius > reach:
                outside += eigenvalue.multiplicity
    if inside + outside == found.size:
        return Counts(inside, 0, outside)
    # Some may lie on the circle, so make it the unit circle, for which that can be decided.
    moved = spectrum(shifted(form, centre, radius), points)
    return Counts(moved.inside, moved.on, moved.outside)


@lru_cache(maxsize=32)
def _spectrum(family: MatrixFamily, points: int, bits: int) -> Spectrum:
    parts = placed_roots(family, points)
    outermost = _outermost([eigenvalue for part in parts for eigenvalue in part.eigenvalues])
    if bits or len(outermost) <= _FEW_OUTERMOST:
        chosen = {id(eigenvalue) for eigenvalue in outermost if eigenvalue.place != "on"}
        for part in parts:
            part.sharpen(chosen, max(bits, _DOUBLE_BITS))
    eigenvalues = tuple(eigenvalue for part in parts for eigenvalue in part.eigenvalues)
    counts: Counter[str] = Counter()
    for eigenvalue in eigenvalues:
        counts[eigenvalue.place] += eigenvalue.multiplicity
    size = matrix_size(family.form, points)
    if counts.total() != size:
        raise Inconclusive(f"{counts.total()} eigenvalues were found for a matrix of {size} rows")
    return Spectrum(points, eigenvalues, counts["inside"], counts["on"], counts["outside"])


def _outermost(eigenvalues: Sequence[Eigenvalue]) -> list[Eigenvalue]:
    """Return those whose modulus may be the largest."""
    moduli = np.abs([each.value for each in eigenvalues])
    errors = 2 * np.array([float(each.radius) for each in eigenvalues]) + MODULUS_ROUNDING * moduli
    least_radius = (moduli - errors).max()
    return [eigenvalues[i] for i in np.flatnonzero(moduli + errors >= least_radius).tolist()]
