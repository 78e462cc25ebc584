"""`survives` and `--against`, for functions whose right answers dayproof does not know."""

import pytest

import dayproof
from dayproof.errors import DayproofError

YEARS = "2023..2024"


@pytest.mark.parametrize(
    ("body", "first"),
    [
        ("{'due': [str(when)]}", None),
        ("when.replace(year=when.year + 1)", "2024-02-29"),
        ("when.year, when.month % 12 + 1, when.day", "2023-01-29"),
        ("f'due {when.year}-{when.month + 1:02}-01'", "2023-12-01"),
    ],
)
def test_surviving_is_not_raising_and_not_giving_an_impossible_date(project, body, first):
    project.write("subject.py", f"def f(when): return {body}")
    found = project.run("sweep", operation="survives", years=YEARS)
    assert [failure.date for failure in found.failures[:1]] == ([first] if first else [])
    assert found.verdict == ("fail" if first else "pass")


@pytest.mark.parametrize(("day", "verdict"), [("25", "pass"), ("25 - (t.tm_mon == 11)", "fail")])
def test_a_port_is_compared_with_its_original_each_in_its_own_spelling(project, day, verdict):
    project.write("old.py", "def payday(when): return when.replace(day=25)")
    port = f"struct tm payday(struct tm t) {{ t.tm_mday = {day}; return t; }}"
    project.write("new.c", f"#include <time.h>\n{port}\n")
    found = project.run("sweep", "new.c:payday", against="old.py:payday", years=YEARS)
    assert found.verdict == verdict
    if verdict == "fail":
        failure = found.failures[0]
        assert (failure.got, failure.expected) == ("(2023, 12, 24)", "(2023, 12, 25)")


def test_results_that_are_not_numbers_are_compared_whole(project):
    project.write(
        "subject.py",
        """
        def old(when): return {"weeks": [[when.day] * 50, {when.month}]}
        def f(when): return {"weeks": [[when.day] * 49 + [min(when.day, 30)], {when.month}]}
        """,
    )
    found = project.run("sweep", against="subject.py:old", years=YEARS)
    assert found.failures[0].date == "2023-01-31"


def test_a_judge_that_crashes_gives_no_verdict(project):
    project.python("""
        def old(year, month, day): return os.abort() if (year, day) == (2024, 9) else day
        def f(year, month, day): return day
    """)
    with pytest.raises(DayproofError, match=r"--against cannot judge, since old\(2024"):
        project.run("sweep", against="subject.py:old", years=YEARS)


def test_the_python_api_takes_a_function_as_the_judge():
    result = dayproof.check(
        lambda year, month: month // 7, against=lambda year, month: month // 6, years=2024
    )
    assert result.verdict == "fail"
    assert "2024-06-01" in [failure.date for failure in result.failures]
