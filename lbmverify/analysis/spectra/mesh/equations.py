"""Test equations that are claimed for the characteristic polynomial and its roots."""

import math

import sympy
from flint import ctx
from sympy import Expr

from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.ring import KAPPA, Polynomial, Ring, Z, ball
from lbmverify.algebra.symbols import is_undefined
from lbmverify.analysis.spectra.mesh.characteristic import family_of
from lbmverify.analysis.spectra.mesh.transfer import monic_determinant
from lbmverify.errors import Inconclusive, NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import step_matrix


def vanishes(formula: Expr) -> bool:
    """Return whether a formula is identically zero. One that is neither shown to be nor shown not to be raises."""
    ring = Ring([formula])
    if not (rest := ring.element(formula)) or _is_free(ring):
        return not rest
    names = sorted(formula.free_symbols, key=str)
    value = formula.xreplace({name: sympy.Rational(577 + 91 * i, 1009) for i, name in enumerate(names)})
    with ctx.workprec(1024):
        if not is_undefined(value) and abs(ball(value)) > 0:
            return False
    if is_zero(formula):
        return True
    raise Inconclusive("a value is too close to zero to be told from it")


def _vanishes_in(ring: Ring, polynomial: Polynomial) -> bool:
    return not polynomial or (not _is_free(ring) and vanishes(ring.in_formula(polynomial)))


def _is_free(ring: Ring) -> bool:
    return all(generator.is_Symbol for generator in ring.generators)


def multiplicity(form: LinearForm, points: int, root: Expr) -> tuple[int, list[Expr]]:
    """Return an eigenvalue's multiplicity, and the factors of the first derivative that doesn't vanish there."""
    family = family_of(form)
    ring = Ring([*family.ring.generators, root])
    polynomial, count = ring.image(family.polynomial(points), family.ring), 0
    while _vanishes_in(ring, value := ring.reduced(polynomial % (ring.z - ring.element(root)))):
        polynomial, count = polynomial.derivative("z"), count + 1
    return count, [ring.in_formula(factor) for factor, _ in value.factor()[1]]


def pencil_determinant(form: LinearForm, points: int) -> Expr:
    """Return det(z^L - z^(L-1) A_1 - ... - A_L), where the A are the first row of blocks of a companion matrix."""
    matrix, fields = step_matrix(form, points), len(form.moment_names)
    if matrix.size != form.size * points or form.size % fields:
        raise NotApplicable("the matrix is not a companion matrix")
    ring, levels = family_of(form).ring, form.size // fields
    columns = [{i: ring.z**levels} for i in range(fields * points)]
    for at, entry in matrix.entries.items():
        (node, row), (source, column) = (divmod(index, form.size) for index in at)
        if row < fields:
            age, field = divmod(column, fields)
            entries, term = columns[fields * source + field], ring.element(entry) * ring.z ** (levels - 1 - age)
            entries[fields * node + row] = entries.get(fields * node + row, ring.zero) - term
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
    ring = Ring([numerator, *family.ring.generators])
    divisor, eigenvalues = (ring.image(each, family.ring) for each in (family.dispersion, whole / whole.term_content()))
    rest = ring.element(numerator)
    if eigenvalues.degrees()[0] < 1 or divisor.degrees()[1] < 1:
        raise NotApplicable("there is no eigenvalue but 0, or no root kappa")
    while (excess := rest.degrees()[1] - divisor.degrees()[1]) >= 0:
        rest = ring.reduced(rest * _leading(divisor, ring) - divisor * _leading(rest, ring) * ring.kappa**excess)
    simple = math.prod(factor for factor, _ in eigenvalues.factor_squarefree()[1])
    return _vanishes_in(ring, ring.reduced(rest % simple)), [each.LC() for each in monomials]


def _leading(polynomial: Polynomial, ring: Ring) -> Polynomial:
    return polynomial // ring.kappa ** polynomial.degrees()[1]
