"""The offset of an aware result, and the first and last days of a claim, in other zones."""

import pytest

PRELUDE = "from datetime import date, datetime, time, timedelta, timezone\n"
FIRST_OF_MONTH = "replace(day=1, hour=0, minute=0, second=0, microsecond=0)"
RIGHT = [
    "def from_timestamp(ts): return datetime.fromtimestamp(ts).astimezone()",
    "def from_timestamp(ts): return datetime.fromtimestamp(ts, timezone.utc)",
    "def in_90_days(): return datetime.now().astimezone() + timedelta(90)",
    "def in_90_days(): return datetime.now(timezone.utc) + timedelta(90)",
    f"def start_of_month(): return datetime.now().{FIRST_OF_MONTH}.astimezone()",
    "def start_of_month():\n"
    "    return datetime.combine(date.today().replace(day=1), time(), timezone.utc)",
    "def from_excel(serial: float):\n"
    "    return (datetime(1899, 12, 30) + timedelta(serial)).astimezone()",
]
WRONG = [
    "def from_timestamp(ts): return datetime.utcfromtimestamp(ts).astimezone()",
    "def from_timestamp(ts): return datetime.fromtimestamp(ts).replace(tzinfo=timezone.utc)",
    "def in_90_days(): return datetime.now().replace(tzinfo=timezone.utc) + timedelta(90)",
    "def in_90_days(): return datetime.utcnow().astimezone() + timedelta(90)",
    f"def start_of_month(): return datetime.now().astimezone().{FIRST_OF_MONTH}",
]
DAYS_BETWEEN = """
    from datetime import date
    from time import mktime

    def days_between(start: date, end: date):
        return int((mktime(end.timetuple()) - mktime(start.timetuple())) / 86400)
"""


def sweep(project, text):
    project.write("a.py", PRELUDE + text)
    name = text.removeprefix("def ").partition("(")[0]
    return project.run("sweep", f"a.py:{name}", years="2024", zones="Europe/London")


@pytest.mark.parametrize("text", RIGHT)
def test_an_aware_result_with_a_sound_offset_passes(project, text):
    assert sweep(project, text).verdict == "pass"


@pytest.mark.parametrize("text", WRONG)
def test_right_fields_with_a_wrong_offset_fail_and_replay(project, monkeypatch, text):
    monkeypatch.chdir(project.folder)
    result = sweep(project, text)
    assert (result.verdict, result.failures[0].zone) == ("fail", "Europe/London")
    assert project.shell(result.failures[0].replay).returncode == 1


# The clocks of Berlin go forward on 2027-03-28.
@pytest.mark.parametrize("years", ["2027-03-28..2027-04-30", "2027-03-01..2027-03-29"])
def test_the_ends_of_a_claim_are_tried_in_a_zone(project, years):
    project.write("a.py", DAYS_BETWEEN)
    result = project.run("sweep", "a.py:days_between", years=years, zones="Europe/Berlin")
    assert (result.verdict, result.failures[0].zone) == ("fail", "Europe/Berlin")
