"""Show from three enclosures that an analytic function has a simple zero at a point."""

from collections.abc import Callable, Sequence

from flint import acb, acb_poly, arb

from lbmverify.algebra.algebraic.balls import disc, is_nonzero
from lbmverify.algebra.algebraic.numbers import Algebraic


def is_simple_zero(
    function: Callable[[acb], acb], zeros: Sequence[tuple[int, ...]], point: Algebraic, bits: int
) -> bool:
    """Return True if a function certainly has a zero of order 1 at a point z0. False decides nothing.

    `function` encloses f over a ball, and raises TooCoarse unless f is analytic there. Each zero of f is a root of one
    of the irreducible polynomials `zeros`. Take a disc of radius R about z0 with no other such root, on which |f| <= M,
    and 0 < t <= R/2. If f had no zero in the disc, log(M/|f|) would be positive and harmonic. So it would obey

        log(M/|f(z0)|) <= 3 log(M/|f(z0 + t)|)      (Harnack's inequality).

    And a zero of order 2 or more would give

        |f(z0 + t)| <= M (t/R)^2                     (Schwarz's lemma).

    If both are broken, the order is 1.
    """
    centre, radius, share = point.ball(), arb(2) ** -bits, arb(2) ** -bits
    around = disc(centre, radius)
    for factor in zeros:
        polynomial = acb_poly(list(factor))(acb_poly([centre, 1]))
        other_roots = polynomial.right_shift(1) if factor == point.coefficients else polynomial
        if not is_nonzero(other_roots(disc(acb(0), radius))):
            return False
    bound = function(around).abs_upper()
    at_centre, nearby = (abs(function(z)) / bound for z in (centre, centre + radius * share))
    return bool(at_centre < nearby**3 and nearby > share**2)
