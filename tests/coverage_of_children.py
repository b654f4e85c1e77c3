"""A plugin for coverage.py. A pool kills its children, so each must save what it has covered before it answers."""

import multiprocessing
from multiprocessing.connection import Connection

import coverage

_send = Connection.send


def _save_and_send(pipe, message):
    if multiprocessing.parent_process() and (measurement := coverage.Coverage.current()):
        measurement.save()
    _send(pipe, message)


def coverage_init(registry, options):
    Connection.send = _save_and_send
