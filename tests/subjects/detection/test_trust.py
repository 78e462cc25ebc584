"""No pass on a guess, and no accusation on a guess."""

import shutil
import tomllib
from pathlib import Path

import pytest

from dayproof.errors import Unrecognised

CASES = Path(__file__).parents[2] / "cases"
# A few years of each show its fault. `tox -e cases` runs them whole, with every engine.
SAMPLES = [
    case
    for case in tomllib.loads((CASES / "trust/cases.toml").read_text())["case"]
    if "fix" in case and case["args"][0].startswith(("slips.py", "fill_tm", "weekday.c"))
]


@pytest.fixture
def trust(project):
    shutil.copytree(CASES / "trust", project.folder, dirs_exist_ok=True)
    return project


@pytest.mark.parametrize("case", SAMPLES, ids=lambda case: case["args"][0])
def test_a_slip_is_not_taken_for_a_convention(trust, case):
    subject = case["args"][0]
    options = {"years": "1900..1908"}
    if subject.startswith("weekday.c"):
        options = {"years": "2001..2099", "weekdays": "monday=0"}
    assert trust.run("sweep", subject, **options).verdict == "fail"


def test_an_assumption_is_shown_and_strict_does_not_pass_on_it(trust):
    example = "month_days(2024, 1) = 29 is read as February"
    words = ("sweep", "slips.py:month_days")
    done, strict = trust.dayproof(*words), trust.dayproof(*words, "--strict")
    assert (done.status, example in done.out) == (0, True)
    assert (strict.status, "give --month-base 0" in strict.out) == (3, True)
    assert example in trust.dayproof("init", "slips.py:month_days").out
    assert trust.dayproof("sweep", "--strict").status == 0


def test_a_declared_option_outranks_a_comment(trust):
    assert trust.load("slips.py:days_in_month").stated == ('"January is 1"',)
    assert trust.run("sweep", "slips.py:days_in_month", month_base=0).verdict == "pass"


def test_a_comment_binds_a_function_whose_name_says_nothing(project):
    project.python("""
        def f(y, m, d):
            "Milliseconds since 1970-01-01."
            return (right(y, m + 1, d) - 719163) * 86400
    """)
    assert project.run("sweep", years="2001..2030").verdict == "fail"


def test_each_overload_that_fits_is_judged(trust):
    assert trust.dayproof("sweep", "overloads.cpp:is_leap", "--years", "2090..2110").status == 1
    subjects = trust.record()["subjects"]
    assert [each["verdict"] for each in subjects] == ["pass", "fail"]
    assert trust.shell(subjects[1]["failures"][0]["replay"]).returncode == 1


def test_a_far_date_is_tried_as_a_first_call(trust):
    found = trust.run("sweep", "warm_cache.py:unix_days", years="1970..2999", jobs=1)
    assert (found.verdict, "RecursionError" in found.failures[-1].detail) == ("fail", True)


@pytest.mark.parametrize(
    "subject",
    [
        "trust/slips.py:bucket",
        "trust/side_result.c:year_start_seconds",
        "trust/text_argument.py:is_leap_year",
        "rules.py:next_business_day",
        "rules.py:is_olympic_year",
        "rules.py:quarter_start",
    ],
)
def test_a_function_of_another_kind_is_not_recognised(project, subject):
    shutil.copytree(CASES / "trust", project.folder / "trust")
    project.write(
        "rules.py",
        """
        from datetime import date, timedelta
        def next_business_day(d): return d + timedelta({4: 3, 5: 2}.get(d.weekday(), 1))
        def is_olympic_year(year): return year % 4 == 0
        def quarter_start(d): return date(d.year, (d.month - 1) // 3 * 3 + 1, 1)
        """,
    )
    with pytest.raises(Unrecognised, match="--operation"):
        project.load(subject)


def test_a_function_in_doubt_that_fails_only_in_the_sweep_is_still_not_accused(project):
    project.python(
        "def is_leap_revised_julian(y): return y % 4 == 0 and (y % 100 or y % 900 in (200, 600))"
    )
    assert project.dayproof("sweep", "subject.py:is_leap_revised_julian").status == 2


@pytest.mark.parametrize(
    "function",
    [
        "def f(y, m, d, a=0, b=0): return (right(y, m, d) - 719163) * 86400 + a * 3600 + b * 6",
        "def f(ms): return datetime(1970, 1, 1) + timedelta(seconds=ms // 1000)",
        "def f(d: date): return oracle.month_length(d.year, d.month) - (d.day == 9)",
    ],
    ids=["time under any name", "fraction of a second", "every day of the month"],
)
def test_nothing_goes_unjudged_in_silence(project, function):
    project.python(f"from datetime import *\n{function}")
    assert project.run("sweep", years="2001..2008").verdict == "fail"
