"""Proofs of functions that count days for themselves, and of faulty twins of those."""

from math import inf
from random import Random
from time import monotonic

import pytest

from dayproof.calendars import GREGORIAN
from dayproof.compiler import python_to_terms
from dayproof.compiler.python_source import remember
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.solver import OutOfTime
from dayproof.engines.proof import separating
from dayproof.engines.proof.cycle import CycleDate
from dayproof.engines.proof.question import Question
from dayproof.engines.proof.two_dates import DaysApart, MonthsApart
from dayproof.engines.proof.window import Window
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.spans import Span

DATE = ("year", "month", "day")
THERE_AND_BACK = """
def to_days(y, m, d):
    slip = {first}
    y -= m <= 2
    era, year = divmod(y, 400)
    days = (153 * ((m + 9) % 12) + 2) // 5 + d - 1
    return era * 146097 + year * 365 + year // 4 - year // 100 + days + slip

def from_days(z):
    era, days = divmod(z, 146097)
    year = (days - days // 1460 + days // 36524 - days // 146096) // 365
    days -= 365 * year + year // 4 - year // 100
    months = (5 * days + 2) // 153
    y, m, d = year + era * 400 + (months >= 10), (months + 2) % 12 + 1, days + 1
    d -= (153 * months + 2) // 5
    return y, m, d + ({second})

def add(y, m, d, n):
    {shortcut}
    return from_days(to_days(y, m, d) + n * {step} + ({both}))

def add_months(y, m, d, n):
    {shortcut}
    year, month = divmod(12 * y + m - 1 + n * {step}, 12)
    leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    length = (31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)[month]
    return from_days(to_days(year, month + 1, min(d, length)) + ({both}))

def between(y, m, d, y2, m2, d2):
    n = to_days(y2, m2, d2) - to_days(y, m, d)
    return n + ({both})
"""


def source(first="0", second="0", both="0", shortcut="", step=1):
    return THERE_AND_BACK.format(**locals())


def days_of(first, last):
    return Span(GREGORIAN.new_year(first), GREGORIAN.new_year(last + 1) - 1)


def convention_of(name, span, step=1):
    if name != "between":
        plain = Convention(
            OPERATIONS["add-days" if name == "add" else "add-months"], (*DATE, "amount"), DATE
        )
        plain = plain.with_ways({"step": str(step)})
    else:
        second = tuple(f"{role}2" for role in DATE)
        plain = Convention(OPERATIONS["days-between"], DATE + second, ("difference",))
    return plain.with_limits(dates=span, amounts=Span(-2000, 2000))


def by_lemmas(name, years=(-5000, 900_000), seconds=120, **parts):
    """The arguments of a call that really fails, or None. z3 is not asked the whole question."""
    text, namespace, span = source(**parts), {"__name__": "subject"}, days_of(*years)
    remember(filename := f"<test {hash(text):x}>", text)
    exec(compile(text, filename, "exec", dont_inherit=True), namespace)
    convention = convention_of(name, span, parts.get("step", 1))
    kind = MonthsApart if name == "add_months" else DaysApart
    inputs = kind(Window(convention, span, 1), convention.variants)
    question = Question(python_to_terms.model(namespace[name]), inputs, 1, inf)
    found = separating.breach(question, inputs, monotonic() + seconds)
    if found is None:
        return None
    arguments = convention.arguments_at(*found)
    got = namespace[name](*arguments)
    assert ((got,) if name == "between" else got) != convention.expected_at(*found)
    return arguments


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("add", {}),
        ("add", {"step": -7}),
        ("add", {"shortcut": "if n == 0: return y, m, d"}),
        ("between", {}),
        pytest.param("add_months", {}, marks=pytest.mark.slow),
    ],
)
def test_a_day_count_there_and_back_is_proved(name, parts):
    assert by_lemmas(name, **parts) is None


@pytest.mark.parametrize("date", [(-5000, 1, 2), (654_321, 7, 19), (900_000, 12, 30)])
def test_one_first_date_that_is_counted_wrongly_is_found(date):
    assert by_lemmas("add", first=f"(y, m, d) == {date}")[:3] == date


def test_one_wrong_day_in_each_cycle_of_the_answers_is_found():
    assert by_lemmas("add", second="y % 400 == 317 and m == 8 and d == 23")


def test_one_wrong_amount_in_one_year_is_found():
    arguments = by_lemmas("between", both="n == 1234 and y == 7777")
    assert arguments[0] == 7777


def test_a_fault_just_past_the_claim_does_not_count():
    slip = "(y, m, d) in ((1599, 12, 31), (2401, 1, 1))"
    assert by_lemmas("add", (1600, 2400), first=slip, second=slip) is None


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_no_faulty_twin_is_proved(seed):
    random = Random(seed)
    first = random.choice((-3000, -1, 1, 1900, 2000))
    years = first, first + random.choice((10, 399, 400, 401, 5000, 10**6))
    span = days_of(*years)
    number = random.choice((span.first, span.last, random.randint(*span)))
    year, month, day, _ = GREGORIAN.date(number)
    its_year = random.choice((f"y == {year}", f"y % 400 == {year % 400}"))
    slip = f"{its_year} and m == {month} and d == {day}"
    amount = random.randint(1, 200) * 7 * (1 if number < span.last - 1400 else -1)
    name, parts = random.choice(
        [
            ("add", {"first": slip}),
            ("add", {"second": slip}),
            ("add", {"second": slip, "step": 7}),
            ("add", {"both": f"{slip} and n == {amount}"}),
            ("add", {"shortcut": f"if {slip} and n == {amount}: return y, m, d"}),
            ("between", {"first": slip}),
            ("add_months", {"second": slip}),
            ("add_months", {"both": f"{slip} and n == {amount // 50 or 1}"}),
            ("between", {"both": f"{slip} and n == {amount}"}),
        ]
    )
    try:
        assert by_lemmas(name, years, seconds=10, **parts)
    except OutOfTime:
        assert name == "add_months" or "n ==" in "".join(map(str, parts.values()))


@pytest.mark.parametrize("span", [Span(700_000, 700_040), Span(-150_000, 600_000)])
def test_the_day_on_which_a_condition_is_false_is_found_wherever_it_lies(span):
    date = CycleDate(Window(convention_of("add", span), span, 1))
    counted = terms.equal(date.window.date.number, date.number)
    assert date.exception_to([counted], inf) is None
    for number in (span.first - 1, *span.spread(4), span.last + 1):
        is_another = 1 - terms.equal(date.number, number)
        found = date.exception_to([counted, is_another], inf)
        assert found == (number if span.holds(number) else None)


@pytest.mark.slow
def test_prove_settles_an_addition_for_every_year(project):
    project.python(source())
    result = project.run("prove", "subject.py:add", operation="add-days", years="all")
    assert (result.verdict, result.engines[0].summary) == ("pass", "proved")
