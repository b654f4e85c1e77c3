"""The steady solutions kappa^j U of the bulk that decay away from a boundary, which are known as Knudsen layers."""

from dataclasses import dataclass

import sympy
from sympy import Expr, Matrix, Symbol
from sympy.polys.matrices import DomainMatrix

from lbmverify.algebra.arithmetic import compared, substituted
from lbmverify.algebra.decide.logic import Condition
from lbmverify.algebra.dependence import null_vectors
from lbmverify.algebra.identities import sign_of
from lbmverify.algebra.points import Point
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
    for factor, _ in sympy.factor_list(determinant, extension=True)[1]:
        polynomial = sympy.Poly(factor, kappa)
        if polynomial.degree() < 1 or polynomial.eval(0) == 0 or polynomial.eval(1) == 0:
            continue
        shapes = _shapes(defect, polynomial)
        for numerator, denominator in _roots(polynomial, near):
            above, below = (abs(substituted(each, near)) for each in (numerator, denominator))
            decays = sign_of(below - above) == 1
            if polynomial.free_symbols != {kappa}:
                conditions.append(compared(numerator**2, "<" if decays else ">", denominator**2))
            if decays:
                name, root = sympy.Dummy("kappa"), numerator / denominator
                layers += [Layer(name, root, shape.xreplace({kappa: name})) for shape in shapes]
    return layers, sympy.And(*conditions)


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
    kappa, degree = polynomial.gen, polynomial.degree()
    companion = Matrix.companion(polynomial.to_field().monic())

    def at_companion(entry: Expr) -> Matrix:
        terms = (weight * companion**power for (power,), weight in sympy.Poly(entry, kappa).terms())
        return sum(terms, sympy.zeros(degree))

    blocks = Matrix.vstack(*(Matrix.hstack(*map(at_companion, row)) for row in defect.tolist()))
    powers = Matrix([kappa**power for power in range(degree)])
    return [vector.reshape(defect.cols, degree) * powers for vector in null_vectors(blocks)[::degree]]
