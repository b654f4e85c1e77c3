"""The former name of `fixed_ring`."""

from collections.abc import Iterable

from lbmverify.algebra import polynomials
from lbmverify.algebra.algebraic.fixed_ring import (
    ALPHA,
    GENERATORS,
    KAPPA,
    ONE,
    RING,
    ROOT_VARIABLES,
    SPARE,
    ZERO,
    Z,
    eliminated,
    inverse,
    monomials,
    quotient,
    vanishes,
)
from lbmverify.algebra.polynomials import Enclosure, Polynomial, in_powers

__all__ = [
    "ALPHA",
    "GENERATORS",
    "KAPPA",
    "ONE",
    "RING",
    "ROOT_VARIABLES",
    "SPARE",
    "ZERO",
    "Enclosure",
    "Polynomial",
    "Z",
    "common_factor",
    "eliminated",
    "in_powers",
    "inverse",
    "monomials",
    "quotient",
    "vanishes",
]


def common_factor(every: Iterable[Polynomial]) -> Polynomial:
    return polynomials.common_factor(every, ZERO)
