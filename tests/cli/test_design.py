import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import lbmverify
from lbmverify.analysis.design.landscape import Landscape
from lbmverify.sections.designing import verifying

EXAMPLES = Path(__file__).parents[2] / "examples"
BLEND = EXAMPLES / "map" / "blend.yaml"
A = ("--free", "a=[-4, 4]")


def designed(cli, *words):
    result = cli("design", *words, "--json")
    assert result.status == 0, result.err
    return json.loads(result.out)


def largest_reflection(scheme, side):
    """By the exact method, which shares no code with the search."""
    return abs(lbmverify.reflection(scheme, side)(np.exp(1j * np.linspace(0.001, 0.2, 21)))).max()


@pytest.mark.slow
def test_three_weights_beat_a_crude_search_and_the_saved_spec_passes(cli):
    free = [word for name in "abc" for word in ("--free", f"{name}=[-2, 2]")]
    found = designed(cli, EXAMPLES / "design" / "pipe.yaml", *free, "--out", "new/best.yaml")
    assert (found["format"], found["side"], found["evidence"], found["sampled"]) == (1, "right", "certified", False)
    scheme = lbmverify.load_scheme("new/best.yaml")
    assert found["values"] == {name: str(scheme.parameters[name]) for name in "abc"}
    assert max(Fraction(value).denominator for value in found["values"].values()) < 1000
    assert found["reflection"] == pytest.approx(largest_reflection(scheme, "right"), rel=0.01)
    assert found["reflection"] < 2e-5 < largest_reflection(scheme.at(a=-0.2073, b=-0.1133, c=-0.5704), "right")
    assert [each.status for each in lbmverify.verify("new/best.claim.yaml", strict=True)] == ["pass"] * 3


def test_an_unstable_minimum_gives_way_to_the_shortest_stable_fraction_within_a_tenth(cli):
    # At omega = 2 the reflection is least at a = 1, where the rule is unstable.
    scheme = lbmverify.load_scheme(BLEND)
    least = largest_reflection(scheme.at(a=1), "left")
    assert not lbmverify.gks(scheme.at(a=1)).stable
    assert largest_reflection(scheme.at(a="5/6"), "left") < 1.1 * least < largest_reflection(scheme.at(a="4/5"), "left")
    first, again = (cli("design", BLEND, *A, "--out", "best.yaml") for _ in range(2))
    assert first.out == again.out
    assert "5/6" in first.out
    assert "Stability is what limits" in first.out
    spec = Path("best.claim.yaml")
    spec.write_text(edited := spec.read_text() + "# my own remark\n")
    assert "has been edited" in cli("design", BLEND, *A, "--out", "best.yaml").err
    assert spec.read_text() == edited


@pytest.mark.slow
def test_a_range_is_proved_and_the_order_is_that_of_the_boundary(cli):
    # In the middle of this range, at omega = 4/3, the bulk has no wave to be reflected into.
    found = designed(cli, BLEND, *A, "--for", "omega=[1, 5/3]", "--order", "2", "--out", "best.yaml")
    assert (found["values"], found["evidence"], found["sampled"]) == ({"a": "1"}, "proved", False)
    assert "The whole scheme has only order 1, because of the bulk." in found["notes"]
    at_the_worst_end = largest_reflection(lbmverify.load_scheme(BLEND, a=1, omega=1), "left")
    assert found["reflection"] == pytest.approx(at_the_worst_end, rel=0.01)
    assert all(each.status == "pass" for each in lbmverify.verify("best.claim.yaml", strict=True))


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["--order", "2"], "the best was a = 1, but it is unstable"),
        (["--order", "2", "--for", "omega=[1, 2]"], "at omega = 2"),
        (["--order", "3"], "no weights were found within these bounds that allow order 3"),
        (["--set", "C=-3/2"], "the bulk is unstable"),
    ],
)
def test_it_says_why_nothing_is_feasible(cli, words, reason):
    result = cli("design", BLEND, *A, *words, "--json", "--out", "best.yaml")
    assert result.status == 1
    assert reason in result.err
    assert json.loads(result.out)["values"] is None
    assert not list(Path().glob("best*"))


def test_the_search_is_not_trusted(cli, monkeypatch):
    monkeypatch.setattr(Landscape, "spare_margins", lambda self, points: np.ones((len(points), 1)))
    result = cli("design", BLEND, "--free", "a=[1, 2]")
    assert result.status == 1
    assert "unstable" in result.err


@pytest.mark.slow
def test_a_rule_that_grows_only_at_other_wave_numbers_is_refused(cli, monkeypatch):
    # The weight a acts on a difference along the boundary, so nothing at ky = 0 can tell that it is too large.
    rule = "fe[n+1, 0] = a*(fw_post[n, 0, 1] - fw_post[n, 0, -1]) + b*fw_post[n, 0]"
    Path("flat.yaml").write_text(f"extends: d2q5-scalar\nparameters: {{a: 0, b: 0}}\nleft:\n  - {rule}\n")
    found = designed(cli, "flat.yaml", "--set", "a=1/10", "--free", "b=[-1, 1]")
    assert found["evidence"] == "measured"
    assert [each["kind"] for each in found["claims"]] == ["tangential", "gks", "wave-reflection"]
    monkeypatch.setattr(Landscape, "spare_margins", lambda self, points: np.ones((len(points), 1)))
    monkeypatch.setattr(verifying, "_CAUTIONS", verifying._CAUTIONS[:1])
    result = cli("design", "flat.yaml", "--set", "a=5", "--free", "b=[-1, 1]")
    assert result.status == 1
    assert "ky" in result.err


def test_finite_differences_from_python(tmp_path):
    leap_frog = {
        "parameters": {"C": "-1/2", "a": 0, "b": 0, "c": 0},
        "bulk": "u[n+1, j] = u[n-1, j] - C*(u[n, j+1] - u[n, j-1])",
        "start": ["u[1, j] = u[0, j] - C*(u[0, j+1] - u[0, j])"],
        "left": ["u[n+1, 0] = a*u[n, 0] + b*u[n, 1] + c*u[n+1, 1]"],
        "right": ["u[n+1, J-1] = g"],
    }
    stages = []
    free = dict.fromkeys("abc", (-2, 2))
    found = lbmverify.design(
        lbmverify.load_scheme(leap_frog), free, order=2, progress=lambda *now: stages.append(now[0])
    )
    # The box scheme, which is centred in both space and time, has a = -c = (1 + C)/(1 - C) and b = 1.
    assert found.values == {"a": Fraction(1, 3), "b": 1, "c": Fraction(-1, 3)}
    assert lbmverify.convergence(found.scheme, meshes=[101, 201, 401]).order == pytest.approx(2, abs=0.1)
    assert {"searching", "rounding", "verifying stability"} <= set(stages)
    assert "1/3" in repr(found)
    assert "GKS-stable" in found._repr_html_()
    assert max(found.plot().lines[0].get_ydata()) == pytest.approx(found.reflection)
    with pytest.raises(lbmverify.InputError, match="not that of a file"):
        found.save(tmp_path / "best.yaml")


def test_the_weights_of_a_nonlinear_scheme_keep_its_base_state():
    document = {"extends": "d1q3-isothermal", "parameters": {"a": 0, "b": 1}}
    scheme = lbmverify.load_scheme(document | {"right": {"fm": "a*fm[J-1] + b*fm_eq(1, speed)"}})
    assert sum(lbmverify.design(scheme, {"a": (-1, 1), "b": (0, 3)}).values.values()) == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--free", "b=[0, 1]"], "no parameter 'b'"),
        (["--free", "omega=[1, 2]"], "changes the bulk"),
        (["--free", "a=[1, 0]"], "lower end first"),
        (["--free", "a=1"], "write an interval"),
        (["--free", "a=(0, inf)"], "finite"),
        ([*A, "--side", "right"], "a weight of the left one"),
        ([*A, "--set", "a=1"], "cannot both vary and be set"),
        ([*A, "--for", "a=[0, 1]"], "given twice"),
        ([*A, "--band", "0:4"], "--band 0:4: a band is"),
        ([*A, "--angles", "0:45"], "two or three dimensions"),
        ([*A, "--order", "1.7"], "multiple of 1/2"),
        ([*A, "--out", "best.claim.yaml"], "name the scheme's file"),
        ([*A, "--out", "mine.yaml"], "is no design"),
        ([*A, "--out", BLEND], "is read from this file"),
    ],
)
def test_bad_input(cli, words, message):
    Path("mine.yaml").write_text("extends: d1q2\n")
    result = cli("design", BLEND, *words)
    assert result.status == 2
    assert message in result.err
