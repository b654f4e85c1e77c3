"""Verify a generated claim, its denial and single points of it, and hold the outcomes against what is known."""

import re
from dataclasses import dataclass, field

from lbmverify.claims.outcome import Outcome, Status

from .drafts import Claim, as_yaml, is_interval
from .verifier import Verifier


def _is_list(values):
    """Return whether what `for` gives a name is a list, or a range of whole numbers with or without an end."""
    return isinstance(values, dict) or ".." in str(values)


def _varying(document):
    ranges = document.get("for", {})
    return [name for name, values in ranges.items() if is_interval(values) or _is_list(values)]


def _at(document, point):
    return {**document, "for": document["for"] | {name: point[name] for name in _varying(document)}}


def _reported_point(outcome):
    return dict(pair.split(" = ", 1) for pair in re.split(r", (?=\w+ = )", outcome.counterexample.parameters))


@dataclass
class Trial:
    """What became of a claim. `faults` has each broken promise, with the spec that shows it."""

    claim: Claim
    verifier: Verifier
    outcome: Outcome | None = None
    faults: list[str] = field(default_factory=list)

    def run(self, with_denial=True):
        claim = self.claim
        self.outcome = self._verified(claim.document, claim.true)
        if self.outcome.sampled and self.outcome.status.green and not claim.true:
            self._check_strict_run()
        if "printed" not in claim.document:
            if with_denial:
                self._check_denial()
            if _varying(claim.document):
                self._check_points()
        return self

    def _fault(self, problem, document, outcome):
        self.faults.append(f"{problem}\n{as_yaml(document)}{outcome.explanation()}")

    def _verified(self, document, true, strict=False):
        """Return an outcome, after holding it against whether the spec is true. None stands for not known."""
        outcome = self.verifier.outcome(as_yaml(document), strict)
        if outcome.status is Status.ERROR and not outcome.bad_input:
            self._fault("a crash", document, outcome)
        elif true is True and outcome.status is Status.FAIL:
            self._fault("a true claim fails", document, outcome)
        elif true is False and outcome.status.green and not (outcome.sampled and _varying(document) and not strict):
            self._fault("a false claim is green", document, outcome)
        return outcome

    def _check_strict_run(self):
        self._verified(self.claim.document, true=False, strict=True)

    def _check_denial(self):
        """A denial needs a counterexample in each listed case, which a false claim may lack."""
        claim = self.claim
        denial = {**claim.document, "holds": False}
        has_lists = any(map(_is_list, claim.document.get("for", {}).values()))
        is_known = claim.true or (claim.defined and not has_lists)
        outcome = self._verified(denial, not claim.true if is_known else None)
        if outcome.status.green and self.outcome.status.green:
            self._fault("a claim and its denial are both green", denial, outcome)

    def _check_points(self):
        """A reported counterexample must be one. Without it, the point that the claim was built around is tried."""
        claim = self.claim
        if self.outcome.counterexample:
            there = _at(claim.document, _reported_point(self.outcome))
            outcome = self._verified(there, true=False)
            if outcome.status is Status.INCONCLUSIVE and "ran out of time" not in outcome.reason:
                self._fault("a counterexample does not fail again", there, outcome)
        elif claim.point:
            self._verified(_at(claim.document, claim.point), claim.true)
