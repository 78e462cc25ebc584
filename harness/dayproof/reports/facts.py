"""What is said about one subject, as labelled lines of safe text."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from dayproof.record import Failure, Kind, Subject
from dayproof.reports import offsets, text
from dayproof.reports.evidence import Evidence, is_endless
from dayproof.spans import Span, join

Tone = Literal["plain", "good", "bad", "doubt", "command"]

FAILED_BY: dict[Kind, str] = {
    "wrong": "gives a wrong answer",
    "undefined": "has undefined behaviour",
    "raises": "raises an error",
    "crash": "crashes",
    "hang": "hangs",
    "unstable": "answers differently from call to call",
}


@dataclass(frozen=True)
class Fact:
    label: str
    text: str
    # Said in brackets, or more quietly.
    aside: str = ""
    tone: Tone = "plain"


def facts(evidence: Evidence) -> list[Fact]:
    subject = evidence.subject
    return [
        *_reading(subject),
        Fact("claim", evidence.words(evidence.claim), text.clipped(subject.cut)),
        *_right(evidence),
        *(failed(evidence, failure) for failure in evidence.nearest),
        *_extent(evidence),
        *_gaps(evidence),
        *(Fact("note", text.clipped(note)) for note in subject.notes),
        *_shard(evidence),
        *_replay(evidence),
    ]


def _reading(subject: Subject) -> Iterator[Fact]:
    detected = f"detected: {', '.join(subject.detected)}" if subject.detected else ""
    if subject.convention and subject.convention.keys() <= set(subject.detected):
        detected = "detected"
    # A subject that could not be loaded has neither.
    if words := ": ".join(filter(None, (subject.operation, subject.reading))):
        yield Fact("read as", text.clipped(words), text.clipped(detected))


def method(evidence: Evidence, span: Span) -> str:
    """In few words, how a span is known to be right."""
    swept, proved = evidence.clean("swept"), evidence.clean("proved")
    if not span.without(proved):
        return "proved"
    if not span.without(swept):
        return "swept"
    return "swept or proved" if span.without(swept + proved) else "part swept, rest proved"


def grounds(evidence: Evidence, span: Span) -> str:
    """How a span is known to be right, with the number of inputs that really ran."""
    how = method(evidence, span)
    parts = [part.cut(span) for part in evidence.clean("swept")]
    if how == "swept or proved" or any(map(is_endless, parts)):
        return how
    count = sum(map(evidence.inputs, parts))
    swept = f"{text.counted(count, evidence.unit)} swept"
    if not span.without(parts):
        swept = f"all {swept}" if count > 1 else swept
        return swept if how == "swept" else f"proved, and {swept}"
    if how == "proved":
        return f"proved; {swept} too" if count else how
    return f"{swept}, the rest proved"


def sampling(evidence: Evidence) -> str:
    return f"no failure in {text.counted(evidence.samples, 'input')}"


def moment(failure: Failure) -> str:
    return text.clipped(f"{failure.date} {failure.time}" if failure.time else failure.date)


def outcome(failure: Failure) -> str:
    """What the call gave, or did instead."""
    gave = text.value(failure.got)
    if failure.kind == "wrong":
        return gave
    return FAILED_BY[failure.kind] + ("" if failure.got is None else f", giving {gave}")


def failed(evidence: Evidence, failure: Failure) -> Fact:
    call = text.clipped(failure.call)
    verb = ("=" if call else "gives") if failure.kind == "wrong" else ""
    cause = failure.detail and f"({text.clipped(failure.detail)})"
    did = " ".join(filter(None, (call, verb, outcome(failure), cause)))
    words = f"{moment(failure)}: {did}, expected {text.value(failure.expected)}"
    gap = "" if evidence.is_exact(failure) else "nearer dates may fail too"
    if failure.in_claim:
        return Fact(failure.kind, words, gap, "bad")
    return Fact("edge", words, "outside the claim, so not counted" + (gap and f"; {gap}"))


def _right(evidence: Evidence) -> Iterator[Fact]:
    subject = evidence.subject
    if span := evidence.right:
        which = "" if subject.correct else "the longest right span; "
        yield Fact("right", evidence.words(span), which + grounds(evidence, span), "good")
    if subject.verdict in ("sampled", "unknown") and evidence.samples and not evidence.counted:
        drawn = evidence.words(evidence.span(subject.sampled)) if subject.sampled else ""
        yield Fact("sampled", sampling(evidence), drawn and f"drawn from {drawn}")


def tally(evidence: Evidence) -> str:
    """How many swept inputs fail, and between which dates; empty if the sweep found none."""
    if not evidence.failing:
        return ""
    failing = [evidence.span(stretch) for stretch in evidence.failing]
    swept = join([*failing, *(span.cut(evidence.claim) for span in evidence.clean("swept"))])
    count = text.number(sum(stretch.failures for stretch in evidence.failing))
    total = text.counted(sum(map(evidence.inputs, swept)), evidence.unit)
    hull = Span(min(span.first for span in failing), max(span.last for span in failing))
    return f"{count} of the {total} swept, within {evidence.words(hull)}"


def _extent(evidence: Evidence) -> Iterator[Fact]:
    if words := tally(evidence):
        yield Fact("failing", words)
    elif len(evidence.counted) > 1:
        dates = [moment(failure) for failure in evidence.counted]
        yield Fact("failing", text.some(dates), "those that were kept")
    if evidence.subject.diagnosis:
        yield Fact("pattern", text.clipped(evidence.subject.diagnosis))
    elif evidence.counted and (words := offsets.describe(evidence)):
        yield Fact("observed", words)


def _gaps(evidence: Evidence) -> Iterator[Fact]:
    subject = evidence.subject
    if subject.unexamined:
        gaps = [evidence.words(evidence.span(gap)) for gap in subject.unexamined]
        yield Fact("not examined", text.some(gaps), "neither swept nor proved", "doubt")
    for run in subject.engines:
        if run.status != "done":
            yield Fact(run.status, text.clipped(f"{run.name}: {run.summary}"), tone="doubt")


def _shard(evidence: Evidence) -> Iterator[Fact]:
    if shard := evidence.subject.shard:
        part = f"{text.number(shard.index)} of {text.number(shard.count)}"
        whole = evidence.words(evidence.span(shard.whole))
        yield Fact("shard", part, f"the verdict is on this part alone of {whole}")


def _replay(evidence: Evidence) -> Iterator[Fact]:
    if evidence.lead and evidence.lead.replay:
        # Never clipped: half a command would run something else.
        yield Fact("replay", text.visible(evidence.lead.replay), tone="command")
