"""`replay` calls a subject as the gate does, so the two never disagree."""

import pytest

# Right as a count from 1970, but the configuration says that it counts from 2000.
UNIX = "def days(y, m, d): return right(y, m, d) - 719163"
ENTRY = """
    [[subjects]]
    subject = "src/dates.py:days"
    years = "2000..2001"
    operation = "days"
    calendar = "gregorian"
    arguments = "year,month,day"
    result = "count"
    epoch = "2000-01-01=0"
    unit = "days"
    year-base = 0
    month-base = 1
"""


@pytest.fixture(autouse=True)
def _dates(project):
    project.python(UNIX, "src/dates.py")


def replays(project, out="reports"):
    return [each["failures"][0]["replay"] for each in project.record(out)["subjects"]]


def test_a_pinned_subject_is_replayed_by_its_name_and_the_date_alone(project):
    project.write("dayproof.toml", ENTRY + "    name = 'clock'")
    assert project.dayproof("sweep").status == 1
    assert replays(project) == ["dayproof replay clock --date 2000-01-01"]
    for name in ("clock", "src/dates.py:days"):
        assert project.dayproof("replay", name, "--date", "2000-01-01").status == 1
    alone = project.dayproof("replay", "src/dates.py:days", "--date", "2000-01-01", "--no-config")
    assert alone.status == 0


def test_the_command_names_its_configuration_and_what_overrode_it(project):
    project.write("ci.toml", ENTRY)
    project.dayproof("sweep", "--config", "../ci.toml", "--epoch", "rd", cwd=project.folder / "src")
    (command,) = replays(project, "src/reports")
    assert (
        command == "dayproof replay dates.py:days --date 2000-01-01 --epoch rd --config ../ci.toml"
    )
    assert project.shell(f"cd src; {command}").returncode == 1


def test_entries_that_share_a_name_are_replayed_one_at_a_time(project):
    project.write("dayproof.toml", ENTRY + ENTRY.replace("2000-01-01=0", "rd"))
    project.dayproof("sweep")
    commands = replays(project)
    project.python(UNIX.replace("- 719163", ""), "src/dates.py")
    assert [project.shell(command).returncode for command in commands] == [1, 0]


def test_a_command_is_replayed_with_its_entry(project):
    project.write("leap.awk", "{ print $1 % 4 == 0 }")
    project.write(
        "dayproof.toml",
        "subjects = [{command = 'awk -f leap.awk', calendar = 'julian', operation = 'leap-year'}]",
    )
    for words in (["awk -f leap.awk"], ["--command", "awk -f leap.awk"]):
        assert project.dayproof("replay", *words, "--date", "2100-01-01").status == 0
