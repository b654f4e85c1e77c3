"""One ring for all schemes: polynomials in z, kappa, the generator of a number field, and functions of the roots kappa.

A point gives algebraic numbers to some of these variables. Here it is decided exactly what a polynomial does there.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from flint import fmpq, fmpq_mpoly_ctx

from lbmverify.algebra.algebraic.balls import TooCoarse, is_nonzero, refined
from lbmverify.algebra.algebraic.numbers import Algebraic, root_in
from lbmverify.algebra.polynomials import (
    LAST_RESORT,
    Enclosure,
    Polynomial,
    coefficients,
    in_powers,
    norm,
    univariate,
)

RING = fmpq_mpoly_ctx.get(("z", "kappa", "alpha", "spare", *(f"r{i}" for i in range(8))), "lex")
GENERATORS: tuple[Polynomial, ...] = RING.gens()
Z, KAPPA, ALPHA, SPARE = range(4)
"""Indices of the generators. SPARE is for a passing unknown, and those after it for functions of the roots."""
ROOT_VARIABLES = range(4, len(GENERATORS))
ZERO, ONE = RING.constant(0), RING.constant(1)


def monomials(polynomial: Polynomial, variables: Sequence[int]) -> dict[tuple[int, ...], Polynomial]:
    """Return the coefficient of each product of these variables, by its powers."""
    found: dict[tuple[int, ...], Polynomial] = {(): polynomial}
    for variable in variables:
        found = {
            (*powers, power): part
            for powers, whole in found.items()
            for power, part in enumerate(coefficients(whole, variable))
            if part
        }
    return found


def with_rationals(polynomial: Polynomial, point: Mapping[int, Algebraic]) -> Polynomial:
    """Return the polynomial with those numbers of a point put in that are rational."""
    values: dict[str | int, fmpq] = {}
    for variable, number in point.items():
        if (value := number.rational) is not None:
            values[variable] = value
    return polynomial.subs(values) if values else polynomial


def eliminated(polynomial: Polynomial, point: Mapping[int, Algebraic]) -> Polynomial:
    """Return the product of `polynomial` over all conjugates of the numbers in `point`, up to a constant."""
    polynomial = with_rationals(polynomial, point)
    irrational = [variable for variable, number in point.items() if number.degree > 1]
    irrational.sort(key=lambda variable: point[variable].degree)
    return norm(polynomial, {variable: _minimal(point[variable], variable) for variable in irrational}, LAST_RESORT)


@lru_cache(maxsize=1024)
def _minimal(number: Algebraic, variable: int) -> Polynomial:
    return in_powers(number.coefficients, GENERATORS[variable])


def vanishes(polynomial: Polynomial, point: Mapping[int, Algebraic]) -> bool:
    """Return whether a polynomial is exactly zero at a point.

    Its value v is a root of the norm of x - v, which has whole coefficients. If c is the lowest of them that is not
    zero, then by Cauchy's bound each root but zero has

        |x| >= |c| / (|c| + the largest coefficient).

    So a ball about v either excludes zero, or is small enough to exclude all the other roots.
    """
    polynomial = with_rationals(polynomial, point)
    if polynomial.is_constant():
        return polynomial.is_zero()
    enclosure = Enclosure(polynomial)
    if is_nonzero(enclosure({variable: number.isolated for variable, number in point.items()})):
        return False
    terms = univariate(eliminated(GENERATORS[SPARE] - polynomial, point), SPARE).numer().coeffs()
    if terms[0]:
        return False
    lowest = abs(next(term for term in terms if term))
    gap = fmpq(lowest, lowest + max(abs(term) for term in terms))

    def is_zero(_: int) -> bool:
        value = enclosure({variable: number.ball() for variable, number in point.items()})
        if is_nonzero(value):
            return False
        if abs(value) < gap:
            return True
        raise TooCoarse

    return refined(is_zero, "whether a number is zero")


def inverse(polynomial: Polynomial, point: Mapping[int, Algebraic]) -> Polynomial:
    """Return a polynomial whose value at a point is the reciprocal of this one's, which is not zero."""
    terms = coefficients(eliminated(GENERATORS[SPARE] - polynomial, point), SPARE)
    lowest = next(i for i, term in enumerate(terms) if term)
    return -in_powers(terms[lowest + 1 :], polynomial) / terms[lowest]


def quotient(numerator: Algebraic, denominator: Algebraic) -> Algebraic:
    """Return one number divided by another, which is not zero."""
    relation = eliminated(GENERATORS[SPARE] * GENERATORS[KAPPA] - GENERATORS[Z], {Z: numerator, KAPPA: denominator})
    return refined(lambda _: root_in(univariate(relation, SPARE), numerator.ball() / denominator.ball()), "a quotient")
