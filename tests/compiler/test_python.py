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
    "a range that counts down": "def f(a, b): return sum(range(a % 9, b % 2, -2))",
}

REFUSED = {
    "a float at line 2": "def f(a):\n return int(a * 365.25)",
    "a float, from /, at line 1": "def f(a): return a / 4",
    "a float at line 3": "T = (1, 2.5)\ndef f(a):\n return T[a] + 1",
    "a call of date at line 2": "from datetime import date\ndef f(a): return date(a, 1, 1)",
    "a global statement at line 2": "def f(a):\n global n\n n = a\n return n",
    "a try statement at line 2": "def f(a):\n try: return 1 // a\n finally: return 0",
    "a change to a list that is not the call's own": "T = [1]\ndef f(a):\n T[0] = a\n return a",
    "a list that grows at line 3": "def f(a):\n t = u = [1]\n t += [a]\n return len(u)",
    "f, which yields": "def f(a):\n return a\n yield",
    "an odd at line 3": "class Odd(int): __radd__ = min\nN = Odd(1)\nf = lambda a: a + N",
    "a call of P at line 5": (
        "import typing\nclass P(typing.NamedTuple):\n x: int\n __getitem__ = lambda *_: 0\n"
        "def f(a): return P(a)[0]"
    ),
    "the name __n at line 4": (
        "__n, _A__n = 1, 2\nclass A:\n @staticmethod\n def g(a): return __n\nf = A.g"
    ),
    "`is` with something other than None": "def f(a): return (a > 0) is True",
    "isinstance with a class other than int": "def f(a): return isinstance(a, bool)",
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


def test_a_helper_is_reached_through_its_module(load, monkeypatch):
    module = ModuleType("leap_rules")
    module.rule = load("def f(year): return year % 4 == 0")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    function = load("import leap_rules\ndef f(year): return leap_rules.rule(year), [year][0]")
    assert python.model(function).run([8], 2) == ((1, 8), [])


def test_a_loop_that_only_some_inputs_never_leave_is_unknown_on_those(load, predict):
    function = load("def f(a):\n while a == 3: pass\n return a")
    assert predict(python.model(function), [[2], [3], [4]]) == [2, "unknown", 4]
