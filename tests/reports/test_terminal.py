import io
import re
import subprocess
import sys

import pytest

from dayproof.record import Dates, EngineRun, Failure, Observation, Shard, Stretch
from dayproof.reports.terminal import explain, show

COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def printed(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.delenv("TTY_COMPATIBLE", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "40")

    def printed(record, kind=io.StringIO):
        file = kind()
        show(record, file)
        return file.getvalue()

    return printed


def test_a_failure_is_explained_in_full(late):
    assert explain(late).splitlines() == [
        "rtc.cpp:days_since_2000   FAIL",
        "  read as   days: (year, month, day) -> days, 2000-01-01 = 0   (detected: epoch)",
        "  claim     2000-01-01 .. 2179-06-06   (the result, a uint16_t, holds no more)",
        "  right     2000-01-01 .. 2100-02-28   (all 36,584 days swept)",
        "  wrong     2100-03-01: days_since_2000(2100, 3, 1) = 36585, expected 36584",
        "  failing   28,952 of the 65,536 days swept, within 2100-03-01 .. 2179-06-06",
        "  pattern   one day late from there on: behaves as if 2100 were a leap year",
        "  replay    dayproof replay rtc.cpp:days_since_2000 2100-03-01",
    ]


def test_edges_outside_the_claim_are_not_counted(bounded):
    aside = "   (outside the claim, so not counted)"
    assert explain(bounded).splitlines()[-2:] == [
        f"  edge      0000-02-29: gives -305, expected -306{aside}",
        f"  edge      5879490-03-01: has undefined behaviour, expected 2147439321{aside}",
    ]


@pytest.mark.parametrize(
    ("examined", "grounds"),
    [
        ([("2000-01-01", "2000-01-31", "swept")], "all 31 days swept"),
        ([(None, None, "proved")], "proved"),
        (
            [("2000-01-01", "2000-01-10", "swept"), ("2000-01-11", None, "proved")],
            "10 days swept, the rest proved",
        ),
        (
            [("2000-01-01", "2000-01-10", "swept"), (None, None, "proved")],
            "proved; 10 days swept too",
        ),
        (
            [("1999-01-01", "2001-01-10", "swept"), (None, None, "proved")],
            "proved, and all 31 days swept",
        ),
        ([], "swept or proved"),
    ],
)
def test_swept_is_told_from_proved(change, proved, examined, grounds):
    stretches = [Stretch(*one, None) for one in examined]
    subject = change(proved, correct=Dates("2000-01-01", "2000-01-31"), examined=stretches)
    assert f"right     2000-01-01 .. 2000-01-31   ({grounds})" in explain(subject)


@pytest.mark.parametrize(
    ("first", "last", "words"),
    [
        (None, None, "every year"),
        ("0000-03-01", None, "every date from 0000-03-01"),
        (None, "-0001-12-31", "every date up to -0001-12-31"),
        (None, f"{'9' * 100}-12-31", f"every date up to {'9' * 100}-12-31"),
    ],
)
def test_a_missing_end_is_put_in_words(change, proved, first, last, words):
    assert f"right     {words}   (proved" in explain(change(proved, correct=Dates(first, last)))


def test_sampling_is_never_called_right(sampled):
    assert "no failure in 1,200 inputs" in explain(sampled)
    assert "right" not in explain(sampled)


def test_an_unknown_verdict_says_what_is_missing_and_why(unfinished):
    assert explain(unfinished).splitlines()[3:] == [
        "  right        1900-01-01 .. 2099-12-31   (all 2,400 months swept)",
        "  not examined 0001-01-01 .. 1899-12-31, 2100-01-01 .. 9999-12-31"
        "   (neither swept nor proved)",
        "  stopped      sweep: out of time",
        "  skipped      fuzz: Atheris is not installed",
    ]


def test_the_longest_span_stands_in_when_the_home_date_fails(change, late):
    subject = change(late, correct=None, longest=late.correct)
    assert "(the longest right span; all 36,584 days swept)" in explain(subject)


def test_a_failure_that_counts_is_shown_even_if_neither_edge_does(change, bounded):
    inside = Failure(date="3000-01-01", kind="hang", got=None, expected=5, replay="again")
    subject = change(bounded, verdict="fail", failures=[*bounded.failures, inside])
    assert "hang      3000-01-01: hangs, expected 5" in explain(subject)
    assert explain(subject).endswith("replay    again")


def test_without_a_diagnosis_the_failures_are_only_described(change, late):
    seen = [("wrong", -1), ("wrong", -1), ("crash", None), (None, 0)]
    observations = [Observation(f"2150-01-0{n + 1}", *one) for n, one in enumerate(seen)]
    said = explain(change(late, diagnosis="", observations=observations))
    assert "observed  of 4 days sampled, 3 fail: 1 day early (2), a crash (1)" in said
    assert "pattern" not in said


def test_notes_and_the_shard_are_said(change, bounded):
    said = explain(change(bounded, notes=["Mind this."], shard=Shard(2, 8, Dates(None, None))))
    assert "note      Mind this." in said
    assert "shard     2 of 8" in said


def test_a_huge_answer_is_rounded(change, late):
    subject = change(late, failures=[change(late.failures[0], got=-(10**9000))])
    assert "= about -1.00e9000, expected" in explain(subject)


def test_among_many_subjects_passes_take_a_line_and_failures_come_last(printed, mixed, late):
    lines = printed(mixed).splitlines()
    assert [line.split()[0] for line in lines[:3]] == [
        "formula-a",
        "c-formula-a",
        "leap.py:is_leap",
    ]
    assert lines[0].index("PASS") == lines[1].index("PASS") == lines[2].index("SAMPLED")
    assert lines[1].endswith("outside the claim: 0000-02-29 wrong, 5879490-03-01 undefined")
    assert "\n".join(lines[:-2]).endswith(explain(late))
    assert lines[-1] == "FAIL  1 failed, 1 not fully examined, 1 only sampled, 2 passed in 12.3 s."


def test_a_short_pass_still_says_what_was_detected_and_cut(printed, record, change, proved):
    said = printed(record(proved, proved, proved, change(proved, detected=["epoch"], cut="2038!")))
    assert "(detected: epoch)" in said
    assert "(2038!)" in said


def test_a_skipped_engine_is_said_once(printed, record, change, proved, late):
    skipped = [EngineRun(name="fuzz", status="skipped", summary="install Atheris")]
    subjects = [change(one, engines=skipped) for one in (proved, late) * 3]
    said = printed(record(*subjects))
    assert said.count("install Atheris") == 1
    assert "(for 6 subjects)" in said


def test_an_engine_with_many_reasons_is_said_once_too(printed, record, change, proved):
    runs = [EngineRun(name="proof", status="skipped", summary=why) for why in "abbc"]
    said = printed(record(*(change(proved, engines=[run]) for run in runs)))
    assert said.count("proof:") == 1
    assert "proof: b   (for 2 subjects; 2 more for reasons" in said


def test_a_skip_of_one_subject_stays_beside_its_verdict(printed, mixed, unfinished):
    assert explain(unfinished) in printed(mixed)
    assert printed(mixed).count("Atheris") == 1


def test_a_wholly_detected_convention_is_not_listed(change, late):
    assert "= 0   (detected)\n" in explain(change(late, detected=list(late.convention)))


def test_a_failure_apart_from_the_right_span_is_not_passed_off_as_the_first(change, bounded):
    below, above = explain(change(bounded, correct=Dates("0000-03-01", "9999-12-31"))).split("\n")[
        -2:
    ]
    assert below.endswith("so not counted)")
    assert above.endswith("so not counted; nearer dates may fail too)")


def test_an_interrupted_run_says_so(printed, record, unfinished):
    assert printed(record(unfinished, interrupted=True)).endswith("The run was interrupted.\n")


def test_a_terminal_gets_the_same_unwrapped_text_in_colour(printed, mixed):
    coloured = printed(mixed, Terminal)
    assert coloured != printed(mixed)
    assert COLOUR.sub("", coloured) == printed(mixed)


def test_hostile_text_cannot_steer_the_terminal(printed, hostile):
    said = COLOUR.sub("", printed(hostile, Terminal))
    assert "[bold red]" in said
    assert r"\x00\x1b[2J\r\n# é\u202e\ud800" in said
    assert said.replace("\n", "").isprintable()


def test_an_ascii_locale_works(hostile):
    file = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    show(hostile, file)
    file.seek(0)
    assert r"# \xe9" in file.read()


def test_importing_the_reports_loads_neither_rich_nor_jinja():
    code = (
        "import sys; from dayproof.reports import html, junit, markdown, terminal;"
        "sys.exit('rich' in sys.modules or 'jinja2' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
