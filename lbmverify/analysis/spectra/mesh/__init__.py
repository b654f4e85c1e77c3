"""Certified eigenvalues of the one-step matrix on a finite mesh.

`transfer` writes the characteristic polynomial as a power of a small matrix, over the exact `ring`. `factors` takes
out multiple roots, `aberth` approximates the others and `enclosures` certifies them. `spectrum` puts these together,
and `threshold` follows the result from mesh to mesh.
"""
