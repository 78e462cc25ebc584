from pathlib import Path

import pytest

BODY = "{ return y + m; }"
F = f"int f(int y, int m) {BODY}"


@pytest.fixture
def comment(programs):
    return lambda *subject, **options: programs(*subject, **options)[0].signature.comment


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"/* January is 1. */\n{F}", "January is 1."),
        (f"// One.\n// Two.\nstatic inline\n{F}", "One.\nTwo."),
        (f"/**\n * One.\n *\n * @param m 1-12\n **/\n{F}", "One.\n\n@param m 1-12"),
        (f"/********/\n/*! One. */\n/********/\n{F}", "One."),
        (f"/// One.\r\n/// Two.\r\n{F}", "One.\nTwo."),
        (f"int g;\n\n/* One. */\n\n{F}", "One."),
        (f"{F} // One.\n// The next.\nint g;", "One."),
        ("int f(int y, int m)\n{\n    /* One. */\n    y++; // Not this.\n    return m;\n}", "One."),
        ("int f(int y, int m) // One.\n{\n    return m;\n}", "One."),
        ('/* Année. */\nint f(int y, int m) { return "/* no */"[m]; }', "Année."),
        (f"/* Copyright 2020 A. Author */\n/* One. */\n{F}", "One."),
        (f"/* Days until the licence ends. */\n{F}", "Days until the licence ends."),
    ],
)
def test_a_functions_own_comments_are_given_without_their_marks(comment, text, expected):
    assert comment("a.c:f", text) == expected


@pytest.mark.parametrize(
    "text",
    [
        f"// SPDX-License-Identifier: MIT\n// Months are my own work.\n{F}",
        f"/* About the whole file. */\n\n{F}",
        f"int g; // About g.\n{F}",
        f"/* About g. */\nint g(int y) {{\n    return y; // Still g.\n}}\n{F}",
        f"/* About the macro. */\n#define BASE 1\n{F}",
        f"int g;\n/* Far above. */\n\n\n{F}",
        "/* About the maker. */\n#define MAKE(name) int name##f(int y) { return y; }\nMAKE()",
    ],
)
def test_comments_about_other_things_are_left_out(comment, text):
    assert comment("a.c:f", text) == ""


@pytest.mark.parametrize(
    "head",
    [
        "int f(int y /* full */, int m /* 1-12 */)",
        "int f(/* full */ int y, /* 1-12 */ int m)",
        "int f(int y,  // full\n      int m)  // 1-12\n",
        "int f(\n    // full\n    int y,\n    // 1-12\n    int m)",
        "int f(y, m)\n    int y; /* full */\n    int m; /* 1-12 */\n",
    ],
)
def test_each_parameters_comment_is_a_line_with_its_name(comment, head):
    assert comment("a.c:f", f"{head} {BODY}") == "y: full\nm: 1-12"


def test_a_header_describes_the_function_and_its_structs(comment):
    Path("a.h").write_text("""
    typedef struct {        // About the struct.
        short year;         // Since 1900,
                            // as in tm.
        /* 0-11 */
        char month : 5;
        char day;           ///< From 1.
        char hour, minute;  // UTC
        const char *name;   // No number.
    } date;
    struct other { int month; /* 1-12 */ };
    /* Monday = 0. */
    int f(const date *when /* never null */); // Quick.
    /* Sunday = 0. */
    int g(const date *when);""")
    text = '#include "a.h"\n// By Zeller.\nint f(const date *d) { return d->day; }'
    assert comment("a.c:f", text).split("\n") == [
        *("By Zeller.", "Monday = 0.", "Quick.", "d: never null", "year: Since 1900, as in tm."),
        *("month: 0-11", "day: From 1.", "hour, minute: UTC"),
    ]


def test_a_template_and_a_member_have_their_comments(comment):
    text = """
    // Any width.
    template <class T>
    T f(T y) { return y; }
    class C {
      public:
        // Declared.
        static int g(int y);
    };
    // Defined.
    int C::g(int y) { return y; }"""
    assert comment("a.cpp:f<long>", text) == "Any width."
    assert comment("a.cpp:C::g") == "Defined.\nDeclared."


def test_a_call_has_the_comments_of_the_overloads_that_it_calls(comment):
    text = """
    struct Date {
        // From seconds.
        Date(long n) : n(n) {}
        // Months from 1.
        Date(int y, int m) : n(y + m) {}
        // Sunday is 0.
        int weekday() const { return n; }
        long n;
    };"""
    expected = "Sunday is 0.\nMonths from 1."
    assert comment("a.cpp:Date", text, call="Date(year, month).weekday()") == expected
    assert comment("a.cpp:Date", call="Date(year, month + 1).weekday()") == ""


def test_each_overload_has_its_own_comment_and_parameter_types(programs):
    text = """
    struct Date { int year, month; };
    // One.
    int f(int year) { return year; }
    // Two.
    void f(long n, Date &date) { date.year += n; }
    int f(void *data) { return 0; }
    int g(int year) { return year; }
    int g(void *data) { return 0; }"""
    found = [(p.signature.overload, p.signature.comment) for p in programs("a.cpp:f", text)]
    assert found == [("(int)", "One."), ("(long, Date &)", "Two."), ("(long, Date &)", "Two.")]
    assert programs("a.cpp:g")[0].signature.overload == ""
