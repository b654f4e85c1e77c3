"""What an analysis is about: a scheme, or what someone's code was found to do in its place."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.survey import Findings, Unanswered
from lbmverify.solver.foreign.external import TIMEOUT, Solver, load_solver

if TYPE_CHECKING:
    from lbmverify.analysis.probing.recovery import Recovered

_ALONG_THE_BOUNDARY = "tangential"
"""The section that speaks of all wave numbers."""
_OF_THE_FLOW = ("equation", "convergence", "wall")
"""The sections that need a flow's own equations, which a linearised scheme doesn't have."""


@dataclass(frozen=True)
class Subject:
    meant: Scheme
    solver: Solver | None = None
    recovered: "Recovered | None" = None

    @property
    def scheme(self) -> Scheme:
        """The scheme to analyse."""
        return self.recovered.scheme if self.recovered else self.meant

    @property
    def notes(self) -> tuple[str, ...]:
        return self.recovered.notes if self.recovered else ()

    @property
    def is_gated(self) -> bool:
        """Whether its saved findings come with a claim that runs the code. Those of a 2D or 3D code do."""
        return self.solver is not None and bool(self.meant.wave_vector)

    @property
    def evidence(self) -> Evidence:
        """The strongest evidence that a finding about `scheme` can have, as one about the subject."""
        return self.recovered.evidence if self.recovered else Evidence.PROVED

    def title(self, scheme_title: str) -> str:
        return f"{self.solver.name}, probed as {scheme_title}" if self.solver else scheme_title

    def unseen(self, names: Iterable[str]) -> Findings:
        """Return the sections among `names` that would speak of states on which the code was never tried."""
        reasons = {}
        if self.solver and self.meant.wave_vector and not self.solver.width:
            reasons[_ALONG_THE_BOUNDARY] = (
                "the code was tried on states that are uniform along the boundary only; pass --width N"
            )
        if self.recovered and self.recovered.linearised and len(self.meant.program.conserved) > 1:
            reasons |= dict.fromkeys(_OF_THE_FLOW, "the code is known for small perturbations of the base state only")
        return {name: Unanswered("inconclusive", reasons[name]) for name in names if name in reasons}


def subject_of(
    scheme: Scheme,
    solver: str | Callable[..., Any] | None,
    width: int | None = None,
    conventions: str | Iterable[str] = (),
    timeout: float = TIMEOUT,
) -> Subject:
    """Return the subject that is `scheme`, or else what `solver` does when it is probed as that."""
    if solver is None:
        if width is not None or conventions:
            raise InputError(f"a {'convention' if conventions else 'width'} is about a solver, and none is given")
        return Subject(scheme)
    from lbmverify.analysis.probing.recovery import recover

    code = load_solver(solver, timeout=timeout, width=width, conventions=conventions)
    return Subject(scheme, code, recover(scheme, code))
