"""A run says when it resumes, and begins again after any edit that could change an answer."""

import shutil
import sqlite3
import subprocess
import sys

import pytest

from dayproof.engines.store import Store

LEAP = {"operation": "leap-year", "arguments": "year", "result": "leap", "year_base": 0}
RULE = "def is_leap(y): return y % 4 == 0 and (y % 100 != 0 or y % 400 == 0)\n"
FILTER = "import sys\nfor line in sys.stdin: print(is_leap(int(line)))\n"


@pytest.fixture
def sweep(project, monkeypatch):
    """Sweeps, and leaves the checkpoint behind, as a run that was killed at its end would."""
    monkeypatch.setattr(Store, "drop_checkpoint", lambda _: None)

    def run(subject="subject.py:f", **given):
        out = str(project.folder / "reports")
        result = project.run("sweep", subject, years="1990..2110", out=out, **LEAP, **given)
        return result.verdict, " ".join(result.notes)

    return run


def assert_resumes_until(edit, sweep, changed):
    assert sweep() == ("pass", "")
    assert sweep() == ("pass", "Resumed: an earlier run swept 121 of these inputs.")
    edit()
    verdict, note = sweep()
    assert (verdict, f"did not resume: {changed}" in note) == ("fail", True)


@pytest.mark.parametrize("name", ["cycle.txt", "override.txt"])
def test_a_command_resumes_until_any_file_of_its_project_changes(project, sweep, name):
    project.write("data/cycle.txt", "400")
    project.write(
        "bin/leap.sh",
        """
        cycle=$(cat data/*.txt | tail -c 3)
        awk "{ print \\$1 % 4 == 0 && (\\$1 % 100 != 0 || \\$1 % $cycle == 0) }"
    """,
    )
    assert_resumes_until(
        lambda: project.write(f"data/{name}", "100"),
        lambda: sweep(command="sh bin/leap.sh"),
        f"data/{name}",
    )


def test_a_command_that_names_no_file_never_resumes(project, sweep):
    project.write("leap.py", RULE + FILTER)
    command = f"{sys.executable} -m leap"
    assert sweep(command=command) == ("pass", "")
    # Of another size, or within one second Python would run the old bytecode.
    project.write("leap.py", RULE.replace("400", "4000") + FILTER)
    verdict, note = sweep(command=command)
    assert (verdict, "an edit cannot be ruled out" in note) == ("fail", True)


def test_a_function_that_starts_a_program_never_resumes(project, sweep):
    project.write("subject.py", f"import os\n{RULE}f = is_leap\nos.system('true')")
    sweep()
    assert "starts another program" in sweep()[1]


def test_a_function_resumes_until_its_database_changes(project, sweep):
    def set_cycle(cycle):
        database = sqlite3.connect(project.folder / "rules.db")
        database.execute(f"pragma user_version = {cycle}")
        database.close()

    set_cycle(400)
    project.write(
        "subject.py",
        """
        import sqlite3
        (CYCLE,) = sqlite3.connect("rules.db").execute("pragma user_version").fetchone()
        def f(y): return y % 4 == 0 and (y % 100 != 0 or y % CYCLE == 0)
    """,
    )
    assert_resumes_until(lambda: set_cycle(100), sweep, "rules.db")


@pytest.mark.skipif(not shutil.which("gcc"), reason="gcc is not installed")
def test_a_library_resumes_until_one_that_it_loads_changes(project, sweep):
    def build(name, text, *flags):
        command = ["gcc", "-shared", "-fPIC", project.write("lib.c", text), "-o", name, *flags]
        subprocess.run(command, cwd=project.folder, check=True)

    build("librule.so", "int cycle = 400;")
    text = "extern int cycle; int f(int y) { return y % 4 == 0 && (y % 100 || y % cycle == 0); }"
    build("libleap.so", text, "-L.", "-lrule", "-Wl,-rpath,$ORIGIN")
    assert_resumes_until(
        lambda: build("librule.so", "int cycle = 100;"),
        lambda: sweep("libleap.so:f", signature="int f(int year)"),
        "librule.so",
    )


def test_a_function_resumes_until_a_package_that_it_imports_late_changes(project, sweep):
    project.write("site-packages/rule.py", RULE)
    project.write(
        "subject.py",
        """
        import sys
        sys.path.append("site-packages")
        def f(year):
            import rule
            return rule.is_leap(year)
    """,
    )
    # Python keeps a package's bytecode if an edit within the same second leaves its size alone.
    assert_resumes_until(
        lambda: project.write("site-packages/rule.py", RULE.replace("400", "20")),
        sweep,
        "site-packages/rule.py",
    )
