"""The finite-difference scheme that the conserved moments of a lattice scheme obey."""

from lbmverify.analysis.consistency.corresponding.derivation import Size
from lbmverify.analysis.consistency.corresponding.recurrence import Place, Recurrence
from lbmverify.analysis.consistency.corresponding.result import Corresponding, corresponding
from lbmverify.analysis.consistency.corresponding.scheme_file import corresponding_scheme, document

__all__ = ["Corresponding", "Place", "Recurrence", "Size", "corresponding", "corresponding_scheme", "document"]
