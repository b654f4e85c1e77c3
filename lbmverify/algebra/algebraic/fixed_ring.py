"""Polynomials in z, kappa, the generator of a number field, and a few functions of the roots kappa."""

from collections.abc import Mapping, Sequence

from flint import fmpq, fmpq_mpoly_ctx

from lbmverify.algebra.algebraic.balls import TooCoarse, is_nonzero, refined
from lbmverify.algebra.algebraic.numbers import Algebraic, root_in
from lbmverify.algebra.polynomials import Enclosure, Polynomial, coefficients, degree, in_powers, univariate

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


def eliminated(polynomial: Polynomial, point: Mapping[int, Algebraic]) -> Polynomial:
    """Return the product of `polynomial` over all conjugates of the numbers in `point`, up to a constant."""
    for variable, number in sorted(point.items(), key=lambda item: item[1].degree):
        if number.degree == 1:
            polynomial = polynomial.subs({variable: number.rational})
        elif degree(polynomial, variable) > 0:
            minimal = in_powers(number.coefficients, GENERATORS[variable])
            polynomial = polynomial.resultant(minimal, RING.names()[variable])
    return polynomial


def vanishes(polynomial: Polynomial, point: Mapping[int, Algebraic]) -> bool:
    """Return whether a polynomial is exactly zero at a point.

    Its value is a root of an integer polynomial, whose other roots keep a known distance from zero.
    """
    polynomial = polynomial.subs({key: number.rational for key, number in point.items() if number.degree == 1})
    if polynomial.is_constant():
        return bool(polynomial.is_zero())
    enclosure = Enclosure(polynomial)
    if is_nonzero(enclosure({variable: number.isolated for variable, number in point.items()})):
        return False
    terms = univariate(eliminated(GENERATORS[SPARE] - polynomial, point), SPARE).numer().coeffs()
    lowest = abs(next(term for term in terms if term))
    gap = fmpq(lowest, lowest + max(map(abs, terms)))

    def is_zero(_: int) -> bool:
        value = enclosure({variable: number.ball() for variable, number in point.items()})
        if is_nonzero(value) or abs(value) < gap:
            return not is_nonzero(value)
        raise TooCoarse

    return not terms[0] and refined(is_zero, "whether a number is zero")


def inverse(polynomial: Polynomial, point: Mapping[int, Algebraic]) -> Polynomial:
    """Return a polynomial whose value at a point is the reciprocal of this one's, which is not zero."""
    terms = coefficients(eliminated(GENERATORS[SPARE] - polynomial, point), SPARE)
    lowest = next(i for i, term in enumerate(terms) if term)
    return -in_powers(terms[lowest + 1 :], polynomial) / terms[lowest]


def quotient(numerator: Algebraic, denominator: Algebraic) -> Algebraic:
    """Return one number divided by another, which is not zero."""
    relation = eliminated(GENERATORS[SPARE] * GENERATORS[KAPPA] - GENERATORS[Z], {Z: numerator, KAPPA: denominator})
    return refined(lambda _: root_in(univariate(relation, SPARE), numerator.ball() / denominator.ball()), "a quotient")
