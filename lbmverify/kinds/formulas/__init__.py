"""Claims about formulas alone, which need no scheme."""

KINDS = ("formula", "linear-system")
