"""The long waves of a linear scheme, as exact power series in their wave number."""

import math
from collections.abc import Mapping

import sympy
from sympy import Expr, ImmutableMatrix, Matrix

from lbmverify.algebra.dependence import solved
from lbmverify.algebra.function_field import factored
from lbmverify.errors import NotApplicable
from lbmverify.scheme.linear import LinearForm


class LongWaves:
    """The solution U[n, j] = z(ε)^n exp(ε j) R(ε) in which one conserved moment is z^n exp(ε j), and the others are 0.

        sum over k of stencil[k] exp(ε k) R(ε) = z(ε) R(ε),   z(0) = 1.

    Each power of ε is a linear system for the next terms of R and z. As ε stands for Δx ∂/∂x, the series of log z is
    the modified equation, and that of R is the Chapman-Enskog expansion of the populations.
    """

    def __init__(self, stencil: Mapping[int, ImmutableMatrix], form: LinearForm, moment: int) -> None:
        self._stencil = stencil
        uniform = Matrix(form.equilibrium[:, moment])
        defect = _symbol(stencil, 0) - sympy.eye(form.size)
        if not (defect * uniform).applyfunc(sympy.cancel).is_zero_matrix:
            raise NotApplicable("the scheme doesn't keep a constant state, so it approximates no conservation law")
        self._system = Matrix.vstack(
            defect.row_join(-uniform), form.moments.row_join(sympy.zeros(form.moments.rows, 1))
        )
        self._shapes: list[Matrix] = [uniform]
        self._rates: dict[int, Expr] = {}
        self._factors: list[Expr] = [sympy.S.One]

    def shape(self, power: int) -> Matrix:
        """Return the coefficient of ε^power in R."""
        self._extend(power)
        return self._shapes[power]

    def factor(self, power: int) -> Expr:
        """Return the coefficient of ε^power in z."""
        self._extend(power)
        return self._factors[power]

    def rate(self, power: int) -> Expr:
        """Return the coefficient of ε^power in log z, by z' = z (log z)'."""
        if power not in self._rates:
            earlier = sum(i * self.rate(i) * self.factor(power - i) for i in range(1, power))
            self._rates[power] = factored(self.factor(power) - earlier / sympy.S(power))
        return self._rates[power]

    def after_steps(self, steps: int, last: int) -> list[Expr]:
        """Return the coefficients of z^steps up to ε^last, by the same rule."""
        terms = [sympy.S.One]
        for power in range(1, last + 1):
            slope = sum(i * self.rate(i) * terms[power - i] for i in range(1, power + 1))
            terms.append(factored(steps * slope / power))
        return terms

    def at_node(self, node: int, power: int) -> Matrix:
        """Return the coefficient of ε^power in exp(ε node) R(ε)."""
        terms = (sympy.Rational(node**i, math.factorial(i)) * self.shape(power - i) for i in range(power + 1))
        return sum(terms, sympy.zeros(*self._shapes[0].shape))

    def _extend(self, last: int) -> None:
        for power in range(len(self._shapes), last + 1):
            known = -_symbol(self._stencil, power) * self._shapes[0]
            for i in range(1, power):
                known += (
                    self._factors[i] * self._shapes[power - i] - _symbol(self._stencil, i) * self._shapes[power - i]
                )
            solution = solved(self._system, known.col_join(sympy.zeros(self._system.rows - known.rows, 1)))
            if solution is None:
                raise NotApplicable("the long waves of this moment are coupled to another quantity that is conserved")
            self._shapes.append(solution[:-1, :])
            self._factors.append(solution[-1])


def diffusion_matrix(form: LinearForm) -> Matrix:
    """Return the D of m[n+1] = (1 + ε² D + ...) m[n], for the long waves of conserved moments m that nothing carries.

    It is the same expansion, in which the moments may drive each other.
    """
    defect = _symbol(form.stencil, 0) - sympy.eye(form.size)
    count = form.moments.rows
    system = Matrix.vstack(defect.row_join(-form.equilibrium), form.moments.row_join(sympy.zeros(count)))

    def next_term(known: Matrix) -> Matrix:
        if (solution := solved(system, Matrix(-known).col_join(sympy.zeros(count, 1)))) is None:
            raise NotApplicable("the long waves are coupled to another quantity that is conserved")
        return solution

    columns = []
    for moment in range(count):
        uniform = form.equilibrium[:, moment]
        slope = next_term(_symbol(form.stencil, 1) * uniform)[:-count, :]
        columns.append(next_term(_symbol(form.stencil, 2) * uniform + _symbol(form.stencil, 1) * slope)[-count:, :])
    return Matrix.hstack(*columns)


def _symbol(stencil: Mapping[int, ImmutableMatrix], power: int) -> Matrix:
    """Return the coefficient of ε^power in the sum over k of stencil[k] exp(ε k)."""
    terms = [sympy.Rational(offset**power, math.factorial(power)) * block for offset, block in stencil.items()]
    return Matrix(sum(terms[1:], terms[0]))
