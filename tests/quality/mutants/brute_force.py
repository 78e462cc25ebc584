"""Whether a function differs from `datetime`, by a plain loop that shares nothing with dayproof.

`first_difference` runs this file as a script, in a child that sees only the standard library.
"""

import calendar
import ctypes
import datetime
import mmap
import runpy
import signal
import struct
import subprocess
import sys
from pathlib import Path

Date = tuple[int, int, int]

# `datetime` begins with year 1, so it is asked about the same day two 400-year cycles later.
_YEARS_LATER = 800
_DAYS_LATER = (datetime.date(1 + _YEARS_LATER, 1, 1) - datetime.date(1, 1, 1)).days
# The limit for one year's inputs, which is a hundred times what they need. It counts CPU time, so
# a busy machine cannot make a hang.
_CPU_SECONDS = 1.0
# The child notes the date that it is at in a file, which outlasts a crash.
_NOTE = struct.Struct("3i")


def first_difference(
    path: Path, function: str, operation: str, first: Date, last: Date
) -> Date | None:
    """The first date on which it is wrong, raises, hangs or has undefined behaviour."""
    if path.suffix == ".c":
        source, path = path, path.with_suffix(".so")
        flags = ["-shared", "-fPIC", "-O0", "-fsanitize=undefined", "-fno-sanitize-recover=all"]
        subprocess.run(["cc", *flags, source, "-o", path], check=True, capture_output=True)
    note = path.with_suffix(".date")
    note.write_bytes(bytes(_NOTE.size))
    arguments = [path, function, operation, note, *map(str, first + last)]
    child = subprocess.run(
        [sys.executable, "-I", "-S", __file__, *arguments], capture_output=True, text=True
    )
    if child.returncode == 0:
        return None
    date = _NOTE.unpack(note.read_bytes())
    if not any(date) or child.returncode in (-signal.SIGKILL, -signal.SIGTERM, -signal.SIGINT):
        raise RuntimeError(f"{path} was not judged: status {child.returncode}\n{child.stderr}")
    return date


def _inputs(operation: str, year: int):
    """Each input of a year: its date, the arguments and the right answer."""
    later = year + _YEARS_LATER
    if operation == "leap-year":
        yield (year, 1, 1), (year,), calendar.isleap(later)
        return
    for month in range(1, 13):
        length = calendar.monthrange(later, month)[1]
        if operation == "month-length":
            yield (year, month, 1), (year, month), length
            continue
        for day in range(1, length + 1):
            date, real = (year, month, day), datetime.date(later, month, day)
            match operation:
                case "days":
                    yield date, date, real.toordinal() - _DAYS_LATER
                case "date":
                    yield date, (real.toordinal() - _DAYS_LATER,), date
                case "weekday":
                    yield date, date, real.isoweekday()
                case "day-of-year":
                    yield date, date, (real - datetime.date(later, 1, 1)).days + 1
                case "iso-week":
                    week_year, week, weekday = real.isocalendar()
                    yield date, date, (week_year - _YEARS_LATER, week, weekday)
                case _:
                    raise ValueError(operation)


def _main(path: str, name: str, operation: str, note: str, *ends: str) -> None:
    first, last = tuple(map(int, ends[:3])), tuple(map(int, ends[3:]))
    function = (ctypes.CDLL(path) if path.endswith(".so") else runpy.run_path(path))[name]
    with Path(note).open("r+b") as file:
        shared = mmap.mmap(file.fileno(), 0)
    for year in range(first[0], last[0] + 1):
        signal.setitimer(signal.ITIMER_PROF, _CPU_SECONDS)
        for date, arguments, expected in _inputs(operation, year):
            if first <= date <= last:
                _NOTE.pack_into(shared, 0, *date)
                if function(*arguments) != expected:
                    sys.exit(1)


if __name__ == "__main__":
    _main(*sys.argv[1:])
