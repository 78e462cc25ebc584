"""A function passed to `dayproof.check` reaches the workers as itself, with its source."""

import calendar
import dataclasses
import datetime
import decimal
import enum
import functools
import importlib
import logging
import re
import shlex
import sys
import threading
from typing import NamedTuple
from unittest import mock

import pytest

from dayproof.errors import DayproofError
from dayproof.options import Options, Settings
from dayproof.runs.callables import request_for
from dayproof.runs.run import Run

PINNED = Options(
    operation="leap-year", arguments="year", result="leap", year_base=0, years="1900..2100"
)
CYCLE = 400
RULES = """
    import functools
    CYCLES = [4, 100, 400]
    class Rule:
        century = 100
    @functools.cache
    def divides(cycle, year): return year % cycle == 0
    @functools.cache
    def is_leap(year, century=1):
        century *= Rule.century
        return divides(CYCLES[0], year) and (year % century != 0 or year % 400 == 0)
"""
DATES = """
    import rules
    def is_leap(year): return rules.is_leap(year)
"""


def is_leap(year):
    """A rule in a test module, with an `assert` that pytest rewrites."""
    assert CYCLE > 0
    return year % 4 == 0 and (year % 100 != 0 or year % CYCLE == 0)


def closure_over(cycle):
    # Made by a function.
    def is_leap(year):
        assert cycle > 0
        return year % 4 == 0 and (year % 100 != 0 or year % cycle == 0)

    return is_leap


def run(function, mode="sweep"):
    (result,) = Run(mode, Settings(), threading.Event())([request_for(function, PINNED)]).subjects
    return result


@pytest.fixture
def imported(project, monkeypatch):
    """Imports modules of the given texts, and returns the last."""
    monkeypatch.chdir(project.folder)
    monkeypatch.syspath_prepend(project.folder / "src")

    def load(**texts):
        for name, text in texts.items():
            project.write(f"src/{name}.py", text)
        importlib.invalidate_caches()
        return importlib.import_module(name)

    yield load
    for path in project.folder.glob("src/*.py"):
        sys.modules.pop(path.stem, None)


def test_a_function_is_named_as_the_command_line_would_name_it(imported):
    dates = imported(rules=RULES, dates=DATES)
    assert request_for(dates.is_leap, PINNED).options.subject == "src/dates.py:is_leap"
    assert request_for(calendar.isleap, PINNED).options.subject == "calendar:isleap"
    assert request_for(is_leap, PINNED).options.subject.endswith("test_callables.py:is_leap")


@pytest.mark.parametrize(
    "function",
    [is_leap, closure_over(400), lambda year: is_leap(year)],
    ids=["named", "closure", "lambda"],
)
def test_it_keeps_its_source_and_so_is_proved(function):
    result = run(function, "prove")
    assert (result.verdict, "is_leap(year)" in result.source) == ("pass", True)


def test_the_set_up_of_its_module_is_run(imported):
    text = """
        import decimal, sys
        decimal.getcontext().prec = 2
        sys.set_int_max_str_digits(5000)
        def rounding(year): return int(+decimal.Decimal(year)) % 400 == 0
        def make(): return lambda year: year == 2000 and sys.get_int_max_str_digits() == 5000
    """
    digits = sys.get_int_max_str_digits()
    with decimal.localcontext():
        dates = imported(dates=text)
        sys.set_int_max_str_digits(digits)
        for function in (dates.rounding, lambda year: dates.rounding(year)):
            assert 1 in [f.got for f in run(function).failures if f.date == "2001-01-01"]
        assert run(dates.make()).correct.first == "1997-01-01"


@pytest.mark.parametrize(
    "change",
    [
        lambda rules: setattr(rules, "is_leap", lambda year: year % 4 == 0),
        lambda rules: setattr(rules, "divides", lambda cycle, year: True),
        lambda rules: rules.CYCLES.insert(0, 2),
        lambda rules: setattr(rules.Rule, "century", 200),
        lambda rules: setattr(rules.is_leap.__wrapped__, "__defaults__", (2,)),
    ],
    ids=["function", "callee", "table", "class attribute", "default"],
)
def test_a_change_made_after_import_is_what_is_checked(imported, change):
    dates = imported(rules=RULES, dates=DATES)
    change(dates.rules)
    assert run(dates.is_leap).verdict == "fail"


def test_an_import_inside_the_function_is_followed(imported):
    text = "def is_leap(year):\n    from rules import is_leap\n    return is_leap(year)"
    dates = imported(rules=RULES, dates=text)
    assert request_for(dates.is_leap, PINNED).options.subject
    rules = importlib.import_module("rules")
    assert request_for(dates.is_leap, PINNED).options.subject
    rules.CYCLES[0] = 2
    with pytest.raises(DayproofError, match="not be the same function"):
        request_for(dates.is_leap, PINNED)


def test_a_changed_global_of_a_test_module_is_what_is_checked(monkeypatch):
    monkeypatch.setitem(globals(), "CYCLE", 100)
    assert run(is_leap).verdict == "fail"


def test_a_file_that_was_edited_after_import_is_not_what_is_checked(project, imported):
    dates = imported(dates="def is_leap(year): return year % 4 == 0")
    project.write("src/dates.py", "from calendar import isleap as is_leap")
    assert run(dates.is_leap).verdict == "fail"


@pytest.mark.parametrize("stand_in", [lambda year: False, mock.Mock(return_value=False)])
def test_a_patch_that_cannot_be_sent_is_refused(imported, monkeypatch, stand_in):
    text = "import calendar\ndef is_leap(year): return calendar.monthrange(year, 2)[1] == 29"
    dates = imported(dates=text)
    monkeypatch.setattr(calendar, "isleap", stand_in)
    with pytest.raises(DayproofError, match="not be the same function"):
        request_for(dates.is_leap, PINNED)


def test_what_cannot_be_pickled_is_no_obstacle_to_a_named_function(imported):
    text = "import calendar, threading\nLOCK = threading.Lock()\ndef is_leap(year):\n"
    dates = imported(dates=text + "    with LOCK: return calendar.isleap(year)")
    assert run(dates.is_leap).verdict == run(lambda year: dates.is_leap(year)).verdict == "pass"
    lock = threading.Lock()
    with pytest.raises(DayproofError, match="cannot be sent to a worker process: cannot pickle"):
        request_for(lambda year: lock, PINNED)


def test_a_closure_over_ordinary_objects_arrives_whole():
    class Month(enum.IntEnum):
        FEBRUARY = 2

    class Pair(NamedTuple):
        year: int
        month: Month

    @dataclasses.dataclass(frozen=True)
    class Rule:
        names: frozenset
        pattern: re.Pattern
        since: datetime.date = datetime.date(1582, 10, 15)

        @property
        def length(self):
            return functools.partial(calendar.monthrange)

        def is_leap(self, year):
            log.debug("%s", datetime.datetime.strptime("2000", "%Y"))
            return self.length(*Pair(year, Month.FEBRUARY))[1] == decimal.Decimal(29)

    log = logging.getLogger("dates")
    assert run(Rule(frozenset("abcdef"), re.compile("a")).is_leap).verdict == "pass"


@pytest.mark.parametrize("guard", ["if True", "if __name__ == '__main__'"])
def test_a_script_may_check_its_own_function(project, guard):
    project.write(
        "script.py",
        f"""
        import dayproof
        def is_leap(year): return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
        {guard}:
            print("once", file=open("runs", "a"), flush=True)
            print(dayproof.check(is_leap, years=2000).correct)
        """,
    )
    assert project.shell(f"{shlex.quote(sys.executable)} script.py").stdout == "(None, None)\n"
    assert (project.folder / "runs").read_text() == "once\n"
