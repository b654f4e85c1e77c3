"""Decide what is true of a formula, at a point or over a region, with the meaning that docs/formulas.md gives it."""
