"""The layouts that suit a calendar other than the Gregorian."""

from collections.abc import Sequence

from dayproof.calendars import GREGORIAN
from dayproof.calendars.calendar import Calendar
from dayproof.operations import sides
from dayproof.operations.convention import Convention
from dayproof.operations.roles import IGNORED, Layout
from dayproof.operations.spellings import LEAP_MONTH
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.detection.placing import is_strange
from dayproof.subjects.interface import DATE_TYPE, Slot

# These spell a day in a way of their own, whatever the calendar.
_NOT_ITS_OWN = {"iso_week", "gps_week", "fat_date", "fat_date_and_time"}


def with_leap_month(layout: Layout, slots: Sequence[Slot], calendar: Calendar) -> Layout:
    """The layout, with a slot for the leap month's flag if the calendar needs one."""
    if not (calendar.flags_leap_months and "month" in layout):
        return layout
    free = [index for index, role in enumerate(layout) if role in (IGNORED, "leap")]
    named = [index for index in free if LEAP_MONTH in roles_named(slots[index].name)]
    strange = [i for i in free if is_strange(slots[i]) and not slots[i].maybe_status]
    chosen = (named or strange)[:1]
    return tuple(LEAP_MONTH if index in chosen else role for index, role in enumerate(layout))


def suits_arguments(asked: Convention, bindings: Bindings) -> bool:
    if asked.calendar == GREGORIAN:
        return True
    if asked.argument_calendar == GREGORIAN:
        # A Gregorian month or year lies in two of the other calendar's.
        return asked.scale.grain == "day" and "count" not in asked.arguments
    if asked.gregorian_side == sides.RESULT and "count" in asked.arguments:
        return False
    if not bindings.declared.arguments and _NOT_ITS_OWN & set(asked.arguments):
        return False
    # A `date` holds only Gregorian dates, though the Julian ones of most years too.
    is_date = any(slot.type == DATE_TYPE for slot in bindings.signature.arguments)
    is_alike = bindings.declared.options.calendar and asked.calendar.name == "julian"
    return asked.can_write_leap_months and (bool(is_alike) or not is_date)


def suits_result(reading: Convention) -> bool:
    if reading.calendar == GREGORIAN:
        return True
    if reading.result_calendar == GREGORIAN:
        spelling = reading.result_spelling
        return not spelling or (spelling.grain == "day" and "count" not in reading.result)
    return _NOT_ITS_OWN.isdisjoint(reading.result)
