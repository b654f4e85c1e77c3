"""Which meshes are unstable, and from which mesh on a scheme is safe."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal, TypeAlias

from flint import acb, ctx

from lbmverify.algebra.algebraic.balls import has_root_outside
from lbmverify.analysis.spectra.mesh.characteristic import Family, family_of
from lbmverify.analysis.spectra.mesh.factors import lasting_factors
from lbmverify.analysis.spectra.mesh.fine_meshes import settling_mesh
from lbmverify.analysis.spectra.mesh.placing import Placed, nearness
from lbmverify.analysis.spectra.mesh.quotient import Quotient
from lbmverify.analysis.spectra.mesh.recurrence import LARGEST_ORDER
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.analysis.spectra.mesh.transfer import Transfer
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import smallest_mesh

Verdict: TypeAlias = Literal["stable", "unstable"]

_SEEDS = 4
_FEW_STABLE = 8


@dataclass(frozen=True)
class Threshold:
    """The verdict on each mesh from `first` to `checked`. A mesh is unstable if an eigenvalue has modulus above 1."""

    first: int
    checked: int
    unstable: tuple[int, ...]
    beyond: Verdict | None
    """The verdict on every larger mesh, if one is certified."""

    @property
    def last_unstable(self) -> int | None:
        """The last unstable mesh of those checked."""
        return max(self.unstable, default=None)

    @property
    def safe(self) -> int | None:
        """The smallest mesh from which on all are stable: every one if `beyond` says so, or else those checked.

        Stability often alternates with the parity of J, so one stable mesh at the end of the range is not enough.
        """
        mesh = self.first if self.last_unstable is None else self.last_unstable + 1
        return mesh if self.beyond == "stable" or (self.beyond is None and mesh < self.checked) else None


def mesh_threshold(form: LinearForm, up_to: int, stretch: int = 0, search: int = 0) -> Threshold:
    """Return the verdicts on the meshes up to `up_to`, and on all larger ones if they can be certified.

    It checks fewer if the certificate covers the rest, and more, up to `stretch`, if that reaches the certificate.
    With no certificate it goes on up to `search`, for as long as it has met few meshes that are stable or hard.
    """
    return _threshold(family_of(form), up_to, max(up_to, stretch), search)


def safe_from(form: LinearForm, most: int) -> int | None:
    """Return a mesh up to `most` from which on all are certified stable, without seeking the smallest."""
    settled = settling_mesh(family_of(form), most)
    return settled if settled is not None and spectrum(form, settled + 1).stable else None


@lru_cache(maxsize=32)
def _threshold(family: Family, up_to: int, most: int, search: int) -> Threshold:
    first = checked = smallest_mesh(family.form)
    settled = settling_mesh(family, most - 1)
    meshes = range(first, max(first, up_to, search) + 1 if settled is None else settled + 2)
    unstable: list[int] = []
    scan = _Scan(family)
    for checked, is_unstable in zip(meshes, scan.verdicts(meshes), strict=True):
        unstable += [checked] * is_unstable
        tired = checked - first - len(unstable) >= _FEW_STABLE or scan.spent > _FEW_STABLE * search
        if settled is None and checked >= up_to and tired:
            break
    # From `settled` on, the count outside is linear in J and cannot turn negative, so it never falls.
    beyond: Verdict = "unstable" if checked in unstable else "stable"
    return Threshold(first, checked, tuple(unstable), None if settled is None else beyond)


class _Scan:
    """Decide one mesh after another, each by the cheapest test that settles it."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self.seeds: dict[int, list[Any]] = {}
        self.lasting_outside: dict[int, bool] = {}
        self.spent = 0
        """The total size of the meshes that needed their whole spectrum."""

    def verdicts(self, meshes: range) -> Iterator[bool]:
        """Yield whether each mesh is unstable."""
        if not self.family.form.boundaries:
            yield from (not spectrum(self.family.form, points).stable for points in meshes)
            return
        transfer = lasting_factors(self.family, 0).transfer
        expansions, precision = transfer.expansions(), 64 + 4 * min(self.short, transfer.degree(meshes[-1]))
        for points in meshes:
            verdict, polynomial = None, None
            if points >= transfer.first:
                if transfer.degree(points) <= self.short:
                    with ctx.workprec(precision):
                        polynomial = next(expansions)
                if self.has_witness(transfer, points):
                    verdict = True
                elif polynomial is not None:
                    with ctx.workprec(64 + 4 * polynomial.degree()):
                        verdict = self.by_coefficients(polynomial, points)
            yield self.by_spectrum(points) if verdict is None else verdict

    @cached_property
    def short(self) -> int:
        """The degree up to which the coefficients decide a mesh sooner than its spectrum does."""
        return 200 if self.family.transfer.order <= LARGEST_ORDER else 150

    def has_witness(self, transfer: Transfer, points: int) -> bool:
        """Return whether an eigenvalue that was outside on a nearby mesh leads to one on this mesh."""
        for seed in [*self.seeds.pop(points - 2, ()), *self.seeds.get(points - 1, ())]:
            with ctx.workprec(1 << (127 + 12 * max(0, nearness(seed) - 16)).bit_length()):
                z = _root_outside(transfer.evaluator(points), transfer.degree(points), seed)
            if z is not None:
                self.seeds[points] = [z]
                return True
        return False

    def by_coefficients(self, polynomial: Any, points: int) -> bool | None:
        lasting = lasting_factors(self.family, points)
        if points < lasting.first:
            return None
        if points % 2 not in self.lasting_outside:
            roots = (Placed(factor, 2048).eigenvalues for factor in (*lasting.common, *lasting.content))
            self.lasting_outside[points % 2] = any(each.place == "outside" for part in roots for each in part)
        rest = Quotient(lasting.transfer, points, [(each.exact, each.multiplicity) for each in lasting.common])
        outside = self.lasting_outside[points % 2] or has_root_outside(rest.divided(polynomial))
        # An unstable mesh is worth its whole spectrum now and then, since that gives the witnesses for the next ones.
        return None if outside and lasting.transfer.order <= LARGEST_ORDER and points % 8 == 0 else outside

    def by_spectrum(self, points: int) -> bool:
        outside = [each for each in spectrum(self.family.form, points).eigenvalues if each.place == "outside"]
        self.seeds[points] = [each.centre for each in sorted(outside, key=lambda each: -abs(each.value))[:_SEEDS]]
        self.spent += points
        return bool(outside)


def _root_outside(evaluate: Any, degree: int, start: Any) -> Any:
    """Return a point that the secant method finds near a root outside the circle, or None.

    With every root in the closed disk, a step h from z would multiply |p| by at most (1 + h/(|z| - 1))^degree.
    """
    before, z = (start + (abs(start) - 1) * acb(2**-16, 2**-16)).mid(), start
    earlier = evaluate(before)
    for _ in range(16):
        value, step, excess = evaluate(z), abs(z - before), abs(z) - 1
        if excess > 0 and abs(earlier) > abs(value) * (1 + step / excess) ** degree:
            return z
        before, earlier, z = z, value, (z - value.mid() * (z - before) / (value - earlier).mid()).mid()
        if not abs(z - before) > abs(excess) / 2**24 and not abs(z) > 1:
            break
    return None
