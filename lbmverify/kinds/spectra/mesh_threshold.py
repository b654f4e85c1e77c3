"""Which meshes are unstable: those of a range, or all of them."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from lbmverify.analysis.spectra.mesh.threshold import MeshThreshold, mesh_threshold
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect
from lbmverify.claims.findings import Judgement, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import unequal
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form
from lbmverify.kinds.spectra.spectrum_figures import listed, threshold_text
from lbmverify.scheme.validation import Expression

_MOST_MESHES = 5000
_WITHOUT_CERTIFICATE = 60
"""With no certificate for fine meshes, so many are searched for a counterexample."""
_LARGEST_NAMED = 10 * _MOST_MESHES
_REMAINDERS = {"none": (), "all": (0, 1), "even": (0,), "odd": (1,)}
"""Those of the unstable meshes, modulo 2."""


class Meshes(MatrixChoice):
    first: int | None = Field(None, ge=1, le=_MOST_MESHES)
    """The smallest J that the claim is about. By default it is the smallest on which the scheme fits."""
    last: int | None = Field(None, ge=1, le=_MOST_MESHES)
    """The largest. Without it the claim is about every J, and needs the certificate for fine meshes."""


class Unstable(Expect):
    unstable: Literal["none", "all", "even", "odd"] | list[int] | None = None
    """Exactly which of the meshes are unstable, as a list or in a word."""
    last_unstable: Expression | None = None
    """The last of them that is unstable, or 0 if none is."""


def check(case: Case[Meshes, Unstable]) -> Judgement:
    given = case.given
    found = mesh_threshold(chosen_form(case), given.last or _WITHOUT_CERTIFICATE, 0 if given.last else _MOST_MESHES)
    first = given.first or found.first
    if first < found.first or (given.last or first) < first:
        raise InputError(f"the meshes should start at J = {found.first} or later, and end no earlier than they start")
    result = all_of(_comparisons(case, found, first), notes=[f"{case.label}: {threshold_text(found)}".lstrip(": ")])
    if result.holds and not given.last and not found.beyond:
        raise Inconclusive(f"it holds up to J = {found.checked}, but no certificate covers finer meshes: give 'last'")
    return result


def _comparisons(case: Case[Meshes, Unstable], found: MeshThreshold, first: int) -> Iterator[Judgement]:
    expect = case.expect
    named = expect.unstable if isinstance(expect.unstable, list) else []
    claimed_last = case.scope.integer(expect.last_unstable) if expect.last_unstable else 0
    is_for_all = case.given.last is None and found.beyond is not None
    is_open = case.given.last is None and found.beyond is None  # Then nothing is known beyond the meshes checked.
    last = case.given.last or found.checked
    if is_for_all:  # Further on the verdicts and the claim both repeat with period 2, so two more stand for the rest.
        last = max(last, first, claimed_last, *named) + 2
    if last > _LARGEST_NAMED:
        raise InputError(f"a mesh in this claim has more than {_LARGEST_NAMED} nodes")
    meshes, known = range(first, last + 1), set(found.unstable)
    unstable = tuple(J for J in meshes if J in known or (found.checked < J and found.beyond == "unstable"))
    among = f"among all J >= {first}" if is_for_all else f"among J = {first}..{last}"
    forever = " and all larger" if is_for_all and found.beyond == "unstable" else ""

    if expect.unstable is not None:
        remainders = _REMAINDERS[expect.unstable] if isinstance(expect.unstable, str) else ()
        expected = {J for J in meshes if J % 2 in remainders} | {J for J in named if last >= J or not is_open}
        words = f"unstable {among}: {expect.unstable}", (listed(unstable) or "none") + forever
        yield certified(unequal(expected, set(unstable)), *words)
    if expect.last_unstable:
        witness = None if is_open and claimed_last > last else unequal(claimed_last, max(unstable, default=0))
        words = f"the last unstable mesh {among} is {claimed_last}", f"{max(unstable, default='none')}{forever}"
        yield certified(witness, *words, expect.last_unstable.location)


KIND = OwnKind(Meshes, Unstable, check, searches=0)
