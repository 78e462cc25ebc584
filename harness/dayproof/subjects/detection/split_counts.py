"""Reading a count that a function gives in two parts, as in `(julian_date, fraction_of_day)`."""

from collections.abc import Iterator
from typing import Any

from msgspec.structs import replace

from dayproof.calendars.epochs import EPOCHS, Epoch, parse_epoch, spell_epoch
from dayproof.operations.roles import IGNORED
from dayproof.operations.spellings import COUNT, PARTS_OF_A_SECOND
from dayproof.operations.variants import Variant
from dayproof.subjects.detection import calendar_doubts, purpose
from dayproof.subjects.detection.fitting import MOST, SOME, Fit
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.detection.settling import Reading, settle

# A fraction that a slip has made a little too large is still below this.
_NEARLY_ONE = 1.1
# The Julian dates from which programs count: the years 1858 to 2132.
_ZERO_POINTS = (2_400_000, 2_500_000)
_IN_PARTS = (
    "it may give its count in two parts, which --call can add up, "
    "or --result can name as count,fraction_of_day or count,second_of_day"
)


def second_look(reading: Reading) -> Reading | None:
    """The same with the other part judged too, or with a doubt if it has no known role."""
    fit, bindings = reading.fit, reading.reader.bindings
    convention = fit.convention
    if convention.main_result != COUNT or "count" in convention.arguments or not _rows(fit):
        return None
    if from_zero_point := _from_a_zero_point(reading):
        return from_zero_point
    if bindings.declared.result or not convention.takes_time:
        return None
    if remainder := next(_remainders(fit), None):
        place, role = remainder
        layout = tuple(role if at == place else its for at, its in enumerate(convention.result))
        return _read_as(reading, layout, {})
    # As in `{days, milliseconds}`, where those are of the day.
    has_lone_part = "second" not in convention.result and any(
        role in PARTS_OF_A_SECOND for role in convention.result
    )
    has_other_part = fit.unjudged_parts or (has_lone_part and convention.unit == "days")
    if has_other_part and fit.whole < 1 and (_counts_to_midnight(fit) or _adds_up(fit)):
        return reading._replace(doubt=_IN_PARTS)
    return None


def _rows(fit: Fit) -> list[tuple[Any, ...]]:
    """Its answers that are all numbers."""
    rows = (probe.outcome.values for probe in fit.probes if not probe.outcome.kind)
    whole = (row for row in rows if len(row) == len(fit.convention.result))
    return [row for row in whole if not any(isinstance(value, str) for value in row)]


def _read_as(reading: Reading, layout: tuple[str, ...], style: dict[str, Any]) -> Reading | None:
    """As if the roles of its result, and some of their style, had been declared."""
    bindings = reading.reader.bindings
    allowed = bindings.declared.allowed | {field: (value,) for field, value in style.items()}
    declared = replace(bindings.declared, result=layout, allowed=allowed)
    reader = replace(reading.reader, bindings=replace(bindings, declared=declared))
    if not (fit := reader.fit(reading.fit.convention)):
        return None
    fit, remarks = settle(reader, fit)
    doubt = calendar_doubts.doubt(fit, bindings) or purpose.doubt(fit, bindings)
    return Reading(reading.reader, fit, doubt, remarks)


def _remainders(fit: Fit) -> Iterator[tuple[int, str]]:
    """The places that hold the time which is left over from the count, each with its role."""
    convention, rows = fit.convention, _rows(fit)
    style, is_midnight = convention.result_style, _counts_to_midnight(fit)
    for place, (role, slot) in enumerate(zip(convention.result, fit.result, strict=True)):
        values = {row[place] for row in rows}
        is_seconds = "second" in roles_named(slot.name) and "minute" not in convention.result
        is_fraction = any(value % 1 for value in values) and all(
            0 <= value < _NEARLY_ONE for value in values
        )
        if role not in (IGNORED, "second") or slot.written_back or slot.maybe_status:
            continue
        if style.unit == "seconds" and (is_fraction or (is_seconds and slot.real)):
            yield place, "fraction_of_second"
        elif style.unit == "days" and is_midnight and is_fraction and not is_seconds:
            yield place, "fraction_of_day"
        elif style.unit == "days" and is_midnight and is_seconds:
            yield place, "second_of_day"


def _counts_to_midnight(fit: Fit) -> bool:
    """Whether its count is mostly that of the day's start, at whatever time of day."""
    convention, rows = fit.convention, _rows(fit)
    count = convention.result.index("count")
    hits = [
        outcome.values[count] == convention.value_at("count", position, Variant(0, variant.values))
        for position, variant, outcome in fit.probes
        if variant.nanoseconds and outcome.values in rows
    ]
    return sum(hits) > MOST * len(hits)


def _adds_up(fit: Fit) -> bool:
    """Whether its count and the parts that have no role are mostly right together."""
    convention, hits = fit.convention, 0
    count = convention.result.index("count")
    parts = [at for at, role in enumerate(convention.result) if role in (IGNORED, "count")]
    rows = _rows(fit)
    for position, variant, outcome in fit.probes:
        if outcome.values in rows:
            total = sum(outcome.values[at] for at in parts)
            expected = convention.expected_at(position, variant)
            hits += bool(expected) and convention.result_places[count].is_right(
                total, expected[count]
            )
    return hits > MOST * len(rows)


def _from_a_zero_point(reading: Reading) -> Reading | None:
    """A Julian date as a constant, such as 2400000.5, and the days since then."""
    fit, declared = reading.fit, reading.reader.bindings.declared
    convention, rows = fit.convention, _rows(fit)
    is_julian_date = convention.epoch in (EPOCHS["jd"], EPOCHS["jdn"])
    if not is_julian_date or fit.score >= SOME or "epoch" in declared.allowed:
        return None
    columns = {
        place: {row[place] for row in rows}
        for place, role in enumerate(convention.result)
        if role in (IGNORED, "count")
    }
    constants = [min(values) for values in columns.values() if len(values) == 1]
    zeros = [each for each in constants if _ZERO_POINTS[0] <= each <= _ZERO_POINTS[1]]
    varying = [place for place, values in columns.items() if len(values) > 1]
    if len(zeros) != 1 or len(varying) != 1 or zeros[0] % 0.5:
        return None
    roles = dict.fromkeys(columns, IGNORED) | {varying[0]: "count"}
    layout = tuple(roles.get(place, role) for place, role in enumerate(convention.result))
    if declared.result and layout != convention.result:
        return None
    found = _read_as(reading, layout, {"epoch": _epoch_at(zeros[0], fit)})
    remark = f"Its Julian date is read as the constant {zeros[0]} and the days since then."
    return found and found._replace(remarks=[remark, *found.remarks])


def _epoch_at(julian_date: float, fit: Fit) -> Epoch:
    """The epoch whose count is 0 at a Julian date that is a midnight or a noon."""
    calendar, is_noon = fit.convention.calendar, julian_date % 1 == 0
    zero = EPOCHS["jd"].zero + int(julian_date)
    return parse_epoch(spell_epoch(zero, is_noon, calendar), calendar)
