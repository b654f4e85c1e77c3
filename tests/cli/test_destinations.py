"""Where the commands write: never over someone else's file, never half, and not after the work if they cannot."""

import resource
import shlex
import signal
from pathlib import Path

import pytest

from lbmverify.files import write_atomically

MAP = ("map", "d1q2", "--vary", "omega=1:2:2", "--side", "left", "-n", 1)
ANALYZE = ("analyze", "d1q2", "--only", "periodic")


def files_here():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("own", "command"),
    [
        ("map.png", MAP),
        ("data.csv", (*MAP, "--out", "data")),
        ("out", (*MAP, "--out", "out/map")),
        ("out/analysis.md", (*ANALYZE, "--report", "out")),
        ("out", (*ANALYZE, "--report", "out")),
        ("out", (*ANALYZE, "--save", "out/a.claim.yaml")),
        ("specs", ("init",)),
    ],
)
def test_a_users_file_in_the_way_stops_a_command_before_its_work(cli, own, command):
    write_atomically({Path(own): "x,y\n1,2\n"})
    before = files_here()
    result = cli(*command)
    assert (result.status, result.out, result.err.partition(":")[0]) == (2, "", own)
    assert files_here() == before


def test_a_map_replaces_our_own_files(cli):
    write_atomically({Path("map.csv"): "C,omega,verdict,cause,left\n", Path("map.png"): "release 0.1.0 signed none"})
    assert cli(*MAP).status == 0
    Path("map.csv").unlink()
    assert cli(*MAP, "--out", ".").status == 0
    assert Path("map.csv").read_text().startswith("omega,verdict")


def test_a_full_disk_names_the_file_and_leaves_the_old_ones(tmp_path):
    small, large = tmp_path / "small", tmp_path / ("long" * 60)
    write_atomically({small: "old", large: "old"})
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError, match="longlong"):
            write_atomically({small: "new", large: "new" * 100})
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old", "old"]


@pytest.mark.parametrize("directory", ["./-x", "p$HOME run[1]"])
def test_the_command_that_init_suggests_can_be_pasted(cli, directory):
    program, *arguments = shlex.split(cli("init", directory).out.splitlines()[-2])
    assert (program, cli(*arguments, "--only", "periodic").status) == ("lbmverify", 0)
