"""Reading a function that moves a date by an amount of its own, as `expiry(issued)` does.

The search tries only the few amounts of `tomorrow` and its like. Here the amount is the one that
the function's words state, or else the one that its answers show.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.operations import sides
from dayproof.operations.variants import Input
from dayproof.subjects.detection import (
    calendar_doubts,
    measuring,
    purpose_words,
    ranking,
    said_of_periods,
)
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.fitting import MOST, SOME, Fit
from dayproof.subjects.detection.measuring import UNIT_OF, is_fixed_move
from dayproof.subjects.detection.said_of_periods import Period
from dayproof.subjects.detection.search import Reader
from dayproof.subjects.detection.settling import Reading, settle
from dayproof.subjects.detection.statements import Statement

# Of the guesses at its arguments that show a steady amount, only the plainest are read again.
_MOST_READINGS = 8
# The fewest and the most days that programs take a month or a year to have.
_DAYS_IN = {"month": (28, 31), "year": (360, 366)}
_MONTHS_IN = {"month": 1, "year": 12}
# The operations that give the very date which they take.
_RESPELLINGS = ("days", "date", "convert")


class Move(NamedTuple):
    # Its bindings allow this amount alone.
    reader: Reader
    fit: Fit
    doubt: str = ""

    @property
    def amount(self) -> int:
        return _amount(self.fit)

    @property
    def unit(self) -> str:
        return UNIT_OF[self.fit.convention.operation.name]


def second_look(reading: Reading, found: Sequence[Fit]) -> Reading | None:
    """A move that explains it better than the best reading of those `found` does."""
    if not (move := _better_move(reading.reader, found, reading.fit, reading.doubt)):
        is_hours_off = _is_wrongly_read_as_now(reading.fit, reading.reader.bindings)
        return reading._replace(doubt="its words suggest another time") if is_hours_off else None
    fit, remarks = settle(move.reader, move.fit)
    doubt = calendar_doubts.doubt(fit, move.reader.bindings) or move.doubt
    return Reading(move.reader, fit, doubt, remarks)


def _better_move(reader: Reader, found: Sequence[Fit], best: Fit, doubt: str) -> Move | None:
    bindings, signature = reader.bindings, reader.bindings.signature
    if "fixed" in bindings.declared.allowed or not _may_be_a_move(best, doubt, bindings):
        return None
    mentioned = said_of_periods.periods(signature)
    is_plain = any(purpose_words.is_plain(each, signature) for each in bindings.declared.operations)
    if not mentioned and (is_plain or said_of_periods.names_the_present(signature)):
        return None
    found = [fit for fit in found if _can_be_measured(fit, bindings, mentioned)]
    measured = _measured(reader, found)
    meant = _meant(measured, mentioned, bindings)
    move = (meant and _as_stated(reader, found, meant)) or measured
    if not move:
        return None
    move = move._replace(doubt=_doubt(move, measured, mentioned))
    is_same = move.fit.convention.operation is best.convention.operation
    if is_same and move.amount == _amount(best):
        return move if doubt and not move.doubt and _is_no_renumbering(move.fit, bindings) else None
    is_named = meant and purpose_words.is_hinted_by_name(move.fit.convention.operation, signature)
    return move if not move.doubt or move.fit.score >= max(MOST, best.score) or is_named else None


def _amount(fit: Fit) -> int:
    amount: int = fit.convention.policy_numbers.fixed
    return amount


def _may_be_a_move(best: Fit, doubt: str, bindings: Bindings) -> bool:
    """A conversion that is always a few days out must not pass as one."""
    convention, signature = best.convention, bindings.signature
    if is_fixed_move(convention):
        return convention.gregorian_side == sides.NEITHER
    if best.score == best.whole == 1 or convention.has_amounts:
        return False
    if _is_wrongly_read_as_now(best, bindings):
        return True
    if doubt:
        return not purpose_words.is_hinted_by_name(convention.operation, signature)
    # A `struct tm` that is moved by 30 days looks like one whose weekday is two days out.
    return best.whole < MOST and not purpose_words.is_hinted(convention.operation, signature)


def _is_wrongly_read_as_now(fit: Fit, bindings: Bindings) -> bool:
    """`login_expiry()` and `two_days_from_now()` are no faulty ways of giving the present."""
    convention, signature = fit.convention, bindings.signature
    gives_now = convention.takes_the_clock and convention.operation.name in _RESPELLINGS
    if not gives_now or fit.whole >= MOST or bindings.declared.has_operation:
        return False
    stated = said_of_periods.stated(said_of_periods.periods(signature))
    return bool(stated) or purpose_words.names_a_deadline(signature)


def _can_be_measured(fit: Fit, bindings: Bindings, mentioned: Sequence[Period]) -> bool:
    """With a count on one side only, any amount could as well be another epoch."""
    convention = fit.convention
    if not (is_fixed_move(convention) and fit.is_answered):
        return False
    if ("count" in convention.arguments) == ("count" in convention.result):
        return True
    is_said = bool(mentioned) or purpose_words.names_a_deadline(bindings.signature)
    return bindings.declared.has_operation or (convention.takes_the_clock and is_said)


def _is_no_renumbering(fit: Fit, bindings: Bindings) -> bool:
    """Whether it is more than a month that is numbered from another start."""
    has_crashed = any(probe.outcome.kind for probe in fit.probes)
    return has_crashed or purpose_words.names_a_deadline(bindings.signature)


# ---- The amount that its answers show


def _measured(reader: Reader, found: Sequence[Fit]) -> Move | None:
    def moves(unit: str) -> Iterator[Move]:
        for fit in found:
            if UNIT_OF[fit.convention.operation.name] == unit:
                amounts = measuring.usual_amounts(fit)
                yield from filter(None, (_read_with(reader, fit, each) for each in amounts))

    # Twelve months are a year, so the largest unit comes first.
    each_best = [
        _best(list(islice(moves(unit), _MOST_READINGS))) for unit in ("year", "month", "day")
    ]
    return max(filter(None, each_best), key=_rank, default=None)


def _read_with(reader: Reader, fit: Fit, amount: int, *quotes: str) -> Move | None:
    bindings = replace(reader.bindings, fixed_amount=Statement("fixed", (str(amount),), quotes))
    reader = replace(reader, bindings=bindings)
    again = reader.fit(fit.convention)
    return Move(reader, again) if again else None


def _best(moves: Sequence[Move]) -> Move | None:
    """Of readings of one operation."""
    tied = ranking.best([move.fit for move in moves], moves[0].reader.bindings) if moves else []
    return next((move for fit in tied for move in moves if move.fit is fit), None)


def _rank(move: Move) -> tuple[float, ...]:
    """Four years are 1,461 days, but across a year such as 2100."""
    convention = move.fit.convention
    calendar = convention.calendar
    year = next((each for each in calendar.exception_years if each > calendar.home_year), None)
    days = [calendar.new_year(year) + step for step in (-180, 180)] if year else []
    inputs = [Input(convention.scale.position(day), convention.variants[0]) for day in days]
    probes = move.reader.prober.ask(convention, inputs)
    hits = sum(each.outcome.gives(convention, convention.expected_at(*each[:2])) for each in probes)
    return -move.fit.unjudged_parts, move.fit.score, move.fit.whole, hits


# ---- The amount that its words give


def _meant(measured: Move | None, mentioned: list[Period], bindings: Bindings) -> Period | None:
    """The period that it must move by, whatever it does."""
    if stated := said_of_periods.stated(mentioned):
        return stated
    if not measured:
        return None
    signature, amount = bindings.signature, measured.amount
    named = said_of_periods.direction_named(signature)
    direction = named or (1 if amount > 0 else -1)
    if measured.unit == "day" and not any(_agrees(measured, each) for each in mentioned):
        for period in mentioned:
            if number := _number_that_days_stand_for(abs(amount), period):
                return period._replace(number=number, direction=direction)
    is_reversed = direction * amount < 0
    quote = f"the name {signature.name}"
    return Period(abs(amount), measured.unit, direction, quote) if is_reversed else None


def _number_that_days_stand_for(days: int, period: Period) -> int:
    """How many of a period's months or years a program may mean by so many days; or else 0."""
    if period.unit not in _DAYS_IN:
        return 0
    fewest, most = _DAYS_IN[period.unit]
    number = period.number or days // fewest
    return number if fewest * number <= days <= most * number else 0


def _agrees(move: Move, period: Period) -> bool:
    if move.unit == period.unit or "day" in (move.unit, period.unit):
        return move.unit == period.unit and period.number in (0, abs(move.amount))
    months = abs(move.amount) * _MONTHS_IN[move.unit]
    return period.number * _MONTHS_IN[period.unit] == months


def _as_stated(reader: Reader, found: Sequence[Fit], period: Period) -> Move | None:
    alike = (fit for fit in found if UNIT_OF[fit.convention.operation.name] == period.unit)
    amount = period.direction * period.number
    moves = (_read_with(reader, fit, amount, period.quote) for fit in alike)
    return _best(list(islice(filter(None, moves), _MOST_READINGS)))


def _doubt(move: Move, measured: Move | None, mentioned: Sequence[Period]) -> str:
    """Why it may be meant to do something else, as `purpose.doubt` says of other readings."""
    bindings = move.reader.bindings
    signature, declared = bindings.signature, bindings.declared
    if declared.has_operation:
        return ""
    if rule := purpose_words.other_rule(signature, declared.calendar.name):
        return f'"{rule}" suggests a rule other than the calendar\'s own'
    is_stated = move is not measured
    if not is_stated and mentioned and not any(_agrees(move, each) for each in mentioned):
        return f"{mentioned[0].quote} suggests another amount"
    is_plain = is_stated and not purpose_words.foreign_words(signature) and move.fit.score >= SOME
    if is_plain or any(measuring.has_only_calendar_slips(x.fit) for x in (move, measured) if x):
        return ""
    return "some of its answers may follow another rule"
