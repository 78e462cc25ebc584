"""Telling the files that dayproof wrote from the user's own, which it must never replace.

The first release put no marker in its files, so they are known by what every release writes near
their start. A file of ours that was cut short is thus still ours.
"""

import os
import re
from pathlib import Path

RECORD, PAGE, JUNIT, STATE = "run.json", "index.html", "junit.xml", "state"
SARIF = "dayproof.sarif"

_HEAD_BYTES = 2**20
_BEGINNINGS = {
    RECORD: rb'\s*\{\s*"format":\s*\d+,\s*"subjects":\s*\[\s*'
    rb'(\],\s*"mode":|\{\s*"name":\s*"([^"\\]|\\.)*+",\s*"operation":)',
    PAGE: rb'\s*<!doctype html>(?>.*?<title>dayproof: ).*?<span class="brand">dayproof</span>',
    JUNIT: rb'<\?xml [^>]*>\s*<testsuites name="dayproof" [^>]*>\s*<testsuite name="dayproof" '
    rb'[^>]*>\s*<testcase classname="dayproof" ',
    SARIF: rb'\s*\{\s*"\$schema":[^{]*\{\s*"tool":\s*\{\s*"driver":\s*\{\s*"name":\s*"dayproof"',
}
_SUBJECT_FOLDER = re.compile("[0-9a-f]{16}")


def is_our_report(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return bool(re.match(_BEGINNINGS[path.name], file.read(_HEAD_BYTES), re.DOTALL))
    except OSError:
        return False


def foreign_reports(out: Path) -> list[Path]:
    """The files of an output folder that have a report's name, but that dayproof did not write."""
    paths = (out / name for name in _BEGINNINGS)
    return [path for path in paths if os.path.lexists(path) and not is_our_report(path)]


def foreign_state(out: Path) -> list[Path]:
    """The user's own files in `state/`. The manual says that the folder is safe to delete."""
    state = out / STATE
    if not state.is_dir():
        return [state] if os.path.lexists(state) else []
    visible = (path for path in sorted(state.iterdir()) if not path.name.startswith("."))
    return [
        path for path in visible if not (_SUBJECT_FOLDER.fullmatch(path.name) and path.is_dir())
    ]
