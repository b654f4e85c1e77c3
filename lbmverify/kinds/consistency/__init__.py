"""Claims about the equations that a scheme obeys."""

KINDS = ("recurrence", "modified-equation", "truncation", "sources")
