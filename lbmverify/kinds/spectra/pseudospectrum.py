"""How far a pseudospectrum reaches, and whether it bulges out of the unit disk.

`for` gives the number of nodes, J. The radius of a pseudospectrum is the largest |z| in it.
"""

from collections.abc import Iterator
from dataclasses import replace

from lbmverify.algebra.algebraic.numbers import decimal
from lbmverify.analysis.spectra.mesh.characteristic import family_of
from lbmverify.analysis.spectra.pseudo import furthest_point, pseudospectral_radius
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Printed
from lbmverify.claims.findings import Judgement, all_of, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import Measurement, outside
from lbmverify.errors import Inconclusive, InputError
from lbmverify.kinds.spectra.limit_figures import pseudospectrum_figure
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, mesh_of, unread_keys
from lbmverify.kinds.spectra.plane_sets import number
from lbmverify.scheme.syntax import Formula, parse
from lbmverify.scheme.validation import Expression, Name

_ERROR = 1e-5
"""A radius is taken to be right to this multiple of ε and its own excess over 1."""
_NEAR = 1 / 4


class PseudospectrumSetting(MatrixChoice):
    epsilon: Expression
    """The pseudospectrum is where the smallest singular value of z - E is at most this."""
    factor: Expression = parse("2")
    """A bulge reaches further than this many ε outside the unit disk. That of a normal, stable matrix reaches ε."""
    against: dict[Name, Expression] = {}
    """Other values of parameters or of J, with which `larger` compares. All the rest keep their values."""
    figure: bool = False
    """Whether the report draws the pseudospectrum."""
    figure_epsilons: list[Expression] = []
    """Draw the pseudospectra at these values of ε."""


class Reach(Expect):
    radius: Printed | None = None
    """The pseudospectral radius, to the digits written."""
    bulge: bool | None = None
    """Whether the radius is above 1 + factor·ε."""
    larger: bool | None = None
    """Whether the radius is larger than it is at `against`."""
    near: Expression | None = None
    """A point within 1/4 of where the radius is reached, or of the foot of that on the unit circle if it is outside."""


_Case = Case[PseudospectrumSetting, Reach]


def check(case: _Case) -> Judgement:
    figures = []
    if case.given.figure or case.given.figure_epsilons:
        levels = [_positive(case, each) for each in case.given.figure_epsilons or [case.given.epsilon]]
        form, points = chosen_form(case), mesh_of(case)
        figures.append(pseudospectrum_figure(form, points, case.label, levels))
    return all_of(
        _comparisons(case), figures=figures, notes=unread_keys(case, {"factor": "bulge", "against": "larger"})
    )


def _positive(case: _Case, formula: Formula) -> float:
    value = number(case.scope, formula)
    if value.imag or not value.real > 0:
        raise InputError(f"{formula} should be a positive number", formula.location)
    return value.real


def _comparisons(case: _Case) -> Iterator[Judgement]:
    given, expect, epsilon = case.given, case.expect, _positive(case, case.given.epsilon)
    point = furthest_point(chosen_form(case), mesh_of(case), epsilon)
    radius = abs(point)

    def beside(level: float, *, above: bool) -> Measurement | None:
        """Compare the radius with a level that it should be above, or below."""
        if abs(radius - level) <= _ERROR * (epsilon + abs(radius - 1)):
            raise Inconclusive(f"the pseudospectral radius {radius:.8f} is too close to {level:.8f} to compare them")
        return outside(radius, low=level) if above else outside(radius, high=level)

    if digits := expect.radius:
        witness = beside(float(digits.low), above=True) or beside(float(digits.high), above=False)
        yield measured(witness, f"radius {digits}", digits.like(radius, 1), digits.location)
    if expect.bulge is not None:
        witness = beside(1 + _positive(case, given.factor) * epsilon, above=expect.bulge)
        expected = f"{'a' if expect.bulge else 'no'} bulge beyond 1 + {given.factor} ε"
        yield measured(witness, expected, f"radius 1 {(radius - 1) / epsilon:+.3g} ε")
    if expect.larger is not None:
        other = _compared(case)
        level = pseudospectral_radius(chosen_form(other), mesh_of(other), epsilon)
        expected = f"a {'larger' if expect.larger else 'smaller'} radius than at {other.label}"
        yield measured(beside(level, above=expect.larger), expected, f"{radius:.5f} against {level:.5f}")
    if expect.near:
        target = number(case.scope, expect.near)
        furthest = [point, point.conjugate()] if family_of(chosen_form(case)).ring.is_real else [point]
        distance = min(abs(each / max(1, radius) - target) for each in furthest)
        found = f"furthest at z = {decimal(complex(round(point.real, 3), round(point.imag, 3)))}"
        yield measured(outside(distance, high=_NEAR), f"furthest beside z = {expect.near}", found, expect.near.location)


def _compared(case: _Case) -> _Case:
    changes = {name: case.scope.value(formula) for name, formula in case.given.against.items()}
    if not changes:
        raise InputError("'larger' needs 'against' in 'given'")
    for name, formula in case.given.against.items():
        if name != "J" and name not in case.scheme.defaults:
            raise InputError(f"'{name}' is neither J nor a parameter of the scheme", formula.location)
    return replace(case, values={**case.values, **changes}, chosen=tuple(dict.fromkeys([*case.chosen, *changes])))


KIND = OwnKind(PseudospectrumSetting, Reach, check, variables=("J",), searches=3)
