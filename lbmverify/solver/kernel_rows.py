"""A step's boundary rules as a table, which a kernel takes as data. So a new linear rule needs no new kernel."""

from dataclasses import dataclass
from typing import TypeAlias

import sympy
from sympy import Expr, Symbol

from lbmverify.scheme.jets import jet
from lbmverify.scheme.linearisation import is_affine
from lbmverify.scheme.program import SIDES, Program, Read, Side, Step, Value

Place: TypeAlias = tuple[Side, Read]
"""Something at one side. A node at a negative distance is a ghost."""


@dataclass(frozen=True)
class Rows:
    """Each write is a weighted sum of slots. The slots hold what is read, then 1, then the nonlinear formulas."""

    before: tuple[Place, ...]
    """What is read before the bulk is updated. Like `after` and `writes`, it lists the left side first."""
    after: tuple[Place, ...]
    writes: tuple[Place, ...]
    sums: tuple[dict[int, Expr], ...]
    """For each write, the weight of each slot."""
    formulas: tuple[tuple[Expr, dict[Symbol, int]], ...]
    """The nonlinear formulas, each with the slots of its symbols."""

    @property
    def one(self) -> int:
        """The slot that holds 1."""
        return len(self.before) + len(self.after)


def boundary_rows(program: Program, step: Step) -> Rows:
    """Return what `step` does at the ends of the mesh."""
    if not step.boundaries:
        return _wrapping(program, step)
    reads = [(side, read) for side in SIDES for read in step.boundaries[side].reads.values()]
    after = [(side, read) for side, read in reads if isinstance(read, Value) and read.post]
    before = [place for place in reads if place not in after]
    slots = {place: slot for slot, place in enumerate(before + after)}
    one = len(reads)  # the slot that holds 1
    writes: list[Place] = []
    sums: list[dict[int, Expr]] = []
    formulas = []
    for side in SIDES:
        names = {label: slots[side, read] for label, read in step.boundaries[side].reads.items()}
        for target, formula in step.boundaries[side].writes.items():
            writes.append((side, target))
            if is_affine(formula, set(names)):
                offset, slopes = jet(formula, {name: (sympy.S.Zero, {name: sympy.S.One}) for name in names})
                terms = {slot: slopes[name] for name, slot in names.items() if name in slopes}
                if offset != 0:
                    terms[one] = offset
                sums.append(terms)
            else:
                formulas.append((formula, names))
                sums.append({one + len(formulas): sympy.S.One})
    return Rows(tuple(before), tuple(after), tuple(writes), tuple(sums), tuple(formulas))


def _wrapping(program: Program, step: Step) -> Rows:
    """Return the copies that close a periodic mesh: of what streams out, or else into the new ghosts."""
    width = max(map(abs, step.bulk.nodes_read), default=0)
    reads: list[Place] = []
    writes: list[Place] = []
    for side, other, direction in zip(SIDES, reversed(SIDES), (1, -1), strict=True):
        for i in range(len(program.components)):
            count = direction * program.velocities[i][0] if program.is_lattice else width
            for k in range(count):
                reads.append((other, Value(i, k, post=True)))
                writes.append((side, Value(i, (count if program.is_lattice else 0) - 1 - k)))
    return Rows((), tuple(reads), tuple(writes), tuple({slot: sympy.S.One} for slot in range(len(reads))), ())
