"""Random Python programs with dates, classes, floats, lists and generators do what CPython does."""

from collections import Counter
from random import Random
from textwrap import indent

import pytest

from dayproof.compiler import python_to_terms as python
from dayproof.compiler.python_source import Unsupported

PRELUDE = """
import calendar, logging, math, operator
from dataclasses import astuple, dataclass, replace
from datetime import date, datetime, timedelta
from itertools import accumulate, chain, count, islice, repeat, takewhile

LOGGER = logging.Logger("quiet", logging.WARNING)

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

class Day(date):
    @property
    def quarter(self):
        return (self.month + 2) // 3
    def weekday(self):
        return super().weekday() + 10

class Late(Day):
    day = 3
    def __radd__(self, other):
        return self - other
    def __rsub__(self, other):
        return timedelta(self.day)
    def replace(self, day):
        return super().replace(month=day)

class Moment(datetime):
    pass

class Log:
    "Its total depends on the order of the notes, and so shows when each item was worked out."
    total = 0
    def note(self, n):
        self.total = 2 * self.total + n
        return n

def steps(log, n):
    for i in range(n % 4):
        yield log.note(i) + 6 // (n - i - 4)
    log.note(9)

def odd_ones(source):
    for n in source:
        if n == 7:
            return
        if n % 2:
            yield from (n, -n)

def named(p=0, *rest, q=1, **others):
    return p + 2 * q + sum(rest) + 5 * len(others) + others.get("r", 3)

EPOCH = date(1970, 1, 1)
from_ordinal = date.fromordinal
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
        "from_ordinal({e})",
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
SUBCLASSES = {
    "e": (
        *("{d}.year", "{d}.day", "{d}.weekday()", "{d}.isoweekday()", "{d}.toordinal()"),
        *("({d} {cmp} {d})", "({d} - EPOCH).days", "isinstance({d}, Day)", "Day(a, b, c).quarter"),
        *("{m}.hour", "({m} {cmp} {m})", "isinstance({m}, Moment)", "operator.ge({d}, {d})"),
        *("({d} - {d}).days", "{d}.timetuple()[2]"),
    ),
    "d": (
        *("Day(a, b, c)", "EPOCH", "Day(a, day=31, month=12)", "({d} + {t})", "({t} + {d})"),
        *("({d} - {t})", "{d}.replace(day={e})", "max({d}, {d})", "({d} if {e} else {d})"),
        *("type({d})(2000, 2, c)", "{m}.date()", "Late(a, b, c)"),
    ),
    "m": ("Moment(a, b, c, 5)", "datetime(a, 1, c)", "Moment(a, 3, 1)", "({m} + {t})"),
    "t": ("timedelta(c)", "timedelta(0)", "timedelta(hours=b)", "timedelta({e})"),
    "s": ("try:\n{block}\nexcept (ValueError, OverflowError):\n{block}",),
}
ITERATORS = {
    "e": (
        *("sum({i})", "max({i})", "min({i})", "any({i})", "all({i})", "next({g}, {n})", "len(row)"),
        *("log.note({e})", "len(list({i}))", "tuple({i})[{v} % 2]", "sum({i}, {e})", "named(*{i})"),
        "len(range({v}, {v}, -2))",
    ),
    "i": ("row", "steps(log, {v})", "range({v} % 3)", "(a, {e})", "{g}", "{g}", "{g}"),
    "g": (
        *("steps(log, {v})", "(log.note(n + x) for n in row)", "reversed(range(b % 3, 4, 2))"),
        *("(n + {e} for n in {i} if n != {v})", "odd_ones({i})", "map(log.note, {i})"),
        *("(n - k for n in {i} for k in (1, n))", "filter(None, {i})", "accumulate({i})"),
        *("(n + 2 * k for n, k in zip((1, c), {i}))", "(n - k for n, k in zip({i}, row))"),
        *("(n * 3 + k for n, k in enumerate({i}, start={v}))", "chain({i}, {i})"),
        *("islice({i}, {v} % 3)", "islice({i}, 2, {v} % 4)", "islice({i}, 1, None)"),
        *("islice(count({v}, 2), 3)", "repeat({e}, {v} % 3 - 1)", "reversed((a, b))"),
        *("takewhile(lambda n: n < {v}, {i})", "filter(lambda n: log.note(n) > 1, {i})"),
    ),
    "s": (
        *("for n in {i}:\n{block}\n    y += n", "x, y = {i}", "row.extend(list({i})[:2])"),
        "for n in {i}:\n    if n > {v}:\n        break\n    x += log.note(n)\nelse:\n{block}",
        "later = {g}\n{s}\nif {e} > 2:\n    y += sum(later)",
        "try:\n{block}\nexcept (ZeroDivisionError, ValueError):\n{block}",
    ),
}
CONTAINERS = {
    "e": (
        *("len({l})", "{l}[{v} % 3 - 1]", "({v} in {l})", "{l}.index({v})", "row.pop()"),
        *("sum({l})", "row.pop(0)", "sum(kept)", "len(kept)", "sum(nested[{v} % 2])"),
        *("({l} {cmp} {l})", "bool({l})", "({l} is row)", "{m}[{k}]", "{m}.get({k}, {e})"),
        *("({k} in {m})", "table.pop({k}, {v})", "table.setdefault({k}, {e})", "named(**{m})"),
        *("sum({m}.values())", "named({e}, *{l}, t=1, **{m})", "len({m})", "table.pop({k})"),
        *("sum([n for key, n in {m}.items() if key != {k}][:1])", "{k}.startswith({k})"),
        *("('R', 'S', 'Q').index({k}.upper())", "(LOGGER.debug('%s', {e}) or {e})"),
    ),
    "l": (
        *("row", "[a, b]", "[]", "({l} + {l})", "([{e}] * ({v} % 3))", "(2 * {l})", "{l}[::-1]"),
        *("{l}[{v} % 3:]", "{l}.copy()", "[*{l}, c]", "[n + 1 for n in {l} if n > {v}]"),
        *("({l} if {e} else {l})", "kept", "nested[{v} % 2]", "(row or kept)", "max(row, kept)"),
    ),
    "m": ("table", "dict(r=a)", "{{'q': b}}", "{{**{m}, {k}: {e}}}", "{m}.copy()"),
    "k": ("'q'", "'r'", "'s'", "'Q'.lower()", "' r'.strip()", "{k}.replace('q', 's')"),
    "s": (
        *("row.append({e})", "row += {l}", "row = {l}", "row.insert(1, {e})", "row.reverse()"),
        *("{l}.append(x)", "row[{v} % 3] = {e}", "table[{k}] = {e}", "table['q'] += {e}"),
        *("for n in islice(row, 4):\n    if n < {v}:\n        row.append(n + 1)", "x, y = {l}"),
        *("kept = {l}", "nested[{v} % 2] = {l}", "nested = [{l}] * 2", "kept.extend({l})"),
        *("table = {m}", "try:\n{block}\nexcept (LookupError, ValueError):\n{block}"),
    ),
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
        *("int(math.copysign(3, {e}))", "int(math.copysign({f}, {f}))"),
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
        is_deep = hole in "esdmtofigl" and self.depth > self.random.randrange(2, 6)
        self.depth += 1
        text = self.random.choice(self.choices[hole][: 3 if is_deep else None]).format_map(self)
        self.depth -= 1
        return indent(text, "    ") if hole == "block" else text

    def program(self):
        start = "    x, y, pair, box, other = c, 1, Pair(1), Box(b), Crate(2)\n"
        start += "    log, row, table = Log(), [c, 2], {'q': a}\n"
        start += "    kept, nested = [b], [row, [1]]\n"
        state = "pair.total + box.bump(0) + log.total + sum(accumulate(row)) + named(**table)"
        state += " + sum(accumulate(table.values())) + 3 * sum(kept) + sum(nested[1])"
        end = f"    return {self['e']} + x - y + {state}\n"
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
    [
        *((DATES, date_row), (SUBCLASSES, date_row), (CLASSES, small_row), (FLOATS, large_row)),
        *((ITERATORS, small_row), (CONTAINERS, small_row)),
    ],
    ids=["dates", "subclasses", "classes", "floats", "iterators", "containers"],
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
