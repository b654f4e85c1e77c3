"""The modes that grow at a flat boundary, over the wave numbers along it."""

from collections.abc import Iterator
from typing import Literal

from lbmverify.analysis.stability.scan.tangential import Scan, scan, spans_fixing
from lbmverify.analysis.stability.scan.tangential.bulk import MARGIN
from lbmverify.analysis.stability.scan.tangential.confirmation import NOISE_STEPS, confirmation, growth_of_noise
from lbmverify.analysis.stability.scan.tangential.scanning import Verdict, least_growth, side_symmetries
from lbmverify.analysis.stability.scan.tangential.search import PEAK_ERROR, Span
from lbmverify.analysis.stability.scan.tangential.symmetry import WaveVector
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given, Printed
from lbmverify.claims.findings import Judgement, Unproved, all_of, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import observed_otherwise
from lbmverify.errors import NotApplicable
from lbmverify.kinds.flow.figures import place, scan_figure, scan_summary
from lbmverify.kinds.flow.intervals import by_scanning, for_all_wave_vectors
from lbmverify.kinds.flow.measurements import against_a_run, against_digits, by_wave_vector
from lbmverify.scheme.program import Side
from lbmverify.scheme.scheme import Scheme
from lbmverify.scheme.syntax import parse
from lbmverify.scheme.validation import Expression
from lbmverify.solver.numeric import real

_BEYOND_DRIFT = 5  # a steady mode that grows like n^2 gains a factor of 4 in the second half of a run


class Setting(Given):
    """Each wave number along the boundary is scanned, unless `for` gives it. A 1D scheme has just 0."""

    side: Side = "left"
    """The boundary."""
    tolerance: Expression = parse("0.01")
    """By what part of log|z| a run's growth rate may be off."""


class Growth(Expect):
    verdict: Verdict | None = None
    """Whether a boundary mode grows, or already a wave of the bulk."""
    modulus: Printed | None = None
    """|z| of the boundary's fastest mode, to the digits written."""
    wave_number: Printed | list[Printed] | None = None
    """Where that mode is, to the digits written: ky, or in 3D [ky, kz]. Any mirror image that has the same mode will
    do."""
    confirmed: bool | None = None
    """Whether the scheme itself, run in its own dimension from a small perturbation, grows at the predicted rate."""
    noise: Literal["grows", "stays small"] | None = None
    """What noise in all wave numbers does in a run of the scheme itself. It grows if it gains a factor of 5 in the last
    500 of 1000 steps. So a rate below 0.003 goes unseen."""


def check(case: Case[Setting, Growth]) -> Judgement:
    names, side = case.scheme.wave_vector, case.given.side
    spans = spans_fixing(case.scheme, case.chosen)
    found = scan(for_all_wave_vectors(case), side, spans)
    figures, notes = [], []
    if found.verdict == "growing" and len(found.modes) > 1:
        figures.append(scan_figure({side: found}, names, case.label))
    if found.verdict == "no growing mode":
        notes.append(f"Growth by less than {MARGIN:g} in a step counts as none.")
    repeat = case.analyze_command("--only", "tangential" if names else "gks")
    return all_of(_comparisons(case, found, spans), figures=figures, notes=notes, repeat=repeat)


def _comparisons(case: Case[Setting, Growth], found: Scan, spans: tuple[Span, ...]) -> Iterator[Judgement]:
    expect, scheme = case.expect, for_all_wave_vectors(case)
    summary, tolerance = scan_summary(found, scheme.wave_vector), real(case.scope.value(case.given.tolerance))
    if expect.verdict:
        yield measured(observed_otherwise(expect.verdict, found.verdict), expect.verdict, summary)
    if expect.noise:
        yield _by_noise(case, scheme)
    if found.wave_vector is None or found.modulus is None:
        if expect.modulus is not None or expect.wave_number is not None:
            yield measured(observed_otherwise("growing", found.verdict), "a growing mode", summary)
        elif expect.confirmed is not None and expect.verdict in (None, found.verdict):
            raise NotApplicable(f"there is no mode for a run to confirm, so use 'noise': {summary}")
        return
    if digits := expect.modulus:
        witness = against_digits(digits, found.modulus, PEAK_ERROR)
        yield measured(witness, f"|z| {digits}", digits.like(found.modulus, 1), digits.location)
    if expect.wave_number is not None:
        yield by_wave_vector(expect.wave_number, found.wave_vector, spans, side_symmetries(scheme, case.given.side))
    if expect.confirmed is not None:
        run = confirmation(scheme, case.given.side, found.wave_vector)
        verb = "grows" if expect.confirmed else "does not grow"
        across, along = run.nodes
        yield measured(
            against_a_run(expect.confirmed, abs(run.measured - run.predicted), tolerance * run.predicted),
            f"a run {verb} at log|z| = {run.predicted:.4g} ± {tolerance * 100:g}%",
            f"{run.measured:.4g} at {place(scheme.wave_vector, run.wave_vector)}, on {across} × {along} nodes",
        )


def _by_noise(case: Case[Setting, Growth], scheme: Scheme) -> Judgement:
    if fixed := [name for name in scheme.wave_vector if name in case.chosen]:
        raise NotApplicable(f"noise has all wave numbers in it, so it says nothing of one {fixed[0]}")
    factor = growth_of_noise(scheme, case.given.side)
    witness = observed_otherwise(case.expect.noise, "grows" if factor > _BEYOND_DRIFT else "stays small")
    shown = f"it changes by a factor of {factor:.2g} in the second half of {NOISE_STEPS} steps"
    return measured(witness, f"noise {case.expect.noise} in a run", shown)


def _extremes(case: Case[Setting, Growth], scheme: Scheme, spans: tuple[Span, ...]) -> Iterator[WaveVector]:
    found = scan(scheme, case.given.side, spans)
    lowest, highest = tuple(span.low for span in spans), tuple(span.high for span in spans)
    yield found.wave_vector or lowest
    if found.verdict == "growing" and case.expect.verdict != "no growing mode":
        yield least_growth(scheme, case.given.side, spans)
    if case.expect.wave_number is not None:
        yield from (lowest, highest)


def prove(case: Case[Setting, Growth]) -> Judgement | Unproved:
    scanned = by_scanning(check, _extremes)(case)
    if case.expect.confirmed is not None and isinstance(scanned, Judgement) and scanned.holds:
        return Unproved("a run confirms one wave number at a time")
    return scanned


KIND = OwnKind(Setting, Growth, check, prove, searches=3)
