"""The spectral radius on a mesh, and how many eigenvalues lie outside the unit circle or in a disk."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Literal

from lbmverify.analysis.spectra.mesh.spectrum import count_in_disk, spectrum
from lbmverify.claims.fields import Digits, Expect, Printed, Route
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.errors import Inconclusive, InputError
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.matrix_choice import Ends, MatrixChoice, chosen_form, mesh_of
from lbmverify.kinds.spectra.spectrum_figures import spectrum_figure
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.validation import Expression, Model

_PLACES = ("outside", "on", "inside")
_LEGEND = {"own": "the scheme's matrix", "fd": "FD matrix", "toeplitz": "Toeplitz", "circulant": "circulant"}


class Disk(Model):
    centre: Expression
    radius: Expression


class Setting(MatrixChoice):
    disk: Disk | None = None
    """The open disk that `in_disk` counts in."""
    figure: bool = False
    """Whether the report draws the eigenvalues."""
    figure_matrices: list[Literal["own", "fd", "toeplitz", "circulant"]] = []
    """Draw the eigenvalues of these matrices together. The last two are versions of the chosen one."""


class Eigenvalues(Expect):
    verdict: Literal["stable", "unstable"] | None = None
    """Unstable if an eigenvalue has modulus above 1."""
    radius: Printed | None = None
    """The spectral radius, to the digits written."""
    excess: Printed | None = None
    """The spectral radius minus 1, to the digits written."""
    outside: Expression | None = None
    """How many eigenvalues have modulus above 1. Every count is with multiplicity."""
    on: Expression | None = None
    """How many have modulus exactly 1."""
    inside: Expression | None = None
    """How many have modulus below 1."""
    in_disk: Expression | None = None
    """How many lie in `disk`."""


def check(case: Case[Setting, Eigenvalues]) -> Finding:
    points, given = mesh_of(case), case.given
    drawn = {_LEGEND[name]: spectrum(_version(case, name), points) for name in given.figure_matrices}
    if given.figure and not drawn:
        drawn = {"eigenvalues": spectrum(chosen_form(case), points)}
    own = (given.route, given.ends, given.disk) == ("own", "own", None)
    return all_of(
        _comparisons(case, chosen_form(case), points),
        figures=[spectrum_figure(drawn, case.label)] if drawn else [],
        repeat=case.analyze_command("--points", str(points), "--only", "spectrum") if own else "",
    )


def _version(case: Case[Setting, Eigenvalues], name: Route | Ends) -> LinearForm:
    return chosen_form(case, name) if name in ("own", "fd") else chosen_form(case, ends=name)


def _comparisons(case: Case[Setting, Eigenvalues], form: LinearForm, points: int) -> Iterator[Finding]:
    expect, found = case.expect, spectrum(form, points)
    if expect.verdict:
        verdict = "stable" if found.stable else "unstable"
        text = f"{verdict}: {found.outside} of {found.size} eigenvalues outside the unit circle"
        yield Finding(verdict == expect.verdict, Evidence.CERTIFIED, expect.verdict, text)
    for name, digits, origin in (("radius", expect.radius, 0), ("radius − 1 =", expect.excess, 1)):
        if digits:
            yield _radius(form, points, name, digits, origin)
    counts = {f"{name} the unit circle": (getattr(expect, name), getattr(found, name)) for name in _PLACES}
    if expect.in_disk:
        if not (disk := case.given.disk):
            raise InputError("'in_disk' needs 'disk' in 'given'", expect.in_disk.location)
        inside = count_in_disk(form, points, case.scope.value(disk.centre), case.scope.value(disk.radius)).inside
        counts[f"within {disk.radius} of {disk.centre}"] = expect.in_disk, inside
    for where, (formula, count) in counts.items():
        if formula:
            expected = case.scope.integer(formula)
            yield Finding(count == expected, Evidence.CERTIFIED, f"{expected} {where}", str(count), formula.location)


def _radius(form: LinearForm, points: int, name: str, digits: Digits, origin: int) -> Finding:
    """Sharpen the radius until all of its ball rounds to the digits, or none of it does."""
    needed = max(0, digits.unit.denominator.bit_length() - digits.unit.numerator.bit_length())
    for bits in (0, needed + 16, 2 * needed + 128):
        enclosure = spectrum(form, points, bits).radius_enclosure
        middle, error = _fraction(enclosure.mid()) - origin, _fraction(enclosure.rad())
        distance = abs(middle - digits.value)
        if abs(distance - digits.unit / 2) > error:
            holds = distance < digits.unit / 2
            found = str(digits) if holds else (enclosure - origin).str(digits.width + 2, radius=False)
            return Finding(holds, Evidence.CERTIFIED, f"{name} {digits}", found, digits.location)
    raise Inconclusive(f"the radius is half a unit of the last digit from {digits}: write one digit more")


def _fraction(exact: Any) -> Fraction:
    mantissa, exponent = map(int, exact.man_exp())
    return mantissa * Fraction(2) ** exponent


KIND = Kind(Setting, Eigenvalues, check, variables=("J",), searches=10)
