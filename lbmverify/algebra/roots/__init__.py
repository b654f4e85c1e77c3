"""Find and enclose the roots of polynomials.

`aberth` approximates all the roots of one of the polynomials in `functions`, and `enclosures` proves disks about them.
Both take their sums over pairs of roots from `pair_sums`. `approximate` is for short polynomials, and proves nothing.
"""
