"""Each sampling engine alone catches a planted bug."""

import importlib

import pytest

from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.job import Job
from dayproof.engines.store import Store

pytestmark = pytest.mark.slow

TWO_BILLION = "1..2000000000"


@pytest.fixture
def alone(project):
    def run(engine, subject="subject.py:f", seed=1, **options):
        loaded = project.load(subject, **options)
        deadline = Deadline().within(60)

        def stop_once_found(*_):
            # A campaign has shown what it can once it has saved a failure.
            if store.read_failures():
                deadline.interrupt.set()

        store = Store(project.folder / "out", loaded)
        job = Job(loaded, False, True, 0, 1, seed, store=store, progress=stop_once_found)
        known = Findings(loaded)
        done, found = importlib.import_module(f"dayproof.engines.{engine}").run(
            job, known, deadline
        )
        assert (known.failures, known.sampled) == ({}, None)
        return done, [loaded.scale.format(position) for position in found.failures]

    return run


def test_properties_catch_a_leap_day_bug_shrink_it_and_repeat_by_seed(project, alone):
    project.python("def f(y, m, d): return right(y, m, d) + ((m, d) == (2, 29))")
    done, dates = alone("properties")
    assert done.details["agreement with the oracle"] == "fails; shrunk to 2000-02-29"
    assert dates[0] == "2000-02-29"
    assert alone("properties")[0] == done
    assert alone("properties", seed=2)[0].inputs != done.inputs


def test_properties_report_a_crash_on_its_date(project, alone):
    project.python("def f(y, m, d): return os.abort() if (m, d) == (12, 31) else right(y, m, d)")
    done, (date,) = alone("properties")
    assert (done.status, date[-5:]) == ("stopped", "12-31")


def test_a_command_that_is_sampled_for_longer_than_the_timeout_has_not_hung(alone):
    command = "awk '{ print $1 % 4 == 0 && ($1 % 100 != 0 || $1 % 400 == 0) }'"
    done, dates = alone("properties", None, command=command, operation="leap-year", timeout=1)
    assert (dates, done.inputs > 20) == ([], True)


@pytest.mark.parametrize(
    ("disturbed", "law"),
    [
        ("(y, m, d) == last", "asking twice gives the same answer"),
        ("(m, d) == last[1:] and y != last[0]", "the same day of another year does not disturb it"),
        ("(y + 1, 1, 1) == last and d == 31", "going backwards does not disturb it"),
    ],
)
def test_each_law_finds_a_bug_that_no_sweep_can(project, alone, disturbed, law):
    project.python(f"""
        last = (0, 0, 0)
        def f(y, m, d):
            global last
            wrong, last = {disturbed}, (y, m, d)
            return right(y, m, d) + wrong
    """)
    assert project.run("sweep", years="1990..2010", pinned=True).verdict == "pass"
    done, dates = alone("properties", years="1990..2010", epoch="rd")
    assert done.details[law].startswith("fails")
    assert dates


@pytest.mark.parametrize(
    "guard",
    [
        "y == 1234567891 and m == 7 and d == 19",
        "(y, m, d) == (1234567891, 7, 19)",
        # No constant in the code gives this one away: only comparison feedback does.
        "y == int('1234567891') and 6 < m < 8 and 18 < d < 20",
    ],
)
def test_fuzzing_finds_one_day_in_two_billion_years_in_a_callee(project, alone, guard):
    project.python(f"def odd(y, m, d): return {guard}", "helper.py")
    project.python("import helper\ndef f(y, m, d): return right(y, m, d) + helper.odd(y, m, d)")
    assert alone("fuzz", years=TWO_BILLION)[1] == ["1234567891-07-19"]


def test_fuzzing_finds_one_day_behind_a_40_bit_year_in_c(project, alone):
    project.write(
        "days.c",
        """
        long long days(long long y, int m, int d) {
            int odd = y == 987654321987 && m == 7 && d == 19;
            if (m < 3) y--, m += 12;
            return 365 * y + y / 4 - y / 100 + y / 400 + (153 * m - 457) / 5 + d - 306 + odd;
        }
    """,
    )
    assert alone("fuzz", "days.c:days", years="1..1000000000000")[1] == ["987654321987-07-19"]


def test_a_campaign_goes_on_after_findings_groups_them_and_keeps_its_corpus(project):
    project.python("""
        def f(y, m, d):
            if y == 7777 and m == 7 and d == 7:
                os.abort()
            return 1 // (d != 13) * right(y, m, d) + (m == 5)
    """)
    out = str(project.folder / "out")
    first = project.run("fuzz", time=8, out=out, pinned=True)
    campaign = first.engines[-1]
    assert {"wrong by +1", "raises: ZeroDivisionError"} <= set(campaign.details)
    assert ("7777-07-07", "crash") in [(failure.date, failure.kind) for failure in first.failures]
    assert len(first.failures) < 12
    assert campaign.timeline[-1].coverage > 0
    project.python("f = right")
    second = project.run("fuzz", time=5, out=out, pinned=True)
    assert second.engines[-1].timeline[0].corpus >= campaign.timeline[-1].corpus > 0
    assert (second.verdict, second.correct) == ("sampled", None)


@pytest.mark.slow
def test_the_fuzzer_does_not_take_a_slow_call_for_a_crash(project):
    project.python("""
        def f(y, m, d):
            if "atheris" in sys.modules:
                time.sleep(2.5)
            return right(y, m, d)
    """)
    result = project.run("fuzz", pinned=True, time=8, timeout=20, jobs=1)
    assert "no failure in" in result.engines[0].summary
    assert not result.failures
