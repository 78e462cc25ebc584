import pytest
from hypothesis import given
from hypothesis import strategies as st

from dayproof.calendars import GREGORIAN
from dayproof.calendars.epochs import EPOCHS
from dayproof.errors import DayproofError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.claims import days_held, parse_shard, parse_years, shard_of
from dayproof.operations.convention import Convention
from dayproof.spans import EVERYTHING, Span, join


def ends(span):
    return " ".join(map(GREGORIAN.format, span))


@pytest.mark.parametrize(
    "text",
    [
        *("1900..2100", "1900-2100", "1900:2100", " 1900 .. 2100 ", "1900\u20132100"),
        *("1900 to 2100", "1900 2100", "1900-01-01..2100-12-31", "1900-01-01:2100-12-31"),
        *("1900-01-01-2100-12-31", "1900-1-1 2100-12-31", "1900..2100-12-31"),
    ],
)
def test_a_range_is_read_as_people_type_it(text):
    assert ends(parse_years(text, GREGORIAN)) == "1900-01-01 2100-12-31"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2024", "2024-01-01 2024-12-31"),
        ("2024-02-29", "2024-02-29 2024-02-29"),
        ("-400..400", "-0400-01-01 0400-12-31"),
        ("-400--300", "-0400-01-01 -0300-12-31"),
        ("-400 -300", "-0400-01-01 -0300-12-31"),
        ("-400-300", "-0400-01-01 0300-12-31"),
    ],
)
def test_single_and_negative_ends_are_read(text, expected):
    assert ends(parse_years(text, GREGORIAN)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2100..1900", "reversed"),
        ("2000-01-02..2000-01-01", "reversed"),
        (" ", "empty"),
        ("1900..", "not a range"),
        ("2023-02-29", "no date 2023-02-29"),
        ("1.." + "9" * 10**6, "not a range"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_range_is_refused_by_name(text, cause):
    with pytest.raises(DayproofError, match=cause):
        parse_years(text, GREGORIAN)


@given(st.integers(-(10**12), 10**12), st.integers(0, 10**12), st.sampled_from(["..", ":", " to "]))
def test_any_two_dates_make_a_range(first, length, separator):
    span = Span(first, first + length)
    assert parse_years(separator.join(map(GREGORIAN.format, span)), GREGORIAN) == span


@given(st.integers(-1000, 1000), st.integers(12, 1000), st.integers(1, 12))
def test_shards_cover_a_claim_exactly_once(first, size, count):
    claim = Span(first, first + size - 1)
    parts = [shard_of(claim, index + 1, count) for index in range(count)]
    assert (join(parts), sum(part.size for part in parts)) == ([claim], size)


@pytest.mark.parametrize("text", ["0/4", "5/4", "1", "a/b"])
def test_a_bad_shard_is_refused(text):
    with pytest.raises(DayproofError, match="not I/N"):
        parse_shard(text)


@pytest.mark.parametrize(
    ("epoch", "unit", "limits", "expected"),
    [
        ("2000", "days", Span(0, 2**16 - 1), "2000-01-01 2179-06-06"),
        ("unix", "seconds", Span(-(2**31), 2**31 - 1), "1901-12-14 2038-01-18"),
    ],
)
def test_a_type_holds_the_days_of_which_it_holds_every_instant(epoch, unit, limits, expected):
    convention = Convention(OPERATIONS["date"], ("count",), (), epoch=EPOCHS[epoch], unit=unit)
    assert ends(days_held(convention, "count" in convention.result, "count", limits)) == expected


def test_a_float_argument_holds_only_the_days_whose_times_it_can_spell_exactly():
    convention = Convention(
        OPERATIONS["date"], ("count",), (), epoch=EPOCHS["jd"], count_fraction=True
    )
    held = days_held(convention, False, "count", EVERYTHING)
    for day in held:
        (midnight,) = convention.arguments_at(day)
        times = [convention.arguments_at(day, each)[0] - midnight for each in convention.variants]
        assert times == [0, 64 / 128, 127 / 128, 37 / 128]
    assert held.size > 2**46
