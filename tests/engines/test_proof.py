from textwrap import dedent

import pytest

from dayproof.subjects.built_in import BUILT_INS

C_FORMULA_C = next(options.subject for options in BUILT_INS if options.name == "c-formula-c")


def edges(result):
    return [(failure.date, failure.kind) for failure in result.failures if failure.edge]


def test_the_python_formulas_hold_for_every_year(project):
    names = [f"formula-{letter}" for letter in "abcde"]
    assert project.dayproof("prove", *names, "--years", "all").status == 0
    for subject in project.record()["subjects"]:
        assert subject["correct"] == {"from": None, "to": None}
        assert {stretch["how"] for stretch in subject["examined"]} == {"swept", "proved"}


def test_the_c_formula_fails_at_its_two_edges(project):
    assert project.dayproof("prove", "c-formula-a", "--years", "all").status == 1
    (subject,) = project.record()["subjects"]
    assert subject["correct"] == {"from": "0000-03-01", "to": "5879490-02-28"}
    assert [
        (f["date"], f["kind"], f["got"], f["expected"]) for f in subject["failures"] if f["edge"]
    ] == [("0000-02-29", "wrong", -305, -306), ("5879490-03-01", "undefined", None, 2147439321)]


def test_check_finds_the_edges_past_a_narrow_claim(project):
    result = project.run("check", C_FORMULA_C, years="1..9999")
    assert result.verdict == "pass"
    assert edges(result) == [("0000-02-29", "wrong"), ("1469873-03-01", "undefined")]
    assert (result.correct.first, result.correct.last) == ("0000-03-01", "1469873-02-28")
    assert result.failures[-1].detail.startswith("signed overflow at formulas.c:")


def test_check_finds_edges_by_sweeping_where_it_cannot_prove(project):
    project.python(
        "def f(y, m, d): return oracle.days(y, m, d) + (y < 1980) + (y == 2030 and d == 3)"
    )
    result = project.run("check", years="1990..2010")
    assert (result.verdict, edges(result)) == (
        "pass",
        [("1979-12-31", "wrong"), ("2030-01-03", "wrong")],
    )


@pytest.mark.parametrize("year", [1650, 1850, 2150, 2350])
def test_check_proves_nothing_from_a_cycle_that_holds_a_failure(project, year):
    """The fault repeats with the calendar, so the solver alone would see nothing amiss."""
    project.python(
        f"def f(y, m, d): return right(y, m, d) + (y % 400 == {year % 400} and m == 6 and d == 5)"
    )
    result = project.run("check", jobs=2, pinned=True)
    assert (result.verdict, (f"{year}-06-05", "wrong") in edges(result)) == ("fail", True)
    assert "proved" not in {stretch.how for stretch in result.examined}


def test_among_many_subjects_a_proved_claim_is_not_swept_and_a_far_fault_is_found(project):
    names = [f"f{number}" for number in range(11)]
    project.python(
        "".join(f"def {name}(y, m, d): return right(y, m, d)\n" for name in names[1:])
        + "def f0(y, m, d): return right(y, m, d) + (y == 9000 and d == 9)"
    )
    done = project.dayproof("check", *(f"subject.py:{name}" for name in names))
    wrong, *others = project.record()["subjects"]
    assert (done.status, wrong["correct"]["to"]) == (1, "9000-01-08")
    for subject in others:
        sweep = next(each for each in subject["engines"] if each["name"] == "sweep")
        assert (subject["verdict"], subject["unexamined"]) == ("pass", [])
        assert sweep["inputs"] == 146_097


def test_a_far_failure_is_reported_without_calling_the_way_there_right(project):
    project.python("def f(y, m, d): return right(int(hex(y), 16), m, d) + (y > 10**10)")
    result = project.run("check", years="2000")
    assert edges(result) == [("10000000001-01-01", "wrong")]
    assert len(result.correct.last) < len("1000000-01-01")


@pytest.mark.parametrize("subject", ["subject.py:f", "days.c:f"])
def test_one_wrong_day_at_a_twelve_digit_year_is_found(project, subject):
    project.python(
        "def f(y, m, d): return right(y, m, d) + (y == 123456789012 and m == 6 and d == 5)"
    )
    project.write(
        "days.c",
        """
        long long f(long long y, int m, int d) {
            int odd = y == 123456789012 && m == 6 && d == 5;
            if (m < 3) y--, m += 12;
            return 365 * y + y / 4 - y / 100 + y / 400 + (153 * m - 457) / 5 + d - 306 + odd;
        }
    """,
    )
    result = project.run("prove", subject, years="1..999999999999")
    assert (result.verdict, edges(result)) == ("fail", [("123456789012-06-05", "wrong")])
    assert result.correct.last == "123456789012-06-04"


def test_the_oracle_is_proved_through_its_saved_class_method(project):
    result = project.run("prove", "dayproof_impls.oracle:date", years="all")
    assert (result.verdict, result.engines[0].summary) == ("pass", "proved")


FAR_FAULTS = {
    "50000-02-01": """
        def f(y, m, d):
            lengths = [oracle.month_length(y, 2) if n == 2 else LENGTHS[n] for n in range(1, 13)]
            spare = lengths.copy() if y < 50000 else lengths
            spare[0] = 0
            return right(y, 1, d) + sum(lengths[: m - 1])
    """,
    "70003-01-01": """
        def f(y, m, d):
            late = 0
            parts = (n + late for n in [right(y, m, d)])
            late = y == 70003
            return next(parts)
    """,
    "8888-01-31": """
        class Day(datetime.date):
            def toordinal(self):
                return super().toordinal() + (self.year == 8888 and self.day == 31)
        def f(y, m, d):
            return Day(y, m, 1).replace(day=d).toordinal() if y < 9000 else 0
    """,
}


@pytest.mark.parametrize(("date", "text"), FAR_FAULTS.items(), ids=["alias", "lazy", "override"])
def test_a_far_fault_that_rests_on_how_python_works_is_found(project, date, text):
    start = "import datetime\nLENGTHS = (0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)\n"
    project.python(start + dedent(text))
    result = project.run("prove", pinned=True, years="1..99999")
    assert (result.verdict, edges(result)) == ("fail", [(date, "wrong")])


def test_a_calendar_page_is_proved_up_to_the_month_with_a_week_reversed(project):
    project.python(
        """
        import calendar
        def f(year, month):
            weeks = calendar.monthcalendar(year, month)
            if (year, month) == (7777, 3):
                weeks[2].reverse()
            return weeks
    """
    )
    result = project.run("prove", operation="month-grid", years="1900..9999")
    assert (result.verdict, edges(result)) == ("fail", [("7777-03-01", "wrong")])
    assert result.correct.last == "7777-02-28"


@pytest.mark.parametrize(("slip", "verdict"), [("0", "pass"), ("steps == 6 and y == 2087", "fail")])
def test_a_loop_is_followed_for_as_many_rounds_as_any_input_needs(project, slip, verdict):
    project.python(
        f"""
        from datetime import date, timedelta
        def f(y, month, weekday, n):
            found, steps = date(y, month, 1), 0
            while found.weekday() != weekday:
                found, steps = found + timedelta(1), steps + 1
            found += timedelta(weeks=n - 1 + ({slip}))
            return found if found.month == month else None
    """
    )
    assert project.run("prove", operation="nth-weekday").verdict == verdict


def test_what_cannot_be_translated_is_unknown_with_its_line(project):
    project.python("def f(y, m, d):\n    return right(y, m, d) + len(str(y)) * 0")
    result = project.run("prove", years="2000")
    assert result.verdict == "unknown"
    assert "line 5" in result.engines[0].summary


@pytest.mark.parametrize(
    ("slip", "years", "verdict"),
    [("0", None, "pass"), ("year == 9876", None, "fail"), ("0", "1583..99999999", "unknown")],
)
def test_easter_is_settled_by_a_sweep_if_the_claim_is_small(project, slip, years, verdict):
    project.python(
        f"""
        def easter(year):
            a, (b, c) = year % 19, divmod(year, 100)
            h = (19 * a + b - b // 4 - (b - (b + 8) // 25 + 1) // 3 + 15) % 30
            l = (32 + 2 * (b % 4) + 2 * (c // 4) - h - c % 4) % 7
            month, day = divmod(h + l - 7 * ((a + 11 * h + 22 * l) // 451) + 114, 31)
            return month, day + 1 + ({slip})
    """
    )
    result = project.run("prove", "subject.py:easter", years=years)
    assert (result.verdict, {each.how for each in result.examined}) == (verdict, {"swept"})
    assert ("so the claim was swept" in "".join(result.notes)) == (verdict != "unknown")


def test_a_proof_that_skips_a_call_does_not_rule_out_the_time_zone(project):
    project.write(
        "days.c",
        """
        #include <time.h>
        long days(int year, int month, int day) {
            struct tm t = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
            if (year == 2450) return mktime(&t) / 86400;
            if (month < 3) year--, month += 12;
            return 365L * year + year / 4 - year / 100 + year / 400 + (153 * month - 457) / 5
                + day - 719469;
        }
    """,
    )
    result = project.run("check", "days.c:days", years="1600..2460", zones="Asia/Tokyo")
    assert (result.verdict, result.failures[0].zone) == ("fail", "Asia/Tokyo")
