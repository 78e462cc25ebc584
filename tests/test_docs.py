"""The manual's links lead somewhere, and its samples work."""

import re
import shlex
import sys
from pathlib import Path

import pytest

from dayproof.cli.commands import dayproof
from dayproof.runs import config

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_heading():
    links = [
        (page.parent / (file or page.name), anchor)
        for page in PAGES
        for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text())
    ]
    assert len(links) > len(PAGES)
    assert [link for link in links if not link[0].exists()] == []
    assert [
        (path, anchor) for path, anchor in links if anchor and anchor not in anchors(path)
    ] == []


def test_every_command_uses_options_that_exist():
    lines = [line for page in PAGES for block in blocks(page, "sh") for line in block.splitlines()]
    commands = [
        shlex.split(line.rstrip("\\"), comments=True)
        for line in lines
        if line.startswith("dayproof ")
    ]
    assert commands
    for _, name, *words in commands:
        known = {flag for option in dayproof.commands[name].params for flag in option.opts}
        assert {word.partition("=")[0] for word in words if word.startswith("--")} <= known


def test_the_sample_configuration_is_valid():
    (text,) = blocks("docs/ci.md", "toml")
    assert len(config.parse(text, Path("dayproof.toml")).subjects) == 2


@pytest.mark.parametrize(
    ("language", "command"),
    [
        pytest.param("js", "node days.js", marks=pytest.mark.needs("node")),
        ("awk", "awk -f leap.awk"),
    ],
)
def test_the_sample_commands_are_right(project, language, command):
    (text,) = blocks("docs/your-function.md", language)
    project.write(command.split()[-1], text)
    assert project.run("sweep", command=command, years="0..110").verdict == "pass"


def test_the_sample_tests_pass(project):
    project.python("def to_days(y, m, d): return right(y, m, d) - 719163", "dates.py")
    project.write("test_dates.py", "\n".join(blocks("docs/ci.md", "python")))
    assert "2 passed" in project.shell(f"{shlex.quote(sys.executable)} -m pytest -q").stdout


def test_the_example_of_check_prints_what_the_readme_shows(project):
    _, text = blocks("README.md", "console")
    cd, command, *shown = text.splitlines()
    file = re.search(r"(\S+):", command)[1]
    project.write(file, (ROOT / cd.removeprefix("$ cd ") / file).read_text())
    done = project.shell(command.removeprefix("$ "))
    assert done.returncode == 1
    shown = [line for line in shown if line != "..."]
    assert [line for line in shown if line.removesuffix(" ...") not in done.stdout] == []


def test_the_tutorial_can_be_followed(project):
    buggy, fix = blocks("README.md", "python")
    lines = [line for block in blocks("README.md", "sh") for line in block.splitlines()]
    init, check, replay = (line for line in lines if line.startswith("dayproof "))
    check = check.replace("check", "sweep", 1)  # It gives the same verdict sooner.
    project.write("dates.py", buggy)
    assert project.shell(init).returncode == 0
    failed = project.shell(check)
    assert (failed.returncode, f"{replay}\n" in failed.stdout) == (1, True)
    assert project.shell(replay).returncode == 1
    project.write("dates.py", re.sub(".*leap_days = .*\n", "    " + fix.lstrip(), buggy))
    assert [project.shell(line).returncode for line in (replay, check)] == [0, 0]


def test_every_workflow_names_its_configuration_and_uploads_the_page():
    workflows = blocks("docs/ci.md", "yaml")
    assert workflows
    for text in workflows:
        assert re.findall(r"run: dayproof check (\S*)", text) == ["--config"]
        assert "name: report, path: reports }" in text


def test_nothing_says_to_install_dayproof_from_pypi():
    texts = [*PAGES, *(ROOT / "harness").rglob("*.py")]
    by_name = re.compile(r"""pipx? install ['"]?dayproof\b|dayproof\[\w""")
    assert [path for path in texts if by_name.search(path.read_text())] == []
