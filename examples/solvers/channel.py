"""The built-in scheme d2q9-isothermal in NumPy: a channel with a velocity inlet and a pressure outlet.

lbmverify check d2q9-isothermal --solver channel.py:advance --width 8
"""

import numpy as np

#              f0      fe      fn       fw       fs      fne      fnw       fsw      fse
C = np.array([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)])
W = np.array([4 / 9] + [1 / 9] * 4 + [1 / 36] * 4)
OPPOSITE = [0, 3, 4, 1, 2, 7, 8, 5, 6]


def equilibrium(i, rho, ux, uy):
    cu = C[i, 0] * ux + C[i, 1] * uy
    return W[i] * rho * (1 + 3 * cu + 4.5 * cu**2 - 1.5 * (ux**2 + uy**2))


def advance(f, steps, parameters, g, S, u_left, v_left, rho_right):
    """f[i, x, y] is periodic in y. u_left[n], v_left[n] and rho_right[n] are the boundary data for step n + 1."""
    omega = parameters["omega"]
    for n in range(steps):
        rho = f.sum(axis=0)
        ux, uy = np.tensordot(C.T, f, axes=1) / rho
        post = np.array([f[i] + omega * (equilibrium(i, rho, ux, uy) - f[i]) for i in range(9)])
        f = np.array([np.roll(post[i], C[i], axis=(0, 1)) for i in range(9)])
        for i in (1, 5, 8):  # the inlet: bounce-back from a moving wall
            f[i, 0] = post[OPPOSITE[i], 0] + 6 * W[i] * rho[0] * (C[i, 0] * u_left[n] + C[i, 1] * v_left[n])
        for i in (3, 6, 7):  # the outlet: anti-bounce-back
            wall = rho_right[n], ux[-1], uy[-1]
            f[i, -1] = equilibrium(i, *wall) + equilibrium(OPPOSITE[i], *wall) - post[OPPOSITE[i], -1]
    return f
