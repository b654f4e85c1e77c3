"""What the commands print, besides their usual text."""

import os
import pkgutil
import subprocess
import sys
from importlib.metadata import version

import pytest

from lbmverify.cli import commands
from lbmverify.errors import InputError
from lbmverify.scheme.document import read_document
from lbmverify.sections.axes import axis_values


def test_the_version(cli):
    result = cli("--version")
    assert (result.status, result.out) == (0, f"lbmverify {version('lbmverify')}\n")


@pytest.mark.parametrize(("encoding", "square"), [("cp1252", "x²"), ("ascii", "x^(2)")])
def test_letters_that_the_encoding_lacks_are_spelt_out(encoding, square):
    script = "from lbmverify.cli import main; main(['--version']); print('ω ≤ 2, −Δx, x², κ₁, σ̄, t ∝ x, A ∪ B')"
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    out = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, check=True).stdout
    assert out.decode(encoding).splitlines()[1] == f"omega <= 2, -Deltax, {square}, kappa1, sigma, t ~ x, A <union> B"


def test_a_file_that_is_printed_in_another_encoding_can_be_saved_and_read(tmp_path):
    command = [sys.executable, "-m", "lbmverify", "list", "d2q9-cumulant"]
    out = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True).stdout
    (tmp_path / "mine.yaml").write_bytes(out)
    assert "Schonherr" in read_document(tmp_path / "mine.yaml")["reference"]


@pytest.mark.parametrize("name", [module.name for module in pkgutil.iter_modules(commands.__path__)])
def test_help_is_shown_as_it_was_written(cli, name):
    words = " ".join(cli(name, "--help").out.split())
    assert "--help Show this" in words
    assert "<bool>" not in words
    assert ("--width" in words) == ("f[i, x, y] or f[i, x, y, z]" in words)


def test_a_section_without_equations_is_given_in_latex_too(cli):
    out = cli("analyze", "d1q2-extrapolation", "--set", "sigma=2", "--only", "gks", "--latex").out
    assert out.isascii()
    assert "Left boundary: GKS-unstable" in out
    assert "\nleft & oscillating & " in out.partition(r"\begin{tabular}")[2]


def test_an_interval_of_an_axis_takes_a_count():
    assert axis_values("(0, 2):3", 40) == axis_values("1/2:3/2:3", 40)
    assert list(map(str, axis_values("(0, 2]:4", 40))) == ["1/2", "1", "3/2", "2"]


@pytest.mark.parametrize(
    ("text", "advice"),
    [("1..", "has no end"), ("0:1:0.1", "not a step"), ("[0.1, 0.2, 0.3]", "0.5:2:40"), ("{1, 2}", "0.5:2:40")],
)
def test_an_axis_in_another_notation_is_refused(text, advice):
    with pytest.raises(InputError, match=advice):
        axis_values(text, 40)
