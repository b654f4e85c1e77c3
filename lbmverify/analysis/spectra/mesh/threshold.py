"""Which meshes are unstable, and from which mesh on a scheme is safe."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

from flint import acb, acb_poly, ctx

from lbmverify.algebra.algebraic.balls import has_root_outside
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.analysis.spectra.mesh.factors import lasting_factors
from lbmverify.analysis.spectra.mesh.fine_meshes import settling_mesh
from lbmverify.analysis.spectra.mesh.placing import PlacedRoots, nearness
from lbmverify.analysis.spectra.mesh.quotient import TransferQuotient
from lbmverify.analysis.spectra.mesh.recurrence import LARGEST_ORDER
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.analysis.spectra.mesh.transfer import Transfer
from lbmverify.errors import Inconclusive
from lbmverify.process.deadline import seconds_left
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import smallest_mesh

Verdict: TypeAlias = Literal["stable", "unstable"]

_SEEDS = 4
"""How many of a mesh's unstable eigenvalues are followed to the next meshes."""
_FEW_STABLE = 8
"""A search with no certificate ends after this many stable meshes, or the work of this many of its largest spectra."""
_RESEED_EVERY = 8
"""An unstable mesh is worth its whole spectrum this often, since that gives the seeds for the next ones."""
_SHORT_AT_LOW_ORDER, _SHORT_AT_HIGH_ORDER = 200, 150
"""The degree up to which the coefficients decide a mesh sooner than its spectrum does."""
_USUAL_LOSS, _WORST_LOSS = 4, 32
"""The bits that the Schur-Cohn test loses at each of its steps. Weakly damped waves make it lose more."""
_SECANT_STEPS = 16
_FIRST_SECANT_STEP = 2**-16
"""As a share of the seed's distance from the unit circle."""
_STALLED = 2**-24
"""A secant step below this share of the distance from the circle means that the iteration has settled."""


@dataclass(frozen=True)
class MeshThreshold:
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
        if self.beyond is None:
            return mesh if mesh < self.checked else None
        return mesh if self.beyond == "stable" else None


def mesh_threshold(form: LinearForm, up_to: int, stretch: int = 0, search: int = 0) -> MeshThreshold:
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
def _threshold(family: MatrixFamily, up_to: int, most: int, search: int) -> MeshThreshold:
    first = checked = smallest_mesh(family.form)
    settled = settling_mesh(family, most - 1)
    last = max(first, up_to, search) if settled is None else settled + 1
    meshes = range(first, last + 1)
    unstable = []
    scan = _MeshScan(family)
    for checked, is_unstable in zip(meshes, scan.verdicts(meshes), strict=True):
        if not seconds_left(math.inf):
            raise Inconclusive(f"the time limit ended the search at J = {checked}")
        if is_unstable:
            unstable.append(checked)
        if settled is None and checked >= up_to:
            stable_meshes = checked - first - len(unstable)
            if stable_meshes >= _FEW_STABLE or scan.spent > _FEW_STABLE * search:
                break
    beyond: Verdict | None = None
    if settled is not None:
        # From `settled` on, the count outside is linear in J and cannot turn negative, so it never falls.
        beyond = "unstable" if checked in unstable else "stable"
    return MeshThreshold(first, checked, tuple(unstable), beyond)


class _MeshScan:
    """Decide one mesh after another, each by the cheapest test that settles it."""

    def __init__(self, family: MatrixFamily) -> None:
        self.family = family
        self.seeds: dict[int, list[acb]] = {}
        """Points near eigenvalues outside the circle, by mesh."""
        self.lasting_root_outside: dict[int, bool] = {}
        """Whether a lasting factor has a root outside the circle, by the parity of the mesh."""
        self.spent = 0
        """The total size of the meshes that needed their whole spectrum."""
        self.loss = self.most_loss = _USUAL_LOSS

    def verdicts(self, meshes: range) -> Iterator[bool]:
        """Yield whether each mesh is unstable."""
        if not self.family.form.boundaries:
            yield from (not spectrum(self.family.form, points).stable for points in meshes)
            return
        transfer = self.family.primitive.transfer
        longest = _SHORT_AT_LOW_ORDER if transfer.order <= LARGEST_ORDER else _SHORT_AT_HIGH_ORDER
        polynomials = self.polynomials(transfer, min(longest, transfer.degree(meshes[-1])))
        for points in meshes:
            if points < transfer.first:
                yield self.by_spectrum(points)
            else:
                polynomial = next(polynomials) if transfer.degree(points) <= longest else None
                yield self.is_unstable(transfer, points, polynomial)

    def polynomials(self, transfer: Transfer, highest_degree: int) -> Iterator[acb_poly]:
        """Yield the polynomial of each mesh from the transfer's first, with as many bits as the test may need.

        At a high order a spectrum is dear, so the test may take many bits, and then exact steps are the quicker.
        """
        ring = transfer.ring
        expansions: Iterator[acb_poly]
        if transfer.order > LARGEST_ORDER and ring.is_algebraic:
            self.most_loss = _WORST_LOSS
            expansions = (ring.in_balls([polynomial])[0] for polynomial in transfer.polynomials())
        else:
            expansions = transfer.expansions()
        while True:
            with ctx.workprec(_bits_for_coefficients(highest_degree, self.most_loss)):
                polynomial = next(expansions)
            yield polynomial

    def is_unstable(self, transfer: Transfer, points: int, polynomial: acb_poly | None) -> bool:
        if self.has_witness(transfer, points):
            return True
        verdict = None if polynomial is None else self.by_coefficients(polynomial, points)
        return self.by_spectrum(points) if verdict is None else verdict

    def has_witness(self, transfer: Transfer, points: int) -> bool:
        """Return whether an eigenvalue that was outside on a nearby mesh leads to one on this mesh."""
        for seed in [*self.seeds.pop(points - 2, ()), *self.seeds.get(points - 1, ())]:
            with ctx.workprec(_bits_near(seed)):
                z = _root_outside(transfer.evaluator(points), transfer.degree(points), seed)
            if z is not None:
                self.seeds[points] = [z]
                return True
        return False

    def by_coefficients(self, polynomial: acb_poly, points: int) -> bool | None:
        """Return whether the Schur-Cohn test finds a root outside, or None to ask for the whole spectrum."""
        lasting, parity = lasting_factors(self.family, points), points % 2
        if points < lasting.first:
            return None
        if parity not in self.lasting_root_outside:
            parts = (PlacedRoots(factor) for factor in (*lasting.common, *lasting.content))
            places = (root.place for part in parts for root in part.eigenvalues)
            self.lasting_root_outside[parity] = "outside" in places
        unstable = self.lasting_root_outside[parity] or self.schur_cohn(lasting.rest(points), polynomial)
        if unstable and lasting.transfer.order <= LARGEST_ORDER and points % _RESEED_EVERY == 0:
            return None
        return unstable

    def schur_cohn(self, rest: TransferQuotient, polynomial: acb_poly) -> bool | None:
        """Return the verdict of the test, at the first precision from that of the last mesh on that gives one."""
        for loss in range(self.loss, self.most_loss + 1, _USUAL_LOSS):
            with ctx.workprec(_bits_for_coefficients(polynomial.degree(), loss)):
                verdict = has_root_outside(rest.divided(polynomial))
            self.loss = loss
            if verdict is not None:
                return verdict
        return None

    def by_spectrum(self, points: int) -> bool:
        outside = [each for each in spectrum(self.family.form, points).eigenvalues if each.place == "outside"]
        outside.sort(key=lambda each: -abs(each.value))
        self.seeds[points] = [each.centre for each in outside[:_SEEDS]]
        self.spent += points
        return bool(outside)


def _bits_for_coefficients(degree: int, loss: int) -> int:
    """Return a precision that allows the Schur-Cohn test to lose so many bits at each of its steps."""
    return 64 + loss * degree


def _bits_near(seed: acb) -> int:
    """Return a precision for the secant method: 128 bits, and more for a seed within 2⁻¹⁶ of the unit circle.

    It is a power of two, so that the transfer is rounded to few precisions.
    """
    needed = 128 + 12 * max(0, nearness(seed) - 16)
    return 1 << (needed - 1).bit_length()


def _root_outside(evaluate: Callable[[acb], acb], degree: int, seed: acb) -> acb | None:
    """Return a point that the secant method finds near a root outside the circle, or None.

    With every root in the closed disk, a step h from a point z outside it would give

        |p(z + h)| <= |p(z)| (1 + |h| / (|z| - 1))^degree.

    So two points that break this bound prove a root outside.
    """
    z = seed
    previous = (seed + (abs(seed) - 1) * acb(_FIRST_SECANT_STEP, _FIRST_SECANT_STEP)).mid()
    previous_value = evaluate(previous)
    for _ in range(_SECANT_STEPS):
        value, excess = evaluate(z), abs(z) - 1
        if excess > 0 and abs(previous_value) > abs(value) * (1 + abs(z - previous) / excess) ** degree:
            return z
        following = (z - value.mid() * (z - previous) / (value - previous_value).mid()).mid()
        previous, previous_value, z = z, value, following
        is_moving = abs(z - previous) > abs(excess) * _STALLED
        if not is_moving and not abs(z) > 1:
            break
    return None
