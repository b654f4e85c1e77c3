"""Exact algebraic numbers and functions, and their certified behaviour at a point."""
