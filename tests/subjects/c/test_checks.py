import importlib.util

import pytest

from dayproof.compiler.python_source import Unsupported
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.spans import Span

NEEDS_ZIG = pytest.mark.skipif(not importlib.util.find_spec("ziglang"), reason="needs ziglang")
BUILDS = [
    ("a.c", None),
    ("a.cpp", None),
    pytest.param("a.c", "avr", marks=NEEDS_ZIG),
    pytest.param("a.cpp", "arm32", marks=NEEDS_ZIG),
]
OUT_OF_BOUNDS = "access through an out-of-bounds pointer"
HELPERS = """
#include <string.h>
typedef struct { int year; unsigned char month, day; long spare; } date;
struct flags { unsigned leap : 1, odd : 1; int year; };
static void set_if(int on, int *out) { if (out && on) *out = 1; }
static void pass_on(int on, int out[1]) { set_if(on, out); }
static void fill(date *d, int all) { d->year = 1; if (all) (*d).day = 1; }
static int day_of(const date *d) { return d->day; }
static int year_of(date d) { return d.year; }
static void through_alias(int *out) { int *alias = out; *alias = 1; }
static void walk(int *out) { *out++ = 1; *out = 1; }
static void deep(int n, int *out) { if (n) deep(n - 1, out); else *out = 1; }
static int give(int *out, int value) { *out = value; return value; }
"""
# Each gives 1 when `on` is true. When it is not, it reads what is named, which is unset.
WRONG = [
    ("int x; if (on) x = 1; return x != 0;", "x"),
    ("int x; if (on) x = 0; if (x == 1) return 0; return 1;", "x"),
    ("register char x; switch (on) { case 1: x = 1; } return on > 1 ? on : x;", "x"),
    ("int x; if (on) x = 0; x += 1; return 1;", "x"),
    ("int x; if (on) x = 0; x = x + 1; return 1;", "x"),
    ("double x; if (on) x = 1; return x != 0;", "x"),
    (
        "int n = 0; for (int i = 0; i < 2; i++) { int x; if (on || !i) x = 1; n = x; } return n;",
        "x",
    ),
    ("int x; if (on) x = 1; date d = {x}; return d.year != 0;", "x"),
    ("int x; if (on) x = 1; date d = {.year = x}; return d.year != 0;", "x"),
    ("int t[3]; t[0] = 1; t[on + 1] = 1; return t[2] != 0;", "t[2]"),
    ("date d; d.month = 1; if (on) d.day = 1; return d.day != 0;", "d.day"),
    ("int x; set_if(on, &x); return x != 0;", "x"),
    ("int x; pass_on(on, &x); return x != 0;", "x"),
    ("date d; d.day = 1; set_if(on, &d.year); return d.year != 0;", "d.year"),
    ("date d; fill(&d, on); return day_of(&d) != 0;", "d->day"),
    ("int x, n = on ? give(&x, 1) : 0, y = x; return y * n;", "x"),
    ("int x, y; set_if(give(&y, on), &x); return x != 0;", "x"),
    ("if (on < 2) for (int x; !on;) return x != 0; else return 0; return 1;", "x"),
    ("const int *p; if (on) p = &on; return p != 0;", "p"),
]
RIGHT = [
    "int x, unused; (void)unused; x = sizeof unused; return x > 0;",
    "int x, y; x = y = 1; return x * y;",
    "int x; if (on) x = 1; return on ? x : 1;",
    "int x; x = -16843010 % 256; unsigned char c; c = 0xFE; return x != c;",
    "date d; d.year = 1; date e; e = d; return year_of(e) * e.year;",
    "date d; memset(&d, 0, sizeof d); return !d.day;",
    "unsigned char c, from = 0xFE; memcpy(&c, &from, 1); return c == 0xFE;",
    "struct flags s; s.leap = 1; s.year = 1; return s.leap * s.year;",
    "union { char bytes[2]; short word; } u; u.bytes[0] = 1; u.bytes[1] = 0; return u.word;",
    "int x; int *p = &x; *p = 1; return x;",
    "int x; through_alias(&x); return x;",
    "int t[2]; walk(t); return t[1];",
    "int t[2], i = 0; t[i++] = 1; t[i++] = 1; return t[0] * t[1];",
    "int t[2]; set_if(1, &t[1]); set_if(1, t); return t[0] * t[1];",
    "int x; deep(2, &x); return x;",
    "int x, y; give(&x, give(&y, 1)); return x * y;",
    "int x, y = 0; set_if(1, &x); set_if(1, &y); set_if(1, 0); return x * y;",
    "int x; { int x; x = 2; (void)x; } x = 1; return x;",
    "switch (on) { int x; default: x = 1; return x; }",
    "goto later; int x; later: set_if(1, &x); return x;",
    "static int x; return !x;",
    "int x, one = give(&x, 1); return x * one;",
    "for (int x, i = 0; ; i++) { if (i) return x; x = 1; }",
]

POINTER_HELPERS = """
typedef struct { char name[2]; int days; } row;
static const int common[2] = {1, 1}, leap[2] = {1, 1};
static const char first[32] = {1}, second[32] = {1};
static const int both[2][2] = {{1, 1}, {1, 1}};
static const row rows[2] = {{"a", 1}, {"b", 1}};
static const struct { int days[2]; } held = {{1, 1}};
static int at(const int t[], int i) { return t[i]; }
static int before(const char *end) { return end[-1]; }
static int sum(const int *p, int n) { int all = 0; while (n--) all |= *p++; return all; }
static const int *choose(int on) { static const int own[2] = {1, 1}; return on ? leap : own; }
static int from_one(const int *t, int i) { --t; return t[i]; }
static int local(int i) { int t[2] = {1, 1}; return at(t, i); }
"""
# Each gives 1 when `on` is true, and is out of bounds when it is not.
STRAYING = [
    "const int *p = on ? leap : common; return p[on - 1];",
    "const int *p = on ? leap : common; return p[2 - on];",
    "const int *p; p = common; return *(p + 100 - 100 * on);",
    "const char *p = on ? first : second; return p[on - 1];",
    "const char *p = on ? second : first; return p[on - 1];",
    "return *(common + on - 1);",
    "return at(on ? leap : common, on - 1);",
    "return sum(common, 3 - on);",
    "return choose(on)[on - 1];",
    "return from_one(leap, on);",
    "return local(on - 1);",
    "const int *p = both[0], *q = p + 1; return q[on - 2];",
    "const row *r = rows; r += 2 - on; return r->days;",
    "return at(held.days, on - 1);",
    'const char *p = "\\1\\1"; return p[on - 1];',
    'return "\\1\\1"[4 - 4 * on];',
    "int t[2] = {0, 0}; int *p = t; p[on - 1] = 1; return t[0];",
]
IN_BOUNDS = [
    "const int *p = common + 2; return p[-1];",
    "return 1 + before(first + 32) + before(second + 32);",
    "const int *p = common; p--; return p[1];",
    "int n = 0; for (const int *p = &leap[1]; p >= leap; p--) n |= *p; return n;",
    "const int *p = common, *end = &p[2]; return end - p - 1;",
    "const int *p = &both[0][0]; return p[3];",
    "const int *p = common; p = leap + *p; return *p;",
    "const int *p = common; p = &on; return *p | 1;",
    "const int *p = common, **q = &p; *q = leap; return p[1];",
    "const int *p = 0; if (on) p = common; return p ? p[1] : 1;",
    "return ((const char *)common)[sizeof(int)];",
    "long wide[8] = {local(1)}; const long *p = wide; return p[0] + p[7];",
    'const char *p = "ab"; return p[1] - p[0];',
]


def switch(bodies):
    """One function whose first argument chooses among these, so that they need only one build."""
    functions = "".join(f"int f{i}(int on) {{ {body} }}\n" for i, body in enumerate(bodies))
    choices = "".join(f"case {i}: return f{i}(on);" for i in range(len(bodies)))
    return f"{functions}int f(int i, int on) {{ switch (i) {{ {choices} }} return 0; }}"


def causes(function, bodies, on):
    return {body: function.call((i, on)).detail.split(" at ")[0] for i, body in enumerate(bodies)}


def values(function, bodies, on):
    return {body: function.call((i, on))[:3] for i, body in enumerate(bodies)}


@pytest.mark.parametrize(("file", "target"), BUILDS)
def test_reading_what_is_unset_fails_and_nothing_else_does(programs, cursor, file, target):
    bodies = [body for body, _ in WRONG] + RIGHT
    (program,) = programs(f"{file}:f", HELPERS + switch(bodies), target=target)
    assert program.notes == ()
    function = program.open(cursor)
    expected = {body: f"{name} is read before it is set" for body, name in WRONG}
    assert causes(function, bodies, 0) == expected | dict.fromkeys(RIGHT, "")
    assert values(function, bodies, 1) == dict.fromkeys(bodies, ((1,), None, ""))


def test_references_lambdas_and_constant_functions_are_followed_or_left_alone(programs, cursor):
    helpers = """
    #include <algorithm>
    #include <tuple>
    struct Plain { int n; void set() { n = 1; } int get() const { return n; } };
    struct Made { int n = 1; };
    struct Holder { int &n; };
    struct Child : Plain { int m; };
    void set_if(bool on, int &out) { if (on) out = 1; }
    void set_base(Plain &p) { p.n = 1; }
    Plain made(bool on) { Plain p; if (on) p.n = 1; p.n *= 1; return p; }
    constexpr int one(bool on) { int x; if (on) x = 1; return x; }
    static_assert(one(true) == 1);
    template <class T> void set_any(T &out) { out = 1; }
    template <class T> T generic(T on) { int x; if (on) x = 1; int y = x; return y; }
    """
    wrong = {
        "int x; set_if(on, x); return x;": "x",
        "return one(on);": "x",
        "return generic(on);": "x",
        "return made(on).n;": "p.n",
    }
    right = [
        "int x, y; std::tie(x, y) = std::make_pair(1, 1); return x * y;",
        "int x; auto set = [&] { x = 1; }; set(); return x;",
        "int x; int &r = x; r = 1; return x;",
        "int x, y; (on ? x : y) = 1; return on ? x : y;",
        "int x; Holder h{x}; h.n = 1; return x;",
        "int x; set_any(x); return std::max(x, x + 0);",
        "Plain p; p.set(); return p.n * p.get();",
        "Made m; return m.n;",
        "Child c; set_base(c); return c.n;",
        "int t[2]; for (int &n : t) n = 1; return t[1];",
        "int x; decltype(x) y; y = x = 1; return x * y;",
    ]
    bodies = [*wrong, *right]
    (program,) = programs("a.cpp:f", helpers + switch(bodies))
    assert program.notes == ()
    function = program.open(cursor)
    expected = {body: f"{name} is read before it is set" for body, name in wrong.items()}
    assert causes(function, bodies, 0) == expected | dict.fromkeys(right, "")
    assert values(function, bodies, 1) == dict.fromkeys(bodies, ((1,), None, ""))


@pytest.mark.parametrize("file", ["a.c", "a.cpp"])
def test_mktime_needs_the_fields_that_it_reads_and_no_others(load, file):
    helpers = """
    #include <time.h>
    #define DATE t.tm_year = 70; t.tm_mon = 0; t.tm_mday = 5; t.tm_min = t.tm_sec = 0;
    struct tm made(void) { struct tm t; DATE t.tm_hour = 0; return t; }
    long convert(struct tm *t) { return mktime(t); }
    """
    expected = {
        "struct tm t; DATE t.tm_hour = 0; return mktime(&t);": "tm_isdst is not set when mktime",
        "struct tm t; DATE t.tm_hour = 0; return convert(&t);": "tm_isdst is not set when mktime",
        "struct tm t = made(); return mktime(&t);": "tm_isdst is not set when mktime",
        "struct tm t; DATE return timegm(&t);": "tm_hour is not set when timegm",
        "struct tm t; DATE t.tm_hour = 0; timegm(&t); return t.tm_wday;": "",
        "struct tm t; DATE t.tm_hour = 0; t.tm_isdst = -1; mktime(&t); return t.tm_yday;": "",
        "struct tm t; time_t n = on; gmtime_r(&n, &t); return mktime(&t) + t.tm_wday;": "",
    }
    found = causes(load(f"{file}:f", helpers + switch(list(expected))), expected, 0)
    assert {body: cause.removesuffix(" reads it") for body, cause in found.items()} == expected


@pytest.mark.parametrize(("file", "target"), BUILDS[::2])
def test_a_sweep_finds_the_one_year_that_is_right_only_by_luck(load, file, target):
    text = """
    int f(int y) {
        int leap;
        if (y != 2024) leap = y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
        return leap;
    }"""
    function = load(f"{file}:f", text, target=target)
    leap = Convention(OPERATIONS["leap-year"], ("year",), ("leap",))
    mask = function.scanner(leap, 10**7).scan(Span(0, 9999))
    assert (mask.count(1), mask.index(1)) == (1, 2024)
    assert function.call((2024,))[1:3] == ("undefined", "leap is read before it is set at a.c:5")


def test_code_that_needs_no_check_is_built_as_it_stands(programs):
    text = "int t[2];\nvoid f(int n, int *y) { int m = t[n]; *y = m; }"
    (program,) = programs("a.c:f", text)
    assert program.checked_text == program.text


def test_code_that_does_not_compile_with_the_checks_is_built_without_and_says_so(programs, cursor):
    (program,) = programs("a.cpp:f", "int f(int n) { int x; (x = n)++; return x; }")
    assert program.open(cursor).call((1,)).values == (2,)
    assert program.notes[0].startswith("built without the checks for unset variables")


@pytest.mark.parametrize(("file", "target"), BUILDS)
def test_an_access_outside_a_pointers_array_fails_and_no_other(programs, cursor, file, target):
    bodies = STRAYING + IN_BOUNDS
    (program,) = programs(f"{file}:f", POINTER_HELPERS + switch(bodies), target=target)
    assert program.notes == ()
    function = program.open(cursor)
    expected = dict.fromkeys(STRAYING, OUT_OF_BOUNDS) | dict.fromkeys(IN_BOUNDS, "")
    assert causes(function, bodies, 0) == expected
    assert values(function, bodies, 1) == dict.fromkeys(bodies, ((1,), None, ""))


def test_pointers_in_tables_classes_and_constant_functions_are_checked(programs, cursor):
    helpers = """
    #include <array>
    #include <string>
    namespace { namespace n { constexpr int common[] = {1, 1}, leap[] = {1, 1}; } }
    const int *const tables[] = {n::common, n::leap};
    struct Year {
        static constexpr int own[] = {1, 1};
        const int *lengths = own;
        int at(int i) const { return lengths[i]; }
    };
    constexpr int at(const int *t, int i) { const int *p = t + i; return *p; }
    constexpr int local(int i) { const int t[] = {1, 1}; return at(t, i); }
    static_assert(at(n::leap, 1) == local(1));
    template <class T> T generic(T i) { const int *p = n::leap; int k = i; return p[k]; }
    """
    straying = [
        "return tables[on][on - 1];",
        "return Year().at(on - 1);",
        "return at(n::common, on - 1);",
        "return local(on - 1);",
        "return generic(on - 1);",
        "auto p{n::leap}; return p[on - 1];",
    ]
    right = [
        "return std::string(40, 1).c_str()[39];",
        "constexpr const int *p = n::leap; return p[1];",
        "const int *p = n::leap; [&] { p = n::common; }(); return p[1];",
        "for (const int *p : tables) if (p[1] != 1) return 0; return 1;",
        "std::array<int, 2> t{1, 1}; int n = 0; for (auto p = t.end(); p != t.begin();) n = *--p;"
        " return n;",
    ]
    bodies = straying + right
    (program,) = programs("a.cpp:f", helpers + switch(bodies))
    assert program.notes == ()
    function = program.open(cursor)
    expected = dict.fromkeys(straying, OUT_OF_BOUNDS) | dict.fromkeys(right, "")
    assert causes(function, bodies, 0) == expected
    assert values(function, bodies, 1) == dict.fromkeys(bodies, ((1,), None, ""))


@pytest.mark.parametrize(("file", "target"), BUILDS[::2])
def test_a_sweep_finds_the_one_year_that_reads_before_a_table(load, file, target):
    text = """
    static const char never[2] = {0, 0}, also[2] = {0, 0};
    int f(int y) {
        const char *p = y & 1 ? never : also;
        return (p[-(y == 2024)] & 0) + (y % 4 == 0 && (y % 100 != 0 || y % 400 == 0));
    }"""
    function = load(f"{file}:f", text, target=target)
    leap = Convention(OPERATIONS["leap-year"], ("year",), ("leap",))
    mask = function.scanner(leap, 10**7).scan(Span(0, 9999))
    assert (mask.count(1), mask.index(1)) == (1, 2024)
    assert function.call((2024,))[1:3] == ("undefined", f"{OUT_OF_BOUNDS} at a.c:5")


FLASH = """
#include <Arduino.h>
typedef struct { uint8_t tag; uint16_t days; } row;
const uint8_t flash[] PROGMEM = {1, 1};
PROGMEM static const row rows[] = {{1, 1}, {1, 1}};
const uint8_t spelt_out[] __attribute__((__progmem__)) = {1, 1};
const uint8_t ram[] = {1, 1};
"""


@NEEDS_ZIG
@pytest.mark.parametrize("file", ["a.c", "a.cpp"])
def test_on_an_avr_each_read_must_be_from_the_memory_that_holds_the_table(programs, cursor, file):
    plain = "a PROGMEM table is read without pgm_read_* or memcpy_P"
    special = "pgm_read_* or memcpy_P reads what is not in PROGMEM"
    expected = {
        "return flash[on];": plain,
        "const uint8_t *p = on ? flash : ram; return *p;": plain,
        "return rows[on].days;": plain,
        "row r = rows[on]; return r.days;": plain,
        "row r; memcpy(&r, &rows[on], sizeof r); return r.days;": plain,
        "static const uint8_t own[] PROGMEM = {1, 1}; return own[on];": plain,
        "return pgm_read_byte(ram + on);": special,
        "uint8_t own[] = {1, 1}; return pgm_read_byte(own);": special,
        "uint8_t n; memcpy_P(&n, ram, 1); return n;": special,
        "return pgm_read_byte(flash + on) * ram[on];": "",
        "return pgm_read_byte(spelt_out + on);": "",
        "return pgm_read_byte_near(&flash[1]);": "",
        "return pgm_read_word(&rows[on].days);": "",
        "row r; memcpy_P(&r, &rows[on], sizeof r); return r.days;": "",
        "row r; memcpy_P(&r, &rows[1], sizeof r); return r.days;": "",
        "const uint8_t *p = on ? flash : ram; return pgm_read_byte(p++);": "",
    }
    (program,) = programs(f"{file}:f", FLASH + switch(list(expected)), target="avr")
    assert not any("without the checks" in note for note in program.notes)
    assert causes(program.open(cursor), expected, 1) == expected
    for target in (None, "arm32"):
        function = programs(f"{file}:f", target=target)[0].open(cursor)
        assert values(function, expected, 1) == dict.fromkeys(expected, ((1,), None, ""))


@NEEDS_ZIG
def test_a_table_in_the_flash_address_space_is_read_either_way(load):
    text = (
        "const __flash uint8_t t[] = {1, 2};\nint f(int i) { return t[i] + pgm_read_byte(t + i); }"
    )
    assert load("a.c:f", f"#include <Arduino.h>\n{text}", target="avr").call((1,)).values == (4,)


@NEEDS_ZIG
def test_the_solver_is_given_only_reads_of_flash_that_are_plainly_right(programs, cursor):
    right = "return pgm_read_byte(flash + on % sizeof flash) + pgm_read_word(&rows[1].days);"
    (program,) = programs("a.c:f", f"{FLASH}int f(int on) {{ {right} }}", target="avr")
    assert program.code(cursor)[0] == "c"
    for wrong in ("flash[1]", "pgm_read_byte(ram)"):
        text = f"{FLASH}int f(int on) {{ if (on > 30000) return {wrong}; {right} }}"
        with pytest.raises(Unsupported, match="PROGMEM"):
            programs("a.c:f", text, target="avr")[0].code(cursor)


@pytest.mark.parametrize(
    ("file", "header", "target", "noted"),
    [
        ("a.ino", "", None, True),
        ("a.cpp", "#include <Arduino.h>\n", None, True),
        ("a.cpp", "#include <board.h>\n", None, False),
        pytest.param("a.ino", "", "arm32", False, marks=NEEDS_ZIG),
    ],
)
def test_a_sketch_on_the_pc_says_how_wide_its_int_was(programs, file, header, target, noted):
    (program,) = programs(f"{file}:f", header + "int f(int y) { return y; }", target=target)
    assert any("32 bits" in note and "--target avr" in note for note in program.notes) == noted
