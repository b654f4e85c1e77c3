"""Where the eigenvalues of the one-step matrix go as the mesh grows.

`limit.limit_spectrum` is the way in. `recurrence` finds the terms of the characteristic polynomial, `curves` where the
two largest tie, and `isolated` where the largest vanishes.
"""
