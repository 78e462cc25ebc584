"""Whether a function differs from `datetime`, by a plain loop that shares nothing with dayproof.

`first_difference` runs this file as a script, in a child that sees only the standard library.
"""

import calendar
import ctypes
import datetime
import itertools
import mmap
import runpy
import signal
import struct
import subprocess
import sys
import time
from pathlib import Path

Date = tuple[int, int, int]

# `datetime` begins with year 1, so it is asked about the same day two 400-year cycles later.
_YEARS_LATER = 800
_DAYS_LATER = (datetime.date(1 + _YEARS_LATER, 1, 1) - datetime.date(1, 1, 1)).days
# The limit for one month's inputs, or for one call if there are amounts. That is many times what
# they need. It counts CPU time, so a busy machine cannot make a hang.
_CPU_SECONDS = 1.0
# A mutant may be right, but loop thousands of times a call. After so long it gets only these days.
_SLOW_SECONDS, _TELLING_DAYS = 20.0, ((1, 1), (2, 28), (2, 29), (12, 31))
# For each unit, every amount up to the first number is tried each way, and then the others.
_AMOUNTS = {
    "days": (62, 90, 100, 365, 366, 1000, 1461),
    "months": (24, 36, 48, 100, 120),
    "years": (8, 10),
}
# The child notes the date that it is at in a file, which outlasts a crash.
_NOTE = struct.Struct("3i")


def first_difference(
    path: Path, function: str, operation: str, first: Date, last: Date, claim: tuple | None = None
) -> Date | None:
    """The first date on which it is wrong, raises, hangs or has undefined behaviour.

    A second date, or the result of an addition, is kept within the `claim`, if that is wider.
    """
    if path.suffix == ".c":
        source, path = path, path.with_suffix(".so")
        flags = ["-shared", "-fPIC", "-O0", "-fsanitize=undefined", "-fno-sanitize-recover=all"]
        subprocess.run(["cc", *flags, source, "-o", path], check=True, capture_output=True)
    note = path.with_suffix(".date")
    note.write_bytes(bytes(_NOTE.size))
    ends = [number for date in (first, last, *(claim or (first, last))) for number in date]
    arguments = [path, function, operation, note, *map(str, ends)]
    child = subprocess.run(
        [sys.executable, "-I", "-S", __file__, *arguments], capture_output=True, text=True
    )
    if child.returncode == 0:
        return None
    date = _NOTE.unpack(note.read_bytes())
    if not any(date) or child.returncode in (-signal.SIGKILL, -signal.SIGTERM, -signal.SIGINT):
        raise RuntimeError(f"{path} was not judged: status {child.returncode}\n{child.stderr}")
    return date


def has_amounts(operation: str) -> bool:
    return operation.startswith("add-") or operation.endswith("-between")


def _moved(real: datetime.date, unit: str, amount: int) -> datetime.date:
    """A day that the new month lacks becomes its last."""
    if unit == "days":
        return real + datetime.timedelta(amount)
    year, month = divmod(12 * real.year + real.month - 1 + amount * _months_in(unit), 12)
    return datetime.date(year, month + 1, min(real.day, calendar.monthrange(year, month + 1)[1]))


def _months_in(unit: str) -> int:
    return 12 if unit == "years" else 1


def _fields(real: datetime.date) -> Date:
    return real.year - _YEARS_LATER, real.month, real.day


def _with_amounts(operation: str, real: datetime.date):
    """Each input of an addition or a difference: its other date, the arguments and the answer."""
    date, unit = _fields(real), operation.removeprefix("add-").removesuffix("-between")
    every, *landmarks = _AMOUNTS[unit]
    for amount in (*range(-every, every + 1), *landmarks, *(-each for each in landmarks)):
        moved = _moved(real, unit, amount)
        if operation.startswith("add-"):
            yield _fields(moved), (*date, amount), _fields(moved)
            continue
        for slack in (0,) if unit == "days" else (-1, 0, 1):
            second = _fields(moved + datetime.timedelta(slack))
            yield second, date + second, amount - 1 if slack < 0 else amount


def _possible_dates(year: int):
    """They all count as inputs of 1 January."""
    for month, day in itertools.product(range(-1, 15), range(-1, 35)):
        length = calendar.monthrange(year + _YEARS_LATER, month)[1] if 1 <= month <= 12 else 0
        yield (year, 1, 1), (year, month, day), 1 <= day <= length


def _inputs(operation: str, year: int, wanted: tuple[Date, Date], claim: tuple[Date, Date]):
    """Each input of a year: its date, the arguments and the right answer."""
    later = year + _YEARS_LATER
    if operation in ("leap-year", "year-length"):
        is_leap = calendar.isleap(later)
        yield (year, 1, 1), (year,), is_leap if operation == "leap-year" else 365 + is_leap
        return
    if operation == "valid":
        yield from _possible_dates(year)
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
                case "quarter":
                    yield date, date, (month + 2) // 3
                case "month-end":
                    yield date, date, (year, month, length)
                case _ if wanted[0] <= date <= wanted[1]:
                    for other, arguments, expected in _with_amounts(operation, real):
                        if claim[0] <= other <= claim[1]:
                            yield date, arguments, expected


def _main(path: str, name: str, operation: str, note: str, *ends: str) -> None:
    first, last, *claim = (tuple(map(int, ends[at : at + 3])) for at in range(0, len(ends), 3))
    function = (ctypes.CDLL(path) if path.endswith(".so") else runpy.run_path(path))[name]
    with Path(note).open("r+b") as file:
        shared = mmap.mmap(file.fileno(), 0)
    for year in range(first[0], last[0] + 1):
        for date, arguments, expected in _inputs(operation, year, (first, last), claim):
            is_left_out = has_amounts(operation) and date[1:] not in _TELLING_DAYS
            if is_left_out and time.process_time() > _SLOW_SECONDS:
                continue
            if first <= date <= last:
                if date[2] == 1 or date == first or has_amounts(operation):
                    signal.setitimer(signal.ITIMER_PROF, _CPU_SECONDS)
                _NOTE.pack_into(shared, 0, *date)
                if function(*arguments) != expected:
                    sys.exit(1)


if __name__ == "__main__":
    _main(*sys.argv[1:])
