"""The sections fd, modified and convergence of `lbmverify analyze`."""

import json
from pathlib import Path

import pytest

import lbmverify
from lbmverify.scheme.scheme import load_scheme
from lbmverify.sections import convergence, fd
from lbmverify.sections.section import Request
from lbmverify.solver.simulate import simulate

RULE = "extends: d1q2\nleft:\n  fp: fp_eq[0]\n"


def analysed(cli, scheme, *options):
    result = cli("analyze", scheme, "--json", *options)
    assert result.status == 0, result.err
    return json.loads(result.out)


def test_the_json_is_a_scheme_file_that_gives_the_same_run(cli):
    Path("mine.yaml").write_text(RULE)
    Path("fd.yaml").write_text(json.dumps(analysed(cli, "mine.yaml", "--only", "fd")["fd"]))
    initial = [node**3 % 7 for node in range(16)]
    one, other = (
        simulate(load_scheme(name), initial, 8, data={"g": 3}, exact=True) for name in ("mine.yaml", "fd.yaml")
    )
    assert one.tolist() == other.tolist()


@pytest.mark.slow
def test_the_answer_restores_order_two_when_it_is_pasted(cli):
    Path("mine.yaml").write_text(RULE)
    section = convergence.section(Request(load_scheme("mine.yaml"), 30))
    assert (round(section.data["order"], 1), section.data["predicted"]) == (1.5, 1.5)
    Path("mended.yaml").write_text(f"extends: mine.yaml\n{section.answers['source for order 2']}\n")
    found = analysed(cli, "mended.yaml", "--only", "convergence")["convergence"]
    assert (round(found["order"], 1), found["predicted"], found["agrees"]) == (2, 2, True)


def test_an_unstable_rule_is_not_promised_its_predicted_order():
    section = convergence.section(Request(load_scheme({"extends": "d1q2", "left": {"fp": "3*fp[0] - 2*fp[2]"}}), 30))
    assert not section.data["agrees"]
    assert "assumes stability" in section.warnings[0]
    assert section.answers["source for order 2"].startswith("none")


def test_modified_equations_to_the_order_asked_for(cli):
    found = analysed(cli, "d1q2", "--only", "modified", "--order", "2")["modified"]["equations"]
    assert found[0]["equation"] == "u_t - 1/2*u_x - 1/16*dx^2*u_xxx = O(dx^3)"
    assert [(each["at"], each["truncation_order"]) for each in found[:3]] == [
        ("u[n+1, j]", 3),
        ("u[n+1, 0]", 2),
        ("u[n+1, J-1]", None),
    ]


def test_latex_for_a_paper():
    equations = {each.label: each.latex for each in fd.section(Request(load_scheme("d1q2"), 30)).equations}
    assert equations["right, node J-1, n ≥ 0"] == "u_{J-1}^{n+1} = g^{n+1}"
    assert r"\varphi{\left(u_{j-1}^{n} \right)}" in equations["bulk, n ≥ 1, any flux"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "scheme", ["d1q2-neumann-equilibrium", "d1q3-trt-equilibrium", "d1q2-acoustics", "guo-pressure"]
)
def test_the_saved_findings_pass(cli, scheme):
    assert cli("analyze", scheme, "--only", "fd,modified,convergence", "--save", "found.claim.yaml").status == 0
    result = cli("run", "found.claim.yaml", "-n", "1")
    assert result.status == 0, result.out


@pytest.mark.slow
def test_a_scheme_for_diffusion_is_named_so_and_saves_claims_that_pass(cli, tmp_path):
    (tmp_path / "scalar.yaml").write_text("extends: d1q3-trt-anti-bounce-back\nparameters: {C: 0}\n")
    out = cli("analyze", "scalar.yaml", "--only", "equation,convergence,modified", "--save", "found.claim.yaml").out
    assert "diffusion: u_t = u_xx/12" in out
    assert "2 predicted" in out
    assert [outcome.status for outcome in lbmverify.verify(tmp_path / "found.claim.yaml")] == ["pass", "pass"]
