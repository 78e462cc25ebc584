import pytest

from dayproof.errors import DayproofError, Unrecognised

YEARS = "1999..2001"
CLASSES = """
    from dataclasses import dataclass
    from datetime import date, datetime, timedelta
    from functools import cached_property

    @dataclass
    class Day:
        year: int
        month: int
        day: int
        @property
        def quarter(self): return (self.month + 2) // 3
        @cached_property
        def ordinal(self): return right(self.year, self.month, self.day)
        def tomorrow(self):
            after = date.fromordinal(self.ordinal + 1)
            return Day(self.year, after.month, after.day)
        def days_until(self, other: "Day"): return other.ordinal - self.ordinal
        def __sub__(self, other): return self.ordinal - other.ordinal
        def is_leap(self, year): return self.is_divisible(year, 4)
        def is_divisible(self, number, by): return number % by == 0

    class Later(Day):
        pass

    class Stamp:
        def __init__(self, y, m, d, hour=0, minute=0, second=0, zone=None):
            self._y, self._m, self._d, self._time = y, m, d, (hour, minute, second)
        def seconds(self):
            hour, minute, second = self._time
            days = right(self._y, self._m, self._d) - 719163
            return days * 86400 + hour * 360 + minute * 60 + second
        def add_days(self, n=1):
            self._y, self._m, self._d = oracle.date(right(self._y, self._m, self._d) + n)

    class Person:
        def __init__(self, name: str, born: date): self.born = born
        def age(self, on: date):
            is_early = (on.month, on.day) < (self.born.month, self.born.day)
            return on.year - self.born.year - is_early

    class Almanac:
        def __init__(self, first_weekday=0): self.first_weekday = first_weekday
        def days_in_year(self, year): return 365 + oracle.leap_year(year)
        def title(self): return "Almanac"

    class Moment(datetime):
        def day_of_year(self): return self.timetuple().tm_yday

    class Unpacked:
        def __init__(self, ordinal): self._fields = oracle.date(ordinal)
        def year(self): return self._fields[0]
        def month(self): return self._fields[1]
        def day(self): return self._fields[2]

    class FiscalDay(Day):
        @property
        def quarter(self): return (self.month + 1) // 3 % 4 + 1

    class NepaliDay(Day):
        def days_in_month(self): return 29 + (self.year * self.month) % 4
"""


@pytest.mark.parametrize(
    ("name", "operation", "verdict"),
    [
        ("Day.quarter", "quarter", "pass"),
        ("Day.tomorrow", "add-days", "fail"),
        ("Stamp.seconds", "days", "fail"),
        *(
            pytest.param(*case, marks=pytest.mark.slow)
            for case in [
                ("Later.ordinal", "days", "pass"),
                ("Day.days_until", "days-between", "pass"),
                ("Day.__sub__", "days-between", "pass"),
                ("Day.is_leap", "leap-year", "pass"),
                ("Stamp.add_days", "add-days", "pass"),
                ("Person.age", "years-between", "pass"),
                ("Almanac.days_in_year", "year-length", "pass"),
                ("Moment.day_of_year", "day-of-year", "pass"),
                ("Unpacked.__init__", "date", "pass"),
            ]
        ),
    ],
)
def test_a_member_is_checked_with_no_options(project, name, operation, verdict):
    project.python(CLASSES)
    result = project.run("sweep", f"subject.py:{name}", years=YEARS)
    assert (result.operation, result.verdict) == (operation, verdict)


@pytest.mark.parametrize("name", ["FiscalDay.quarter", "NepaliDay.days_in_month"])
def test_the_name_of_a_class_can_stand_for_another_rule(project, name):
    project.python(CLASSES)
    with pytest.raises(Unrecognised):
        project.load(f"subject.py:{name}")


def test_a_method_that_no_date_reaches_is_refused(project):
    project.python(CLASSES)
    with pytest.raises(DayproofError, match="neither Almanac nor its title takes a date"):
        project.load("subject.py:Almanac.title")


def test_a_private_method_goes_by_the_name_in_its_source(project):
    project.write(
        "a.py",
        """
        class Year:
            def __init__(self, year): self.year = year
            def __is_leap(self): return self.year % 4 == 0
        """,
    )
    assert project.run("sweep", "a.py:Year.__is_leap", years="1901..2099").verdict == "pass"
