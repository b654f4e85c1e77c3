"""How many eigenvalues gather at a point, counted in four ways."""

from collections.abc import Iterator
from fractions import Fraction

from flint import ctx
from sympy import Expr

from lbmverify.algebra.algebraic.numbers import Algebraic
from lbmverify.algebra.quotient_ring import ball
from lbmverify.algebra.roots.approximate import BITS, is_among
from lbmverify.analysis.spectra.limit.limit import limit_spectrum
from lbmverify.analysis.spectra.limit.vanishing import KAPPA, Z, order_of_zero
from lbmverify.analysis.spectra.mesh.spectrum import count_in_disk
from lbmverify.analysis.stability.point.reflection import reflection
from lbmverify.claims.fields import Expect
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.errors import InputError, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.spectra.matrix_choice import MatrixChoice, chosen_form, mesh_of
from lbmverify.kinds.spectra.matrix_scope import entry_scope
from lbmverify.scheme.program import Side
from lbmverify.scheme.validation import Expression


class Setting(MatrixChoice):
    z: Expression
    """The point."""
    radius: Expression | None = None
    """The radius of the open disk that `eigenvalues` counts in."""
    function: Expression | None = None
    """A rational function of `z` and `kappa`, the root of least modulus. It may read the matrix, as `matrix[i, j]`."""
    side: Side = "left"
    """The boundary whose reflection coefficient `pole_order` is about."""


class Counts(Expect):
    zero_order: Expression | None = None
    """The order of the zero of `function` at the point."""
    pole_order: Expression | None = None
    """The order of the pole of the reflection coefficient there, or 0 if there is none."""
    eigenvalues: Expression | None = None
    """How many eigenvalues lie in the disk on `J` nodes."""
    limit: Expression | None = None
    """How many eigenvalues tend to the point as J grows."""


_Case = Case[Setting, Counts]


def check(case: _Case) -> Finding:
    return all_of(_comparisons(case, case.scope.value(case.given.z)))


def _comparisons(case: _Case, z: Expr) -> Iterator[Finding]:
    ways = {
        "zero_order": (_zero, "a zero of order {}", Evidence.CERTIFIED),
        "pole_order": (_pole, "a pole of order {}", Evidence.CERTIFIED),
        "eigenvalues": (_eigenvalues, "{} in the disk", Evidence.CERTIFIED),
        "limit": (_limit, "{} in the limit", Evidence.MEASURED),
    }
    for name, (count, words, evidence) in ways.items():
        if formula := getattr(case.expect, name):
            expected, found = case.scope.value(formula), count(case, z)
            yield Finding(expected == found, evidence, words.format(expected), words.format(found), formula.location)


def _zero(case: _Case, z: Expr) -> int:
    if not (formula := case.given.function):
        raise InputError("'zero_order' needs 'function' in 'given'")
    scope = entry_scope(case) if "J" in case.values else case.scope
    return order_of_zero(chosen_form(case), scope.including({"z": Z, "kappa": KAPPA}).value(formula), z)


def _pole(case: _Case, z: Expr) -> Fraction:
    terms = reflection(chosen_form(case), case.given.side).at(Algebraic.of(z))
    return max([Fraction(0), *(term.pole_order for row in terms for term in row if term.pole_order is not None)])


def _eigenvalues(case: _Case, z: Expr) -> int:
    if not case.given.radius:
        raise InputError("'eigenvalues' needs 'radius' in 'given'")
    return count_in_disk(chosen_form(case), mesh_of(case), z, case.scope.value(case.given.radius)).inside


def _limit(case: _Case, z: Expr) -> int:
    limit = limit_spectrum(chosen_form(case))
    with ctx.workprec(BITS):
        if limit.is_dense(point := ball(z)):
            raise NotApplicable(f"z = {z} is not isolated: ever more eigenvalues gather near it")
        return sum(each.multiplicity for each in limit.isolated if is_among(each.z, [point]))


KIND = Kind(Setting, Counts, check, variables=("J",), searches=3)
