"""The kinds and sections on stability: true claims pass, false ones fail, and saved findings run."""

import json

import pytest

E2 = "scheme: d1q2-extrapolation\nfor: {sigma: 2, omega: 2, C: -1/2}"
STEADY = "scheme: d1q2-extrapolation\nfor: {sigma: 1, omega: 8/5, C: 1/2}"
BLOWS_UP = 'scheme: {bulk: "u[n+1, j] = u[n, j+1]", left: ["u[n+1, 0] = -u[n-1, 0]*3"], right: ["u[n+1, J-1] = 0"]}'


def claim(kind, setting, expect, given="{}"):
    return f"id: test\nkind: {kind}\n{setting}\ngiven: {given}\nexpect: {expect}\n"


@pytest.mark.parametrize(
    ("kind", "setting", "given", "true", "false"),
    [
        ("gks", E2, "{}", "{verdict: unstable}", "{verdict: stable}"),
        ("gks", E2, "{side: right}", "{raw_verdict: stable}", "{raw_verdict: unstable}"),
        ("gks", E2, "{}", "{modes: [{z: -1, kappa: 1}]}", "{modes: [{z: -1, kappa: -1}]}"),
        ("gks", E2, "{}", "{modes: [{order: 1, raw_order: 2}]}", "{modes: [{order: 2}]}"),
        ("gks", E2, "{}", "{modes: [{orders: {u: 1}}]}", "{modes: [{z: -1}, {z: -1}]}"),
        ("gks", E2, "{}", "{modes: [{group_velocity: 1/2}]}", "{modes: [{group_velocity: -1/2}]}"),
        ("gks", E2, "{}", "{kinds: {growing: 0, oscillating: 1}}", "{kinds: {steady: 1}}"),
        ("gks", E2, "{}", "{raw_kinds: {oscillating: 1}}", "{raw_modes: []}"),
        ("gks", E2, "{route: fd}", "{raw_modes: [{raw_order: 1}]}", "{raw_modes: [{raw_order: 2}]}"),
        ("gks", BLOWS_UP, "{}", "{modes: [{modulus: 1.732}, {z: sqrt(-3)}]}", "{modes: [{z: sqrt(-3)}]}"),
        (
            "gks",
            BLOWS_UP,
            "{}",
            "{modes: [{z: {re: 0.000, im: -1.732}}, {kind: growing}]}",
            "{modes: [{z: {re: 0.000, im: -1.733}}, {kind: growing}]}",
        ),
        ("periodic", E2, "{}", "{verdict: stable, dissipation: none}", "{dissipation: partial}"),
        (
            "periodic",
            STEADY,
            "{}",
            "{undamped: [{z: 1, kappa: 1}, {z: -1, kappa: -1}]}",
            "{undamped: [{z: 1, kappa: 1}]}",
        ),
        ("periodic", "scheme: d1q2\nfor: {C: 1}", "{}", "{cause: jordan-block}", "{cause: growth}"),
        ("reflection", STEADY, "{z: 1}", "{pole_order: 1, leading: 4/3}", "{leading: -4/3}"),
        ("reflection", STEADY, "{z: 1}", "{pole_order: [[1]]}", "{value: 4/3}"),
        ("reflection", STEADY, "{side: right}", "{formula: -1}", "{formula: -kappa_minus/kappa_plus}"),
    ],
)
def test_a_true_claim_passes_and_a_false_one_fails(verified, kind, setting, given, true, false):
    assert verified(claim(kind, setting, true, given)).status == "pass"
    assert verified(claim(kind, setting, false, given)).status == "fail"


@pytest.mark.parametrize("verdict", ["stable", "unstable"])
def test_no_gks_verdict_passes_on_an_unstable_bulk(verified, verdict):
    assert verified(claim("gks", "scheme: d1q2\nfor: {C: 2}", f"{{verdict: {verdict}}}")).status == "inconclusive"


def test_a_claim_that_is_false_only_at_a_closed_end_fails(verified):
    setting = 'scheme: d1q2-extrapolation\nfor: {sigma: 2, omega: "(0, 2]", C: "(-1, 0)"}'
    assert verified(claim("gks", setting, "{verdict: stable}")).status == "fail"


@pytest.mark.parametrize(
    ("kind", "given", "expect"),
    [
        ("gks", "{}", "{modes: [{orders: {rho: 1}}]}"),
        ("gks", "{}", "{modes: [{}]}"),
        ("reflection", "{}", "{value: 1}"),
        ("reflection", "{z: 1}", "{value: [[1, 2]]}"),
        ("reflection", "{z: 1, side: right, origin: left}", "{value: 1}"),
    ],
)
def test_a_malformed_claim_is_an_error(verified, kind, given, expect):
    assert verified(claim(kind, E2, expect, given)).status == "error"


def test_a_root_that_is_not_the_stable_one_names_no_coefficient(verified):
    assert verified(claim("reflection", E2, "{pole_order: 0}", "{z: -1, kappa: -1}")).status == "inconclusive"


def test_the_json_has_the_documented_shape(cli):
    found = json.loads(cli("analyze", "d1q2-extrapolation", "--set", "sigma=2", "--only", "periodic,gks", "--json").out)
    assert found["periodic"]["verdict"] == "stable"
    assert found["gks"]["right"] == {"verdict": "stable", "raw_verdict": "stable", "modes": []}
    (mode,) = found["gks"]["left"].pop("modes")
    assert found["gks"]["left"] == {"verdict": "unstable", "raw_verdict": "unstable"}
    assert mode == {
        "z": [-1.0, 0.0],
        "kappa": [[1.0, 0.0]],
        "order": 1,
        "raw_order": 2,
        "kind": "oscillating",
        "orders": {"u": 1},
        "group_velocity": [0.5],
    }


def test_the_explanation_leads_with_the_rate_of_growth(cli, tmp_path):
    (tmp_path / "mine.yaml").write_text(BLOWS_UP.removeprefix("scheme: "))
    out = " ".join(cli("analyze", "mine.yaml", "--only", "gks").out.split())
    assert "2 growing modes (× 1.732051 at each step)" in out
    assert "doubles every 1.26 steps" in out


@pytest.mark.parametrize("scheme", ["d1q2-acoustics", "interpolated-outflow", "mine.yaml"])
def test_saved_findings_pass(cli, tmp_path, scheme):
    (tmp_path / "mine.yaml").write_text("extends: d1q2\nleft:\n  fp: fp[1] + fm[0]/2\n")
    assert cli("analyze", scheme, "--only", "periodic,gks,reflection", "--save", "found.claim.yaml").status == 0
    assert cli("run", "-n", "1", "found.claim.yaml").status == 0


def scalar(rule, ranges="{C: -1/2}", bulk="u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])"):
    sides = f'left: ["u[n+1, 0] = {rule}"], right: ["u[n+1, J-1] = g"]'
    return f'scheme: {{parameters: {{C: -1/2, a: 0, b: 0}}, bulk: "{bulk}", {sides}}}\nfor: {ranges}'


UPWIND = "u[n+1, j] = (1 + C)*u[n, j] - C*u[n, j-1]"
CUBIC = scalar("2*u[n-2, 0]")
"""Its modes are the cube roots of 2."""
OUTFLOW = 'scheme: d1q2\nfor: {omega: "(1, 2)", C: -1/2}\nwhere: omega != 4/3'
ON_AXIS = "[{z: sqrt(-1), kappa: sqrt(-1)*(2 + sqrt(3))}, {z: sqrt(-1), kappa: sqrt(-1)*(2 - sqrt(3))}]"


@pytest.mark.parametrize(
    ("kind", "setting", "given", "true", "false"),
    [
        (
            "gks",
            CUBIC,
            "{}",
            "{modes: [{modulus: 1.25992104989487316477}, {kind: growing}, {kind: growing}]}",
            "{modes: [{modulus: 1.25992104989487319067}, {kind: growing}, {kind: growing}]}",
        ),
        ("boundary-roots", scalar("0"), "{}", "{roots: []}", "{roots: [{z: 1, kappa: 1}]}"),
        ("boundary-roots", scalar("u[n, 1]"), "{}", "{kappa: z}", "{kappa: z, roots: []}"),
        (
            "boundary-roots",
            scalar("-u[n-1, 0]"),
            "{}",
            "{among: [{z: sqrt(-1), kappa: sqrt(-1)*(2 + sqrt(3))}]}",
            f"{{roots: {ON_AXIS}}}",
        ),
        (
            "boundary-roots",
            scalar("a*u[n, 0]", "{C: -1/2, a: sqrt(2)}"),
            "{}",
            "{roots: [{z: a, kappa: (a + sqrt(6))/2}, {z: a, kappa: (a - sqrt(6))/2}]}",
            "{roots: [{z: a, kappa: (a + sqrt(6))/2}]}",
        ),
        (
            "boundary-roots",
            scalar("u[n, 1]", '{C: -1/2, a: "(0, 1)", b: "(0, 1)"}'),
            "{}",
            "{resultant: (z^2 - 1)*(a + b)}",
            "{resultant: (z^2 - 1)*((a - 1/3)^2 + (b^2 - 1/5)^2)}",
        ),
        ("roots", scalar("0", "{C: 1/2}", UPWIND), "{z: 3/2}", "{roots: []}", "{roots: [0]}"),
        ("roots", E2, "{z: 1}", "{roots: [1, -1]}", "{roots: []}"),
        ("roots", E2, "{}", "{equation: (z - 1/z)*kappa + (1 - kappa^2)/2}", "{equation: z*kappa - 1}"),
        ("roots", OUTFLOW, "{z: 1 - omega, labels: perturbation}", "{kappa_minus: 1}", "{kappa_plus: 1}"),
        ("roots", OUTFLOW.replace("!= 4/3", "> 1"), "{}", "{unstable: 1}", "{stable: 1}"),
    ],
)
def test_digits_empty_lists_and_complex_roots(verified, kind, setting, given, true, false):
    outcome = verified(claim(kind, setting, true, given))
    assert (outcome.status, outcome.sampled) == ("pass", False), outcome.reason
    assert verified(claim(kind, setting, false, given)).status == "fail"


@pytest.mark.parametrize("formula", ["abs(z)", "re(z)", "conj(z)", "sqrt(z^2)", "'if(re(z) > 0, z, 0)'"])
def test_z_is_complex(verified, formula):
    assert not verified(claim("boundary-roots", scalar("u[n, 1]"), f"{{kappa: {formula}}}")).status.green


def test_inside_the_disk_a_label_needs_its_convention(verified):
    assert verified(claim("roots", OUTFLOW, "{kappa_minus: 1}", "{z: 1 - omega}")).status == "inconclusive"


def test_a_verdict_on_a_2d_scheme_says_which_wave_number_it_is_about(verified):
    outcome = verified(claim("periodic", "scheme: d2q9-isothermal", "{verdict: stable}"))
    assert any("ky = 0 only" in note for note in outcome.notes)
