"""A run with too little `--time` finishes what it can, and wastes none on the rest."""

import io
import threading
import time

import pytest

from dayproof.options import Options, Settings
from dayproof.reports import html, junit, markdown, terminal
from dayproof.runs import run
from dayproof.runs.run import Run
from dayproof.subjects.subject import Request

LEAP = {"operation": "leap-year", "arguments": "year", "result": "leap", "year_base": 0}


@pytest.fixture
def check(project, monkeypatch):
    """Checks some subjects one at a time, and ends the run once `stop_after` are done."""
    project.write("leap.py", "from calendar import isleap")
    # Every run is short of time, however slow the machine, and none loads subjects in advance.
    monkeypatch.setattr(run, "_LOADING_SHARE", 0)
    monkeypatch.setattr(run, "_LONGEST_SHORT_TURN", 100)

    def checked(claims, stop_after):
        stop, finished = threading.Event(), []

        def listener(subject, engine, *_):
            if not engine:
                finished.append(subject)
            if len(finished) == stop_after:
                stop.set()

        requests = [
            Request(
                Options(subject="leap.py:isleap", name=f"s{n}", years=years, **LEAP), project.folder
            )
            for n, years in enumerate(claims)
        ]
        settings = Settings(time=100, jobs=1, out=str(project.folder / "reports"))
        return Run("check", settings, stop, listener)(requests)

    return checked


def test_ten_thousand_subjects_are_finished_in_turn_and_the_rest_are_not_begun(check):
    # An even share is a hundredth of a second.
    record = check(["1900..2100"] * 10_000, stop_after=2)
    assert [subject.verdict for subject in record.subjects] == ["pass"] * 2 + ["unknown"] * 9998
    assert [run.name for run in record.subjects[0].engines if run.status != "skipped"] == ["sweep"]
    terminal.show(record, shown := io.StringIO())
    for text in (shown.getvalue(), markdown.render(record), html.render(record)):
        assert "s4 (leap-year) and 9,995 more" in text
        assert "s9999" not in text
    assert junit.render(record).count("<error ") == 9998


def test_a_run_of_ten_thousand_subjects_ends_on_time(project):
    project.write("leap.py", "from calendar import isleap")
    entries = (f"[[subjects]]\nname = 's{n}'\nsubject = 'leap.py:isleap'\n" for n in range(10_000))
    project.write("dayproof.toml", "".join(entries))
    started = time.monotonic()
    done = project.dayproof("check", "--time", "1", "--jobs", "1")
    # This leaves a busy machine time for the reports. Loading every subject would take far longer.
    assert time.monotonic() - started < 30
    assert (done.status, len(project.record()["subjects"])) == (3, 10_000)


def test_the_next_run_need_not_sweep_again_what_was_finished(check):
    check(["1900..2100"] * 100, stop_after=1)
    first, second = check(["1900..2100"] * 100, stop_after=2).subjects[:2]
    assert (first.verdict, second.verdict) == ("pass", "pass")
    assert ("Resumed" in str(first.notes), "Resumed" in str(second.notes)) == (True, False)


def test_a_sweep_that_cannot_finish_gives_way(check, project):
    project.write(
        "leap.py", "import calendar\ndef isleap(year): return calendar.isleap(int(str(year)))"
    )
    record = check(["1..1000000000000", *["1900..2100"] * 1000], stop_after=2)
    huge, small = record.subjects[:2]
    assert (huge.verdict, small.verdict) == ("unknown", "pass")
