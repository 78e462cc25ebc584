"""The output folder: one run at a time, and the record with its reports."""

import contextlib
import fcntl
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from dayproof import files
from dayproof.engines import store
from dayproof.errors import DayproofError
from dayproof.record import Record
from dayproof.runs import ownership
from dayproof.runs.ownership import JUNIT, PAGE, RECORD, SARIF


@contextlib.contextmanager
def claimed(out: Path, *, keeps_state: bool = True) -> Iterator[None]:
    """Lock the folder for one run.

    So that no work is wasted, it is an error at once if the folder cannot be written, or if the
    run would replace a file of the user's there.
    """
    try:
        out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=out, buffering=0) as trial:
            trial.write(b"dayproof\n")
    except OSError as error:
        raise DayproofError(f"cannot write in {out}: {error.strerror}") from None
    with _locked(out):
        # However this run ends, even by `kill -9`, CI must not find the result of an earlier one.
        _remove_junit(out)
        _refuse(ownership.foreign_reports(out))
        if keeps_state:
            _refuse(ownership.foreign_state(out))
        yield


def remove_junit_unless_in_use(out: Path) -> None:
    """Raises `DayproofError` if another run holds the folder."""
    if out.is_dir():
        with _locked(out):
            _remove_junit(out)


def read(place: Path) -> Record:
    """A record, from its file or its folder."""
    return store.read_json(place / RECORD if place.is_dir() else place, Record)


def write(record: Record, out: Path) -> None:
    from dayproof.reports import html, junit, markdown, sarif

    # Another tool may have written here while the run went on.
    _refuse(ownership.foreign_reports(out))
    store.write_json(out / RECORD, record)
    files.write_whole(out / JUNIT, junit.render(record))
    if record.scan:
        files.write_whole(out / SARIF, sarif.render(record))
    files.write_whole(out / PAGE, html.render(record))
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        try:
            with Path(summary).open("a", encoding="utf-8", errors="replace") as file:
                file.write(markdown.render(record))
        except OSError as error:
            raise DayproofError(f"cannot write the step summary: {error.strerror}") from None


@contextlib.contextmanager
def _locked(out: Path) -> Iterator[None]:
    descriptor = os.open(out, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise DayproofError(f"another run is using {out}: wait, or give --out DIR") from None
        except OSError:
            pass  # Some network file systems have no locks. Files are still written whole.
        yield
    finally:
        os.close(descriptor)


def _remove_junit(out: Path) -> None:
    """And the SARIF, which CI reads too."""
    for name in (JUNIT, SARIF):
        if ownership.is_our_report(out / name):
            (out / name).unlink()


def _refuse(foreign: list[Path]) -> None:
    if foreign:
        raise DayproofError(
            f"{foreign[0]} was not written by dayproof, and is left as it is: "
            "give --out DIR for another folder, or move it"
        )
