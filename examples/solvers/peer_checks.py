"""The examples that need lbmpy and pylbm. Run them with `tox -e peers`: a plain pytest run doesn't collect them."""

import json
from pathlib import Path

import pytest

from lbmverify.cli import main

HERE = Path(__file__).parent
PEERS = [f"{HERE / name}:advance" for name in ("with_lbmpy.py", "with_pylbm.py")]


@pytest.mark.parametrize("solver", PEERS, ids=["lbmpy", "pylbm"])
@pytest.mark.parametrize("scheme", ["d1q2", "d1q2-extrapolation --set sigma=3 --set omega=1.6 --set C=-1/4"])
def test_the_peer_is_the_scheme(solver, scheme):
    assert main(["check", *scheme.split(), "--solver", solver, "--timeout", "120"]) == 0


@pytest.mark.parametrize("solver", PEERS, ids=["lbmpy", "pylbm"])
def test_the_peer_is_not_another_scheme(solver, capsys):
    assert main(["check", "d1q2-neumann-equilibrium", "--solver", solver, "--timeout", "120", "--json"]) == 1
    (difference,) = json.loads(capsys.readouterr().out)["mismatch"]["differences"]
    assert difference["code_rule"] == "fp[n+1, 0] = fp_post[n, 0] + S"
