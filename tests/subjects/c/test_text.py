import signal

import pytest

from dayproof.compiler.python_source import Unsupported
from dayproof.errors import DayproofError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.options import Options
from dayproof.subjects.c import library
from dayproof.subjects.interface import Outcome, Slot

C = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
PAST_THE_END = "access past the end of a text or an array that it was given"


@pytest.mark.parametrize(
    ("function", "shown"),
    [
        ("int f(const char *s) { return atoi(s); }", 'f("2024")'),
        ("int f(const char s[]) { return atoi(s + 0); }", 'f("2024")'),
        ("int f(const char s[11]) { return atoi(s) + s[10]; }", 'f("2024")'),
        ("int f(char *s) { int n = 0; while (*s) n = n * 10 + *s++ - 48; return n; }", 'f("2024")'),
        ("int f(const char *s, size_t len) { return 2020 + len; }", 'f("2024", strlen("2024"))'),
        ("int f(int s_len, char *s) { return 2020 + s_len; }", 'f(strlen("2024"), "2024")'),
    ],
)
def test_a_text_argument_is_one_slot(programs, cursor, function, shown):
    (program,) = programs("a.c:f", C + function)
    assert [(slot.name, slot.text) for slot in program.signature.arguments] == [("s", True)]
    assert program.signature.template.format("2024") == shown
    assert program.open(cursor).call(("2024",)) == Outcome((2024,))


def test_an_amount_beside_text_is_not_its_length(load):
    text = "int f(const char *a, int n, const char *b, int month_len) { return *b - *a + n; }"
    assert load("a.c:f", text).call(("1", 10, "4é", 0)).values == (13,)


def test_a_read_past_the_terminator_is_undefined(load):
    function = load("a.c:f", "int f(const char *s) { return s[4]; }")
    assert list(function.call_each([("2024",), ("202",), ("20245",)])) == [
        *(Outcome((0,)), Outcome(kind="undefined", detail=PAST_THE_END), Outcome((ord("5"),)))
    ]


@pytest.mark.parametrize(
    ("function", "status"),
    [
        ('void f(int y, char *out) { sprintf(out, "y%d", y); }', ()),
        ('int f(char *out, int n, int y) { return snprintf(out, n, "y%d", y); }', (3,)),
        ('char *f(int y, char out[4]) { sprintf(out, "y%d", y); return out; }', ()),
        ('void f(char *out, unsigned char size, int y) { snprintf(out, size, "y%d", y); }', ()),
        ("void f(int y, char *p) { *p++ = 'y'; *p++ = 48 + y / 10; *p = 48 + y % 10; }", ()),
        ('void f(int y, char out[3]) { memcpy(out, "y24", 3); }', ()),
        ('void g(char *p) { strcpy(p, "y24"); }\nvoid f(int y, char *out) { g(out); }', ()),
        ('const char *f(int y) { static char s[9]; sprintf(s, "y%d", y); return s; }', ()),
    ],
)
def test_a_text_result_is_one_slot(programs, cursor, function, status):
    program = programs("a.c:f", C + function)[0]
    assert [(slot.maybe_status, slot.text) for slot in program.signature.result] == [
        *[(True, False)] * len(status),
        (False, True),
    ]
    assert program.open(cursor).call((24,)).values == (*status, "y24")


def test_a_null_result_is_empty_and_bytes_that_are_no_text_are_replaced(load):
    function = load("a.c:f", 'const char *f(int y) { return y ? "é\\xff" : 0; }')
    assert [function.call((y,)).values for y in (1, 0)] == [("é\ufffd",), ("",)]


def test_a_buffer_has_its_declared_size_and_is_empty_before_each_call(load):
    function = load("a.c:f", C + 'void f(int y, char s[5]) { if (y) sprintf(s, "%d", y); }')
    assert list(function.call_each([(9999,), (0,), (10000,)])) == [
        *(Outcome(("9999",)), Outcome(("",)), Outcome(kind="undefined", detail=PAST_THE_END))
    ]


def test_text_that_is_changed_in_place_has_room_to_grow(programs, cursor):
    program = programs("a.c:f", C + 'void f(char *s, int n) { sprintf(s, "%d", atoi(s) + n); }')[0]
    assert [slot.written_back for slot in program.signature.result] == [True]
    assert program.open(cursor).call(("9", 1)).values == ("10",)


def test_text_has_a_limit(load, refusal):
    text = (
        'char *f(const char *a, int n) { static char s[2000]; sprintf(s, "%*s", n, a); return s; }'
    )
    function = load("a.c:f", C + text)
    assert function.call(("x" * 1024, 0)).values == ("x" * 1024,)
    assert function.call(("", 1025)) == Outcome((), "wrong", "text over the limit of 1024 bytes")
    with pytest.raises(DayproofError, match="limit of 1024 bytes"):
        function.call(("x" * 1025, 0))
    assert "limit of 32768" in refusal("a.c:f", "void f(int y, char s[99999]) { s[y] = 0; }")
    nine = ", ".join(f"const char *s{i}" for i in range(9))
    assert "over 8 texts" in refusal("a.c:f", f"int f({nine}) {{ return 0; }}")


def test_strings_of_every_form_keep_all_their_bytes(programs, cursor):
    text = """
    #include <string>
    std::string f(std::string a, const std::string &b, std::string_view c, std::string &&d,
                  std::string &out, char (&last)[4]) {
        out = b;
        last[0] = 'x', last[1] = 0;
        return a + std::string(c) + d;
    }"""
    (program,) = programs("a.cpp:f", text)
    assert program.open(cursor).call(("a\0", "b", "", "d")).values == ("a\0d", "b", "x")


def test_an_empty_optional_is_a_refusal(load):
    text = """
    #include <optional>
    #include <string>
    struct date { int year, month; };
    std::optional<date> f(const std::string &s) {
        if (s.empty()) return {};
        return date{std::stoi(s), 2};
    }"""
    assert list(load("a.cpp:f", text).call_each([("2024",), ("",), ("x",)])) == [
        Outcome((2024, 2)),
        Outcome(kind="raises", detail="returned an empty std::optional"),
        Outcome(kind="raises", detail="C++ exception: stoi"),
    ]


def page(weeks):
    return " / ".join(["0 0 0 0 0 0 0", "0 -1 0 0 0 0 0", *["0 0 0 0 0 0 0"] * (weeks - 2)])


@pytest.mark.parametrize(
    ("file", "function", "values"),
    [
        ("a.c", "void f(int n, int cells[42]) { cells[8] -= n; }", (page(6),)),
        ("a.c", "void f(int n, short cells[30]) { cells[8] = -n; }", (page(4) + " / 0 0",)),
        ("a.c", "int f(int n, signed char g[5][7]) { g[n][n] = -1; return 5; }", (5, page(5))),
        ("a.cpp", "void f(int n, int g[][7]) { g[n][n] = -1; }", (page(6),)),
        ("a.cpp", "void f(int n, int (&g)[6][7]) { g[n][n] = -1; }", (page(6),)),
        (
            "a.c",
            "struct p { int g[6][7], rows; };\n"
            "void f(int n, struct p *p) { p->g[n][n] = -1; p->rows = 5; }",
            (5, page(6)),
        ),
        (
            "a.c",
            "struct p { int year, g[35]; };\nint f(struct p *p) { p->g[8] = -p->year; return 0; }",
            (0, page(5)),
        ),
        (
            "a.cpp",
            "#include <array>\n"
            "auto f(int n) { std::array<std::array<int, 7>, 6> g{}; g[n][n] = -1; return g; }",
            (page(6),),
        ),
        (
            "a.cpp",
            "#include <vector>\n"
            "std::vector<std::vector<int>> f(int n) { return {{n, 2}, {30, 31, 0}}; }",
            ("1 2 / 30 31 0",),
        ),
    ],
)
def test_a_calendar_page_is_one_slot(programs, cursor, file, function, values):
    (program, *_) = programs(f"{file}:f", function)
    assert program.signature.result[-1] == Slot("grid", text=True)
    assert [outcome.values for outcome in program.open(cursor).call_each([(1,)] * 2)] == [
        values
    ] * 2


def test_a_week_too_many_is_undefined(load):
    function = load("a.c:f", "void f(int n, int g[5][7]) { g[n][0] = 1; }")
    assert function.call((5,)) == Outcome(kind="undefined", detail=PAST_THE_END)


def test_a_dates_other_arrays_are_neither_page_nor_text(load):
    text = """
    struct date { int year, month, day; unsigned char reserved[32]; char name[35]; };
    struct date f(int n) { return (struct date){n, 2, 3}; }"""
    assert load("a.c:f", text).call((1,)).values == (1, 2, 3)


def test_text_is_swept_by_plain_calls_and_not_proved(programs, cursor):
    (program,) = programs("a.c:f", 'const char *f(int y) { return "no"; }')
    convention = Convention(OPERATIONS["leap-year"], ("year",), ("leap",))
    assert program.open(cursor).scanner(convention, 10**6).path == "plain calls"
    with pytest.raises(Unsupported, match=r"^text$"):
        program.code(cursor)


def test_signals_are_given_back_after_a_run_of_calls_that_is_abandoned(load):
    function = load("a.c:f", "int f(const char *s) { return *s; }")
    received = []
    before = signal.signal(signal.SIGTRAP, lambda number, _: received.append(number))
    try:
        assert next(function.call_each([("a",), ("b",)])).values == (97,)
        signal.raise_signal(signal.SIGTRAP)
    finally:
        signal.signal(signal.SIGTRAP, before)
    assert received == [signal.SIGTRAP]


def test_a_library_takes_text(cursor):
    options = Options(subject="libc.so.6:atoi", signature="int atoi(const char *)")
    assert library.prepare(options)[0].open(cursor).call(("2024",)).values == (2024,)


def test_another_target_takes_and_gives_text(load):
    pytest.importorskip("ziglang")
    text = "void f(const char *s, char *out, int g[28]) { out[0] = s[1], out[1] = 0, g[8] = -1; }"
    assert load("a.c:f", text, target="avr").call(("ab",)).values == ("b", page(4))


def test_a_calls_slots_come_in_a_fixed_order(programs, cursor):
    text = C + "long f(long n, const char *s) { return n + atoi(s); }"
    call = "f(amount - nth + weekday + count2 + day2 + month2 + year2 + count + year, text)"
    (program,) = programs("a.c:f", text, call=call)
    assert [slot.name for slot in program.signature.arguments] == [
        *("year", "count", "text", "year2", "month2", "day2", "count2", "weekday", "nth", "amount")
    ]
    row = (1, 1, "100", 1, 1, 1, 2**40, 1, 5, 20)
    assert program.signature.template.format(*row).endswith(', "100")')
    assert program.open(cursor).call(row).values == (2**40 + 121,)


@pytest.mark.parametrize(
    ("call", "row", "value"),
    [
        ("f(weekday(day))", (3,), 3),
        ("f((weekday)day)", (3,), 3),
        ("apply(text, day)", (3,), 6),
        ("text(f(static_cast<weekday>(weekday))) + nth", (3, 1), 7),
        ("f(weekday(weekday)) + day", (10, 3), 13),
    ],
)
def test_a_subjects_own_weekday_and_text_are_not_variables(load, call, row, value):
    text = """
    enum weekday : int { SUNDAY };
    int text(int n) { return 2 * n; }
    int apply(int (*g)(int), int n) { return g(n); }
    int f(weekday w) { return w; }"""
    assert load("a.cpp:f", text, call=call).call(row).values == (value,)


def test_a_call_may_give_the_text_of_a_temporary(load):
    text = """
    struct label {
        char s[2];
        label(int n) : s{char('0' + n)} {}
        ~label() { *(volatile char *)s = '?'; }
        const char *f() const { return s; }
    };"""
    assert load("a.cpp:label::f", text, call="label(day).f()").call((7,)).values == ("7",)
