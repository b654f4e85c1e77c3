"""The spectral radius of a channel between both boundaries, over the wave numbers along them."""

from collections.abc import Iterator
from typing import Literal

from lbmverify.analysis.stability.scan.tangential import Channel, channel, spans_fixing
from lbmverify.analysis.stability.scan.tangential.channels import CHANNEL_MARGIN, channel_symmetries, smallest_radius
from lbmverify.analysis.stability.scan.tangential.search import PEAK_ERROR, Span
from lbmverify.analysis.stability.scan.tangential.symmetry import WaveVector
from lbmverify.claims.case import Case
from lbmverify.claims.fields import Expect, Given, Printed
from lbmverify.claims.findings import Judgement, all_of, measured
from lbmverify.claims.kind import OwnKind
from lbmverify.claims.witnesses import observed_otherwise
from lbmverify.errors import InputError
from lbmverify.kinds.flow.figures import channel_figure, channel_summary
from lbmverify.kinds.flow.intervals import by_scanning, for_all_wave_vectors
from lbmverify.kinds.flow.measurements import against_digits, by_wave_vector
from lbmverify.scheme.scheme import Scheme


class ChannelRadius(Expect):
    """`for` gives the number of nodes across, J. Each wave number is scanned, unless `for` gives it too."""

    verdict: Literal["no growing mode", "growing"] | None = None
    """Whether the radius exceeds 1 at any wave number."""
    radius: Printed | None = None
    """The largest spectral radius, to the digits written."""
    wave_number: Printed | list[Printed] | None = None
    """Where it is reached, to the digits written: ky, or in 3D [ky, kz]."""


def check(case: Case[Given, ChannelRadius]) -> Judgement:
    names, spans = case.scheme.wave_vector, spans_fixing(case.scheme, case.chosen)
    found = channel(for_all_wave_vectors(case), _points(case), spans)
    figures, notes = [], []
    if found.verdict == "growing" and len(found.radii) > 1:
        figures.append(channel_figure(found, names, case.label))
    if found.verdict == "no growing mode":
        notes.append(f"Growth by less than {CHANNEL_MARGIN:g} in a step counts as none.")
    repeat = case.analyze_command("--only", "tangential" if names else "spectrum", "--points", str(found.points))
    return all_of(_comparisons(case, found, spans), figures=figures, notes=notes, repeat=repeat)


def _points(case: Case[Given, ChannelRadius]) -> int:
    points = case.values.get("J")
    if points is None or not points.is_Integer:
        raise InputError("give the number of nodes across as a whole number in 'for', such as 'J: 30'")
    return int(points)


def _comparisons(case: Case[Given, ChannelRadius], found: Channel, spans: tuple[Span, ...]) -> Iterator[Judgement]:
    expect, scheme = case.expect, for_all_wave_vectors(case)
    if expect.verdict:
        summary = channel_summary(found, scheme.wave_vector)
        yield measured(observed_otherwise(expect.verdict, found.verdict), expect.verdict, summary)
    if digits := expect.radius:
        witness = against_digits(digits, found.radius, PEAK_ERROR)
        yield measured(witness, f"radius {digits}", digits.like(found.radius, 1), digits.location)
    if expect.wave_number is not None:
        yield by_wave_vector(expect.wave_number, found.wave_vector, spans, channel_symmetries(scheme, found.points))


def _extremes(case: Case[Given, ChannelRadius], scheme: Scheme, spans: tuple[Span, ...]) -> Iterator[WaveVector]:
    yield channel(scheme, _points(case), spans).wave_vector
    if case.expect.verdict == "growing" or case.expect.radius:
        yield smallest_radius(scheme, _points(case), spans)
    if case.expect.wave_number is not None:
        yield from (tuple(span.low for span in spans), tuple(span.high for span in spans))


KIND = OwnKind(Given, ChannelRadius, check, by_scanning(check, _extremes), variables=("J",), searches=3)
