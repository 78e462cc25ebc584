"""The range chart: what is known of each subject, year by year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from dayproof.reports import facts
from dayproof.reports.evidence import Evidence
from dayproof.reports.html.axis import Axis
from dayproof.reports.html.shapes import Box, Tick
from dayproof.spans import Span

# Each style of band with its meaning, in drawing order: stronger evidence covers weaker.
BANDS = {
    "unexamined": "not examined",
    "sampled": "only sampled",
    "proved": "proved right",
    "swept": "swept: every date tried and right",
    "beyond": "failures outside the claim",
    "patchy": "some dates fail",
    "failing": "every date fails",
}
# In percent, so that a single day still shows.
MIN_WIDTH = 0.3


@dataclass(frozen=True)
class Mark:
    at: float
    in_claim: bool
    title: str


@dataclass(frozen=True)
class Track:
    claim: Box
    bands: list[Box]
    marks: list[Mark]


@dataclass(frozen=True)
class Chart:
    ticks: list[Tick]
    # One for each subject, in order.
    tracks: list[Track]
    # The bands that occur.
    legend: dict[str, str]


def chart(subjects: Sequence[Evidence]) -> Chart:
    axis = Axis(day for evidence in subjects for day in _days(evidence))
    tracks = [_track(evidence, axis) for evidence in subjects]
    used = {band.style for track in tracks for band in track.bands}
    return Chart(axis.ticks(), tracks, {style: BANDS[style] for style in BANDS if style in used})


def _days(evidence: Evidence) -> Iterator[int]:
    yield from evidence.claim
    for spans in _bands(evidence).values():
        yield from (day for span in spans for day in span)
    yield from (evidence.calendar.parse(failure.date) for failure in evidence.nearest)


def _bands(evidence: Evidence) -> dict[str, list[Span]]:
    subject, claim = evidence.subject, evidence.claim
    failing = {evidence.span(one): one.failures for one in subject.examined if one.failures}
    solid = {span for span, count in failing.items() if count >= evidence.inputs(span)}
    inside = [span for span in failing if span.cut(claim).size]
    examined = [evidence.span(stretch) for stretch in subject.examined]
    sampled = evidence.span(subject.sampled).without(examined) if subject.sampled else []
    gaps = [evidence.span(gap) for gap in subject.unexamined]
    return {
        "unexamined": [part for gap in gaps for part in gap.without(sampled)],
        "sampled": sampled,
        "proved": evidence.clean("proved"),
        "swept": evidence.clean("swept"),
        "beyond": [part for span in failing for part in span.without([claim])],
        "patchy": [span.cut(claim) for span in inside if span not in solid],
        "failing": [span.cut(claim) for span in inside if span in solid],
    }


def _track(evidence: Evidence, axis: Axis) -> Track:
    def box(style: str, meaning: str, span: Span) -> Box:
        left, right = axis.at(span.first), axis.at(span.last + 1)
        title = f"{evidence.words(span)}: {meaning}"
        if style == "failing" and right - left < MIN_WIDTH:
            style = "patchy"  # Widened, it covers dates that may be right.
        return Box(style, left, max(MIN_WIDTH, right - left), title=title)

    spans = _bands(evidence)
    bands = [box(style, meaning, span) for style, meaning in BANDS.items() for span in spans[style]]
    marks = [
        Mark(
            axis.at(evidence.calendar.parse(failure.date)),
            failure.in_claim,
            f"{facts.moment(failure)}: {facts.FAILED_BY[failure.kind]}",
        )
        for failure in evidence.nearest
    ]
    return Track(box("claim", "the claim", evidence.claim), bands, marks)
