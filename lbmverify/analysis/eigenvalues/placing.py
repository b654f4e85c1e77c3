"""Place the roots of one factor inside, on or outside the unit circle."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from flint import acb, arb, ctx

from lbmverify.analysis.eigenvalues.aberth import first_guesses
from lbmverify.analysis.eigenvalues.enclosures import Disk, Roots
from lbmverify.analysis.eigenvalues.factors import (
    Factor,
)
from lbmverify.analysis.eigenvalues.functions import Points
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
        return "on" if simple and self.roots.is_alone(index) else None

    def sharpen(self, chosen: set[int], bits: int) -> None:
        """Shrink the disks of the chosen eigenvalues to `bits` binary places. They keep their places."""
        waiting = [i for i, each in enumerate(self.eigenvalues) if id(each) in chosen and each.radius != 0]
        for index in waiting:
            disks, place = self.roots.disks, self.eigenvalues[index].place
            while disks[index].bits < bits:
                self.roots.refine(index)
            waiting += (new := range(len(self.eigenvalues), len(disks)))
            self.eigenvalues += [self.eigenvalues[index]] * len(new)
            for i in (index, *new):
                count = disks[i].count * self.factor.multiplicity
                self.eigenvalues[i] = Eigenvalue(disks[i].centre, disks[i].radius, count, place)


def _side(disk: Disk) -> Place | None:
    modulus = abs(complex(disk.centre))
    if abs(modulus - 1) > 2 * float(disk.radius) + 1e-14:
        return "inside" if modulus < 1 else "outside"
    with ctx.workprec(disk.bits + 64):
        size = abs(disk.centre)
        return "inside" if size + disk.radius < 1 else "outside" if size - disk.radius > 1 else None
