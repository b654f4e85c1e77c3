"""Verify specs one by one in a child process, which is killed when its time is up."""

import time
from functools import cache
from pathlib import Path

from lbmverify.claims.kind import find_kind, kind_names
from lbmverify.claims.outcome import Outcome, Status
from lbmverify.claims.spec import Entry
from lbmverify.claims.verification import verify
from lbmverify.errors import Location
from lbmverify.process.deadline import time_limit
from lbmverify.process.pool import Job, Pool
from lbmverify.scheme.document import parse_document
from lbmverify.scheme.scheme import scheme_from
from lbmverify.solver.binding import Binding, bound
from lbmverify.solver.foreign.external import load_solver

from .drafts import as_yaml
from .subjects import solvers

_FILE = "generated.claim.yaml"


@cache
def _binding():
    return Binding(scheme_from(parse_document(as_yaml(solvers.SCHEME), _FILE), Path()), load_solver(solvers.advance))


def _verified(task):
    text, strict, seconds = task
    start = time.process_time()
    document = parse_document(text, _FILE)
    with time_limit(seconds), bound([_binding()] if document["kind"] == "solver" else []):
        outcome = verify(Entry(Path(_FILE), Location(_FILE, 1), document), strict)
    return outcome, time.process_time() - start


class Verifier:
    """Each spec is told that it has `seconds`, and is killed after twice as many."""

    def __init__(self, seconds):
        for name in kind_names():  # so that a new child need not import them again
            find_kind(name)
        self.pool, self.seconds = Pool(_verified), seconds
        self.verifications, self.processor_seconds = 0, 0.0

    def outcome(self, text, strict=False):
        job = Job("a generated claim", (text, strict, self.seconds), 2 * self.seconds)
        self.pool.submit(job)
        answer = self.pool.answer(job)
        self.verifications += 1
        if answer.value:
            outcome, seconds = answer.value
        elif answer.late:
            outcome, seconds = Outcome(id="", status=Status.INCONCLUSIVE, reason="it ran out of time"), answer.seconds
        else:
            outcome, seconds = Outcome(id="", status=Status.ERROR, reason=f"it died of {answer.death}"), answer.seconds
        self.processor_seconds += seconds
        return outcome

    def close(self):
        self.pool.close()
