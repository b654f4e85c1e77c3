"""Claims that are false in small ways. The rule puts the wall at a, with the slip 4a(1 - a), as by hand."""

import pytest

HEAT = """{parameters: {a: 1, r: 1/4}, bulk: "u[n+1, j] = u[n, j] + r*(u[n, j+1] - 2*u[n, j] + u[n, j-1])",
  left: ["u[n, -1] = %s"], right: ["u[n, J] = u[n, J-1]"]}"""
GHOST = HEAT % "(1 - 1/a)*u[n, 0]"
ROBIN = HEAT % "a*u[n, 0]"
"""Its wall is at 1/(1 - a), and at a = 1 it is none."""
SWITCHED = HEAT % "if(a == 5/7, 0, -u[n, 0])"
HELD = (HEAT % "6 - u[n, 0]").replace("= u[n, J-1]", "= 0")
LEAKY = HEAT % "(r - 1/4)*(a - 5/7)*u[n, 0]"


@pytest.mark.parametrize(
    ("scheme", "keys", "expect", "status"),
    [
        (ROBIN, "for: {a: '(-1, 1)'}", "position: 1/(1 - a)", "pass"),
        (ROBIN, "for: {a: '(-1, 2)'}", "is_wall: true", "fail"),
        (ROBIN, "for: {a: '(-1, 2)'}", "viscosity: r", "inconclusive"),
        (SWITCHED, "for: {a: '(0, 1)'}", "position: 1/2", "fail"),
        (SWITCHED, "for: {a: '(0, 1)'}", "exact_when: a == 5/7", "pass"),
        (GHOST, "for: {a: '(1/2, 3)'}", "exact_when: a == 1 or a == 13/7", "fail"),
        (GHOST, "for: {a: '(1/2, 3)'}", "exact_when: a < 0", "fail"),
        (GHOST, "for: {r: '[0, 1/2]'}", "slip: 0", "inconclusive"),
        (LEAKY, "for: {a: '(0, 1/2)', r: '(0, 1/2)'}", "depends_on_viscosity: true", "pass"),
        (LEAKY, "for: {a: '(0, 1)'}", "depends_on_viscosity: true", "fail"),
        (LEAKY, "for: {a: '(0, 1)'}", "depends_on_viscosity: false", "fail"),
        (GHOST, "given: {side: both}", "position: 1", "inconclusive"),
        (GHOST, "given: {side: right, by: runs}", "position: 1", "inconclusive"),
        (GHOST, "given: {by: runs}", "is_wall: true", "error"),
        ("d2q5-scalar", "for: {ky: 1}", "position: 1/2", "error"),
        (HELD, "given: {by: runs}", "position: 1/2, slip: 1", "pass"),
        (GHOST, "given: {moment: v}", "position: 1", "error"),
    ],
)
def test_claims(verified, scheme, keys, expect, status):
    outcome = verified(f"id: a\nkind: wall\nscheme: {scheme}\n{keys}\nexpect: {{{expect}}}")
    assert outcome.status == status, outcome.explanation()
    assert not (status == "pass" and outcome.sampled)


def test_saved_findings_pass(cli, tmp_path):
    (tmp_path / "heat.yaml").write_text(GHOST)
    cli("analyze", "heat.yaml", "--set", "a=3/4", "--only", "wall", "--save", "a.claim.yaml")
    assert "slip: 3/4" in (tmp_path / "a.claim.yaml").read_text()
    assert cli("run", "a.claim.yaml").status == 0


def test_a_lattice_velocity_that_is_called_speed_is_not_stopped(verified):
    scheme = GHOST.replace("{a: 1,", "{speed: 2, a: 1,").replace("bulk:", "lattice_velocity: speed, bulk:")
    assert verified(f"id: a\nkind: wall\nscheme: {scheme}\nexpect: {{position: a}}").status == "pass"
