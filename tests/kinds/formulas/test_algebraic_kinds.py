import pytest

LAX_WENDROFF = """
          parameters: {C: -1/2, a: 1}
          bulk: u[n+1, j] = u[n, j] - C/2*(u[n, j+1] - u[n, j-1]) + C^2/2*(u[n, j+1] - 2*u[n, j] + u[n, j-1])
          left: ["u[n+1, 0] = a*u[n, 1]"]
          right: ["u[n+1, J-1] = g"]"""


def claim(kind, expect, ranges, more=""):
    scheme = "" if kind == "formula" else f"scheme:{LAX_WENDROFF}"
    return f"""
        id: test
        kind: {kind}
        {scheme}
        for: {ranges}
        expect: {expect}
        {more}
    """


def assert_status(outcome, status):
    assert outcome.status == status, outcome.reason
    assert status != "pass" or outcome.evidence == "proved"


@pytest.mark.parametrize(
    ("expect", "status"),
    [
        ("{conditions: [x*(1 - x) <= 1/4]}", "pass"),
        ("{conditions: [x*(1 - x) < 1/4]}", "fail"),
        ("{conditions: [x < 1]}", "fail"),
        ("{conditions: [abs(x^2 - 1/2) > 1e-30]}", "fail"),
        ("{conditions: [(3*x - 1)/(3*x - 1) == 1]}", "fail"),
        ("{conditions: [x == 1/3 or (3*x - 1)/(3*x - 1) == 1]}", "pass"),
        ("{conditions: [not 1/(3*x - 1)^2 < 0]}", "fail"),
        ("{equal: {sqrt(x^2 + 2*x + 1): x + 1}}", "pass"),
        ("{equal: {cos(2*x): 1 - 2*sin(x)^2}}", "pass"),
        ("{equal: {cos(2*x): 1 - sin(x)^2}}", "fail"),
        ("{equal: {(x^2 - 1/9)/(x - 1/3): x + 1/3}}", "fail"),
        ("{equal: {abs(x - 1e-12): x - 1e-12}}", "fail"),
    ],
)
def test_formulas(verified, expect, status):
    assert_status(verified(claim("formula", expect, '{x: "(0, 1]"}')), status)


@pytest.mark.parametrize(
    ("expect", "given", "status"),
    [
        ("{stable: 1, unstable: 1, product: (C + 1)/(C - 1)}", "", "pass"),
        ("{stable: 2}", "", "fail"),
        ("{product: (C - 1)/(C + 1)}", "", "fail"),
        ("{conditions: [abs(product) < 1]}", "", "pass"),
        ("{conditions: [abs(product) < 1 - 1e-12]}", "", "fail"),
        ("{equation: z - 1 + C/2*(kappa - 1/kappa) - C^2/2*(kappa - 2 + 1/kappa)}", "", "pass"),
        ("{equation: z - 1 + C/2*(kappa - 1/kappa)}", "", "fail"),
        ("{equation: (53*C + 17)*(z - 1 + C/2*(kappa - 1/kappa) - C^2/2*(kappa - 2 + 1/kappa))}", "", "fail"),
        ("{roots: [1, (C + 1)/(C - 1)]}", "{z: 1}", "pass"),
        ("{roots: [1]}", "{z: 1}", "fail"),
        ("{kappa_plus: 1, kappa_minus: (C + 1)/(C - 1)}", "{z: 1}", "pass"),
        ("{kappa_minus: 1}", "{z: 1}", "fail"),
        ("{kappa_plus: -1}", "{z: 1 - 2*C^2}", "inconclusive"),
        ("{group_velocity: C}", "{z: 1, kappa: 1}", "pass"),
        ("{group_velocity: -C}", "{z: 1, kappa: 1}", "fail"),
        ("{group_velocity: C}", "{z: 1, kappa: -1}", "fail"),
        ("{group_velocity: C}", "", "error"),
    ],
)
def test_the_roots_of_lax_wendroff(verified, expect, given, status):
    assert_status(verified(claim("roots", expect, '{C: "(-1, 0)"}', given and f"given: {given}")), status)


def test_a_root_that_is_lost_at_one_point_refutes_the_count(verified):
    outcome = verified(claim("roots", "{stable: 1}", '{a: "(0, 1)", C: "(a - 17/53)^2 - 1"}'))
    assert outcome.counterexample.parameters == "a = 17/53, C = -1"


# With z = kappa from the rule, the bulk leaves (kappa - 1) ((2 + C - C^2) kappa + C + C^2) = 0.
BOTH = "{z: 1, kappa: 1}, {z: C/(C - 2), kappa: C/(C - 2)}"


@pytest.mark.parametrize(
    ("expect", "ranges", "status"),
    [
        (f"{{roots: [{BOTH}]}}", "(-1, 0)", "pass"),
        (f"{{roots: [{BOTH}]}}", "[-1, 0)", "fail"),
        (f"{{among: [{BOTH}]}}", "(-1, 1/3)", "fail"),
        ("{roots: [{z: 1, kappa: 1}]}", "(-1, 0)", "fail"),
        ("{among: [{z: 1, kappa: 1}]}", "[-1, 0)", "pass"),
        ("{among: [{z: 1, kappa: -1}]}", "(-1, 0)", "fail"),
        ("{resultant: (z - 1)*((C - 2)*z - C), kappa: z, symbol: z - kappa}", "(-1, 0)", "pass"),
        ("{resultant: (z - 1)*((C - 2)*z + C)}", "(-1, 0)", "fail"),
        ("{resultant: (z - 1)*((C - 2)*z - C)*(53*C + 17)}", "(-1, 0)", "fail"),
        ("{kappa: -z}", "(-1, 0)", "fail"),
        ("{symbol: kappa - z}", "(-1, 0)", "fail"),
    ],
)
def test_the_eigenvalue_problem_of_lax_wendroff(verified, expect, ranges, status):
    assert_status(verified(claim("boundary-roots", expect, f'{{C: "{ranges}"}}')), status)


def test_the_figure_has_the_moduli_of_the_roots(verified):
    """With z = kappa/2, the bulk leaves (1 + C - C^2) kappa^2 - 2 (1 - C^2) kappa - C - C^2 = 0."""
    outcome = verified(claim("boundary-roots", "{kappa: 2*z}", '{a: 1/2, C: "(-1, 0)"}', "given: {figure: true}"))
    frequencies, roots = (panel.series[0] for panel in outcome.figures[0].panels)
    at_half = [y for x, y in zip(roots.x, roots.y, strict=True) if x == -0.5]
    assert sorted(at_half) == pytest.approx([3 - 8**0.5, 3 + 8**0.5], rel=1e-5)
    assert roots.y == pytest.approx([2 * y for y in frequencies.y], rel=1e-4)
