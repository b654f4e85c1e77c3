"""Time limits, deaths, interrupts, and many workers."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from lbmverify.plugin import runner

XDIST = ("pytest", "-p", "xdist.plugin", "-p", "lbmverify.plugin", "--assert=plain", "-q")


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def is_running(pid):
    try:
        os.kill(pid, 0)
        return ") Z" not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


@pytest.mark.parametrize("act", ["flint", "spin"])
def test_the_time_limit_stops_a_call_into_c(project, cli, act):
    project.write("specs/one", project.claim("slow", act=act, time_limit=0.7, statement="It ends."), "next")
    result = cli("run", "-n", 1)
    assert result.status == 1
    assert "slow is inconclusive: it passed its limit of 0.7 s" in result.out
    slow, following = project.record()["claims"]
    assert (slow["evidence"], slow["statement"], following["status"]) == (None, "It ends.", "pass")


def test_the_option_overrides_the_spec_and_the_spec_the_ini_file(project, run_pytest):
    project.write("specs/one", project.claim("a", act="sleep"), project.claim("b", act="sleep", time_limit=0.02))
    limits = re.compile(r"(\w) is inconclusive: it passed its limit of (\S+) s")
    assert dict(limits.findall(run_pytest("-o", "lbmverify_time_limit=0.01")[1])) == {"a": "0.01", "b": "0.02"}
    assert dict(limits.findall(run_pytest("--lbmverify-time-limit=0.03")[1])) == {"a": "0.03", "b": "0.03"}


def test_a_long_run_says_what_is_running(project, cli, monkeypatch):
    monkeypatch.setattr(runner, "PROGRESS_SECONDS", 0.0)
    project.write("specs/one", "a", project.claim("b", act="sleep", time_limit=1))
    assert "1 of 2 claims done; running b" in cli("run", "-n", 1).out


@pytest.mark.parametrize("workers", [1, 2])
def test_a_claim_that_ends_its_process_is_an_error(project, cli, workers):
    project.write("specs/one", project.claim("a", act="die"), project.claim("b", act="exit"), "c")
    result = cli("run", "-n", workers)
    assert (result.status, "died (signal 9" in result.out) == (1, True)
    assert project.statuses() == {"a": "error", "b": "error", "c": "pass"}


def test_a_long_run_takes_more_cores_by_itself(project, cli, monkeypatch):
    monkeypatch.setattr("lbmverify.plugin.settings.cores", lambda: 2)
    project.write("specs/one", project.claim("a", act="meet-a"), project.claim("b", act="meet-b"))
    assert cli("run", "--time-limit", 60).status == 0


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_the_old_report_and_no_process(project, cli, how):
    project.write("specs/one", "a")
    cli("run")
    before = project.files()
    project.write("specs/one", "a", project.claim("b", act="sleep"))
    with project.start("lbmverify", "run", "--report", "reports") as process:
        try:
            eventually((project.root / "sleep.pid").exists)
        finally:
            process.send_signal(how)
        process.communicate()
    assert process.returncode != 0
    eventually(lambda: not is_running(int((project.root / "sleep.pid").read_text())))
    assert before.items() <= project.files().items()
    if how == signal.SIGINT:
        assert project.record("reports/verification.partial.json")["green"] is False


def test_another_plugins_timeout_fails_only_the_slow_claim(project, run_pytest):
    (project.root / "conftest.py").write_text(
        "import os, pytest, signal\n"
        "def on_alarm(*_):\n"
        "    if os.path.exists('sleep.pid'):\n"
        "        signal.setitimer(signal.ITIMER_REAL, 0)\n"
        "        pytest.fail('Timeout')\n"
        "def pytest_runtest_setup(item):\n"
        "    if item.name == 'slow':\n"
        "        signal.signal(signal.SIGALRM, on_alarm)\n"
        "        signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)\n"
        "def pytest_runtest_teardown(item):\n"
        "    signal.signal(signal.SIGALRM, signal.SIG_DFL)\n"
        "    assert not os.path.exists('/proc/' + open('sleep.pid').read())\n"
    )
    project.write("specs/one", project.claim("slow", act="sleep", time_limit=20), "next")
    _, out = run_pytest("specs", f"--lbmverify-solver=d1q2={sys.executable}")
    assert "1 failed, 1 passed in" in out
    assert "no claim ran the solver" not in out


def test_where_children_are_spawned_they_work_and_end_with_their_parent(project):
    """As on macOS and Windows. The script has no guard on `__name__`, so a child that ran it again would fail."""
    (project.root / "elsewhere.py").write_text(
        "import sys, types\n"
        "from lbmverify.cli import main\n"
        "from lbmverify.process import pool\n"
        "pool.sys = types.SimpleNamespace(**vars(sys) | {'platform': 'darwin'})\n"
        "main(['run', '-n', '1'])\n"
    )
    project.write("specs/one", project.claim("a", act="print"), project.claim("b", act="flint"))
    with subprocess.Popen([sys.executable, "elsewhere.py"], env=project.environment, stdout=subprocess.PIPE) as process:
        try:
            eventually((project.root / "flint.pid").exists)
            child = int((project.root / "flint.pid").read_text())
            assert b"spawn_main" in Path(f"/proc/{child}/cmdline").read_bytes()
            assert (project.root / "print.pid").read_text() == str(child)
        finally:
            process.terminate()
    eventually(lambda: not is_running(child))


def test_a_dead_xdist_worker_makes_the_run_incomplete(project):
    project.write("specs/one", "a", project.claim("b", act="kill-worker"))
    with project.start(*XDIST, "-n", 1, "--max-worker-restart=0", "--lbmverify-report=out") as process:
        out = process.communicate()[0]
    assert process.returncode != 0, out
    record = project.record("out/verification.json")
    assert (record["complete"], record["green"]) == (False, False)


@pytest.fixture
def mixed_suite(project, cli):
    """A suite with a figure, a failure and a bad spec, and the files of its report from one process."""
    project.write("specs/one", "a", project.claim("b", act="draw"), project.claim("c", square=1))
    project.write("specs/more/two", "d", project.claim("e", scheme="../absent.yaml"), "f")
    cli("run", "-n", 1, "--report", "one")
    assert "verification.figures/b.png" in project.files("one")
    return project.files("one")


def test_many_workers_write_the_same_report_as_one(project, cli, mixed_suite):
    cli("run", "-n", 3, "--report", "three")
    assert project.files("three") == mixed_suite
    with project.start(*XDIST, "specs", "-n", 2) as process:
        out = process.communicate()[0]
    assert project.files() == mixed_suite, out


def remote_run(project, directory):
    """Run the suite on a worker that is reached over loopback, and that works in `directory`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    (project.root / "pytest.ini").write_text("[pytest]\ntestpaths = specs\n")
    shutil.copy(project.root / "pytest.ini", directory)
    project.environment["PYTHONUNBUFFERED"] = "1"
    with project.start("execnet.script.socketserver", f"127.0.0.1:{port}", directory=directory) as server:
        try:
            assert any("Entering Accept loop" in line for line in server.stdout)
            with project.start(*XDIST, "--dist=load", f"--tx=socket=127.0.0.1:{port}//chdir={directory}") as process:
                out = process.communicate()[0]
        finally:
            server.kill()
    return process.returncode, out


def test_a_remote_worker_with_other_paths_writes_the_same_report(project, mixed_suite, tmp_path_factory):
    remote = tmp_path_factory.mktemp("remote")
    shutil.copytree(project.root / "specs", remote / "specs")
    _, out = remote_run(project, remote)
    assert (remote / "draw.pid").exists(), out
    assert project.files() == mixed_suite, out


def test_a_remote_worker_with_stale_specs_is_not_believed(project, tmp_path_factory):
    remote = tmp_path_factory.mktemp("remote")
    project.write("specs/one", "a")
    shutil.copytree(project.root / "specs", remote / "specs")
    project.write("specs/one", project.claim("a", square=1))
    project.write("specs/two", "b")
    status, out = remote_run(project, remote)
    assert status == 1
    assert "specs/one.claim.yaml changed during the run, or a worker has another version of it" in out
    assert "no worker ran specs/two.claim.yaml" in out
    assert project.files() == {}
