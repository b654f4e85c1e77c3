"""Claims about every mesh and every order: true ones are proved, and one that is false only far out is never green."""

import pytest

UPWIND = '{parameters: {C: 1/2}, bulk: "u[n+1, j] = (1 - C)*u[n, j] + C*u[n, j-1]", left: ["u[n+1, 0] = g"]}'
# Its characteristic polynomial is Chebyshev's U_J(z/2), so it is J + 1 at z = 2, with the slope J (J + 1)(J + 2)/6.
AVERAGE = '{bulk: "u[n+1, j] = u[n, j-1] + u[n, j+1]", left: ["u[n, -1] = 0"], right: ["u[n, J] = 0"]}'
SHIFT = '{parameters: {a: 1/2}, bulk: "u[n+1, j] = a*u[n, j-1]", periodic: true}'
# The rule makes (1 - kappa/2)^sigma vanish, where nodes count from that boundary. The smaller root is 2 at z = 13/2.
HALVING = """
  parameters: {sigma: 1}
  bulk: u[n+1, j] = %s*u[n, j-1] + %s*u[n, j+1]
  %s: ["u[n, %s] = -sum((-1/2)^k*binomial(sigma, k)*u[n, %s], k, 1, sigma)"]
  %s: ["u[n, %s] = 0"]"""
HALVING_LEFT = HALVING % (9, 1, "left", "-1", "k - 1", "right", "J")
HALVING_RIGHT = HALVING % (1, 9, "right", "J", "J - k", "left", "-1")
POLYNOMIAL, ON_UPWIND = "characteristic-polynomial", '{J: 2.., C: "(0, 1)"}'
CHI = "{equal: {chi(z): 'z*(z - 1 + C)^(J - 1) + %s'}}"
ENTRY = "{blocks: [['if(i == 0, 0, if(j == i, 1 - C, if(j == i - 1, C, 0))) + %s']]}"


@pytest.fixture
def outcome(verified):
    def of(kind, scheme, values, expect, more=""):
        return verified(f"id: x\nkind: {kind}\nscheme: {scheme}\nfor: {values}\nexpect: {expect}\n{more}")

    return of


@pytest.mark.parametrize(
    "claim",
    [
        (POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "0"),
        (POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "if(J < 2, 1, 0) + J - 2*floor(J/2) - mod(J, 2) + abs(J - 1) - J + 1"),
        (POLYNOMIAL, UPWIND, ON_UPWIND, "{multiplicities: {1 - C: J - 1, 0: 1, 2: 0}}"),
        (POLYNOMIAL, UPWIND, '{m: 1.., J: 2*m, C: "(0, 1)"}', "{equal: {chi(-C): C}}"),
        (POLYNOMIAL, AVERAGE, "{J: 2..}", "{equal: {chi(2): J + 1, chi(-z): (-1)^J*chi(z), pencil(z): chi(z)}}"),
        (POLYNOMIAL, AVERAGE, "{J: 2..}", "{multiplicities: {0: 'mod(J, 2)'}}"),
        (POLYNOMIAL, SHIFT, '{J: 2.., a: "(0, 3)"}', "{equal: {chi(z): z^J - a^J}}"),
        ("newton", AVERAGE, "{J: 2..}", "{estimate: -6/(J*(J + 2))}", "given: {z: 2}"),
        ("matrix", UPWIND, ON_UPWIND, ENTRY % "0"),
        ("matrix", SHIFT, "{J: 2..}", "{blocks: [['if(j == i - 1 or i == 0 and j == J - 1, a, 0)']]}"),
        ("limit-spectrum", SHIFT, '{J: 2.., a: "(0, 3)"}', "{eigenvalues: [a*exp(2*pi*sqrt(-1)*k/J)]}"),
        ("counting", HALVING_LEFT, "{sigma: 1..}", "{limit: sigma}", "given: {z: 13/2}"),
        ("counting", HALVING_RIGHT, "{sigma: 1..}", "{limit: sigma}", "given: {z: 13/2}"),
        ("limit-spectrum", HALVING_LEFT, "{sigma: 1..}", "{isolated: [{z: 13/2, multiplicity: sigma}]}"),
    ],
    ids=lambda claim: claim[3],
)
def test_a_true_claim_is_proved(outcome, claim):
    found = outcome(*claim)
    assert (found.status, found.evidence, found.sampled) == ("pass", "proved", False), found.reason


@pytest.mark.parametrize(
    ("claim", "member"),
    [
        ((POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "if(J == 30, 1, 0)"), "J = 30"),
        ((POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "if(J == 150, 1, 0)"), "J = 150"),
        ((POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "floor(J/100)"), "J = 10"),
        ((POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "max(J - 90, 0)"), "J = 91"),
        ((POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "product(J - k, k, 2, 25)"), "J = 26"),
        ((POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "product(2^J - 2^k, k, 2, 12)"), "J = 13"),
        ((POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "if(mod(J, 11) == 0, C, 0)"), "J = 11"),
        ((POLYNOMIAL, UPWIND, ON_UPWIND, "{multiplicities: {1 - C: 'min(J - 1, 20)'}}"), "J = 22"),
        ((POLYNOMIAL, UPWIND, '{J: 2.., C: "(0, 1]"}', "{multiplicities: {0: 1}}"), "C = 1"),
        ((POLYNOMIAL, AVERAGE, "{J: 2..}", "{multiplicities: {0: 0}}"), "J = 5"),
        (("newton", AVERAGE, "{J: 2..}", "{estimate: '-6/(J*(J + 2))*(J - 70)/(J - 70)'}", "given: {z: 2}"), "J = 70"),
        (("matrix", UPWIND, ON_UPWIND, ENTRY % "if(i - j == 12 and J - i == 9, 1, 0)"), "J = 21"),
        (("matrix", UPWIND, ON_UPWIND, ENTRY % "if(i == 40, 1, 0)"), "J = 41"),
        (("counting", HALVING_LEFT, "{sigma: 1..}", "{limit: 'min(sigma, 9)'}", "given: {z: 13/2}"), "sigma = 10"),
        (
            ("spectrum", "d1q2-extrapolation", "{sigma: 2, omega: 1.95, C: -4/5, J: 28..}", "{verdict: stable}"),
            "J = 29",
        ),
    ],
    ids=lambda each: each if isinstance(each, str) else each[3],
)
def test_a_claim_is_refuted_at_the_member_where_it_is_false(outcome, claim, member):
    found = outcome(*claim)
    assert found.status == "fail", found.reason
    assert member in found.counterexample.parameters


@pytest.mark.parametrize(
    "claim",
    [
        (POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "floor(sqrt(J)/1000)"),
        (POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "if(J*C > 1000, 1, 0)"),
        (POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "sum(floor(k/1000), k, 1, J)"),
        (POLYNOMIAL, UPWIND, ON_UPWIND, CHI % "if(J == 10^9, 1, 0)"),
        (POLYNOMIAL, UPWIND, "{J: 2.., C: 1/J}", "{multiplicities: {999/1000: 0}}"),
        (POLYNOMIAL, AVERAGE, "{J: 2..}", "{multiplicities: {2*cos(pi/101): 0}}"),
        (POLYNOMIAL, AVERAGE, "{J: 2..}", "{equal: {(chi(2) - 500)/(chi(2) - 500): 1}}"),
        ("matrix", UPWIND, ON_UPWIND, ENTRY % "if(i*j == 9991, 1, 0)"),
        ("matrix", UPWIND, ON_UPWIND, ENTRY % "if(i + j == 900, 1, 0)"),
        ("matrix", UPWIND, ON_UPWIND, ENTRY % "binomial(j, 700)"),
        ("matrix", UPWIND, ON_UPWIND, ENTRY % "if(J == 10^6, 1, 0)"),
    ],
    ids=lambda claim: claim[3],
)
def test_a_claim_that_is_false_out_of_reach_is_inconclusive(outcome, claim):
    assert outcome(*claim).status == "inconclusive"


def test_a_verdict_is_certified_for_every_mesh(outcome):
    found = outcome("spectrum", "d1q2-extrapolation", "{sigma: 2, omega: 1.95, C: -4/5, J: 30..}", "{verdict: stable}")
    assert (found.status, found.evidence) == ("pass", "certified")


def test_the_proof_shows_its_closed_form(outcome):
    found = outcome("newton", AVERAGE, "{J: 2..}", "{estimate: -6/(J*(J + 2))}", "given: {z: 2}")
    *_, members, _, closed_form = found.tables[-1].rows[-1]
    assert members == "$J = n + 4$"
    assert all(f"n + {k}" in closed_form for k in (4, 5, 6))  # The slope is J (J + 1)(J + 2)/6.
