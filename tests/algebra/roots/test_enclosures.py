"""Polynomials are built from their roots, which the disks must then hold."""

import numpy as np
import pytest
from flint import acb, acb_poly, ctx
from sympy import sqrt

from lbmverify.algebra.quotient_ring import QuotientRing, Z
from lbmverify.algebra.roots.aberth import first_guesses, multiplied
from lbmverify.algebra.roots.approximate import distinct, precise_roots, rounded_roots, zeros
from lbmverify.algebra.roots.enclosures import EnclosedRoots
from lbmverify.algebra.roots.functions import BallPolynomial


def scattered(seed, count):
    generator = np.random.default_rng(seed)
    return generator.normal(size=count) + 1j * generator.normal(size=count)


def enclosed(roots, real=False, guesses=None):
    function = BallPolynomial(lambda: 3 * acb_poly.from_roots(roots), len(roots), real)
    return EnclosedRoots(function, first_guesses(function) if guesses is None else guesses)


def assert_each_disk_holds_its_count(found, roots):
    assert sum(disk.count for disk in found.disks) == len(roots)
    with ctx.workprec(2000):
        for disk in found.disks:
            assert sum(abs(acb(root) - disk.centre) <= disk.radius for root in roots) == disk.count


@pytest.mark.parametrize("seed", range(6))
def test_the_disks_hold_the_roots_and_shrink_about_them(seed):
    roots, real = scattered(seed, 3 + 5 * seed).tolist(), seed % 2 == 1
    if real:
        roots += [0.5, *np.conj(roots).tolist()]
    found = enclosed(roots, real)
    assert_each_disk_holds_its_count(found, roots)
    assert found.is_alone(0)
    before = found.disks[0].radius
    found.refine(0)
    assert found.disks[0].radius < before / 4
    assert_each_disk_holds_its_count(found, roots)


@pytest.mark.parametrize("size", [2, 3])
def test_roots_that_doubles_cannot_tell_apart_are_parted(size):
    with ctx.workprec(200):
        roots = [acb(-1), acb(0, 2), *(1 + k * acb(1, k) * acb(2) ** -100 for k in range(size))]
    found = enclosed(roots)
    for _ in range(12):
        assert_each_disk_holds_its_count(found, roots)
        clusters = [index for index, disk in enumerate(found.disks) if disk.count > 1]
        if clusters:
            found.refine(clusters[0])
    assert len(found.disks) == len(roots)


def test_the_roots_on_a_coarse_mesh_guide_those_on_a_fine_one():
    coarse, fine = (np.exp(2j * np.pi * np.arange(count) / count) for count in (16, 50))
    assert_each_disk_holds_its_count(enclosed(fine.tolist(), guesses=multiplied(coarse, 50)), fine.tolist())


@pytest.mark.parametrize("count", range(1, 5))
def test_rounded_roots_are_those_put_in(count):
    roots = scattered(count, count) * 100.0 ** np.arange(count)
    (found,) = rounded_roots(np.poly(roots)[None, ::-1])
    assert sorted(found, key=abs) == pytest.approx(sorted(roots, key=abs), rel=1e-9)


def test_precise_roots_include_multiple_and_irrational_ones():
    with ctx.workprec(512):
        found = precise_roots(acb_poly.from_roots([1, 1, 2j]))
        assert (len(found), list(map(complex, distinct(found)))) == (3, pytest.approx([2j, 1]))
        for number in (sqrt(2), sqrt(9)):
            ring = QuotientRing([number])
            found = distinct(zeros(ring, ring.element((Z - number) * (Z + 1))))
            assert list(map(complex, found)) == pytest.approx([-1, float(number)])
