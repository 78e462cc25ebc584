"""Functions that move a date by an amount of their own."""

import pytest

from dayproof.errors import DayproofError
from dayproof.subjects.detection import said_of_periods
from dayproof.subjects.interface import Signature, Slot

HEADER = """
import calendar, time
from datetime import date, datetime, timedelta
def moved(d, months):
    y, m = divmod(d.year * 12 + d.month - 1 + months, 12)
    return date(y, m + 1, min(d.day, calendar.monthrange(y, m + 1)[1]))
"""


def sweep(project, call, body, comment="", **options):
    project.write("a.py", f"{HEADER}def {call}:\n    {comment!r}\n    return {body}\n")
    subject = f"a.py:{call.partition('(')[0]}"
    return project.run("sweep", subject, years="2012..2024", zones="utc", jobs=1, **options)


@pytest.mark.parametrize(
    ("call", "body", "words"),
    [
        ("token_expiry()", "datetime.now() + timedelta(30)", "adding 30 days"),
        ("token_expiry()", "int(time.time()) + 90 * 86400", "adding 90 days"),
        ("expiry(d)", "d + timedelta(365)", "adding 365 days"),
        ("expiry(d)", "d + timedelta(1461)", "adding 1461 days"),
        ("expiry(d)", "moved(d, 48)", "adding 4 years"),
        ("cutoff(d)", "f'{moved(d, -18):%m/%d/%Y}'", "subtracting 18 months"),
        ("best_before(d)", "d + timedelta(14)", "adding 14 days"),
    ],
)
def test_a_steady_amount_is_assumed(project, call, body, words):
    result = sweep(project, call, body)
    assert result.verdict == "pass"
    assert any(each.example.endswith(words) for each in result.assumed)


@pytest.mark.parametrize(
    ("call", "body"),
    [
        ("certificate_expiry()", "(now := datetime.now()).replace(year=now.year + 10)"),
        ("of_age(y, m, d)", "y + 10, m, d"),
        ("renewal(d)", "d.replace(month=d.month + 3)"),
        ("renewal(d)", "moved(d, 3).replace(year=d.year)"),
        ("due_date(d)", "d.replace(day=d.day + 14)"),
        ("annual_renewal(d)", "d + timedelta(365)"),
        ("six_months_ago(d)", "d - timedelta(180)"),
        ("add_2_years(d)", "moved(d, 12)"),
        ("next_day(d)", "d + timedelta(2)"),
        ("previous_billing_date(d)", "d + timedelta(30)"),
    ],
)
def test_a_slip_fails(project, call, body):
    assert sweep(project, call, body).verdict == "fail"


def test_a_struct_tm_that_is_moved_is_not_one_with_a_wrong_weekday(project):
    project.write(
        "a.c", "#include <time.h>\nvoid due(struct tm *t) { t->tm_mday += 30; timegm(t); }"
    )
    assert project.load("a.c:due").reading.endswith("adding 30 days")


def test_a_comment_that_states_the_amount_binds(project):
    right, wrong = (
        sweep(project, "expiry(issued)", f"issued + timedelta({days})", "Expires in 30 days.")
        for days in (30, 31)
    )
    assert (right.verdict, right.assumed, wrong.verdict) == ("pass", [], "fail")


@pytest.mark.parametrize(
    ("call", "body"),
    [
        ("due_date(d)", "d + timedelta(30 + {3: 2, 4: 1}.get(d.weekday(), 0))"),
        ("policy_end(d)", "moved(d, 12) - timedelta(1)"),
        ("session_expiry()", "datetime.now() + timedelta(hours=60)"),
        ("login_expiry()", "datetime.now() + timedelta(hours=1)"),
        ("current_date()", "date.today() - timedelta(2)"),
        ("parse_due_date(text)", "date.fromisoformat(text) + timedelta(5)"),
    ],
)
def test_another_rule_or_a_shifted_conversion_is_not_judged(project, call, body):
    with pytest.raises(DayproofError):
        sweep(project, call, body)


def test_a_period_that_is_only_mentioned_leaves_a_doubt_which_an_option_settles(project):
    function = "annual_report_deadline(d)", "d + timedelta(90)"
    with pytest.raises(DayproofError, match=r"adding 90 days; but .* suggests another amount"):
        sweep(project, *function)
    assert sweep(project, *function, operation="add-days").verdict == "pass"


def test_an_amount_is_shown_in_its_own_unit(project):
    result = sweep(project, "add_weeks(d, n)", "d + timedelta(weeks=n)", amounts="-2..2")
    assert result.covers.startswith("with -2..2 weeks")


@pytest.mark.parametrize(
    ("name", "comment", "expected"),
    [
        ("twoWeeksAgo", "", (14, "day", -1)),
        ("in_twenty_one_days", "", (21, "day", 1)),
        ("one_year_from_now", "", (1, "year", 1)),
        ("day_after_tomorrow", "", (2, "day", 1)),
        ("next_month", "Adds 30 days.", (1, "month", 1)),
        ("f", "The date 90 days before today.", (90, "day", -1)),
        ("f", "30 days after it was issued.", (30, "day", 1)),
        ("f", "Adds 1,000 days.", (1000, "day", 1)),
        ("f", "7 days before expiry.", None),
        ("f", "Adds 1.5 years.", None),
        ("f", "Adds one hundred and twenty days.", None),
        ("f", "Adds 2 years and 6 months.", None),
        ("f", "The start of the last 30 days.", None),
        ("f", "In about a year.", None),
        ("f", "It is not in 30 days.", None),
        ("f", "February has 29 days in a leap year.", None),
        ("f", "It is sent in a year that is odd.", None),
        ("f", "It may roll into next year.", None),
        ("last_week_of_year", "", None),
        ("monthly_report_due", "", None),
    ],
)
def test_words_state_only_what_must_be_the_move(name, comment, expected):
    signature = Signature(name, (Slot("issued"),), None, "", comment)
    stated = said_of_periods.stated(said_of_periods.periods(signature))
    assert (stated and stated[:3]) == expected
