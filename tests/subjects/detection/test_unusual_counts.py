"""Counts that come in two parts, or that are not what a name or a type alone would say."""

import pytest

from dayproof.errors import DayproofError

CLOCK = "year, month, day, hour, minute, second"
SECONDS = "(hour * 3600 + minute * 60 + second)"
C_DAYS = """
#include <time.h>
static long days(int y, int m, int d) {
    y -= m < 3;
    return y * 365L + y / 4 - y / 100 + y / 400 + (153 * ((m + 9) % 12) + 2) / 5 + d - 719469;
}
"""

# Each is right as it stands, and wrong with the change that follows it.
PAIRS = {
    "a.py:julian_date": (
        f"def julian_date({CLOCK}): return right(year, month, day) + 1721424.5, {SECONDS} / 86400",
        ("86400", "86399"),
    ),
    "a.py:cal2jd": (
        "def cal2jd(year, month, day): return 2400000.5, right(year, month, day) - 678576.0",
        ("2400000.5", "2400000.0"),
    ),
    "a.py:to_rata_die": (
        """
        def to_rata_die(year, month, day):
            "The epoch is 1 January 1970."
            return right(year, month, day) - 719163
        """,
        ("719163", "719162"),
    ),
    "a.c:to_instant": (
        f"""{C_DAYS}
        typedef struct {{ time_t time; double sec; }} instant;
        instant to_instant(int year, int month, int day, int hour, int minute, double second) {{
            int whole = (int)second;
            time_t time = days(year, month, day) * 86400 + hour * 3600 + minute * 60 + whole;
            return (instant){{time, second - whole}};
        }}
        """,
        ("second - whole", "second"),
    ),
    "a.c:to_days": (
        f"""{C_DAYS}
        typedef struct {{ long days; long seconds; }} instant;
        instant to_days(int year, int month, int day, int hour, int minute, int second) {{
            return (instant){{days(year, month, day), {SECONDS}}};
        }}
        """,
        ("3600", "360"),
    ),
}


def sweep(project, subject, source, **options):
    write = (
        project.python
        if subject.startswith("a.py")
        else lambda text, name: project.write(name, text)
    )
    write(source, subject.partition(":")[0])
    return project.run("sweep", subject, years="2015..2017", jobs=1, **options).verdict


@pytest.mark.parametrize("subject", PAIRS)
def test_it_passes_as_it_stands_and_fails_with_a_slip(project, subject):
    source, change = PAIRS[subject]
    assert sweep(project, subject, source) == "pass"
    assert sweep(project, subject, source.replace(*change)) == "fail"


def test_a_julian_date_that_is_split_at_noon_is_not_accused(project):
    total = f"right(year, month, day) + 1721424.5 + {SECONDS} / 86400"
    source = f"def julian_date({CLOCK}): return divmod({total}, 1)"
    with pytest.raises(DayproofError, match="--call can add up"):
        sweep(project, "a.py:julian_date", source)
    assert sweep(project, "a.py:julian_date", source, call=f"sum(f({CLOCK}))") == "pass"


def test_days_in_a_time_t_fail_only_if_its_words_say_seconds(project):
    source = C_DAYS + "time_t NAME(int year, int month, int day) { return days(year, month, day); }"
    with pytest.raises(DayproofError, match="would fit --unit days"):
        sweep(project, "a.c:to_utc", source.replace("NAME", "to_utc"))
    assert sweep(project, "a.c:to_unix", source.replace("NAME", "to_unix")) == "fail"
