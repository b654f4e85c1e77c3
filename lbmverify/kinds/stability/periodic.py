"""Von Neumann stability of the scheme without its boundaries, and which waves it damps."""

from collections.abc import Iterator
from typing import Literal

from lbmverify.analysis.stability.point.dispersion import Wave
from lbmverify.analysis.stability.point.von_neumann import Cause, Dissipation, von_neumann
from lbmverify.claims.fields import Expect, Given
from lbmverify.claims.kind import Case, Finding, Kind, Unproved, all_of
from lbmverify.evidence import Evidence
from lbmverify.kinds.stability.fields import is_number, pair_off
from lbmverify.scheme.linearisation import linear_form
from lbmverify.scheme.validation import Expression, Model


class ExpectedWave(Model):
    """The solution z^n kappa^j."""

    z: Expression
    """Its factor at each step."""
    kappa: Expression
    """Its factor at each node."""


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


def check(case: Case[Given, Periodic]) -> Finding:
    return all_of(_comparisons(case), repeat=case.analyze_command("--only", "periodic"))


def _comparisons(case: Case[Given, Periodic]) -> Iterator[Finding]:
    expect, scope, bulk = case.expect, case.scope, von_neumann(linear_form(case.scheme))
    verdict = "stable" if bulk.stable else f"unstable: {bulk.reason}"
    damping = f"dissipation: {bulk.dissipation}" if bulk.stable else verdict

    def is_wave(expected: ExpectedWave, wave: Wave) -> bool:
        return is_number(expected.z, wave.z, scope) and is_number(expected.kappa, wave.kappa, scope)

    if expect.verdict:
        yield Finding(expect.verdict == bulk.verdict, Evidence.CERTIFIED, expect.verdict, verdict)
    if expect.cause:
        yield Finding(expect.cause == bulk.cause, Evidence.CERTIFIED, f"unstable by {expect.cause}", verdict)
    if expect.dissipation:
        holds = expect.dissipation == bulk.dissipation
        yield Finding(holds, Evidence.CERTIFIED, f"dissipation: {expect.dissipation}", damping)
    if expect.undamped is not None:
        finite = bulk.dissipation in ("total", "partial")
        yield Finding(
            finite and pair_off(expect.undamped, bulk.undamped, is_wave),
            Evidence.CERTIFIED,
            f"undamped: {'; '.join(f'z = {wave.z}, kappa = {wave.kappa}' for wave in expect.undamped) or 'no wave'}",
            f"undamped: {'; '.join(map(str, bulk.undamped)) or 'no wave'}" if finite else damping,
        )


def prove(case: Case[Given, Periodic]) -> Finding | Unproved:
    from lbmverify.kinds.stability.proofs import prove_periodic

    expect = case.expect
    waves = [case.scope.value(part) for wave in expect.undamped or () for part in (wave.z, wave.kappa)]
    damping = expect.dissipation is not None or expect.undamped is not None
    stable = expect.verdict != "unstable" and not expect.cause
    return prove_periodic(case, check, stable, cause=expect.cause, damping=damping, waves=waves)


KIND = Kind(Given, Periodic, check, prove)
