from junitparser import Error, Failure, JUnitXml

from dayproof.record import Shard
from dayproof.reports import junit, terminal


def read(record):
    (suite,) = JUnitXml.fromstring(junit.render(record).encode())
    return suite


def test_fail_is_a_failure_and_unknown_an_error(mixed):
    suite = read(mixed)
    assert (suite.tests, suite.failures, suite.errors, suite.skipped) == (5, 1, 1, 0)
    results = [[type(result) for result in case.result] for case in suite]
    assert results == [[], [], [Failure], [Error], []]


def test_a_failure_carries_the_call_and_the_explanation(record, late):
    ((result,),) = (case.result for case in read(record(late)))
    assert result.message == "2100-03-01: days_since_2000(2100, 3, 1) = 36585, expected 36584"
    assert result.type == "wrong"
    assert result.text == terminal.explain(late)


def test_an_error_says_why_the_claim_was_not_covered(record, unfinished):
    ((result,),) = (case.result for case in read(record(unfinished)))
    assert "stopped: sweep: out of time" in result.message


def test_no_two_cases_share_a_name(record, change, proved):
    part = change(proved, shard=Shard(1, 2, proved.claim))
    assert [case.name for case in read(record(proved, proved, part))] == [
        "formula-a (days)",
        "formula-a (days) #2",
        "formula-a (days) shard 1/2",
    ]


def test_a_run_of_nothing_is_an_error(record):
    assert read(record()).errors == 1


def test_hostile_text_stays_text(hostile):
    cases = list(read(hostile))
    assert len(cases) == 4
    assert all("<script>" in case.name and r"\ud800" in case.name for case in cases)
