"""The pool of killable children, on its own."""

import os

import pytest

from lbmverify.process.pool import ChildPerGroup, Job, Pool


def test_an_error_reaches_the_caller_and_the_children_go_on():
    pool = Pool(lambda divisor: (os.getpid(), 6 // divisor), size=2)
    jobs = [Job("", divisor, group=group) for divisor, group in [(0, "a"), (2, "a"), (3, "b")]]
    try:
        for job in jobs:
            pool.submit(job)
        with pytest.raises(ZeroDivisionError):
            pool.answer(jobs[0])
        children = {child.process.pid for child in pool.children}
        answers = [pool.answer(job).value for job in jobs[1:]]
    finally:
        pool.close()
    assert [quotient for _, quotient in answers] == [3, 2]
    assert {pid for pid, _ in answers} <= children - {os.getpid()}


def test_children_start_far_apart_and_every_group_is_done():
    pool = Pool(lambda _: os.getpid(), size=2)
    jobs = [Job("", None, group=str(number)) for number in range(9)]
    try:
        for job in jobs:
            pool.submit(job)
        pool._assign()
        started = [child.group for child in pool.children]
        pids = [pool.answer(job).value for job in jobs]
    finally:
        pool.close()
    assert started == ["0", "5"]
    assert pids[0] != pids[5]
    assert len(set(pids)) == 2


def test_a_group_keeps_its_own_child_though_another_is_idle():
    pool = ChildPerGroup(lambda _: os.getpid())
    jobs = [Job("", None, group=group) for group in "abbbbb"]
    try:
        for job in jobs:
            pool.submit(job)
        first, *others = (pool.answer(job).value for job in jobs)
    finally:
        pool.close()
    assert len(set(others)) == 1
    assert first not in others
