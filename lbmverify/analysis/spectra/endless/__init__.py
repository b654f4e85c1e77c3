"""Statements about every mesh, and every order of a rule, from finitely many of them.

`progressions` cuts the endless ranges into pieces on which a formula has no jumps. `determinants` bounds the order of
the recurrence that the characteristic polynomials obey, and `residuals` turns that bound into proofs.
`growing_rule` leads from one order of a rule to all the others.
"""
