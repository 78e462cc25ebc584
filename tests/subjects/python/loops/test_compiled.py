import math
import subprocess
import sys
from textwrap import dedent

import pytest
from msgspec.structs import replace

from dayproof.calendars import JULIAN
from dayproof.calendars.epochs import EPOCHS
from dayproof.compiler.python_source import remember
from dayproof.errors import InternalError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import COUNT, DATE, TIME
from dayproof.spans import Span
from dayproof.subjects.interface import WIDTH
from dayproof.subjects.python import loops
from dayproof.subjects.python.loops.interpreter import Interpreter
from dayproof.subjects.python.loops.kernel import Kernel
from dayproof_impls import counting, cycles, formulas, oracle, table

MANY = 10**7
# From 1999-12-01 to 2000-03-31.
SPAN = Span(730_089, 730_210)


def load(text, **names):
    text = dedent(text)
    filename = f"<test {hash(text):x}>"
    remember(filename, text)
    namespace = {"math": math, "right": formulas.formula_a, **names}
    exec(compile(text, filename, "exec"), namespace)
    return namespace


def subject(body, **names):
    """A day count that runs some statements, with the right answer in `n` to begin with."""
    lines = ["def f(y, m, d):", "n = right(y, m, d)", *body.split("\n"), "return n"]
    return load("\n    ".join(lines), **names)["f"]


@pytest.fixture
def compiled(cursor, read):
    def scanner(entry, convention):
        found = loops.scanner(entry, convention, cursor, MANY, read)
        assert found.path == "llvm", found.note
        return found.scan

    return scanner


@pytest.fixture
def interpreted(monkeypatch):
    """Collects the inputs that are handed to the interpreter."""
    indexes, run = [], Interpreter.run

    def spy(self, walk, origin, start, stop, failed):
        indexes.extend(range(start, stop))
        run(self, walk, origin, start, stop, failed)

    monkeypatch.setattr(Interpreter, "run", spy)
    return indexes


@pytest.mark.parametrize(
    ("entry", "operation", "arguments", "result"),
    [
        (formulas.formula_a, "days", DATE, COUNT),
        (cycles.days, "days", DATE, COUNT),
        (table.days, "days", DATE, COUNT),
        (table.date, "date", COUNT, DATE),
        (formulas.formula_d, "month-length", DATE[:2], ("length",)),
        (table.leap_year, "leap-year", DATE[:1], ("leap",)),
        (table.weekday, "weekday", DATE, ("weekday",)),
        (table.day_of_year, "day-of-year", DATE, ("yday",)),
        (table.iso_week, "iso-week", DATE, ("iso_year", "iso_week", "weekday")),
        (counting.days, "days", DATE, COUNT),
        (counting.date, "date", COUNT, DATE),
    ],
)
def test_the_built_ins_pass_without_the_interpreter(
    entry, operation, arguments, result, compiled, interpreted
):
    convention = Convention(OPERATIONS[operation], arguments, result)
    assert 1 not in compiled(entry, convention)(convention.scale.years(-500, 2500))
    assert interpreted == []


@pytest.mark.parametrize(
    "body",
    [
        "n += d == 29",
        "n += (y, m, d) >= (2000, 2, 29)",
        "n += m in (1, 3) and d not in {1, 2} and 3 < d <= 20",
        "n += [0, 0, 1][-(d % 3) - 1] + TABLE[m % 2][-d]",
        "rows = TABLE[0] if d > 9 else TABLE[1]\nn += rows[m] + len(rows) - 31",
        "for i, x in enumerate((3, 5)):\n if x == d:\n  break\nelse:\n n += i",
        "for i in range(d, 0, -7):\n if i % 2:\n  continue\n n += i == 2",
        "while d > 7:\n d -= 7\nn += d == 7",
        "d = d + 0.5\nn = n + math.floor(-d / 4) + math.ceil(d // 4) + round(d % 2) - int(d / 32)",
        "n += min(d, 3) - max((m, 2)) + abs(3 - d) % 2 + bool(d & ~7) - d**2 // 900",
        "q, r = divmod(-d, 7)\nn += (q * 7 + r + d) or (r << 3 >> 5)",
        "n: int = helper(n, off=d == 5)",
        "check(d)",
        "n += sum(TABLE[0][:d]) - sum(m for m in TABLE[1][-d:] if m) + (m in range(2, d))",
    ],
)
def test_the_subset_is_judged_without_the_interpreter(
    body, days, compiled, interpreted, plain_calls
):
    names = load("""
        TABLE = [tuple(int(i % k == 0) for i in range(31)) for k in (5, 7)]
        def make(scale):
            return lambda n, by=1, *, off=0, on=0: n + by * scale * off + on
        helper = make(2)
        def check(d):
            "Refuses nonsense."
            if d > 31:
                raise ValueError(f"no day {d}")
    """)
    entry = subject(body, **names)
    assert compiled(entry, days)(SPAN) == plain_calls(entry, days, SPAN)
    assert interpreted == []


# Each goes wrong on the 13th alone, where careless machine code would be right.
@pytest.mark.parametrize(
    "body",
    [
        "n += (d == 13) * 2**32 * 2**32",
        "n += (d == 13) * 2**62 + (d == 13) * 2**62 + (d == 13) * 2**62 + (d == 13) * 2**62",
        "n += (-(2**62) * 2 + (d != 13)) // -1 > 2**62 - 1 + 2**62",
        "n += -(-(2**62) * 2 + (d != 13)) > 2**62 - 1 + 2**62",
        "n += abs(-(2**62) * 2 + (d != 13)) > 2**62 - 1 + 2**62",
        "n += (d == 13) << 64",
        "n += (d == 13) * 4 << 62",
        "n += 0 >> (d != 13) - 1",
        "n += ((d == 13) * 2**16) ** 4",
        "n += (0, 0)[2 * (d == 13)]",
        "n += ZEROS[-13 * (d == 13)]",
        "n += ZEROS[12 * (d == 13)]",
        "1 // (d - 13)",
        "1 % (d - 13)",
        "0 / (d - 13)",
        "1.5 % (d - 13)",
        "for i in range(0, 0, d - 13):\n pass",
        "if d != 13:\n x = 0\nn += x",
        "for i in range(abs(d - 13)):\n pass\nn += 0 * i",
        "n += unbound_on_zero(1) + unbound_on_zero(d - 13)",
        "if d == 13:\n return",
        "n += nothing_on_zero(d - 13)",
        "assert d != 13",
        "if d == 13:\n raise ValueError",
        "n += 2**53 + (d == 13) != 2**52 * 1.0 * 2",
        "n += (True + (d == 13)) // 2",
        "n += sum((d == 13) * 2**62 for i in range(4))",
        "n += sum(0 // (d - 13) for i in ZEROS[:1])",
    ],
)
def test_machine_code_never_passes_what_python_fails(body, days, compiled):
    names = load("""
        ZEROS = (0,) * 12
        def unbound_on_zero(x):
            if x:
                found = 0
            return found
        def nothing_on_zero(x):
            if x:
                return 0
    """)
    failed = compiled(subject(body, **names), days)(SPAN)
    assert list(failed) == [oracle.date(n)[2] == 13 for n in range(SPAN.first, SPAN.last + 1)]


@pytest.mark.parametrize(
    "body", ["n = n * 2**62 // 2**62", "n += 1 >> 70", "for i in range(d // 31 * 10**5):\n pass"]
)
def test_what_machine_code_cannot_do_is_not_held_against_the_subject(body, days, compiled):
    assert 1 not in compiled(subject(body), days)(SPAN)


def test_an_endless_loop_is_left_for_the_interpreter_to_hang_on(days, monkeypatch, compiled):
    def hang(self, walk, origin, start, stop, failed):
        raise TimeoutError(start)

    scan = compiled(subject("while d == 13:\n pass"), days)
    monkeypatch.setattr(Interpreter, "run", hang)
    with pytest.raises(TimeoutError) as caught:
        scan(SPAN)
    assert caught.value.args[0] == 12


def test_machine_code_resumes_after_a_doubt(days, compiled, interpreted):
    failed = compiled(subject("assert (m, d) != (2, 29)"), days)(days.scale.years(1901, 2000))
    assert sum(failed) == 25
    assert len(interpreted) < 1000


@pytest.mark.parametrize("year", [2**63 // 366 - 1, 2**63 // 365, 2**63 - 1, -(2**63), 10**30])
def test_years_at_and_past_the_end_of_64_bits_are_judged(year, days, compiled, plain_calls):
    entry, span = subject("n += d == 13"), days.scale.years(year, year + 1)
    assert compiled(entry, days)(span) == plain_calls(entry, days, span)


def test_conventions_reach_the_machine_code(days, compiled, interpreted, plain_calls):
    seconds = replace(days, arguments=DATE + TIME, epoch=EPOCHS["unix"], unit="seconds")
    for text, convention in [
        ("y, m, d: right(y, m, d) + 1721424.5 + (d == 9)", replace(days, epoch=EPOCHS["jd"])),
        ("y, m, d: right(y, m, d) + 13 - (d == 9)", replace(days, calendar=JULIAN)),
        (
            "y, m, d, h, i, s: ((right(y, m, d) - 719163) * 24 + h) * 3600 + i * 60 + s * (d != 9)",
            seconds,
        ),
    ]:
        entry = load(f"f = lambda {text}")["f"]
        failed = compiled(entry, convention)(SPAN)
        assert (failed, sum(failed)) == (plain_calls(entry, convention, SPAN), 4)
    assert interpreted == []


@pytest.mark.parametrize(
    "change",
    [
        "OFFSET = 1",
        "ROWS[0][0] = 1",
        "del OFFSET",
        "NONE.add(0)",
        "later().insert(0, 1)",
        "LATER = 1; later.cache_clear()",
        "abs = lambda x: 1",
        "zero.__defaults__ = (1,)",
        "zero.__code__ = (lambda x=0: 1).__code__",
    ],
)
def test_a_change_to_what_was_compiled_in_is_noticed(change, days, compiled):
    namespace = load("""
        from functools import cache
        OFFSET, ROWS, NONE, LATER = 0, ([0],), {1}, 0
        later = cache(lambda: [LATER] * 2000)
        def zero(x=0):
            return x
        def f(y, m, d):
            return right(y, m, d) + OFFSET + ROWS[0][0] + abs(0) + zero() + (0 in NONE) + later()[0]
    """)
    scan = compiled(namespace["f"], days)
    assert 1 not in scan(SPAN)
    exec(change, namespace)
    assert 0 not in scan(SPAN)


def test_a_side_effect_of_raising_is_seen_by_the_days_after(days, compiled):
    entry = subject("if n == 730100:\n raise ValueError(LATE.insert(0, 1))\nn += LATE[0]", LATE=[0])
    assert compiled(entry, days)(SPAN) == bytes(11) + b"\1" * (SPAN.size - 11)


def test_a_shadowed_builtin_is_what_it_is_bound_to(days, compiled):
    assert 0 not in compiled(subject("n += min(0, 1)", min=max), days)(SPAN)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("print(n)", "a call of print"),
        ("global x\nx = 1", "`global x`"),
        ("t = [0]\nt[0] = 1", "an assignment to `t[0]`"),
        ("if d > 9:\n n = n + 0.0", "sometimes an integer and sometimes a float"),
        ("n += (1,) == [1]", "a tuple with a list"),
        ("n += sum((0.5, 0.5))", "a float where an integer"),
        ("rest = (1, 2)[d:]", "`d:`"),
        ("n += d is True", "`is`"),
        ("n += 2**-d", "exponent"),
        ("n &= 2**64 - 1", "more than 64 bits"),
        ("n += (0, 0)[d / 32]", "a float where an integer"),
        ("n = f(y, m, d)", "calls itself"),
        ("n = right(y, m)", "too few arguments"),
        ("n = right(y, m, d, year=1)", "does not take"),
        ("n = abs(n, 1)", "abs with 2 arguments"),
        ("if d > 31:\n raise ValueError((yield))", "yields"),
        ("n = [n]", "a list as the result"),
        ("n += math.nan", "the float nan"),
        ("n += missing", "undefined name missing"),
        ("n += d\n" * 4000, "too much code"),
    ],
    ids=lambda text: text[:30],
)
def test_anything_else_is_interpreted_and_the_note_says_why(body, reason, days, cursor, read):
    scanner = loops.scanner(subject(body), days, cursor, MANY, read)
    assert scanner.path == "interpreter"
    assert reason in scanner.note


def test_a_failure_to_compile_falls_back_on_the_interpreter(days, cursor, read, monkeypatch):
    def fail(self):
        raise RuntimeError(f"width {cursor[WIDTH]}")

    monkeypatch.setattr(Kernel, "compile", fail)
    cursor[WIDTH] = 1
    scanner = loops.scanner(formulas.formula_a, days, cursor, MANY, read)
    assert scanner[::2] == ("interpreter", "compiling failed: RuntimeError('width 0')")
    assert 1 not in scanner.scan(SPAN)


def test_a_missing_llvmlite_is_named(days, cursor, read, monkeypatch):
    monkeypatch.setitem(sys.modules, "llvmlite", None)
    assert (
        "pip install llvmlite" in loops.scanner(formulas.formula_a, days, cursor, MANY, read).note
    )


def test_llvm_is_not_loaded_for_a_small_job_or_an_unsupported_subject():
    script = """
        import sys
        from dayproof.operations.convention import Convention
        from dayproof.operations.spellings import COUNT, DATE
        from dayproof.operations.catalog import OPERATIONS
        from dayproof.subjects.python import loops
        from dayproof_impls import oracle, table

        days, cursor = Convention(OPERATIONS["days"], DATE, COUNT), memoryview(bytearray(24))
        loops.scanner(table.days, days, cursor.cast("q"), 1000, None)
        loops.scanner(oracle.days, days, cursor.cast("q"), 10**9, None)
        sys.exit("llvmlite.binding" in sys.modules)
    """
    assert subprocess.run([sys.executable, "-c", dedent(script)]).returncode == 0


def test_machine_code_that_parts_from_the_oracle_stops_the_run(
    days, compiled, miscounting_calendar
):
    miscounting = replace(days, calendar=miscounting_calendar)
    with pytest.raises(InternalError, match="1900-12-31"):
        compiled(formulas.formula_a, miscounting)(days.scale.years(1900, 1900))
