"""Sums over pairs by a tree, against the same sums term by term."""

import numpy as np
import pytest

from lbmverify.algebra.roots.pair_sums import log_distance_sums, neighbours, reciprocal_sums

GENERATOR = np.random.default_rng(0)
CIRCLE = np.exp(2j * np.pi * np.arange(1201) / 1201)
CLOUD = GENERATOR.standard_normal(769) + 1j * GENERATOR.standard_normal(769)
SETS = {
    "few": CLOUD[:7],
    "circle": CIRCLE,
    "cloud": CLOUD,
    "segment": np.cos(np.pi * (np.arange(768) + 0.5) / 768) + 0j,
    "clusters and outliers": np.concatenate([CIRCLE, 0.3 + 1e-12 * CLOUD[:90], 1e-40 * CLOUD[:60], [1e9, -1e6j]]),
    "every scale": 0.9 ** np.arange(900) * CIRCLE[:900],
}


def differences(z):
    return np.ma.masked_array(z[:, None] - z, np.eye(len(z), dtype=bool))


@pytest.mark.parametrize("name", SETS)
def test_the_sums_of_logarithms_are_close_lower_bounds(name):
    z = SETS[name]
    shortfall = np.ma.log(abs(differences(z))).sum(axis=1) - log_distance_sums(z)
    assert shortfall.min() > -1e-10
    assert shortfall.max() < 1e-3


def test_the_remainder_is_taken_off():
    """Points in one heap make every neglected term as large as it can be."""
    z = np.concatenate([1 + 1e-9 * CLOUD[:383], [0.0], np.linspace(4.1, 4.2, 384)])
    assert (log_distance_sums(z) <= np.ma.log(abs(differences(z))).sum(axis=1) + 1e-10).all()


@pytest.mark.parametrize("size", [5, 700])
def test_points_that_coincide_or_are_lost_give_no_bound(size):
    with np.errstate(all="ignore"):
        assert list(np.isneginf(log_distance_sums(np.append(CLOUD[:size], CLOUD[0]))).nonzero()[0]) == [0, size]
        assert np.isnan(log_distance_sums(np.append(CLOUD[:size], np.nan))).all()


@pytest.mark.parametrize("name", SETS)
@pytest.mark.parametrize("stride", [1, 3, 200])
def test_the_sums_of_reciprocals_are_close(name, stride):
    z = SETS[name]
    active, terms = np.arange(0, len(z), stride), 1 / differences(z)
    assert (abs(reciprocal_sums(z, active) - terms.sum(axis=1)[active]) < 0.01 * abs(terms).sum(axis=1)[active]).all()


def test_a_neighbour_on_a_curve_is_the_next_point():
    np.testing.assert_allclose(abs(neighbours(CIRCLE) - CIRCLE), abs(CIRCLE[1] - 1))
