"""The public API from several threads at once."""

import inspect
import os
import re
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

import lbmverify
from lbmverify.process.turns import in_turn

SPEC = """
- {id: bound, kind: formula, for: {x: "(0, N)", y: "(0, 1)"}, expect: {conditions: ["x^3*y < N^3 + y*x"]}}
- {id: wrong, kind: formula, for: {x: "(0, N)", y: "(0, 1)"}, expect: {conditions: ["x*y < 1/2"]}}
- {id: mesh, kind: spectrum, scheme: d1q2-extrapolation, for: {omega: 1 + 1/N, J: 8}, expect: {outside: 0}}
"""


@pytest.fixture
def restless():
    """Have Python change threads as often as it can."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


def test_four_threads_get_the_answers_of_one(tmp_path, restless):
    def answers(n):
        path = tmp_path / f"{n}.claim.yaml"
        path.write_text(SPEC.replace("N", str(n)))
        statuses = [str(outcome.status) for outcome in lbmverify.verify(path)]
        scheme = lbmverify.load_scheme("d1q2-extrapolation", sigma=2).at(omega=f"1 + floor(sqrt({n}))/{n}", C=-0.1)
        return statuses, lbmverify.gks(scheme).stable, lbmverify.spectrum(scheme, 9).eigenvalues.tolist()

    before = flint.ctx.prec, sys.get_int_max_str_digits()
    with ThreadPoolExecutor(4) as threads:
        together = list(threads.map(answers, range(2, 6)))
    assert (flint.ctx.prec, sys.get_int_max_str_digits()) == before
    assert together == list(map(answers, range(2, 6)))
    assert {tuple(statuses) for statuses, *_ in together} == {("pass", "fail", "pass")}


def test_all_that_is_public_and_computes_waits_its_turn():
    waiting = in_turn(lambda: None).__code__
    for name in lbmverify.__all__:
        public = getattr(lbmverify, name)
        if inspect.isroutine(public):
            assert public.__code__ is waiting, f"{name} needs @in_turn"
        elif public.__module__.startswith("lbmverify.api."):
            assert public.__repr__.__code__ is waiting, f"{name} needs @in_turn"


@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_a_process_that_is_forked_during_another_threads_turn_does_not_wait_for_it():
    inside, done = threading.Event(), threading.Event()
    other = threading.Thread(target=in_turn(lambda: (inside.set(), done.wait())))
    other.start()
    inside.wait()
    try:
        if (child := os.fork()) == 0:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(20)
            in_turn(os._exit)(0)
        assert os.waitpid(child, 0)[1] == 0
    finally:
        done.set()
        other.join()


def test_a_long_number_is_no_error_whatever_limit_python_has():
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(sys.int_info.default_max_str_digits)
    try:
        latex = lbmverify.linear_form(lbmverify.load_scheme("d1q2", omega="1 + 1/3^10000"))._repr_latex_()
    finally:
        sys.set_int_max_str_digits(digits)
    assert max(map(len, re.findall(r"\d+", latex))) > sys.int_info.default_max_str_digits
