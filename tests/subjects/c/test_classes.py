"""Constructors and methods are called with no `--call`."""

from pathlib import Path

import pytest

DATE = """
class Date {
    long packed;
public:
    Date() : packed(0) {}
    explicit Date(long count) : packed(count) {}
    Date(int year, int month, int day) : packed(year * 10000L + month * 100 + day) {}
    int year() const { return packed / 10000; }
    int month() const { return packed / 100 % 100; }
    int day() const { return packed % 100; }
    int sum() const { return year() + month() + day(); }
    void step() { packed++; }
    void set(long count) { packed = count; }
    Date plus(int days) const { return Date(packed + days); }
    long minus(const Date &other) const { return packed - other.packed; }
    int twice(int year) { return 2 * year; }
    Date operator+(int days) const { return plus(days); }
    Date &operator++() { step(); return *this; }
};
"""


@pytest.mark.parametrize(
    ("method", "arguments", "shown", "values"),
    [
        ("sum", (2000, 3, 4), "Date(2000, 3, 4).sum()", (2007,)),
        ("step", (2000, 3, 4), "Date(2000, 3, 4).step()", (2000, 3, 5)),
        ("set", (20010203,), "Date().set(20010203)", (2001, 2, 3)),
        ("plus", (2000, 3, 4, 5), "Date(2000, 3, 4).plus(5)", (2000, 3, 9)),
        ("minus", (1, 1, 9, 1, 1, 2), "Date(1, 1, 9).minus(Date(1, 1, 2))", (7,)),
        ("twice", (2000,), "Date().twice(2000)", (4000,)),
        ("Date", (20010203,), "Date(20010203)", (2001, 2, 3)),
        ("operator+", (2000, 3, 4, 5), "Date(2000, 3, 4).operator+(5)", (2000, 3, 9)),
        ("operator++", (2000, 3, 4), "Date(2000, 3, 4).operator++()", (2000, 3, 5)),
    ],
)
def test_an_object_is_made_by_its_constructor_and_read_by_its_getters(
    programs, cursor, method, arguments, shown, values
):
    found = programs(f"date.hpp:Date::{method}", DATE)
    program = next(each for each in found if len(each.signature.arguments) == len(arguments))
    assert program.signature.template.format(*arguments) == shown
    assert program.open(cursor).call(arguments).values == values


def test_a_struct_with_no_constructor_is_filled_in(load):
    text = "struct D { int year, month, day; int f() const { return year - month - day; } };"
    assert load("a.cpp:D::f", text).call((2000, 3, 4)).values == (1993,)


def test_a_constructor_may_be_in_another_file(load):
    Path("d.h").write_text("class D { int n; public: D(int year, int month, int day); int f(); };")
    Path("b.cpp").write_text('#include "d.h"\nD::D(int y, int m, int d) : n(y + m + d) {}')
    function = load("a.cpp:D::f", '#include "d.h"\nint D::f() { return -n; }')
    assert function.call((2000, 3, 4)).values == (-2007,)


def test_an_operator_with_an_equals_sign_does_not_hide_the_members_after_it(project):
    project.write(
        "a.cpp",
        """
        struct Year {
            Year(int year) : number(year) {}
            void operator+=(int years) { board_log(); number += years; }
            bool operator==(Year other) const { return board_equal(number, other.number); }
            bool isLeap() const { return number % 4 == 0; }
            int number;
        };
        """,
    )
    assert project.run("sweep", "a.cpp:Year::isLeap", years="1901..2099").verdict == "pass"
