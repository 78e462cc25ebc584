import datetime

import pytest
from msgspec.structs import replace

from dayproof.calendars import GREGORIAN, JULIAN
from dayproof.calendars.epochs import EPOCHS
from dayproof.errors import InternalError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import DATE, TIME
from dayproof.operations.style import SUNDAY_0
from dayproof.spans import Span
from dayproof.subjects.interface import AT, WIDTH
from dayproof.subjects.python import loops
from dayproof_impls import oracle

SPAN = Span(730_100, 730_199)
UNIX_SECONDS = {"epoch": EPOCHS["unix"], "unit": "seconds"}
STRUCT_TM = {"year_base": 1900, "month_base": 0, "day_of_year_base": 0}
SUNDAY_IS_0 = {"weekdays": SUNDAY_0}
ISO = Convention(OPERATIONS["iso-week"], DATE, ("iso_year", "iso_week", "weekday"))
CONVENTIONS = [
    replace(Convention(OPERATIONS[name], arguments, result, **rest), calendar=calendar)
    for name, arguments, result, rest in [
        ("days", DATE[::-1], ("count",), {"epoch": EPOCHS["jd"]}),
        ("days", (*DATE, *TIME, "_"), ("status", "count"), UNIX_SECONDS | STRUCT_TM),
        ("date", ("count",), DATE, {"epoch": EPOCHS["jd"]}),
        ("date", ("count",), (*DATE, *TIME, "weekday", "yday", "_"), UNIX_SECONDS | STRUCT_TM),
        ("month-length", ("month", "year"), ("length",), STRUCT_TM),
        ("month-length", DATE, ("ok", "length", "weekday"), {}),
        ("leap-year", ("year",), ("leap",), {"year_base": 2000}),
        ("leap-year", ("count",), ("leap",), {}),
        ("weekday", ("count",), ("weekday",), SUNDAY_IS_0),
        ("day-of-year", DATE, ("yday",), {}),
    ]
    for calendar in (GREGORIAN, JULIAN)
]


@pytest.fixture
def scan(cursor, read):
    return lambda entry, convention, span: loops.scanner(entry, convention, cursor, 1, read).scan(
        span
    )


@pytest.mark.parametrize("convention", [*CONVENTIONS, ISO])
@pytest.mark.parametrize("year", [-1, 1899, 2099, 10**12])
def test_every_instant_is_called_once_and_judged_as_the_oracle_would(convention, year, scan):
    first = convention.scale.years(year, year).first + 17
    span = Span(first, first + 800)
    calls = [
        (position, variant)
        for variant in convention.variants
        for position in range(span.first, span.last + 1)
    ]
    planted = {calls[5], calls[-1]}
    remaining, mismatched = iter(calls), []

    def entry(*arguments):
        call = next(remaining)
        if arguments != convention.arguments_at(*call):
            mismatched.append(call)
        row = [value + (call in planted) for value in convention.expected_at(*call)]
        if convention.result == ("leap",):
            return row[0] % 2
        return row[0] if len(row) == 1 else tuple(row)

    failed = scan(entry, convention, span)
    assert [index for index, flag in enumerate(failed) if flag] == [5, 800]
    assert (mismatched, list(remaining)) == ([], [])


def test_iso_weeks_are_right_in_every_kind_of_year(scan):
    assert not any(scan(oracle.iso_week, ISO, ISO.scale.years(1990, 2105)))


@pytest.mark.parametrize("error", [ValueError, StopIteration, SystemExit, KeyboardInterrupt])
def test_an_exception_fails_its_own_day_only(error, days, scan):
    def entry(*date):
        if date == (2000, 1, 1):
            raise error
        return oracle.days(*date)

    assert scan(entry, days, SPAN) == bytes(20) + b"\1" + bytes(79)


class Agreeable(int):
    def __eq__(self, other):
        return True

    def __ne__(self, other):
        return False


@pytest.mark.parametrize(
    ("entry", "right"),
    [
        (lambda n: oracle.date(n), True),
        (lambda n: list(oracle.date(n)), True),
        (lambda n: tuple(map(float, oracle.date(n))), True),
        (datetime.date.fromordinal, True),
        (lambda n: datetime.date.fromordinal(n + 1), False),
        (lambda n: (Agreeable(0),) * 3, False),
        (lambda n: (*oracle.date(n), 0), False),
        (lambda n: n, False),
        (lambda n: None, False),
    ],
)
def test_results_of_any_shape_are_judged(entry, right, scan):
    convention = Convention(OPERATIONS["date"], ("count",), DATE)
    assert set(scan(entry, convention, SPAN)) == {not right}


@pytest.mark.parametrize("value", [Agreeable(7), float("nan"), True, 2, 0, 0.5, "yes", (1,)])
@pytest.mark.parametrize("role", ["leap", "length"])
def test_a_lone_value_is_judged_as_a_plain_call_would(value, role, scan, plain_calls):
    convention = Convention(OPERATIONS["leap-year"], ("year",), (role,))
    span = Span(1999, 2001)
    assert scan(lambda _: value, convention, span) == plain_calls(lambda _: value, convention, span)


def test_common_results_do_not_need_the_slow_reader_even_when_wrong(days, cursor):
    scanner = loops.scanner(lambda *_: 0, days, cursor, 1, read=pytest.fail)
    assert scanner.scan(SPAN) == b"\1" * SPAN.size


def test_a_datetime_is_judged_at_both_instants_without_the_slow_reader(cursor):
    def entry(seconds):
        late_on_new_years_day = seconds == 946_771_199
        return datetime.datetime(1970, 1, 1) + datetime.timedelta(
            0, seconds - late_on_new_years_day
        )

    convention = Convention(OPERATIONS["date"], ("count",), (*DATE, *TIME, "_"), **UNIX_SECONDS)
    scanner = loops.scanner(entry, convention, cursor, 1, read=pytest.fail)
    assert scanner.scan(SPAN) == bytes(20) + b"\1" + bytes(79)


def test_the_cursor_is_on_the_very_input(days, cursor, scan):
    seen = []
    scan(lambda *_: seen.append((cursor[AT], cursor[WIDTH])), days, SPAN)
    assert seen == [(index, 1) for index in range(SPAN.size)]


def test_a_loop_that_parts_from_the_oracle_stops_the_run(days, scan, miscounting_calendar):
    miscounting = replace(days, calendar=miscounting_calendar)
    with pytest.raises(InternalError, match="1900-12-31"):
        scan(oracle.days, miscounting, days.scale.years(1900, 1900))
