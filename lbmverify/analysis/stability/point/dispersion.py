"""The waves z^n kappa^j of the bulk scheme at given parameters: the roots kappa of its dispersion relation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeAlias

from flint import acb
from sympy import ImmutableMatrix

from lbmverify.algebra.algebraic.balls import TooCoarse, enclosed_roots, trap
from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, GENERATORS, KAPPA, RING, Z, eliminated
from lbmverify.algebra.algebraic.numbers import Algebraic, root_in
from lbmverify.algebra.algebraic.rays import Germ, Ray
from lbmverify.algebra.algebraic.tower import Choice, Tower
from lbmverify.algebra.polynomials import Enclosure, Polynomial, coefficients, common_factor, degree, univariate
from lbmverify.scheme.dispersion import DispersionRelation, stable_root_count

Stencil: TypeAlias = tuple[tuple[int, ImmutableMatrix], ...]


def stencil_of(blocks: Mapping[int, ImmutableMatrix]) -> Stencil:
    """Return the blocks that are not zero, in a form that can be hashed."""
    nonzero = tuple((offset, block) for offset, block in sorted(blocks.items()) if any(block.flat()))
    if nonzero:
        return nonzero
    zero_block = next(iter(blocks.values()))
    return ((0, zero_block),)


@dataclass(frozen=True)
class ExactWave:
    """The solution z^n kappa^j of the bulk scheme."""

    z: Algebraic
    kappa: Algebraic

    def __str__(self) -> str:
        return f"z = {self.z}, kappa = {self.kappa}"


@dataclass(frozen=True, eq=False)
class RootFamily:
    """The roots kappa of one irreducible factor of the dispersion relation."""

    polynomial: Polynomial
    multiplicity: int
    field: NumberField

    @cached_property
    def terms(self) -> list[Polynomial]:
        """Its coefficients in kappa, scaled so that the last has only z."""
        terms = coefficients(self.polynomial, KAPPA)
        cofactor = self.field.cofactor(terms[-1])
        return [self.field.reduced(term * cofactor) for term in terms]

    @cached_property
    def stable(self) -> int:
        """How many of its roots are inside the unit circle when z is outside."""
        return stable_root_count(self.polynomial)

    @property
    def size(self) -> int:
        """How many roots it has."""
        return len(self.terms) - 1

    def roots(self, z: acb) -> list[acb]:
        """Return the roots at z, by increasing modulus as far as the balls tell."""
        return sorted(enclosed_roots(self._at(z)), key=lambda root: abs(root).mid())

    def smallest(self, roots: Sequence[acb]) -> Sequence[acb]:
        """Return the first `stable` of `roots`, once they are certainly the smallest. For |z| > 1 they are stable."""
        inner, outer = roots[: self.stable], roots[self.stable :]
        if not all(abs(small) < abs(large) for small in inner for large in outer):
            raise TooCoarse
        return inner

    def along(self, ray: Ray, root: acb) -> acb:
        """Return a ball that holds, all along the ray, the root that is `root` at its far end."""
        return trap(self._at(ray.whole), root, ray.bits)

    def root_at(self, z: Algebraic, ball: acb) -> Algebraic:
        """Return the root at z that is known to lie in `ball`."""
        norm = eliminated(self.polynomial, {ALPHA: self.field.alpha})
        primitive = norm / common_factor(coefficients(norm, KAPPA))
        return root_in(univariate(eliminated(primitive, {Z: z}), KAPPA), ball)

    def germ(self, function: Polynomial, ray: Ray, root: acb) -> Germ:
        """Return a polynomial in z and kappa, along the root that is `root` at the ray's far end."""
        return Germ(function, self._tower, ray, {Z: ray.end, KAPPA: root, ALPHA: self.field.alpha.ball()})

    @cached_property
    def _tower(self) -> Tower:
        return Tower(self.field, [Choice(self.terms, [KAPPA])])

    @cached_property
    def _enclosures(self) -> list[Enclosure]:
        return [Enclosure(term) for term in coefficients(self.polynomial, KAPPA)]

    def _at(self, z: acb) -> list[acb]:
        values = {Z: z, ALPHA: self.field.alpha.ball()}
        return [enclosure(values) for enclosure in self._enclosures]


@dataclass(frozen=True, eq=False)
class BulkResolvent:
    """The resolvent of the bulk symbol, (z - A(kappa))^-1 = kappa^lag numerators/denominator, in lowest terms."""

    field: NumberField
    numerators: Sequence[Sequence[Polynomial]]
    denominator: Polynomial
    lag: int
    """The power of kappa that is left over."""
    outgoing: int
    """How many independent solutions grow with j, when |z| > 1."""

    @cached_property
    def families(self) -> list[RootFamily]:
        factors = self.denominator.factor()[1]
        return [RootFamily(factor, int(power), self.field) for factor, power in factors if degree(factor, KAPPA) > 0]


@lru_cache(maxsize=256)
def bulk_resolvent(stencil: Stencil, field: NumberField) -> BulkResolvent:
    """Return the resolvent of a stencil's symbol, over the field that holds its coefficients."""
    relation, kappa = DispersionRelation.in_ring(dict(stencil), RING, field.element), GENERATORS[KAPPA]
    determinant, columns = relation.inverse
    determinant = field.reduced(determinant)
    adjugate = [[field.reduced(entry) for entry in row] for row in zip(*columns, strict=True)]
    entries = [entry for row in adjugate for entry in row]
    shared = common_factor([determinant, *entries])
    numerator_power = _lowest_power([entry / shared for entry in entries])
    denominator_power = _lowest_power([determinant / shared])
    return BulkResolvent(
        field,
        numerators=[[entry / shared / kappa**numerator_power for entry in row] for row in adjugate],
        denominator=determinant / shared / kappa**denominator_power,
        lag=relation.behind + numerator_power - denominator_power,
        outgoing=degree(determinant, KAPPA) - relation.behind * relation.size,
    )


def _lowest_power(polynomials: Sequence[Polynomial]) -> int:
    """Return the power of kappa that divides them all."""
    return min(degree(polynomial.term_content(), KAPPA) for polynomial in polynomials if polynomial)
