"""Which meshes are unstable: those of a range, or all of them."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from lbmverify.analysis.spectra.mesh.threshold import Threshold, mesh_threshold
from lbmverify.claims.fields import Expect
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.errors import Inconclusive, InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form
from lbmverify.kinds.spectra.spectrum_figures import listed, threshold_text
from lbmverify.scheme.validation import Expression

_MOST_MESHES = 5000
_WITHOUT_CERTIFICATE = 60


class Meshes(MatrixChoice):
    first: int | None = Field(None, ge=1, le=_MOST_MESHES)
    """The smallest J that the claim is about. By default it is the smallest on which the scheme fits."""
    last: int | None = Field(None, ge=1, le=_MOST_MESHES)
    """The largest. Without it the claim is about every J, and needs the certificate for fine meshes."""


class Unstable(Expect):
    unstable: Literal["none", "all", "even", "odd"] | list[int] | None = None
    """Exactly which of the meshes are unstable."""
    last_unstable: Expression | None = None
    """The last of them that is unstable."""


def check(case: Case[Meshes, Unstable]) -> Finding:
    given = case.given
    found = mesh_threshold(chosen_form(case), given.last or _WITHOUT_CERTIFICATE, 0 if given.last else _MOST_MESHES)
    first = given.first or found.first
    if first < found.first or (given.last or first) < first:
        raise InputError(f"the meshes should start at J = {found.first} or later, and end no earlier than they start")
    result = all_of(_comparisons(case, found, first), notes=[f"{case.label}: {threshold_text(found)}".lstrip(": ")])
    if result.holds and not given.last and not found.beyond:
        raise Inconclusive(f"it holds up to J = {found.checked}, but no certificate covers finer meshes: give 'last'")
    return result


def _comparisons(case: Case[Meshes, Unstable], found: Threshold, first: int) -> Iterator[Finding]:
    expect, endless = case.expect, not case.given.last
    named = expect.unstable if isinstance(expect.unstable, list) else []
    mesh = case.scope.integer(expect.last_unstable) if expect.last_unstable else 0
    # Past this mesh the verdicts and the claim both repeat with period 2, so the next two stand for all the others.
    last = case.given.last or (max(found.checked, first, mesh, *named) + 2 if found.beyond else found.checked)
    if last > 10 * _MOST_MESHES:
        raise InputError(f"a mesh in this claim has more than {10 * _MOST_MESHES} nodes")
    meshes, known = range(first, last + 1), set(found.unstable)
    unstable = tuple(J for J in meshes if J in known or (found.checked < J and found.beyond == "unstable"))
    among = f"among J = {first}..{last}" if not endless or not found.beyond else f"among all J >= {first}"
    forever = " and all larger" if endless and found.beyond == "unstable" else ""
    unknown = endless and not found.beyond
    if expect.unstable is not None:
        remainders = {"none": (), "all": (0, 1), "even": (0,), "odd": (1,)}.get(str(expect.unstable), ())
        expected = {J for J in meshes if J % 2 in remainders} | {J for J in named if not (unknown and last < J)}
        words = f"unstable {among}: {expect.unstable}", (listed(unstable) or "none") + forever
        yield Finding(expected == set(unstable), Evidence.CERTIFIED, *words)
    if expect.last_unstable:
        holds = (unknown and mesh > last) or max(unstable, default=None) == mesh
        words = f"the last unstable mesh {among} is {mesh}", f"{max(unstable, default='none')}{forever}"
        yield Finding(holds, Evidence.CERTIFIED, *words, expect.last_unstable.location)


KIND = Kind(Meshes, Unstable, check, searches=0)
