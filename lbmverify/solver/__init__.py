"""Advance a scheme, exactly or by a compiled kernel."""
