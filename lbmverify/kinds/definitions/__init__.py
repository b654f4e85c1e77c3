"""Claims about what a scheme is: its moments and its boundary rules."""

KINDS = ("moments", "rule")
