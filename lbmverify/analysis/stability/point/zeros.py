"""Where a function of z and of the one stable root vanishes, on and outside the unit circle."""

from functools import partial

import sympy
from sympy import Expr, Symbol

from lbmverify.algebra.algebraic.balls import refined
from lbmverify.algebra.algebraic.field import NumberField
from lbmverify.algebra.algebraic.fixed_ring import ALPHA, KAPPA, Z, eliminated, vanishes
from lbmverify.algebra.algebraic.numbers import Algebraic, roots
from lbmverify.algebra.algebraic.rays import Ray
from lbmverify.algebra.polynomials import LAST_RESORT, Polynomial, resultant, univariate
from lbmverify.analysis.stability.point.dispersion import RootFamily, bulk_resolvent
from lbmverify.analysis.stability.point.gks import stable_problem
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import LinearForm
from lbmverify.scheme.program import Side


def zeros_on_stable_root(form: LinearForm, side: Side, function: Expr, z: Symbol, kappa: Symbol) -> list[Algebraic]:
    """Return each |z| >= 1 at which a polynomial in kappa and 1/z vanishes. Without a stable root, kappa is 0.

    They are among the roots of its resultant with the dispersion relation. On the circle, kappa is the limit from
    outside. Raises NotApplicable on an unstable bulk.
    """
    stencil = stable_problem(form, side).stencil
    numerator, _ = sympy.together(function).as_numer_denom()
    weights = sympy.Poly(numerator, z, kappa, domain="EX").coeffs()
    field = NumberField.holding([*weights, *(entry for _, block in stencil for entry in block.flat())])
    polynomial = field.polynomial(numerator, {z: Z, kappa: KAPPA})
    families = [family for family in bulk_resolvent(stencil, field).families if family.stable]
    if sum(family.stable for family in families) > 1:
        raise Inconclusive("there are several stable roots")
    in_z = (
        resultant(families[0].polynomial, polynomial, KAPPA, LAST_RESORT) if families else polynomial.subs({KAPPA: 0})
    )
    norm = eliminated(in_z, {ALPHA: field.alpha})
    if not norm:
        raise Inconclusive("a function vanishes on a root kappa at every z")
    candidates = [root for root in roots(univariate(norm, Z)) if root.circle >= 0]
    if not families:
        return [root for root in candidates if vanishes(in_z, {Z: root, ALPHA: field.alpha})]
    return [root for root in candidates if refined(partial(_vanishes, polynomial, families[0], root), "a zero")]


def _vanishes(polynomial: Polynomial, family: RootFamily, z: Algebraic, bits: int) -> bool:
    ray = Ray(z, bits)
    (root,) = family.smallest(family.roots(ray.end))
    return family.germ(polynomial, ray, root).order != 0
