"""The steady solutions kappa^j U of the bulk that decay away from a boundary, which are known as Knudsen layers."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy
from flint import fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Expr, Matrix, Symbol
from sympy.polys.matrices import DomainMatrix

from lbmverify.algebra.algebraic.balls import refined
from lbmverify.algebra.algebraic.numbers import root_in
from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.conversion import atoms_of, to_fmpq
from lbmverify.algebra.decide.enclosure import enclosure
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.dependence import null_vectors
from lbmverify.algebra.function_field import factored
from lbmverify.algebra.identities import sign_of
from lbmverify.algebra.points import Point
from lbmverify.algebra.polynomials import degree, factors, remainder, resultant, univariate
from lbmverify.errors import Inconclusive
from lbmverify.scheme.linear import HalfLine


@dataclass(frozen=True)
class Layer:
    """The solution kappa^j shape. The symbol `kappa` stands for `root`, so that the algebra needs no radicals."""

    kappa: Symbol
    root: Expr
    shape: Matrix

    def at_node(self, node: int) -> Matrix:
        return self.kappa**node * self.shape


def decaying_layers(line: HalfLine, near: Point) -> tuple[list[Layer], Condition]:
    """Return the layers, and for which parameters these are the ones that decay.

    Their kappa are the roots with 0 < |kappa| < 1 of det(sum over k of stencil[k] kappa^k - I). If the parameters are
    symbols, the roots are chosen at the values `near`.
    """
    kappa, width = sympy.Dummy("kappa"), max(map(abs, line.stencil))
    terms = (block * kappa ** (offset + width) for offset, block in line.stencil.items())
    defect = sum(terms, -sympy.eye(line.size) * kappa**width).applyfunc(sympy.cancel)
    matrix = DomainMatrix.from_Matrix(defect, extension=True)
    determinant = sympy.numer(sympy.together(matrix.domain.to_sympy(matrix.det())))
    layers, conditions = [], []
    for factor, multiplicity in _factors(determinant):
        polynomial = sympy.Poly(factor, kappa)
        if polynomial.degree() < 1 or polynomial.eval(0) == 0 or polynomial.eval(1) == 0:
            continue
        shapes = _shapes(defect, polynomial)
        for numerator, denominator in _roots(polynomial, near):
            above, below = (abs(substituted(each, near)) for each in (numerator, denominator))
            decays = sign_of(below - above) == 1
            if polynomial.free_symbols != {kappa}:
                conditions.append(compared(numerator**2, "<" if decays else ">", denominator**2))
            if decays and len(shapes) < multiplicity:
                raise Inconclusive("the wall has a layer of the form j kappa^j, which is not derived")
            if decays:
                name, root = sympy.Dummy("kappa"), numerator / denominator
                layers += [Layer(name, root, shape.xreplace({kappa: name})) for shape in shapes]
    return layers, sympy.And(*conditions)


def _factors(polynomial: Expr) -> list[tuple[Expr, int]]:
    """Return the irreducible factors, with their multiplicities. FLINT is faster, but knows no square roots."""
    if all(atom.is_Symbol for atom in atoms_of([polynomial])):
        return [factor.as_base_exp() for factor in sympy.Mul.make_args(factored(polynomial))]
    return list(sympy.factor_list(polynomial, extension=True)[1])


def with_roots(value: Expr, roots: Mapping[Symbol, Expr]) -> Expr:
    """Return a real value that is a formula in the layers' symbols, with their roots put in. Those may be complex."""
    value = factored(value)
    used = {name: root for name, root in roots.items() if value.has(name)}
    if any(root.has(sympy.CRootOf) for root in used.values()) and atoms_of([value]) <= used.keys():
        return _as_one_root(value, used)
    value = substituted(value, used)
    if not value.is_number:
        return factored(value)
    if not value.has(sympy.CRootOf):
        value = sympy.expand(sympy.radsimp(value))
    return value if value.is_real else sympy.re(value, evaluate=False)


def _as_one_root(value: Expr, roots: Mapping[Symbol, Expr]) -> Expr:
    """Return a real quotient of polynomials in algebraic numbers as a root of its own minimal polynomial.

    Resultants remove the numbers from above - x below. A second root b of p, beside a, is one of (p(b) - p(a))/(b - a),
    which keeps the degree low.
    """
    x = Symbol("x")
    context = fmpq_mpoly_ctx.get(("v", len(roots) + 1))

    def in_flint(polynomial: Expr) -> fmpq_mpoly:
        return context.from_dict({powers: to_fmpq(each) for powers, each in sympy.Poly(polynomial, x, *roots).terms()})

    remaining: dict[Expr, Expr] = {}
    relations = {}
    for index, (name, root) in enumerate(roots.items(), start=1):
        minimal = sympy.minimal_polynomial(root, x)
        polynomial = remaining.get(minimal, minimal)
        relations[index] = in_flint(polynomial.xreplace({x: name}))
        remaining[minimal] = sympy.quo(polynomial - polynomial.xreplace({x: name}), x - name, x)
    above, below = sympy.fraction(value)
    equation = in_flint(above - x * below)
    for index, relation in reversed(relations.items()):
        equation = remainder(equation, relation, index)
    (equation,) = (factor for factor in factors([equation]) if degree(factor, 0) > 0)  # the others divide below
    for index, relation in reversed(relations.items()):
        equation = resultant(relation, equation, index)
    at_roots = substituted(value, roots)
    if equation.is_zero():  # other roots give 0/0
        return sympy.re(at_roots, evaluate=False)
    number = refined(lambda _: root_in(univariate(equation, 0), enclosure(at_roots)), "the effect of the wall's layers")
    if number.expr is not None:
        return number.expr
    candidates = sympy.Poly(number.coefficients[::-1], x).real_roots(radicals=False)
    return min(candidates, key=lambda root: abs(float(root) - complex(number)))


def _roots(polynomial: sympy.Poly, near: Point) -> list[tuple[Expr, Expr]]:
    """Return each root as a numerator and a denominator, which still serve where a root passes through 0 or ∞."""
    if polynomial.degree() == 1:
        return [(-polynomial.nth(0), polynomial.nth(1))]
    if polynomial.degree() == 2:
        a, b, c = polynomial.all_coeffs()
        sign = sign_of(substituted(b, near)) or 1
        half_sum = -(b + sign * sympy.sqrt(sympy.factor(b**2 - 4 * a * c))) / 2
        return [(c, half_sum), (half_sum, a)]
    if not all(coefficient.is_Rational for coefficient in polynomial.coeffs()):
        problem = f"the wall has a layer whose decay is a root of a polynomial of degree {polynomial.degree()}"
        raise Inconclusive(f"{problem}, so it needs rational numbers for the parameters")
    return [(root, sympy.S.One) for root in polynomial.all_roots(radicals=False)]


def _shapes(defect: Matrix, polynomial: sympy.Poly) -> list[Matrix]:
    """Return the null vectors of a matrix at the roots of an irreducible polynomial, as polynomials in the root.

    With the companion matrix in the place of the root, each is found once for every power below the degree.
    """
    kappa, size = polynomial.gen, polynomial.degree()
    companion = Matrix.companion(polynomial.to_field().monic())

    def at_companion(entry: Expr) -> Matrix:
        terms = (weight * companion**power for (power,), weight in sympy.Poly(entry, kappa).terms())
        return sum(terms, sympy.zeros(size))

    blocks = Matrix.vstack(*(Matrix.hstack(*map(at_companion, row)) for row in defect.tolist()))
    powers = Matrix([kappa**power for power in range(size)])
    return [vector.reshape(defect.cols, size) * powers for vector in null_vectors(blocks)[::size]]
