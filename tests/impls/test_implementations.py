import ctypes
import shutil
import subprocess
from importlib.resources import files

import pytest

from dayproof_impls import counting, cycles, formulas, oracle, table

# Every kind of year, both sides of year 0, the ends of what `counting` remembers, and far beyond.
YEARS = [
    *(-(10**30), -10_001, -10_000, -400, -100, -4, -1, 0, 1, 100, 1900, 2100, 9999, 10_000),
    *range(1999, 2029),
    10**30 + 3,
]
DATES = [
    (year, month, day)
    for year in YEARS
    for month in range(1, 13)
    for day in range(1, oracle.month_length(year, month) + 1)
]
MONTHS = [(year, month) for year in range(-400, 401) for month in range(1, 13)]
INPUTS = {
    "days": DATES,
    "date": [(oracle.days(*date),) for date in DATES],
    "month_length": MONTHS,
    "leap_year": [(year,) for year in [*YEARS, *range(-400, 401)]],
    "weekday": DATES,
    "day_of_year": DATES,
    "iso_week": DATES,
}


def disagreements(function, operation, inputs):
    judge = getattr(oracle, operation)
    return [row for row in inputs if function(*row) != judge(*row)]


@pytest.fixture(scope="module")
def c_formulas(tmp_path_factory):
    if not shutil.which("cc"):
        pytest.skip("no C compiler")
    library = tmp_path_factory.mktemp("formulas") / "formulas.so"
    source = files("dayproof_impls") / "formulas.c"
    subprocess.run(
        ["cc", "-Wall", "-Werror", "-shared", "-fPIC", "-o", library, source], check=True
    )
    return ctypes.CDLL(library)


@pytest.mark.parametrize("operation", INPUTS)
@pytest.mark.parametrize("module", [table, counting])
def test_the_references_agree_with_the_oracle(module, operation):
    assert disagreements(getattr(module, operation), operation, INPUTS[operation]) == []


@pytest.mark.parametrize(
    "function", [formulas.formula_a, formulas.formula_b, formulas.formula_c, cycles.days]
)
def test_the_day_counts_agree_with_the_oracle(function):
    assert disagreements(function, "days", DATES + [(*month, 1) for month in MONTHS]) == []


@pytest.mark.parametrize("name", ["formula_d", "formula_e"])
def test_the_month_lengths_agree_with_the_oracle_in_both_languages(name, c_formulas):
    assert disagreements(getattr(formulas, name), "month_length", MONTHS) == []
    assert disagreements(getattr(c_formulas, name), "month_length", MONTHS) == []


@pytest.mark.parametrize("name", ["formula_a", "formula_b", "formula_c"])
def test_the_c_day_counts_are_right_from_march_of_year_0(name, c_formulas):
    function = getattr(c_formulas, name)
    dates = [date for date in DATES if (0, 3, 1) <= date <= (10_000, 12, 31)]
    assert disagreements(function, "days", dates) == []
    assert (function(0, 2, 29), oracle.days(0, 2, 29)) == (-305, -306)


@pytest.mark.parametrize(
    ("leaps", "cycle", "offset", "common", "leap_years"),
    [
        pytest.param(1, 4, 0, 365, [4], id="Julian"),
        pytest.param(1, 4, 1, 365, [3], id="Coptic"),
        pytest.param(11, 30, 4, 354, [2, 5, 7, 10, 13, 16, 18, 21, 24, 26, 29], id="Islamic"),
        pytest.param(7, 12, 1, 30, [1, 3, 5, 6, 8, 10, 11], id="months from March"),
        pytest.param(3, 5, 4, 30, [1, 3, 5], id="five months"),
    ],
)
def test_the_equation_places_a_calendars_leap_years(leaps, cycle, offset, common, leap_years):
    total = 0
    for year in range(1, 2 * cycle + 1):
        assert cycles.days_before(year, leaps, cycle, offset, common) == total
        total += common + ((year - 1) % cycle + 1 in leap_years)
