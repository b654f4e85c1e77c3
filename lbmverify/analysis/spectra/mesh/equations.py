"""Test equations that are claimed for the characteristic polynomial and its roots."""

import math

import sympy
from sympy import Expr

from lbmverify.algebra.arithmetic import compared
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.identities import is_zero
from lbmverify.algebra.polynomials import Polynomial, remainder
from lbmverify.algebra.quotient_ring import KAPPA, QuotientRing, Z
from lbmverify.algebra.roots.approximate import by_powers
from lbmverify.analysis.spectra.mesh.characteristic import MatrixFamily, family_of
from lbmverify.analysis.spectra.mesh.laplace import monic_determinant
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.matrices import step_matrix


def vanishes_in(ring: QuotientRing, polynomial: Polynomial) -> bool:
    """Return whether a polynomial is zero, also by relations that its ring doesn't know. Raises Inconclusive."""
    if not polynomial:
        return True
    is_free = all(generator.is_Symbol for generator in ring.generators)
    return not is_free and is_zero(ring.in_formula(polynomial))


def multiplicity(own: QuotientRing, polynomial: Polynomial, root: Expr) -> tuple[int, list[Expr]]:
    """Return a root's multiplicity in a polynomial, and the factors of the first derivative that isn't zero there."""
    ring = QuotientRing([*own.generators, root])
    derivative = ring.image(polynomial, own)
    count = 0
    while True:
        value = ring.reduced(derivative % (ring.z - ring.element(root)))
        if not vanishes_in(ring, value):
            return count, [ring.in_formula(factor) for factor, _ in value.factor()[1]]
        derivative = derivative.derivative("z")
        count += 1


def pencil(family: MatrixFamily, points: int) -> Polynomial:
    """Return det(z^L - z^(L-1) A_1 - ... - A_L), where the A are the first row of blocks of a companion matrix."""
    form = family.form
    matrix, fields = step_matrix(form, points), len(form.moment_names)
    if matrix.size != form.size * points or form.size % fields:
        raise NotApplicable("the matrix is not a companion matrix")
    ring, levels = family.ring, form.size // fields
    columns = [{i: ring.z**levels} for i in range(fields * points)]
    for (row, column), entry in matrix.entries.items():
        node, component = divmod(row, form.size)
        if component >= fields:  # This row only keeps an older level.
            continue
        source, source_component = divmod(column, form.size)
        age, field = divmod(source_component, fields)
        entries, place = columns[fields * source + field], fields * node + component
        entries[place] = entries.get(place, ring.zero) - ring.element(entry) * ring.z ** (levels - 1 - age)
    return monic_determinant(columns, ring)


def nonzero_eigenvalues(family: MatrixFamily, points: int) -> Polynomial:
    """Return the polynomial whose simple roots are the eigenvalues other than 0. Raises NotApplicable if it is 1."""
    whole = family.polynomial(points)
    factors = (whole / whole.term_content()).factor_squarefree()[1]
    if not factors:
        raise NotApplicable("there is no eigenvalue but 0")
    return math.prod((factor for factor, _ in factors), start=family.ring.one)


def remainder_at_eigenvalues(form: LinearForm, points: int, formula: Expr) -> tuple[Expr, list[Expr]] | None:
    """Return what is zero exactly if a formula is so at each eigenvalue z but 0, with each root kappa of the bulk.

    That is its remainder by the dispersion relation and then by the characteristic polynomial. The list holds the
    formulas in the parameters that this takes to be other than zero. Returns None unless the formula is a polynomial
    in z, kappa and their reciprocals, and no root kappa is zero or infinite.
    """
    family = family_of(form)
    numerator, denominator = sympy.together(formula).as_numer_denom()
    if not (numerator.is_polynomial(Z, KAPPA) and denominator.is_polynomial(Z, KAPPA)):
        return None
    if family.dispersion.degrees()[1] < 1:
        raise NotApplicable("there is no root kappa")
    lowest, *_, highest = map(family.ring.in_formula, by_powers(family.dispersion))
    monomials = [sympy.Poly(each, Z, KAPPA) for each in (denominator, highest, lowest)]
    if not all(each.is_monomial for each in monomials):
        return None
    ring = QuotientRing([numerator, *family.ring.generators])
    on_roots = ring.reduced(remainder(ring.element(numerator), ring.image(family.dispersion, family.ring), 1))
    rest = ring.reduced(on_roots % ring.image(nonzero_eigenvalues(family, points), family.ring))
    return ring.in_formula(rest), [each.LC() for each in monomials]


def is_eigenpair(form: LinearForm, points: int, *, with_root: bool) -> Condition:
    """Return the condition that `Z` is an eigenvalue other than 0, and `KAPPA` a root of the bulk there."""
    family = family_of(form)
    equations = [(nonzero_eigenvalues(family, points), Z)]
    if with_root:
        equations.append((family.dispersion, KAPPA))
    zero = sympy.S.Zero
    return sympy.And(
        *(compared(family.ring.in_formula(each), "==", zero) & compared(name, "!=", zero) for each, name in equations)
    )
