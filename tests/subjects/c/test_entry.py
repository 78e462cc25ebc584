import pytest

from dayproof.spans import Span

DATE = "typedef struct { int year; unsigned char month, day; } date;\n"


def names(slots):
    return [slot.name for slot in slots]


def test_limits_are_those_of_the_types(programs):
    text = """
    enum month { JAN = 1 };
    struct packed { signed year : 12; unsigned : 3, month : 4; const char *name; };
    _Bool f(struct packed p, float a, double b, unsigned long long c, enum month m) { return 1; }"""
    signature = programs("a.c:f", text)[0].signature
    assert [slot.limits for slot in signature.arguments + signature.result] == [
        *(Span(-2048, 2047), Span(0, 15), Span(-(2**24), 2**24), Span(-(2**53), 2**53)),
        *(Span(0, 2**64 - 1), Span(0, 2**32 - 1), Span(0, 1)),
    ]
    assert signature.template.format(*range(6)) == "f({.year = 0, .month = 1}, 2, 3, 4, 5)"


def test_extreme_and_fractional_values_cross_unchanged(load):
    text = "void f(unsigned long a, double b, unsigned long *c, double *d) { *c = a; *d = b; }"
    assert load("a.c:f", text).call((2**64 - 1, -0.5)).values == (2**64 - 1, -0.5)


@pytest.mark.parametrize(
    ("file", "text", "values"),
    [
        ("a.c", DATE + "date f(int n) { return (date){n, 2, 3}; }", (1, 2, 3)),
        ("a.c", "void f(int n, int out[3]) { out[0] = n, out[1] = 2, out[2] = 3; }", (1, 2, 3)),
        (
            "a.c",
            "void f(int n, int *y, int *unwritten) { *y = n; if (!n) *unwritten = 0; }",
            (1, -1),
        ),
        (
            "a.c",
            DATE + "date *f(int n) { static date d = {0, 2, 3}; d.year = n; return &d; }",
            (1, 2, 3),
        ),
        (
            "a.c",
            "union u { int raw; struct { char d, m; }; };\n"
            "union u f(int n) { return (union u){n + 512}; }",
            (1, 2),
        ),
        ("a.c", "void f(int n, short *p) { p[0] = n, p[1] = 2, p[2] = 3; }", (1, 2, 3)),
        ("a.c", "void (f)(int n, char *day) { *day = n; }", (1,)),
        ("a.cpp", "void f(const int &n, long &y, short &m) { y = n; m = 2; }", (1, 2)),
        ("a.cpp", "enum class M : char { A = 1, B };\nM f(M m) { return M(int(m) + 1); }", (2,)),
        ("a.cpp", "int f(int year, bool gregorian = true) { return year + gregorian; }", (2,)),
        (
            "a.cpp",
            "namespace { struct A { int y; }; struct B : A { int m; };\n"
            "B f(int n) { return {{n}, 2}; } }",
            (1, 2),
        ),
        (
            "a.cpp",
            "#include <tuple>\nauto f(int n) { return std::make_tuple(n, 2u, 3L); }",
            (1, 2, 3),
        ),
        (
            "a.cpp",
            "#include <array>\nstd::pair<int, std::array<int, 2>> f(int n) { return {n, {2, 3}}; }",
            (1, 2, 3),
        ),
    ],
)
def test_results_of_every_shape_are_flattened(load, file, text, values):
    assert load(f"{file}:f", text).call((1,)).values == values


def test_the_standard_librarys_dates_are_known(programs, cursor):
    text = """
    #include <chrono>
    using namespace std::chrono;
    year_month_day f(sys_days count) { return count; }"""
    (program,) = programs("a.cpp:f", text)
    assert [(slot.name, slot.standard) for slot in program.signature.result] == [
        (name, "date") for name in ("year", "month", "day")
    ]
    assert program.open(cursor).call((11017,)).values == (2000, 3, 1)


def test_a_struct_tm_is_its_eight_fields_in_a_fixed_order(programs, cursor):
    text = "#include <time.h>\nlong f(struct tm *t) { return t->tm_mon + t->tm_isdst++; }"
    (program,) = programs("a.c:f", text)
    assert names(program.signature.arguments)[:3] == ["tm_year", "tm_mon", "tm_mday"]
    assert {slot.standard for slot in program.signature.arguments} == {"tm"}
    assert program.open(cursor).call((1, 2, 3, 4, 5, 6, 0, 0)).values == (2,)


@pytest.mark.parametrize(
    ("function", "shapes"),
    [
        ("int f(date *d, long *n) { if (!d) return 1; *n = d->day; return 0; }", [(3, 2)]),
        ("int f(long *n, date *d) { d->year = *n; return 0; }", [(1, 4)]),
        ("void f(long n, date *d) { d->year = n; d->day = d->year; }", [(1, 3), (4, 3)]),
        ("void f(date *d) { d->day += d->month; }", [(3, 3)]),
        ("int g(date *d) { return d->day; }\nint f(date *d) { return g(d); }", [(3, 1)]),
    ],
)
def test_the_body_decides_which_way_a_pointer_goes(programs, function, shapes):
    signatures = [program.signature for program in programs("a.c:f", DATE + function)]
    assert [(len(s.arguments), len(s.result)) for s in signatures] == shapes


STAMP = """
#include <string.h>
typedef struct { date on; int weekday, counts[2]; union { int raw; char part; }; } stamp;
static int read_it(date *d) { return d->day; }
static void set_month(date *d) { d->month = 1; }
static void set(int *n) { *n = 1; }
static void again(stamp *s, int n) { if (n) again(s, n - 1); else s->weekday = 1; }
"""
DATE_FIELDS = ["on.year", "on.month", "on.day"]
ALL_FIELDS = [*DATE_FIELDS, "weekday", "", "", "raw"]


@pytest.mark.parametrize("file", ["a.c", "a.cpp"])
@pytest.mark.parametrize(
    ("statement", "written"),
    [
        ("if (s) read_it(&s->on); stamp copy = *s; memcpy(&copy, s, 1);", []),
        ("s->weekday = 1; (*s).on.day++;", ["on.day", "weekday"]),
        ("set_month(&s->on); set(&s->weekday);", ["on.month", "weekday"]),
        ("date d = {1}; s->on = d; s->counts[s->weekday] = 1;", [*DATE_FIELDS, "", ""]),
        ("memset(&s->on, 0, sizeof s->on);", DATE_FIELDS),
        ("s->part = 1;", ALL_FIELDS),
        ("stamp *alias = s; alias->weekday = 1;", ALL_FIELDS),
        ("again(s, 2);", ALL_FIELDS),
    ],
)
def test_the_fields_that_may_be_written_back_end_the_result(programs, file, statement, written):
    text = f"{DATE}{STAMP}long f(stamp *s) {{ {statement} return s->on.year; }}"
    (program,) = programs(f"{file}:f", text)
    main, *rest = program.signature.result
    assert names(program.signature.arguments) == ALL_FIELDS
    assert names(rest) == written
    assert not main.written_back
    assert all(slot.written_back for slot in rest)


def test_written_back_fields_follow_the_out_parameters(programs, cursor):
    text = DATE + "void f(date &d, long &n) { n = d.year; d.day = d.month + 1; }"
    (program,) = programs("a.cpp:f", text)
    assert [(s.name, s.written_back) for s in program.signature.result] == [
        *(("n", False), ("day", True))
    ]
    assert program.open(cursor).call((2000, 5, 0)).values == (2000, 6)


@pytest.mark.parametrize(
    ("function", "arguments", "after"),
    [
        ("void f(date *d, int n) { d->day += n; }", (2000, 1, 1, 5), (2000, 1, 6)),
        ("void f(date *d, int n) { d->day = d->day + n; }", (2000, 1, 1, 5), (2000, 1, 6)),
        (
            "void g(date *d) { d->day++; }\nvoid f(date *d, int n) { d->month = n; g(d); }",
            (2000, 1, 1, 5),
            (2000, 5, 2),
        ),
        ("void f(int *y, int *m, int *d, int n) { *y += n, ++*m, ++*d; }", (1, 1, 1, 5), (6, 2, 2)),
        (
            "#include <time.h>\nvoid f(struct tm *t, int n) { t->tm_mon += n; timegm(t); }",
            (100, 0, 31, 0, 0, 0, 0, 0, 1),
            (100, 2, 2, 0, 0, 0, 4, 61),
        ),
    ],
)
def test_an_argument_changed_in_place_is_written_back_whole(
    programs, cursor, function, arguments, after
):
    program = programs("a.c:f", DATE + function)[0]
    assert names(program.signature.result) == names(program.signature.arguments)[:-1]
    assert all(slot.written_back for slot in program.signature.result)
    assert program.open(cursor).call(arguments).values == after


def test_each_argument_names_its_parameter(programs):
    text = DATE + "int f(date from, const date *to, int n) { return to->day - from.day; }"
    (program,) = programs("a.c:f", text)
    assert [slot.parameter for slot in program.signature.arguments] == [
        *["from"] * 3,
        *["to"] * 3,
        "n",
    ]


def test_standard_types_have_one_spelling(programs):
    expected = {
        "const time_t *": ["time_t"],
        "std::time_t": ["time_t"],
        "stamp": ["time_t"],
        "other": ["time_t"],
        "own::time_t": ["long"],
        "year_month_day": [f"std::chrono::{part}" for part in ("year", "month", "day")],
        "weekday": ["std::chrono::weekday"],
        "days": ["std::chrono::days"],
        "duration<double, std::milli>": ["std::chrono::milliseconds"],
        "duration<int, std::ratio<7>>": ["std::chrono::duration"],
        "sys_days": ["std::chrono::sys_days"],
        "const sys_seconds &": ["std::chrono::sys_seconds"],
        "local_days": ["std::chrono::local_days"],
        "sys_time<microseconds>": ["std::chrono::sys_time<std::chrono::microseconds>"],
        "steady_clock::time_point": ["std::chrono::time_point"],
    }
    text = f"""
    #include <chrono>
    #include <ctime>
    using namespace std::chrono;
    typedef time_t stamp;
    using other = std::time_t;
    namespace own {{ typedef long time_t; }}
    time_t f({", ".join(expected)}) {{ return 0; }}"""
    signature = programs("a.cpp:f", text)[0].signature
    spellings = [spelling for each in expected.values() for spelling in each]
    assert [slot.type for slot in signature.arguments + signature.result] == [*spellings, "time_t"]


def test_a_variable_that_a_call_casts_to_time_t_is_not_one(programs):
    text = "#include <time.h>\nint f(time_t t) { return t / 86400; }"
    (program,) = programs("a.c:f", text, call="f((time_t)count * 86400)")
    assert program.signature.arguments[0].type == "long"


def test_a_return_beside_outputs_may_be_a_status(programs, cursor):
    program = programs("a.c:f", "int *f(int n, int *year) { *year = n; return n ? year : 0; }")[0]
    assert [slot.maybe_status for slot in program.signature.result] == [True, False]
    assert [program.open(cursor).call((n,)).values for n in (0, 9)] == [(0, 0), (1, 9)]


def test_each_overload_is_a_program(programs, cursor):
    text = """
    int f(char *y) { return 3; }
    int f(int y) { return 1; }
    int f(long y) { return 2; }
    int f(void *y) { return 4; }"""
    found = zip(programs("a.cpp:f", text), (0, 0, ""), strict=True)
    assert [p.open(cursor).call((y,)).values for p, y in found] == [(1,), (2,), (3,)]


def test_a_static_member_of_a_class_template_can_be_named(load):
    text = "template <class T> struct Cal { static T f(T y) { return y + sizeof(T); } };"
    assert load("a.hpp:Cal<short>::f", text).call((1,)).values == (3,)


def test_a_call_can_construct_an_object(programs, cursor):
    text = """
    namespace rtc { struct Date {
      Date(unsigned short y, unsigned char m, unsigned char d) : sum(y + m * d) {}
      long day() const { return sum; }
      long sum;
    }; }"""
    (program,) = programs("a.cpp:Date::day", text, call="rtc::Date(year, month, day).f()")
    assert [slot.limits.last for slot in program.signature.arguments] == [65535, 255, 255]
    assert program.signature.template.format(1, 2, 3) == "rtc::Date(1, 2, 3).day()"
    assert program.open(cursor).call((2000, 3, 4)).values == (2012,)


@pytest.mark.parametrize(
    ("call", "limits", "argument", "value"),
    [
        ("byte(year - 2000, EXTRA)", Span(2000, 2255), 2255, 262),
        ("f(count)", Span(-(2**63), 2**63 - 1), 2**40, 2**40),
        ("f(year * 10000)", Span(-(2**63), 2**63 - 1), 10**6, 10**10),
        ("boxed((struct box){.y = year})", Span(-32768, 32767), 5, 5),
        ("boxed((struct box){year})", Span(-32768, 32767), 5, 5),
    ],
)
@pytest.mark.parametrize("file", ["a.c", "a.cpp"])
def test_a_calls_variables_fit_what_they_are_passed_to(
    programs, cursor, file, call, limits, argument, value
):
    text = """
    #define EXTRA 7
    struct box { short y; };
    int boxed(struct box b) { return b.y; }
    int byte(unsigned char y, int extra) { return y + extra; }
    long f(long n) { return n; }"""
    (program,) = programs(f"{file}:f", text, call=call)
    assert program.signature.arguments[0].limits == limits
    assert program.open(cursor).call((argument,)).values == (value,)


def test_a_macro_is_checked_through_a_call_in_int(load, refusal):
    assert "is a macro" in refusal("a.h:DAYS", "#define DAYS(y) ((y) * 365)")
    function = load("a.h:DAYS", call="f(year)")
    assert function.call((2,)).values == (730,)
    assert function.call((10**7,)).kind == "undefined"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("f(1)", "uses none of the variables"),
        ("f(year", "one whole expression"),
        ("f(year, JULIAN)", "undeclared identifier 'JULIAN'"),
    ],
)
def test_a_bad_call_is_refused(refusal, call, message):
    assert message in refusal("a.c:f", "int f(int y, int c) { return y; }", call=call)
