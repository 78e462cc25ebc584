"""Generated functions, run by CPython and as machine code, one input at a time."""

import bisect
import math
import random
import warnings
from contextlib import suppress
from functools import cache
from itertools import product
from textwrap import indent

import pytest

from dayproof.compiler.python_source import Unsupported, define
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import COUNT
from dayproof.operations.variants import Variant
from dayproof.operations.walk import Walk
from dayproof.subjects.python.loops.kernel import Kernel

EDGES = [
    sign * 2**bits + step for bits in (31, 32, 53, 62) for sign in (1, -1) for step in (-1, 0, 1)
] + [2**63 - 1, -(2**63), -(2**63) + 1, 63, 64]
WHOLE = [*EDGES, *range(-9, 10), 365, 146097]
REAL = [
    sign * x
    for x in (0.0, 5e-324, 0.1, 0.5, 0.7, 1.5, 2.5, 30.6, 1e6, 2.0**53 - 1)
    for sign in (1, -1)
]
TABLES = {
    "ROW": tuple(range(-5, 7)),
    "GRID": [[3 * i - j for i in range(6)] for j in range(3)],
    "SOME": frozenset({-3, 0, 4, 2.0}),
    "NEAR": range(-2, 9),
    "DOWN": range(11, -8, -3),
    "long": cache(lambda: [n // 3 for n in range(-600, 600)]),
    "bisect": bisect,
}
INPUTS = 300

# The grammar: I is an integer, F a float, S a statement and B an indented one.
LEAVES = {
    "I": ["a", "b", "c", "a", "b", "1", "2", "3", "-1", "7", "-4", "100", "True"],
    "F": ["x", "0.5", "-2.5", "30.6", "365.25", "0.1"],
    "S": ["c = {I}", "a += {I}", "b = {I}", "x = {F}", "a, b = divmod({I}, {I})"],
}
COMPARISONS = ["<", "<=", "==", "!=", ">", ">="]
RULES = {
    "I": [
        *(f"({{I}} {op} {{I}})" for op in ["+", "-", "*", "//", "%", "&", "|", "^", "and", "or"]),
        *(f"({{I}} {op} {{{kind}}})" for op in COMPARISONS for kind in "IF"),
        *(
            f"(({{I}}, {{I}}) {op} ({{I}}, {{F}}{more}))"
            for op in ["<", ">="]
            for more in ["", ", 0"]
        ),
        *(f"{name}({{F}})" for name in ["int", "math.floor", "math.ceil", "round", "bool"]),
        *["(-{I})", "(~{I})", "(not {I})", "abs({I})", "min({I}, {I})", "max({I}, {I}, {I})"],
        *["({I} << {I} % 70 - 2)", "({I} >> {I} % 70 - 2)", "({I} % 99991) ** 4"],
        *["ROW[{I}]", "GRID[{I} % 4][{I} % 13 - 6]", "({I}, {I}, 5)[{I} % 7 - 3]"],
        *["({I} if {I} else {I})", "({I} in ({I}, 2))", "({I} < {I} <= {I})", "helper({I}, {I})"],
        *["({I} in SOME)", "({F} not in SOME)", "({I} in NEAR)", "({I} not in range({I}, {I}))"],
        *["({I} in DOWN)", "DOWN[{I} % 16 - 8]", "NEAR.stop + len(DOWN)", "long()[{I}]"],
        *["sum(ROW[:{I}])", "sum(GRID[1][{I}:])", "sum(({I}, 3, {I})[{I}:{I}])", "sum(DOWN)"],
        *["sum({I} for b in range({I} % 4))", "sum(c * {I} for c in ROW[{I}:] if {I})"],
        *["bisect.bisect_left(long(), {I})", "bisect.bisect(({I}, 0, {I}), {F})"],
    ],
    "F": [
        *(f"({{F}} {op} {{{kind}}})" for op in ["+", "-", "*", "/", "//", "%"] for kind in "IF"),
        *["({I} / {I})", "({I} % {F})", "(-{F})", "abs({F})", "float({I})", "min({F}, {F})"],
    ],
    "S": [
        "if {I}:\n{B}",
        "if {F}:\n{B}\nelse:\n{B}",
        "for c in range({I} % 5):\n{B}",
        "for c in range({I} % 9, -3, {I} % 5 - 3):\n{B}\n if {I}:\n  break\nelse:\n{B}",
        "while 0 < b < 20:\n b -= 3\n if {I}:\n  continue\n a ^= {I}",
        "for c in ROW[{I}:{I}]:\n{B}",
        "if {I} and (a := {I}) > b:\n{B}",
        "if {I}:\n return {I}",
        "assert {I} or a",
    ],
}


def expand(rng, symbol, depth):
    if symbol == "B":
        return indent(expand(rng, "S", depth), " ")
    rules = RULES if depth > 0 and rng.random() < 0.7 else LEAVES
    text, *rest = rng.choice(rules[symbol]).split("{")
    for piece in rest:
        inner = 2 if symbol == "S" and piece[0] != "B" else depth - 1
        text += expand(rng, piece[0], inner) + piece[2:]
    return text


def generate(rng, name, namespace, statements):
    lines = ["x = a % 1000 / 8", "if a != 5:\n c = b"]
    lines += [expand(rng, "S", 2) for _ in range(statements)]
    lines += [f"if b != 6:\n return {expand(rng, 'I', 2)} ^ a ^ b ^ int(x * 64)"]
    text = f"def {name}(a, b):\n" + indent("\n".join(lines), " ")
    print(text)  # Shown if the test fails.
    return define(text, name, namespace)


def python_result(function, a, b):
    """None where it fails, or gives what machine code does not hold."""
    try:
        result = function(a, b)
        held = abs(result) < 2**53 if isinstance(result, float) else -(2**63) <= result < 2**63
        return result if held else None
    except Exception:
        return None


def settled(function, pairs, cursor):
    """On how many pairs machine code answers. Each of its answers must be CPython's."""
    with warnings.catch_warnings(action="ignore"):
        results = [python_result(function, *pair) for pair in pairs]
    kind = float if float in map(type, results) else int
    firsts, seconds = zip(*pairs, strict=True)
    entry = define(
        "def entry(n):\n return n + (f(A[n], B[n]) != WANTED[n])",
        "entry",
        {"f": function, "A": firsts, "B": seconds, "WANTED": [kind(x or 0) for x in results]},
    )
    kernel = Kernel(entry, Walk(Convention(OPERATIONS["date"], COUNT, COUNT)))
    kernel.compile()
    failed = bytearray(len(pairs))
    answered = [n for n in range(len(pairs)) if kernel.run(Variant(), 0, n, n + 1, cursor, failed)]
    assert [pairs[n] for n in answered if failed[n] or results[n] is None] == []
    return len(answered)


@pytest.mark.parametrize(
    ("expression", "lefts", "rights"),
    [
        *(
            (f"a {operator} b", *operands)
            for operator in ["+", "-", "*", "/", "//", "%", "<", "=="]
            for operands in [(WHOLE, WHOLE), (WHOLE, REAL), (REAL, REAL)]
        ),
        *((f"a {operator} b", WHOLE, range(-1, 66)) for operator in ["<<", ">>"]),
        *((text, WHOLE, [0]) for text in ["-a", "~a", "abs(a)", "a ** 3", "float(a)"]),
        *((f"{name}(a)", REAL, [0]) for name in ["int", "round", "math.floor", "math.ceil"]),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value[0]).__name__,
)
def test_each_operator_gives_cpythons_answer_or_none(expression, lefts, rights, cursor):
    function = define(f"def f(a, b):\n return {expression}", "f", {"math": math})
    pairs = list(product(lefts, rights))
    assert settled(function, pairs, cursor) > len(pairs) / 3


@pytest.mark.parametrize(
    "seeds", [range(40), pytest.param(range(40, 500), marks=pytest.mark.slow)], ids=str
)
def test_generated_functions_give_cpythons_answer_or_none(seeds, cursor):
    answered = 0
    for seed in seeds:
        rng = random.Random(seed)
        helper = generate(rng, "helper", {"math": math, "helper": max, **TABLES}, 0)
        function = generate(rng, "f", {"math": math, "helper": helper, **TABLES}, 3)
        pairs = [
            [rng.choice(EDGES) if rng.random() < 0.25 else rng.randint(-12, 12) for _ in "ab"]
            for _ in range(INPUTS)
        ]
        with suppress(Unsupported):
            answered += settled(function, pairs, cursor)
    assert answered > len(seeds) * INPUTS / 4
