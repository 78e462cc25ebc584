"""Settling on one program and one convention for a subject."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.errors import DayproofError, Unrecognised
from dayproof.operations.roles import IGNORED
from dayproof.operations.spellings import LEAP_MONTH
from dayproof.operations.spellings.today import CLOCK_ROLES
from dayproof.record import Assumption
from dayproof.subjects.clocked import (
    ClockedProgram,
    clocked,
    require_clock,
    require_clock_at_each_call,
)
from dayproof.subjects.detection import assumptions, calendar_doubts, purpose, ranking
from dayproof.subjects.detection.any_function import read_any
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.calendar_choice import best_reading
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.epoch_ties import choose_epoch
from dayproof.subjects.detection.fitting import MOST, SOME, Fit, padded
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.detection.notes import notes
from dayproof.subjects.detection.probing import Prober
from dayproof.subjects.detection.purpose_words import is_hinted_by_name
from dayproof.subjects.detection.search import Reader, search
from dayproof.subjects.detection.settling import Reading, settle
from dayproof.subjects.detection.wording import describe
from dayproof.subjects.interface import Program
from dayproof.subjects.workers.worker import Stopped, Worker

# After the subject has taken this long, no further guesses are tried.
_SECONDS = 10.0
_NOT_JUDGED = "not recognised as a calendar operation, so it is not judged."
_ADVICE = (
    "To check it as one, give --operation, with --arguments and --result or --call if need be. "
    "Any date function can be checked with --operation survives, or --against another."
)


class Detection(Struct, frozen=True):
    program: Program
    fit: Fit
    # Why it may be meant to do something else. If so, it can pass but it cannot fail.
    doubt: str
    assumed: tuple[Assumption, ...]
    stated: tuple[str, ...]
    notes: tuple[str, ...]
    first_call_seconds: float

    @property
    def reading(self) -> str:
        return describe(self.fit.convention, self.program.signature.arguments, self.fit.result)


def detect(
    programs: Sequence[Program],
    declared: Declared,
    folder: Path,
    deadline: Deadline,
    timeout: float,
) -> Detection:
    """Raises `Unrecognised` if it cannot be judged."""
    budget = _SECONDS + 2 * timeout
    waiting = _candidates(programs, declared, folder, deadline, timeout)
    tried: list[Detection] = []
    with Worker(folder, waiting[0]) as worker:
        while waiting:
            program = waiting.pop(0)
            if tried and not _is_worth_trying(program, tried[-1]):
                continue
            worker.switch(program, deadline)
            prober = Prober(worker, program, deadline, min(2 * timeout, max(budget, 0.5)))
            read = partial(_read, program=program, seconds=budget)
            found = best_reading(Bindings(program.signature, declared), prober, read)
            budget -= prober.seconds
            if deadline.over():
                raise Stopped
            if found and (not tried or _is_better(found, tried[-1])):
                tried.append(found)
            if _may_take_the_clock(program, found, declared) and prober.has_read_clock():
                waiting.insert(0, clocked(program))
    if not tried:
        names = ", ".join(slot.name or "?" for slot in programs[0].signature.arguments)
        wanted = declared.operations[0].name if declared.has_operation else "any operation"
        raise Unrecognised(
            f"not recognised: its arguments ({names}) and result do not suit {wanted} on the "
            "claimed dates: declare them with --arguments and --result, or use --call"
        )
    chosen = tried[-1]
    fit = chosen.fit
    # With a doubt it can only pass, and only as it stands.
    if chosen.doubt and (fit.whole < 1 or fit.score < 1 or chosen.assumed):
        raise _not_recognised(chosen, declared)
    return chosen


def _candidates(
    programs: Sequence[Program],
    declared: Declared,
    folder: Path,
    deadline: Deadline,
    timeout: float,
) -> list[Program]:
    """The programs to try first. One with no arguments can only be given a date by the clock."""
    roles = declared.arguments
    needs_clock = bool(roles and CLOCK_ROLES & set(roles))
    found = [
        clocked(each) if needs_clock or not each.signature.arguments else each for each in programs
    ]
    if not any(each.signature.arguments for each in programs):
        require_clock(programs[0], folder, deadline, timeout)
        # With no right answer to compare with, one that keeps its first date would seem to pass.
        if not declared.operations[0].is_detected:
            require_clock_at_each_call(programs[0], folder, deadline, timeout)
    if roles:
        return [each for each in found if padded(roles, each.signature.arguments)] or found[:1]
    return found


def _may_take_the_clock(program: Program, found: Detection | None, declared: Declared) -> bool:
    """Whether today may be one of its dates, since its arguments alone do not explain it."""
    if isinstance(program, ClockedProgram) or declared.arguments or program.unsettable_clock:
        return False
    if not declared.operations[0].is_detected:
        return found is None
    return found is None or found.fit.score < MOST or bool(found.doubt)


def unrecognised(operation: str, reading: str, doubt: str) -> Unrecognised:
    return Unrecognised(
        f"{_NOT_JUDGED} The nearest is {operation}: {reading}; but {doubt}. {_ADVICE}"
    )


def _not_recognised(chosen: Detection, declared: Declared) -> Unrecognised:
    fit, operation = chosen.fit, chosen.fit.convention.operation
    if declared.has_operation:
        return Unrecognised(
            f"not recognised as {operation.name}, since {chosen.doubt}. "
            "Declare its --arguments and --result, or use --call."
        )
    if all(probe.outcome.kind == "raises" for probe in fit.probes):
        first = fit.probes[0]
        call = chosen.program.signature.template.format(*fit.convention.arguments_at(*first[:2]))
        return Unrecognised(
            f"{_NOT_JUDGED} In the nearest reading every call raises an error, as {call} does: "
            f"{first.outcome.detail}. {_ADVICE}"
        )
    is_near = fit.score >= SOME or fit.shift or "--unit" in chosen.doubt
    if is_near or is_hinted_by_name(operation, chosen.program.signature):
        return unrecognised(operation.name, chosen.reading, chosen.doubt)
    return Unrecognised(
        f"{_NOT_JUDGED} Its answers fit none of the {len(declared.operations)} operations "
        f"that dayproof list shows, in any convention in use. {_ADVICE}"
    )


def _read(reader: Reader, program: Program, seconds: float) -> Detection | None:
    bindings = reader.bindings
    if not bindings.declared.operations[0].is_detected:
        fit = read_any(reader)
        return _detection(reader, program, fit, "", []) if fit else None
    found, is_finished = search(reader, seconds)
    if _only_takes_text(found, bindings):
        bindings = replace(bindings, may_give_text=False)
        reader = replace(reader, bindings=bindings)
        found, is_finished = search(reader, seconds)
    if not (tied := ranking.best(found, bindings)):
        return None
    fit, remarks = settle(reader, choose_epoch(reader, tied))
    doubt = calendar_doubts.doubt(fit, bindings) or purpose.doubt(fit, bindings)
    doubt = doubt or purpose.doubt_by_source(fit, bindings, program.source)
    if purpose.is_mere_arithmetic(fit, bindings):
        fit, doubt = replace(fit, score=0), "nothing else says that it is about dates"
    elif doubt and fit.score < MOST and (meant := _but_for_its_words(reader, found, seconds)):
        fit, remarks = settle(reader, meant)
        doubt = calendar_doubts.doubt(fit, bindings)
    reading = Reading(reader, fit, doubt, remarks)
    reader, fit, doubt, remarks = _after_second_looks(reading, found, seconds)
    if not is_finished and fit.score < SOME and fit.shift is None and fit.is_answered:
        raise DayproofError(
            "it is too slow, or hangs too often, for its convention to be found: "
            "declare what you can with --operation, --arguments, --epoch and the like"
        )
    return _detection(reader, program, fit, doubt, remarks)


def _after_second_looks(reading: Reading, found: Sequence[Fit], seconds: float) -> Reading:
    """What the search does not try. A plain day count needs none of it, so it is imported late."""
    fit, convention = reading.fit, reading.fit.convention
    parts = [slot for slot in fit.result if not (slot.written_back or slot.maybe_status)]
    if "count" in convention.result and len(parts) > 1:
        from dayproof.subjects.detection import split_counts

        reading = split_counts.second_look(reading) or reading
    if fit.is_unexplained and convention.unit == "seconds":
        from dayproof.subjects.detection import other_units

        reading = other_units.second_look(reading, seconds) or reading
    if reading.doubt or fit.whole < MOST or convention.operation.amounts:
        from dayproof.subjects.detection import fixed_amounts

        reading = fixed_amounts.second_look(reading, found) or reading
    return reading


def _only_takes_text(found: Sequence[Fit], bindings: Bindings) -> bool:
    """Whether it is a parser with a comment, and only calls could tell that it gives no text."""
    signature = bindings.signature
    if signature.result is not None or not signature.comment:
        return False
    results = [slot for fit in found if fit.is_answered for slot in fit.result]
    takes_text = any(slot.text for slot in signature.arguments)
    return takes_text and bool(results) and not any(slot.text for slot in results)


def _but_for_its_words(reader: Reader, found: Sequence[Fit], seconds: float) -> Fit | None:
    """If it fits an operation in a convention that its words or options rule out: that, by them."""
    bindings = reader.bindings
    is_stated = any(assumptions.stated(fit, bindings) for fit in found if fit.is_answered)
    if not (is_stated or bindings.declared.allowed):
        return None
    nothing_bound = replace(
        bindings, declared=replace(bindings.declared, allowed={}), heeds_statements=False
    )
    free = replace(reader, bindings=nothing_bound)
    for fit in ranking.best(search(free, seconds)[0], free.bindings)[:1]:
        if fit.score >= MOST and not purpose.doubt(fit, free.bindings):
            inputs = fit.convention.operation, fit.convention.arguments
            alike = [f for f in found if (f.convention.operation, f.convention.arguments) == inputs]
            return next(iter(ranking.best(alike, bindings)), None)
    return None


def _detection(
    reader: Reader, program: Program, fit: Fit, doubt: str, remarks: list[str]
) -> Detection:
    bindings = reader.bindings
    return Detection(
        program,
        fit,
        doubt,
        tuple(assumptions.assumed(fit, bindings)),
        tuple(assumptions.stated(fit, bindings)),
        (*remarks, *notes(fit, bindings)),
        reader.prober.first_call_seconds,
    )


def _is_worth_trying(program: Program, found: Detection) -> bool:
    """Not once it fits, nor once it has shown what kind of values it takes for its parameters."""
    if isinstance(program, ClockedProgram) and (found.fit.score < MOST or found.doubt):
        return True
    if found.fit.score >= MOST:
        changes = (_adds_time, _adds_leap_month, _leaves_out_what_is_ignored)
        return any(change(program, found) for change in changes)
    old, new = (
        {slot.parameter for slot in each.signature.arguments} for each in (found.program, program)
    )
    answers = {probe.outcome.values for probe in found.fit.probes if not probe.outcome.kind}
    return old != new or old == {""} or len(answers) <= 1 or program.signature.result is not None


def _adds_time(program: Program, found: Detection) -> bool:
    """Whether a program passes a `datetime` to a function that gave a time of day for a `date`."""
    old, new = (each.signature.arguments for each in (found.program, program))
    convention = found.fit.convention
    has_time = convention.gives_time or any(slot.name == "hour" for slot in found.fit.result)
    is_date = any(slot.standard for slot in old) and not convention.takes_time
    return has_time and is_date and any(slot.name == "microsecond" for slot in new)


def _adds_leap_month(program: Program, found: Detection) -> bool:
    """Whether a program passes a flag for a leap month, to a function that has had none."""
    convention, slots = found.fit.convention, program.signature.arguments
    lacks_one = convention.calendar.has_leap_months and LEAP_MONTH not in convention.arguments
    return lacks_one and any(LEAP_MONTH in roles_named(slot.name) for slot in slots)


def _leaves_out_what_is_ignored(program: Program, found: Detection) -> bool:
    """Whether a program leaves at their defaults the parameters that have only been given 0."""
    old, new = (each.signature.arguments for each in (found.program, program))
    left_out = found.fit.convention.arguments[len(new) :]
    return bool(new) and old[: len(new)] == new and set(left_out) == {IGNORED}


def _is_better(new: Detection, old: Detection) -> bool:
    if old.fit.score >= MOST and _leaves_out_what_is_ignored(new.program, old):
        is_same = new.fit.convention.operation is old.fit.convention.operation
        return is_same and new.fit.whole >= old.fit.whole and new.doubt in ("", old.doubt)
    if old.doubt and not new.doubt and new.fit.convention.takes_the_clock:
        return True
    if old.fit.score >= MOST and LEAP_MONTH in new.fit.convention.arguments:
        return new.fit.score >= MOST
    if old.fit.score >= MOST:
        minds_time = "hour" in new.fit.convention.result or not new.fit.ignores_time
        is_same = new.fit.convention.operation is old.fit.convention.operation
        return is_same and new.fit.score >= old.fit.score and minds_time

    def rank(each: Detection) -> tuple[float, ...]:
        fit = each.fit
        return (
            fit.score if fit.score >= SOME else 0,
            fit.shift is not None,
            fit.is_answered,
            not each.doubt,
        )

    return rank(new) > rank(old)
