"""Random schemes, and a floating-point view of a half-line that shares no code with the exact analysis."""

import random
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

from lbmverify.scheme.scheme import load_scheme


def combination(draw, terms):
    """Return a few of `terms` with small weights. Half the time those sum to 1, which puts modes on the circle."""
    chosen = draw.sample(terms, draw.randint(1, 3))
    weights = [Fraction(draw.choice([-3, -2, -1, 1, 2, 3, 4]), 2) for _ in chosen]
    if draw.random() < 0.5:
        weights[0] += 1 - sum(weights)
    return " + ".join(f"({weight})*{term}" for weight, term in zip(weights, chosen, strict=True))


def d1q2(draw):
    omega = draw.choice(["1/2", "1", "4/3", "8/5", "2", "2"])
    courant = draw.choice(["-1/2", "1/2", "-1/4", "3/4", *(["-1", "0", "1"] if omega != "2" else [])])
    rule = combination(draw, [f"{name}[{node}]" for name in ("fp", "fm") for node in range(3)])
    return {"extends": "d1q2", "parameters": {"omega": omega, "C": courant}, "left": {"fp": f"{rule} + S"}}


def with_memory(draw):
    older = ["fp[n, 0]", "fm_post[n, 1]", "fp[n+1, 1]", "fp[n-1, 1]", "fm[n+1, 0]"]
    rules = [
        f"fp[n+1, 0] = {combination(draw, older)} + old[n]/2",
        f"old[n+1] = {combination(draw, [*older[:2], 'old[n]'])}",
    ]
    return d1q2(draw) | {"left": rules, "start": ["old[0] = 0"]}


def flow(draw):
    rule = combination(draw, [f"{name}[{node}]" for name in ("fp", "fm", "f0") for node in range(2)])
    return {
        "parameters": {"omega": draw.choice(["1", "3/2"]), "U": draw.choice(["0", "1/10"])},
        "velocities": {"f0": 0, "fp": 1, "fm": -1},
        "conserved": {"rho": "f0 + fp + fm", "q": "fp - fm"},
        "let": {"stress": "(1/3 - U^2)*rho + 2*U*q"},
        "equilibrium": {"f0": "rho - stress", "fp": "(stress + q)/2", "fm": "(stress - q)/2"},
        "collision": {name: f"{name} + omega*({name}_eq - {name})" for name in ("f0", "fp", "fm")},
        "left": {"fp": rule},
        "right": {"fm": "fp[J-1]"},
    }


def acoustics(draw):
    terms = [f"{name}[{node}]" for name in ("fp_p", "fm_p", "fp_v", "fm_v") for node in range(2)]
    rules = {name: combination(draw, terms) for name in ("fp_p", "fp_v")}
    return {"extends": "d1q2-acoustics", "parameters": {"omega": draw.choice(["1", "3/2", "2"])}, "left": rules}


BULKS = {
    "u[n-1, j] - C*(u[n, j+1] - u[n, j-1])": 1,
    "u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])": 1,
    "u[n-1, j] - C*(4/3*(u[n, j+1] - u[n, j-1]) - (u[n, j+2] - u[n, j-2])/6)": 2,
    "u[n, j] + (u[n, j+1] - 2*u[n, j] + u[n, j-1])*C^2": 1,
    "(u[n, j-2] + u[n, j-1])/4 + u[n, j]/2": 2,
}


def differences(draw):
    bulk = draw.choice(list(BULKS))
    terms = ["u[n+1, 2]", "u[n+1, 3]", "u[n, 0]", "u[n, 1]", "u[n, 2]", "u[n-1, 1]"]
    return {
        "parameters": {"C": draw.choice(["1/2", "-1/2", "-3/5"])},
        "bulk": f"u[n+1, j] = {bulk}",
        "left": [f"u[n+1, {node}] = {combination(draw, terms)}" for node in range(BULKS[bulk])],
        "right": ["u[n+1, J-1] = 0", "u[n+1, J-2] = 0"],
    }


FAMILIES = {family.__name__: family for family in (d1q2, with_memory, flow, acoustics, differences)}


@pytest.fixture
def random_scheme():
    return lambda family, seed: load_scheme(FAMILIES[family](random.Random(seed)))


def truncated(half_line, nodes):
    """Return the step on the first nodes of a half-line, with zeros beyond them."""
    rows, size = half_line.boundary, half_line.size
    memory = len(rows.memory)
    bulk = sum(
        sparse.kron(sparse.eye(nodes, k=k), np.array(block, dtype=float)) for k, block in half_line.stencil.items()
    )
    whole = sparse.block_diag([sparse.csr_array((memory, memory)), bulk], format="csr")
    top = sparse.csr_array(np.array(rows.matrix, dtype=float))
    top.resize((rows.matrix.rows, whole.shape[1]))
    step = sparse.vstack([top, whole[rows.matrix.rows :]], format="csr")
    data = np.zeros(step.shape[0])
    data[list(rows.ruled)] = np.sqrt(np.arange(2, 2 + len(rows.ruled)))

    def sizes(state):
        """Return the size near the boundary of all values, and of each conserved moment."""
        near = state[memory : memory + 6 * size].reshape(6, size)
        moments = np.linalg.norm(near @ np.array(half_line.moments, dtype=float).T, axis=0)
        return np.array([np.linalg.norm(state[: memory + 6 * size]), *moments])

    def response(z):
        return sizes(splu(sparse.csc_array(z * sparse.eye(step.shape[0]) - step, dtype=complex)).solve(data + 0j))

    return SimpleNamespace(step=step, data=data, sizes=sizes, response=response)


@pytest.fixture
def in_floats():
    return truncated
