"""Closed forms, against the sums written out term by term."""

import pytest
import sympy
from sympy import Rational, binomial

from lbmverify.algebra.exponentials import by_base, generating_function
from lbmverify.errors import Inconclusive

k, n, x, a = sympy.symbols("k n x a", real=True)


@pytest.mark.parametrize("at", [x, sympy.S.One])
@pytest.mark.parametrize(
    ("weight", "first", "last"),
    [
        ((-1) ** k * binomial(n, k + 1), 0, n - 1),
        ((-1) ** k * k**2 * binomial(n + 1, k), 2, n - 1),
        (a ** (n - k) * binomial(n, n - k) + n * binomial(n - 1, k) / 2**k, 0, n),
        ((k + n) * (-1) ** (n - k) * binomial(2 * n, k - 1), -1, 2 * n + 3),
        (binomial(n, k) * binomial(n, 2), 1, n),
        (3**k * binomial(n - 2, k), 0, 2),
    ],
)
def test_a_closed_form_is_the_sum(weight, first, last, at):
    first, last = sympy.S(first), sympy.S(last)
    closed = generating_function(weight, k, first, last, at, n)
    parts = by_base(closed.value, n)
    for order in range(closed.least, closed.least + 4):
        point = {n: sympy.Integer(order), x: Rational(2, 7), a: Rational(-5, 3)}
        places = range(first, last.xreplace(point) + 1)
        expected = sum((weight * at**k).xreplace(point | {k: sympy.Integer(i)}) for i in places)
        assert sum((coefficient * base**n).xreplace(point) for base, coefficient in parts.items()) == expected


@pytest.mark.parametrize(
    ("weight", "last"),
    [(k, n), (binomial(n, k) ** 2, n), (binomial(2 * n, k), n), (binomial(n, k) / (k + 1), n), (binomial(n, 2 * k), n)],
)
def test_other_sums_are_refused(weight, last):
    with pytest.raises(Inconclusive):
        generating_function(weight, k, sympy.S.Zero, last, x, n)


@pytest.mark.parametrize("formula", [1 / (n - 40), sympy.Min(n, 39), 2 ** (n * n), n**n, 1 / (2**n + 1), 0**n])
def test_only_polynomials_and_exponents_are_split(formula):
    with pytest.raises(Inconclusive):
        by_base(formula, n)
