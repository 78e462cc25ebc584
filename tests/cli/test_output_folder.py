"""dayproof replaces only its own files, and leaves no earlier pass to be read after exit 2."""

import shutil
from pathlib import Path

import pytest

import dayproof
from dayproof.errors import DayproofError
from dayproof.record import Record
from dayproof.runs import output, ownership

# The reports of a passing run, as the first release wrote them.
FIRST_RELEASE = Path(__file__).with_name("first_release")
QUICK = ("sweep", "formula-d", "--years", "2000")


def earlier_pass(project, out="reports"):
    return shutil.copytree(FIRST_RELEASE, project.folder / out) / "junit.xml"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("index.html", "<!doctype html><title>dayproof: our notes</title>"),
        ("index.html", ""),
        ("index.html/inner", "a folder"),
        ("junit.xml", '<?xml version="1.0"?><testsuites><testsuite name="dayproof"/></testsuites>'),
        ("run.json", '{"format": 1, "subjects": [{"name": "maths"}]}'),
        ("state", "a file"),
        ("state/ohio.csv", "a table"),
    ],
)
def test_a_file_of_the_users_is_refused_before_any_work(project, name, text):
    project.write("subject.py", "open('imported', 'w')")
    theirs = project.write(f"reports/{name}", text)
    done = project.dayproof("check", "subject.py:f")
    assert (done.status, "--out" in done.err, name.split("/")[0] in done.err) == (2, True, True)
    assert [path for path in project.folder.glob("reports/**/*") if path.is_file()] == [theirs]
    assert (theirs.read_text(), (project.folder / "imported").exists()) == (text, False)


def test_report_and_the_api_refuse_too(project):
    theirs = project.write("reports/index.html", "ours")
    assert project.dayproof("report", FIRST_RELEASE).status == 2
    with pytest.raises(DayproofError, match="--out"):
        dayproof.check("formula-d", out=theirs.parent)
    assert theirs.read_text() == "ours"


def test_a_link_or_a_file_that_appears_during_the_run_is_kept(tmp_path):
    with output.claimed(tmp_path):
        (tmp_path / "junit.xml").symlink_to(FIRST_RELEASE / "junit.xml")
        with pytest.raises(DayproofError, match=r"junit\.xml was not written by dayproof"):
            output.write(Record(format=1, subjects=[]), tmp_path)
    assert (tmp_path / "junit.xml").is_symlink()


def test_the_files_of_every_release_are_replaced_and_others_beside_them_kept(project):
    junit = earlier_pass(project)
    others = [project.write(f"reports/{name}", "x") for name in (".writable", "state/.gitignore")]
    for _ in range(2):
        assert project.dayproof(*QUICK).status == 0
    assert "formula-d" in junit.read_text()
    assert [path.read_text() for path in others] == ["x", "x"]


def test_the_reports_of_no_subjects_are_ours(tmp_path):
    output.write(Record(format=1, subjects=[]), tmp_path)
    assert ownership.foreign_reports(tmp_path) == []


@pytest.mark.parametrize(
    ("words", "name", "text", "out"),
    [
        ("check absent.py:f", "index", "", "reports"),
        ("check formula-d", "reports/state", "", "reports"),
        ("fuzz --yaers 1 --out there", "index", "", "there"),
        ("prove --jobs many --out=there", "index", "", "there"),
        ("sweep --out there --years", "index", "", "there"),
        ("report absent", "dayproof.toml", "out = 'there'", "reports"),
        ("check --config absent.toml", "index", "", "reports"),
        ("check --jobs 0", "dayproof.toml", "out = 'there'\nsubjects = ['formula-d']", "there"),
        ("check", "dayproof.toml", "years = \nout = 'there'", "there"),
        ("check --config ci/a.toml", "ci/a.toml", "out = 'there'\nyaers = 1", "ci/there"),
        ("check", "pyproject.toml", "[tool.a]\nout = 'a'\n[tool.dayprof]\nout = 'there'", "there"),
    ],
)
def test_after_exit_2_no_earlier_junit_is_left(project, words, name, text, out):
    junit = earlier_pass(project, out)
    project.write(name, text)
    assert project.dayproof(*words.split()).status == 2
    assert (junit.exists(), junit.with_name("run.json").exists()) == (False, True)


def test_a_command_that_writes_no_reports_removes_none(project):
    junit = earlier_pass(project)
    assert [project.dayproof(verb).status for verb in ("init", "replay")] == [2, 2]
    assert junit.exists()


def test_the_files_of_a_run_that_holds_the_folder_are_not_touched(project):
    with output.claimed(project.folder / "reports"):
        junit = Path(shutil.copy(FIRST_RELEASE / "junit.xml", project.folder / "reports"))
        assert [project.dayproof(*words).status for words in (QUICK, ["check", "-x"])] == [2, 2]
    assert junit.exists()
