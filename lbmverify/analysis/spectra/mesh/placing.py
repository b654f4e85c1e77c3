"""Place the roots of one factor inside, on or outside the unit circle."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

from flint import acb, arb, ctx

from lbmverify.algebra.roots.aberth import first_guesses
from lbmverify.algebra.roots.enclosures import Disk, Roots
from lbmverify.algebra.roots.functions import Points
from lbmverify.analysis.spectra.mesh.factors import Factor, norm_factors
from lbmverify.errors import Inconclusive

Place: TypeAlias = Literal["inside", "on", "outside"]


@dataclass(frozen=True)
class Eigenvalue:
    """Exactly `multiplicity` eigenvalues, equal or in a cluster, that lie within `radius` of `centre`."""

    centre: Any
    radius: Any
    multiplicity: int
    place: Place

    @property
    def value(self) -> complex:
        return complex(self.centre)

    @property
    def modulus(self) -> Any:
        """A ball that holds their moduli."""
        if self.place == "on":
            return arb(1)
        with ctx.workprec(64 + self.centre.bits()):
            return (abs(self.centre) + arb(0, self.radius)).nonnegative_part()


class Placed:
    """The roots of one factor, each placed with respect to the unit circle."""

    def __init__(self, factor: Factor, most_bits: int, guesses: Points | None = None) -> None:
        self.factor = factor
        self.eigenvalues: list[Eigenvalue] = []
        if (root := factor.plain_root) is not None:
            self.eigenvalues = [Eigenvalue(acb(root), arb(0), factor.multiplicity, "on" if root else "inside")]
            return
        self.roots = Roots(factor.function, first_guesses(factor.function) if guesses is None else guesses)
        for index, disk in enumerate(self.roots.disks):  # which grows as clusters come apart
            place = _side(disk)
            while not place and not (place := self._on_circle(index)):
                if disk.bits > most_bits:
                    raise Inconclusive(f"an eigenvalue near {complex(disk.centre):.6g} is too close to the unit circle")
                self.roots.refine(index)
                place = _side(disk := self.roots.disks[index])
            self.eigenvalues.append(Eigenvalue(disk.centre, disk.radius, disk.count * factor.multiplicity, place))

    def _on_circle(self, index: int) -> Place | None:
        """The mirror image of this root is a root too, within six radii. If no other is so near, it is this one."""
        disk = self.roots.disks[index]
        simple = self.factor.self_inversive and disk.count == 1 and disk.bits > 10
        if simple and self.roots.is_alone(index):
            return "on"
        # Each of these roots is a root of the norm too, and so lies in one of the norm's disks that meet this one.
        with ctx.workprec(disk.bits + 64):
            near = self._of_norm if disk.bits > 128 else []
            places = {each.place for each in near if not abs(each.centre - disk.centre) > each.radius + disk.radius}
        return "on" if places == {"on"} else None

    @cached_property
    def _of_norm(self) -> list[Eigenvalue]:
        return [each for part in norm_factors(self.factor) for each in Placed(part, 2048).eigenvalues]

    def sharpen(self, chosen: set[int], bits: int) -> None:
        """Shrink the disks of the chosen eigenvalues to `bits` binary places, and well below their distance from 1."""
        waiting = [i for i, each in enumerate(self.eigenvalues) if id(each) in chosen and each.radius != 0]
        for index in waiting:
            disks, place = self.roots.disks, self.eigenvalues[index].place
            while disks[index].bits < max(bits, nearness(disks[index].centre) + 24):
                self.roots.refine(index)
            waiting += (new := range(len(self.eigenvalues), len(disks)))
            self.eigenvalues += [self.eigenvalues[index]] * len(new)
            for i in (index, *new):
                count = disks[i].count * self.factor.multiplicity
                self.eigenvalues[i] = Eigenvalue(disks[i].centre, disks[i].radius, count, place)


def nearness(z: Any) -> int:
    """Return about how many binary places the modulus of a point shares with 1."""
    with ctx.workprec(64 + 2 * z.bits()):
        mantissa, exponent = (abs(z) - 1).mid().man_exp()
    return max(0, -int(exponent + mantissa.bit_length()))


def _side(disk: Disk) -> Place | None:
    modulus = abs(complex(disk.centre))
    if abs(modulus - 1) > 2 * float(disk.radius) + 1e-14:
        return "inside" if modulus < 1 else "outside"
    with ctx.workprec(disk.bits + 64):
        size = abs(disk.centre)
        return "inside" if size + disk.radius < 1 else "outside" if size - disk.radius > 1 else None
