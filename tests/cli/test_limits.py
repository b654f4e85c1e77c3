"""Analyses and maps that are too large, take too long, or crash. The work is counted or barred, and never timed."""

import json
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest

import lbmverify
from lbmverify.analysis.runs import convergence
from lbmverify.analysis.spectra.mesh import spectrum, threshold
from lbmverify.analysis.spectra.mesh.rounded import rounded_eigenvalues
from lbmverify.errors import Inconclusive, InputError
from lbmverify.process.deadline import time_limit
from lbmverify.scheme.linearisation import linear_form
from lbmverify.sections import gks, periodic
from lbmverify.sections import spectrum as spectrum_section
from lbmverify.sections.section import Request

CASES = Path(__file__).parent / "cases"


def barred(*arguments):
    raise AssertionError("the work was started")


def test_a_slow_section_is_stopped_and_the_others_answer(cli, monkeypatch):
    monkeypatch.setattr(periodic, "section", lambda request: sum(range(10**15)))
    monkeypatch.setattr(periodic, "estimate", lambda request: sum(range(10**15)))
    lbmverify.analyze(lbmverify.load_scheme("d1q2"), only="gks")  # so that the child has nothing left to do for it
    result = cli("analyze", "d1q2", "--only", "periodic,gks", "--time-limit", "1", "--json")
    found = json.loads(result.out)
    assert (result.status, found["periodic"]["status"], found["gks"]["left"]["verdict"]) == (
        0,
        "inconclusive",
        "stable",
    )
    assert "limit of 1 s; --time-limit gives it more" in found["periodic"]["reason"]


def test_gks_out_of_time_is_measured_and_never_called_stable(cli, monkeypatch):
    Path("s.yaml").write_text("extends: d1q2\nleft:\n  fp: 3*fp[1]\n")
    exact = lbmverify.analyze(lbmverify.load_scheme("s.yaml"), only="gks")["gks"]
    monkeypatch.setattr(gks, "section", lambda request: time.sleep(600))
    found = json.loads(cli("analyze", "s.yaml", "--only", "gks", "--time-limit", "3", "--json").out)["gks"]
    assert (found["evidence"], found["left"]["verdict"]) == ("measured", "unstable")
    assert (exact["right"]["verdict"], found["right"]["verdict"]) == ("stable", "no growing mode")
    measured, certified = (sorted(mode["z"][0] for mode in each["left"]["modes"]) for each in (found, exact))
    assert measured == pytest.approx(certified)


@pytest.mark.parametrize(
    ("crash", "reason"),
    [(lambda request: bytearray(2**60), "MemoryError"), (lambda request: os.kill(os.getpid(), signal.SIGKILL), "died")],
)
def test_a_section_that_crashed_is_not_exit_0(cli, monkeypatch, crash, reason):
    monkeypatch.setattr(periodic, "section", crash)
    result = cli("analyze", "d1q2", "--only", "periodic,gks", "--json")
    found = json.loads(result.out)
    assert (result.status, found["periodic"]["status"], found["gks"]["evidence"]) == (1, "error", "certified")
    assert reason in found["periodic"]["reason"]


def test_a_bad_limit_is_refused(cli):
    assert cli("analyze", "d1q2", "--time-limit", "0").status == 2
    with pytest.raises(InputError, match="time_limit=0 is not a positive number"):
        lbmverify.analyze(lbmverify.load_scheme("d1q2"), time_limit=0)


def test_python_has_a_limit_when_it_is_asked_for(monkeypatch):
    monkeypatch.setattr("lbmverify.sections.fd.section", lambda request: time.sleep(600))
    found = lbmverify.analyze(lbmverify.load_scheme("d1q2"), only="fd", time_limit=0.1)
    assert "limit of 0.1 s" in found["fd"]["reason"]


def test_a_rule_that_reaches_far_has_exact_modes():
    """Copying from 31 nodes further in asks for kappa^31 = 1, and from 31 steps before for z^31 = 1."""
    schemes = (
        lbmverify.load_scheme({"extends": "d1q2", "left": {"fp": rule}}, omega=2) for rule in ("fp[30]", "fp[n-30, 0]")
    )
    in_space, in_time = (lbmverify.gks(scheme, side="left").modes for scheme in schemes)
    assert [complex(mode.kappa[0]) ** 31 for mode in in_space] == pytest.approx([1] * 31)
    assert [complex(mode.z) ** 31 for mode in in_time] == pytest.approx([1] * 31)


def test_a_wide_stencil_is_answered_in_floating_point():
    scheme = lbmverify.load_scheme(CASES / "wide-stencil.yaml")
    found = lbmverify.analyze(scheme, only=["gks", "spectrum"])
    assert [found[name]["evidence"] for name in ("gks", "spectrum")] == ["measured", "measured"]
    assert [found["gks"][side]["verdict"] for side in ("left", "right")] == ["no growing mode"] * 2
    assert "cannot see those on the unit circle" in found["gks"]["unseen"]
    step = lbmverify.one_step_matrix(scheme, found["spectrum"]["points"]).toarray()
    by_powers = np.linalg.norm(np.linalg.matrix_power(step, 2**18)) ** 2**-18
    assert found["spectrum"]["radius"] == pytest.approx(by_powers, abs=1e-5)


def test_the_estimates_agree_with_the_exact_answers_nearby():
    """Exact algebra has no π."""
    rule = {"extends": "d1q2", "parameters": {"a": 3}, "left": {"fp": "a*fp[1]"}}
    exact, measured = (
        lbmverify.analyze(lbmverify.load_scheme(rule, a=a), only="gks")["gks"] for a in ("355/113", "pi")
    )
    assert (exact["evidence"], measured["evidence"]) == ("certified", "measured")
    assert (measured["left"]["verdict"], measured["right"]["verdict"]) == ("unstable", "stable")
    moduli = [sorted(np.hypot(*mode["z"]) for mode in each["left"]["modes"]) for each in (measured, exact)]
    assert moduli[0] == pytest.approx(moduli[1], rel=1e-5)
    for courant, verdict in (("pi/4", "no growing wave"), ("pi/3", "unstable")):
        found = lbmverify.analyze(lbmverify.load_scheme("d1q2", C=courant), only="periodic")["periodic"]
        assert (found["verdict"], found["evidence"]) == (verdict, "measured")


def test_a_radius_that_rounding_hides_is_not_given():
    form = linear_form(lbmverify.load_scheme("d1q2-extrapolation", sigma=2, omega="8/5", C="-1/2"))
    assert abs(rounded_eigenvalues(form, 10)).max() == pytest.approx(spectrum.spectrum(form, 10).radius)
    with pytest.raises(Inconclusive, match="rounding hides the radius"):
        rounded_eigenvalues(form, 120)


def test_the_search_for_a_safe_mesh_needs_few_spectra(monkeypatch):
    form, asked = linear_form(lbmverify.load_scheme(CASES / "summation-by-parts.yaml")), []
    monkeypatch.setattr(
        threshold, "spectrum", lambda form, points: asked.append(points) or spectrum.spectrum(form, points)
    )
    found = threshold.mesh_threshold(form, 60)
    assert (found.checked, found.unstable, max(asked) < 20) == (60, (), True)
    assert spectrum.spectrum(form, 60).stable


def test_a_search_that_runs_out_of_time_leaves_the_answer_on_the_mesh(monkeypatch):
    monkeypatch.setattr(spectrum_section, "_SHARE_OF_SEARCH", 0)
    with time_limit(600):
        found = spectrum_section.section(Request(lbmverify.load_scheme("d1q2", omega="1.2345"), 30))
    assert (found.data["outside"], "threshold" in found.data) == (0, False)
    assert found.text[-1].startswith("Other meshes were not decided")


@pytest.mark.parametrize(
    ("section", "options"), [("spectrum", ["--points", 100_000]), ("convergence", ["--set", "lambda=1e5"])]
)
def test_what_cannot_end_in_time_is_not_started(cli, monkeypatch, section, options):
    monkeypatch.setattr(spectrum, "_spectrum", barred)
    monkeypatch.setattr(convergence, "_measure", barred)
    found = json.loads(cli("analyze", "d1q2", "--only", section, "--json", *options).out)[section]
    assert found["status"] == "inconclusive"
    assert "or more; --time-limit gives it the time" in found["reason"]


def test_an_endless_run_is_refused_without_a_limit_too(monkeypatch):
    monkeypatch.setattr(convergence, "_measure", barred)
    found = lbmverify.analyze(lbmverify.load_scheme("d1q2").at({"lambda": 10**6}), only="convergence")
    assert "3.41e+09 steps" in found["convergence"]["reason"]


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--size", 2000], "at most 1,000,000 points"), (["--of", "radius", "--points", 100_000, "-n", 2], "would take")],
)
def test_a_map_that_is_too_large_is_refused(cli, monkeypatch, options, message):
    monkeypatch.setattr("lbmverify.process.parallel.Workers.each", barred)
    result = cli("map", "d1q2", "--vary", "omega=1:2", "--vary", "C=-1:0", *options)
    assert (result.status, message in result.err) == (2, True)
