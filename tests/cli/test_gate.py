"""A new user's path from `init` to a green gate."""

import html
import re
import tomllib

BUGGY = """
    def days(year, month, day):
        before = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)[month - 1]
        past = year - (month < 3)
        return 365 * (year - 1970) + past // 4 - 492 + before + day - 1
"""
FIXED = BUGGY.replace("past // 4 - 492", "past // 4 - past // 100 + past // 400 - 477")


def test_init_check_replay_fix_check(project):
    project.write("my dates.py", BUGGY)
    assert project.dayproof("init", "my dates.py:days").status == 0
    failed = project.dayproof("check", GITHUB_STEP_SUMMARY="summary.md")
    assert failed.status == 1
    assert "days(2100, 3, 1) = 47542, expected 47541" in failed.out
    assert "2100-03-01" in (project.folder / "summary.md").read_text()
    assert "<failure" in (project.folder / "reports/junit.xml").read_text()

    page = (project.folder / "reports/index.html").read_text()
    replay = html.unescape(re.sub("<[^>]*>", "", re.search("dayproof replay .*?</pre>", page)[0]))
    assert project.shell(replay).returncode == 1
    project.write("my dates.py", FIXED)
    assert project.shell(replay).returncode == 0
    assert project.dayproof("check").status == 0

    # Unpinned, this would pass as a count from 2000.
    project.write("my dates.py", FIXED.replace("- 477", "- 477 - 10957"))
    assert project.dayproof("sweep").status == 1


def test_a_known_limit_is_accepted_by_narrowing_the_claim_to_the_day(project):
    project.write("src/dates.py", BUGGY)
    for last, status in (("2100-02-28", 0), ("2100-03-01", 1)):
        project.write(
            "dayproof.toml",
            f"out = 'found'\nsubjects = ['src/dates.py:days']\nyears = '1900-03-01..{last}'",
        )
        assert project.dayproof("sweep", cwd=project.folder / "src").status == status
    (failure,) = project.record("found")["subjects"][0]["failures"]
    assert project.dayproof("sweep", "dates.py:days", cwd=project.folder / "src").status == 1
    assert project.record("found")["subjects"][0]["claim"]["to"] == "2100-03-01"
    assert project.shell(f"cd src && {failure['replay']}").returncode == 1


def test_init_keeps_the_rest_of_the_file_and_updates_its_own_entry(project):
    project.write("src/dates.py", BUGGY + "    def leap(year): return year % 4 == 0")
    before = b"# caf\xc3\xa9\r\n[project]\r\nname   = 'x'  # odd spacing\r\n"
    path = project.folder / "pyproject.toml"
    path.write_bytes(before)
    project.dayproof("init", "src/dates.py:days")
    project.dayproof(
        "init",
        "dates.py:leap",
        "dates.py:days",
        "--years",
        "2000..2099",
        cwd=project.folder / "src",
    )
    assert path.read_bytes().startswith(before)
    assert path.read_bytes().count(b"\n") == path.read_bytes().count(b"\r\n")
    days, leap = tomllib.loads(path.read_text())["tool"]["dayproof"]["subjects"]
    assert (days["subject"], days["epoch"], days["years"]) == (
        "src/dates.py:days",
        "unix",
        "2000..2099",
    )
    assert (leap["subject"], leap["operation"]) == ("src/dates.py:leap", "leap-year")
    project.dayproof("init", "src/dates.py:days")
    assert project.dayproof("sweep").status == 0


def test_init_extends_a_list_written_on_one_line(project):
    project.write("dates.py", BUGGY)
    path = project.write("dayproof.toml", "subjects = ['formula-d']  # ours\n")
    project.dayproof("init", "dates.py:days")
    assert [type(entry) for entry in tomllib.loads(path.read_text())["subjects"]] == [str, dict]
    assert "# ours" in path.read_text()


def test_a_configuration_without_subjects_is_no_pass(project):
    project.write("dayproof.toml", "jobs = 2")
    done = project.dayproof("check")
    assert (done.status, "lists no subjects" in done.err) == (2, True)


def test_init_keeps_a_legacy_encoding_but_adds_no_text_that_it_would_garble(project):
    project.write("dates.py", BUGGY)
    path = project.folder / "dayproof.toml"
    path.write_bytes(b"# \xe9t\xe9\n")
    refused = project.dayproof("init", "dates.py:days", "--name", "m\xe4rz")
    assert (refused.status, "save the file as UTF-8" in refused.err) == (2, True)
    assert project.dayproof("init", "dates.py:days").status == 0
    assert path.read_bytes().startswith(b"# \xe9t\xe9\n")


def test_with_no_configuration_it_says_first_and_last_that_no_code_of_yours_was_checked(project):
    quick = ("--years", "2000", "--operation", "iso-week")
    done = project.dayproof("sweep", *quick, GITHUB_STEP_SUMMARY="summary.md")
    lines = done.out.lower().splitlines()
    assert done.status == 0
    assert all("none of your code" in line for line in (lines[0], lines[-1]))
    for name in ("summary.md", "reports/index.html", "reports/junit.xml"):
        assert "None of your code was checked" in (project.folder / name).read_text()
    assert "None of your code" in project.dayproof("report", "reports", "--out", "again").out
    assert "of your code" not in project.dayproof("sweep", "formula-d", "--years", "2000").out
