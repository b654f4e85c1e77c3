"""The catalogue and the scan, against a D2Q9 code written from the textbook formulas. It uses nothing of lbmverify."""

import math

import numpy as np
import pytest

from lbmverify.analysis.stability.scan.tangential import scan
from lbmverify.analysis.stability.scan.tangential.search import Span
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.strip import Strip

CX = np.array([0, 1, 0, -1, 0, 1, -1, -1, 1])
CY = np.array([0, 0, 1, 0, -1, 1, 1, -1, -1])
W = np.array([4 / 9] + [1 / 9] * 4 + [1 / 36] * 4)
BACK = [0, 3, 4, 1, 2, 7, 8, 5, 6]
IN = [1, 5, 8]
OMEGA, U = 1.9, 0.05


def equilibrium(rho, ux, uy):
    rho, ux, uy = np.broadcast_arrays(rho, ux, uy)
    cu = np.multiply.outer(CX, ux) + np.multiply.outer(CY, uy)
    return np.multiply.outer(W, rho) * (1 + 3 * cu + 4.5 * cu**2 - 1.5 * (ux**2 + uy**2))


def fields(f):
    rho = f.sum(axis=0)
    return rho, np.tensordot(CX, f, 1) / rho, np.tensordot(CY, f, 1) / rho


def inlet_density(f):
    return (f[0] + f[2] + f[4] + 2 * (f[3] + f[6] + f[7])) / (1 - U)


def zou_he(f, momentum):
    f[1] = f[3] + 2 / 3 * momentum
    f[5] = f[7] - (f[2] - f[4]) / 2 + momentum / 6
    f[8] = f[6] + (f[2] - f[4]) / 2 + momentum / 6


def zou_he_velocity(new, old, post, kept):
    zou_he(new[:, 0], inlet_density(new[:, 0]) * U)


def zou_he_pressure(new, old, post, kept):
    zou_he(new[:, 0], 1 - inlet_density(new[:, 0]) * (1 - U))


def regularized(new, old, post, kept):
    rebuild(new, equilibrium(inlet_density(new[:, 0]), U, 0))


def regularized_pressure(new, old, post, kept):
    rebuild(new, equilibrium(1, 1 - inlet_density(new[:, 0]) * (1 - U), 0))


def rebuild(new, target):
    off = new[:, 0] - target
    off[IN] = off[[BACK[i] for i in IN]]
    c = np.array([CX, CY])
    q = np.einsum("ai,bi->iab", c, c)
    new[:, 0] = target + 4.5 * W[:, None] * np.einsum("iab,kab,ky->iy", q - np.eye(2) / 3, q, off)


def guo_velocity(new, old, post, kept):
    rho, ux, uy = fields(new[:, 1])
    new[:, 0] = equilibrium(rho, U, 0) + new[:, 1] - equilibrium(rho, ux, uy)


def guo_pressure(new, old, post, kept):
    rho, ux, uy = fields(new[:, 1])
    new[:, 0] = equilibrium(1, ux, uy) + new[:, 1] - equilibrium(rho, ux, uy)


def at_equilibrium(new, old, post, kept):
    new[:, 0] = equilibrium(1.0, U, 0.0)[:, None]


def copy(new, old, post, kept):
    new[IN, 0] = new[IN, 1]


def convective(new, old, post, kept):
    outward = -fields(new[:, 1])[1]
    new[IN, 0] = (old[IN, 0] + outward * new[IN, 1]) / (1 + outward)


def bounce_back(new, old, post, kept):
    for i in IN:
        new[i, 0] = post[BACK[i], 0] + 6 * W[i] * old[:, 0].sum(axis=0) * U


def bouzidi(new, old, post, kept):
    for i in IN:  # at a quarter of a link; the population from the next node has just arrived
        new[i, 0] = (post[BACK[i], 0] + new[BACK[i], 0]) / 2 + 6 * W[i] * old[:, 0].sum(axis=0) * U


def anti_bounce_back(new, old, post, kept):
    _, ux, uy = fields(old[:, 0])
    for i in IN:
        new[i, 0] = 2 * W[i] * (1 + 4.5 * (CX[i] * ux + CY[i] * uy) ** 2 - 1.5 * (ux**2 + uy**2)) - post[BACK[i], 0]


def interpolated(new, old, post, kept):
    for i in IN:
        new[i, 0] = kept[i] / math.sqrt(3) + (1 - 1 / math.sqrt(3)) * old[i, 0]
        kept[i] = np.roll(post[i, 0], CY[i])


def run(rule, perturbation):
    """Yield the perturbation after each step, with `rule` on the left and the base state streaming in on the right."""
    base = equilibrium(1.0, U, 0.0)[:, None, None]
    f, kept = base + perturbation, base[:, 0] + 0 * perturbation[:, 0]
    while True:
        post = f + OMEGA * (equilibrium(*fields(f)) - f)
        new = np.array([np.roll(post[i], (CX[i], CY[i]), axis=(0, 1)) for i in range(9)])
        new[CX < 0, -1] = base[CX < 0, 0]
        rule(new, f, post, kept)
        f = new
        yield f - base


def scheme_with(rule):
    return load_scheme({"extends": "d2q9-isothermal", "left": rule}, omega=OMEGA, speed=U)


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("zou-he-velocity", zou_he_velocity),
        ("zou-he-pressure", zou_he_pressure),
        ("regularized-velocity", regularized),
        ("guo-velocity", guo_velocity),
        ("regularized-pressure", regularized_pressure),
        ("guo-pressure", guo_pressure),
        ("equilibrium", at_equilibrium),
        ("copy", copy),
        ("convective", convective),
        ("bounce-back", bounce_back),
        ("bouzidi", bouzidi),
        ("anti-bounce-back", anti_bounce_back),
        ("interpolated-outflow", interpolated),
    ],
)
def test_a_rule_of_the_catalogue_is_the_textbook_one(name, rule):
    start = 0.003 * np.random.default_rng(1).normal(size=(9, 6, 5))
    ours, theirs = Strip(scheme_with(name), "left", start), run(rule, start)
    for _ in range(5):
        ours.step()
        assert ours.perturbation == pytest.approx(next(theirs), abs=1e-13)


def test_bouzidi_beyond_half_a_link_is_the_textbook_one():
    def far(new, old, post, kept):
        for i in IN:
            new[i, 0] = (post[BACK[i], 0] + 6 * W[i] * old[:, 0].sum(axis=0) * U) / 1.6 + 0.6 / 1.6 * post[i, 0]

    start = 0.003 * np.random.default_rng(1).normal(size=(9, 6, 5))
    ours = Strip(scheme_with("bouzidi").at(wall_distance=0.8), "left", start)
    ours.step()
    assert ours.perturbation == pytest.approx(next(run(far, start)), abs=1e-13)


def measured_rate(rule, steps):
    """Return the slope of log(norm) over the later steps of a run on 16 nodes along, from noise in every harmonic."""
    noise = 1e-13 * np.random.default_rng(0).normal(size=(9, 30, 16))
    logs = [math.log(np.linalg.norm(state)) for state, _ in zip(run(rule, noise), range(steps), strict=False)]
    return np.polyfit(np.arange(steps // 2), logs[-(steps // 2) :], 1)[0]


def test_the_zou_he_inlet_blows_up_at_the_predicted_rate():
    scheme = scheme_with("zou-he-velocity")
    moduli = [scan(scheme, "left", (Span(k, k),)).modulus or 1 for k in np.pi * np.arange(9) / 8]
    assert np.argmax(moduli) == 3
    assert moduli[0] == 1
    assert measured_rate(zou_he_velocity, 700) == pytest.approx(math.log(max(moduli)), rel=0.01)
    assert scan(scheme, "left").modulus >= max(moduli)


def test_the_regularized_inlet_does_not_blow_up():
    assert scan(scheme_with("regularized-velocity"), "left").verdict == "no growing mode"
    assert measured_rate(regularized, 700) < 0
