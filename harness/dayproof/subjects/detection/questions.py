"""The inputs on which detection calls a function."""

from itertools import islice

from dayproof.calendars.samples import month_ends, scattered_days
from dayproof.operations import claims
from dayproof.operations.convention import Convention
from dayproof.operations.variants import Input, Variant
from dayproof.spans import Span

# Nearly every function is right in the years after the home year, so its convention shows there.
_YEARS, _FEWEST_YEARS = 28, 8
# A claim that begins within these years of the home year is near the present.
_PRESENT = Span(-30, 70)
# Only the exceptions to the leap rule tell full years from years since 1900.
_EXCEPTION_YEARS = 5
# The simplest variants take in both signs of an amount, and the days around an anniversary.
_TELLING_VARIANTS = 30
# Takes amounts from all over their range. It shares no factor with the usual numbers of them.
_STRIDE = 11
# The Islamic leap years repeat after so many.
_CYCLE_YEARS = 30


def ordinary(convention: Convention, claim: Span) -> list[Input]:
    """Inputs on which any function of an operation gives the same answer, but for its style.

    They take in every month and weekday, and many leap years. Half of them are at midnight.
    """
    variants = [each for each in convention.variants if _is_ordinary(convention, each)]
    # The claim may have only amounts that are not ordinary, such as those below zero.
    variants = variants or list(convention.variants)
    by_turns = [
        [each for each in variants if bool(each.nanoseconds) == is_timed] or variants
        for is_timed in (False, True)
    ]
    inputs = []
    for index, day in enumerate(_ordinary_days(convention, claim)):
        some = by_turns[index % 2]
        stride = _STRIDE if len(some) % _STRIDE else 1
        inputs.append(Input(convention.scale.position(day), some[index // 2 * stride % len(some)]))
    if convention.operation.impossible_dates == "all":
        impossible = [each for each in convention.variants if each.impossible]
        days = _month_ends(convention, claim)[::3]
        inputs += (Input(day, variant) for day in days for variant in impossible)
    return [each for each in dict.fromkeys(inputs) if convention.asks(*each)]


def telling(convention: Convention, claim: Span) -> list[Input]:
    """Inputs on which policies differ: the ends of months and years, and amounts below zero.

    Some may not be asked under every policy. The first is the leap day, which makes the
    clearest example.
    """
    calendar, year = convention.calendar, _leap_year(convention, claim)
    leap_month = calendar.leap_month_in(year)
    dates = [(year, leap_month, 31), (year + 1, leap_month, 31), (year + 1, leap_month + 1, 1)]
    dates += [(year + 1, leap_month + step, day) for step, day in ((-1, 31), (-1, 30), (1, 31))]
    dates += [(year + 1, leap_month + 2, 31), (year, leap_month + 1, 15)]
    if calendar.has_leap_months:
        # This year has no leap month, and one of the next few has.
        dates += [(year - 1, leap_month, 15), (year - 1, leap_month - 1, 15)]
    days = [calendar.nearest_real_date(y, max(1, m), d).number for y, m, d in dates]
    if not convention.has_amounts:
        new_years = map(calendar.new_year, range(year - 6, year + 2))
        days += (new_year + step for new_year in new_years for step in (-3, -1, 0, 2))
    positions = dict.fromkeys(map(convention.scale.position, days))
    variants = [each for each in convention.variants if not each.impossible]
    return [
        Input(position, variant)
        for position in positions
        for variant in islice(variants, _TELLING_VARIANTS)
    ]


def telling_variants(convention: Convention, claim: Span) -> list[int]:
    """Days on which a calendar's variants differ: in each month, and at the end of each year."""
    calendar, near = convention.calendar, _years_near(convention, claim)[0]
    years = Span(near.first, near.first + _CYCLE_YEARS - 1).cut(calendar.known_years)
    ends = [calendar.new_year(year + 1) - 1 for year in range(years.first, years.last + 1)]
    return _month_ends(convention, claim) + ends


def _is_ordinary(convention: Convention, variant: Variant) -> bool:
    if variant.impossible or any(value < 0 for value in variant.values):
        return False
    amounts = convention.operation.amounts
    return not (amounts and convention.has_amounts) or 0 < variant.values[0] <= amounts.every


def _years_near(convention: Convention, claim: Span) -> tuple[Span, Span]:
    """Years in or next to the claim; and the same again, or modern ones if those are far off."""
    calendar = convention.calendar
    claim = _spelled(convention, claim)
    years = Span(calendar.date(claim.first).year, calendar.date(claim.last).year)
    modern = Span(calendar.home_year + 1, calendar.home_year + _YEARS)
    first = max(years.first, min(modern.first, years.last - _YEARS + 1))
    near = Span(first, max(first + _FEWEST_YEARS - 1, min(years.last, first + _YEARS - 1)))
    near = near.cut(calendar.known_years)
    # The function may be wrong throughout its claim, or right only there.
    return near, near if _PRESENT.holds(first - calendar.home_year) else modern


def _spelled(convention: Convention, claim: Span) -> Span:
    spelled = claims.days_spelled(convention, is_result=False)
    return claim.cut(spelled) if claim.cut(spelled).size else claim


def _ordinary_days(convention: Convention, claim: Span) -> list[int]:
    calendar = convention.calendar
    days = scattered_days(calendar, _years_near(convention, claim))
    # A count is not asked about them: a fault before its epoch would speak for an earlier epoch.
    years = calendar.exception_years[:_EXCEPTION_YEARS] if "year" in convention.arguments else ()
    exceptions = (calendar.nearest_real_date(year, calendar.leap_month, 20) for year in years)
    return days + [
        date.number for date in exceptions if _spelled(convention, claim).holds(date.number)
    ]


def _leap_year(convention: Convention, claim: Span) -> int:
    """One near the claim that is followed by another year of it, such as 2024."""
    near = _years_near(convention, claim)[0]
    years = range(near.last - 1, near.first - 1, -1)
    return next(filter(convention.calendar.is_leap, years), near.first)


def _month_ends(convention: Convention, claim: Span) -> list[int]:
    year = _leap_year(convention, claim)
    return month_ends(convention.calendar, year) + month_ends(convention.calendar, year + 1)[1:]
