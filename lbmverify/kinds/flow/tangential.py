"""The modes that grow at a flat 2D boundary, over the wave numbers along it."""

from collections.abc import Iterator

from lbmverify.analysis.stability.scan.tangential import Scan, scan
from lbmverify.analysis.stability.scan.tangential.bulk import MARGIN
from lbmverify.analysis.stability.scan.tangential.confirmation import confirmation
from lbmverify.analysis.stability.scan.tangential.scanning import Verdict
from lbmverify.claims.fields import Expect, Given, Printed
from lbmverify.claims.kind import Case, Finding, Kind, all_of
from lbmverify.errors import NotApplicable
from lbmverify.evidence import Evidence
from lbmverify.kinds.flow.figures import scan_figure, scan_summary
from lbmverify.scheme.program import Side
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression
from lbmverify.solver.numeric import real


class Setting(Given):
    """Every wave number along the boundary is scanned, unless `for` gives one. A 1D scheme has just 0."""

    side: Side = "left"
    """The boundary."""
    tolerance: Expression = parse("0.01")
    """By what part of log|z| a run's growth rate may be off."""


class Growth(Expect):
    verdict: Verdict | None = None
    """Whether a boundary mode grows, or already a wave of the bulk."""
    modulus: Printed | None = None
    """|z| of the boundary's fastest mode, to the digits written."""
    wave_number: Printed | None = None
    """Where that mode is, to the digits written."""
    confirmed: bool | None = None
    """Whether the scheme itself, run in two dimensions from a small perturbation, grows at the predicted rate."""


def check(case: Case[Setting, Growth]) -> Finding:
    name, side = str(case.scheme.program.tangential or "wave number"), case.given.side
    found = scan(case.scheme, side, real(case.values[name]) if name in case.chosen else None)
    drawn = found.verdict == "growing" and len(found.modes) > 1
    return all_of(
        _comparisons(case, found, scan_summary(found, name)),
        figures=[scan_figure({side: found}, name, case.label)] if drawn else [],
        notes=[f"Growth by less than {MARGIN:g} in a step counts as none."] * (found.verdict == "no growing mode"),
        repeat=case.analyze_command("--only", "tangential" if case.scheme.program.tangential else "gks"),
    )


def _comparisons(case: Case[Setting, Growth], found: Scan, summary: str) -> Iterator[Finding]:
    expect = case.expect
    if expect.verdict:
        yield Finding(expect.verdict == found.verdict, Evidence.MEASURED, expect.verdict, summary)
    for label, digits, value in (
        ("|z|", expect.modulus, found.modulus),
        ("wave number", expect.wave_number, found.wave_number),
    ):
        if digits:
            holds = value is not None and digits.matches(value)
            shown = summary if value is None else digits.like(value, 1)
            yield Finding(holds, Evidence.MEASURED, f"{label} {digits}", shown, digits.location)
    if expect.confirmed is not None and found.wave_number is not None:
        yield _by_a_run(case, found.wave_number)
    elif expect.confirmed is not None and expect.verdict in (None, found.verdict):
        raise NotApplicable(f"there is no mode for a run to confirm: {summary}")


def _by_a_run(case: Case[Setting, Growth], wave_number: float) -> Finding:
    run = confirmation(case.scheme, case.given.side, wave_number)
    tolerance = real(case.scope.value(case.given.tolerance))
    agrees = abs(run.measured - run.predicted) <= tolerance * run.predicted
    verb = "grows" if case.expect.confirmed else "does not grow"
    expected = f"a run {verb} at log|z| = {run.predicted:.4g} ± {tolerance * 100:g}%"
    found = f"{run.measured:.4g} at wave number {run.wave_number:.3f}, on {run.nodes[0]} × {run.nodes[1]} nodes"
    return Finding(agrees == case.expect.confirmed, Evidence.MEASURED, expected, found)


KIND = Kind(Setting, Growth, check, searches=3)
