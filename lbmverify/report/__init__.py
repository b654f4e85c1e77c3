"""Outcomes and findings as documents."""
