"""Exact algebraic numbers and functions, and their certified behaviour at a point. Each module uses those above it.

balls        roots of polynomials whose coefficients are balls, and the loop that raises the precision
numbers      an algebraic number, as one root of its minimal polynomial
fixed_ring   the polynomials in z and kappa, and whether one vanishes at algebraic numbers
field        the number field of a scheme's coefficients
determinants those of matrices of polynomials in z, by interpolation
tower        the equation that a function of the roots kappa(z) satisfies
rays         that function's order and leading coefficient, as z tends to a point
"""
