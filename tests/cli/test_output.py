"""What the commands print, besides their usual text."""

import os
import subprocess
import sys
from importlib.metadata import version

import pytest

from lbmverify.errors import InputError
from lbmverify.sections.axes import axis_values


def test_the_version(cli):
    result = cli("--version")
    assert (result.status, result.out) == (0, f"lbmverify {version('lbmverify')}\n")


@pytest.mark.parametrize(("encoding", "square"), [("cp1252", "x²"), ("ascii", "x^(2)")])
def test_letters_that_the_encoding_lacks_are_spelt_out(encoding, square):
    script = "from lbmverify.cli import main; main(['--version']); print('ω ≤ 2, −Δx, x², κ₁, σ̄')"
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    out = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, check=True).stdout
    assert out.decode(encoding).splitlines()[1] == f"omega <= 2, -Deltax, {square}, kappa1, sigma"


def test_a_section_without_equations_is_given_in_latex_too(cli):
    out = cli("analyze", "d1q2-extrapolation", "--set", "sigma=2", "--only", "gks", "--latex").out
    assert out.isascii()
    assert "Left boundary: GKS-unstable" in out
    assert "\nleft & oscillating & " in out.partition(r"\begin{tabular}")[2]


def test_an_interval_of_an_axis_takes_a_count():
    assert axis_values("(0, 2):3", 40) == axis_values("1/2:3/2:3", 40)
    assert list(map(str, axis_values("(0, 2]:4", 40))) == ["1/2", "1", "3/2", "2"]
    with pytest.raises(InputError, match="has no end"):
        axis_values("1..", 40)
