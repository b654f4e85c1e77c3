"""Growing modes at a flat boundary, or in a channel between two, over all wave vectors along it, in floating point."""

from lbmverify.analysis.stability.scan.tangential.channels import Channel, channel
from lbmverify.analysis.stability.scan.tangential.scanning import Scan, scan, spans_fixing
from lbmverify.analysis.stability.scan.tangential.threshold import Threshold, largest_stable

__all__ = ["Channel", "Scan", "Threshold", "channel", "largest_stable", "scan", "spans_fixing"]
