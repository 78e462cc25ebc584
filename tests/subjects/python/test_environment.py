"""dayproof is installed in one environment, and the subject's packages in another."""

import os
import venv

import pytest

SWEEP = ("sweep", "subject.py:is_leap", "--years", "1900..2100")
RULE = "def rule(year): return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)"


@pytest.fixture
def theirs(project):
    folder = project.folder / "their env"
    venv.create(folder, symlinks=True)
    (packages,) = folder.glob("lib/*/site-packages")
    # dayproof has a package called click too.
    project.write(packages / "click.py", "from editable import rule")
    project.write(packages / "editable.pth", str(project.folder / "src"))
    project.write("src/editable.py", "def rule(year):\n    import late\n    return late.rule(year)")
    project.write(packages / "late.py", RULE)
    project.write(
        "subject.py", "import editable, click\ndef is_leap(year): return click.rule(year)"
    )
    return folder


def test_the_packages_of_the_active_environment_are_imported(project, theirs):
    assert project.dayproof(*SWEEP, VIRTUAL_ENV=str(theirs)).status == 0
    path = f"{theirs / 'bin'}{os.pathsep}{os.environ['PATH']}"
    assert project.dayproof(*SWEEP, VIRTUAL_ENV="", PATH=path).status == 0


def test_with_none_active_the_error_says_to_activate_it(project, theirs):
    done = project.dayproof(*SWEEP, VIRTUAL_ENV="", CONDA_PREFIX="")
    assert (done.status, "No module named 'editable'" in done.err) == (2, True)
    assert "activate that" in done.err


def test_with_another_python_the_error_says_where_to_install_dayproof(project, theirs):
    (packages,) = theirs.glob("lib/*/site-packages")
    project.write(packages / "old.pth", "import sys; sys.implementation.cache_tag = 'cpython-38'")
    done = project.dayproof(*SWEEP, VIRTUAL_ENV=str(theirs))
    assert (done.status, "is for cpython-38" in done.err) == (2, True)
    assert f"'{theirs}/bin/python' -m pip install" in done.err
