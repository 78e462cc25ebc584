"""What is said about one subject, as labelled lines of safe text."""

from collections.abc import Iterator
from typing import Literal

from msgspec import Struct

from dayproof.record import EngineRun, Failure, Kind, SubjectResult
from dayproof.reports import offsets, text
from dayproof.reports.view import SubjectView, is_endless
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


class Fact(Struct, frozen=True):
    label: str
    text: str
    # Said in brackets, or more quietly.
    aside: str = ""
    tone: Tone = "plain"


def facts(view: SubjectView) -> list[Fact]:
    subject = view.subject
    return [
        *_reading(subject),
        *_assumptions(subject),
        Fact("claim", view.words(view.claim), _both(view.gregorian(view.claim), subject.cut)),
        *([Fact("each date", text.clipped(subject.covers))] if subject.covers else []),
        *_right(view),
        *(failed(view, failure) for failure in view.nearest),
        *_next_day(view),
        *_surroundings(view),
        *_extent(view),
        *_gaps(view),
        *(Fact("note", text.clipped(note)) for note in subject.notes),
        *_shard(view),
        *_replay(view),
    ]


def _both(first: str, second: str) -> str:
    return text.clipped("; ".join(filter(None, (first, second))))


def _reading(subject: SubjectResult) -> Iterator[Fact]:
    detected = f"detected: {', '.join(subject.detected)}" if subject.detected else ""
    if subject.convention and subject.convention.keys() <= set(subject.detected):
        detected = "detected"
    # A subject that could not be loaded has neither.
    if words := ": ".join(filter(None, (subject.operation, subject.reading))):
        yield Fact("read as", text.clipped(words), text.clipped(detected))


def _assumptions(subject: SubjectResult) -> Iterator[Fact]:
    if subject.stated:
        yield Fact("stated", text.clipped(", ".join(subject.stated)))
    for each in subject.assumed:
        yield Fact("assumed", text.clipped(each.example), text.clipped(each.option))
    if subject.strict and subject.assumed and subject.verdict == "unknown":
        options = " ".join(each.option for each in subject.assumed)
        words = f"it rests on an assumption. If that is right, give {text.clipped(options)}"
        yield Fact("strict", words, tone="doubt")


def method(view: SubjectView, span: Span) -> str:
    """In few words, how a span is known to be right."""
    swept, proved = view.clean("swept"), view.clean("proved")
    if not span.without(proved):
        return "proved"
    if not span.without(swept):
        return "swept"
    return "swept or proved" if span.without(swept + proved) else "part swept, rest proved"


def grounds(view: SubjectView, span: Span) -> str:
    """How a span is known to be right, with the number of inputs that really ran."""
    how = method(view, span)
    parts = [part.cut(span) for part in view.clean("swept")]
    if how == "swept or proved" or any(map(is_endless, parts)):
        return how
    count = sum(map(view.inputs, parts))
    swept = f"{text.counted(count, view.unit)} swept"
    if not span.without(parts):
        swept = f"all {swept}" if count > 1 else swept
        return swept if how == "swept" else f"proved, and {swept}"
    if how == "proved":
        return f"proved; {swept} too" if count else how
    return f"{swept}, the rest proved"


def sampling(view: SubjectView) -> str:
    return f"no failure in {text.counted(view.samples, 'input')}"


def moment(failure: Failure) -> str:
    """Such as "2024-03-10 23:59:59 in America/New_York", with the today if that matters."""
    words = f"{failure.date} {failure.time}" if failure.time else failure.date
    is_today = (failure.today or "").startswith(failure.date) and not failure.time
    words = f"{failure.today} as today" if is_today else words
    return text.clipped(words + surroundings(failure, with_today=not is_today))


def surroundings(failure: Failure, *, with_today: bool = True) -> str:
    """Where and when it fails, to follow its date. Empty if that is anywhere and any day."""
    zone = f" in {failure.zone}" if failure.zone else ""
    return zone + (f", if today is {failure.today}" if failure.today and with_today else "")


def failure_in_words(view: SubjectView, failure: Failure) -> str:
    """Such as "Gives a wrong answer for the month 2100-02"."""
    when = {
        "day": f"on {moment(failure)}",
        "month": f"for the month {failure.date.rsplit('-', 1)[0]}",
        "year": f"for the year {failure.date.rsplit('-', 2)[0]}",
    }[view.unit]
    when += "" if view.unit == "day" else text.clipped(surroundings(failure))
    return f"{FAILED_BY[failure.kind].capitalize()} {when}"


def outcome(failure: Failure) -> str:
    """What the call gave, or did instead."""
    gave = text.value(failure.got)
    if failure.kind == "wrong":
        return gave
    return FAILED_BY[failure.kind] + ("" if failure.got is None else f", giving {gave}")


def failed(view: SubjectView, failure: Failure) -> Fact:
    call = text.clipped(failure.call)
    verb = ("=" if call else "gives") if failure.kind == "wrong" else ""
    cause = failure.detail and f"({text.clipped(failure.detail)})"
    did = " ".join(filter(None, (call, verb, outcome(failure), cause)))
    names = view.other_names(failure.date)
    when = moment(failure) + (f" ({text.clipped(names)})" if names else "")
    words = f"{when}: {did}, expected {text.value(failure.expected)}"
    gap = "" if view.is_exact(failure) else "nearer dates may fail too"
    if failure.in_claim:
        return Fact(failure.kind, words, gap, "bad")
    return Fact("edge", words, "outside the claim, so not counted" + (gap and f"; {gap}"))


def _next_day(view: SubjectView) -> Iterator[Fact]:
    """Of a function whose date is today's, the failure that matters most is the next to come."""
    ahead = view.subject.next_failure
    is_on_that_day = ahead and view.takes_the_clock and (ahead.today or "").startswith(ahead.date)
    if ahead and is_on_that_day and all(ahead.date != each.date for each in view.nearest):
        yield Fact("next", failed(view, ahead).text, tone="bad")


def _surroundings(view: SubjectView) -> Iterator[Fact]:
    subject = view.subject
    if subject.in_zones:
        aside = "not part of the claim" if subject.zones == "utc" else ""
        yield Fact("zones", text.clipped(subject.in_zones), aside)
    if subject.on_todays:
        yield Fact("today", text.clipped(subject.on_todays))
    if failure := subject.outside_zones:
        aside = "not counted; --zones world would count it"
        yield Fact("elsewhere", failed(view, failure).text, aside, "doubt")
    for limit in subject.skipped_day_limits:
        aside = "that zone skipped a whole day, so this is not counted"
        yield Fact("limit", failed(view, limit).text, aside)
    if subject.unsettled and subject.verdict != "fail":
        yield Fact("unsettled", text.clipped(subject.unsettled), tone="doubt")


def verdict_words(subject: SubjectResult) -> str:
    """Such as "FAIL", or "PASS in UTC only"."""
    return subject.verdict.upper() + (" in UTC only" if is_right_in_utc_only(subject) else "")


def is_right_in_utc_only(subject: SubjectResult) -> bool:
    return subject.verdict == "pass" and subject.outside_zones is not None


def _right(view: SubjectView) -> Iterator[Fact]:
    subject = view.subject
    if span := view.right:
        which = "" if subject.correct else "the longest right span; "
        where = surroundings(view.lead, with_today=not view.takes_the_clock) if view.lead else ""
        aside = _both(view.gregorian(span), which + grounds(view, span))
        yield Fact("right", view.words(span) + where, aside, "good")
    if subject.verdict in ("sampled", "unknown") and view.samples and not view.counted:
        drawn = view.words(view.span(subject.sampled)) if subject.sampled else ""
        yield Fact("sampled", sampling(view), drawn and f"drawn from {drawn}")


def tally(view: SubjectView) -> str:
    """How many swept inputs fail, and between which dates; empty if the sweep found none."""
    if not view.failing:
        return ""
    failing = [view.span(stretch) for stretch in view.failing]
    swept = join([*failing, *(span.cut(view.claim) for span in view.clean("swept"))])
    count = text.number(sum(stretch.failures for stretch in view.failing))
    total = text.counted(sum(map(view.inputs, swept)), view.unit)
    hull = Span(min(span.first for span in failing), max(span.last for span in failing))
    return f"{count} of the {total} swept, within {view.words(hull)}"


def _extent(view: SubjectView) -> Iterator[Fact]:
    if words := tally(view):
        yield Fact("failing", words)
    elif len(view.counted) > 1:
        dates = [moment(failure) for failure in view.counted]
        yield Fact("failing", text.some(dates), "those that were kept")
    if view.subject.diagnosis:
        yield Fact("pattern", text.clipped(view.subject.diagnosis))
    elif view.counted and (words := offsets.describe(view)):
        yield Fact("observed", words)


def _gaps(view: SubjectView) -> Iterator[Fact]:
    subject = view.subject
    if subject.unexamined:
        gaps = [view.words(view.span(gap)) for gap in subject.unexamined]
        yield Fact("not examined", text.some(gaps), "neither swept nor proved", "doubt")
    for run in subject.engines:
        if run.status != "done" and not needs_no_action(subject, run):
            yield Fact(run.status, text.clipped(f"{run.name}: {run.summary}"), tone="doubt")


def needs_no_action(subject: SubjectResult, run: EngineRun) -> bool:
    """Whether an engine ran out of time, or left the rest to a proof, under a settled verdict."""
    is_settled = subject.verdict in ("pass", "fail")
    is_harmless = "out of time" in run.summary or "the rest is proved" in run.summary
    return is_settled and run.status == "stopped" and is_harmless


def _shard(view: SubjectView) -> Iterator[Fact]:
    if shard := view.subject.shard:
        part = f"{text.number(shard.index)} of {text.number(shard.count)}"
        whole = view.words(view.span(shard.whole))
        yield Fact("shard", part, f"the verdict is on this part alone of {whole}")


def _replay(view: SubjectView) -> Iterator[Fact]:
    if view.lead and view.lead.replay:
        # Never clipped: half a command would run something else.
        yield Fact("replay", text.visible(view.lead.replay), tone="command")
