"""Whether a function's instants are UTC or local, by its words and by options."""

from types import SimpleNamespace

import pytest

from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.runs.surroundings import own_words
from dayproof.subjects.interface import Signature, Slot

PYTHON = """
    import calendar, time
    from datetime import date, datetime, timedelta, timezone

    def to_local_time(timestamp):
        return datetime(1970, 1, 1) + timedelta(seconds=timestamp)

    def parse_timestamp(text):
        return int(datetime.strptime(text, "%Y-%m-%dT%H:%M:%SZ").timestamp())

    def epoch_seconds(moment: datetime):
        "Of an aware datetime."
        return calendar.timegm(moment.timetuple())

    def today():
        return datetime.now(timezone(timedelta(hours=5, minutes=30))).date()

    def add_days(day: date, days: int):
        return date.fromtimestamp(time.mktime(day.timetuple()) + days * 86400)

    def add_weeks(moment: datetime, weeks: int):
        return datetime.fromisoformat(moment.isoformat()) + timedelta(weeks=weeks)

    def next_year():
        return date.today().replace(year=date.today().year + 1)
"""
C = """
    #include <stdlib.h>
    #include <string.h>
    #include <time.h>

    time_t my_timegm(struct tm *fields) {
        char zone[64];
        strcpy(zone, getenv("TZ"));
        setenv("TZ", "UTC", 1);
        time_t moment = mktime(fields);
        setenv("TZ", zone, 1);
        return moment;
    }

    int weekday(int year, int month, int day) {
        time_t now = time(NULL);
        struct tm *fields = localtime(&now);
        fields->tm_year = year - 1900, fields->tm_mon = month - 1, fields->tm_mday = day;
        mktime(fields);
        return fields->tm_wday;
    }
"""


def signature(name, comment):
    return Signature(name, (Slot("moment"),), None, "", comment)


@pytest.mark.parametrize(
    ("name", "comment", "is_utc"),
    [
        ("utc_to_unix", "", True),
        ("utc_to_unix", "The fields are UTC, not local time.", True),
        ("utc_to_unix", "Like mktime, but for Greenwich.", True),
        ("to_unix", "In UTC, regardless of the machine's time zone.", True),
        ("to_unix", "Seconds since Jan 1, 1970, 00:00 UTC.", False),
        ("utc_to_local", "", False),
        ("from_utc_seconds", "Returns the local date.", False),
        ("to_fields", "Of a UTC timestamp. Not thread safe. Gives local time.", False),
    ],
)
def test_words_forbid_local_time_unless_they_also_allow_it(name, comment, is_utc):
    subject = SimpleNamespace(
        convention=Convention(OPERATIONS["days"], ("year", "month", "day"), ("count",)),
        program=SimpleNamespace(signature=signature(name, comment)),
    )
    assert own_words.says_utc(subject) is is_utc


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        ("Of an aware datetime; a naive one is taken as UTC.", True),
        ("The zone of an aware datetime is ignored.", None),
        ("Of a naive datetime.", False),
        ("", None),
    ],
)
def test_a_comment_says_whether_times_carry_a_zone(comment, expected):
    assert own_words.takes_aware_times(signature("f", comment)) is expected


@pytest.mark.parametrize(
    ("subject", "given"),
    [
        ("dates.py:to_local_time", {"instants": "local"}),
        ("dates.py:parse_timestamp", {}),
        ("dates.py:epoch_seconds", {}),
        ("dates.c:weekday", {}),
    ],
)
def test_a_failure_in_a_zone_is_found_and_replayed(project, monkeypatch, subject, given):
    monkeypatch.chdir(project.folder)
    project.write("dates.py", PYTHON)
    project.write("dates.c", C)
    result = project.run("sweep", subject, years="2024", zones="Europe/Berlin", **given)
    assert (result.verdict, result.failures[0].zone) == ("fail", "Europe/Berlin")
    assert project.shell(result.failures[0].replay).returncode == 1


def test_fields_that_are_utc_are_never_in_summer_time(project):
    project.write("dates.c", C)
    result = project.run("sweep", "dates.c:my_timegm", years="2024", zones="Europe/Berlin")
    assert result.verdict == "pass"


def test_today_may_be_that_of_a_fixed_offset_with_half_an_hour(project):
    project.write("dates.py", PYTHON)
    result = project.run("sweep", "dates.py:today", years="2024", zones="utc")
    options = [each.option for each in result.assumed]
    assert (result.verdict, options) == ("pass", ["--instants Asia/Kolkata"])


def test_check_finds_a_failure_in_a_zone_before_a_long_sweep_in_utc(project):
    project.write("dates.py", PYTHON)
    engines = []
    result = project.run(
        "check", "dates.py:add_days", listener=lambda *told: engines.append(told[1])
    )
    assert (result.verdict, result.failures[0].zone) == ("fail", "Europe/Berlin")
    assert "proof" not in engines


@pytest.mark.slow
def test_the_world_tries_some_of_very_many_amounts_and_says_so(project):
    project.write("dates.py", PYTHON)
    result = project.run("sweep", "dates.py:add_weeks", years="2010..2020", amounts="-300..300")
    assert result.verdict == "pass"
    assert " of the amounts" in result.in_zones


def test_the_next_day_on_which_it_fails_is_shown(project):
    project.write("dates.py", PYTHON)
    done = project.dayproof("sweep", "dates.py:next_year", "--zones=utc")
    ahead = project.record()["subjects"][0]["next_failure"]["date"]
    assert ahead.endswith("-02-29")
    assert f"next      {ahead} 00:00:00 as today" in done.out
    # Once on its card, and once among its details.
    assert (project.folder / "reports/index.html").read_text().count(">next<") == 2


def test_a_today_counts_though_the_result_lies_past_the_claim(project):
    project.write("dates.py", PYTHON)
    result = project.run("sweep", "dates.py:next_year", years="2024", zones="utc")
    assert [failure.date for failure in result.failures] == ["2024-02-29"]
