from datetime import date

import pytest

from dayproof.calendars import zones
from dayproof.errors import DayproofError
from dayproof.spans import Span

HOUR = 3600


def wall(*day, hour=0.0):
    return date(*day).toordinal() * 24 * HOUR + int(hour * HOUR)


def changes(zone, year):
    days = Span(date(year, 1, 1).toordinal(), date(year, 12, 31).toordinal())
    return [date.fromordinal(day).isoformat() for day in zones.changes(zone, days)]


def test_the_days_on_which_the_offset_changes():
    assert changes("Europe/Berlin", 2016) == ["2016-03-27", "2016-10-30"]
    assert changes("America/New_York", 2016) == ["2016-03-13", "2016-11-06"]
    assert changes("Asia/Kolkata", 2016) == []


def test_skipped_and_repeated_times():
    assert zones.skipped_seconds("Europe/Berlin", wall(2016, 3, 27, hour=2.5)) == HOUR
    assert zones.skipped_seconds("Australia/Lord_Howe", wall(2016, 10, 2, hour=2)) == HOUR // 2
    assert zones.skipped_seconds("America/Sao_Paulo", wall(2016, 10, 16)) == HOUR
    twice = wall(2016, 11, 6)
    assert not zones.skipped_seconds("America/Havana", twice)
    assert [zones.offset("America/Havana", twice, fold) // HOUR for fold in (0, 1)] == [-4, -5]


def test_only_two_zones_of_the_world_set_skipped_a_whole_day():
    days = {zone: list(map(date.fromordinal, zones.skipped_days(zone))) for zone in zones.WORLD}
    assert {zone: its for zone, its in days.items() if its} == {
        "Pacific/Kiritimati": [date(1994, 12, 31)],
        "Pacific/Apia": [date(2011, 12, 30)],
    }


def test_the_rules_repeat_past_the_years_that_datetime_holds():
    far = wall(2016, 7, 1) + 100 * 146_097 * 24 * HOUR
    assert zones.offset("Europe/Berlin", far) == 2 * HOUR


def test_zones_as_people_type_them():
    assert str(zones.parse_zones("UTC")) == "utc"
    assert zones.parse_zones(" World ").names == zones.WORLD
    assert str(zones.parse_zones("europe/berlin, UTC,Asia/Tehran")) == "Europe/Berlin,Asia/Tehran"


@pytest.mark.parametrize(
    ("text", "says"),
    [("Europe/Berlinn", "Europe/Berlin"), ("../../etc/passwd", "zone"), ("UTC," * 1001, "1,000")],
    ids=["misspelt", "a path", "too many"],
)
def test_a_zone_that_is_not_known_is_never_taken_for_utc(text, says):
    with pytest.raises(DayproofError, match=says):
        zones.parse_zones(text)
