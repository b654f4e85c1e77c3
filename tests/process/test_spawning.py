"""On macOS and Windows a child is spawned, not forked, so all that it needs must reach it by pickle."""

import json
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from lbmverify.process import pool


@pytest.fixture(autouse=True)
def elsewhere(monkeypatch):
    monkeypatch.setattr(pool, "sys", SimpleNamespace(**vars(sys) | {"platform": "darwin"}))


def test_an_analysis(cli):
    result = cli("analyze", "d1q2-extrapolation", "--set", "sigma=2", "--only", "gks", "--json", "--time-limit", 200)
    assert json.loads(result.out)["gks"]["left"]["verdict"] == "unstable"


def test_a_map(cli):
    cli("map", "d1q2-extrapolation", "--set", "sigma=2", "--vary", "omega=1:2:3", "--side", "left", "-n", 1)
    verdicts = [line.split(",")[1] for line in Path("map.csv").read_text().splitlines()]
    assert verdicts == ["verdict", "stable", "stable", "unstable"]


def test_an_audit(cli):
    Path("a.claim.yaml").write_text("{id: a, kind: formula, expect: {equal: {1 + 1: 2}}}")
    assert "survivors: 0" in cli("audit", "a.claim.yaml", "-n", 1).out
