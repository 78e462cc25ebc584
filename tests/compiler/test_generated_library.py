"""Random Python programs with dates, classes, exceptions and floats do what they do in CPython."""

from collections import Counter
from random import Random
from textwrap import indent

import pytest

from dayproof.compiler import python_to_terms as python
from dayproof.compiler.python_source import Unsupported

PRELUDE = """
import calendar, math
from dataclasses import astuple, dataclass, replace
from datetime import date, datetime, timedelta

class Bad(ValueError):
    def __init__(self, n):
        super().__init__(f"bad {n}")

@dataclass(frozen=True, order=True)
class Pair:
    p: int
    q: int = 3
    def __post_init__(self):
        if self.p == 5:
            raise Bad(self.p)
    def __add__(self, n):
        return Pair(self.q, self.p + n)
    @property
    def total(self):
        return self.p + 2 * self.q
    @classmethod
    def of(cls, n):
        return cls(q=n, p=1)

class Box:
    step = 1
    def __init__(self, n):
        self.__n = n
    def bump(self, by):
        self.__n += by * self.step
        return self.__n

class Crate(Box):
    step = 2
    def bump(self, by):
        self.step = by
        return super().bump(1) - 1

EPOCH = date(1970, 1, 1)
"""
# What can fill each hole. Deep holes take one of the first three, so that a program ends.
BASIC = {
    "e": ("{v}", "{v}", "{n}", "({e} + {e})", "({e} - {n})", "({e} if {e} {cmp} {e} else {e})"),
    "s": ("x = {e}", "y += {e}", "x -= {n}", "if {e} {cmp} {e}:\n{block}\nelse:\n{block}"),
    "n": ("0", "1", "2", "5", "(-1)", "12", "29", "31", "365", "(-400)"),
    "v": "abcxy",
    "cmp": ("<", "<=", "==", "!=", ">", ">="),
    "block": ("{s}", "{s}\n{s}"),
}
DATES = {
    "e": (
        *("{d}.year", "{d}.month", "{d}.day", "{d}.toordinal()", "{d}.weekday()", "{t}.days"),
        *("{d}.isoweekday()", "{d}.isocalendar()[{v} % 3]", "{d}.timetuple().tm_yday"),
        *("({d} {cmp} {d})", "({t} {cmp} {t})", "({m} {cmp} {m})", "{t}.seconds", "{m}.hour"),
        *("({t} // {t})", "int({t}.total_seconds())", "bool({t})", "calendar.isleap({e})"),
        *("calendar.monthrange({e}, {e})[{v} & 1]", "calendar.leapdays({e}, {e})"),
        *("calendar.weekday({e}, b, c)", "calendar.timegm({m}.timetuple())", "{m}.second"),
    ),
    "d": (
        *("date(a, b, c)", "EPOCH", "date(a, 12, 31)", "date({e}, {e}, {e})", "({d} + {t})"),
        *("({t} + {d})", "({d} - {t})", "date.fromordinal({e})", "{d}.replace(day={e})"),
        *("{d}.replace({e}, month={e})", "date.fromisocalendar(a, {e} + 41, {e})", "{m}.date()"),
        *("min({d}, {d})", "date.max", "date.min", "({d} if {e} else {d})"),
    ),
    "m": (
        *("datetime(a, b, c)", "datetime(a, 1, 1, c, b, 59)", "datetime.max", "({m} + {t})"),
        *("({m} - {t})", "{m}.replace(hour={e}, day={e})", "datetime.fromordinal({e})"),
    ),
    "t": (
        *("timedelta(c)", "timedelta(hours=a)", "timedelta(weeks=b, seconds=-1)", "({d} - {d})"),
        *("({m} - {m})", "(-{t})", "abs({t})", "({t} * {n})", "({t} + {t})", "({t} - {t})"),
        *("({t} // {n})", "({t} % {t})", "timedelta(days={e}, minutes={e})", "timedelta.max"),
    ),
    "s": ("try:\n{block}\nexcept {error}:\n{block}",),
    "error": ("ValueError", "OverflowError", "calendar.IllegalMonthError"),
}
CLASSES = {
    "e": (
        *("{o}.total", "{o}.q", "({o} {cmp} {o})", "astuple({o})[{v} & 1]", "box.bump({e})"),
        *("other.bump({v})", "other.step", "isinstance(other, Crate)", "({e} // {e})"),
        "(1, 2)[{e}]",
    ),
    "o": (
        *("pair", "Pair(b)", "Pair(c, q=a)", "Pair({e}, {e})", "({o} + {e})", "Pair.of({e})"),
        *("replace({o}, p={e})", "({o} if {e} else {o})"),
    ),
    "s": (
        *("pair = {o}", "other = box if {e} else Crate({e})", "box.step = {e}", "box = Box({e})"),
        *("if {e} > 6:\n    raise {raised}", "assert {e} != 2, 'no'", "if {e} > 9:\n    return y"),
        *("try:\n{block}\nexcept {error}:\n{block}", "other.step += {e}"),
        "try:\n{block}\nexcept {error} as e:\n{block}\nexcept {error}:\n{block}\nelse:\n{block}",
        "try:\n{block}\nexcept {error}:\n    if {e} > 2:\n        raise\n{block}",
        "for i in range(3):\n    try:\n        x += 6 // (b - i)\n    except {error}:\n      break",
    ),
    "error": ("ValueError", "Bad", "(IndexError, ZeroDivisionError)", "Exception", "LookupError"),
    "raised": ("ValueError", "Bad({e})", "KeyError('%d' % x)", "IndexError(f'{{y:02}}') from None"),
}
FLOATS = {
    "e": (
        *("int({f})", "math.floor({f})", "math.ceil({f})", "round({f})", "math.trunc({f})"),
        *("({f} {cmp} {f})", "({f} {cmp} {e})", "math.floor({e})", "int({f} // {k})", "bool({f})"),
    ),
    "f": (
        *("({v} * {k})", "({v} / {k})", "({v} + {k})", "({f} + {f})", "({f} - {f})", "(-{f})"),
        *("({f} * {k})", "({f} / {k})", "({e} / 100)", "({e} * {k})", "abs({f})", "float({e})"),
        *("({f} % 7)", "({f} % 0.25)", "math.fmod({v} + 0.5, 3)", "math.modf({f})[{v} & 1]"),
        *("({f} if {e} else {f})", "({e} % 12 * {k})", "({f} + {e})", "({f} * {f})", "{k}"),
    ),
    "k": ("365.25", "30.6001", "30.6", "0.5", "2.6", "0.2", "36524.25", "122.1", "7.0", "(-0.1)"),
}
YEARS = (0, 1, 2, 4, 100, 1900, 1999, 2000, 2020, 2021, 2024, 9999, 10000, 2**31)
LARGE = (-5, 10, 15, 50, 300, 1461, 4716, 306001, 2451545, 10**10, 2**48 + 1, 2**53 - 1, -(10**15))


class ProgramWriter:
    """Writes a random program from templates, whose holes `__getitem__` fills."""

    def __init__(self, seed, templates):
        self.random, self.depth = Random(seed), 0
        self.choices = {
            hole: (*BASIC.get(hole, ()), *templates.get(hole, ())) for hole in BASIC | templates
        }

    def __getitem__(self, hole):
        is_deep = hole in "esdmtof" and self.depth > self.random.randrange(2, 6)
        self.depth += 1
        text = self.random.choice(self.choices[hole][: 3 if is_deep else None]).format_map(self)
        self.depth -= 1
        return indent(text, "    ") if hole == "block" else text

    def program(self):
        start = "    x, y, pair, box, other = c, 1, Pair(1), Box(b), Crate(2)\n"
        end = f"    return {self['e']} + x - y + pair.total + box.bump(0)\n"
        return f"{PRELUDE}def f(a, b, c):\n{start}{self['block']}\n{end}"


def date_row(random):
    return [random.choice(YEARS), random.randint(0, 13), random.choice((1, 1, 2, 7, 28, 29, 31))]


def small_row(random):
    return [random.randint(-2, 9) for _ in "abc"]


def large_row(random):
    return [random.choice(LARGE) * random.randint(-1, 5) + random.randint(-1, 1) for _ in "abc"]


def cpython_answer(function, row):
    try:
        return function(*row)
    except (ArithmeticError, LookupError, ValueError, AssertionError):
        return "fault"


@pytest.mark.parametrize("count", [6, pytest.param(300, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("templates", "make_row"),
    [(DATES, date_row), (CLASSES, small_row), (FLOATS, large_row)],
    ids=["dates", "classes", "floats"],
)
def test_generated_programs_do_what_cpython_does(templates, make_row, count, seeds, load, answers):
    seen = Counter()
    for seed in seeds(count):
        writer = ProgramWriter(seed, templates)
        text = writer.program()
        function, rows = load(text), [make_row(writer.random) for _ in range(10)]
        try:
            runs = answers(python.model(function), rows)
        except Unsupported:
            seen["unknown"] += 3 * len(rows)
            continue
        real = [cpython_answer(function, row) for row in rows]
        for run in runs:
            for row, answer, right in zip(rows, run, real, strict=True):
                assert answer in ("unknown", right), (seed, row, text.removeprefix(PRELUDE))
                seen[answer if isinstance(answer, str) else "number"] += 1
    assert seen["number"] > seen["unknown"], seen
