"""Von Neumann stability of the scheme without its boundaries, and which waves it damps."""

from collections.abc import Iterator
from typing import Literal

from lbmverify.algebra.steps import Gap, Steps, Witness
from lbmverify.algebra.stratum import Stratum
from lbmverify.analysis.stability.point.dispersion import ExactWave
from lbmverify.analysis.stability.point.von_neumann import Cause, Dissipation, von_neumann
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.findings import Induction, Judgement, Unproved, all_of, certified
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import ExactWitness, unequal
from lbmverify.kinds.stability.fields import other_number, unpaired, wave_number_notes
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.validation import Expression, Model

_ARGUMENT = "Proved by the Schur-Cohn conditions, decided over the reals in the parameters and cos(theta)."


class ExpectedWave(Model):
    """The solution z^n kappa^j."""

    z: Expression
    """Its factor at each step."""
    kappa: Expression
    """Its factor at each node."""

    def __str__(self) -> str:
        return f"z = {self.z}, kappa = {self.kappa}"


class Periodic(Expect):
    verdict: Literal["stable", "unstable"] | None = None
    """Stable if the L2 norm stays bounded, by one constant for all periodic meshes."""
    cause: Cause | None = None
    """Why it is unstable: a wave with |z| > 1, or else a Jordan block on the unit circle."""
    dissipation: Dissipation | None = None
    """What a stable scheme leaves undamped: only kappa = 1 (total), finitely many waves (partial), some whole branches
    of the dispersion relation (mixed), or every wave (none)."""
    undamped: list[ExpectedWave] | None = None
    """Every wave with |z| = |kappa| = 1, when they are finitely many."""


def check(case: Case[Given, Periodic]) -> Judgement:
    return all_of(_comparisons(case), notes=wave_number_notes(case), repeat=case.analyze_command("--only", "periodic"))


def _comparisons(case: Case[Given, Periodic]) -> Iterator[Judgement]:
    expect, scope, bulk = case.expect, case.scope, von_neumann(linear_form(case.scheme))
    verdict = "stable" if bulk.stable else f"unstable: {bulk.reason}"
    damping = f"dissipation: {bulk.dissipation}" if bulk.stable else verdict

    def other_wave(expected: ExpectedWave, wave: ExactWave) -> ExactWitness | None:
        return other_number(expected.z, wave.z, scope) or other_number(expected.kappa, wave.kappa, scope)

    if expect.verdict:
        yield certified(unequal(expect.verdict, bulk.verdict), expect.verdict, verdict)
    if expect.cause:
        yield certified(unequal(expect.cause, bulk.cause), f"unstable by {expect.cause}", verdict)
    if expect.dissipation:
        yield certified(unequal(expect.dissipation, bulk.dissipation), f"dissipation: {expect.dissipation}", damping)
    if expect.undamped is not None:
        expected = f"undamped: {'; '.join(map(str, expect.undamped)) or 'no wave'}"
        if bulk.dissipation in ("total", "partial"):
            found = f"undamped: {'; '.join(map(str, bulk.undamped)) or 'no wave'}"
            yield certified(unpaired(expect.undamped, bulk.undamped, other_wave), expected, found)
        else:  # A list of waves says that all others are damped.
            yield certified(unequal("partial", bulk.dissipation), expected, damping)


def prove(case: Case[Given, Periodic]) -> Judgement | Unproved:
    from lbmverify.analysis.stability.region import periodic
    from lbmverify.kinds.stability.proofs import by_strata, varies

    expect, stencil = case.expect, linear_form(case.scheme).stencil
    waves = [case.scope.value(part) for wave in expect.undamped or () for part in (wave.z, wave.kappa)]

    def steps(stratum: Stratum) -> Steps:
        if expect.verdict == "unstable" or expect.cause:
            yield from periodic.unstable_steps(stencil, stratum, jordan=expect.cause != "growth")
        else:
            yield from periodic.stable_steps(stencil, stratum)
        if expect.cause == "jordan-block":
            yield from periodic.no_growth_steps(stencil, stratum)
        if expect.dissipation is not None or expect.undamped is not None:
            yield from periodic.damping_steps(stencil, stratum)
        if varies(stratum, waves):
            yield Gap("an expected wave varies with the parameters")
        yield from map(Witness, case.region.samples()[:1] or filter(None, [case.region.find()]))

    return by_strata(case, check, steps, waves, _ARGUMENT)


def prove_onward(case: Case[Given, Periodic]) -> Induction:
    from lbmverify.kinds.stability.every_order import prove_for_one_bulk

    return prove_for_one_bulk(case)


KIND = OwnKind(Given, Periodic, check, prove, prove_onward=prove_onward)
