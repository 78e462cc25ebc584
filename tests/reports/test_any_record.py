"""A record read from disk may hold anything that fits its types."""

import io
from xml.etree import ElementTree

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dayproof import record as r
from dayproof.calendars.dates import format_date
from dayproof.errors import DayproofError
from dayproof.reports import html, junit, markdown, terminal

texts = st.text(st.characters(), max_size=5) | st.just("\ud800<&")
numbers = st.integers() | st.sampled_from([400, 5000]).map(lambda power: 10**power)
years = st.integers(1998, 2002) | st.integers(1 - 10**100, 10**100 - 1)
dates = st.builds(format_date, years, st.integers(1, 12), st.integers(1, 28))
ends = st.none() | dates
spans = st.builds(r.Dates, ends, ends)
values = st.none() | numbers | st.floats() | texts | st.lists(numbers | texts, max_size=2)
kinds = st.from_type(r.Kind)


def few(struct, *args, **fields):
    return st.lists(st.builds(struct, *args, **fields), max_size=3)


subjects = few(
    r.SubjectResult,
    name=texts,
    operation=st.sampled_from(["days", "month-length", "leap-year", "<new>"]),
    verdict=st.from_type(r.Verdict),
    calendar=st.sampled_from(["gregorian", "julian", "<new>"]),
    claim=spans,
    correct=st.none() | spans,
    longest=st.none() | spans,
    sampled=st.none() | spans,
    unexamined=st.lists(spans, max_size=2),
    shard=st.none() | st.builds(r.Shard, numbers, numbers, spans),
    examined=few(r.Stretch, ends, ends, st.sampled_from(["swept", "proved"]), st.none(), numbers),
    failures=few(
        r.Failure,
        date=dates,
        kind=kinds,
        got=values,
        expected=values,
        in_claim=st.booleans(),
        edge=st.sampled_from([None, "below", "above"]),
    ),
    observations=few(r.Observation, dates, st.none() | kinds, st.none() | st.floats()),
    answers=few(r.Answer, dates, texts, texts),
    engines=few(
        r.EngineRun,
        name=st.just("fuzz") | texts,
        status=st.sampled_from(["done", "stopped", "skipped"]),
        summary=texts,
        inputs=numbers,
        seconds=st.floats(),
        timeline=few(r.Progress, st.floats(), numbers, numbers, numbers),
    ),
)


def shown(record):
    file = io.StringIO()
    terminal.show(record, file)
    return file.getvalue()


@settings(
    max_examples=100, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(st.builds(r.Record, format=st.just(1), subjects=subjects, seconds=st.floats(), seed=numbers))
def test_every_report_of_any_record_can_be_written(record):
    assert record.verdict.upper().encode() in shown(record).encode()
    assert markdown.render(record).encode().startswith(b"## ")
    assert html.render(record).encode().endswith(b"</html>\n")
    cases = ElementTree.fromstring(junit.render(record).encode()).findall("*/testcase")
    assert len(cases) == max(1, len(record.subjects))


@pytest.mark.parametrize("report", [shown, markdown.render, junit.render, html.render])
@pytest.mark.parametrize("date", ["<b>", "2001-02-29", f"{'1' * 101}-01-01"])
def test_a_date_that_does_not_parse_is_refused(record, change, late, report, date):
    with pytest.raises(DayproofError, match="date"):
        report(record(change(late, failures=[change(late.failures[0], date=date)])))
