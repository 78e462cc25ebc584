"""Tells what the searches found, as text."""

from collections.abc import Iterable
from textwrap import fill

from dayproof.calendars import GREGORIAN
from dayproof.calendars.derive import notation, search
from dayproof.calendars.derive.search import JANUARY, MARCH, MONTHS, Cycle, Line
from dayproof.calendars.epochs import Epoch

_WIDTH = 88


def explain(epoch: Epoch) -> str:
    sections = [
        _equation(),
        _months(),
        _years(),
        _day_counts(epoch),
        _month_lengths(),
        _smaller(epoch),
    ]
    return "\n\n".join(sections) + "\n"


def _equation() -> str:
    return _section(
        "The equation",
        "A calendar that spreads L leap years evenly over a cycle of C years, with offset D and N "
        "days in a common year, has this many days before year y (Dershowitz and Reingold, "
        "Calendrical Calculations, equation 1.73). Division rounds down.",
        ["(L * y - L + (D * L % C)) / C + (y - 1) * N"],
        "With D = 0 and m = y - 1 it collapses to (N * C + L) * m / C. Numbering the periods from "
        "another start takes the place of D, and moves the epoch constant.",
    )


def _months() -> str:
    *lengths, _ = search.month_lengths(MARCH)
    return _section(
        "Months",
        f"Take months as the years, and the long ones as leap years. From March they have "
        f"{_list(lengths, 'and')} days; February comes last, so no count needs its length. These "
        f"are all the cycles of up to {MONTHS} months that fit:",
        [_collapse(cycle, "m", "March") for cycle in search.month_cycles()],
    )


def _years() -> str:
    spread = search.gregorian_spread()
    return _section(
        "Years",
        "Counted from March, Julian years fit the equation:",
        [_collapse(search.julian_cycle(), "y", "year 0")],
        f"The Gregorian correction cannot be merged in. An even spread of {spread.leaps} leap "
        f"years in {spread.length} has gaps of {_list(sorted(spread.even_gaps), 'or')} years, not "
        f"{_list(sorted(spread.gaps), 'or')}, and {len(spread.fits)} of the {spread.length} "
        "offsets fit. So each year that the terms so far get wrong gives one more term:",
        [notation.years(search.leap_rule())],
    )


def _day_counts(epoch: Epoch) -> str:
    return _section(
        "Day counts",
        f"January and February belong to the year before. The constant makes {epoch.meaning}, and "
        "is the same for every month of the calendar's cycle.",
        [_day_count(search.renumbered(cycle), epoch) for cycle in search.month_cycles()],
    )


def _month_lengths() -> str:
    rows = []
    for first in (MARCH, JANUARY):
        found = search.smallest_remainder(first)
        test = f"* m % {found.modulus} > {found.threshold}"
        rows.append(
            f"{GREGORIAN.month_names[first - 1] + ' is 1:':14}{found.days} {test}, "
            f"or just {found.multiplier} {test}"
        )
    return _section(
        "Month lengths",
        "A month is long when the remainder of the division is about to carry. Whole multiples of "
        "the modulus leave the remainder alone, so L does the work of N * C + L. These have the "
        "smallest modulus:",
        rows,
    )


def _smaller(epoch: Epoch) -> str:
    least, shifted = search.smallest_line(shift_only=False), search.smallest_line(shift_only=True)
    bits = shifted.denominator.bit_length() - 1
    return _section(
        "Other constants",
        "An addend can stand for the offset instead. The first of these has the smallest divisor. "
        f"The second has the smallest power of two, so a {bits}-bit shift does its division.",
        [_day_count(least, epoch), _day_count(shifted, epoch)],
    )


def _collapse(cycle: Cycle, name: str, first: str) -> str:
    line = search.renumbered(cycle)
    numbers = f"({cycle.leaps}, {cycle.length}, {cycle.offset}, {cycle.common})"
    return f"(L, C, D, N) = {numbers:16}{notation.line(line, name)}, with {first} as {line.first}"


def _day_count(months: Line, epoch: Epoch) -> str:
    formula = notation.day_count(search.day_count(months, epoch), epoch.half)
    return f"March is {months.first}: {formula}"


def _section(title: str, *parts: str | list[str]) -> str:
    """A part is a paragraph, or a list of formulas."""
    blocks = [
        fill(part, _WIDTH, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)
        if isinstance(part, str)
        else "\n".join(f"    {row}" for row in part)
        for part in parts
    ]
    return f"{title}\n" + "\n\n".join(blocks)


def _list(numbers: Iterable[int], conjunction: str) -> str:
    *most, last = map(str, numbers)
    return f"{', '.join(most)} {conjunction} {last}"
