"""Growing modes at a flat boundary, over all wave numbers along it, in floating point."""

from lbmverify.analysis.stability.scan.tangential.scanning import Scan, scan
from lbmverify.analysis.stability.scan.tangential.threshold import Threshold, largest_stable

__all__ = ["Scan", "Threshold", "largest_stable", "scan"]
