"""Specs, and how a claim in one becomes an outcome."""
