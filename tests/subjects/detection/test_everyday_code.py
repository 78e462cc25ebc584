"""Everyday functions that a guess at their purpose or their convention would misjudge."""

import pytest

from dayproof.errors import DayproofError

HEADERS = {
    "py": "import calendar\nfrom datetime import date, datetime, timedelta\n",
    "c": "#include <stdio.h>\n#include <time.h>\n",
    "cpp": "#include <stdexcept>\n",
}
LENGTH = "calendar.monthrange(y, m)[1]"
C_LENGTH = "(m == 2 ? 28 + (y % 4 == 0) : 30 + (m + m / 8) % 2)"

# Each is right as it stands, and wrong with the change that follows it.
PAIRS = {
    "a.py:parse_us_date": (
        """
        def parse_us_date(s):
            "Parse MM/DD/YYYY."
            return datetime.strptime(s, "%m/%d/%Y").date()
        """,
        ("%m/%d", "%d/%m"),
    ),
    "a.py:parse_date": (
        'def parse_date(s): return datetime.strptime(s, "%Y-%m-%d").date()',
        ("%m", "%M"),
    ),
    "a.py:format_timestamp": (
        'def format_timestamp(t: datetime): return t.strftime("%Y-%m-%d %H:%M:%S")',
        ("%H", "%I"),
    ),
    "a.py:day_name": (
        "def day_name(d): return calendar.day_name[d.weekday()]",
        ("weekday()", "isoweekday() % 7"),
    ),
    "a.py:dow": (
        """
        def dow(y, m, d):
            # Monday is 0 and Sunday is 6
            y -= m < 3
            return (y + y // 4 - y // 100 + y // 400 + int("032503514624"[m - 1]) + d - 1) % 7
        """,
        ("d - 1", "d"),
    ),
    "a.py:valid_yyyymmdd": (
        f"""
        def valid_yyyymmdd(n):
            y, m, d = n // 10000, n // 100 % 100, n % 100
            return 1 <= m <= 12 and 1 <= d <= {LENGTH}
        """,
        ("1 <= d", "0 <= d"),
    ),
    "a.py:is_valid_date": (
        f"def is_valid_date(y, m, d): return 1 <= m <= 12 and 1 <= d <= {LENGTH}",
        ("return", "return False and"),
    ),
    "a.py:check_date": ("def check_date(y, m, d): return date(y, m, d).day > 0", ("> 0", "> 1")),
    "a.py:validate": (
        f"""
        def validate(text):
            y, m, d = map(int, text.split("-"))
            return text if 1 <= m <= 12 and 1 <= d <= {LENGTH} else None
        """,
        ("1 <= d", "2 <= d"),
    ),
    "a.py:parse_doy": (
        """
        def parse_doy(text):
            year, day = map(int, text.split("-"))
            found = date(year, 1, 1) + timedelta(day - 1)
            return found if found.year == year else None
        """,
        ("== year", ">= year"),
    ),
    "a.py:parse_iso_week": (
        """
        def parse_iso_week(text):
            year, week, day = map(int, text.replace("-W", "-", 1).split("-"))
            if not 1 <= week <= date(year, 12, 28).isocalendar().week or "W" not in text:
                raise ValueError(text)
            return date.fromisocalendar(year, 1, day) + timedelta(weeks=week - 1)
        """,
        ("date(year, 12, 28).isocalendar().week", "53"),
    ),
    "a.py:getMonthEnd": (
        "def getMonthEnd(y, m): return date(y + m // 12, m % 12 + 1, 1) - timedelta(1)",
        (" + m // 12", ""),
    ),
    "a.py:cert_expiry": (
        """
        def cert_expiry(issued, years):
            y, m = issued.year + years, issued.month
            return date(y, m, min(issued.day, calendar.monthrange(y, m)[1]))
        """,
        ("return", "return issued + timedelta(365 * years) #"),
    ),
    "a.py:parse_iso_time": (
        """
        def parse_iso_time(text):
            whole, _, part = text.partition(".")
            when = datetime.strptime(whole, "%Y-%m-%dT%H:%M:%S")
            return when.replace(microsecond=int(part.ljust(6, "0") or 0))
        """,
        ('.ljust(6, "0")', ""),
    ),
    "a.c:is_leap_bcd": (
        "int is_leap_bcd(unsigned char year) { return (year / 16 * 10 + year % 16) % 4 == 0; }",
        ("year / 16 * 10 + year % 16", "year"),
    ),
    "a.c:tm_to_fattime": (
        """
        long tm_to_fattime(const struct tm *t) {
            long date = (t->tm_year - 80) << 9 | (t->tm_mon + 1) << 5 | t->tm_mday;
            return date << 16 | t->tm_hour << 11 | t->tm_min << 5 | t->tm_sec / 2;
        }
        """,
        ("tm_mon + 1", "tm_mon"),
    ),
    "a.py:how_old": (
        "def how_old(by, bm, bd, cy, cm, cd): return cy - by - ((cm, cd) < (bm, bd))",
        (" < ", " <= "),
    ),
    "a.c:date_str": (
        """
        const char *date_str(int y, int m, int d) {
            static char text[11];
            sprintf(text, "%04d-%02d-%02d", y, m, d);
            return text;
        }
        """,
        ("[11]", "[10]"),
    ),
    "a.c:fat_date": (
        "long fat_date(int y, int m, int d) { return (y - 1980) * 512 + m * 32 + d; }",
        (" - 1980", ""),
    ),
    "a.c:tm_to_string": (
        """
        void tm_to_string(const struct tm *t, char *out) {
            sprintf(out, "%04d-%02d-%02d", t->tm_year + 1900, t->tm_mon + 1, t->tm_mday);
        }
        """,
        ("tm_mon + 1", "tm_mon"),
    ),
    "a.c:scan_date": (
        """
        _Bool scan_date(const char *s, int *year, int *month, int *day) {
            return sscanf(s, "%d-%d-%d", year, month, day) == 3;
        }
        """,
        ("%d", "%i"),
    ),
    "a.c:next_year": (
        "void next_year(int *y, int *m, int *d) { ++*y; if (*m == 2 && *d == 29) *d = 28; }",
        ("if (*m == 2 && *d == 29) *d = 28;", ""),
    ),
    "a.cpp:requireValid": (
        f"""
        void requireValid(int y, int m, int d) {{
            if (m < 1 || m > 12 || d < 1 || d > {C_LENGTH}) throw std::invalid_argument("date");
        }}
        """,
        ("d < 1", "d < 0"),
    ),
}
OTHER_RULES = {
    "end_of_week": "def end_of_week(d): return d + timedelta(6 - d.weekday())",
    "week_monday": "def week_monday(year, week): return date.fromisocalendar(year, week, 1)",
    "last_weekday_of_month": f"""
        def last_weekday_of_month(y, m):
            last = date(y, m, {LENGTH})
            return last - timedelta(max(0, last.weekday() - 4))
    """,
    "round_to_day": "def round_to_day(t: datetime): return (t + timedelta(hours=12)).date()",
    "rental_days": """
        def rental_days(start: date, end: date):
            "It is charged for at least one day."
            return max(1, (end - start).days)
    """,
    "decode_date": "def decode_date(n): return date(1994, 5, 5) + timedelta(n % 20000)",
    "date_to_days": "def date_to_days(d): return (d - date(1994, 5, 5)).days",
    "age_nearest": """
        def age_nearest(dob: date, on: date):
            return ((on.year - dob.year) * 12 + on.month - dob.month - (on.day < dob.day) + 6) // 12
    """,
    "add_months": f"""
        def add_months(d: date, n: int):
            "A month-end date stays at month end."
            y, m = d.year + (d.month + n - 1) // 12, (d.month + n - 1) % 12 + 1
            return date(y, m, min(31 if (d + timedelta(1)).day == 1 else d.day, {LENGTH}))
    """,
}


def verdict(project, subject, source):
    path = project.write(subject.split(":")[0], source)
    path.write_text(HEADERS[path.suffix[1:]] + path.read_text())
    return project.run("sweep", subject, years="2015..2017").verdict


@pytest.mark.parametrize("subject", PAIRS)
def test_it_passes_as_it_stands_and_fails_with_a_slip(project, subject):
    source, change = PAIRS[subject]
    assert verdict(project, subject, source) == "pass"
    assert verdict(project, subject, source.replace(*change)) == "fail"


@pytest.mark.parametrize("name", OTHER_RULES)
def test_a_right_function_of_another_rule_is_not_failed(project, name):
    with pytest.raises(DayproofError, match="not recognised"):
        verdict(project, f"a.py:{name}", OTHER_RULES[name])


def test_a_pinned_function_is_not_read_as_bcd_because_that_fits_better(project):
    project.python("def f(y): return oracle.leap_year(int(f'{y:x}')) if y > 3000 else False")
    pinned = {"operation": "leap-year", "arguments": "year", "result": "leap", "year_base": 0}
    assert project.load(**pinned).reading == "(year) -> is leap"


def test_a_narrow_claim_does_not_make_a_wrong_leap_rule_bcd(project):
    project.python("def is_leap(y): return y % 4 == 0 and y % 100 != 0")
    assert project.run("sweep", "subject.py:is_leap", years="1999..2001").verdict == "fail"


def test_a_result_that_cannot_be_read_is_not_a_wrong_one(project):
    project.python("def f(y, m, d): return slice(y, oracle.iso_week(y, m, d)[1])")
    with pytest.raises(DayproofError, match="needs --call to be read"):
        project.load(operation="iso-week")


def test_an_error_that_every_call_raises_is_shown(project):
    project.python("def f(year, month, day): return missing")
    with pytest.raises(DayproofError, match="NameError: name 'missing' is not defined"):
        project.load()
