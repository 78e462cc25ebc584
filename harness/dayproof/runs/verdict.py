"""What a ledger and some failures add up to. A run and a merge of shards are judged alike."""

from collections.abc import Collection, Sequence
from typing import Any

from msgspec.structs import replace

from dayproof import record
from dayproof.engines.ledger import Ledger
from dayproof.operations.scale import Scale
from dayproof.spans import ENDLESS, Span, join


def dates(scale: Scale, positions: Span) -> record.Dates:
    first, last = (
        None if abs(day) >= ENDLESS else scale.calendar.format(day) for day in scale.days(positions)
    )
    return record.Dates(first, last)


def positions(scale: Scale, span: record.Dates) -> Span:
    first = -ENDLESS if span.first is None else scale.parse(span.first)
    return Span(first, ENDLESS if span.last is None else scale.parse(span.last))


def judged(
    scale: Scale, claim: Span, ledger: Ledger, failures: dict[int, record.Failure], sampled: bool
) -> dict[str, Any]:
    """The fields of a subject's record that follow from these.

    `sampled` is whether only sampling was asked for, and it ran to its end.
    """
    right = ledger.right(failures)
    correct = next((span for span in right if span.holds(ledger.anchor)), None)
    longest = None if correct else ledger.longest(right)
    edges = _edges(failures, ledger.anchor, correct or longest)
    unexamined = ledger.unexamined(claim)
    verdict: record.Verdict = "sampled" if sampled else "unknown" if unexamined else "pass"
    if any(map(claim.holds, failures)) or any(s.span.cut(claim).size for s in ledger.failing()):
        verdict = "fail"
    return {
        "verdict": verdict,
        "claim": dates(scale, claim),
        "correct": correct and dates(scale, correct),
        "longest": longest and dates(scale, longest),
        "failures": [
            replace(failures[at], in_claim=claim.holds(at), edge=edges.get(at))
            for at in sorted(failures)
        ],
        "examined": _examined(scale, ledger),
        "unexamined": [dates(scale, span) for span in unexamined],
    }


def _edges(failures: Collection[int], anchor: int, right: Span | None) -> dict[int, Any]:
    middle = right.first if right else anchor
    below = max((at for at in failures if at < middle), default=None)
    above = min((at for at in failures if at >= middle), default=None)
    return {at: side for at, side in ((below, "below"), (above, "above")) if at is not None}


def _examined(scale: Scale, ledger: Ledger) -> Sequence[record.Stretch]:
    def stretch(span: Span, how: Any, failures: int = 0) -> record.Stretch:
        ends = dates(scale, span)
        return record.Stretch(
            ends.first, ends.last, how, None if span.endless else span.size, failures
        )

    return [
        *(stretch(swept.span, "swept", swept.failures) for swept in ledger.swept),
        *(stretch(span, "proved") for span in join(ledger.proved)),
    ]


def strictly(result: record.SubjectResult) -> record.SubjectResult:
    """Under `--strict`, a pass that rests on an assumption is unknown."""
    is_in_doubt = result.assumed and result.verdict != "fail"
    return replace(result, strict=True, verdict="unknown" if is_in_doubt else result.verdict)


def settled(result: record.SubjectResult) -> record.SubjectResult:
    """A pass is unknown if some of its surroundings could not be tried."""
    is_in_doubt = result.unsettled and result.verdict == "pass"
    return replace(result, verdict="unknown") if is_in_doubt else result
