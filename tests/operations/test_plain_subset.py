"""Every truth and spelling keeps to the Python that the loops and the solver can read."""

import pytest

from dayproof.calendars import CALENDARS, GREGORIAN
from dayproof.engines.proof.window import growth
from dayproof.operations import sides
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import DATE
from dayproof.operations.walk import Rows, Walk, judged_row
from dayproof.spans import Span
from dayproof.subjects.c.loops.code import formulas_in_64_bits
from dayproof.subjects.python.loops.kernel import Kernel


def conventions():
    """Each operation in each calendar, with each way of each policy; and each spelling."""
    for operation in OPERATIONS.values():
        arguments, result = operation.argument_roles[0], operation.result_roles[0]
        for calendar in filter(operation.suits, CALENDARS.values()):
            yield Convention(operation, arguments, result, calendar)
        plain = Convention(operation, arguments, result)
        for policy in plain.policies:
            if not policy.is_number:
                yield from (plain.with_ways({policy.name: way}) for way in list(policy.ways)[1:])
    convert = OPERATIONS["convert"]
    for calendar in (each for each in CALENDARS.values() if each != GREGORIAN):
        for side in (sides.ARGUMENTS, sides.RESULT):
            yield Convention(convert, DATE, DATE, calendar, gregorian_side=side)
    for roles in convert.result_roles:
        yield Convention(convert, roles, roles, digits="bcd" if len(roles) == 2 else "binary")


def has_text(convention):
    return any(place.write for place in convention.argument_places + convention.result_places)


def marks(convention):
    is_usual = convention.calendar.name in ("gregorian", "julian", "coptic")
    return () if is_usual else pytest.mark.slow


def each(chosen):
    return pytest.mark.parametrize(
        "convention",
        [pytest.param(one, marks=marks(one)) for one in conventions() if chosen(one)],
        ids=lambda c: (
            f"{c.operation.name} {c.calendar.name} {c.arguments[0]} {c.ways} {c.gregorian_side}"
        ),
    )


@each(bool)
def test_the_loop_that_is_written_from_a_truth_counts_as_the_judge_does(convention):
    rows, scale = Rows(convention), convention.scale
    for year, variant in ((1899, convention.variants[0]), (2023, convention.variants[-1])):
        span = scale.years(year, year + 1).cut(Span(scale.years(year, year).last - 9, 10**9))
        span = Span(span.first, min(span.last, span.first + 99))
        assert rows(span, variant) == [
            (
                at - span.first,
                convention.arguments_at(at, variant),
                convention.expected_at(at, variant),
            )
            for at in range(span.first, span.last + 1)
            if convention.asks(at, variant)
        ]


@each(lambda convention: not has_text(convention) and not convention.ways)
def test_a_truth_fits_the_c_loop_and_the_solver(convention):
    assert formulas_in_64_bits(convention)
    repeats = convention.operation.name != "easter" and convention.digits == "binary"
    repeats &= convention.argument_calendar.cycle_days == convention.result_calendar.cycle_days
    if (
        repeats
        and convention.asks_all
        and "window" not in convention.style_fields(convention.result)
    ):
        assert all(isinstance(change, int) for row in growth(convention) for change in row)


TOO_LONG_IN_HEBREW = ("months-between", "years-between")


def one(a, b=0, c=0, d=0, e=0, f=0):
    return 0


def three(a, b=0, c=0, d=0, e=0, f=0):
    return 0, 0, 0


@each(lambda c: len(c.result) != 2 and not (has_text(c) or c.ways or c.operation.accepts))
def test_a_truth_compiles_to_machine_code_that_counts_as_the_judge_does(convention):
    if convention.calendar.name == "hebrew" and convention.operation.name in TOO_LONG_IN_HEBREW:
        pytest.skip("it is too much code to compile, so these are swept by the interpreter")
    walk, variant, span = Walk(convention), convention.variants[-1], Span(1, 800)
    kernel = Kernel(one if len(convention.result) == 1 else three, walk)
    kernel.compile()
    cursor = memoryview(bytearray(24)).cast("q")
    row = kernel.run(variant, span.first, 0, span.size, cursor, bytearray(span.size))
    assert row == judged_row(convention, span.last, variant)
