import errno
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from dayproof.errors import DayproofError
from dayproof.record import Record
from dayproof.runs import output

HEAVY = ("llvmlite", "z3", "clang", "hypothesis", "atheris", "jinja2", "rich", "msgspec")


def test_help_imports_nothing_heavy():
    code = f"import sys, dayproof.cli.commands; print([m for m in {HEAVY} if m in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


def test_list_shows_built_ins_and_epochs(project):
    out = project.dayproof("list").out
    assert all(name in out for name in ("c-formula-e", "counting", "iso-week", "1858-11-17 = 0"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["check", "formla-a"], "did you mean 'formula-a'"),
        (["check", "absent.c:f"], "absent.c"),
        (["check", "bad.c:f"], "expected"),
        (["check", "formula-a", "--operation", "weekday"], "has no operation weekday"),
        (["check", "formula-a", "--years", "2100..1900"], "reversed"),
        (["check", "formula-a", "--jobs", "0"], "--jobs must be"),
        (["check", "formula-a", "--time", "nan"], "--time must be"),
        (["check", "formula-a", "--command", "cat"], "not both"),
        (["check", "--yaers", "1"], "--years"),
        (["sweep", "formula-a", "--years", "all"], "has no end"),
        (["sweep", "formula-a", "--out", "bad.c/out"], "cannot write"),
        (["sweep", "formula-a", "--out", "/proc/out"], "cannot write"),
        (["replay", "formula-a", "--date", "2023-02-29"], "no date 2023-02-29"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_a_run_that_cannot_start_exits_2_with_a_short_message(project, words, message):
    project.write("bad.c", "int f(int year) { return year % ; }")
    done = project.dayproof(*words)
    assert (done.status, message in done.err, len(done.err) < 500) == (2, True, True)


def test_a_negative_range_needs_no_equals_sign_and_a_built_in_replays(project):
    assert (
        project.dayproof("sweep", "c-formula-c", "--years", "-1..30", "--target", "avr").status == 1
    )
    failures = project.record()["subjects"][0]["failures"]
    above = next(failure for failure in failures if failure["date"] == "0023-03-01")
    assert above["kind"] == "undefined"
    assert project.shell(above["replay"]).returncode == 1
    assert project.shell(above["replay"].replace(" --target avr", "")).returncode == 0


def test_the_time_zone_and_locale_change_nothing(project):
    project.python("def f(y, m, d): return time.mktime((y, m, d, 0, 0, 0, 0, 0, -1))", "\xe9.py")
    done = project.dayproof(
        "sweep", "\xe9.py:f", "--years", "1990..2010", TZ="XYZ-13:45", LC_ALL="C"
    )
    assert (done.status, project.record()["subjects"][0]["name"]) == (0, "\xe9.py:f")


def test_what_a_subject_is_called_or_raises_stays_text(project):
    name = "<b>$(touch hit) '[red]\x1b[2J.py"
    project.python("def f(y): raise ValueError('<script>]]>\\x00\\x1b[2J\\ud800')", name)
    done = project.dayproof("sweep", f"{name}:f", "--years", "2000", "--operation", "leap-year")
    assert (done.status, "\x1b" in done.out, "[red]" in done.out) == (1, False, True)
    assert "<script>" not in (project.folder / "reports/index.html").read_text()
    assert ElementTree.parse(project.folder / "reports/junit.xml").find(".//failure") is not None
    assert project.shell(project.record()["subjects"][0]["failures"][0]["replay"]).returncode == 1
    assert not (project.folder / "hit").exists()


def ci_commands(done):
    """The lines of a run's output that GitHub Actions would obey."""
    lines = (done.out + done.err).splitlines()
    return [line for line in lines if line.lstrip().startswith("::") or "##[" in line]


@pytest.mark.parametrize("name", ["::error::x", "a ##[error]x"])
@pytest.mark.parametrize(("years", "status"), [("2001..2099", 0), ("2001..2100", 1)])
def test_a_subjects_name_is_no_command_to_a_ci_log(project, name, years, status):
    project.python("def is_leap(year): return year % 4 == 0")
    done = project.dayproof("sweep", "subject.py:is_leap", "--name", name, "--years", years)
    assert (done.status, "error" in done.out, ci_commands(done)) == (status, True, [])


def test_an_import_error_is_no_command_to_a_ci_log(project):
    project.python(r"raise ImportError('first\n::error::second\n  ::error::third ##[error]')")
    done = project.dayproof("sweep", "subject.py:f")
    assert (done.status, "error::second" in done.err, ci_commands(done)) == (2, True, [])


def test_a_full_disk_leaves_the_earlier_result_whole(tmp_path, monkeypatch):
    output.write(Record(format=1, subjects=[], seed=1), tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    def full(path, data):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(DayproofError, match=r"run\.json: No space left"):
        output.write(Record(format=1, subjects=[], seed=2), tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_without_a_compiler_the_rest_runs_and_the_result_says_so(project):
    done = project.dayproof("sweep", "formula-d", "c-formula-d", "--years", "2000", CC="no-such-cc")
    assert done.status == 3
    assert [subject["verdict"] for subject in project.record()["subjects"]] == ["pass", "unknown"]
    assert "no-such-cc" in done.out


def test_without_the_optional_packages_the_rest_runs_and_the_result_says_so(project):
    missing = ("atheris", "llvmlite", "z3", "hypothesis", "distributed")
    project.write(
        "hide/sitecustomize.py", f"import sys; sys.modules.update(dict.fromkeys({missing}))"
    )
    folders = [str(project.folder / "hide"), os.environ.get("PYTHONPATH")]
    hidden = {"PYTHONPATH": os.pathsep.join(filter(None, folders))}
    done = project.dayproof("check", "formula-a", "--years", "1..2000", "--time", "30", **hidden)
    assert done.status == 0
    assert all(f"pip install {name}" in done.out for name in ("atheris", "z3-solver", "hypothesis"))
    assert project.dayproof("fuzz", "formula-a", **hidden).status == 3
    clustered = project.dayproof("sweep", "formula-d", "--scheduler", "x", **hidden)
    assert "pip install 'dask[distributed]'" in clustered.err
