"""Random linear forms, against FLINT's dense characteristic polynomial and its own root finder."""

import random

import pytest
import sympy
from flint import arb, ctx, fmpq, fmpq_mat
from sympy import ImmutableMatrix, Rational

from lbmverify.algebra.polynomials import univariate
from lbmverify.analysis.spectra.mesh.characteristic import family_of
from lbmverify.analysis.spectra.mesh.fine_meshes import settling_mesh
from lbmverify.analysis.spectra.mesh.spectrum import spectrum
from lbmverify.analysis.spectra.mesh.threshold import mesh_threshold
from lbmverify.scheme.linear import BoundaryRows, LinearForm
from lbmverify.scheme.matrices import circulant, smallest_mesh, step_matrix, toeplitz


def random_form(seed):
    """Return a form with sparse blocks, boundary memory and entries so simple that coincidences are common."""
    generator = random.Random(seed)
    size, before, after = generator.choice(
        [(1, 1, 1), (1, 2, 1), (1, 2, 2), (1, 0, 2), (2, 1, 1), (2, 1, 1), (3, 1, 0)]
    )
    values = generator.choice(
        [[1, -1], [Rational(k, 4) for k in (-2, -1, 1, 2)], [Rational(k, 11) for k in range(-5, 6)]]
    )
    density = generator.choice([0.3, 0.6, 1])

    def block(rows, columns):
        entries = [generator.choice(values) if generator.random() < density else 0 for _ in range(rows * columns)]
        return ImmutableMatrix(rows, columns, entries)

    def rows(needed):
        memory, nodes = generator.choice([(), (), ("m",)]), needed + generator.choice([0, 0, 1])
        reach = nodes + generator.randint(0, 2)
        return BoundaryRows(memory, nodes, reach, block(len(memory) + size * nodes, len(memory) + size * reach), (), {})

    def names(letter):
        return tuple(f"{letter}{i}" for i in range(size))

    stencil = {offset: block(size, size) for offset in range(-before, after + 1)}
    sides = {"left": rows(before), "right": rows(after)}
    unit, reach = ImmutableMatrix.eye(size), max(2, *(side.reach for side in sides.values()))
    return LinearForm(names("f"), stencil, sides, unit, names("u"), unit, sympy.S.One, reach)


def dense_polynomial(form, points):
    matrix = step_matrix(form, points)
    dense = fmpq_mat(matrix.size, matrix.size)
    for at, entry in matrix.entries.items():
        dense[at] = fmpq(entry.p, entry.q)
    return dense.charpoly()


def reference_roots(form, points):
    """Return (root, multiplicity, place). At 300 bits, a root that cannot be told from the circle is on it."""
    with ctx.workprec(300):
        roots = dense_polynomial(form, points).numer().complex_roots()
        return [(z, m, "inside" if abs(z) < 1 else "outside" if abs(z) > 1 else "on") for z, m in roots]


def check_spectrum(form, points):
    found, roots = spectrum(form, points), reference_roots(form, points)
    for place in ("inside", "on", "outside"):
        assert getattr(found, place) == sum(m for _, m, own in roots if own == place)
    with ctx.workprec(300):
        for each in found.eigenvalues:
            near = [(z, m) for z, m, _ in roots if abs(complex(z) - each.value) < 1e-6]
            assert sum(m for z, m in near if not abs(z - each.centre) > each.radius) >= each.multiplicity
        assert max((abs(z) for z, _, _ in roots), key=arb.mid).overlaps(found.radius_enclosure)
    assert found.radius_enclosure.rad() < 1e-8


@pytest.mark.parametrize("seed", range(60))
def test_the_characteristic_polynomial_is_the_dense_one(seed):
    form = random_form(seed)
    for version in (form, toeplitz(form), circulant(form)):
        for points in (smallest_mesh(version), smallest_mesh(version) + 3, 13):
            assert univariate(family_of(version).polynomial(points), 0) == dense_polynomial(version, points)


@pytest.mark.parametrize("seed", range(40))
def test_the_disks_hold_the_roots_and_the_counts_are_right(seed):
    form = random_form(seed)
    check_spectrum(form, (52 + seed % 4) // form.size)


@pytest.mark.parametrize("seed", range(40, 60))
def test_so_they_are_on_a_periodic_mesh(seed):
    check_spectrum(circulant(random_form(seed)), 10 + seed % 3)


@pytest.mark.parametrize("seed", range(60, 80))
def test_the_quick_verdicts_are_those_of_the_whole_spectrum(seed):
    form = random_form(seed)
    found = mesh_threshold(form, 18)
    meshes = range(found.first, found.checked + 1)
    assert found.unstable == tuple(points for points in meshes if not spectrum(form, points).stable)


@pytest.mark.slow
def test_the_count_outside_is_linear_in_the_mesh_once_it_has_settled():
    certified = 0
    for form in map(random_form, range(80, 120)):
        if settled := settling_mesh(family_of(form), 24):
            certified += 1
            first, second, *later = (spectrum(form, settled + more).outside for more in (0, 1, 2, 7))
            assert later == [first + more * (second - first) for more in (2, 7)]
    assert certified >= 8
