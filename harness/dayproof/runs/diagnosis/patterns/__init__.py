"""The faults that can be named. A pattern offers the models that are worth trying."""

from collections.abc import Iterator

from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import FaultModel
from dayproof.runs.diagnosis.patterns import (
    julian,
    leap,
    months,
    offset,
    overflow,
    pages,
    precision,
    truncation,
    week_years,
)

# The first model that holds is the diagnosis, so where two can agree the one that says less, or
# that would be the greater coincidence, comes first.
_PATTERNS = (
    overflow.wraps,
    overflow.traps,
    offset.constant,
    week_years.week_year_for_year,
    week_years.year_for_week_year,
    pages.five_rows,
    leap.one_year,
    julian.throughout,
    julian.switch,
    leap.rules,
    leap.last_day,
    months.entry,
    months.one_month,
    offset.two_digit_years,
    truncation.of_count,
    truncation.of_weekday,
    truncation.of_years,
    precision.of_count,
    precision.of_years,
)
# These speak of a leap day, or of a table of months.
_NEED_FIXED_MONTHS = (leap.one_year, leap.rules, months.entry, months.one_month)


def models(evidence: Evidence) -> Iterator[FaultModel]:
    for pattern in _PATTERNS:
        if evidence.convention.calendar.has_fixed_months or pattern not in _NEED_FIXED_MONTHS:
            yield from pattern(evidence)
