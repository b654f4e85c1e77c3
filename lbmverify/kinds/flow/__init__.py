"""Claims about flow codes' boundaries."""

KINDS = ("channel", "tangential", "wave-reflection")
