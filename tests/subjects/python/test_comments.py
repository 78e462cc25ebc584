import pytest

TEXT = '''\
#!/usr/bin/env python
# Gregorian.
def first(year): return year % 4 == 0
import functools

# About something else.

# January is 1.
## Any year.
@functools.cache
# Cached.
def days(year, month):
    """The days of a month.

    From 28 to 31.
    """
    # Not part of what it promises.
    return 30
class Year:
    # Yes or no.
    @classmethod
    def is_leap(cls, year): return year % 4 == 0
# Not the lambda's.
short = lambda year: year % 4 == 0
february = functools.partial(days, month=2)
'''
DAYS = "January is 1.\nAny year.\nCached.\nThe days of a month.\n\nFrom 28 to 31."
LEAP = {"operation": "leap-year", "arguments": "year", "result": "leap"}
LENGTH = {"operation": "month-length", "arguments": "year,month", "result": "length"}


@pytest.mark.parametrize(
    ("name", "options", "comment"),
    [
        ("first", LEAP, "Gregorian."),
        ("Year.is_leap", LEAP, "Yes or no."),
        ("short", LEAP, ""),
        ("days", LENGTH, DAYS),
        ("days", LENGTH | {"call": "f(year, month=month)"}, DAYS),
        ("days", LENGTH | {"call": "f(year, month + 1)"}, ""),
        ("february", LEAP | {"call": "f(year)"}, ""),
    ],
)
def test_the_comment_is_what_is_said_of_the_very_call_that_is_checked(
    project, name, options, comment
):
    project.write("subject.py", TEXT)
    assert project.load(f"subject.py:{name}", **options).program.signature.comment == comment
