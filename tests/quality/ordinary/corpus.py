"""The functions in `tests/cases/ordinary`, all of them correct.

An original is one of dayproof's operations, and must pass with no options. A trap only resembles
one, and must not fail.
"""

import re
from datetime import date
from pathlib import Path
from typing import NamedTuple

from . import inputs
from .inputs import FAT_YEARS, GPS_YEARS, NEAR_YEARS, TWO_DIGIT_YEARS, UNSIGNED_UNIX_YEARS, Inputs

CASES = Path(__file__).parents[2] / "cases" / "ordinary"


class Original(NamedTuple):
    # `file:function`.
    subject: str
    inputs: Inputs
    # How the brute force calls it, as `f`. In Python this is an expression. In C it is statements,
    # in which `SHOW` prints integers and `BCD` packs one.
    call: str

    @property
    def file(self) -> str:
        return self.subject.split(":")[0]

    @property
    def function(self) -> str:
        return self.subject.split(":")[1]

    @property
    def source(self) -> str:
        return (CASES / "originals" / self.file).read_text("ascii")


_DATES, _INSTANTS, _POSSIBLE = inputs.dates(), inputs.instants(), inputs.possible_dates()
_ADD_DAYS = inputs.amounts(1, 1, 30, 62)
_ADD_MONTHS = inputs.amounts(31, 1, 11, 12, 24)
_ADD_YEARS = inputs.amounts(366, 1, 4)
_DAYS_APART = inputs.pairs(0, 1, 31, 62)
_MONTHS_APART = inputs.pairs(0, 28, 29, 30, 31, 365, 366)
_YEARS_APART = inputs.pairs(0, 364, 365, 366, 1460, 1461)

_OF_FIELDS, _OF_DATE = "f(y, m, d)", "f(date(y, m, d))"
_OF_DATETIME, _OF_TWO_DATES = "f(datetime(y, m, d, h, mi, s))", "f(date(y, m, d), date(y2, m2, d2))"
_SHOW_DATE = "SHOW(x.year, x.month, x.day);"

_BY_FILE = {
    "timeconv.py": [
        ("days_since_epoch", _DATES, _OF_FIELDS),
        ("to_unix_millis", _INSTANTS, "f(y, m, d, h, mi, s)"),
        ("julian_day_number", _DATES, _OF_FIELDS),
        ("toMJD", _DATES, _OF_DATE),
        ("dotnet_ticks", _INSTANTS, _OF_DATETIME),
        ("jdn_to_ymd", inputs.day_counts(date(2000, 1, 1)), "f(n + 2451545)"),
        ("from_cocoa", inputs.second_counts(date(2001, 1, 1)), "f(n)"),
        ("decode_sas_date", inputs.day_counts(date(1960, 1, 1)), "f(n)"),
        (
            "gps_to_datetime",
            inputs.second_counts(date(1980, 1, 6), GPS_YEARS),
            "f(*divmod(n, 604800))",
        ),
        ("gps_week_and_seconds", inputs.instants(GPS_YEARS), _OF_DATETIME),
    ],
    "calutil.py": [
        ("isLeapYear", inputs.years(), "bool(f(y))"),
        ("days_in_month", inputs.months(), "f(y, m)"),
        ("getNumDays", inputs.months(), "f(m - 1, y)"),
        ("days_in_year", inputs.years(), "f(y)"),
        ("day_of_week", _DATES, _OF_FIELDS),
        ("zeller", _DATES, "f(d, m, y)"),
        ("dayOfYear", _DATES, _OF_FIELDS),
        ("iso_week_number", _DATES, _OF_DATE),
        ("week_of_year", _DATES, _OF_DATE),
        ("get_quarter", _DATES, _OF_DATE),
        ("is_valid_date", _POSSIBLE, "bool(f(y, m, d))"),
        ("validateDate", _POSSIBLE, "f(d, m, y)"),
        ("month_matrix", inputs.months(NEAR_YEARS), "f(y, m)"),
        ("easter_sunday", inputs.years(1583), "f(y)"),
    ],
    "subscriptions.py": [
        ("add_months", _ADD_MONTHS, "f(date(y, m, d), n)"),
        ("monthsAgo", _ADD_MONTHS, "f(datetime(y, m, d, 23, 59, 59), n)"),
        ("add_years", _ADD_YEARS, "f(date(y, m, d), n)"),
        ("next_year", inputs.steps(366), _OF_DATE),
        ("addDays", _ADD_DAYS, "f(y, m, d, n)"),
        ("shift_date", _ADD_DAYS, "f(date(y, m, d), timedelta(n))"),
        ("advance_one_day", inputs.steps(1), "(f(x := SimpleDate(y, m, d)), x)"),
        ("days_between", _DAYS_APART, _OF_TWO_DATES),
        ("days_inclusive", _DAYS_APART, _OF_TWO_DATES),
        ("full_months_between", _MONTHS_APART, _OF_TWO_DATES),
        ("calculate_age", _YEARS_APART, _OF_TWO_DATES),
        ("first_of_month", inputs.dates(NEAR_YEARS), _OF_DATE),
        ("startOfNextMonth", inputs.steps(31), _OF_DATE),
        ("end_of_month", inputs.months(NEAR_YEARS), "f(y, m)"),
        ("start_of_week", inputs.steps(-6), _OF_DATE),
        ("nth_weekday", inputs.weekdays_of_months(), "f(y, m, wd, n)"),
        ("lastWeekdayOfMonth", inputs.weekdays_of_months(), "f(y, m, wd)"),
    ],
    "records.py": [
        ("format_date", _DATES, _OF_DATE),
        ("parse_iso_date", _POSSIBLE, "f(f'{y:04}-{m:02}-{d:02}')"),
        ("usToIso", _POSSIBLE, "f(f'{m:02}/{d:02}/{y:04}')"),
        ("is_date_string", _POSSIBLE, "bool(f(f'{d:02}.{m:02}.{y:04}'))"),
        ("date_key", _DATES, _OF_DATE),
        ("from_yyyymmdd", _DATES, "f(y * 10000 + m * 100 + d)"),
        ("period_end", inputs.months(NEAR_YEARS), "f(y * 100 + m)"),
        ("from_iso_week", inputs.iso_week_dates(), "f(y, w, wd)"),
        ("doy_to_date", inputs.years_and_days(), "f(y, n)"),
    ],
    "rtc_util.c": [
        ("rtc_is_leap", inputs.years(), "SHOW(f(y));"),
        ("rtc_days_in_month", inputs.months(), "SHOW(f(y, m));"),
        (
            "rtc_to_unix",
            inputs.instants(UNSIGNED_UNIX_YEARS),
            "rtc_time_t x = {y, m, d, h, mi, s}; SHOW(f(&x));",
        ),
        (
            "rtc_from_epoch",
            inputs.second_counts(date(1970, 1, 1), UNSIGNED_UNIX_YEARS),
            "rtc_time_t x = {0}; f(n, &x);"
            " SHOW(x.year, x.month, x.day, x.hour, x.minute, x.second);",
        ),
        ("rtc_date_valid", _POSSIBLE, "rtc_date_t x = {y, m, d}; SHOW(f(&x));"),
        ("rtc_next_day", inputs.steps(1), "rtc_date_t x = {y, m, d}; f(&x);" + _SHOW_DATE),
        ("fat_pack_date", inputs.dates(FAT_YEARS), "SHOW(f(y, m, d));"),
        (
            "fatDateToYMD",
            inputs.dates(FAT_YEARS),
            "int a = 0, b = 0, c = 0; f((y - 1980) << 9 | m << 5 | d, &a, &b, &c); SHOW(a, b, c);",
        ),
        (
            "rtc_decode_bcd",
            inputs.dates(TWO_DIGIT_YEARS),
            "rtc_regs_t r = {BCD(d), BCD(m), BCD(y % 100)}; rtc_date_t x = {0}; f(&r, &x);"
            + _SHOW_DATE,
        ),
        (
            "bcd_date_to_days",
            inputs.dates(TWO_DIGIT_YEARS),
            "SHOW(f(BCD(y % 100), BCD(m), BCD(d)));",
        ),
    ],
    "datelib.c": [
        ("daysFromCivil", _DATES, "SHOW(f(y, m, d));"),
        (
            "tm_to_seconds",
            _INSTANTS,
            "struct tm x = {.tm_year = y - 1900, .tm_mon = m - 1, .tm_mday = d,"
            " .tm_hour = h, .tm_min = mi, .tm_sec = s}; SHOW(f(&x));",
        ),
        (
            "mjd_to_date",
            inputs.day_counts(date(1858, 11, 17)),
            "struct date x = f(n);" + _SHOW_DATE,
        ),
        ("getDayOfWeek", _DATES, "SHOW(f(y, m, d));"),
        ("yday", _DATES, "SHOW(f(y, m, d));"),
        ("isoWeek", _DATES, "SHOW(f(y, m, d));"),
        ("date_add_months", _ADD_MONTHS, "struct date x = {y, m, d}; f(&x, n);" + _SHOW_DATE),
        ("date_diff", _DAYS_APART, "struct date a = {y2, m2, d2}, b = {y, m, d}; SHOW(f(a, b));"),
        ("ageInYears", _YEARS_APART, "SHOW(f(y, m, d, y2, m2, d2));"),
        ("check_date", _POSSIBLE, "SHOW(f(d, m, y) == 0);"),
        ("format_iso_date", _DATES, "char text[32]; f(text, sizeof text, y, m, d); puts(text);"),
        (
            "parse_date",
            _POSSIBLE,
            'char text[64]; sprintf(text, "%04lld-%02lld-%02lld", y, m, d); struct date x = {0};'
            ' if (f(text, &x)) puts("refuses"); else ' + _SHOW_DATE,
        ),
    ],
}

ORIGINALS = [
    Original(f"{file}:{function}", its_inputs, call)
    for file, entries in _BY_FILE.items()
    for function, its_inputs, call in entries
]

# Every function in `traps` is one. In both languages a definition begins at the left margin.
TRAPS = [
    f"{path.name}:{function}"
    for path in sorted((CASES / "traps").glob("*.*"))
    for function in re.findall(r"^\w[\w ]* (\w+)\(", path.read_text("ascii"), re.MULTILINE)
]
