"""Random C and C++ programs do in the model just what they do under gcc's traps."""

from collections import Counter
from random import Random

import pytest

from dayproof.compiler import c_to_terms as c
from dayproof.compiler.python_source import Unsupported

TYPES = (
    *("signed char", "unsigned char", "short", "unsigned short", "int", "int", "int"),
    *("unsigned", "long", "long", "unsigned long", "long long", "bool"),
)
NUMBERS = (
    *("0", "1", "2", "3", "4", "7", "12", "31", "100", "255", "(-1)", "(-5)", "400u", "1u", "'a'"),
    *("146097L", "2147483647", "(-2147483647 - 1)", "0x80000000", "9223372036854775807", "3ul"),
)
OPERATORS = ("+", "-", "+", "-", "*", "/", "%", "&", "|", "^")
COMPARISONS = ("<", "<=", "==", "!=", ">", ">=")
PRELUDE = """
#ifndef __cplusplus
typedef _Bool bool;
#endif
struct S { short p; unsigned q[2]; };
enum { RED = -2, GREEN };
static const signed char T[5] = {3, -1, 4};
static const int G[2][3] = {{1, 2, 3}, -4, 5, 6};
static long base(int a, long *out) { *out ^= a; return a; }
"""
EXPRESSIONS = (
    *("({e} {op} {e})", "({e} {op} {n})", "({e} {op} {n})", "({e} {cmp} {e})", "(- {e})", "(~{e})"),
    *("({e} && {e})", "({e} || {e})", "(!{e})", "({e} ? {e} : {e})", "(({t}){e})", "(({t}){e})"),
    *("({e} >> ({e} & 35))", "({e} << ({e} & 7))", "({e} >> 2)", "T[{e} % 6u]", "GREEN", "s.p"),
    *("G[{e} > 0][{e} % 3u]", "s.q[{e} & 1]", "({v}, {e})", "(*p)", "sizeof({t})"),
)
STATEMENTS = (
    *("{w} = {e};", "{w} {op}= {e};", "{w} {op}= {e};", "s.q[{e} & 1] {op}= {e};", "{w} <<= 3;"),
    *("x = y++;", "y = --x;", "x = s.p--;", "{w} >>= {e} & 7;", "p = {e} ? &z : &w;", "*p = {e};"),
    *("if ({e}) {block}", "if ({e}) {block} else {block}", "if ({e} {cmp} {n}) return {e};"),
    *("for (int i = 0; i < 3 && {e}; i++) {loop}", "{{ int k = 2; do {loop} while (--k); }}"),
    *("{{ int k = 3; while (k-- && {e}) {loop} }}", "{w} = {h}({e}, &w);"),
    *("{{ struct S t = s; t.p = {e}; if ({e}) s = t; }}", "{{ {t} x = c; y += x; }}"),
    "switch ({e} % 5) {{ case 1: {s} case -1: case 2: {s} break; default: {s} case 4: {s} }}",
)


class ProgramWriter:
    """Writes random programs from the templates above, whose holes `__getitem__` fills.

    `{e}` is an expression, `{s}` a statement, `{n}` a number, `{t}` a type, `{v}` a variable to
    read, `{w}` one to write and `{h}` a function to call. Deep holes get simple text, so it ends.
    """

    def __init__(self, seed):
        self.random, self.depth, self.helper = Random(seed), 0, "base"

    def __getitem__(self, hole):
        deep = self.depth > self.random.randrange(1, 6)
        choices = {
            "e": ("{v}", "{v}", "{n}") if deep else EXPRESSIONS,
            "s": STATEMENTS[:11] if deep else STATEMENTS,
            "n": NUMBERS,
            "t": TYPES,
            "v": "abcxy",
            "w": "abxy",
            "h": [self.helper],
            "op": OPERATORS,
            "cmp": COMPARISONS,
            "block": ("{{ {s} }}", "{{ {s}\n{s} }}"),
            "loop": ("{block}", "{{ if ({e}) break; {s} }}", "{{ if ({e}) continue; {s} }}"),
        }
        self.depth += 1
        text = self.random.choice(choices[hole]).format_map(self)
        self.depth -= 1
        return text

    def body(self):
        x, y = (self.random.choice(TYPES[:-1]) for _ in "xy")
        start = f"{x} x = c; {y} y = 1; long z = b, w = 2, *p = &z; struct S s = {{1, {{2}}}};"
        end = "0ul + x + y + z + w + s.p + s.q[0] + 3 * s.q[1]"
        return f"{start}\n{self['block']}\n{self['s']}\nreturn {end} + {self['e']};"

    def program(self, index):
        kinds = [self["t"] for _ in "abc"]
        parameters = ", ".join(map("{} {}".format, kinds, "abc"))
        helper = f"{self['t']} h{index}({self['t']} a, long *out)"
        text = f"{helper} {{ long b = (*out)++; int c = 5; {self.body()} }}\n"
        self.helper = f"h{index}"
        text += f"long f{index}({parameters}) {{ {self.body()} }}\n"
        return text, f"void dayproof_entry({parameters}, long *r) {{ *r = f{index}(a, b, c); }}"

    def row(self, limits):
        def value(low, high):
            small = max(low, min(high, self.random.randint(-6, 40)))
            edges = (low, low + 1, high - 1, high, self.random.randint(low, high))
            return self.random.choice(edges) if self.random.random() < 0.3 else small

        return [value(*ends) for ends in limits]


@pytest.mark.parametrize("language", ["c", "c++"])
def test_generated_programs_do_what_gcc_does(language, seeds, compiled, predict, z3_agrees):
    arguments = [
        "-x",
        language,
        "-Wno-narrowing",
        "-std=gnu17" if language == "c" else "-std=gnu++20",
    ]
    texts, calls, answers = {}, [], []
    for seed in seeds(30):
        writer = ProgramWriter(f"{language} {seed}")
        texts[seed], entry = writer.program(seed)
        try:
            model = c.model(PRELUDE + texts[seed] + entry, arguments)
            rows = [writer.row(model.limits) for _ in range(10)]
            answers += predict(model, rows)
        except Unsupported:
            continue
        # The driver reads each argument as a long long.
        calls += [(seed, *((n + 2**63) % 2**64 - 2**63 for n in row)) for row in rows]
        if seed % 10 == 0:  # z3 is too slow to ask about every program.
            assert z3_agrees(model, rows[0]), texts[seed]
    seen = Counter()
    gcc_answers = compiled(PRELUDE + "".join(texts.values()), calls, language)
    for call, answer, real in zip(calls, answers, gcc_answers, strict=True):
        # gcc folds some undefined operations away before it adds its traps.
        assert answer in (real, "fault"), (call, texts[call[0]])
        if answer != real:
            seen["untrapped"] += 1
        else:
            seen["fault" if real == "fault" else "number"] += 1
    assert len(calls) > 9 * len(texts)
    assert seen["number"] > seen["fault"] > 2 * seen["untrapped"]
