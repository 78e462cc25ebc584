"""Which times of day are tried on each date."""

from dayproof.calendars.epochs import UNITS
from dayproof.operations.lookup import date_roles
from dayproof.operations.roles import Layout
from dayproof.operations.spellings import PARTS_OF_A_SECOND, TIME
from dayproof.operations.spellings.text import TEXT_ROLES, parse_pattern
from dayproof.operations.style import Style
from dayproof.operations.variants import DAY, HOUR, MIDDAY, MINUTE, SECOND

# Noon, 23:48:45 and 06:56:15. As fractions of a day they are exact in any float that holds a date.
_FRACTIONS = tuple(DAY * parts // 128 for parts in (64, 127, 37))


def times_of_day(
    arguments: Layout, style: Style, result_has_time: bool, gives_count: bool = False
) -> tuple[int, ...]:
    """In nanoseconds, midnight first: such as 00:00:00, 23:59:59 and 12:34:56."""
    if "day" in arguments and style.day_fraction:
        return (0, *_FRACTIONS)
    if "count" in arguments and style.unit == "days":
        return (0, *_FRACTIONS) if style.count_fraction else (0,)
    # A count may round or cut the last instant of a day. Both leave 23:59:59.75 as it is.
    last = DAY - SECOND // 4 if gives_count else DAY - 1
    wanted = (0, last, MIDDAY) if result_has_time else (0, last)
    times = [_spellable(time, arguments, style) for time in wanted]
    has_float_seconds = "count" in arguments and style.count_fraction and style.unit == "seconds"
    if has_float_seconds or ("second" in arguments and style.second_fraction):
        times.append(MIDDAY + SECOND // 4)
    return tuple(dict.fromkeys(times))


def shown_roles(roles: Layout, style: Style) -> Layout:
    """The roles, with those that a text among them shows."""
    is_text = not set(TEXT_ROLES).isdisjoint(roles)
    return roles + parse_pattern(style.format).roles if is_text else roles


def _spellable(time: int, arguments: Layout, style: Style) -> int:
    """A time of day, without the parts that the arguments cannot spell."""
    if "count" in arguments:
        return time - time % (DAY // UNITS[style.unit])
    roles = shown_roles(arguments, style)
    steps = {name: date_roles()[name].time_step for name in roles if name in date_roles()}
    whole = [step for name, step in steps.items() if step and name not in TIME + PARTS_OF_A_SECOND]
    if whole:
        return time - time % min(whole)
    sizes = zip(TIME, (HOUR, MINUTE, SECOND), strict=True)
    seconds = sum(time // size % 60 * size for name, size in sizes if name in steps)
    finest = max((steps[name] for name in PARTS_OF_A_SECOND if name in steps), default=SECOND)
    return seconds + time % SECOND - time % finest
