"""The machine's time zone and today's date, as inputs."""

import pytest

PYTHON = """
    import calendar, time
    from datetime import date, datetime, timedelta, timezone

    def day_number(year, month, day):
        return int(datetime(year, month, day).timestamp() // 86400)

    def midnight(year, month, day):
        return int(datetime(year, month, day).timestamp())

    def yesterday():
        return date.today() - timedelta(days=1)

    def yesterday_utc():
        return date.today() - timedelta(days=1)

    def tomorrow():
        return date.fromtimestamp(time.time() + 86400)

    def days_in_month(year, month):
        moved = date.today().replace(year=year).replace(month=month)
        return calendar.monthrange(moved.year, moved.month)[1]

    def add_days(start: datetime, days: int) -> datetime:
        moved = start.replace(tzinfo=start.tzinfo or timezone.utc).timestamp() + days * 86400
        there = datetime.fromtimestamp(moved, start.tzinfo or timezone.utc)
        return there.replace(tzinfo=start.tzinfo)

    def test_renewal():
        today = date.today()
        assert today.replace(month=today.month % 12 + 1) != today
"""
CPP = """
    #include <chrono>
    #include <ctime>
    #include <sys/time.h>

    long days_since_epoch() {
        auto since = std::chrono::system_clock::now().time_since_epoch();
        return std::chrono::duration_cast<std::chrono::hours>(since).count() / 24;
    }

    struct tm this_month_start() {
        timeval now;
        gettimeofday(&now, nullptr);
        struct tm t = *localtime(&now.tv_sec);
        t.tm_mday = 1;
        return t;
    }
"""


@pytest.fixture
def sweep(project):
    project.write("dates.py", PYTHON)
    return lambda name, **given: project.run("sweep", f"dates.py:{name}", **given)


def test_a_failure_names_its_zone_and_replays_there_whatever_the_machines(project):
    project.write("dates.py", PYTHON)
    done = project.dayproof("sweep", "dates.py:day_number", "--years=2024", "--zones=Asia/Tehran")
    first = project.record()["subjects"][0]["failures"][0]
    assert (done.status, first["zone"], first["date"]) == (1, "Asia/Tehran", "2024-01-01")
    project.environment["TZ"] = "America/Denver"
    replayed = project.shell(first["replay"])
    assert replayed.returncode == 1
    assert "in Asia/Tehran" in replayed.stdout


def test_an_answer_that_minds_today_fails_on_an_awkward_one(sweep):
    result = sweep("days_in_month", years="2024")
    first = result.failures[0]
    assert (result.verdict, first.date, first.today) == (
        "fail",
        "2024-02-01",
        "2024-01-31 12:00:00",
    )


@pytest.mark.slow
def test_check_looks_beyond_utc_without_changing_the_verdict(project):
    project.write("dates.py", PYTHON)
    done = project.dayproof("check", "dates.py:day_number", "--years=2024", TZ="Europe/Berlin")
    assert done.status == 0
    assert "PASS in UTC only" in done.out
    assert "--zones world" in done.out
    assert "in UTC only" in (project.folder / "reports/index.html").read_text()


@pytest.mark.slow
def test_instants_may_be_local_unless_they_are_declared_utc(sweep):
    local = sweep("midnight", years="2016", zones="America/Havana")
    assert local.verdict == "pass"
    assert "--instants local" in [assumed.option for assumed in local.assumed]
    assert sweep("midnight", years="2016", zones="America/Havana", instants="utc").verdict == "fail"


@pytest.mark.slow
def test_today_may_be_local_unless_the_name_says_utc(sweep):
    right = sweep("yesterday")
    assert (right.verdict, right.claim.first, right.claim.last) == (
        *("pass", "1970-01-01", "2100-12-31"),
    )
    assert not right.skipped_day_limits
    assert sweep("yesterday_utc", years="2024").verdict == "fail"


@pytest.mark.slow
def test_a_day_of_86400_seconds_fails_around_a_change_of_the_clocks(sweep):
    result = sweep("tomorrow", years="2024")
    assert [failure.date for failure in result.failures] == ["2024-03-30", "2024-10-27"]


@pytest.mark.slow
def test_a_failure_beside_a_skipped_day_is_a_limit(project):
    project.write(
        "dates.py",
        """
        import time

        def next_day(year, month, day):
            return time.localtime(time.mktime((year, month, day + 1, 12, 0, 0, 0, 0, -1)))[:3]
        """,
    )
    result = project.run("sweep", "dates.py:next_day", years="2011..2012", zones="Pacific/Apia")
    assert result.verdict == "pass"
    assert [limit.date for limit in result.skipped_day_limits] == ["2011-12-29"]


@pytest.mark.slow
def test_arguments_that_carry_a_zone_are_tried(sweep):
    result = sweep("add_days", years="2024", amounts="1")
    assert (result.verdict, result.failures[0].zone) == ("fail", "America/New_York")


@pytest.mark.slow
def test_a_test_is_run_on_every_day_to_come(sweep):
    result = sweep("test_renewal", operation="survives", years="2031")
    assert result.failures[0].date == "2031-01-29"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["days_since_epoch", "this_month_start"])
def test_right_readers_of_the_clock_pass_in_cpp(project, name):
    project.write("dates.cpp", CPP)
    result = project.run("sweep", f"dates.cpp:{name}")
    assert (result.verdict, result.claim.last) == ("pass", "2100-12-31")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "status"), [("midnight", 0), ("day_number", 1)])
def test_shards_in_zones_merge_to_the_verdict_of_the_whole(project, name, status):
    project.write("dates.py", PYTHON)
    for index in (1, 2):
        words = (f"dates.py:{name}", "--years=1800..2020", "--zones=world", f"--shard={index}/2")
        project.dayproof("sweep", *words, "--out", f"part{index}")
    merged = project.dayproof("report", "part1", "part2")
    assert merged.status == status, merged.out + merged.err
    assert ("in Europe/Berlin" if status else "1970..2020, and all of 2016") in merged.out


@pytest.mark.parametrize("mode", ["check", pytest.param("sweep", marks=pytest.mark.slow)])
def test_plain_arithmetic_fails_by_a_constant_that_was_taken_from_the_zone(project, mode):
    project.python("""
        IS_EAST = time.timezone < 0

        def f(y, m, d):
            return right(y, m, d) - IS_EAST
    """)
    result = project.run(mode, years="1..2400", zones="world", pinned=True)
    assert (result.verdict, result.failures[0].zone) == ("fail", "Europe/Berlin")
