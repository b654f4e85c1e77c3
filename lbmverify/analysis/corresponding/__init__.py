"""The finite-difference scheme that the conserved moments of a lattice scheme obey."""

from lbmverify.analysis.corresponding.derivation import Size
from lbmverify.analysis.corresponding.recurrence import Place, Recurrence
from lbmverify.analysis.corresponding.result import Corresponding, corresponding
from lbmverify.analysis.corresponding.scheme_file import corresponding_scheme, document

__all__ = ["Corresponding", "Place", "Recurrence", "Size", "corresponding", "corresponding_scheme", "document"]
