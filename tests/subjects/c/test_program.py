import subprocess
import sys
from pathlib import Path

import pytest
from msgspec.structs import replace

from dayproof.calendars import GREGORIAN, JULIAN
from dayproof.calendars.epochs import EPOCHS
from dayproof.errors import InternalError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import DATE, TIME
from dayproof.operations.style import SUNDAY_0
from dayproof.spans import Span
from dayproof.subjects.c.loops import MIN_KERNEL_INPUTS, MIN_UNROLLED_INPUTS
from dayproof.subjects.interface import AT, WIDTH, Function

DAYS = Convention(OPERATIONS["days"], DATE, ("count",))
LEAP = Convention(OPERATIONS["leap-year"], ("year",), ("leap",))
RATA_DIE = """
static long rd(long y, int m, int d) {
    y += 4000 - (m < 3);
    return 365 * y + y / 4 - y / 100 + y / 400 + (153 * ((m + 9) % 12) + 2) / 5 + d - 1461276;
}
"""


def failures(function, convention, span, inputs=MIN_KERNEL_INPUTS):
    scanner = function.scanner(convention, inputs)
    assert scanner.path == "c"
    mask = scanner.scan(span)
    return [convention.scale.format(span.first + i) for i, failed in enumerate(mask) if failed]


@pytest.mark.parametrize(
    ("body", "kind", "detail"),
    [
        ("return n * 1000000000;", "undefined", "signed overflow at a.c:4"),
        ("int unused = n * 1000000000; return 1;", "undefined", "signed overflow"),
        ("return 1 / (n - 12);", "undefined", "division by zero"),
        ("return 1 << 3 * n;", "undefined", "shift out of range"),
        ("static const int t[12] = {1}; return t[n];", "undefined", "index out of bounds"),
        ("static const int t[12] = {1}; return *(t + n);", "undefined", "out-of-bounds pointer"),
        ("return n * 1e9;", "undefined", "too large for an integer"),
        ("if (n < 12) return 1;", "undefined", "no return value"),
        ("return n < 12 ? 1 : *(volatile int *)64;", "crash", "SIGSEGV"),
        ("volatile char big[999] = {0}; return n < 12 ? 1 : f(n) + big[0];", "crash", "SIGSEGV"),
        ("if (n == 12) abort(); return 1;", "crash", "SIGABRT"),
        ("assert(n < 12); return 1;", "crash", "assertion failed: n < 12 at a.c:4"),
    ],
)
def test_a_failing_call_is_named_and_the_next_one_works(load, body, kind, detail):
    function = load("a.c:f", f"#include <assert.h>\nvoid abort(void);\nint f(int n) {{\n{body} }}")
    for _ in range(2):
        outcome = function.call((12,))
        assert outcome.kind == kind
        assert detail in outcome.detail
        assert function.call((0,)).kind is None


def test_an_index_past_a_standard_array_is_undefined(load):
    text = "#include <array>\nstd::array<int, 2> t{1, 2};\nint f(int n) { return t[n]; }"
    assert load("a.cpp:f", text).call((2,)).kind == "undefined"


def test_a_null_result_raises(load):
    text = "struct d { int y; } d;\nstruct d *f(int n) { return n ? &d : 0; }"
    assert load("a.c:f", text).call((0,)).kind == "raises"


def test_an_exception_raises_in_a_call_and_in_a_scan(load):
    text = """
    #include <exception>
    struct Late : std::exception { const char *what() const noexcept { return "too late"; } };
    bool f(int y) { if (y == 1500) throw Late(); return y % 4 == 0; }"""
    function = load("a.cpp:f", text)
    assert function.call((1500,))[1:3] == ("raises", "C++ exception: too late")
    assert failures(function, replace(LEAP, calendar=JULIAN), Span(0, 3000)) == ["1500-01-01"]


@pytest.mark.parametrize("inputs", [1, MIN_KERNEL_INPUTS, MIN_UNROLLED_INPUTS])
def test_a_scan_marks_exactly_the_days_that_fail(load, inputs):
    text = """
    long f(int y, int m, int d) {
        int unused = (y == 7 && m == 3 && d == 9) + 2147483647;
        return rd(y, m, d) + (y == -4 && m == 2 && d == 29) + (y == 101 && m == 1 && d == 2);
    }"""
    span = Span(GREGORIAN.day_number(-401, 6, 7), GREGORIAN.day_number(101, 1, 2))
    found = failures(load("a.c:f", RATA_DIE + text), DAYS, span, inputs)
    assert found == ["-0004-02-29", "0007-03-09", "0101-01-02"]


FACTS = """
void f(long seconds, int *weekday, int *yday, int *week, int *iso_year, int *hour, int *other) {
    struct tm t;
    char text[40];
    gmtime_r(&seconds, &t);
    strftime(text, sizeof text, "%V %G", &t);
    sscanf(text, "%d %d", week, iso_year);
    *weekday = t.tm_wday, *yday = t.tm_yday, *hour = t.tm_hour, *other = 99;
    if (seconds == 951868800 - 1) ++*hour;
}"""


@pytest.mark.parametrize("inputs", [1, MIN_KERNEL_INPUTS])
def test_the_loops_know_every_fact_and_try_the_last_instant(programs, cursor, inputs):
    program = programs("a.c:f", f"#include <stdio.h>\n#include <time.h>\n{FACTS}")[0]
    convention = Convention(
        OPERATIONS["iso-week"],
        ("count",),
        ("weekday", "yday", "iso_week", "iso_year", "hour", "_"),
        epoch=EPOCHS["unix"],
        unit="seconds",
        day_of_year_base=0,
        weekdays=SUNDAY_0,
    )
    span = convention.scale.years(1890, 2030)
    assert failures(program.open(cursor), convention, span, inputs) == ["2000-02-29"]


@pytest.mark.parametrize("inputs", [1, MIN_KERNEL_INPUTS])
def test_months_are_scanned_with_their_bases(load, inputs):
    text = "int f(int m, int y) { return m == 1 ? 28 + (y % 4 == 0) : 30 + (5546 >> (m + 1) & 1); }"
    lengths = Convention(
        OPERATIONS["month-length"], ("month", "year"), ("length",), year_base=1900, month_base=0
    )
    function, span = load("a.c:f", text), lengths.scale.years(1801, 2199)
    assert failures(function, lengths, span, inputs) == ["1900-02-01", "2100-02-01"]
    assert failures(function, replace(lengths, calendar=JULIAN), span, inputs) == []


def test_the_loops_agree_with_plain_calls_on_halves_and_times(load):
    text = """
    double f(int y, int m, int d, int hour) { return y % 5 ? rd(y, m, d) + 1721424.5 : 0.0 / 0; }
    long g(int y, int m, int d, int h, int mi, int s) {
        return (rd(y, m, d) - 719163) * 86400 + h * 3600 + mi * 60 + s * (y != 1970);
    }"""
    span = DAYS.scale.years(1966, 1973)
    for name, convention in {
        "f": replace(DAYS, arguments=(*DATE, "_"), epoch=EPOCHS["jd"]),
        "g": replace(DAYS, arguments=DATE + TIME, epoch=EPOCHS["unix"], unit="seconds"),
    }.items():
        function = load(f"a.c:{name}", RATA_DIE + text)
        mask = function.scanner(convention, MIN_KERNEL_INPUTS).scan(span)
        assert mask == Function.scanner(function, convention, 1).scan(span)
        assert mask.count(1) == 365


def test_a_failure_that_does_not_repeat_still_marks_its_year(load):
    text = """
    #include <stdlib.h>
    int f(int y) {
        if (y == 1203 && !getenv("DAYPROOF_TEST_ONCE")) return !setenv("DAYPROOF_TEST_ONCE", "", 1);
        if (y == 1204) unsetenv("DAYPROOF_TEST_ONCE");
        return y % 4 == 0;
    }"""
    julian = replace(LEAP, calendar=JULIAN)
    assert failures(load("a.c:f", text), julian, Span(0, 2000)) == ["1203-01-01"]


def test_years_beyond_the_loops_arithmetic_are_still_scanned(load):
    function = load("a.c:f", "int f(long y) { return y % 4 == 0; }")
    last = 2**63 - 1
    assert failures(function, LEAP, Span(last - 50, last)) == [f"{last - 7}-01-01"]


def test_a_loop_that_parts_from_the_oracle_stops_the_run(load, miscounting_calendar):
    miscounted = replace(LEAP, calendar=miscounting_calendar)
    scanner = load("a.c:f", "int f(int y) { return y % 4 == 0; }").scanner(miscounted, 10**6)
    with pytest.raises(InternalError):
        scanner.scan(Span(1, 2000))


def test_the_cursor_follows_a_scan(load, cursor):
    scanner = load("a.c:f", "int f(int y) { return 0; }").scanner(LEAP, 1)
    assert cursor[WIDTH] == 0
    scanner.scan(Span(1, 50))
    assert (cursor[AT], cursor[WIDTH]) == (49, 1)


def run_python(script):
    prelude = """
import os, signal, sys
from dayproof.operations.style import SUNDAY_0
from dayproof.options import Options
from dayproof.operations.style import SUNDAY_0
from dayproof.subjects.c import source
cursor = memoryview(bytearray(24)).cast("q")
"""
    command = [sys.executable, "-c", prelude + script]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


def test_the_optimiser_does_not_remove_an_endless_loop():
    Path("a.cpp").write_text("int f(int y) { for (int i = y; i == 1501;) {} return y % 4 == 0; }")
    done = run_python("""
import threading, time
from dayproof.operations.style import SUNDAY_0
from dayproof.operations.convention import Convention
from dayproof.operations.style import SUNDAY_0
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.style import SUNDAY_0
from dayproof.spans import Span
leap = Convention(OPERATIONS["leap-year"], ("year",), ("leap",))
scanner = source.prepare(Options(subject="a.cpp:f"))[0].open(cursor).scanner(leap, 10**6)
thread = threading.Thread(target=scanner.scan, args=[Span(0, 2000)], daemon=True)
thread.start()
while thread.is_alive() and cursor[0] != 1501:
    time.sleep(0.01)
thread.join(0.2)
print(thread.is_alive(), cursor[0])
""")
    assert done.stdout == "True 1501\n"


@pytest.mark.parametrize("target", [None, "arm32"])
def test_comparisons_lead_atheris_to_a_forty_bit_year(target):
    pytest.importorskip("atheris")
    if target:
        pytest.importorskip("ziglang")
    Path("a.c").write_text("int f(long long y) { return y == 987654321987; }")
    done = run_python(f"""
import atheris
program = source.prepare(Options(subject="a.c:f", target={target!r}))[0]
function = program.open_instrumented(cursor)
@atheris.instrument_func
def attempt(data):
    if len(data) == 8:
        year = int.from_bytes(data, "little", signed=True)
        if function.call((year,)).values[0]:
            print(year, flush=True)
            os._exit(0)
atheris.Setup(["fuzz", "-seed=1", "-max_len=8", "-runs=300000"], attempt)
atheris.Fuzz()
""")
    assert done.stdout == "987654321987\n"
