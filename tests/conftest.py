"""Fixtures for running dayproof as its users do, on files in a folder of the test's own."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
import textwrap
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from dayproof.calendars.gregorian import Gregorian, GregorianJudge
from dayproof.deadline import Deadline
from dayproof.options import Options, Settings
from dayproof.runs.run import Run
from dayproof.subjects.loading import load
from dayproof.subjects.sql.databases import postgres_server
from dayproof.subjects.subject import Request

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")

# What every test subject may build on. `right` counts from 0001-01-01 = 1.
PRELUDE = """\
import os, sys, time
from dayproof_impls import oracle
from dayproof_impls.formulas import formula_a as right
"""
PINNED = {
    **{"operation": "days", "arguments": "year,month,day", "result": "count"},
    **{"epoch": "rd", "unit": "days", "year_base": 0, "month_base": 1},
}


@dataclass
class Finished:
    status: int
    out: str
    err: str


class Project:
    def __init__(self, folder):
        self.folder = folder
        # It marks every process that a command starts, however far it has strayed.
        self._mark = f"DAYPROOF_TEST={folder}"
        self.environment = {
            **os.environ,
            "DAYPROOF_TEST": str(folder),
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        }
        self.environment.pop("GITHUB_STEP_SUMMARY", None)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        return path

    def python(self, text, name="subject.py"):
        return self.write(name, PRELUDE + textwrap.dedent(text))

    def load(self, subject="subject.py:f", **options):
        return load(Request(Options(subject=subject, **options), self.folder), Deadline())

    def run(self, mode, subject="subject.py:f", *, pinned=False, listener=lambda *_: None, **given):
        """Through the library, which is quicker than the command line. Returns the one subject."""
        fields = {name: given.pop(name) for name in Settings.__struct_fields__ if name in given}
        options = Options(
            subject=None if "command" in given else subject, **(PINNED if pinned else {}) | given
        )
        run = Run(mode, Settings(**{"seed": 1} | fields), threading.Event(), listener)
        (result,) = run([Request(options, self.folder)]).subjects
        return result

    def start(self, *words, cwd=None, **environment):
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "dayproof", *map(str, words)],
            cwd=cwd or self.folder,
            env=self.environment | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )

    def finish(self, process):
        try:
            out, err = process.communicate(timeout=240)
        finally:
            process.kill()
        assert "Traceback" not in err
        assert "internal error" not in err
        return Finished(process.returncode, out, err)

    def dayproof(self, *words, **more):
        return self.finish(self.start(*words, **more))

    def shell(self, command):
        arguments = {"cwd": self.folder, "env": self.environment, "capture_output": True}
        return subprocess.run(["bash", "-c", command], check=False, encoding="utf-8", **arguments)

    def record(self, out="reports"):
        return json.loads((self.folder / out / "run.json").read_text())

    def processes(self):
        found = []
        for path in Path("/proc").glob("[0-9]*/environ"):
            try:
                if self._mark.encode() in path.read_bytes().split(b"\0"):
                    found.append(int(path.parent.name))
            except OSError:
                continue
        return found

    @staticmethod
    def wait_for(condition):
        deadline = time.monotonic() + 90
        while not (result := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return result


def is_installed(tool):
    if tool == "postgres":
        return postgres_server.find_programs() is not None
    return importlib.util.find_spec(tool) if tool == "duckdb" else shutil.which(tool)


def pytest_runtest_setup(item):
    """A test that is marked `needs("go")` is skipped without that program, except in CI."""
    for tool in (tool for mark in item.iter_markers("needs") for tool in mark.args):
        if not is_installed(tool):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{tool} is not installed")


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture
def miscounting_calendar():
    """Its judge is right, but the arithmetic that it gives the loops has no rule for centuries."""

    class NoCenturies(Gregorian):
        def is_leap(self, year):
            return year % 4 == 0

        def new_year(self, year):
            return 365 * (year - 1) + (year - 1) // 4 + 1

    class Miscounting(GregorianJudge):
        def compilable(self):
            return NoCenturies()

    return Miscounting()


@pytest.fixture(autouse=True, scope="session")
def _own_cache(tmp_path_factory):
    os.environ["DAYPROOF_CACHE"] = str(tmp_path_factory.mktemp("cache"))
