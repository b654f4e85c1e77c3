"""Claims about flow codes' boundaries, in floating point."""

KINDS = ("tangential", "wave-reflection")
