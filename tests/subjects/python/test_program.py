import decimal
import fractions
import os
import py_compile
from unittest import mock

import numpy as np
import pytest

from dayproof.errors import DayproofError
from dayproof.subjects.python.values import read

YEARS = "1999..2001"
CLASSES = """
    class Day:
        def __init__(self, year, month, day): self.year, self.month, self.day = year, month, day
        def count(self): return right(self.year, self.month, self.day)
        @staticmethod
        def is_leap(year): return oracle.leap_year(year)
        @classmethod
        def from_count(cls, count): return cls(*oracle.date(count))
    def with_flag(year, month, day, flag): return right(year, month, day) * flag
"""


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("Day.is_leap", None),
        ("Day.from_count", None),
        ("Day", "Day(year, month, day).count()"),
        ("with_flag", 'f(int(f"{year:04}"), month, day, 1)'),
        ("with_flag", "f(year, month, day, {'on': 1}['on'])"),
    ],
)
def test_methods_and_calls_are_checked(project, name, call):
    project.python(CLASSES)
    assert project.run("sweep", f"subject.py:{name}", call=call, years=YEARS).verdict == "pass"


def test_a_failure_shows_the_call_as_the_user_would_write_it(project):
    project.python(CLASSES)
    call = "f(year, month, day, 1 + (day == 9))"
    result = project.run("sweep", "subject.py:with_flag", call=call, years="2000-01-01..2000-01-31")
    assert result.failures[0].call == "with_flag(2000, 1, 9, 1 + (9 == 9))"


def test_a_half_day_that_a_float_cannot_hold_is_wrong(project):
    project.python("def f(y, m, d): return right(y, m, d) + 1721424.5")
    failure = project.run("sweep", years="13000000000000").failures[0]
    assert (failure.kind, failure.got, failure.expected) == (
        "wrong",
        4748152501721060.0,
        "4748152501721059.5",
    )


def test_a_julian_function_passes_only_as_julian(project):
    project.python("def f(year): return year % 4 == 0")
    assert project.run("sweep", calendar="julian").verdict == "pass"
    assert project.run("sweep").correct.last == "2099-12-31"


def test_a_file_imports_its_neighbours_and_its_package(project):
    project.write("src/pkg/__init__.py", "")
    project.python("", "src/pkg/base.py")
    project.write("src/pkg/use.py", "from .base import right as f")
    project.python("", "flat/calendar.py")
    project.write("flat/use.py", "from calendar import right as f")
    for subject in ("src/pkg/use.py:f", "flat/use.py:f", "flat/calendar.py:right"):
        assert project.run("sweep", subject, years=YEARS).verdict == "pass"


def test_a_stale_pyc_does_not_hide_an_edit(project):
    project.write("subject.py", "from helper import f")
    helper = project.python("def f(y, m, d): return right(y, m, d) + 0 * (d == 9)", "helper.py")
    py_compile.compile(helper)
    before = helper.stat()
    helper.write_text(helper.read_text().replace("0 *", "1 *"))
    os.utime(helper, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert project.run("sweep", years=YEARS).verdict == "fail"


def test_the_fingerprint_covers_imports_inside_functions_and_data_files(project):
    project.python("""
        OFFSET = int(open("offset.txt").read())
        def f(y, m, d):
            if y == 7:
                import rare
            return right(y, m, d) + OFFSET
    """)
    fingerprints = set()
    for rare, offset in (("a = 1", "0"), ("a = 2", "0"), ("a = 2", "00"), ("a = 1", "0")):
        project.write("rare.py", rare)
        project.write("offset.txt", offset)
        fingerprints.add(project.load().program.fingerprint)
    assert len(fingerprints) == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "latin-1"])
def test_a_file_is_read_as_people_save_it(project, encoding):
    text = "# \xe9t\xe9\r\ndef f(year):\r\n    return year % 4 == 0\r\n"
    (project.folder / "m\xe4rz dates.PY").write_bytes(text.encode(encoding))
    assert project.run("sweep", "m\xe4rz dates.PY:f").correct.last == "2099-12-31"


@pytest.mark.parametrize(
    ("text", "subject", "message"),
    [
        ("", "absent.py:f", "cannot read absent.py"),
        ("", "absent_module:f", "No module named 'absent_module'"),
        ("def days(y, m, d): pass", "subject.py:dyas", "did you mean 'days'"),
        ("1 / 0", "subject.py:f", r"ZeroDivisionError.*subject.py, line 4"),
        ("def f(:", "subject.py:f", "SyntaxError"),
        ("sys.exit(0)", "subject.py:f", "SystemExit"),
        ("os.abort()", "subject.py:f", "could not be loaded: killed by signal 6"),
        ("f = 3", "subject.py:f", "not a function"),
        ("def f(): pass", "subject.py:f", "takes no arguments"),
        ("", "subject.py", "name a function"),
        ("", "days.rb:f", "No module named"),
    ],
)
def test_a_subject_that_cannot_be_loaded_says_why(project, text, subject, message):
    project.python(text)
    with pytest.raises(DayproofError, match=message):
        project.load(subject)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (True, (1,)),
        (np.int32(5), (5,)),
        (np.array(2.5), (2.5,)),
        (np.array([1, 2]), (1, 2)),
        (decimal.Decimal("2.5"), (2.5,)),
        (fractions.Fraction(2**70 + 1), (2**70 + 1,)),
    ],
)
def test_any_kind_of_number_is_read_exactly(value, expected):
    assert read(value).values == expected


@pytest.mark.parametrize(
    "value",
    [None, mock.ANY, 1 << 3_400_000, (), range(10**9), [[1]]],
    ids=lambda value: type(value).__name__,
)
def test_what_is_no_number_is_wrong_and_shown_briefly(value):
    outcome = read(value)
    assert (outcome.kind, outcome.values) == ("wrong", ())
    assert 0 < len(outcome.detail) <= 200


OWN_LEAP = "def is_leap(year): return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)"


@pytest.mark.parametrize("name", ["calendar", "datetime", "json"])
@pytest.mark.parametrize(
    "text",
    [
        "from {0} import is_leap\ndef f(year): return is_leap(year)",
        "def f(year):\n    import {0}\n    return {0}.is_leap(year)",
    ],
    ids=["at the top", "inside the function"],
)
def test_a_neighbour_named_like_a_standard_module_is_the_one_imported(project, name, text):
    project.write(f"own/{name}.py", OWN_LEAP)
    project.write("own/use.py", text.format(name))
    assert project.run("sweep", "own/use.py:f", years=YEARS).verdict == "pass"


def test_every_engine_runs_beside_such_a_neighbour(project):
    project.write("own/calendar.py", OWN_LEAP)
    project.write(
        "own/months.py",
        """
        from calendar import is_leap
        def days_in_month(year, month):
            return (31, 28 + is_leap(year), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)[month - 1]
        """,
    )
    result = project.run("check", "own/months.py:days_in_month")
    assert (result.verdict, [e.name for e in result.engines if e.status == "skipped"]) == (
        "pass",
        [],
    )


@pytest.mark.parametrize(
    "others",
    [
        {"pkg/__init__.py": "", "pkg/calendar.py": ""},
        {"pkg/calendar.py": "from calendar import Calendar"},
        {"calendar.py": ""},
    ],
    ids=["in a package", "itself a user of the standard one", "in the working folder only"],
)
def test_a_module_that_python_would_not_take_shadows_nothing(project, others):
    for name, text in others.items():
        project.write(name, text)
    project.write("pkg/use.py", "from calendar import isleap as f")
    assert project.run("sweep", "pkg/use.py:f", years=YEARS).verdict == "pass"


@pytest.mark.parametrize(
    "expression", ["year" + " + 1" * 100_000, "-" * 100_000 + "year"], ids=["chained", "nested"]
)
def test_source_too_deep_for_python_is_refused_by_name(project, expression):
    project.write("deep.py", f"def f(year): return {expression}")
    project.write("use.py", "from deep import f")
    for subject in ("deep.py:f", "use.py:f"):
        with pytest.raises(DayproofError, match=r"deep\.py: .* too deeply for Python to compile"):
            project.load(subject)


def test_a_call_that_shifts_the_count_is_not_held_to_the_epoch_of_the_name(project):
    project.python("def jd_to_date(base, days): return oracle.date(int(base + days - 1721424.5))")
    result = project.run("sweep", "subject.py:jd_to_date", call="f(2400000.5, count)", years="2024")
    assert result.verdict == "pass"
