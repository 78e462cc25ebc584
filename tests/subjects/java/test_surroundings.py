"""What is read from a method's source about the clock and about zones."""

from pathlib import Path

import pytest

from dayproof.subjects.java.clock import clock_read, may_use_zone
from dayproof.subjects.java.forms import forms_of
from dayproof.subjects.java.sources import Sources
from dayproof.subjects.java.syntax import Unit

NOW = "Calendar c = Calendar.getInstance();"
LENGTH = "return c.getActualMaximum(Calendar.DATE);"


@pytest.fixture
def form_of(tmp_path, in_a_class):
    """The likeliest way to call `f`."""

    def form(members):
        unit = Unit(Path(tmp_path, "Dates.java"), in_a_class(members))
        (method,) = (each for each in unit.classes[0].members if each.name == "f")
        return forms_of(method, Sources(unit, [tmp_path]))[0]

    return form


@pytest.mark.parametrize(
    ("body", "more", "words"),
    [
        ("return LocalDate.now().getYear();", "", "LocalDate.now"),
        ("return g();", "static int g() { return new Date().getYear(); }", "new Date()"),
        (
            "return (int) T;",
            "static long T = System.currentTimeMillis();",
            "System.currentTimeMillis",
        ),
        ("return y;", "static LocalDate unused() { return LocalDate.now(); }", ""),
        (f"{NOW} c.set(y, 1, 1); {LENGTH}", "", ""),
        (f"{NOW} c.clear(); c.set(Calendar.YEAR, y); {LENGTH}", "", ""),
        (f"{NOW} c.set(Calendar.YEAR, y); {LENGTH}", "", "Calendar.getInstance"),
        (f"{NOW} if (y > 0) c.clear(); {LENGTH}", "", "Calendar.getInstance"),
        (f"{NOW} c.set(y, 1, 1); return (int) c.getTimeInMillis();", "", "Calendar.getInstance"),
        ("return new GregorianCalendar().isLeapYear(y) ? 1 : 0;", "", ""),
    ],
)
def test_the_clock_is_read_unless_its_time_is_overwritten(form_of, body, more, words):
    assert clock_read(form_of(f"static int f(int y) {{ {body} }} {more}").members) == words


@pytest.mark.parametrize(
    ("method", "zone"),
    [
        (f"int f(Date d) {{ {NOW} c.setTime(d); {LENGTH} }}", ""),
        ("int f(Date d) { return Library.weekday(d); }", ""),
        ("long f(Date d) { return d.getTime() / 86400000; }", "UTC"),
        ("long f(Date a, Date b) { return (b.getTime() - a.getTime()) / 86400000; }", ""),
        ("int f(Instant t) { return t.atZone(ZoneOffset.UTC).getYear(); }", "UTC"),
        ('int f(Instant t) { return t.atZone(ZoneId.of("Asia/Tokyo")).getYear(); }', "Asia/Tokyo"),
        ("int f(Instant t) { return t.atZone(ZoneId.systemDefault()).getYear(); }", ""),
    ],
)
def test_a_moment_has_its_date_in_the_zone_that_the_code_uses(form_of, method, zone):
    assert form_of(f"static {method}").zone == zone


def test_only_code_with_no_way_to_the_zone_is_spared_the_zones(form_of):
    plain = form_of("static LocalDate f(LocalDate d) { return d.plusDays(1); }")
    old = form_of("static int f(int y) { return new GregorianCalendar(y, 0, 1).get(7); }")
    assert not may_use_zone(plain, has_libraries=False)
    assert may_use_zone(plain, has_libraries=True)
    assert may_use_zone(old, has_libraries=False)
