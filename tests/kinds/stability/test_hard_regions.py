"""Regions whose proofs need the bulk decided by cells, a Jordan block of a triple root, or a vertex of high degree."""

import pytest
from flint import fmpq_mpoly_ctx, fmpq_poly

from lbmverify.algebra.reals import in_powers_of, real_roots, sign


@pytest.mark.parametrize(("magic", "status"), [("[1/4, 1]", "pass"), ("[1/100, 1]", "fail")])
def test_two_relaxation_times_are_stable_only_for_a_large_magic_number(verified, magic, status):
    claim = f"{{id: a, kind: periodic, scheme: d1q3-trt, for: {{omega: '(0, 2)', magic: '{magic}'}}, evidence: proved"
    assert verified(claim + ", expect: {verdict: stable}}").status == status


@pytest.mark.parametrize(("courant", "status"), [("(0, 1/2]", "pass"), ("[-1/2, 1/3]", "fail")])
def test_a_triple_eigenvalue_has_a_jordan_block_except_at_rest(verified, courant, status):
    claim = f"{{id: a, kind: periodic, scheme: d1q3-trt, for: {{omega: 2, C: '{courant}'}}, evidence: proved"
    assert verified(claim + ", expect: {verdict: unstable}}").status == status


def test_a_number_is_written_in_powers_of_another_only_if_it_is_in_its_field():
    _, fourth_root = real_roots([fmpq_poly([-2, 0, 0, 0, 1])])
    minus_root_two, _ = real_roots([fmpq_poly([-2, 0, 1])])
    _, root_three = real_roots([fmpq_poly([-3, 0, 1])])
    assert in_powers_of(fourth_root, minus_root_two) == fmpq_poly([0, 0, -1])
    assert in_powers_of(fourth_root, root_three) is None


def test_the_sign_at_a_point_of_high_degree_tells_conjugates_apart():
    x, y = fmpq_mpoly_ctx.get(("x", "y"), "lex").gens()
    minimal = fmpq_poly([-(3**40), 1, *[0] * 18, 7**30])
    low, high = real_roots([minimal])
    assert sign((x - y) * (x * y + 5), {0: high, 1: high.copy()}) == 0
    assert sign((x - y) * (x * y + 5), {0: high, 1: low}) == 1
