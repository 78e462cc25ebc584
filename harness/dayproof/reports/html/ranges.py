"""The range chart: what is known of each subject, year by year."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from dayproof.reports import facts
from dayproof.reports.html.axis import Axis
from dayproof.reports.html.shapes import Box, Tick
from dayproof.reports.view import SubjectView
from dayproof.spans import Span

# Each style of band with its meaning, in drawing order: stronger view covers weaker.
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


class Mark(Struct, frozen=True):
    at: float
    in_claim: bool
    title: str


class Track(Struct, frozen=True):
    claim: Box
    bands: list[Box]
    marks: list[Mark]


class Chart(Struct, frozen=True):
    ticks: list[Tick]
    # One for each subject, in order.
    tracks: list[Track]
    # The bands that occur.
    legend: dict[str, str]


def chart(subjects: Sequence[SubjectView]) -> Chart:
    axis = Axis(day for view in subjects for day in _days(view))
    tracks = [_track(view, axis) for view in subjects]
    used = {band.style for track in tracks for band in track.bands}
    return Chart(axis.ticks(), tracks, {style: BANDS[style] for style in BANDS if style in used})


def _days(view: SubjectView) -> Iterator[int]:
    yield from view.claim
    for spans in _bands(view).values():
        yield from (day for span in spans for day in span)
    yield from (view.calendar.parse(failure.date) for failure in view.nearest)


def _bands(view: SubjectView) -> dict[str, list[Span]]:
    subject, claim = view.subject, view.claim
    failing = {view.span(one): one.failures for one in subject.examined if one.failures}
    solid = {span for span, count in failing.items() if count >= view.inputs(span)}
    inside = [span for span in failing if span.cut(claim).size]
    examined = [view.span(stretch) for stretch in subject.examined]
    sampled = view.span(subject.sampled).without(examined) if subject.sampled else []
    gaps = [view.span(gap) for gap in subject.unexamined]
    return {
        "unexamined": [part for gap in gaps for part in gap.without(sampled)],
        "sampled": sampled,
        "proved": view.clean("proved"),
        "swept": view.clean("swept"),
        "beyond": [part for span in failing for part in span.without([claim])],
        "patchy": [span.cut(claim) for span in inside if span not in solid],
        "failing": [span.cut(claim) for span in inside if span in solid],
    }


def _track(view: SubjectView, axis: Axis) -> Track:
    def box(style: str, meaning: str, span: Span) -> Box:
        left, right = axis.at(span.first), axis.at(span.last + 1)
        title = f"{view.words(span)}: {meaning}"
        if style == "failing" and right - left < MIN_WIDTH:
            style = "patchy"  # Widened, it covers dates that may be right.
        return Box(style, left, max(MIN_WIDTH, right - left), title=title)

    spans = _bands(view)
    bands = [box(style, meaning, span) for style, meaning in BANDS.items() for span in spans[style]]
    marks = [
        Mark(
            axis.at(view.calendar.parse(failure.date)),
            failure.in_claim,
            f"{facts.moment(failure)}: {facts.FAILED_BY[failure.kind]}",
        )
        for failure in view.nearest
    ]
    return Track(box("claim", "the claim", view.claim), bands, marks)
