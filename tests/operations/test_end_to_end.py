"""Each kind of function is recognised with no options, passes if right, and fails with a slip."""

import pytest

from dayproof.errors import DayproofError

YEARS = "2095..2104"
PRELUDE = "import calendar\nfrom datetime import date, datetime, timedelta\n"
# An operation, a function, and a slip in it as the text to replace.
PYTHON = [
    (
        "add-months",
        "def next_month(d: datetime):\n"
        "    y, m = divmod(d.year * 12 + d.month, 12)\n"
        "    return d.replace(y, m + 1, min(d.day, calendar.monthrange(y, m + 1)[1]))",
        ("return d.replace(", "return d.replace(microsecond=0).replace("),
    ),
    (
        "add-days",
        "def tomorrow(d):\n    d[:] = (date(*d) + timedelta(1)).timetuple()[:3]",
        ("timedelta(1)", "timedelta(1 + (d[1:] == [2, 28]))"),
    ),
    (
        "years-between",
        "def age(today, born): return today.year - born.year - (f'{today:%m%d}' < f'{born:%m%d}')",
        (" < ", " <= "),
    ),
    (
        "valid",
        "def validate_date(y, m, d):\n    if d < 1: raise ValueError\n    date(y, m, max(d, 1))",
        ("d < 1", "d < 0"),
    ),
    (
        "convert",
        "def parse(s):\n    d, m, y = map(int, s.split('.'))\n    return date(y, m, d)",
        ("date(y, m, d)", "date(y, m, 1) + timedelta(d - 1)"),
    ),
    ("convert", "def show(when): return f'{when:%d %b %Y}'", ("%Y", "%G")),
    (
        "nth-weekday",
        "def last_friday(year, month):\n"
        "    return max(week[4] for week in calendar.monthcalendar(year, month))",
        ("month))", "month)[:4])"),
    ),
    (
        "month-grid",
        "def month_grid(year, month): return calendar.Calendar(6).monthdayscalendar(year, month)",
        ("monthdayscalendar(year, month)", "monthdayscalendar(year, month)[:5]"),
    ),
    ("week", "def week_number(d): return int(d.strftime('%U'))", ("'))", "')) % 53")),
    (
        "month-end",
        "def end_of_month(d): return d.replace(day=calendar.monthrange(d.year, d.month)[1])",
        ("[1])", "[1]) + timedelta(1)"),
    ),
]
HEADER = """
#include <stdio.h>
typedef struct { int year, month, day; } Date;
static int last(int y, int m) {
    return m == 2 ? 28 + (y % 4 == 0 && (y % 100 || y % 400 == 0)) : 30 + ((m + m / 8) & 1);
}
"""
ADD_MONTHS = """
Date add_months(Date d, int n) {
    int months = d.year * 12 + d.month - 1 + n, y = months / 12, m = months % 12 + 1;
    return (Date){y, m, d.day > last(y, m) ? last(y, m) : d.day};
}
"""
VALID = (
    "int is_valid(int y, int m, int d) { return m >= 1 && m <= 12 && d >= 1 && d <= last(y, m); }"
)
C = [
    ("add-months", ADD_MONTHS, ("d.day > last(y, m)", "d.day > last(d.year, m)")),
    ("valid", VALID, ("m <= 12", "(unsigned char)m <= 12")),
    (
        "convert",
        "unsigned fat_date(Date d) { return (d.year - 1980) << 9 | d.month << 5 | d.day; }",
        ("| d.day", "| d.day % 31"),
    ),
    (
        "convert",
        'void to_text(char *s, Date d) { sprintf(s, "%d-%02d-%02d", d.year, d.month, d.day); }',
        ("d.month,", "d.month % 12,"),
    ),
]


def named(text):
    return text.split("(")[0].split()[-1]


@pytest.mark.parametrize(
    ("file", "prelude", "operation", "text", "slip"),
    [*(("a.py", PRELUDE, *each) for each in PYTHON), *(("a.c", HEADER, *each) for each in C)],
    ids=[named(each[1]) for each in PYTHON + C],
)
def test_it_passes_and_its_slip_fails(project, file, prelude, operation, text, slip):
    for verdict, source in (("pass", text), ("fail", text.replace(*slip))):
        project.write(file, prelude + source + "\n")
        found = project.run("sweep", f"{file}:{named(text)}", years=YEARS)
        assert (found.operation, found.verdict) == (operation, verdict), found.reading


@pytest.mark.parametrize(("text", "slip"), [each[1:] for each in C[:2]], ids=["add", "valid"])
def test_the_solver_proves_it_and_finds_its_slip(project, text, slip):
    project.write("a.c", HEADER + text)
    assert project.run("prove", f"a.c:{named(text)}").verdict == "pass"
    # Far from the dates that are swept beside a proof.
    project.write("a.c", HEADER.replace("y % 400 == 0", "y % 400 == 0 || y == 1900") + text)
    (failure,) = project.run("prove", f"a.c:{named(text)}").failures
    assert "1900" in failure.call + str(failure.expected)


def test_an_unusual_policy_fails_and_names_the_option_that_accepts_it(project):
    project.write("a.py", "def next_year(d): return d.replace(year=d.year + 1)")
    found = project.run("sweep", "a.py:next_year", years=YEARS)
    assert (found.verdict, found.failures[0].date) == ("fail", "2096-02-29")
    assert "--month-end refuse" in found.notes[0]
    assert project.run("sweep", "a.py:next_year", years=YEARS, month_end="refuse").verdict == "pass"


def test_the_replay_of_an_overflowing_month_passes_once_the_day_is_clamped(project):
    text = PRELUDE + (
        "def add_months(d: date, n: int):\n"
        "    y, m = divmod(d.year * 12 + d.month - 1 + n, 12)\n"
        "    return date(y, m + 1, 1) + timedelta(d.day - 1)\n"
    )
    project.write("a.py", text)
    assert project.dayproof("sweep", "a.py:add_months", "--years", "2023..2023").status == 1
    replay = project.record()["subjects"][0]["failures"][0]["replay"]
    assert project.shell(replay).returncode == 1
    project.write("a.py", text.replace("d.day", "min(d.day, calendar.monthrange(y, m + 1)[1])"))
    assert project.shell(replay).returncode == 0


def test_a_failure_past_the_claimed_amounts_is_an_edge_that_replays(project):
    project.write("a.c", HEADER + ADD_MONTHS.replace("+ n,", "+ (short)n,"))
    assert project.dayproof("check", "a.c:add_months").status == 0
    edge = project.record()["subjects"][0]["failures"][0]
    assert (edge["in_claim"], abs(edge["inputs"]["amount"]) >= 2**15) == (False, True)
    assert project.shell(edge["replay"]).returncode == 1


def test_stated_amounts_are_pinned_sharded_and_replayed(project):
    project.write("a.c", HEADER + ADD_MONTHS.replace("+ n,", "+ n + (n == 30 && d.year == 2050),"))
    assert project.dayproof("init", "a.c:add_months", "--amounts", "1..30").status == 0
    for part in (1, 2):
        assert project.dayproof("sweep", "--shard", f"{part}/2", "--out", part).status == part - 1
    merged = project.dayproof("report", 1, 2)
    assert (merged.status, "with 1..30 months" in merged.out) == (1, True)
    failure = project.record()["subjects"][0]["failures"][0]
    assert (failure["date"], failure["inputs"]) == ("2050-01-01", {"amount": 30})
    assert project.shell(failure["replay"]).returncode == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"years": "2024-01-01..2024-01-20"}, "no input has both of its dates"),
        ({"amounts": "9..1"}, "reversed"),
        ({"month_end": "clmap"}, "did you mean 'clamp'"),
        ({"convention": "ends"}, "NAME=VALUE"),
        ({"format": "%Y-%Q"}, "none of"),
        ({"against": "a.c:add_months", "operation": "days"}, "takes the place of --operation"),
    ],
)
def test_a_bad_claim_or_policy_is_refused_with_its_cause(project, options, message):
    project.write("a.c", HEADER + ADD_MONTHS)
    with pytest.raises(DayproofError, match=message):
        project.load("a.c:add_months", **options)
