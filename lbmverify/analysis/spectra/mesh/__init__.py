"""Certified eigenvalues of the one-step matrix on a finite mesh.

`transfer` writes the characteristic polynomial as a power of a small matrix. `factors` takes out its multiple roots,
`roots` approximates the others, and `placing` encloses each on one side of the unit circle. `spectrum` puts these
together, and `threshold` follows the result from mesh to mesh. `rounded` is the fallback in floating point.
"""
