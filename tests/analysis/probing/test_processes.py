"""Solvers in processes of their own: programs, and every way of failing to answer."""

import os
import select
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest

from lbmverify.solver.foreign import protocol
from lbmverify.solver.foreign.child import Failure
from lbmverify.solver.foreign.external import split_command


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_c_example_is_the_scheme_and_no_other(cli, examples):
    subprocess.run(["cc", "-O2", "-o", "d1q2", examples / "d1q2.c"], check=True)
    assert cli("check", "d1q2-extrapolation", "--set", "sigma=3", "--solver", "./d1q2").status == 0
    assert cli("check", "d1q2-neumann-equilibrium", "--solver", "./d1q2").status == 1


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_c_example_in_two_dimensions_is_the_scheme(cli, examples):
    subprocess.run(["cc", "-O2", "-o", "d2q9", examples / "d2q9.c"], check=True)
    assert cli("check", "d2q9-isothermal", "--set", "omega=1.9", "--solver", "./d2q9", "--width", 3).status == 0


def test_a_function_may_print(cli, edited_source, tmp_path):
    (tmp_path / "mine.py").write_text(edited_source(("    return f", "    print('done')\n    return f")))
    result = cli("check", "d1q2", "--solver", "mine.py:advance")
    assert (result.status, "order 1.50" in result.out, "done" in result.out) == (0, True, False)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("return f[5]", "crashes: IndexError: index 5 is out of bounds for axis 0 with size 2\n  {}:5: return f[5]"),
        ("raise SystemExit(3)", "crashes: SystemExit: 3"),
        ("os.abort()", "crashes: Abort"),
        ("return f * float('nan')", "returns NaN for fp at node 0"),
        ("return f.T", "returns the shape (24, 2), not (2, 24)"),
        ("return [f[0], f[1][1:]]", "unequal lengths"),
        ("return f * 1j", "complex128"),
        ("pass", "returns None"),
    ],
)
def test_a_function_that_fails(body, message, cli, tmp_path):
    (tmp_path / "mine.py").write_text(f"import os\n\n\ndef advance(f, steps, parameters, g, S):\n    {body}\n")
    result = cli("check", "d1q2", "--solver", "mine.py:advance")
    assert result.status == 1
    assert message.format(tmp_path.resolve() / "mine.py") in result.err


def test_a_function_that_hangs(cli, tmp_path):
    (tmp_path / "mine.py").write_text("import time\n\n\ndef advance(*arguments):\n    time.sleep(600)\n")
    result = cli("check", "d1q2", "--solver", "mine.py:advance", "--timeout", "1")
    assert (result.status, "hangs" in result.err) == (1, True)


@pytest.mark.parametrize(
    ("script", "seconds", "message"),
    [
        ("import sys; sys.exit('no memory')", 30, "exits with status 1\n  no memory"),
        ("import time; time.sleep(600)", 0.2, "hangs"),
        ("print('hello')", 30, "something other than numbers on line 1: 'hello'"),
        ("print(1, 2, 3)", 30, "prints 3 numbers, not 2 populations of 24 nodes"),
        ("print('-nan ' * 48)", 30, "returns NaN"),
    ],
)
def test_a_program_that_fails(script, seconds, message, cli):
    result = cli("check", "d1q2", "--solver", shlex.join([sys.executable, "-S", "-c", script]), "--timeout", seconds)
    assert (result.status, message in result.err) == (1, True)


@pytest.mark.parametrize(
    ("solver", "message"),
    [
        ("absent.py:advance", "there is no file absent.py"),
        ("absent:advance", "No module named 'absent'"),
        ("mine.py:step", "has no function 'step'"),
        ("mine.py", "write mine.py:advance"),
        ("./absent", "cannot be found"),
        ("", "is empty"),
    ],
)
def test_a_solver_that_cannot_be_loaded_is_bad_input(solver, message, cli, tmp_path):
    (tmp_path / "mine.py").write_text("")
    result = cli("check", "d1q2", "--solver", solver)
    assert (result.status, message in result.err) == (2, True)


def test_the_protocol_is_as_documented():
    text = protocol.request(np.array([[0.1, 2], [3, 4e-300]]), 1, {"omega": 2.0}, {"g": np.array([0.5])})
    header = "lbmverify 1\npopulations 2\nnodes 2\nsteps 1\n"
    assert text == header + "parameters 1\nomega 2.0\ndata 1\ng 0.5\nf\n0.1 2.0\n3.0 4e-300\n"
    assert protocol.reply("# done\n1 2.5D+00 3\n4 5\n6 # last\n", (2, 3)).tolist() == [[1, 2.5, 3], [4, 5, 6]]
    field = protocol.request(np.arange(12.0).reshape(1, 2, 2, 3), 1, {}, {})
    assert "nodes 2\nwidths 2 3\nsteps 1\n" in field and field.endswith(
        "\nf\n" + " ".join(map(str, np.arange(12.0))) + "\n"
    )
    with pytest.raises(Failure, match="a line for each node"):
        protocol.reply("1 4\n2 5\n3 6\n", (2, 3))


@pytest.mark.skipif(sys.platform == "win32", reason="uses a named pipe")
@pytest.mark.parametrize("solver", ["hang.py:advance", shlex.join([sys.executable, "hang.py"])])
def test_a_solver_that_hangs_ends_with_us_even_if_we_are_killed(solver, tmp_path):
    os.mkfifo(tmp_path / "alive")
    (tmp_path / "hang.py").write_text("import time\ntime.sleep(0.5)\npipe = open('alive', 'w')\ntime.sleep(60)\n")
    ours = subprocess.Popen([sys.executable, "-m", "lbmverify", "check", "d1q2", "--solver", solver], cwd=tmp_path)
    with (tmp_path / "alive").open() as pipe:  # it opens when the solver has started, and ends when that has ended
        ours.kill()
        ours.wait()
        assert select.select([pipe], [], [], 20)[0]


def test_quotes_leave_a_command_on_every_system():
    assert split_command(r'"C:\My Codes\lbm.exe" --case C:\a', windows=True) == [
        r"C:\My Codes\lbm.exe",
        "--case",
        r"C:\a",
    ]
    assert split_command(r"'my codes/lbm' a\ b #1", windows=False) == ["my codes/lbm", "a b", "#1"]
