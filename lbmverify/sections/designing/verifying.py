"""Search for weights, and accept the first that the engine of claims shows to be what was asked for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import sympy

from lbmverify.algebra.region import Point
from lbmverify.analysis.design.conditions import ORDER_SETTINGS, limits_at, solutions
from lbmverify.analysis.design.landscape import Caution, Landscape, Progress, listed_count, pairs_of
from lbmverify.analysis.design.problem import DesignProblem, Setting, Solutions
from lbmverify.analysis.design.rounding import rounded
from lbmverify.analysis.design.search import minima
from lbmverify.analysis.stability.scan.tangential.bulk import growing_plane_wave
from lbmverify.analysis.stability.scan.waves import Peak, reflections
from lbmverify.claims.outcome import Outcome
from lbmverify.claims.spec import Entry
from lbmverify.claims.verification import verify
from lbmverify.errors import Inconclusive, InputError, Location, NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.scheme.document import located
from lbmverify.scheme.printing import written
from lbmverify.scheme.scheme import Scheme
from lbmverify.sections.designing.claims import Document, order_claims, reflection_claim, stability_claims
from lbmverify.solver.numeric import Array, real

_CAUTIONS = (Caution(margin=0.001, fineness=1), Caution(margin=0.01, fineness=2), Caution(margin=0.05, fineness=2))
"""The search is repeated more cautiously whenever the engine refutes its best proposal."""
_DARING = Caution(margin=1e-7, fineness=2)
"""For a last search, if no rule had the margin of the first."""
_RUNNERS_UP = 3
_FAULTS = {
    "gks": "is unstable",
    "tangential": "is unstable",
    "truncation": "has other errors than were derived",
    "wave-reflection": "reflects more than was measured",
}


@dataclass(frozen=True)
class Proposal:
    solutions: Solutions
    point: Point
    """The values of the weights that the exact conditions leave free."""
    is_marginal: bool
    """Whether stability is what keeps it from reflecting less."""


@dataclass(frozen=True)
class Design:
    """A rule that has passed its claims."""

    problem: DesignProblem
    proposal: Proposal
    scheme: Scheme
    peak: Peak
    """The largest |R| at any listed setting."""
    peak_setting: Setting
    claims: tuple[Document, ...]
    outcomes: tuple[Outcome, ...]

    @property
    def values(self) -> dict[str, sympy.Expr]:
        return {name.name: value for name, value in self.proposal.solutions.weights(self.proposal.point).items()}

    @property
    def evidence(self) -> Evidence:
        """How stability was shown, which is by the first claim."""
        evidence = self.outcomes[0].evidence
        assert evidence is not None
        return evidence

    @property
    def sampled(self) -> bool:
        """Whether stability was shown only at some values of the ranges."""
        return bool(self.problem.ranges) and self.evidence is not Evidence.PROVED


def designed(problem: DesignProblem, progress: Progress) -> Design:
    """Return the best rule that is found and verified. Raises Inconclusive, with the reason, if there is none."""
    _check_bulk(problem)
    progress("solving the exact conditions", 0, 1)
    if not (families := solutions(problem)):
        wanted = "keep the base state steady" if problem.order is None else f"allow order {problem.order}"
        throughout = ", for all values of the ranges" if problem.ranges else ""
        raise Inconclusive(f"no weights were found within these bounds that {wanted}{throughout}")
    if problem.ranges and _lacks_a_wave(problem, families[0]):
        problem = replace(problem, is_nudged=True)
    refusals: dict[str, str] = {}
    for proposal in _proposals(problem, families, progress):
        label = listing({name.name: value for name, value in proposal.solutions.weights(proposal.point).items()})
        if label not in refusals:
            try:
                return _verified(problem, proposal, progress)
            except Inconclusive as reason:
                refusals[label] = str(reason)
    among = "within these bounds" if problem.order is None else f"of order {problem.order} within these bounds"
    why = next((f"the best was {label}, but {reason}" for label, reason in refusals.items()), None)
    raise Inconclusive(f"no stable rule was found {among}: {why or 'each that was tried has a mode that grows'}")


def listing(values: Setting) -> str:
    return ", ".join(f"{name} = {written(value)}" for name, value in values.items())


def _check_bulk(problem: DesignProblem) -> None:
    for setting in problem.settings(listed_count(problem)):
        if growing_plane_wave(problem.scheme.at(setting).periodic()):
            where = f" at {listing(setting)}" if setting else ""
            raise Inconclusive(f"no rule is stable, since the bulk is unstable{where}")


def _lacks_a_wave(problem: DesignProblem, family: Solutions) -> bool:
    """Return whether no wave is reflected at some listed setting, as happens where a root κ passes through 0."""
    scheme = problem.with_weights(family.weights(family.typical))
    try:
        for setting in problem.settings(listed_count(problem)):
            reflections(scheme.at(setting), problem.side)
    except NotApplicable:
        return True
    return False


def _proposals(problem: DesignProblem, families: list[Solutions], progress: Progress) -> Iterator[Proposal]:
    """Yield the best minimum of each search, and then other minima of the last search that had any."""

    def ranked(caution: Caution) -> list[tuple[Landscape, Array]]:
        landscapes = [Landscape(problem, family, caution, progress) for family in families]
        found = [(each, point) for each in landscapes for point in minima(each, _guess(problem, each), progress)]
        return sorted(found, key=lambda each: each[0].reflection(each[1][None])[0])

    others = None
    for caution in _CAUTIONS if any(family.free for family in families) else _CAUTIONS[:1]:
        if not (found := ranked(caution)):
            break
        yield _proposal(*found[0], progress)
        others = found[1:]
    for landscape, point in (ranked(_DARING) if others is None else others)[:_RUNNERS_UP]:
        yield _proposal(landscape, point, progress)


def _guess(problem: DesignProblem, landscape: Landscape) -> Array:
    """Return the scheme's own values of the weights, moved into their bounds."""
    own = [real(problem.scheme.values[each.variable]) for each in landscape.solutions.free]
    return np.asarray(np.clip(own, landscape.low, landscape.high), dtype=float)


def _proposal(landscape: Landscape, minimum: Array, progress: Progress) -> Proposal:
    family, fractions = landscape.solutions, rounded(landscape, minimum, progress)
    point = {each.variable: sympy.Rational(value) for each, value in zip(family.free, fractions, strict=True)}
    return Proposal(family, point, landscape.is_marginal(minimum))


def _verified(problem: DesignProblem, proposal: Proposal, progress: Progress) -> Design:
    """Return the design, or raise Inconclusive with what is wrong with it."""
    if not proposal.solutions.region.contains(proposal.point):
        raise Inconclusive("a weight is just outside its bounds")
    scheme = problem.with_weights(proposal.solutions.weights(proposal.point))
    settings = problem.settings(listed_count(problem))
    claims = stability_claims(problem)
    outcomes = _passed(claims, scheme, "verifying stability", progress)
    later = []
    if problem.order is not None:
        for setting in problem.settings(ORDER_SETTINGS):
            if (allowed := min(each.order for each in limits_at(scheme.at(setting), problem.side))) < problem.order:
                raise Inconclusive(f"it allows only order {allowed:g}")
        later += order_claims(problem, scheme)
    peaks = []
    for done, setting in enumerate(settings):
        progress("measuring the reflection", done, len(settings))
        found = reflections(scheme.at(setting), problem.side)
        peaks.append((found.peak(pairs_of(found, problem), *problem.band_and_angles), setting))
    peak, setting = max(peaks, key=lambda each: each[0].modulus)
    later.append(reflection_claim(problem, peak))
    outcomes += _passed(later, scheme, "verifying the other claims", progress)
    return Design(problem, proposal, scheme, peak, setting, (*claims, *later), tuple(outcomes))


def _passed(claims: list[Document], scheme: Scheme, stage: str, progress: Progress) -> list[Outcome]:
    outcomes = []
    for done, claim in enumerate(claims):
        progress(stage, done, len(claims))
        place = Location("<design>")
        document = located(claim, place)
        document["scheme"] = scheme
        outcome = verify(Entry(Path(), place, document))
        if outcome.bad_input:
            raise InputError(outcome.reason, scheme.location)
        if example := outcome.counterexample:
            where = f" at {example.parameters}" if example.parameters else ""
            raise Inconclusive(f"it {_FAULTS[outcome.kind]}{where}: {example.found.removeprefix('unstable: ')}")
        if not outcome.status.green:
            raise Inconclusive(f"its check was {outcome.status}: {outcome.reason}")
        outcomes.append(outcome)
    return outcomes
