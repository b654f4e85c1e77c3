"""Limit spectra over regions, on matrices that are known by hand: a claim that is false in a sliver is not proved."""

import pytest

# The limit is b ± 2 sqrt(ac). The ghost value binds the wave kappa = 1/ghost, if that is the smaller root.
TRIDIAGONAL = """
  parameters: {a: 1/8, b: 1/4, c: 1/2, ghost: 0}
  bulk: u[n+1, j] = a*u[n, j-1] + b*u[n, j] + c*u[n, j+1]
  left: ["u[n, -1] = ghost*u[n, 0]"]
  right: ["u[n, J] = 0"]"""
# The limit is the part of the unit circle with |Im z| <= |C|.
LEAP_FROG = """
  parameters: {C: 1/2}
  bulk: u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])
  left: ["u[n, -1] = 0"]
  right: ["u[n, J] = 0"]"""
LET = "let: {i: sqrt(-1), bound: a*ghost + b + c/ghost, half: 2*sqrt(a*c)}"
POSITIVE, PERIODIC, AT_BOUND = (
    '{a: "(0, 2]", b: "[-1, 1]"}',
    "{ends: circulant}",
    "{z: bound, function: 1 - ghost*kappa}",
)
ARCS = "{curves: [{z: [exp(i*theta), -exp(i*theta)], from: -asin(?), to: asin(?)}]}"
CLAIMS = [
    (TRIDIAGONAL, POSITIVE, "{}", "{segments: [[b - half, 'b + ?']]}", "half", ["if(a == 3/7, 0, half)", "half*0.999"]),
    (TRIDIAGONAL, '{a: "[-1, ?]"}', "{}", "{segments: [[b - i*sqrt(-2*a), b + i*sqrt(-2*a)]], isolated: []}", "1", []),
    (TRIDIAGONAL, POSITIVE, "{}", "{segments: [[b - half, b], [b + ?, b + half]]}", "0", ["half/1000"]),
    (TRIDIAGONAL, POSITIVE, "{}", "{curves: [{z: b + half*cos(theta), from: 0, to: ?}]}", "pi", ["3"]),
    (TRIDIAGONAL, POSITIVE, "{}", "{curves: [{z: b + half*sin(theta), from: ?, to: pi/2}]}", "-pi/2", ["-pi/3"]),
    (
        TRIDIAGONAL,
        POSITIVE,
        PERIODIC,
        "{curves: [{z: a/exp(i*theta) + b + c*exp(i*theta), from: 0, to: ?}]}",
        "2*pi",
        ["pi"],
    ),
    (TRIDIAGONAL, '{a: "(0, ?]"}', "{}", "{in_unit_disk: true}", "9/32", ["9/32 + 1e-12"]),
    (TRIDIAGONAL, '{a: "(0, 1)", b: ?}', "{}", "{symmetric: true}", "0", ["1e-12"]),
    (TRIDIAGONAL, '{a: "(0, 1)", c: ?}', "{}", "{periodic: true, enclosed: true}", "a", ["a + 1e-12"]),
    (TRIDIAGONAL, '{ghost: "(?, 6]"}', "{}", "{isolated: [{z: bound}]}", "2", ["2 - 1e-12"]),
    (TRIDIAGONAL, '{ghost: "[-2, ?]"}', "{}", "{isolated: [], adds: []}", "2", ["2 + 1e-12"]),
    (TRIDIAGONAL, '{ghost: "(2, 6]", b: "[?, 1]"}', "{}", "{adds: [bound]}", "-1/2", ["-0.5001"]),  # The point meets 0.
    (
        TRIDIAGONAL,
        '{ghost: "(0, 6]"}',
        "{}",
        "{isolated: [{z: bound, multiplicity: 'if(ghost ? 2, 1, 0)'}]}",
        ">",
        [">="],
    ),
    (LEAP_FROG, '{C: "(0, 1)"}', "{}", ARCS, "C", ["C^2"]),
    (TRIDIAGONAL, '{ghost: "(2, 6]"}', AT_BOUND, "{limit: ?}", "1", ["'if(ghost^2 == 7, 2, 1)'"]),
    (TRIDIAGONAL, '{ghost: "(2, 6]"}', AT_BOUND, "{zero_order: ?}", "1", ["'if(ghost^2 == 7, 2, 1)'"]),
    (TRIDIAGONAL, '{ghost: "(2, ?)"}', "{z: 7/8, function: 1 - ghost*kappa}", "{limit: 0, zero_order: 0}", "4", ["5"]),
]


def spec(scheme, values, given, expect):
    kind = "counting" if "function" in given else "limit-spectrum"
    names = LET if scheme == TRIDIAGONAL else "let: {i: sqrt(-1)}"
    return f"id: x\nkind: {kind}\nscheme: {scheme}\n{names}\nfor: {values}\ngiven: {given}\nexpect: {expect}\n"


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: f"{claim[1]} {claim[3]}")
def test_the_true_claim_is_proved_and_the_false_ones_fail(verified, claim):
    *parts, true, false = claim
    text = spec(*parts)
    found = verified(text.replace("?", true))
    assert (found.status, found.evidence, found.sampled) == ("pass", "proved", False), found.reason or found.notes
    for each in false:
        found = verified(text.replace("?", each))
        assert found.status == "fail", (each, found.reason)


def test_a_hole_between_the_sampled_points_is_found_at_a_point(verified):
    found = verified(spec(TRIDIAGONAL, "{ghost: 0}", "{}", "{segments: [[-1/4, 0.3001], [0.3002, 3/4]]}"))
    assert (found.status, found.evidence) == ("fail", "certified")


def test_a_set_in_decimals_holds_to_the_tolerance_at_a_point(verified):
    found = verified(spec(TRIDIAGONAL, "{a: 1, b: 0}", "{}", "{segments: [[-1.414213562, 1.414213562]]}"))
    assert (found.status, found.evidence) == ("pass", "measured")


def test_a_boundary_that_removes_a_term_is_not_proved_away(verified):
    """At C = -1 every eigenvalue of E1 is 0, though the bulk's curves are a circle and two segments."""
    text = """
        id: x
        kind: limit-spectrum
        scheme: d1q2
        for: {omega: 1/2, C: "[-1, 0]"}
        given: {route: fd, generic: [omega, C]}
        let: {middle: sqrt(9 - C^2)/4, half: sqrt(1 - C^2)/4}
        expect:
          curves: [{z: sqrt(1/2)*exp(sqrt(-1)*theta), from: 0, to: 2*pi}]
          segments: [[middle - half, middle + half], [-middle - half, -middle + half]]
    """
    assert verified(text.replace("[-1, 0]", "(-1, 0]")).evidence == "proved"
    assert "C = -1" in verified(text).counterexample.parameters
