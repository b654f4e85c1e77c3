"""Find and enclose the roots of polynomials."""
