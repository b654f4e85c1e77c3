"""The result of checking a solver, and its text."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from lbmverify.analysis.probing.differences import Difference
from lbmverify.scheme.program import Side
from lbmverify.solver.foreign.external import along_text, mesh_text

Precision: TypeAlias = Literal["double", "single"]


@dataclass(frozen=True)
class Mismatch:
    """The first step at which a solver leaves its scheme."""

    trial: str
    points: int
    step: int
    count: int
    """How many values differ at that step."""
    differences: tuple[Difference, ...]
    """The first of them, and then the first at each other boundary rule or in the bulk."""
    widths: tuple[int, ...] = ()
    """The lengths of the periodic axes."""
    conventions: tuple[str, ...] = ()
    """All the conventions to declare, if others than the declared ones would explain a difference."""
    rules: dict[Side, str] = field(default_factory=dict)
    """The catalogue's rule that the code is, at each side where it is one and not the scheme's."""
    explained: bool = False
    """Whether those conventions and rules account for every value of the steps that were tried."""


@dataclass(frozen=True)
class SolverCheck:
    """How a solver compares with a scheme. It is true if they agree. The evidence is `measured`."""

    mismatch: Mismatch | None
    agreements: dict[str, int]
    """How many trials of each family agree."""
    error: float
    """The largest relative difference among those."""
    order: float | None
    """The order that the solver shows in the convergence test."""
    notes: tuple[str, ...]
    """What could not be tried."""
    precision: Precision = "double"

    def __bool__(self) -> bool:
        return self.mismatch is None

    def __str__(self) -> str:
        """Return what `lbmverify check` prints below its first line."""
        return "\n".join(_mismatch_lines(self.mismatch) if self.mismatch else _agreement_lines(self))


def _agreement_lines(found: SolverCheck) -> Iterator[str]:
    counts = found.agreements
    yield f"  inputs       {counts.get('random', 0)} random, {counts.get('unit', 0)} unit"
    if meshes := counts.get("convergence"):
        yield f"  convergence  {meshes} meshes" + (f", order {found.order:.2f}" if found.order is not None else "")
    size = f"at most {found.error:.0e} of the values: rounding in {found.precision} precision"
    yield f"  difference   {size if found.error else 'none'} (measured)"
    yield from (f"  {note}" for note in found.notes)


def _mismatch_lines(mismatch: Mismatch) -> Iterator[str]:
    values = "1 value differs" if mismatch.count == 1 else f"{mismatch.count} values differ"
    mesh = mesh_text((mismatch.points, *mismatch.widths))
    yield f"On {mismatch.trial} with {mesh}, {values} after step {mismatch.step}."
    for rank, each in enumerate(mismatch.differences):
        node = f"{each.node} (J-{mismatch.points - each.node})" if each.place == "right boundary" else each.node
        where = f"step {mismatch.step}, node {node}{along_text(each.along)}, population {each.population}"
        yield ""
        yield f"{'also' if rank else 'first'} at {where}: {each.place}"
        yield f"  expected  {each.expected!r}"
        yield f"  found     {each.found!r}"
        yield f"  scheme    {each.scheme_rule}"
        if each.code_rule:
            yield f"  code      {each.code_rule}"
        if each.cause:
            yield f"  cause     {each.cause}"
    if mismatch.conventions or mismatch.rules:
        yield from _advice_lines(mismatch)


def _advice_lines(mismatch: Mismatch) -> Iterator[str]:
    yield ""
    yield "If the code is meant to be like that:"
    if mismatch.conventions:
        yield "  pass " + " ".join(f"--convention {word}" for word in mismatch.conventions)
    for side, name in mismatch.rules.items():
        yield f"  write '{side}: {name}' in a scheme file that extends this one"
    if mismatch.explained:
        yield "That explains every value of the steps that were tried."
    else:
        yield "Something else differs too. Check again to see it alone."
