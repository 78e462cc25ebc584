"""Functions that take today from the clock in other ways than plainly."""

import pytest

from dayproof.errors import DayproofError

YEARS = "2023..2024"
PYTHON = """
    import time
    from datetime import date, datetime, timedelta, timezone
    from zoneinfo import ZoneInfo

    LOADED_ON = date.today()
    JAPAN = timezone(timedelta(hours=9))

    def _years(born, on):
        return on.year - born.year - ((on.month, on.day) < (born.month, born.day))

    class Right:
        def age(born: date, today: date | None = None):
            return _years(born, today or date.today())

    class Stale:
        def age(born: date, today: date = date.today()):
            return _years(born, today)

    class Person:
        def __init__(self, name: str, born: date):
            self.born = born

        def age(self, on=None):
            return _years(self.born, on or date.today())

    def days_since(when: date, start: date = date(1970, 1, 1)):
        return (when - start).days

    def yesterday():
        return datetime.now(ZoneInfo("America/New_York")).date() - timedelta(days=1)

    def tomorrow():
        return datetime.now(JAPAN).date() + timedelta(days=1)

    def today(tzinfo=None):
        "The date in the local time zone."
        return datetime.now(tzinfo or timezone.utc).date()

    def utc_to_local_date(timestamp: int):
        return date.fromtimestamp(timestamp)

    def weekday(timestamp, offset=time.timezone):
        "Of a Unix time, in UTC."
        return ((timestamp - offset) // 86400 + 3) % 7

    def days_until(deadline: date):
        return (datetime(deadline.year, deadline.month, deadline.day) - datetime.now()).days

    def test_renewal():
        assert LOADED_ON.replace(year=LOADED_ON.year + 1)
"""


@pytest.fixture
def sweep(project):
    project.write("dates.py", PYTHON)
    return lambda name, **given: project.run("sweep", f"dates.py:{name}", years=YEARS, **given)


@pytest.mark.parametrize(
    ("name", "call", "verdict"),
    [
        ("Right.age", "(born)", "pass"),
        ("Stale.age", "(born)", "fail"),
        ("Person.age", "(self)", "pass"),
    ],
)
def test_a_date_that_defaults_to_today_is_also_left_out(project, name, call, verdict):
    project.write("dates.py", PYTHON)
    project.dayproof("sweep", f"dates.py:{name}", "--years", YEARS, "--zones=utc")
    passed, left_out = project.record()["subjects"]
    assert (passed["name"], passed["verdict"]) == (f"dates.py:{name}", "pass")
    assert (left_out["name"], left_out["verdict"]) == (f"dates.py:{name}{call}", verdict)
    assert ("only once" in str(left_out["notes"])) == (name == "Stale.age")
    for failure in left_out["failures"][:1]:
        assert project.shell(failure["replay"]).returncode == 1


def test_both_calls_are_pinned_and_each_is_checked_once(project):
    project.write("dates.py", PYTHON)
    project.dayproof("init", "dates.py:Stale.age", "--years", YEARS, "--zones=utc")
    project.dayproof("sweep")
    assert [each["verdict"] for each in project.record()["subjects"]] == ["pass", "fail"]


def test_a_default_that_is_a_fixed_date_gives_no_second_result(sweep):
    assert sweep("days_since", zones="utc").verdict == "pass"


@pytest.mark.parametrize(
    ("name", "zone"), [("yesterday", "America/New_York"), ("tomorrow", "Etc/GMT-9")]
)
def test_today_may_be_that_of_a_zone_which_the_file_names(sweep, name, zone):
    result = sweep(name, zones="Europe/Berlin")
    assert (result.verdict, result.assumed[-1].option) == ("pass", f"--instants {zone}")


def test_a_declared_zone_binds(sweep):
    first = sweep("yesterday", instants="America/Chicago").failures[0]
    assert first.today.endswith("23:59:59 America/Chicago")
    assert "--instants America/Chicago" in first.replay


def test_a_comment_that_says_local_binds_and_an_optional_zone_is_not_passed(sweep):
    first = sweep("today", zones="Europe/Berlin").failures[0]
    assert (first.call, first.zone) == ("today()", "Europe/Berlin")


def test_a_name_that_says_both_utc_and_local_binds_neither(sweep):
    assert sweep("utc_to_local_date", zones="Europe/Berlin").verdict == "pass"


def test_an_optional_number_that_is_no_input_keeps_its_default(sweep):
    assert sweep("weekday", zones="Europe/Berlin").failures[0].zone == "Europe/Berlin"


def test_tomorrow_is_not_0_days_away_unless_that_is_declared(sweep):
    assert "counting=whole" in str(sweep("days_until", zones="utc").notes)
    assert sweep("days_until", zones="utc").verdict == "fail"
    assert sweep("days_until", zones="utc", convention="counting=whole").verdict == "pass"


def test_a_test_that_keeps_the_date_of_its_import_does_not_pass(sweep):
    with pytest.raises(DayproofError, match="read only once"):
        sweep("test_renewal", operation="survives")
