"""Every truth is right, and keeps to the Python that the loops and the solver can read."""

import calendar as standard
import datetime

import pytest

from dayproof.calendars import CALENDARS, GREGORIAN
from dayproof.engines.proof.window import growth
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.walk import Rows, Walk
from dayproof.spans import Span
from dayproof.subjects.c.loops.code import formulas_in_64_bits
from dayproof.subjects.python.loops.kernel import Kernel

# What the standard library says of a `datetime.date`.
STANDARD = {
    "days": lambda day: (day.year, day.month, day.day, day.toordinal()),
    "date": lambda day: (day.year, day.month, day.day, day.toordinal()),
    "month-length": lambda day: standard.monthrange(day.year, day.month)[1],
    "leap-year": lambda day: standard.isleap(day.year),
    "weekday": lambda day: int(day.strftime("%w")),
    "day-of-year": lambda day: day.timetuple().tm_yday,
    "iso-week": lambda day: day.isocalendar()[:2],
    "quarter": lambda day: (1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4)[day.month - 1],
}
CONVENTIONS = [
    Convention(operation, arguments, result, calendar)
    for operation in OPERATIONS.values()
    for calendar in CALENDARS.values()
    if operation.suits(calendar)
    for arguments in operation.argument_roles
    for result in operation.result_roles
]
each_convention = pytest.mark.parametrize(
    "convention", CONVENTIONS, ids=lambda c: f"{c.operation.name} {c.calendar.name} {c.arguments}"
)


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_truth_agrees_with_the_standard_library(name):
    calendar = GREGORIAN.compilable()
    for number in (*range(1, 3_652_059, 499), *range(729_000, 732_000)):
        expected = STANDARD[name](datetime.date.fromordinal(number))
        assert OPERATIONS[name].truth(calendar, calendar.date(number)) == expected


@each_convention
def test_the_loop_that_is_written_from_a_truth_counts_as_the_judge_does(convention):
    rows, variant = Rows(convention), convention.variants[-1]
    for year in (-1, 1899, 2023):
        span = convention.scale.years(year, year + 1)
        assert rows(span, variant) == [
            (convention.arguments_at(at, variant), convention.expected_at(at, variant))
            for at in range(span.first, span.last + 1)
        ]


@each_convention
def test_a_truth_fits_the_c_loop_and_the_solver(convention):
    assert formulas_in_64_bits(convention)
    assert all(isinstance(change, int) for row in growth(convention) for change in row)


def zero(a, b=0, c=0):
    return 0


@pytest.mark.parametrize(
    "convention",
    [each for each in CONVENTIONS if len(each.result) == 1],
    ids=lambda c: f"{c.operation.name} {c.calendar.name} {c.arguments}",
)
def test_a_truth_compiles_to_machine_code_that_counts_as_the_judge_does(convention):
    walk, variant, span = Walk(convention), convention.variants[-1], Span(1, 800)
    kernel = Kernel(zero, walk)
    kernel.compile()
    cursor = memoryview(bytearray(16)).cast("q")
    row = kernel.run(variant, span.first, 0, span.size, cursor, bytearray(span.size))
    last = span.last
    assert row == convention.arguments_at(last, variant) + convention.expected_at(last, variant)
