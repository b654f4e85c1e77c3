"""The spectral radius on a mesh, and how many eigenvalues lie outside the unit circle or in a disk.

`for` gives the number of nodes, J.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import Literal

import sympy
from flint import arb, ctx
from sympy import Expr

from lbmverify.algebra.quotient_ring import ball
from lbmverify.analysis.spectra.mesh.spectrum import Spectrum, count_in_disk, spectrum
from lbmverify.analysis.spectra.mesh.threshold import mesh_threshold
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Digits, Expect, Printed, Route
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import other_digits, unequal
from lbmverify.errors import Inconclusive, InputError, NotApplicable
from lbmverify.kinds.spectra.crossings import crossing_points
from lbmverify.kinds.spectra.matrix_choice import Ends, MatrixChoice, chosen_form, mesh_of, unread_keys
from lbmverify.kinds.spectra.spectrum_figures import spectrum_figure, threshold_text
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.syntax import Formula
from lbmverify.scheme.validation import Expression, Model

_PLACES = ("outside", "on", "inside")
_MOST_MESHES = 5000
"""The finest mesh from which a certificate for all finer ones is sought."""
_BITS = 128
_LEGEND = {"own": "the scheme's matrix", "fd": "FD matrix", "toeplitz": "Toeplitz", "circulant": "circulant"}


class DiskSetting(Model):
    centre: Expression
    """Its centre, a complex number."""
    radius: Expression
    """Its radius."""


class SpectrumSetting(MatrixChoice):
    disk: DiskSetting | None = None
    """The open disk that `in_disk` and `radius_of_others` are about."""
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
    radius_of_others: Printed | None = None
    """The largest modulus of those that don't lie in `disk`, to the digits written."""


_Case = Case[SpectrumSetting, Eigenvalues]


def check(case: _Case) -> Judgement:
    points, given, expect = mesh_of(case), case.given, case.expect
    drawn = {_LEGEND[name]: spectrum(_version(case, name), points) for name in given.figure_matrices}
    if given.figure and not drawn:
        drawn = {"eigenvalues": spectrum(chosen_form(case), points)}
    own = (given.route, given.ends, given.disk) == ("own", "own", None)
    return all_of(
        _comparisons(case, chosen_form(case), points),
        notes=[] if expect.radius_of_others else unread_keys(case, {"disk": "in_disk"}),
        figures=[spectrum_figure(drawn, case.label)] if drawn else [],
        repeat=case.analyze_command("--points", str(points), "--only", "spectrum") if own else "",
    )


def _version(case: _Case, name: Route | Ends) -> LinearForm:
    return chosen_form(case, name) if name in ("own", "fd") else chosen_form(case, ends=name)


def _comparisons(case: _Case, form: LinearForm, points: int) -> Iterator[Judgement]:
    expect, found = case.expect, spectrum(form, points)
    if expect.verdict:
        verdict = "stable" if found.stable else "unstable"
        text = f"{verdict}: {found.outside} of {found.size} eigenvalues outside the unit circle"
        yield certified(unequal(expect.verdict, verdict), expect.verdict, text)
    if expect.radius:
        yield _digits("radius", expect.radius, lambda bits: _radius(form, points, bits, 0))
    if expect.excess:
        yield _digits("radius − 1 =", expect.excess, lambda bits: _radius(form, points, bits, 1))
    for place in _PLACES:
        if formula := getattr(expect, place):
            yield _count(case, formula, getattr(found, place), f"{place} the unit circle")
    if not (expect.in_disk or expect.radius_of_others):
        return
    disk = case.given.disk
    if disk is None:
        raise InputError("'in_disk' and 'radius_of_others' need 'disk' in 'given'")
    centre, radius = case.scope.value(disk.centre), case.scope.value(disk.radius)
    inside = count_in_disk(form, points, centre, radius).inside
    if expect.in_disk:
        yield _count(case, expect.in_disk, inside, f"within {disk.radius} of {disk.centre}")
    if expect.radius_of_others:
        largest = _radius_of_others(found, centre, radius, inside)
        yield _digits("the other eigenvalues have radius", expect.radius_of_others, lambda _: largest)


def _count(case: _Case, formula: Formula, found: int, where: str) -> Judgement:
    expected = case.scope.integer(formula)
    return certified(unequal(expected, found), f"{expected} {where}", str(found), formula.location)


def _digits(name: str, digits: Digits, enclose: Callable[[int], arb]) -> Judgement:
    witness = other_digits(digits, enclose)
    found = enclose(_BITS).str(digits.width + 2, radius=False) if witness else str(digits)
    return certified(witness, f"{name} {digits}", found, digits.location)


def _radius(form: LinearForm, points: int, bits: int, origin: int) -> arb:
    """Return the spectral radius minus `origin`. The spectrum is sharpened only if it has too few bits."""
    enclosure = spectrum(form, points).radius_enclosure
    if not enclosure.rad() < arb(2) ** -bits:
        enclosure = spectrum(form, points, bits).radius_enclosure
    with ctx.workprec(_BITS + enclosure.bits()):
        return enclosure - origin


def _radius_of_others(found: Spectrum, centre: Expr, radius: Expr, inside: int) -> arb:
    """Return the largest modulus outside an open disk, which is known to hold `inside` eigenvalues."""
    with ctx.workprec(_BITS):
        middle, reach = ball(centre), ball(radius).real
        others = [each for each in found.eigenvalues if not abs(each.centre - middle) + each.radius < reach]
        if sum(each.multiplicity for each in others) != found.size - inside:
            raise Inconclusive("an eigenvalue is too close to the edge of the disk")
        if not others:
            raise NotApplicable("every eigenvalue lies in the disk")
        return reduce(arb.max, (each.modulus for each in others))


def prove(case: _Case) -> Unproved:
    """There is no proof over a region. But the points where a count changes are known, and are checked."""
    points = crossing_points(case)
    if disk := case.given.disk:
        points += crossing_points(case, case.scope.value(disk.centre), case.scope.value(disk.radius))
    return Unproved("a spectrum is found at one point at a time", points)


def prove_onward(case: _Case) -> Induction | Unproved:
    """A verdict holds on every mesh if it does up to the one from which on `mesh_threshold` certifies it."""
    meshes, *others = case.onward
    varying = [name for name, value in case.values.items() if value.free_symbols]
    if others or varying != ["J"] or case.values["J"] != meshes.variable or case.region.intervals:
        return Unproved("a spectrum is followed over every mesh only where each parameter has a number")
    if [key for key, value in case.expect if value is not None] != ["verdict"]:
        return Unproved("only the verdict is decided for every mesh")
    verdict = case.expect.verdict or ""
    found = mesh_threshold(chosen_form(case), int(meshes.first), _MOST_MESHES)
    for points in range(int(meshes.first), max(found.checked, int(meshes.first)) + meshes.step + 1, meshes.step):
        if points > found.checked:
            is_as_claimed = found.beyond == verdict
        else:
            is_as_claimed = points >= found.first and (points in found.unstable) == (verdict == "unstable")
        if not is_as_claimed:
            return Unproved("no certificate covers all finer meshes", [{meshes.variable: sympy.Integer(points)}])
    return Induction(certified(None, verdict, "so on every mesh", notes=[threshold_text(found)]), any_region=True)


KIND = OwnKind(SpectrumSetting, Eigenvalues, check, prove, variables=("J",), searches=10, prove_onward=prove_onward)
