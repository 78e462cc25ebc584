"""Random C++ with classes, the standard library, floats and jumps does what it does under g++."""

import subprocess
from collections import Counter
from random import Random

import pytest

from dayproof.compiler.c_to_terms import model_of
from dayproof.compiler.c_to_terms.syntax import TranslationUnit
from dayproof.compiler.python_source import Unsupported

# What can fill each hole. Deep holes take one of the first three, so that a program ends.
BASIC = {
    "e": ("{v}", "{v}", "{n}", "({e} + {e})", "({e} - {n})", "({e} {cmp} {e} ? {e} : {e})"),
    "s": ("x = {e};", "y += {e};", "x -= {n};", "if ({e} {cmp} {e}) {block} else {block}"),
    "n": ("0", "1", "2", "5", "(-1)", "12", "29", "31", "365", "(-400)"),
    "v": "abcxy",
    "cmp": ("<", "<=", "==", "!=", ">", ">="),
    "block": ("{{ {s} }}", "{{ {s}\n{s} }}"),
}
CLASSES = {
    "prelude": """
        #include <array>
        #include <compare>
        #include <cstring>
        #include <tuple>
        #include <utility>
        class Part {
            short n; long twice = 9;
          public:
            Part() : Part(3, 1) {}
            Part(int a) : n(a) { if (a > 4) return; twice = 2 * n; }
            Part(int a, int b) : twice(n + b), n(a - b) {}
            int get() const { return n + twice; }
            Part &add(int a) { n += a; return *this; }
            explicit operator unsigned() const { return n; }
            friend Part operator-(Part p, const Part &q) { return {p.n, q.get()}; }
            auto operator<=>(const Part &) const = default;
        };
        struct Whole { Part p, q; float unused; Whole(int a) : q(a) {} };
        struct Plain { int n; char t[3]; union { int i; float f; } unused; };
        constexpr std::array<int, 4> table{3, -1, 4};
        static std::tuple<int, short> both(int a, int b) { return {a, b * 9000}; }
    """,
    "start": "Part o(b); Plain p = {1, {2, 3}}; std::tuple<int, short> t; std::array<int, 2> r{};",
    "end": "o.get() + p.n + p.t[1] + std::get<0>(t) + std::get<1>(t) + r[0] - r[1]",
    "e": (
        *("{o}.get()", "int({o} {cmp} {o})", "int(unsigned({o}) % 9)", "table[{e} & 3]"),
        *("std::get<0>({t})", "std::get<1>({t})", "int({t} {cmp} {t})", "int(r.size())"),
        *("std::make_pair({e}, {o}).second.get()", "std::pair<char, int>({e}, 2).first"),
        "int(std::tie(x, y) {cmp} std::tie(a, b))",
    ),
    "o": (
        *("o", "Part()", "Part(c)", "Part({e})", "Part({e}, {e})", "({o} - {o})", "({o} - {e})"),
        *("Whole({e}).q", "Whole(1).p", "Part(Part({e}).add({e}))", "({e} ? Part({o}) : Part())"),
    ),
    "t": (
        *("t", "both(a, b)", "both(c, 1)", "both({e}, {e})", "std::make_tuple(x, short({e}))"),
        "std::tuple<int, short>(std::make_pair({e}, {e}))",
    ),
    "s": (
        *("o = {o};", "o.add({e});", "t = {t};", "std::tie(x, y) = {t};", "r[{e} & 1] = {e};"),
        *("std::tie(x, y) = std::tie(y, x);", "{{ auto [u, w] = {t}; u++; x = u + w; }}"),
        *("{{ auto &[u, w] = t; w = {e}; }}", "std::get<0>(t) = {e};", "p.t[{e} & 1] = {e};"),
        *("std::memset(&p, 0, sizeof p);", "std::memset(p.t + 1, 0, 2);", "if ({e} > 4) goto out;"),
        *("{{ Plain q = {{{e}}}; std::memcpy(&p, &q, sizeof q); }}", "if ({e} < 2) goto late;"),
        "for (int n : table) {{ if (n == {e}) break; {s} }}",
    ),
}
FLOATS = {
    "prelude": "#include <cmath>\nconst double mean = 36524.25 / 100;",
    "start": "double d = b; float g = 0.5f;",
    "end": "long(d) + long(g)",
    "e": (
        *("int({f})", "int({f})", "int(std::lround({f}))", "int({f} {cmp} {f})", "int(!{f})"),
        *("int({f} {cmp} {e})", "int(floor({f}))"),
    ),
    "f": (
        *("({v} * {k})", "({v} / {k})", "d", "({f} + {f})", "({f} - {f})", "(- {f})", "g", "{k}"),
        *("({f} * {k})", "({f} / {k})", "({e} * {k})", "std::fabs({f})", "float({f})"),
        *("std::floor({f})", "std::ceil({f})", "round({f})", "trunc({f})", "std::floor({e})"),
        *("fmod({v} + 0.5, 7)", "({e} ? {f} : {f})", "({e} % 12 * {k})", "({f} + {e})"),
    ),
    "k": ("365.25", "30.6001", "30.6f", "0.5", "2.6", "0.2", "mean", "122.1", "4.f", "100.0"),
    "s": ("d = {f};", "d += {e};", "g = {f};", "x *= {k};", "y += {f};", "d--;", "g /= 2;"),
}
CHRONO = {
    "prelude": "#include <chrono>\nusing namespace std::chrono;",
    "e": (
        *("int({d}.year())", "int(unsigned({d}.month()))", "int(unsigned({d}.day()))"),
        *("int({d}.ok())", "int({t}.time_since_epoch().count())", "int(({t} - {t}).count())"),
        *("int(weekday({t}).iso_encoding())", "int(year({e}).is_leap())", "int({d} {cmp} {d})"),
        *("int(unsigned((year(a) / month(b) / last).day()))", "int({t} {cmp} {t})"),
        *("int(floor<days>(seconds({e}) * 4000).count())", "int((weekday({t}) - Monday).count())"),
    ),
    "d": (
        *("(year(a) / b / c)", "year_month_day(4y, February, day(c))", "(1999y / December / 31)"),
        *("year_month_day({t})", "({d} + months({e}))", "({d} - years({e}))"),
    ),
    "t": (
        *("sys_days(days(c))", "sys_days(year(a) / b / c)", "sys_days(year(a) / 3 / last)"),
        *("sys_days({d})", "({t} + days({e}))", "({t} - weeks({n}))"),
    ),
}
LIBRARY = {
    "prelude": """
        #include <algorithm>
        #include <cerrno>
        #include <cfloat>
        #include <cstdio>
        #include <iostream>
        #include <optional>
        #include <string>
        #include <vector>
        using Maybe = std::optional<int>;
        struct Two { short p; int q = 4; };
        struct Note { std::string text = "none"; int n; std::vector<Two> more; Maybe kept; };
        struct Named {
            std::string name{"x"}, other; int n;
            Named(int a) : other("y"), n(a) {}
            int plus(int a) const { return [this, a] { return n + a; }(); }
        };
        static int rows[2][3] = {{1, 2, 3}, {4, 5, 6}};
        static std::optional<Two> two(int a) { if (a < 2) return {}; return Two{short(a)}; }
        template <class F> int twice(F f, int a) { return f(f(a)); }
    """,
    "start": (
        'Maybe m; Note note{"a", b}; const int *row = rows[0]; errno = 0;'
        " auto early = [=](int n) { return n + x; }; auto bump = [&, y](int n) { x += n + y; };"
    ),
    "end": "m.value_or(7) + note.n + note.kept.value_or(3) + row[1] + errno + early(1)",
    "e": (
        *("{m}.value_or({e})", "int({m}.has_value())", "({m} ? 1 : 2)", "(m ? *m : {e})"),
        *("int({m} {cmp} {e})", "int(m == std::nullopt)", "two({e}).value_or(Two{{1}}).q"),
        *("(two(a) ? two(a)->p : 0)", "early({e})", "twice(early, {e})", "Named({e}).plus(y)"),
        *("([&x, c]{{ return x - c; }}())", "twice([=](auto n) {{ return n * 2 + y; }}, {e})"),
        *("([&]{{ return [=]{{ return x + b; }}(); }}())", "row[{e} & 1]", "Note(note).n", "errno"),
        *("int({e} * 0.5 > -DBL_EPSILON / 4)", "int(42949673u * ({e} + 800u) < 42949669u)"),
        "int(1431655766u * {e} >> 20)",
    ),
    "m": ("m", "Maybe()", "Maybe(c)", "Maybe({e})", "note.kept", "({e} ? {m} : std::nullopt)"),
    "s": (
        *("m = {m};", "m = {e};", "m = std::nullopt;", "note.kept = {m};", "if (m) *m += {e};"),
        *("bump({e});", "note.n += {e};", "note = Note{{{{}}, {e}}};", "errno = {e};"),
        *("row = {e} ? rows[1] : rows[0];", "for (int n : {{1, x, {e}}}) y += n;"),
        *('if ({e} == 31) fputs("", stderr);', 'if ({e} == 29) std::cerr << "" << std::flush;'),
        "{{ int t[] = {{a, b}}; y += std::count_if(t, t + 2, [x](int n) {{ return n > x; }}); }}",
    ),
}
YEARS = (-1, 1, 4, 100, 1900, 2000, 2023, 2024, 32767)
LARGE = (-5, 10, 15, 50, 300, 1461, 4716, 306001, 2451545)


class ProgramWriter:
    """Writes a random program from templates, whose holes `__getitem__` fills."""

    def __init__(self, seed, templates):
        self.random, self.depth, self.templates = Random(seed), 0, templates

    def __getitem__(self, hole):
        choices = (*BASIC.get(hole, ()), *self.templates.get(hole, ()))
        is_deep = hole in "esdtofm" and self.depth > self.random.randrange(1, 5)
        self.depth += 1
        text = self.random.choice(choices[: 3 if is_deep else None]).format_map(self)
        self.depth -= 1
        return text

    def program(self, index):
        start, end = self.templates.get("start", ""), self.templates.get("end", "0")
        return (
            f"long f{index}(int a, int b, int c) {{ int x = c, y = 1; {start}\n{self['block']}\n"
            f"{self['block']}\nlate: y++;\nout: return 0L + {self['e']} + x - y + {end}; }}\n"
            f"void entry{index}(int a, int b, int c, long *r) {{ *r = f{index}(a, b, c); }}\n"
        )


def date_row(random):
    return [random.choice(YEARS), random.randint(1, 12), random.choice((1, 2, 7, 28, 29, 31))]


def small_row(random):
    return [random.randint(-2, 9) for _ in "abc"]


def large_row(random):
    return [random.choice(LARGE) * random.randint(-1, 5) + random.randint(-1, 1) for _ in "abc"]


def translation_unit(text):
    command = ["g++", "-std=gnu++20", "-E", "-x", "c++", "-"]
    done = subprocess.run(command, input=text, text=True, capture_output=True, check=True)
    return TranslationUnit(done.stdout, ["-x", "c++", "-std=gnu++20"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("templates", "make_row"),
    [(CLASSES, small_row), (FLOATS, large_row), (CHRONO, date_row), (LIBRARY, small_row)],
    ids=["classes", "floats", "chrono", "library"],
)
def test_generated_programs_do_what_gcc_does(templates, make_row, seeds, compiled, answers):
    writers = {seed: ProgramWriter(seed, templates) for seed in seeds(100)}
    texts = {seed: writer.program(seed) for seed, writer in writers.items()}
    text = templates["prelude"] + "\n" + "".join(texts.values())
    unit, calls, found, refusals = translation_unit(text), [], [], []
    for seed, writer in writers.items():
        rows = [make_row(writer.random) for _ in range(8)]
        try:
            found += zip(*answers(model_of(unit, f"entry{seed}"), rows), strict=True)
            calls += [(seed, *row) for row in rows]
        except Unsupported as error:
            refusals.append(str(error))
    seen = Counter()
    for call, its, real in zip(calls, found, compiled(text, calls, "c++"), strict=True):
        # gcc folds some undefined operations away before it adds its traps.
        assert set(its) <= {real, "unknown", "fault"}, (call, texts[call[0]])
        seen.update("same" if each == real else each for each in its)
    assert len(refusals) < len(writers) / 5, refusals
    assert seen["same"] > 20 * seen["fault"], seen
    assert seen["same"] > seen["unknown"], seen
