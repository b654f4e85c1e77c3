"""Test equations that are claimed for the characteristic polynomial and its roots."""

import math

import sympy
from flint import ctx
from sympy import Expr

from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import KAPPA, QuotientRing, Z, ball
from lbmverify.algebra.symbols import is_undefined
from lbmverify.analysis.spectra.mesh.characteristic import family_of
from lbmverify.analysis.spectra.mesh.laplace import monic_determinant
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import step_matrix

_BITS = 1024


def vanishes(formula: Expr) -> bool:
    """Return whether a formula is identically zero. One that is neither shown to be nor shown not to be raises."""
    ring = QuotientRing([formula])
    if not ring.element(formula):
        return True
    if _is_free(ring):
        return False
    # Its generators may obey relations that the ring doesn't know, so look at its value at an arbitrary point.
    names = sorted(formula.free_symbols, key=str)
    value = formula.xreplace({name: sympy.Rational(577 + 91 * i, 1009) for i, name in enumerate(names)})
    with ctx.workprec(_BITS):
        if not is_undefined(value) and abs(ball(value)) > 0:
            return False
    if is_zero(formula):
        return True
    raise Inconclusive("a value is too close to zero to be told from it")


def _vanishes_in(ring: QuotientRing, polynomial: Polynomial) -> bool:
    if not polynomial:
        return True
    return not _is_free(ring) and vanishes(ring.in_formula(polynomial))


def _is_free(ring: QuotientRing) -> bool:
    """Return whether the generators obey no relation, so that only the zero polynomial vanishes."""
    return all(generator.is_Symbol for generator in ring.generators)


def multiplicity(form: LinearForm, points: int, root: Expr) -> tuple[int, list[Expr]]:
    """Return an eigenvalue's multiplicity, and the factors of the first derivative that doesn't vanish there."""
    family = family_of(form)
    ring = QuotientRing([*family.ring.generators, root])
    derivative = ring.image(family.polynomial(points), family.ring)
    count = 0
    while True:
        value = ring.reduced(derivative % (ring.z - ring.element(root)))
        if not _vanishes_in(ring, value):
            return count, [ring.in_formula(factor) for factor, _ in value.factor()[1]]
        derivative = derivative.derivative("z")
        count += 1


def pencil_determinant(form: LinearForm, points: int) -> Expr:
    """Return det(z^L - z^(L-1) A_1 - ... - A_L), where the A are the first row of blocks of a companion matrix."""
    matrix, fields = step_matrix(form, points), len(form.moment_names)
    if matrix.size != form.size * points or form.size % fields:
        raise NotApplicable("the matrix is not a companion matrix")
    ring, levels = family_of(form).ring, form.size // fields
    columns = [{i: ring.z**levels} for i in range(fields * points)]
    for (row, column), entry in matrix.entries.items():
        node, component = divmod(row, form.size)
        if component >= fields:  # This row only keeps an older level.
            continue
        source, source_component = divmod(column, form.size)
        age, field = divmod(source_component, fields)
        entries, place = columns[fields * source + field], fields * node + component
        entries[place] = entries.get(place, ring.zero) - ring.element(entry) * ring.z ** (levels - 1 - age)
    return ring.in_formula(monic_determinant(columns, ring))


def eigenvalues_solve(form: LinearForm, points: int, formula: Expr) -> tuple[bool, list[Expr]]:
    """Return whether a formula vanishes at each eigenvalue z but 0, with each root kappa of the bulk there.

    Its remainder by the dispersion relation must be a multiple of each factor of the characteristic polynomial.
    The list holds the formulas in the parameters that this takes to be other than zero.
    """
    family = family_of(form)
    bulk = family.ring.in_formula(family.dispersion)
    numerator, denominator = sympy.together(formula).as_numer_denom()
    by_kappa = sympy.Poly(bulk, KAPPA)
    monomials = [sympy.Poly(each, Z, KAPPA) for each in (denominator, by_kappa.LC(), by_kappa.EC())]
    if not numerator.is_polynomial(Z, KAPPA) or not all(each.is_monomial for each in monomials):
        raise Inconclusive("the equation or a root kappa may be undefined at an eigenvalue")
    whole = family.polynomial(points)
    ring = QuotientRing([numerator, *family.ring.generators])
    dispersion = ring.image(family.dispersion, family.ring)
    without_zero = ring.image(whole / whole.term_content(), family.ring)
    if without_zero.degrees()[0] < 1 or dispersion.degrees()[1] < 1:
        raise NotApplicable("there is no eigenvalue but 0, or no root kappa")
    remainder = ring.element(numerator)
    while (excess := remainder.degrees()[1] - dispersion.degrees()[1]) >= 0:
        multiple = dispersion * _leading(remainder, ring) * ring.kappa**excess
        remainder = ring.reduced(remainder * _leading(dispersion, ring) - multiple)
    squarefree = math.prod(factor for factor, _ in without_zero.factor_squarefree()[1])
    return _vanishes_in(ring, ring.reduced(remainder % squarefree)), [each.LC() for each in monomials]


def _leading(polynomial: Polynomial, ring: QuotientRing) -> Polynomial:
    return polynomial // ring.kappa ** polynomial.degrees()[1]
