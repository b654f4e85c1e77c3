"""Claims about normal modes, in exact arithmetic."""

KINDS = ("periodic", "gks", "reflection", "roots", "boundary-roots")
