"""Claims about someone's code."""

KINDS = ("solver",)
