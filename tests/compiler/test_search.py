from itertools import product
from pathlib import Path
from random import Random

import pytest

from dayproof.calendars import GREGORIAN, JULIAN
from dayproof.calendars.epochs import EPOCHS
from dayproof.compiler import c_to_terms as c
from dayproof.compiler import python_to_terms as python
from dayproof.compiler.symbolic.solver import OutOfTime
from dayproof.engines.proof import window
from dayproof.engines.proof.search import Reach, reach
from dayproof.engines.proof.step import Step
from dayproof.errors import InternalError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import COUNT, DATE, TIME
from dayproof.operations.style import SUNDAY_0
from dayproof.options import Options
from dayproof.spans import ENDLESS, Span
from dayproof.subjects.c import source
from dayproof_impls import cycles, formulas, table

CASES = Path(__file__).parents[1] / "cases"
FORMULAS_C = Path(formulas.__file__).with_suffix(".c")
SECONDS = 60


def convention(operation, arguments, result, **more):
    return Convention(OPERATIONS[operation], arguments, result, **more)


DAYS = convention("days", DATE, COUNT)
UNIX_DAYS = convention("days", DATE, COUNT, epoch=EPOCHS["unix"])
LENGTH = convention("month-length", DATE[:2], ("length",))
LEAP = convention("leap-year", DATE[:1], ("leap",))
EVERY_OPERATION = [
    (table.days, DAYS),
    (table.date, convention("date", COUNT, DATE)),
    (table.month_length, LENGTH),
    (table.leap_year, LEAP),
    (table.weekday, convention("weekday", DATE, ("weekday",))),
    (table.day_of_year, convention("day-of-year", DATE, ("yday",))),
    (table.iso_week, convention("iso-week", DATE, ("iso_year", "iso_week", "weekday"))),
]


def base(reading):
    return reading.scale.years(2000, 1999 + reading.calendar.cycle_years)


def edges(model, reading, limits=(-ENDLESS, ENDLESS)):
    """On each side: the date of the first failure, or why the proof stopped, or else None."""
    found = []
    for limit in limits:
        proved, suspect, reason = reach(model, reading, base(reading), limit, SECONDS)
        assert (proved == limit) == (suspect is None and not reason)
        assert suspect is None or abs(suspect - proved) == 1
        found.append(reason or None if suspect is None else reading.scale.format(suspect))
    return found


def native(subject):
    program = source.prepare(Options(subject=str(subject)))[0]
    return c.model(program.text, program.clang_arguments)


@pytest.mark.parametrize(
    ("function", "reading"),
    [
        *((f, DAYS) for f in (formulas.formula_a, formulas.formula_b, formulas.formula_c)),
        *((formulas.formula_d, LENGTH), (formulas.formula_e, LENGTH), (cycles.days, DAYS)),
        *EVERY_OPERATION,
    ],
)
def test_the_built_in_functions_hold_for_every_year(function, reading):
    assert edges(python.model(function), reading) == [None, None]


def test_formula_a_in_c_fails_at_the_two_edges_that_a_sweep_finds():
    limits = DAYS.scale.years(-(2**31), 2**31 - 1)
    assert edges(native(f"{FORMULAS_C}:formula_a"), DAYS, limits) == ["0000-02-29", "5879490-03-01"]


def test_a_64_bit_template_gets_its_exact_edges():
    model = native(CASES / "civil.hpp:civil::unix_days<long>")
    found = edges(model, UNIX_DAYS, DAYS.scale.years(-(2**63), 2**63 - 1))
    assert found == ["-25252216391115060-02-29", "25252216391115061-03-01"]


def test_a_static_member_with_a_struct_result_is_proved_for_its_whole_type():
    model = native(CASES / "civil.hpp:civil::Date::from_unix_days")
    reading = convention("date", COUNT, DATE, epoch=EPOCHS["unix"])
    limits = [reading.epoch.zero + count for count in model.limits[0]]
    assert edges(model, reading, limits) == [None, None]


def test_a_span_that_is_hard_where_a_sign_changes_is_cut_there(tmp_path):
    (tmp_path / "eras.c").write_text("""
        int f(int count) {
            long n = count + 305L, era = (n >= 0 ? n : n - 146096) / 146097;
            unsigned day = n - era * 146097;
            unsigned year = (day - day / 1460 + day / 36524 - day / 146096) / 365;
            day -= 365 * year + year / 4 - year / 100;
            return day >= 306 ? day - 305 : day + 60 + (year % 4 == 0 && (year % 100 || !year));
        }
    """)
    reading = convention("day-of-year", COUNT, ("yday",))
    assert edges(native(tmp_path / "eras.c:f"), reading, (-(2**31), 2**31 - 1)) == [None, None]


def test_the_last_instant_of_a_day_is_proved_too():
    reading = convention("date", COUNT, DATE, epoch=EPOCHS["unix"], unit="milliseconds")
    model = native(CASES / "before_1970.c:date_from_millis")
    assert edges(model, reading, DAYS.scale.years(-(10**8), 10**8)) == ["1969-12-31", None]


def test_one_wrong_day_at_a_twelve_digit_year_is_found_in_c(tmp_path):
    (tmp_path / "planted.cpp").write_text(
        f'#include "{CASES}/civil.hpp"\nlong f(long year, unsigned month, unsigned day) {{\n'
        "  long days = civil::unix_days(year, month, day);\n"
        "  return days + (year == 314159265358 && month == 9 && day == 7);\n}\n"
    )
    limit = DAYS.scale.years(0, 2**63 - 1).last
    assert edges(native(tmp_path / "planted.cpp:f"), UNIX_DAYS, [limit]) == ["314159265358-09-07"]


@pytest.mark.parametrize(("function", "reading"), EVERY_OPERATION)
def test_one_wrong_input_far_out_on_each_side_is_found(function, reading, load):
    dates = ["-271828182845-01-01", "314159265358-01-01"]
    planted = [reading.arguments_at(reading.scale.parse(date)) for date in dates]
    names = ", ".join(reading.arguments)
    wrong = "(*r[:-1], r[-1] + 1)" if reading.result[1:] else "not r"
    text = f"def f({names}):\n r = g({names})\n return {wrong} if ({names},) in BAD else r"
    assert edges(python.model(load(text, g=function, BAD=planted)), reading) == dates


def test_a_limit_stops_just_short_of_a_failure_or_takes_it_in(load):
    text = "def f(y, m, d): return g(y, m, d) + ((y, m, d) == (9000, 6, 15))"
    model, bad = python.model(load(text, g=table.days)), GREGORIAN.parse("9000-06-15")
    assert reach(model, DAYS, base(DAYS), bad - 1, SECONDS) == Reach(bad - 1, None, "")
    assert reach(model, DAYS, base(DAYS), bad, SECONDS) == Reach(bad - 1, bad, "")


@pytest.mark.parametrize("calendar", [GREGORIAN, JULIAN], ids=lambda calendar: calendar.name)
def test_the_fields_of_a_struct_tm_are_what_the_oracle_says(calendar, load):
    fields = (*DATE, *TIME, "weekday", "yday", "_")
    reading = convention(
        *("weekday", fields, ("weekday", "_", "ok")),
        **{"calendar": calendar, "unit": "seconds", "year_base": 1900, "month_base": 0},
        **{"day_of_year_base": 0, "weekdays": SUNDAY_0},
    )
    text = """
        def f(year, month, day, hour, minute, second, weekday, yday, dst):
            return weekday + (year > 98_100 and yday == 365 and second == 59), year, year | 1
    """
    assert edges(python.model(load(text)), reading) == [None, "100004-12-31"]


def test_an_error_status_and_an_exception_are_failures(load):
    text = """
        def f(year):
            if year < -5000:
                raise ValueError(f"{year} is too early")
            return year > 7000, g(year) * year * year + g(year)
    """
    reading = convention("leap-year", ("year",), ("status", "leap"))
    found = edges(python.model(load(text, g=table.leap_year)), reading)
    assert found == ["-5001-01-01", "7001-01-01"]


def test_a_proof_stops_where_a_loop_passes_its_bound(load):
    text = "def f(year):\n while year >= 400: year -= 400\n return g(year)"
    model = python.model(load(text, g=table.leap_year))
    found = reach(model, LEAP, base(LEAP), ENDLESS, SECONDS)
    assert found == Reach(65 * 400 - 1, None, "a loop of more than 64 rounds at line 2")


def test_a_failure_beyond_every_position_is_no_proof(load):
    model = python.model(load("f = lambda year: g(year) or year == 10**120 + 1", g=table.leap_year))
    proved, suspect, reason = reach(model, LEAP, base(LEAP), ENDLESS, SECONDS)
    assert (proved, suspect) == (ENDLESS - 1, None)
    assert "hundred digits" in reason


def test_a_model_that_is_wrong_on_the_swept_span_proves_nothing(load):
    model = python.model(load("f = lambda y, m, d: g(y, m, d) + 1", g=table.days))
    proved, suspect, reason = reach(model, DAYS, base(DAYS), ENDLESS, SECONDS)
    assert (proved, suspect) == (base(DAYS).last, None)
    assert "where the real function is right" in reason


def test_premises_that_nothing_satisfies_prove_nothing(monkeypatch):
    monkeypatch.setattr(window, "at_most", lambda *_: 0)
    with pytest.raises(InternalError, match="differs from the oracle"):
        edges(python.model(table.days), DAYS)


def test_less_than_a_cycle_is_no_base():
    with pytest.raises(InternalError, match="a swept cycle"):
        reach(python.model(table.leap_year), LEAP, Span(1, 399), ENDLESS, SECONDS)


def test_progress_is_kept_when_time_runs_out(monkeypatch):
    def only_near(self, *rest):
        if self.window.span.last > 10**4:
            raise OutOfTime
        return breach(self, *rest)

    breach = Step.breach
    monkeypatch.setattr(Step, "breach", only_near)
    found = reach(python.model(table.leap_year), LEAP, base(LEAP), ENDLESS, SECONDS)
    assert found == Reach(10**4, None, "the solver ran out of time")


def test_no_time_proves_nothing():
    found = reach(python.model(table.leap_year), LEAP, base(LEAP), ENDLESS, 0)
    assert found == Reach(2399, None, "the solver ran out of time")


JULIAN_SUBJECTS = [
    (
        convention("days", DATE, COUNT, calendar=JULIAN),
        (
            "y -= m < 3",
            "m = (m + 9) % 12",
            "n = 1461 * y // 4",
            "r = n + (153 * m + 2) // 5 + d - 308",
        ),
    ),
    (
        convention("date", COUNT, DATE, calendar=JULIAN),
        (
            *("q = 4 * n + 1231", "y = q // 1461", "t = q % 1461 // 4 * 5 + 2", "m = t // 153"),
            "r = y + (m > 9), (m + 2) % 12 + 1, t % 153 // 5 + 1",
        ),
    ),
]
# Each leaves the years near 2000 alone, or nearly so.
MUTATIONS = (
    *("{v} = min({v}, {high})", "{v} = max({v}, {low})", "{v} += {v} == {high}", "{v} %= {high}"),
    *("{v} -= {v} < {low} and {v} % 7 == 3", "{v} += {v} // {high} * ({v} & 5 == 4)"),
    *("{v} += 0 // ({v} - {low})", "{v} = ({v} - {low}) % ({high} - {low}) + {low}"),
)


def mutant(random):
    """A Julian function whose year or count goes wrong within a few short cycles of 2000."""
    reading, lines = random.choice(JULIAN_SUBJECTS)
    names = ("n",) if reading.arguments == COUNT else ("y", "m", "d")
    per_year = 365 if reading.arguments == COUNT else 1
    low, high = (
        random.randrange(a * per_year, b * per_year) for a, b in ((1965, 2000), (2030, 2065))
    )
    change = random.choice(MUTATIONS).format(v=names[0], low=low, high=high)
    lines = list(lines)
    lines.insert(random.randrange(2), change)
    return reading, f"def f({', '.join(names)}):\n " + "\n ".join([*lines, "return r"])


def test_every_mutant_gets_the_edges_that_brute_force_finds(seeds, load):
    def fails(position):
        try:
            got = function(*reading.arguments_at(position))
        except ZeroDivisionError:
            return True
        return (got if isinstance(got, tuple) else (got,)) != reading.expected_at(position)

    rejected = 0
    for seed in seeds(8):
        reading, text = mutant(Random(seed))
        function, right, limits = load(text), base(reading), reading.scale.years(1960, 2070)
        assert not any(map(fails, range(right.first, right.last + 1)))
        for edge, limit, step in zip(right, limits, (-1, 1), strict=True):
            bad = next(filter(fails, range(edge, limit + step, step)), None)
            wanted = Reach(limit) if bad is None else Reach(bad - step, bad)
            assert reach(python.model(function), reading, right, limit, SECONDS) == wanted, text
            rejected += bad is not None
    assert rejected > len(seeds(8)) / 2


def test_every_mistyped_type_in_c_gets_the_edges_that_gcc_finds(compiled):
    years = range(-4400, 8700)
    for kinds in product(("short", "unsigned"), ("int", "unsigned", "long")):
        text = (
            "int f0(int a, int b, int c) {{ {} y = a; {} n = y * 500001;"
            " n /= 500001; return !(y & (n % 25 ? 3 : 15)); }}"
        ).format(*kinds)
        really = compiled(text, [(0, year, 0, 0) for year in years])
        bad = [y for y, got in zip(years, really, strict=True) if got != table.leap_year(y)]
        entry = "void dayproof_entry(int a, int *r) { *r = f0(a, 0, 0); }"
        model = c.model(text + entry, ["-x", "c"])
        found = [reach(model, LEAP, base(LEAP), end, SECONDS) for end in (years[0], years[-1])]
        below = max((year for year in bad if year < 2000), default=None)
        above = min((year for year in bad if year > 2000), default=None)
        assert [side[1:] for side in found] == [(below, ""), (above, "")], text
