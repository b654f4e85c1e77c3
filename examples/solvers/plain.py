"""The built-in scheme d1q2-extrapolation in NumPy. With no sigma among the parameters, it is d1q2."""

from math import comb

import numpy as np


def advance(f, steps, parameters, g, S):
    """f[0] moves right and f[1] left. g[n] and S[n] are the boundary data for step n + 1."""
    omega, courant, sigma = parameters["omega"], parameters["C"], int(parameters.get("sigma", 1))
    equilibrium = np.array([[1 + courant], [1 - courant]]) / 2
    extrapolation = np.array([(-1) ** k * comb(sigma, k + 1) for k in range(sigma)])
    for n in range(steps):
        fp, fm = (1 - omega) * f + omega * equilibrium * (f[0] + f[1])
        f[0, 1:] = fp[:-1]
        f[1, :-1] = fm[1:]
        f[0, 0] = extrapolation @ fp[:sigma] + S[n]
        f[1, -1] = -fp[-2] + g[n]
    return f
