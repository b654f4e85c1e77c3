"""Split the characteristic polynomial exactly, so that multiple roots and roots on the unit circle are recognised."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from lbmverify.algebra.ring import Polynomial, Ring, degree
from lbmverify.algebra.roots.functions import Function
from lbmverify.analysis.spectra.mesh.characteristic import Family
from lbmverify.analysis.spectra.mesh.quotient import Divisors, Quotient
from lbmverify.analysis.spectra.mesh.recurrence import LARGEST_ORDER
from lbmverify.analysis.spectra.mesh.transfer import Transfer
from lbmverify.errors import Inconclusive

_SAMPLE = 4  # steps of the transfer to the mesh that shows which factors last
_SHORT = 32  # for each row of the step: up to this degree, a polynomial is quicker to evaluate written out
_MOST_TERMS = 80_000
_LONGEST_NORM = 800


@dataclass(frozen=True)
class Factor:
    function: Function
    multiplicity: int
    self_inversive: bool = False
    """Whether its roots are known to be symmetric about the unit circle."""
    exact: Polynomial | None = None
    ring: Ring | None = None

    @property
    def plain_root(self) -> int | None:
        """Its root, if it is z, z - 1 or z + 1."""
        linear = self.exact is not None and self.function.degree == 1
        return next((root for root in (0, 1, -1) if linear and self.exact and not self.exact.subs({"z": root})), None)


def split(ring: Ring, divisors: Divisors) -> list[Factor]:
    """Return the factors of a product, each with simple roots, and with those on the unit circle apart."""
    return [
        written_out(ring, part, power * multiplicity)
        for divisor, power in divisors
        for simple, multiplicity in divisor.factor_squarefree()[1]
        for part in _parts(ring, simple)
        if degree(part) > 0
    ]


def written_out(ring: Ring, polynomial: Polynomial, multiplicity: int) -> Factor:
    polynomial = polynomial / polynomial.leading_coefficient()
    function = Function(lambda: ring.in_balls([polynomial])[0], degree(polynomial), ring.is_real)
    return Factor(function, multiplicity, ring.is_self_inversive(polynomial), polynomial, ring)


def norm_factors(factor: Factor) -> list[Factor]:
    """Return rational factors that have all the roots of a short factor with algebraic coefficients, or else none."""
    ring, norm = factor.ring, factor.exact
    if not (ring and norm and ring.generators and ring.is_algebraic):
        return []
    if degree(norm) * math.prod(int(relation.total_degree()) for relation in ring.relations) > _LONGEST_NORM:
        return []
    for relation in ring.relations:
        norm = relation.resultant(norm, list(map(bool, relation.degrees())).index(True))
    return [replace(each, ring=None) for each in split(ring, [(norm, 1)])]


def at_wave_number(ring: Ring, factor: Factor, kappa: Any) -> Factor:
    """Return a factor of the dispersion relation at the point of the unit circle that `kappa()` encloses."""
    function = Function(lambda: ring.in_balls([factor.exact], kappa())[0], factor.function.degree, False)
    return replace(factor, function=function, exact=None)


def _parts(ring: Ring, simple: Polynomial) -> Iterator[Polynomial]:
    """A root on the unit circle is its own mirror image, so it is a root of the reflected polynomial too."""
    for root in (0, 1, -1):
        if not simple.subs({"z": root}):
            simple = simple / (ring.z - root)
            yield ring.z - root
    mirrored = simple if ring.is_self_inversive(simple) else simple.gcd(ring.reflected(simple))
    yield from (mirrored, simple / mirrored)


def exact_factors(family: Family, points: int) -> list[Factor]:
    """Return the factors of the exact polynomial. Its coefficients take O(J²) bits."""
    ring = family.ring
    content, transfer = family.primitive
    if points < transfer.first:
        return split(ring, [(family.polynomial(points), 1)])
    length = transfer.degree(points)
    if length * transfer.order * (1 if ring.is_algebraic else length) > _MOST_TERMS:
        raise Inconclusive(f"this needs the exact characteristic polynomial, which is too large at J = {points}")
    factors = split(ring, [(transfer.polynomial(points), 1)])
    long = [factor for factor in factors if factor.function.degree > _SHORT * transfer.order]
    if len(long) == 1 and long[0].multiplicity == 1:
        factors.remove(long[0])
        quotient = Quotient(transfer, points, [(factor.exact, factor.multiplicity) for factor in factors])
        factors.append(replace(long[0], function=quotient))
    return factors + split(ring, [(content, points - transfer.first)] if points > transfer.first else [])


@dataclass(frozen=True)
class Lasting:
    """The characteristic polynomial is contentⁿ · divisor · (a rest), on every other mesh from `first` on."""

    transfer: Transfer
    first: int
    content: list[Factor]
    divisor: Polynomial
    common: list[Factor]
    """The factors of `divisor`."""
    self_inversive: bool
    """Whether the roots of the rest are symmetric about the unit circle, on all those meshes."""
    is_plain: bool
    """Whether the rest shows no further structure on a small mesh. If so it probably has none on the others."""

    def factors(self, points: int) -> list[Factor]:
        """Return the factors on a mesh, in O(1) memory. The rest comes first."""
        rest = Quotient(self.transfer, points, [(factor.exact, factor.multiplicity) for factor in self.common])
        steps = points - self.transfer.first
        repeated = [replace(factor, multiplicity=factor.multiplicity * steps) for factor in self.content]
        return [Factor(rest, 1, self.self_inversive), *self.common, *repeated]


def lasting_factors(family: Family, points: int) -> Lasting:
    """Return the factors that last on the meshes with the parity of `points`."""
    return _lasting(family, (points - family.primitive[1].first) % 2)


@lru_cache(maxsize=64)
def _lasting(family: Family, parity: int) -> Lasting:
    """By Cayley-Hamilton, what divides as many successive polynomials as the step has rows divides all later ones."""
    ring = family.ring
    content, transfer = family.primitive
    repeated = split(ring, [(content, 1)])
    if transfer.order > LARGEST_ORDER and not ring.is_algebraic:  # Even one polynomial is too long to write out.
        common = transfer.ring.gcd(transfer.head) * transfer.ring.gcd(transfer.tail)
        return Lasting(transfer, transfer.first + 2 + parity, repeated, common, split(ring, [(common, 1)]), False, True)
    steps = _SAMPLE + parity
    vector = transfer.tail
    for _ in range(steps):
        vector = transfer.advanced(vector)
    common = ring.dot(transfer.head, vector)
    vector = transfer.advanced(transfer.advanced(vector))
    later = ring.dot(transfer.head, vector)
    for _ in range(transfer.order - 1):
        if degree(common := common.gcd(ring.dot(transfer.head, vector))) > 0:
            vector = transfer.advanced(transfer.advanced([ring.reduced(entry % common) for entry in vector]))
    rest = later / common
    special = rest.gcd(common * rest.derivative("z"))
    symmetric = ring.is_self_inversive(rest) and _stays_symmetric(transfer, transfer.first + steps, common)
    is_plain = degree(special) == 0 < degree(rest) and (symmetric or degree(rest.gcd(ring.reflected(rest))) == 0)
    return Lasting(transfer, transfer.first + steps, repeated, common, split(ring, [(common, 1)]), symmetric, is_plain)


def _stays_symmetric(transfer: Transfer, first: int, divisor: Polynomial) -> bool:
    """The polynomials and their reflections obey recurrences, so their difference obeys one of twice the order."""
    ring = transfer.ring
    if transfer.order > LARGEST_ORDER:
        return False
    rests = [ring.reduced(transfer.polynomial(first + 2 * n) // divisor) for n in range(2 * transfer.order)]
    ratio = ring.leading(ring.reflected(rests[0]))
    return not any(ring.reduced(ring.reflected(rest) - ratio * rest) for rest in rests)
