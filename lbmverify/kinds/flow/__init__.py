"""Claims about flow codes' boundaries."""

KINDS = ("channel", "imposes", "tangential", "wave-reflection")
