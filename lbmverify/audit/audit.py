"""Audit a set of specs: which mutants survive, which claims never fail, and what the lints find."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from lbmverify.audit.schemes import SchemeMutant
from lbmverify.audit.trial import Address, ClaimTrial, Hearing, Reaction, expectation_trial, scheme_trial
from lbmverify.claims.spec import read_entries
from lbmverify.claims.spellings import released_path
from lbmverify.claims.suite import covers, read_suite, spec_files, suite_of
from lbmverify.process.parallel import Workers
from lbmverify.scheme.document import location_of

NEVER_FAILED = "never failed"


@dataclass(frozen=True)
class Remark:
    location: str
    subject: str
    """A claim's id, or "scheme"."""
    text: str
    waiver: str = ""
    """The reason why it is allowed, if it is."""


@dataclass
class Audit:
    claims: int = 0
    killed: int = 0
    survivors: list[Remark] = field(default_factory=list)
    """Mutants that left every claim green, and claims that no mutant made fail."""
    lint: list[Remark] = field(default_factory=list)
    bad_input: bool = False

    @property
    def clean(self) -> bool:
        return bool(self.claims) and not self.lint and all(remark.waiver for remark in self.survivors)


def audit(paths: Sequence[Path], workers: Workers) -> Audit:
    """Return the audit of the specs under `paths`."""
    files = spec_files(paths)
    addresses = [Address(path, index) for path in files for index in range(len(read_entries(path)))]
    roots = {path: suite_of(path) for path in files}
    suites = {root: read_suite(root) for root in roots.values() if root}
    trials = workers.each("claims", expectation_trial, addresses, lambda address: str(address.path))
    users: dict[SchemeMutant, list[ClaimTrial]] = defaultdict(list)
    for trial in sorted(trials, key=lambda trial: trial.seconds):
        for mutant in trial.scheme_mutants:
            users[mutant].append(trial)
    result = Audit(claims=len(trials), bad_input=any(trial.outcome.bad_input for trial in trials))
    hearings = []
    for mutant in sorted(users, key=lambda mutant: (str(mutant.location), mutant.name)):
        # A suite's waiver excuses its own claims. The others that share the line must still kill the mutant.
        reasons = [
            _reason(mutant.name, [suites[root].waivers] if (root := roots[trial.address.path]) else [])
            for trial in users[mutant]
        ]
        by_claim = _reason(mutant.name, [trial.outcome.waivers for trial in users[mutant]])
        if by_claim or all(reasons):
            result.survivors.append(Remark(str(mutant.location), "scheme", mutant.name, by_claim or reasons[0]))
        else:
            hearings.append(Hearing(mutant, [trial.address for trial in users[mutant]]))
    verdicts = workers.each("scheme mutants", scheme_trial, hearings)

    refuting = {address for reaction, address in verdicts if reaction is Reaction.FAILS}
    for trial in trials:
        result.survivors += _claim_survivors(trial, refuting)
        result.killed += sum(reaction in (Reaction.FAILS, Reaction.BALKS) for *_, reaction in trial.reactions)
    for hearing, (reaction, killer) in zip(hearings, verdicts, strict=True):
        result.killed += killer is not None
        if reaction is Reaction.PASSES:
            result.survivors.append(Remark(str(hearing.mutant.location), "scheme", hearing.mutant.name))
    result.lint += _claim_lint(trials)
    for root, suite in suites.items():
        if (own := {path for path in spec_files([root]) if suite_of(path) == root}) <= set(files):
            sources = [trial.outcome.source for trial in trials if trial.address.path in own]
            uncovered = (each for each in suite.statements if not any(covers(source, each) for source in sources))
            result.lint += [Remark(str(location_of(each)), "suite", f"no claim covers {each}") for each in uncovered]
    return result


def _claim_survivors(trial: ClaimTrial, refuting: set[Address | None]) -> Iterator[Remark]:
    outcome = trial.outcome
    found = [(name, str(location)) for name, location, reaction in trial.reactions if reaction is Reaction.PASSES]
    failed = trial.address in refuting or any(reaction is Reaction.FAILS for *_, reaction in trial.reactions)
    if outcome.status.green and not failed:
        found.append((NEVER_FAILED, outcome.location))
    for name, location in found:
        path, colon, change = name.partition(":")
        released_name = released_path(outcome.kind, path) + colon + change
        waiver = _reason(name, [outcome.waivers]) or _reason(released_name, [outcome.waivers])
        yield Remark(location, outcome.id, name, waiver)


def _reason(name: str, waivers: Iterable[Mapping[str, str]]) -> str:
    """Return the reason of the first waiver that matches. Only * and ? are special, since names hold brackets."""
    pairs = (pair for each in waivers for pair in each.items())
    return next((reason for pattern, reason in pairs if fnmatchcase(name, pattern.replace("[", "[[]"))), "")


def _claim_lint(trials: Sequence[ClaimTrial]) -> Iterator[Remark]:
    first: dict[str, ClaimTrial] = {}
    for trial in trials:
        outcome = trial.outcome
        texts = list(trial.lint)
        if (earlier := first.setdefault(outcome.id, trial)) is not trial:
            texts.append(f"duplicate id, first used at {earlier.outcome.location}")
        if not outcome.status.green and not trial.lint:
            reason = f": {outcome.reason}" if outcome.reason else ""
            texts.append(f"not green to begin with ({outcome.status}){reason}")
        yield from (Remark(outcome.location, outcome.id, text) for text in texts)
