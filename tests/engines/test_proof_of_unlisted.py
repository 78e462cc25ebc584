"""A proof covers the impossible dates and the second dates that no sweep tries."""

import pytest

VALIDATOR = """
    def is_valid_date(year, month, day):
        if {slip}:
            return True
        return 1 <= month <= 12 and 1 <= day <= oracle.month_length(year, month)
"""
MONTHS = """
    def months_between(y, m, d, y2, m2, d2):
        months = (y2 - y) * 12 + m2 - m
        return months - (d2 < d) + ({slip})
"""
AGE = """
    def age(y, m, d, y2, m2, d2):
        return y2 - y - ((m2, d2) < (m, d)) + ({slip})
"""


def fails_until_it_is_mended(project, name, text, slip, years):
    project.python(text.format(slip=slip))
    assert project.dayproof("prove", f"subject.py:{name}", "--years", years).status == 1
    (failure,) = project.record()["subjects"][0]["failures"]
    again = project.shell(failure["replay"])
    assert (again.returncode, failure["call"] in again.stdout) == (1, True)
    project.python(text.format(slip="False"))
    assert project.shell(failure["replay"]).returncode == 0
    return failure


def test_one_impossible_day_that_is_accepted_is_found_and_replayed(project):
    slip = "(year, month, day) == (4321, 7, 45)"
    failure = fails_until_it_is_mended(project, "is_valid_date", VALIDATOR, slip, "4300..4400")
    assert (failure["date"], failure["call"]) == ("4321-07-31", "is_valid_date(4321, 7, 45)")


@pytest.mark.parametrize("fields", ["(-77, -40)", "(3, 2**40 + 1)"])
def test_any_impossible_month_and_day_must_be_refused(project, fields):
    project.python(VALIDATOR.format(slip=f"(month, day) == {fields}"))
    assert project.run("prove", "subject.py:is_valid_date", years="2000..2001").verdict == "fail"


def test_an_overflow_on_a_huge_month_is_not_held_against_a_validator(project):
    project.write(
        "valid.c",
        """
        int is_valid_date(int year, int month, int day) {
            static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
            int leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            if ((unsigned)(month - 1) > 11) return 0;
            return day > 0 && day <= lengths[month - 1] + (month == 2 && leap);
        }
    """,
    )
    result = project.run("prove", "valid.c:is_valid_date")
    assert result.verdict == "pass"
    assert result.notes == [
        "the proof covers every impossible month and day that the arguments can hold"
    ]


def test_a_proof_of_the_listed_dates_alone_says_so(project):
    project.python(VALIDATOR.format(slip="day == 45 and 1 << 4 * day == 0"))
    result = project.run("prove", "subject.py:is_valid_date")
    assert result.notes == ["the proof covers only the impossible dates that a sweep tries"]


def test_one_wrong_second_date_between_anniversaries_is_found_and_replayed(project):
    slip = "(y, m, d, y2, m2, d2) == (1987, 3, 4, 1988, 9, 17)"
    failure = fails_until_it_is_mended(project, "months_between", MONTHS, slip, "1985..1990")
    assert (failure["date"], failure["inputs"]) == ("1987-03-04", {"second date": "1988-09-17"})
    assert failure["in_claim"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("second", "amounts", "verdict"),
    [
        ((1995, 3, 3), "0..7", "fail"),
        ((1995, 3, 4), "0..7", "pass"),
        ((1987, 3, 3), "0..7", "pass"),
        # By default 18 years is a landmark, whose eve is listed, and 17 years is not claimed.
        ((2005, 3, 3), None, "fail"),
        ((2005, 3, 2), None, "pass"),
    ],
)
def test_just_the_second_dates_of_the_claimed_sizes_count(project, second, amounts, verdict):
    project.python(AGE.format(slip=f"(y, m, d, y2, m2, d2) == {(1987, 3, 4, *second)}"))
    result = project.run("prove", "subject.py:age", years="1986..2006", amounts=amounts)
    assert result.verdict == verdict


@pytest.mark.parametrize(
    ("option", "complaint"),
    [
        ("--impossible=7", "such as 7,45"),
        ("--impossible=7,31", "is a real date"),
        ("--second-date=2000-01-01", "takes two dates"),
    ],
)
def test_a_replay_of_an_input_that_there_is_not_is_an_error(project, option, complaint):
    project.python(VALIDATOR.format(slip="False"))
    done = project.dayproof("replay", "subject.py:is_valid_date", "--date=2000-07-31", option)
    assert (done.status, complaint in done.err) == (2, True)
