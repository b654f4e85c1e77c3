"""The built-in scheme d1q2-extrapolation, by pylbm.

A step of pylbm sets the ghosts, streams and then collides, and so it stores the populations after collision. A run is
therefore one collision, then whole steps, and at the end the first half of one.
"""

from functools import cache
from math import comb

import numpy as np
import pylbm
import sympy as sp


class Extrapolation(pylbm.bc.Neumann):
    """The ghost of fp is a weighted sum of fp at the first nodes, plus a datum."""

    def update(self, ff, **kwargs):
        ff[0][0] = self.weights @ ff[0][1 : len(self.weights) + 1] + self.datum


class Inflow(pylbm.bc.Neumann):
    """The ghost of fm makes u at the last node equal to the datum."""

    name = "inflow"

    def update(self, ff, **kwargs):
        ff[1][-1] = -ff[0][-3] + self.datum


@cache
def simulation(nodes, omega, courant):
    u, x = sp.symbols("u X")
    scheme = {
        "velocities": [1, 2],  # pylbm's numbers for +1 and -1
        "conserved_moments": u,
        "polynomials": [1, x],
        "equilibrium": [u, sp.Rational(courant) * u],
        "relaxation_parameters": [0, sp.Rational(omega)],
    }
    return pylbm.Simulation(
        {
            "box": {"x": [0, nodes], "label": [0, 1]},
            "space_step": 1,
            "scheme_velocity": 1,
            "schemes": [scheme],
            "init": {u: 0},
            "boundary_conditions": {0: {"method": {0: Extrapolation}}, 1: {"method": {0: Inflow}}},
            "generator": "numpy",
        }
    )


def advance(f, steps, parameters, g, S):
    run, sigma = simulation(f.shape[1], parameters["omega"], parameters["C"]), int(parameters.get("sigma", 1))
    rules = {type(rule): rule for rule in run.bc.methods}
    rules[Extrapolation].weights = np.array([(-1) ** k * comb(sigma, k + 1) for k in range(sigma)])
    for i, row in enumerate(f):
        run.F_halo[i] = np.pad(row, 1)
    run.f2m()
    run.relaxation()
    run.m2f()
    for n in range(steps):
        rules[Extrapolation].datum, rules[Inflow].datum = S[n], g[n]
        if n < steps - 1:
            run.one_time_step()
        else:
            run.boundary_condition()
            run.transport()
    return np.array([run.F[0], run.F[1]])
