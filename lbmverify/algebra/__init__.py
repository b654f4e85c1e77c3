"""Exact and ball arithmetic. It knows no scheme."""
