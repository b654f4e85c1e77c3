"""Split the characteristic polynomial exactly, so that multiple roots and roots on the unit circle are recognised."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from flint import acb

from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import QuotientRing, degree
from lbmverify.algebra.roots.functions import BallPolynomial
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily
from lbmverify.analysis.spectra.mesh.quotient import Divisors, TransferQuotient
from lbmverify.analysis.spectra.mesh.recurrence import LARGEST_ORDER
from lbmverify.analysis.spectra.mesh.transfer import Transfer
from lbmverify.errors import Inconclusive

_PLAIN_ROOTS = (0, 1, -1)
_TRIAL_STEPS = 4
"""How many steps of the transfer lead to the mesh on which lasting factors are sought."""
_SHORT_PER_ROW = 32
"""Up to this degree for each row of the step, a polynomial is quicker to evaluate written out."""
_MOST_TERMS = 80_000
"""A bound on the size of an exact polynomial, which keeps its factorisation to seconds."""
_LONGEST_NORM = 800
"""The largest degree of a norm whose roots are worth finding."""


@dataclass(frozen=True)
class Factor:
    """A factor of the characteristic polynomial, which divides it `multiplicity` times."""

    function: BallPolynomial
    multiplicity: int
    self_inversive: bool = False
    """Whether its roots are known to be symmetric about the unit circle."""
    exact: Polynomial | None = None
    """The factor written out, if it is."""
    ring: QuotientRing | None = None
    """The ring of `exact`, if its norm may be taken."""

    @property
    def plain_root(self) -> int | None:
        """Its root, if it is z, z - 1 or z + 1."""
        if self.exact is not None and self.function.degree == 1:
            for root in _PLAIN_ROOTS:
                if not self.exact.subs({"z": root}):
                    return root
        return None


def as_divisors(factors: Sequence[Factor]) -> Divisors:
    """Return the polynomials of factors that are written out, with their powers."""
    return [(factor.exact, factor.multiplicity) for factor in factors if factor.exact is not None]


def split(ring: QuotientRing, polynomial: Polynomial, power: int = 1) -> list[Factor]:
    """Return the factors of a polynomial's power, each with simple roots, and with those on the unit circle apart."""
    factors = []
    for squarefree, multiplicity in polynomial.factor_squarefree()[1]:
        for part in _parts(ring, squarefree):
            if degree(part) > 0:
                factors.append(written_out(ring, part, power * multiplicity))
    return factors


def _parts(ring: QuotientRing, squarefree: Polynomial) -> Iterator[Polynomial]:
    """Yield the factors with a plain root, the one that holds all other roots on the unit circle, and the rest.

    A root on the unit circle is its own mirror image, so it is a root of the reflected polynomial too.
    """
    rest = squarefree
    for root in _PLAIN_ROOTS:
        if not rest.subs({"z": root}):
            rest = rest / (ring.z - root)
            yield ring.z - root
    symmetric = rest if ring.is_self_inversive(rest) else rest.gcd(ring.reflected(rest))
    yield symmetric
    yield rest / symmetric


def written_out(ring: QuotientRing, polynomial: Polynomial, multiplicity: int) -> Factor:
    """Return a polynomial as a factor that is evaluated from its coefficients."""
    monic = polynomial / polynomial.leading_coefficient()
    function = BallPolynomial(lambda: ring.in_balls([monic])[0], degree(monic), ring.is_real)
    return Factor(function, multiplicity, ring.is_self_inversive(monic), monic, ring)


def norm_factors(factor: Factor) -> list[Factor]:
    """Return rational factors that have all the roots of a short factor with algebraic coefficients, or else none."""
    ring, polynomial = factor.ring, factor.exact
    if ring is None or polynomial is None or not ring.generators or not ring.is_algebraic:
        return []
    conjugates = math.prod(int(relation.total_degree()) for relation in ring.relations)
    if degree(polynomial) * conjugates > _LONGEST_NORM:
        return []
    return [replace(each, ring=None) for each in split(ring, ring.norm(polynomial))]


def at_wave_number(ring: QuotientRing, factor: Factor, kappa: Callable[[], acb]) -> Factor:
    """Return a factor of the dispersion relation at the point of the unit circle that `kappa()` encloses."""
    polynomial = factor.exact
    assert polynomial is not None
    function = BallPolynomial(lambda: ring.in_balls([polynomial], kappa())[0], factor.function.degree, False)
    return replace(factor, function=function, exact=None)


def exact_factors(family: MatrixFamily, points: int) -> list[Factor]:
    """Return the factors of the exact polynomial. Its coefficients take O(J²) bits."""
    ring = family.ring
    content, transfer = family.primitive
    if points < transfer.first:
        return split(ring, family.polynomial(points))
    length = transfer.degree(points)
    terms_per_coefficient = 1 if ring.is_algebraic else length
    if length * terms_per_coefficient * transfer.order > _MOST_TERMS:
        raise Inconclusive(f"this needs the exact characteristic polynomial, which is too large at J = {points}")
    factors = split(ring, transfer.polynomial(points))
    long = [factor for factor in factors if factor.function.degree > _SHORT_PER_ROW * transfer.order]
    if len(long) == 1 and long[0].multiplicity == 1:
        factors.remove(long[0])
        factors.append(replace(long[0], function=TransferQuotient(transfer, points, as_divisors(factors))))
    if points > transfer.first:
        factors += split(ring, content, points - transfer.first)
    return factors


@dataclass(frozen=True)
class LastingFactors:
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

    def rest(self, points: int) -> TransferQuotient:
        return TransferQuotient(self.transfer, points, as_divisors(self.common))

    def factors(self, points: int) -> list[Factor]:
        """Return the factors on a mesh, in O(1) memory. The rest comes first."""
        steps = points - self.transfer.first
        repeated = [replace(factor, multiplicity=factor.multiplicity * steps) for factor in self.content]
        return [Factor(self.rest(points), 1, self.self_inversive), *self.common, *repeated]


def lasting_factors(family: MatrixFamily, points: int) -> LastingFactors:
    """Return the factors that last on the meshes with the parity of `points`."""
    return _lasting(family, (points - family.primitive.transfer.first) % 2)


@lru_cache(maxsize=64)
def _lasting(family: MatrixFamily, parity: int) -> LastingFactors:
    ring = family.ring
    content, transfer = family.primitive
    if transfer.order > LARGEST_ORDER and not ring.is_algebraic:  # Even one polynomial is too long to write out.
        first = transfer.first + 2 + parity
        divisor = ring.gcd(transfer.head) * ring.gcd(transfer.tail)
        self_inversive, is_plain = False, True
    else:
        first = transfer.first + _TRIAL_STEPS + parity
        divisor, rest = _lasting_divisor(transfer, first)
        self_inversive = ring.is_self_inversive(rest) and _stays_self_inversive(transfer, first, divisor)
        has_multiple_roots = degree(rest.gcd(divisor * rest.derivative("z"))) > 0
        is_plain = degree(rest) > 0 and not has_multiple_roots
        if is_plain and not self_inversive:
            is_plain = degree(rest.gcd(ring.reflected(rest))) == 0
    return LastingFactors(
        transfer, first, split(ring, content), divisor, split(ring, divisor), self_inversive, is_plain
    )


def _lasting_divisor(transfer: Transfer, first: int) -> tuple[Polynomial, Polynomial]:
    """Return what divides the polynomials of every other mesh from `first` on, and what it leaves of the second.

    By the Cayley-Hamilton theorem, what divides as many of them as the step has rows divides all later ones.
    """
    ring, vector = transfer.ring, transfer.tail
    for _ in range(first - transfer.first):
        vector = transfer.advanced(vector)
    divisor = ring.dot(transfer.head, vector)
    vector = transfer.advanced(transfer.advanced(vector))
    second = ring.dot(transfer.head, vector)
    for _ in range(transfer.order - 1):
        divisor = divisor.gcd(ring.dot(transfer.head, vector))
        if degree(divisor) > 0:
            remainders = [ring.reduced(entry % divisor) for entry in vector]
            vector = transfer.advanced(transfer.advanced(remainders))
    return divisor, second / divisor


def _stays_self_inversive(transfer: Transfer, first: int, divisor: Polynomial) -> bool:
    """The polynomials and their reflections obey recurrences, so their difference obeys one of twice the order."""
    ring = transfer.ring
    if transfer.order > LARGEST_ORDER:
        return False
    rests = [ring.reduced(transfer.polynomial(first + 2 * n) // divisor) for n in range(2 * transfer.order)]
    ratio = ring.leading(ring.reflected(rests[0]))
    return not any(ring.reduced(ring.reflected(rest) - ratio * rest) for rest in rests)
