import pytest

from dayproof.reports.urgency import most_urgent_first, upcoming

STARTED = "2030-06-15T23:00:00+00:00"


@pytest.fixture
def failing(late, change):
    def subject(kept, ahead=None, **fields):
        def on(date):
            return change(late.failures[0], date=date)

        return change(late, failures=[on(kept)], next_failure=ahead and on(ahead), **fields)

    return subject


def test_failures_come_first_and_the_soonest_leads(record, failing, proved, unfinished):
    subjects = [
        proved,
        failing("2001-01-01", name="past"),
        unfinished,
        failing("2100-03-01", name="far"),
        failing("2000-02-29", "2032-02-29", name="soon"),
    ]
    names = [one.name for one in most_urgent_first(record(*subjects, started=STARTED))]
    assert names == ["soon", "far", "past", unfinished.name, proved.name]


@pytest.mark.parametrize(
    ("date", "grain", "wait"),
    [
        ("2030-06-15", "day", "now"),
        ("2030-06-16", "day", "in 1 day"),
        ("2030-06-01", "month", "now"),
        ("2032-02-29", "day", "in 20 months"),
        ("2100-01-01", "year", "in 69 years"),
    ],
)
def test_the_wait_is_counted_from_the_day_of_the_run(record, failing, date, grain, wait):
    assert upcoming(record(started=STARTED), failing(date, grain=grain)).wait == wait


def test_nothing_is_upcoming_in_the_past_outside_the_claim_or_with_no_day(record, failing, bounded):
    assert upcoming(record(started=STARTED), failing("2030-06-14")) is None
    assert upcoming(record(started=STARTED), bounded) is None
    assert upcoming(record(), failing("2100-03-01")) is None
