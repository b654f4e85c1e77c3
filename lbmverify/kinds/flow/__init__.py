"""Claims about flow codes' boundaries."""

KINDS = ("channel", "imposes", "tangential", "wall", "wave-reflection")
