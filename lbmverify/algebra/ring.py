"""The former name of `quotient_ring`."""

from lbmverify.algebra.polynomials import Polynomial
from lbmverify.algebra.quotient_ring import KAPPA, Z, ball, degree
from lbmverify.algebra.quotient_ring import QuotientRing as Ring

__all__ = ["KAPPA", "Polynomial", "Ring", "Z", "ball", "degree"]
