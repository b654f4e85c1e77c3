"""A solver that is written here, so that what it does is known."""

import numpy as np

from ..facts import Fact, Knob, either, truth

SCHEME = {"extends": "d1q2", "parameters": {"r": 1}, "left": {"fp": "r*fp[0] + S"}, "right": {"fm": "fm[J-1]"}}


def advance(f, steps, parameters, g, S):
    """Run D1Q2, and let the value at each boundary node stream in again. It pays no heed to r."""
    omega, courant = parameters["omega"], parameters["C"]
    for n in range(steps):
        fp, fm = (1 - omega) * f + omega * np.outer([1 + courant, 1 - courant], f.sum(axis=0)) / 2
        f[0, 1:], f[1, :-1] = fp[:-1], fm[1:]
        f[0, 0], f[1, -1] = fp[0] + S[n], fm[-1]
    return f


def known_solver(random):
    """The rule `copy` takes the new value at node J-2, which has streamed there from node J-1."""
    right = {"fm": either("fm[J-1]", "fm[J-2]", "0.999*fm[J-1]")}
    expect = {
        "agrees": truth(True),
        "rules": {"right": either("copy", "anti-bounce-back")},
        "linearised": {"extends": "d1q2", "right": right},
    }
    scheme = {key: value for key, value in SCHEME.items() if key != "parameters"}
    return Fact("solver", scheme, {"r": 1}, expect, knobs=(Knob("r", "1.001", ("agrees", "rules")),))


FACTS = {known_solver: 1}
