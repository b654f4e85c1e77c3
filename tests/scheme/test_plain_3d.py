"""The 3D lattices, their rules and their scan, against a NumPy code that is written from the textbook formulas."""

import itertools

import numpy as np
import pytest

from lbmverify.analysis.stability.scan.tangential import scan
from lbmverify.analysis.stability.scan.tangential.bulk import growing_plane_wave
from lbmverify.analysis.stability.scan.tangential.scanning import side_symmetries
from lbmverify.analysis.stability.scan.tangential.search import Span
from lbmverify.errors import InputError
from lbmverify.scheme.scheme import load_scheme
from lbmverify.solver.strip import Strip

OMEGA = 1.9
WEIGHTS = {19: [1 / 3, 1 / 18, 1 / 36], 27: [8 / 27, 2 / 27, 1 / 54, 1 / 216]}


class Code:
    """A rule on the left of f[i, x, y, z], and the base state streaming in on the right."""

    def __init__(self, scheme, velocity):
        self.c = c = np.array([each.components for each in scheme.program.velocities])
        assert {tuple(each) for each in c} <= set(itertools.product((-1, 0, 1), repeat=3))
        self.w = np.array(WEIGHTS[len(c)])[abs(c).sum(axis=1)]
        self.back = np.array([c.tolist().index((-each).tolist()) for each in c])
        self.missing, self.velocity = c[:, 0] > 0, np.array(velocity)[:, None, None]
        self.base = self.equilibrium(np.ones((1, 1)), self.velocity)[..., None]

    def fields(self, f):
        return f.sum(axis=0), np.tensordot(self.c.T, f, 1) / f.sum(axis=0)

    def equilibrium(self, rho, u):
        cu = np.tensordot(self.c, u, 1)
        return np.multiply.outer(self.w, rho) * (1 + 3 * cu + 4.5 * cu**2 - 1.5 * (u**2).sum(axis=0))

    def step(self, f, rule):
        post = f + OMEGA * (self.equilibrium(*self.fields(f)) - f)
        new = np.array([np.roll(each, c, axis=(0, 1, 2)) for each, c in zip(post, self.c, strict=True)])
        new[self.c[:, 0] < 0, -1] = self.base[self.c[:, 0] < 0, 0]
        getattr(self, rule.replace("-", "_"))(new[:, 0], f[:, 0], post[:, 0])
        return new

    def bounce_back(self, new, old, post):
        push = 6 * self.w[:, None, None] * old.sum(axis=0) * np.tensordot(self.c, self.velocity, 1)
        new[self.missing] = (post[self.back] + push)[self.missing]

    def anti_bounce_back(self, new, old, post):
        even = self.equilibrium(np.ones(old.shape[1:]), self.fields(old)[1])
        new[self.missing] = (even + even[self.back] - post[self.back])[self.missing]

    def zou_he_velocity_uncorrected(self, new, old, post):
        rho = np.tensordot(np.where(self.missing, 0, 1 - self.c[:, 0]), new, 1) / (1 - self.velocity[0])
        target = self.equilibrium(rho, self.velocity)
        new[self.missing] = (target + (new - target)[self.back])[self.missing]
        return rho, target

    def zou_he_velocity(self, new, old, post):
        rho, _ = self.zou_he_velocity_uncorrected(new, old, post)
        for axis in (1, 2):
            share = self.c[:, axis] * self.missing
            lack = rho * self.velocity[axis] - np.tensordot(self.c[:, axis], new, 1)
            new += np.multiply.outer(share / abs(share).sum(), lack)

    def regularized_velocity(self, new, old, post):
        _, target = self.zou_he_velocity_uncorrected(new, old, post)
        cc = np.einsum("ia,ib->iab", self.c, self.c)
        new[:] = target + 4.5 * np.einsum("i,iab,kab,kyz->iyz", self.w, cc - np.eye(3) / 3, cc, new - target)


@pytest.mark.parametrize(
    ("lattice", "rule"),
    [
        ("d3q19", "anti-bounce-back"),
        ("d3q19", "regularized-velocity"),
        ("d3q19", "zou-he-velocity-uncorrected"),
        ("d3q27", "bounce-back"),
        ("d3q27", "zou-he-velocity"),
    ],
)
def test_a_rule_in_3d_is_the_textbook_one(lattice, rule):
    about = {"qy": "0.02", "qz": "-0.03"}
    scheme = load_scheme({"extends": f"{lattice}-isothermal", "left": rule, "about": about}, omega=OMEGA)
    code = Code(scheme, [0.05, 0.02, -0.03])
    start = 0.001 * np.random.default_rng(0).normal(size=(len(code.w), 4, 11))
    place = np.add.outer(np.arange(11), 3 * np.arange(11)) % 11
    ours, theirs = Strip(scheme, "left", start, strides=(1, 3)), code.base + start[:, :, place]
    for _ in range(3):
        ours.step()
        theirs = code.step(theirs, rule)
    assert abs(ours.perturbation[:, :, place] + code.base - theirs).max() < 1e-13


@pytest.mark.slow
def test_the_zou_he_inlet_blows_up_on_the_diagonal_at_the_predicted_rate():
    scheme = load_scheme({"extends": "d3q19-isothermal", "left": "zou-he-velocity"}, omega=OMEGA)
    code, fitting = Code(scheme, [0.05, 0, 0]), Span(4 * np.pi / 9, 4 * np.pi / 9)
    f, sizes = code.base + 1e-13 * np.random.default_rng(0).normal(size=(19, 12, 9, 9)), []
    for _ in range(240):
        f = code.step(f, "zou-he-velocity")
        sizes.append(np.log(np.linalg.norm(f - code.base)))
    predicted = np.log(scan(scheme, "left", (fitting, fitting)).modulus)
    assert np.polyfit(np.arange(100), sizes[-100:], 1)[0] == pytest.approx(predicted, rel=0.01)


@pytest.mark.parametrize(
    ("change", "images"),
    [
        ({}, 8),
        ({"about": {"qy": "0.02"}}, 4),
        ({"about": {"qy": "0.02", "qz": "0.01"}}, 2),
        ({"boundary": ["missing[n+1, 0] = f_post[n, 0, 1, 1]"]}, 4),
    ],
)
def test_a_symmetry_is_used_only_where_the_scheme_has_it(change, images):
    assert 1 + len(side_symmetries(load_scheme({"extends": "d3q19-isothermal", **change}), "left")) == images


@pytest.mark.slow
def test_the_bulk_in_3d_is_unstable_where_the_2d_one_that_it_contains_barely_is():
    flat, full = (load_scheme(name, omega=1.99, speed=0.0987) for name in ("d2q9-isothermal", "d3q27-isothermal"))
    assert 1 < growing_plane_wave(flat).modulus < 1.0003
    assert growing_plane_wave(full).modulus == pytest.approx(growing_plane_wave(flat).modulus, abs=1e-6)


def test_a_product_of_two_vectors_along_the_boundary_must_say_so():
    rule = {"boundary": ["missing[n+1, 0] = opposite_post[n, 0] + ct*ut_wall/6"]}
    load_scheme({"extends": "d2q9-isothermal", **rule})
    with pytest.raises(InputError, match=r"'ct' has two components: write a product of two as dot\(a, b\)"):
        load_scheme({"extends": "d3q19-isothermal", **rule})
