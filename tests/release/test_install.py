"""dayproof as users get it: installed outside the checkout, on each supported Python."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
OPTIONAL = ("atheris", "llvmlite", "z3-solver", "libclang")


def run(*words, cwd, status=0):
    # Otherwise subjects would import from the tests' environment, which has every optional part.
    environment = {**os.environ, "VIRTUAL_ENV": str(cwd / "venv")}
    done = subprocess.run(
        list(map(str, words)), cwd=cwd, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize(
    ("version", "source"), [("3.11", "git"), ("3.12", "wheel"), ("3.13", "wheel")]
)
def test_check_runs_with_and_without_the_optional_parts(tmp_path, wheel, version, source):
    python = shutil.which(f"python{version}")
    assert python, f"python{version} must be on PATH"
    run(python, "-m", "venv", "venv", cwd=tmp_path)
    pip, dayproof = tmp_path / "venv/bin/pip", tmp_path / "venv/bin/dayproof"
    run(pip, "install", wheel if source == "wheel" else f"git+file://{ROOT}", cwd=tmp_path)
    shutil.copy(ROOT / "tests/cases/rtc_clock.cpp", tmp_path)

    output = run(dayproof, "check", "formula-a", "c-formula-c", cwd=tmp_path)
    assert "every year" in output
    assert "1469873-03-01" in output
    assert "skipped" not in output
    assert '"path": "llvm"' in (tmp_path / "reports/run.json").read_text()
    firmware = (dayproof, "check", "rtc_clock.cpp:days_since_2000")
    assert "2100-03-01" in run(*firmware, cwd=tmp_path, status=1)
    assert "pip install ziglang" in run(*firmware, "--target", "avr", cwd=tmp_path, status=2)

    run(pip, "uninstall", "--yes", *OPTIONAL, cwd=tmp_path)
    output = run(
        dayproof, "check", "formula-a", "c-formula-c", "--years", "1..9999", cwd=tmp_path, status=3
    )
    for package in OPTIONAL:
        assert f"pip install {package}" in output
