"""What names and comments bind, and what they must leave open."""

import pytest

from dayproof.subjects.detection import said_by_comment, said_by_names
from dayproof.subjects.detection.statements import agreed


def bound(statements):
    found = (
        agreed(s for s in statements if s.about == about) for about in {s.about for s in statements}
    )
    return {
        each.about: " ".join(str(getattr(value, "name", value)) for value in each.allowed[:3])
        for each in found
        if each
    }


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        ("The length of a month, where January is 1.", {"month_base": "1"}),
        ("@param month 0-11", {"month_base": "0"}),
        ("The month is zero-based.", {"month_base": "0"}),
        ("1 January is day 0.", {"day_of_year_base": "0"}),
        ("Monday = 0", {"weekdays": "monday=0"}),
        ("0=Sunday 1=Monday", {"weekdays": "sunday=0"}),
        ("Monday is 1", {"weekdays": "sunday=0 monday=1"}),
        ("Monday == 1 ... Sunday == 7", {"weekdays": "monday=1"}),
        ("Seconds since Jan 1, 2000.", {"unit": "seconds", "epoch": "2000"}),
        ("Days since 1987-06-05.", {"unit": "days", "epoch": "1987-06-05=0"}),
        ("serial 1 is 1900-01-01", {"epoch": "excel-1900"}),
        ("The year counts from 2000.", {"year_base": "2000"}),
        ("Reads DD.MM.YYYY.", {"format": "%d.%m.%Y %d.%m.%Y %H:%M:%S %d.%m.%Y %H:%M"}),
        ("Unlike C, where January is 0.", {}),
        ("January is 0 in JavaScript. Here January is 1.", {}),
        ("Valid for years from 1970 to 2099.", {}),
        ("The hour is 1-12.", {}),
        ("Adds 1-12 months.", {}),
        ("Released 2021-1-12.", {}),
        ("1 January 1970 is Thursday, and day 0 is Thursday.", {}),
    ],
)
def test_a_comment_binds_only_what_it_plainly_says(comment, expected):
    assert bound(said_by_comment.about_style(comment)) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("toUnixMillis", {"epoch": "unix", "unit": "milliseconds"}),
        ("days_since_2000", {"epoch": "2000", "unit": "days"}),
        ("modified_julian_day", {"epoch": "mjd"}),
        ("split_dmy", {"order": "dmy"}),
        ("gps_timestamp", {}),
        ("isolated", {}),
    ],
)
def test_a_name_binds_only_what_it_plainly_says(name, expected):
    assert bound(list(said_by_names.about_style(name, with_units=True))) == expected
