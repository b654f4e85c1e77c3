"""Claims for every order of a rule. What is proved for all orders is held against one order far beyond those tried."""

import pytest

LEAP_FROG = "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])"
LAX_WENDROFF = "u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])"
EXTRAPOLATION = "d1q2-extrapolation"


def power_of(a, more=""):
    """Return D1Q2 with the rule that leaves (1 - a kappa)^sigma of a wave."""
    rule = f"sum(-(-({a}))^(k+1)*binomial(sigma, k+1)*fp[k], k, 0, sigma-1){more}"
    return f'{{extends: {EXTRAPOLATION}, parameters: {{a: 1}}, left: {{fp: "{rule}"}}}}'


def scalar(bulk, rule):
    ends = f'left: ["{rule}"], right: ["u[n+1, J-1] = 0"]'
    return f'{{parameters: {{C: -1/2, sigma: 1}}, bulk: "{bulk}", {ends}}}'


GHOST = scalar(LAX_WENDROFF, "u[n, -1] = sum((-1)^k*binomial(sigma, k+1)*u[n, k], k, 0, sigma-1)")
DIAGONAL = scalar(LEAP_FROG, "u[n+1, 0] = sum((-1)^(k+1)*binomial(sigma, k)*u[n+1-k, k], k, 1, sigma)")
LAGGED = scalar(LAX_WENDROFF, "u[n+1, 0] = sum((-1)^k*binomial(sigma, k+1)*u[n, k+1], k, 0, sigma-1)")
BURGERS = f"{{extends: {EXTRAPOLATION}, flux: u^2/2, about: {{u: -1/2}}, data: {{g: -1/2}}}}"
STABLE = "{verdict: stable}"
SYMBOL = "omega*(1 + C)/2*(z + 1 - omega)*(1 - kappa)^sigma/(z*kappa + omega - 1)"


def claim(kind, scheme, ranges, expect, more=""):
    return f"{{id: a, kind: {kind}, scheme: {scheme}, for: {{{ranges}}}, expect: {expect}, {more}}}"


@pytest.mark.parametrize(
    ("kind", "scheme", "ranges", "expect", "more"),
    [
        ("gks", power_of("1/2"), 'omega: 3/2, C: "(-1, 1)"', STABLE, ""),
        ("gks", power_of("-1"), 'omega: 1/2, C: "(0, 1)"', "{modes: [{z: -1, kappa: -1, pole_order: sigma}]}", ""),
        ("gks", power_of("2"), "omega: 1, C: 1/2", "{modes: [{z: 13/8, kappa: 1/2, pole_order: sigma}]}", ""),
        ("gks", power_of("a"), 'a: "(-1, 1)", omega: 1, C: 1/2', STABLE, ""),
        ("gks", GHOST, 'C: "[-1, 0)"', STABLE, ""),
        ("gks", DIAGONAL, 'C: "(-1, 0)"', STABLE, ""),
        ("gks", BURGERS, "omega: 3/2", STABLE, ""),
        ("gks", EXTRAPOLATION, "omega: 2", "{raw_modes: [{pole_order: 'max(sigma - 1, 0)'}]}", ""),
        ("gks", EXTRAPOLATION, 'omega: "(1, 2]"', STABLE, "where: omega < 2 or sigma == 1"),
        ("gks", EXTRAPOLATION, "omega: 3/2", STABLE, "given: {route: fd}"),
        ("reflection", EXTRAPOLATION, "omega: 8/5, C: 1/2", "{leading: 2^(sigma + 1)/3}", "given: {z: 1}"),
        ("reflection", power_of("1/2"), "omega: 1, C: 1/2", "{pole_order: 0}", "given: {z: 1}"),
        ("boundary-roots", EXTRAPOLATION, "omega: 3/2", f"{{symbol: {SYMBOL}}}", ""),
        ("boundary-roots", GHOST, "C: -1/2", "{roots: [{z: 1, kappa: 1}]}", ""),
        ("periodic", EXTRAPOLATION, "omega: 1", STABLE, ""),
    ],
)
def test_a_proof_for_every_order_agrees_with_a_high_order(verified, kind, scheme, ranges, expect, more):
    outcome = verified(claim(kind, scheme, f"sigma: 1.., {ranges}", expect, more))
    assert (outcome.status, outcome.evidence) == ("pass", "proved"), outcome.reason
    assert verified(claim(kind, scheme, f"sigma: 7, {ranges}", expect, more)).status == "pass"


@pytest.mark.parametrize(
    ("kind", "scheme", "ranges", "expect", "more", "first"),
    [
        ("gks", EXTRAPOLATION, "omega: 2", STABLE, "", 2),
        ("gks", EXTRAPOLATION, "omega: 1, C: 1/2", "{modes: [{pole_order: 'min(sigma, 7)'}]}", "", 8),
        ("gks", EXTRAPOLATION, 'omega: "[1, 2]"', STABLE, "where: omega < 2 or sigma > 7", 8),
        ("gks", power_of("a"), 'a: "(0, 1]", omega: 1, C: 1/2', STABLE, "", 1),
        ("reflection", EXTRAPOLATION, "omega: 1, C: 1/2", "{pole_order: 2*sigma - 1}", "given: {z: 1}", 2),
        ("boundary-roots", EXTRAPOLATION, "omega: 3/2", "{roots: [{z: 1, kappa: 1}, {z: 1/2, kappa: 1/5}]}", "", 2),
    ],
)
def test_the_first_order_that_breaks_a_claim_is_found(verified, kind, scheme, ranges, expect, more, first):
    outcome = verified(claim(kind, scheme, f"sigma: 1.., {ranges}", expect, more))
    assert outcome.status == "fail", outcome.reason
    assert f"sigma = {first}," in outcome.counterexample.parameters


@pytest.mark.parametrize(
    ("kind", "scheme", "expect"),
    [
        ("gks", power_of("1/2", " + binomial(sigma, 40)*fp[0]"), STABLE),
        ("gks", power_of("1/2", " + if(sigma < 40, 0, 9)*fp[0]"), STABLE),
        ("gks", power_of("1/2", " + (1/(sigma - 40) - 1/(sigma - 40))*fp[0]"), STABLE),
        ("gks", power_of("sigma/40"), STABLE),
        ("gks", EXTRAPOLATION, "{modes: [{pole_order: sigma + floor(sigma/40)}]}"),
        ("gks", EXTRAPOLATION, "{modes: [{pole_order: sigma, z: (sigma - 40)/(sigma - 40)}]}"),
        ("reflection", EXTRAPOLATION, "{pole_order: sigma + floor(sigma/40)}"),
        ("reflection", EXTRAPOLATION, "{leading: (1 + floor(sigma/40))*2^(sigma + 1)/3}"),
        ("boundary-roots", EXTRAPOLATION, f"{{symbol: {SYMBOL} + floor(sigma/40)}}"),
    ],
)
def test_a_claim_that_fails_only_from_order_40_is_not_green(verified, kind, scheme, expect):
    given = "given: {z: 1}" if kind == "reflection" else ""
    assert verified(claim(kind, scheme, "sigma: 1..3, omega: 8/5, C: 1/2", expect, given)).status == "pass"
    assert not verified(claim(kind, scheme, "sigma: 1.., omega: 8/5, C: 1/2", expect, given)).status.green


def test_a_rule_whose_modes_move_with_the_order_has_no_such_proof(verified):
    outcome = verified(claim("gks", LAGGED, "sigma: 1..", STABLE))
    assert not outcome.status.green


@pytest.mark.parametrize(("value", "status"), [("(-1)^J", "pass"), ("1", "fail")])
def test_the_reflection_on_every_mesh(verified, value, status):
    given = "given: {side: right, origin: left, z: -1}"
    assert verified(claim("reflection", "d1q2", "J: 4..", f"{{value: {value}}}", given)).status == status


@pytest.mark.parametrize(("power", "is_true"), [("sigma", True), ("min(sigma, 40)", False)])
def test_a_resultant_is_proved_for_every_order(verified, power, is_true):
    resultant = f"(z - 1)^{power}*(z + omega - 1)^(sigma - 1)*(z - omega + 1)"
    text = claim("boundary-roots", EXTRAPOLATION, "sigma: 2.., omega: 3/2, C: -1/2", f"{{resultant: '{resultant}'}}")
    assert verified(text).status.green == is_true
