"""Exact and ball arithmetic. It knows no scheme.

The ground floor
    polynomials      FLINT's polynomials: the gcd, resultant, norm, determinant and ball evaluator that all else uses
    conversion       the way from SymPy to FLINT, and back
    arithmetic       SymPy's own arithmetic, made quick; `symbols` has its symbols, and `surds` tidies p + q √d

What a formula means, and what is true of it (docs/reference/formulas.md)
    decide/          each operation and its domain; the ball around a number, and its exact sign; the formula printer
    points           whether a condition is true at a point
    inequalities/    a point at which a condition is true, or a proof that there is none: z3, and branch and bound
    identities       whether a formula is zero, with three answers
    exponentials     closed forms of formulas in a whole number n

Four domains that formulas are read into. They differ in what they do with an irrational number.
    function_field   FunctionField: rational functions of symbols and square roots, for identities. In `coefficients`
                     it also works modulo a prime, for recurrences and series.
    algebraic.field  NumberField: Q(alpha), in which zero is always recognised, for stability at given values
    quotient_ring    QuotientRing: a variable for each irrational number, transcendental ones too, for spectra
    stratum          Stratum: rational functions on a part of a region of parameters, for proofs over it

Proofs over a region of parameters
    region           the region itself; `switches` cuts it where abs, min, max, sign and if change their branch
    reals, cells     real algebraic numbers, and a point in each cell into which curves cut a line or a plane
    extremes         the least and the greatest value of a formula over it
    search           a seeded search for small whole numbers, to pick points where no proof is found
    steps            what such a proof hands back: witnesses and gaps

Roots
    algebraic/       exact complex numbers, and the order of an algebraic function at a point
    roots/           all the roots of one long polynomial, in disks that are proved to hold them
"""
