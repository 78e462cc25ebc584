"""Random Python programs do in the model just what they do in CPython."""

from collections import Counter
from random import Random
from textwrap import indent

from dayproof.compiler import python_to_terms as python
from dayproof.compiler.python_source import Unsupported

NUMBERS = (
    0,
    1,
    -1,
    2,
    3,
    4,
    5,
    7,
    -3,
    12,
    31,
    100,
    255,
    -256,
    400,
    146097,
    2**31,
    -(2**63),
    10**25,
)
OPERATORS = ("+", "-", "+", "-", "*", "//", "%", "&", "|", "^")
COMPARISONS = ("<", "<=", "==", "!=", ">", ">=")
PRELUDE = "T = (3, -1, 4, 1, 5)\nG = [[1, 2, 3], [-4, 5, 6]]\nD = {0: 7, 2: -9, -1: 4}\n"
EXPRESSIONS = (
    *("({e} {op} {e})", "({e} {op} {n})", "({e} {op} {n})", "({e} {cmp} {e})", "(-{e})", "(~{e})"),
    *("({e} {cmp} {e} {cmp} {e})", "({e} and {e})", "({e} or {e})", "(not {e})", "abs({e})"),
    *("({e} if {e} else {e})", "({e} >> {e} % 9 - 1)", "({e} << {e} % 5)", "T[{e} % 12 - 6]"),
    *("G[{e} > 0][{e} % 4 - 1]", "D[{e} % 4 - 1]", "L[{e} % 3]", "min({e}, {e})", "bool({e})"),
    *("max({e}, {e}, {n})", "divmod({e}, {e})[{e} & 1]", "({e} in (1, {e}, 3))", "(x := {e})"),
    *("({e} not in range({e}, 9, 2))", "(({e}, {e}) {cmp} ({e}, {e}))", "sum(T[{e}:{e}])"),
    *("sum(i + {n} for i in range({v} % 4) if i != {v})", "{h}({e}, b={e})", "({e} % 7) ** 2"),
)
STATEMENTS = (
    *("{w} = {e}", "{w} = {e}", "{w} {op}= {e}", "{w}, {w} = {e}, {e}", "L[{e} % 4] += {e}"),
    *("if {e}:\n{block}", "if {e}:\n{block}\nelse:\n{block}", "if {e} {cmp} {n}:\n    return {e}"),
    *("for i in range({e} % 4):\n{loop}\nelse:\n{block}", "for {w} in L:\n{loop}", "u = {e}"),
    *("k = 3\nwhile k > 0 and {e}:\n    k -= 1\n{loop}", "assert {e} != 3", "M = L if {e} else M"),
    *("if {e} == 1:\n    {w} = u", "if {e} == 2:\n    raise ValueError('no')", "M[1] = {e}"),
    "match {e} % 5:\n    case 1 | 3 if {e}:\n        x = {e}\n    case 3:\n        y = {e}",
)


class ProgramWriter:
    """Writes random programs from the templates above, whose holes `__getitem__` fills.

    `{e}` is an expression, `{s}` a statement, `{n}` a number, `{v}` a variable to read, `{w}` one
    to write and `{h}` a function to call. Deep holes get simple text, so that it ends.
    """

    def __init__(self, seed):
        self.random, self.depth, self.helper = Random(seed), 0, "base"

    def __getitem__(self, hole):
        self.depth += 1
        text = self.text(hole, self.random.choice).format_map(self)
        self.depth -= 1
        return indent(text, "    ") if hole in ("block", "loop") else text

    def text(self, hole, choice):
        deep = self.depth > self.random.randrange(2, 7)
        choices = {
            "e": ("{v}", "{v}", "{n}") if deep else EXPRESSIONS,
            "s": STATEMENTS[:5] if deep else STATEMENTS,
            "n": [f"({number})" for number in NUMBERS],
            "v": "abcxy",
            "w": "abxy",
            "h": [self.helper],
            "op": OPERATORS,
            "cmp": COMPARISONS,
            "block": ("{s}", "{s}\n{s}"),
            "loop": ("{s}", "if {e}:\n    break\n{s}", "if {e}:\n    continue\n{s}"),
        }
        return choice(choices[hole])

    def function(self, header):
        start = "    x, y, L, M = c, 1, [a, 2, b], [0, 0, 0]\n    if a > 1:\n        u = 5\n"
        return f"def {header}:\n{start}{self['block']}\n    return {self['e']} + x - y + L[1]\n"

    def program(self):
        helper = self.function("helper(a, c=6, *, b)")
        self.helper = "helper"
        return f"{PRELUDE}base = lambda a, b: a - b\n{helper}{self.function('f(a, b, c)')}"


def cpython_answer(function, row):
    try:
        return function(*row)
    except (ArithmeticError, LookupError, ValueError, AssertionError, UnboundLocalError):
        return "fault"


def test_generated_programs_do_what_cpython_does(seeds, load, predict, z3_agrees):
    seen = Counter()
    for seed in seeds(60):
        writer = ProgramWriter(seed)
        text = writer.program()
        function, random = load(text), writer.random
        pool = NUMBERS if seed % 2 else range(-6, 14)
        rows = [[random.choice(pool) + random.randint(-1, 1) for _ in "abc"] for _ in range(10)]
        try:
            model = python.model(function)
            answers = predict(model, rows)
        except Unsupported:
            seen["unknown"] += len(rows)
            continue
        for row, answer in zip(rows, answers, strict=True):
            assert answer in ("unknown", cpython_answer(function, row)), (seed, row, text)
            seen[answer if isinstance(answer, str) else "number"] += 1
        if seed % 10 == 0:  # z3 is too slow to ask about every program.
            assert z3_agrees(model, rows[0]), (seed, text)
    assert seen["number"] > seen["fault"] > seen["unknown"]
