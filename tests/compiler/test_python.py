import sys
from itertools import product
from types import ModuleType

import pytest

from dayproof.compiler import python_to_terms as python
from dayproof.compiler.python_source import Unsupported

ROWS = list(product(range(-4, 6), (-1, 0, 2)))

SUPPORTED = {
    "a shadowed built-in": "def abs(n): return n + 1\ndef f(a, b): return abs(a) + min(a, b)",
    "a local that hides a global": "n = 3\ndef f(a, b):\n if b: n = a\n return n",
    "a closure": "def make(n): return lambda a, b: a * n + b\nf = make(7)",
    "defaults as they are now": (
        "def g(a, n=1, *, m=2): return a * n + m\ng.__defaults__ = (5,)\n"
        "def f(a, b): return g(a) + g(m=b, a=2)"
    ),
    "a decorator that claims another signature": (
        "import functools\ndef g(b, a): return 0\n@functools.wraps(g)\ndef h(a, b): return a - b\n"
        "def f(a, b): return h(a=a, b=b)"
    ),
    "a wrong call": "def g(a): return a\ndef f(a, b): return g(a, b) if b else a",
    "static and class methods": (
        "class A:\n N = 3\n @staticmethod\n def s(a): return -a\n"
        " @classmethod\n def c(cls, a): return cls.s(a) * cls.N\n"
        "class B(A):\n N = 4\ndef f(a, b): return (A if b else B).c(a)"
    ),
    "named tuples": (
        "from typing import NamedTuple\nclass P(NamedTuple):\n x: int\n y: int = 4\n"
        "def f(a, b):\n p = P(a) if b else P(y=a, x=b)\n return p.x * 10 + p[1]"
    ),
    "a helper that may give None": (
        "def g(a):\n if a > 0: return a\ndef f(a, b):\n n = g(a)\n return b if n is None else n"
    ),
    "None as the result": "def f(a, b):\n if a: return b",
    "tuples of different lengths": "def f(a, b):\n x, y = (1, 2) if a else (1, 2, 3)\n return y",
    "a list changed by a helper": (
        "def g(t, a): t[a] = 9\ndef f(a, b):\n t = [1, 2, 3]\n g(t, a)\n return t[b]"
    ),
    "a list changed while it is walked": (
        "def f(a, b):\n t = [1, 2, 3]\n for x in t:\n  t[2] = x + a\n return x"
    ),
    "a comprehension's own variable": "def f(a, b): return [a for a in (1, 2, b)][2] + a",
    "recursion": "def g(n): return n and n + g(n - 1)\ndef f(a, b): return g(a % 5)",
    "bisect and sets": (
        "from bisect import bisect\nS = {1, 4}\n"
        "def f(a, b): return bisect([0, 2, 2], a) + (a in S) + (b not in {0, a})"
    ),
    "starred arguments": "def g(*n): return n[-1] - n[0]\ndef f(a, b): return g(*(a, 1), b)",
    "a private name": (
        "__n, _A__n = 1, 2\nclass A:\n @staticmethod\n def g(a, b): return __n\nf = A.g"
    ),
    "a nested function": (
        "def f(a, b):\n def g(n): return n + b\n x = g(a)\n b = 7\n return x * g(1)"
    ),
    "an enum": (
        "import enum\nclass M(enum.IntEnum):\n A = 1\n B = 3\ndef f(a, b): return M(a) + M.B"
    ),
    "enumerate, zip and any": (
        "def f(a, b):\n for i, n in enumerate((3, 1, 4), 1):\n  if n == a: return i\n"
        " return any(x // y > 1 for x, y in zip((a, 4), (2, b + 2)))"
    ),
    "a list that grows under two names": "def f(a, b):\n t = u = [1]\n t += [a]\n return u[b]",
    "a list that grows while it is walked": (
        "def f(a, b):\n t = [a]\n for n in t:\n  if len(t) < 4: t.append(n + b)\n return n"
    ),
    "an endless generator": (
        "def g(n):\n while True:\n  yield n\n  n += 1\n"
        "def f(a, b): return list(zip(range(3), g(a)))[b][1]"
    ),
    "a generator that is never read": "def g(): yield [][0]\ndef f(a, b):\n g()\n return a",
    "a generator expression that sees a later value": (
        "def f(a, b):\n g = (n + b for n in (a, b))\n a, b = 7, 9\n return sum(g)"
    ),
    "a dictionary comprehension": "def f(a, b): return {n: n * a for n in range(-1, 3)}[b]",
    "a range that counts down": "def f(a, b): return sum(range(a % 9, b % 2, -2))",
}

REFUSED = {
    "a float that is not a constant at line 2": "def f(a):\n return int(365.25 / a)",
    "a power of a float": "def f(a): return int(a**0.5)",
    "a change to an object that is not the call's own": (
        "class A: n = 0\nx = A()\ndef f(a):\n x.n += 1\n return a"
    ),
    "a cache of a list": (
        "import functools\n@functools.cache\ndef g(a): return [a]\ndef f(a): return g(a)[0]"
    ),
    "a call of D": (
        "import datetime\nclass D(datetime.date):\n def __init__(*_): pass\n"
        "def f(a): return D(a, 1, 1)"
    ),
    "the attribute today": (
        "import datetime\nclass D(datetime.date): pass\ndef f(a): return D.today().year"
    ),
    "a date or time with such arguments": (
        "import datetime\ndef f(a):\n try: return datetime.datetime(a, 1, 1, tzinfo=None).year\n"
        " except TypeError: return 0"
    ),
    "within a comprehension": (
        "class A:\n def g(self): return 1\nclass B(A):\n"
        " def g(self): return sum(super().g() for _ in (1, 2))\ndef f(a): return B().g()"
    ),
    "raising a StopIteration": (
        "class Done(StopIteration):\n def __init__(self): pass\ndef g(n): raise Done\n"
        "def f(a):\n try: return sum(map(g, [a]))\n except Done: return 1"
    ),
    "a global statement at line 2": "def f(a):\n global n\n n = a\n return n",
    "a try statement at line 2": "def f(a):\n try: return 1 // a\n finally: return 0",
    "a change to a list that is not the call's own": "T = [1]\ndef f(a):\n T[0] = a\n return a",
    "a change to a list that is not": "def f(a, *, t=[]):\n t.append(a)\n return len(t)",
    "a change to a dictionary that is not": "D = {}\ndef f(a): return D.setdefault(1, a)",
    "a dictionary whose keys are not constants": "def f(a):\n d = {}\n d[a] = 1\n return a",
    "a dictionary that changes while": "def f(a):\n d = {1: a}\n for k in d: d[2] = 0\n return a",
    "a list that changes while": "def f(a):\n t = [a, 1]\n for n in reversed(t): t.pop()",
    "an iterator at line 1": "def f(a):\n return a\n yield",
    "an iterator that is read twice": "def f(a):\n g = zip((a, 1))\n return next(g) < next(g)",
    "an iterator in place of": "def f(a): return len(list(zip(zip([a]), zip([a]))))",
    "a generator in place of": "G = (n for n in range(9))\ndef f(a): return sum(G)",
    "a yield within a try": "def g():\n try: yield 1\n except: pass\ndef f(a): return sum(g())",
    "a yield whose value is used": "def g(): n = yield 1\ndef f(a): return sum(g())",
    "keywords that repeat": "def f(a): return dict(n=a, **{'n': 1})['n']",
    "the sign of a float that is zero": "import math\ndef f(a): return math.copysign(1, -0.0)",
    "an odd at line 3": "class Odd(int): __radd__ = min\nN = Odd(1)\nf = lambda a: a + N",
    "a call of P at line 5": (
        "import typing\nclass P(typing.NamedTuple):\n x: int\n __getitem__ = lambda *_: 0\n"
        "def f(a): return P(a)[0]"
    ),
    "`is` between two numbers": "def f(a): return (a > 0) is True",
    "isinstance with a subclass of int": "def f(a): return isinstance(a, bool)",
    "the undefined name n at line 1": "def f(a): return n",
    "whose source is not available": "g = eval('lambda a: a')\ndef f(a): return g(a)",
    "a loop of more than 64 rounds at line 2": "def f(a):\n while True: a += 1",
    "calls more than 16 deep": "def f(a): return f(a)",
    "more than 20,000 steps": "R = range(60)\ndef f(a):\n for i in R:\n  for j in R:\n   sum(R)",
    "a number of hundreds of digits": "def f(a):\n a = 3\n for i in range(60): a *= a",
}


@pytest.mark.parametrize("text", SUPPORTED.values(), ids=SUPPORTED)
def test_the_model_does_what_cpython_does_with(text, load, predict):
    def cpython_answer(row):
        try:
            return function(*row) + 0  # A result of None is a fault too.
        except (TypeError, IndexError, ValueError, UnboundLocalError):
            return "fault"

    function = load(text)
    assert predict(python.model(function), ROWS) == list(map(cpython_answer, ROWS))


@pytest.mark.parametrize(("message", "text"), REFUSED.items(), ids=REFUSED)
def test_what_is_outside_the_subset_is_named(message, text, load):
    with pytest.raises(Unsupported, match=message):
        python.model(load(text))


SURROUNDINGS = [
    *("date.today().year", "datetime.now().year", "datetime.utcnow().year", "int(time.time())"),
    *("datetime.today().year", "date(a, 1, 1).today().year", "datetime(a, 1, 1).now().year"),
    *("int(datetime(a, 1, 1).timestamp())", "datetime(a, 1, 1).astimezone().hour"),
    *("date.fromtimestamp(a).day", "datetime.fromtimestamp(a).day", "time.localtime(a)[2]"),
    *("date(a, 1, 1).fromtimestamp(a).day", "int(time.mktime(date(a, 1, 1).timetuple()))"),
    *("int(date(a, 1, 1).strftime('%s'))", "int(f'{date(a, 1, 1):%s}')", "time.gmtime()[0]"),
    *("a + time.timezone", "a + time.altzone", "a + time.daylight", "a + timezone"),
    *("a + getattr(time, 'timezone')", "datetime(a, 1, 1, tzinfo=ZoneInfo('UTC')).day"),
]


@pytest.mark.parametrize("expression", SURROUNDINGS)
@pytest.mark.parametrize(
    "body", ["return {}", "return {} if a == 99 else a", "try: return {}\n except: return a"]
)
def test_code_that_could_read_the_clock_or_the_zone_is_refused(body, expression, load):
    imports = (
        "import time\nfrom datetime import date, datetime\nfrom time import timezone\n"
        "from zoneinfo import ZoneInfo\n"
    )
    with pytest.raises(Unsupported, match="at line 7"):
        python.model(load(f"{imports}def f(a):\n a += 0\n {body.format(expression)}"))


def test_a_helper_is_reached_through_its_module(load, monkeypatch):
    module = ModuleType("leap_rules")
    module.rule = load("def f(year): return year % 4 == 0")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    function = load("import leap_rules\ndef f(year): return leap_rules.rule(year), [year][0]")
    assert python.model(function).run([8], 2) == ((1, 8), [])


def test_a_loop_that_only_some_inputs_never_leave_is_unknown_on_those(load, predict):
    function = load("def f(a):\n while a == 3: pass\n return a")
    assert predict(python.model(function), [[2], [3], [4]]) == [2, "unknown", 4]


def test_a_message_stops_the_inputs_that_log_it_only_if_its_level_is_enabled(load, predict):
    function = load(
        "import logging\nLOG = logging.Logger('some', logging.INFO)\n"
        "def f(a):\n LOG.debug('%d', 6 // a)\n if a == 3: LOG.info('three')\n return a"
    )
    assert predict(python.model(function), [[0], [2], [3]]) == ["fault", 2, "unknown"]


def test_a_refusal_within_a_library_names_its_file(load):
    with pytest.raises(Unsupported, match=r"at line \d+ of decoder\.py"):
        python.model(load("import json\ndef f(a): return json.loads('1') + a"))
