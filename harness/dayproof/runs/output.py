"""The output folder: one run at a time, and the record with its reports."""

import contextlib
import fcntl
import os
from collections.abc import Iterator
from pathlib import Path

from dayproof import files
from dayproof.engines import store
from dayproof.errors import DayproofError
from dayproof.record import Record

RECORD, PAGE, JUNIT = "run.json", "index.html", "junit.xml"


@contextlib.contextmanager
def claimed(out: Path) -> Iterator[None]:
    """Hold the folder, having shown before any work is done that it can be written."""
    files.write_whole(out / ".writable", "dayproof\n")
    (out / ".writable").unlink(missing_ok=True)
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


def read(place: Path) -> Record:
    return store.read_json(place / RECORD if place.is_dir() else place, Record)


def write(record: Record, out: Path) -> None:
    from dayproof.reports import html, junit, markdown

    store.write_json(out / RECORD, record)
    files.write_whole(out / JUNIT, junit.render(record))
    files.write_whole(out / PAGE, html.render(record))
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        try:
            with Path(summary).open("a", encoding="utf-8", errors="replace") as file:
                file.write(markdown.render(record))
        except OSError as error:
            raise DayproofError(f"cannot write the step summary: {error.strerror}") from None
