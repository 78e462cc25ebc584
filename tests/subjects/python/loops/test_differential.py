"""Generated functions, run by CPython and as machine code, one input at a time."""

import math
import random
import warnings
from textwrap import indent

import pytest

from dayproof.convention import Convention
from dayproof.operations import COUNT, OPERATIONS
from dayproof.subjects.python.loops.compiled.kernel import Kernel
from dayproof.subjects.python.loops.walk import Walk
from dayproof.subjects.python.source import Unsupported, define

EDGES = [
    sign * 2**bits + step for bits in (31, 32, 53, 62) for sign in (1, -1) for step in (-1, 0, 1)
] + [2**63 - 1, -(2**63), -(2**63) + 1, 63, 64]
TABLES = {"ROW": tuple(range(-5, 7)), "GRID": [[3 * i - j for i in range(6)] for j in range(3)]}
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
    return define(text, name, namespace), text


def python_result(function, a, b):
    try:
        result = function(a, b)
    except Exception:
        return None
    return result if result is not None and -(2**63) <= result < 2**63 else None


def settled_inputs(seed, cursor):
    """How many inputs the machine code answered. Each of its answers must be CPython's."""
    rng = random.Random(seed)
    namespace = {"math": math, **TABLES}
    namespace["helper"], helper = generate(rng, "helper", {**namespace, "helper": max}, 0)
    function, text = generate(rng, "f", namespace, 3)
    pairs = [
        tuple(rng.choice(EDGES) if rng.random() < 0.25 else rng.randint(-12, 12) for _ in "ab")
        for _ in range(INPUTS)
    ]
    results = [python_result(function, *pair) for pair in pairs]
    entry = define(
        "def entry(n):\n return n + (f(PAIRS[n][0], PAIRS[n][1]) != RESULTS[n])",
        "entry",
        {"f": function, "PAIRS": pairs, "RESULTS": [result or 0 for result in results]},
    )
    try:
        kernel = Kernel(entry, Walk(Convention(OPERATIONS["date"], COUNT, COUNT), late=False))
    except Unsupported:
        return 0
    kernel.compile()
    failed = bytearray(INPUTS)
    settled = [n for n in range(INPUTS) if kernel.run(0, n, n + 1, cursor, failed)]
    wrong = [pairs[n] for n in settled if failed[n] or results[n] is None]
    assert wrong == [], f"seed {seed}:\n{helper}\n{text}"
    return len(settled)


@pytest.mark.parametrize(
    "seeds", [range(40), pytest.param(range(40, 1500), marks=pytest.mark.slow)], ids=str
)
def test_machine_code_gives_cpythons_answer_or_none(seeds, cursor):
    with warnings.catch_warnings(action="ignore"):
        settled = sum(settled_inputs(seed, cursor) for seed in seeds)
    assert settled > len(seeds) * INPUTS / 4
