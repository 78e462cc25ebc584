import math
import re
import threading

import pytest

from dayproof.deadline import Deadline
from dayproof.engines.ledger import Ledger, Swept
from dayproof.options import Options, Settings
from dayproof.runs.diagnosis import explain
from dayproof.runs.run import Run
from dayproof.subjects.loading import load
from dayproof.subjects.subject import Request
from dayproof.subjects.trials import attempt

SOURCE = """
import os
from datetime import date

def late_days(year, month, day):
    return date(year, month, day).toordinal() - 719162

def late_date(count):
    found = date.fromordinal(count + 719164)
    return found.year, found.month, found.day

def days_2100(year, month, day):
    return date(year, month, day).toordinal() + ((year, month) >= (2100, 3))

def days_huge(year, month, day):
    cycles, past = divmod(year - 1, 400)
    right = date(past + 1, month, day).toordinal() + 146097 * cycles
    return {2050: 10**400, 2051: float("nan"), 2052: float("inf")}.get(year, right)

def days_crash(year, month, day):
    if (month, day) == (12, 31) and year % 4 == 0:
        with open("crashes", "a") as log:
            log.write("x")
        os._exit(1)
    return date(year, month, day).toordinal()
"""


@pytest.fixture
def request_for(tmp_path):
    (tmp_path / "bugs.py").write_text(SOURCE)
    return lambda name, **options: Request(Options(subject=f"bugs.py:{name}", **options), tmp_path)


def explained(request, *dates, clock=None):
    subject = load(request, Deadline())
    failures = attempt(subject, map(subject.scale.parse, dates), Deadline()).values()
    ledger = Ledger(subject.anchor, subject.claim)
    found = explain(subject, list(failures), ledger, clock or Deadline())
    return found.sentence, found.observations


@pytest.mark.parametrize("name", ["late_days", "late_date"])
def test_the_epoch_that_is_suggested_makes_the_function_pass(request_for, name):
    def sweep(**options):
        run = Run("sweep", Settings(jobs=1), threading.Event())
        return run([request_for(name, years="1990..2010", **options)]).subjects[0]

    first = sweep()
    assert first.verdict == "fail"
    epoch = re.fullmatch(r"one day late on every date tried: .* --epoch (\S+)", first.diagnosis)[1]
    assert sweep(epoch=epoch).verdict == "pass"


def test_the_map_spans_the_claim_and_holds_the_whole_year_of_the_first_failure(request_for):
    sentence, seen = explained(request_for("days_2100"), "2100-03-01")
    assert sentence == "one day late from 2100-03-01 on: behaves as if 2100 were a leap year"
    assert (seen[0].date, seen[-1].date) == ("0001-01-01", "9999-12-31")
    assert len(seen) <= 2000
    assert [one.off for one in seen if one.date.startswith("2100")] == [0] * 59 + [1] * 306


def test_a_claim_that_holds_has_its_edge_explained_and_no_map(request_for):
    assert explained(request_for("days_2100", years="2000..2099"), "2100-03-01") == (
        "one day late: behaves as if 2100 were a leap year",
        [],
    )


def test_an_endless_claim_is_mapped_near_its_failures_in_finite_numbers(request_for):
    sentence, seen = explained(request_for("days_huge", years="all"), "2050-01-01")
    assert sentence == ""
    assert {"1650-01-01", "2450-12-31"} <= {one.date for one in seen}
    assert {len(one.date) for one in seen} == {len("2000-01-01")}
    assert all(one.off is None or math.isfinite(one.off) for one in seen)
    assert {one.off for one in seen if one.kind} == {None}


def test_a_subject_that_crashes_is_asked_only_what_is_known_to_be_right(request_for, tmp_path):
    request = request_for("days_crash", years="1980..2020")
    subject = load(request, Deadline())
    at = subject.scale.parse
    failures = attempt(subject, [at("1996-12-31"), at("2000-12-31")], Deadline()).values()
    ledger = Ledger(subject.anchor, subject.claim)
    (tmp_path / "crashes").unlink()
    assert explain(subject, list(failures), ledger, Deadline()).sentence == ""
    ledger.add([Swept(at("1997-01-01"), at("2000-12-30"))])
    sentence = explain(subject, list(failures), ledger, Deadline()).sentence
    assert sentence == "a crash on the last day of a leap year"
    assert not (tmp_path / "crashes").exists()


def test_without_time_for_calls_there_is_no_diagnosis(request_for):
    sentence, seen = explained(request_for("days_2100"), "2100-03-01", clock=Deadline(0))
    assert (sentence, [one.date for one in seen]) == ("", ["2100-03-01"])
