"""What is made of a file without running it."""

from pathlib import Path

import pytest

from dayproof.errors import DayproofError
from dayproof.subjects.javascript import listing, tsconfig
from dayproof.subjects.javascript.calling import date_fields, forms
from dayproof.subjects.javascript.calling.shapes import ZONE_MARK
from dayproof.subjects.javascript.reading import definitions
from dayproof.subjects.javascript.reading.reach import Reach
from dayproof.subjects.javascript.reading.source import Source

DATE = 'new Date("0001-02-03T04:05:06.007")'


def read(text, name="f", file="a.ts"):
    source = Source(Path(file), text)
    found = definitions.named(name, source.definitions)
    return source, found, Reach(found.scope, found.function)


def test_every_way_to_define_a_function_is_listed():
    text = """
        export function a(year) {}
        const b = (x) => 1, c = function () {};
        class K { constructor(y){} d() {} static e() {} get g() {} set g(v) {} #h() {} i = () => 1 }
        const util = { j() {}, deep: { k: () => 1 } };
        K.prototype.l = function () {};
        exports.m = () => 1;
        module.exports = { n() {} };
        (function () { function o() {} })();
        function Page() { const p = () => 1; return <p>{p()}</p>; }
        export default function () {}
    """
    assert {each.name for each in listing.list_functions(Path("a.jsx"), text)} == {
        *("a", "b", "c", "K.d", "K.e", "K.g", "K.#h", "K.i", "util.j", "util.deep.k", "K.l"),
        *("m", "n", "o", "Page.p", "default"),
    }


def test_a_listed_function_has_its_line_types_and_comment():
    text = (
        "/** Adds days. */\nexport function add(date: string, n: number): string;\n"
        "export function add(date: Date | string, n = 1): unknown { return 0; }"
    )
    (found,) = listing.list_functions(Path("a.ts"), text)
    assert (found.line, found.comment, found.result) == (3, "Adds days.", "unknown")
    assert found.parameters == (("date", "Date | string", False), ("n", "", True))


@pytest.mark.parametrize("text", ["function (", "\0class {", "x = " + "(" * 5000, "a." * 9000])
def test_any_text_can_be_listed(text):
    assert list(listing.list_functions(Path("a.js"), text)) == []


def test_a_name_that_two_classes_have_is_refused():
    with pytest.raises(DayproofError, match=r"name one of A\.f, B\.f"):
        read("class A { f() {} } class B { f() {} }")


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ("function f(y, m, d) {}", "f(1, 2, 3)"),
        ("function f(x: Date, n: number, options?: O) {}", f"f({DATE}, 8)"),
        ("function f(x) { return x.getDay(); }", f"f({DATE})"),
        ("const g = (y) => y.getDay(); const f = (x) => g(x);", f"f({DATE})"),
        ("function f(date) { return date.split('-'); }", 'f("1")'),
        ("/** @param {string} date */ function f(date) {}", 'f("1")'),
        ("function f(ts) { return new Date(ts * 1000); }", "f(1)"),
        ("const f = (year) => year % 4n === 0n;", "f(1n)"),
        ("const f = ({ month, year }) => 0;", "f({ month: 1, year: 2 })"),
        ("const f = ([y, m, d]) => 0;", "f([1, 2, 3])"),
        ("interface D { y: number; m: number; z?: Z } const f = (x: D) => 0;", "f({ y: 1, m: 2 })"),
        ("function f(date, locale = 'en', days = 1) { date.getDay() }", f"f({DATE}, undefined, 8)"),
        ("import d from 'dayjs'; const f = (x: Dayjs) => x;", f"f(dayjs({DATE}))"),
        ("class A { constructor(y, m, d) {} f(n) { return this; } }", "new A(1, 2, 3).f(4)"),
        ("class A { constructor(db) {} f(year) { return 1; } }", "A.prototype.f(1)"),
        ("Date.prototype.f = function () { return this.getDay(); };", f"{DATE}.f()"),
    ],
)
def test_the_likeliest_call(text, call):
    source, found, _ = read(text)
    shown = forms.forms_of(found, source)[0].call.shown
    assert shown.replace(ZONE_MARK, "").format(*range(1, 20)) == call


@pytest.mark.parametrize("call", ["f(year", "year); (month", "let x = year", "x" * 2001])
def test_a_call_must_be_one_short_expression(call):
    with pytest.raises(DayproofError, match="--call"):
        forms.from_call(call, "g")


def test_a_call_tells_its_variables_from_properties():
    call = forms.from_call("f({ year, month: month - 1 }).day + 'day'", "g").call
    assert [slot.name for slot in call.slots] == ["year", "month"]
    assert call.shown.format(2024, 2) == "g({ year: 2024, month: 2 - 1 }).day + 'day'"


@pytest.mark.parametrize(
    ("body", "reading"),
    [
        ("const r = new Date(date); r.setDate(r.getDate() + 1); return r;", "local local"),
        ("const r = new Date(date); r.setUTCDate(1); return r;", "utc utc"),
        ("return new Date(Date.UTC(date.getFullYear(), date.getMonth(), 1));", "local utc"),
        ("return new Date(date.getUTCFullYear(), date.getUTCMonth(), 1);", "utc local"),
        ("return Math.floor(date.getTime() / 864e5);", "utc utc"),
        ("return new Date(date.getTime() + 864e5); // Not getUTCDate.", "local local assumed"),
    ],
)
def test_the_code_says_by_which_fields_its_dates_are_read(body, reading):
    source, found, reach = read(f"function f(date) {{ {body}\n}}")
    got = date_fields.reading_of(found, source, reach, forms.forms_of(found, source)[0])
    assert [got.arguments, got.result, *["assumed"] * got.is_assumed] == reading.split()


def test_a_function_needs_what_it_names_and_what_may_change_that():
    _, _, reach = read("""
        import React from "react";
        const table = [];
        const year = 1;
        function fill() { table.push(31); }
        fill();
        function f(year) { return table[year]; }
        document.title = "x";
        Date.prototype.unrelated = () => 1;
        module.exports = { f };
    """)
    starts = [each.text.decode()[:11] for each in reach.statements]
    assert starts == ["const table", "function fi", "fill();", "function f("]
    assert reach.is_pure


@pytest.mark.parametrize(
    "text",
    [
        "const f = () => new Date();",
        "const g = () => Intl; const f = () => g();",
        "import g from 'g'; const f = () => g();",
        "const g = require('g'); const f = () => g();",
        "let offset; offset = new Date(); const f = () => offset;",
    ],
)
def test_code_that_can_reach_the_zone_is_not_pure(text):
    assert not read(text)[2].is_pure


def test_an_alias_is_found_through_a_configuration_that_is_extended(project):
    project.write("base.json", '{"compilerOptions": {"paths": {"@/*": ["src/*"],}}} // "a"')
    project.write("app/tsconfig.json", '/* x */ {"extends": "../base"}')
    (place,) = tsconfig.places_of("@/lib/a", project.folder / "app/b.ts")
    assert place.resolve() == project.folder / "src/lib/a"
