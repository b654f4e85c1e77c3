"""Sections of an analysis that take too long, or crash."""

import json
import os
import signal
import time
from pathlib import Path

import pytest

import lbmverify
from lbmverify.sections import gks, periodic


def test_a_slow_section_is_stopped_and_the_others_answer(cli, monkeypatch):
    monkeypatch.setattr(periodic, "section", lambda request: sum(range(10**15)))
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
