"""The pool of killable children, on its own."""

import os

import pytest

from lbmverify.pool import Job, Pool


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
