"""`lbmverify.derive`: the formulas of a boundary, and where it is stable, as SymPy objects."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean

from lbmverify.algebra.symbols import symbol
from lbmverify.analysis.stability.region.characteristic import FREQUENCY, ROOT
from lbmverify.analysis.stability.region.conditions import ModeRegion
from lbmverify.analysis.stability.region.reflection import INCIDENT, REFLECTED
from lbmverify.api import arguments, display
from lbmverify.errors import InputError
from lbmverify.process.turns import in_turn
from lbmverify.report import derivation as shown
from lbmverify.report.stable_region import StableRegionPicture
from lbmverify.scheme.program import SIDES, Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.derivation.findings import BoundaryRootList, Derivation
from lbmverify.sections.derivation.question import DerivationRequest
from lbmverify.sections.derivation.steps import SECONDS, derivation

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@in_turn
@dataclass(frozen=True, eq=False, repr=False)
class DeriveResult:
    """What could not be derived is None, and `missing` says why. As a string, it is what `lbmverify derive` prints.

    The formulas are identities in the parameters, so on a curve one of them may turn into 0 = 0 or 0/0. The conditions
    are exact, at closed ends and isolated points too.
    """

    scheme: Scheme
    side: Side
    characteristic: Expr | None
    """P(z, kappa), which is 0 if z^n kappa^j solves the bulk scheme. j counts nodes from the boundary."""
    determinant: Expr | None
    """The Kreiss-Lopatinskii determinant, in factors: in z and the stable root kappa, or kappa_1, kappa_2, ..."""
    resultant: Expr | None
    """A polynomial in z, in factors. The z of each mode is one of its roots."""
    reflection: Expr | None
    """R, in z, kappa_reflected and kappa_incident."""
    reflection_where: Boolean | None
    """Where that formula has a meaning."""
    roots: tuple[BoundaryRootList, ...] | None
    """The roots of the finite-difference scheme's eigenvalue problem."""
    modes: tuple[ModeRegion, ...] | None
    """Each list of modes that occurs, and where."""
    stable: Boolean | None
    """Inside the ranges, it is true exactly where the GKS verdict is stable."""
    bulk_stable: Boolean | None
    """Where the scheme is defined and stable without a boundary. Elsewhere there is no verdict."""
    missing: Mapping[str, str]
    _request: DerivationRequest
    _found: Derivation

    @property
    def symbols(self) -> Mapping[str, Symbol]:
        """The symbols of the formulas by name, to substitute for."""
        formulas = [each for each in (self.determinant, self.reflection) if each is not None]
        every = [FREQUENCY, ROOT, REFLECTED, INCIDENT, *map(symbol, self._request.ranges)]
        every += sorted((name for each in formulas for name in each.free_symbols), key=str)
        return MappingProxyType({each.name: each for each in every})

    def latex(self) -> str:
        """Return a LaTeX file, which compiles by itself and which a paper can input."""
        return shown.as_latex(self._request, self._found)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the stable region. It raises NotApplicable unless one or two parameters have an interval."""
        picture = StableRegionPicture(self._request, self._found)
        ax = display.axes_or_new(ax)
        picture.draw(ax, shown.title(self._request))
        return ax

    def __str__(self) -> str:
        return shown.as_text(self._request, self._found)

    def __repr__(self) -> str:
        return f"<DeriveResult: {shown.title(self._request)}: {shown.summary(self._found)}>"

    def _repr_html_(self) -> str:
        return shown.as_html(self._request, self._found)


@in_turn
def derive(
    scheme: Scheme,
    ranges: Mapping[str, str] | None = None,
    *,
    side: Side = "left",
    time_limit: float = SECONDS,
    **more: str,
) -> DeriveResult:
    """Return the formulas of one boundary, with the parameters in `ranges`, or given as keywords, as symbols.

    A range is text, as in a claim's `for`: "(0, 2]", "1..3", or "1.." for every order of a rule. A parameter that is a
    symbol already runs over all real numbers. A step that would take much longer than `time_limit` seconds is given up.

    >>> import lbmverify
    >>> lbmverify.derive(lbmverify.load_scheme("d1q2", omega=1), C="[-1, 1]").stable
    C < 0
    """
    scheme = arguments.any_scheme(scheme)
    arguments.check_choice("side", side, SIDES)
    seconds = arguments.positive_number("time_limit", time_limit)
    given = arguments.named_ranges("ranges", ranges, more)
    for name, text in given.items():
        if not isinstance(text, str):
            raise InputError(f'{name}={text!r} should be text such as "(0, 2]"; give a value with Scheme.at')
    free = [name for name, value in scheme.settings.items() if value == symbol(name) and name not in given]
    request = DerivationRequest(scheme, side, given | dict.fromkeys(free, "(-inf, inf)"))
    found = derivation(request, seconds)
    findings: dict[str, Any] = vars(found) | {"missing": MappingProxyType(dict(found.missing))}
    return DeriveResult(scheme, side, **findings, _request=request, _found=found)
