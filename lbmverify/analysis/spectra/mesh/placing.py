"""Place the roots of one factor inside, on or outside the unit circle."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from flint import acb, arb, ctx

from lbmverify.algebra.roots.aberth import first_guesses
from lbmverify.algebra.roots.enclosures import EnclosedRoots, RootDisk
from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.mesh.factors import Factor, norm_factors
from lbmverify.errors import Inconclusive

Position: TypeAlias = Literal["inside", "on", "outside"]

MOST_BITS = 2048
"""The precision at which a root of a short factor is given up as too close to the unit circle."""
MODULUS_ROUNDING = 1e-14
"""A generous bound on the relative error of a modulus in double precision."""
_GUARD_BITS = 64
_BITS_FOR_MIRROR = 10
"""In a disk this small, a root near the unit circle has its mirror image within six radii."""
_BITS_FOR_NORM = 128
"""A root that is still unplaced at this precision is probably on the circle, so the norm is worth its cost."""
_BITS_OF_EXCESS = 24
"""How well a sharpened eigenvalue's distance from the unit circle is known."""


@dataclass(frozen=True)
class Eigenvalue:
    """Exactly `multiplicity` eigenvalues, equal or in a cluster, that lie within `radius` of `centre`."""

    centre: acb
    radius: arb
    multiplicity: int
    place: Position

    @property
    def value(self) -> complex:
        return complex(self.centre)

    @property
    def modulus(self) -> arb:
        """A ball that holds their moduli."""
        if self.place == "on":
            return arb(1)
        with ctx.workprec(_GUARD_BITS + self.centre.bits()):
            return (abs(self.centre) + arb(0, self.radius)).nonnegative_part()


class PlacedRoots:
    """The roots of one factor, each placed with respect to the unit circle."""

    def __init__(self, factor: Factor, most_bits: int = MOST_BITS, guesses: Points | None = None) -> None:
        self.factor = factor
        self.eigenvalues: list[Eigenvalue] = []
        root = factor.plain_root
        if root is not None:
            self.eigenvalues.append(Eigenvalue(acb(root), arb(0), factor.multiplicity, "on" if root else "inside"))
            return
        self.roots = EnclosedRoots(factor.function, first_guesses(factor.function) if guesses is None else guesses)
        while len(self.eigenvalues) < len(self.roots.disks):  # The disks multiply as clusters come apart.
            index = len(self.eigenvalues)
            self.eigenvalues.append(self._eigenvalue(index, self._position(index, most_bits)))

    def sharpen(self, chosen: set[int], bits: int) -> None:
        """Shrink the disks of the eigenvalues with these `id`s to `bits` binary places.

        Each also becomes much smaller than its distance from the unit circle.
        """
        waiting = [i for i, each in enumerate(self.eigenvalues) if id(each) in chosen and each.radius != 0]
        for index in waiting:  # The list grows as clusters come apart.
            disks, place = self.roots.disks, self.eigenvalues[index].place
            while disks[index].bits < max(bits, nearness(disks[index].centre) + _BITS_OF_EXCESS):
                self.roots.refine(index)
            self.eigenvalues[index] = self._eigenvalue(index, place)
            for new in range(len(self.eigenvalues), len(disks)):
                self.eigenvalues.append(self._eigenvalue(new, place))
                waiting.append(new)

    def _eigenvalue(self, index: int, place: Position) -> Eigenvalue:
        disk = self.roots.disks[index]
        return Eigenvalue(disk.centre, disk.radius, disk.count * self.factor.multiplicity, place)

    def _position(self, index: int, most_bits: int) -> Position:
        """Shrink a disk until it lies on one side of the circle, or its root is shown to lie on the circle."""
        while True:
            disk = self.roots.disks[index]
            side = _side(disk)
            if side is not None:
                return side
            if self._is_its_own_mirror_image(index) or self._is_on_circle_by_norm(disk):
                return "on"
            if disk.bits > most_bits:
                raise Inconclusive(f"an eigenvalue near {complex(disk.centre):.6g} is too close to the unit circle")
            self.roots.refine(index)

    def _is_its_own_mirror_image(self, index: int) -> bool:
        """The mirror image of this root is a root too, within six radii. If no other is so near, it is this one."""
        disk = self.roots.disks[index]
        if not self.factor.self_inversive or disk.count > 1 or disk.bits <= _BITS_FOR_MIRROR:
            return False
        return self.roots.is_alone(index)

    def _is_on_circle_by_norm(self, disk: RootDisk) -> bool:
        """Each root in the disk is a root of the norm too, and so lies in one of the norm's disks that meet it."""
        if disk.bits <= _BITS_FOR_NORM:
            return False
        places = set()
        with ctx.workprec(disk.bits + _GUARD_BITS):
            for root in self._roots_of_norm:
                if not abs(root.centre - disk.centre) > root.radius + disk.radius:
                    places.add(root.place)
        return places == {"on"}

    @cached_property
    def _roots_of_norm(self) -> list[Eigenvalue]:
        return [root for factor in norm_factors(self.factor) for root in PlacedRoots(factor).eigenvalues]


def nearness(z: acb) -> int:
    """Return about how many binary places the modulus of a point shares with 1."""
    with ctx.workprec(_GUARD_BITS + 2 * z.bits()):
        mantissa, exponent = (abs(z) - 1).mid().man_exp()
    return max(0, -int(exponent + mantissa.bit_length()))


def _side(disk: RootDisk) -> Position | None:
    """Return the side of the unit circle on which a disk lies, or None if it may meet the circle."""
    rounded = abs(complex(disk.centre))
    if abs(rounded - 1) > 2 * float(disk.radius) + MODULUS_ROUNDING:
        return "inside" if rounded < 1 else "outside"
    with ctx.workprec(disk.bits + _GUARD_BITS):
        modulus = abs(disk.centre)
        if modulus + disk.radius < 1:
            return "inside"
        if modulus - disk.radius > 1:
            return "outside"
    return None
