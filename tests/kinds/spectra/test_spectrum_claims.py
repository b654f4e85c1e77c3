"""Each kind of claim about matrices passes what is true, and no more."""

import pytest

TRIDIAGONAL = '{bulk: "u[n+1, j] = a*u[n, j-1] + b*u[n, j+1]", parameters: {a: 1, b: 1}, periodic: true}'
COARSE = "{sigma: 2, omega: 1.95, C: -4/5}"


@pytest.fixture
def status(verified):
    def of(kind, values, expect, given="{ends: toeplitz}", scheme=TRIDIAGONAL, more=""):
        text = f"id: x\nkind: {kind}\nscheme: {scheme}\nfor: {values}\ngiven: {given}\nexpect: {expect}\n{more}"
        return verified(text).status

    return of


@pytest.mark.parametrize(
    ("values", "expect", "result"),
    [
        ("(1, 2)", '{blocks: [["if(j == i - 1, a, if(j == i + 1, b, 0))"]]}', "pass"),
        ("(1, 2)", '{blocks: [["if(j == i - 1, b, if(j == i + 1, a, 0))"]]}', "fail"),
        ("(1, 2)", "{blocks: [[0, 0]]}", "error"),
        ("(1, 2)", "{reducible: false}", "pass"),
        ("(1, 2)", "{reducible: true}", "fail"),
        ("(-1/1000, 7)", "{reducible: false}", "fail"),
    ],
)
def test_matrix(status, values, expect, result):
    assert status("matrix", f'{{J: 4, a: "{values}"}}', expect, more="evidence: proved") == result


@pytest.mark.parametrize(
    ("values", "expect", "result"),
    [
        ("(1, 2)", "{equal: {chi(z): z^3 - 2*a*b*z, pencil(z): chi(z)}}", "pass"),
        ("(1, 2)", "{equal: {chi(z): z^3 - a*b*z}}", "fail"),
        ("(1, 2)", "{multiplicities: {0: 1, 1: 0}}", "pass"),
        ("(1, 2)", "{multiplicities: {0: 2}}", "fail"),
        ("(1/3, 7)", "{multiplicities: {1: 0}}", "fail"),  # only at a = 1/2
        ("(1, 2)", "{solves: {(b*kappa^2/a)^4: 1}}", "pass"),
        ("(1, 2)", "{solves: {(b*kappa^2/a)^3: 1}}", "fail"),
        ("2", "{solves: {kappa: z/2 + sqrt(-1)}}", "fail"),  # true of one root kappa only
        ("(1, 2)", "{solves: {im(z): 0, conj(z): z, abs(z)^2: 2*a, abs(kappa)^2: a}}", "pass"),
        ("(-2, -1)", "{solves: {re(z): 0, conj(z): -z}}", "pass"),
        ("(-2, -1)", "{solves: {im(z): 0}}", "fail"),
        ("(-1/1000, 7)", "{solves: {abs(z)^2: z^2}}", "fail"),
        ("(1, 2)", "{solves: {conj(kappa): kappa}}", "fail"),
        ("2", "{solves: {(z - 2)/(z - 2): 1}}", "fail"),  # 2 is an eigenvalue
        ("(1, 2)", "{equal: {re(chi(z)): chi(z)}}", "fail"),
        ("1/3", "{values: {1: 0.33333333333333333333333}}", "pass"),
        ("1/3", "{values: {1: 0.33333333333333331483}}", "fail"),  # the nearest double
        ("1/3", "{values: {1: 0.333}}", "pass"),
        ("1/3", "{values: {1: 0.334}}", "fail"),
        ("(cos(1)^2 + sin(1)^2)/2", "{multiplicities: {1: 0}}", "fail"),
    ],
)
def test_characteristic_polynomial(status, values, expect, result):
    assert status("characteristic-polynomial", f'{{J: 3, a: "{values}"}}', expect) == result


@pytest.mark.parametrize(
    ("expect", "result"),
    [
        ("{verdict: unstable, outside: 2, on: 2, inside: 1, in_disk: 1, radius: 1.732, excess: 7.3e-1}", "pass"),
        ("{radius: 1.732050807568877293527446341505872366943}", "pass"),
        ("{radius: 1.732050807568877293527446341505872366942}", "fail"),
        ("{verdict: stable}", "fail"),
        ("{outside: 4}", "fail"),
        ("{on: 0}", "fail"),
        ("{inside: 3}", "fail"),
        ("{in_disk: 2}", "fail"),  # 1 is on the edge of the disk
        ("{excess: -7.3e-1}", "fail"),
    ],
)
def test_spectrum(status, expect, result):
    assert status("spectrum", "{J: 5}", expect, "{ends: toeplitz, disk: {centre: 2, radius: 1}}") == result


@pytest.mark.parametrize(("digits", "result"), [("1.000", "pass"), ("2.000", "fail"), ("0.999", "fail")])
def test_the_radius_of_the_others(status, digits, result):
    """The eigenvalues are -2 and -1."""
    scheme = '{bulk: "u[n+1, j] = (u[n, j-1] + u[n, j+1])/2 - 3/2*u[n, j]", periodic: true}'
    given = "{ends: toeplitz, disk: {centre: -2, radius: 1/2}}"
    assert status("spectrum", "{J: 2}", f"{{radius_of_others: {digits}}}", given, scheme) == result


def test_a_key_that_nothing_reads_is_pointed_out(verified):
    given = "{ends: toeplitz, disk: {centre: 0, radius: 1/2}}"
    text = f"id: x\nkind: spectrum\nscheme: {TRIDIAGONAL}\nfor: {{J: 5}}\ngiven: {given}\nexpect: {{inside: 1}}"
    assert "'disk' is given, but only 'in_disk' reads it" in verified(text).notes[0]


def test_a_generic_name_must_be_a_parameter(status):
    assert status("spectrum", "{J: 5}", "{on: 2}", "{ends: toeplitz, generic: [c]}") == "error"


def test_a_region_is_not_proved_across_a_point_with_a_shorter_matrix(status):
    """At omega = 1 the finite-difference scheme loses a time level, unless omega is generic."""
    claim = (
        "characteristic-polynomial",
        '{J: 5, omega: "(1/3, 2)"}',
        "{equal: {z*chi_own(z): (z + omega - 1)*chi_fd(z)}}",
    )
    assert status(*claim, "{generic: [omega]}", "d1q2", "evidence: proved") == "pass"
    assert status(*claim, "{}", "d1q2") == "fail"


def test_a_spectrum_needs_a_mesh(status):
    assert status("spectrum", "{a: 1}", "{outside: 0}") == "error"
    assert status("spectrum", "{J: 5/2}", "{outside: 0}") == "error"


@pytest.mark.parametrize(
    ("values", "given", "expect", "result"),
    [
        (COARSE, "{}", "{last_unstable: 29}", "pass"),
        (COARSE, "{}", "{last_unstable: 27}", "fail"),
        (COARSE, "{}", "{last_unstable: 900}", "fail"),
        (COARSE, "{last: 28}", "{last_unstable: 27}", "pass"),
        (COARSE, "{first: 30}", "{unstable: none}", "pass"),
        (COARSE, "{first: 29}", "{unstable: none}", "fail"),
        (COARSE, "{first: 30}", "{last_unstable: 0, unstable: []}", "pass"),
        (COARSE, "{first: 29}", "{last_unstable: 0}", "fail"),
        (COARSE, "{first: 29}", "{unstable: []}", "fail"),
        (COARSE, "{first: 27}", "{unstable: odd}", "fail"),
        (COARSE, "{first: 27}", "{unstable: [27, 29, 101]}", "fail"),
        (COARSE, "{first: 27, last: 30}", "{unstable: odd}", "pass"),
        (COARSE, "{first: 30, last: 27}", "{unstable: none}", "error"),
        (COARSE, "{first: 1}", "{unstable: none}", "error"),
        ("{omega: 2}", "{last: 20}", "{unstable: none}", "pass"),
        ("{omega: 2}", "{}", "{unstable: none}", "inconclusive"),
        ("{omega: 2}", "{}", "{last_unstable: 500}", "inconclusive"),
        ("{omega: 2}", "{}", "{unstable: all}", "fail"),
    ],
)
def test_mesh_threshold(status, values, given, expect, result):
    assert status("mesh-threshold", values, expect, given, "d1q2-extrapolation") == result
