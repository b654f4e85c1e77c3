"""`lbmverify.design`: the weights with which a boundary reflects least."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeAlias

from sympy import Expr

from lbmverify.analysis.stability.scan.waves import reflections
from lbmverify.api import arguments, display
from lbmverify.claims.outcome import Outcome
from lbmverify.errors import InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.flow.figures import frequency_panel
from lbmverify.process.turns import in_turn
from lbmverify.scheme.printing import written
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.designing.files import save_design, spec_path
from lbmverify.sections.designing.request import problem_of
from lbmverify.sections.designing.verifying import Design, designed, listing
from lbmverify.sections.designing.wording import answers, notes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Bounds: TypeAlias = str | tuple[Any, Any] | list[Any]


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class DesignResult:
    """A boundary rule that was searched for, and then verified."""

    scheme: Scheme
    """The scheme with the weights set."""
    side: Side
    values: Mapping[str, Expr]
    """The exact weights."""
    reflection: float
    """The largest |R| on the band, at the angles, and at the listed values of each range."""
    evidence: Evidence
    """How stability was shown: proved over the ranges, certified at points, or measured over wave numbers."""
    sampled: bool
    """Whether stability was shown only at some values of the ranges."""
    outcomes: tuple[Outcome, ...]
    """Those of the claims that the rule has passed."""
    notes: tuple[str, ...]
    """What limits the design, and what is not claimed of it."""
    _design: Design

    def save(self, path: str | PathLike[str]) -> Path:
        """Write the scheme to a file such as best.yaml, and return the path of its spec, best.claim.yaml."""
        save_design(Path(path), self._design)
        return spec_path(Path(path))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw |R| against frequency, for the waves, the angle and the parameters at which it is largest."""
        peak, setting = self._design.peak, self._design.peak_setting
        band, _ = self._design.problem.band_and_angles
        curve = reflections(self.scheme.at(setting), self.side).curve(peak.pair, band, peak.angle)
        title = listing({**self.values, **setting}) + (f", at {peak.angle:.3g}°" if peak.angle else "")
        return display.plotted(frequency_panel({peak.pair: curve}, title), ax)

    def __repr__(self) -> str:
        found = f"{listing(dict(self.values))}; |R| reaches {self.reflection:.3g}"
        return f"<DesignResult of the {self.side} boundary: {found}; {answers(self._design)['stability']}>"

    def _repr_html_(self) -> str:
        rows = [*((name, written(value)) for name, value in self.values.items()), *answers(self._design).items()]
        return display.html_table(" ".join([f"The {self.side} boundary.", *self.notes]), ["", "found"], rows)


@in_turn
def design(
    scheme: Scheme,
    free: Mapping[str, Bounds],
    *,
    side: Side | None = None,
    band: Bounds = (0, 0.2),
    angles: Bounds | None = None,
    order: float | Fraction | str | None = None,
    over: Mapping[str, Bounds] | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> DesignResult:
    """Return the weights in `free` with which one boundary reflects least on a band, and is stable.

    Bounds are a pair of numbers, or text such as "(0, 2]". The band is in radians per step, and the angles of incidence
    are in degrees. With `order`, the boundary must allow that order of convergence. With `over`, the same weights must
    suit all values of those parameters. The default side is the one that reads the weights, or the right if both do.
    `progress` is told each stage, the work done and the total. It raises Inconclusive if no stable rule is found.
    """
    scheme = arguments.numeric_scheme(scheme)
    if side is not None:
        arguments.check_choice("side", side, SIDES)
    ranges = {} if over is None else over
    for name, given in (("free", free), ("over", ranges)):
        if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
            raise InputError(f'{name}={given!r} should give bounds by name, as in {{"a": (-2, 2)}}')
    if progress is not None and not callable(progress):
        raise InputError(f"progress={progress!r} is not a function")
    found = designed(problem_of(scheme, free, side, band, angles, order, ranges), progress or (lambda *_: None))
    return DesignResult(
        scheme=found.scheme,
        side=found.problem.side,
        values=MappingProxyType(found.values),
        reflection=found.peak.modulus,
        evidence=found.evidence,
        sampled=found.sampled,
        outcomes=found.outcomes,
        notes=tuple(notes(found)),
        _design=found,
    )
