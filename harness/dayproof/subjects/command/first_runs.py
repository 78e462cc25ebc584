"""Running a command a few times, to learn how long it takes to start and what lines it reads.

Detection starts the command again for each guess. Guesses at the wrong number of integers would
use up its time, on a program that starts slowly or that exits on a line of the wrong shape.
"""

import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from typing import IO, NamedTuple

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.options import Options
from dayproof.subjects.command.batches import main_complaint, read_line, start
from dayproof.subjects.interface import describe_exit

# Unless `--timeout` is given, a program that has not ended after this long on no input has hung.
MAX_START_SECONDS = 12.0
# For each number of integers on a line, lines that differ only in their last integer. They stand
# for a date; a year and a month; a count or a year; a date with a time, or two dates; and a date
# with an amount.
_LINES = {
    3: ("2001 2 3", "2001 2 4", "2001 2 28"),
    2: ("2001 2", "2001 3", "2001 4"),
    1: ("2001", "2004", "2100", "2101", "2132"),
    6: ("2001 2 3 4 5 6", "2001 2 3 4 5 7"),
    4: ("2001 2 3 4", "2001 2 3 5"),
}
_MAX_BYTES_READ = 2**14


class _Run(NamedTuple):
    # None if it did not end in time.
    status: int | None
    answers: list[str]
    complaint: str


def observe(words: tuple[str, ...], options: Options) -> tuple[float, list[int]]:
    """The seconds that it takes to start, and the numbers of integers to try, likeliest first."""
    declared = [len(options.arguments.split(","))] if options.arguments else None
    began = time.monotonic()
    idle = _run(words, (), min(options.timeout or MAX_START_SECONDS, MAX_START_SECONDS))
    start_seconds = 0.0 if idle.status is None else time.monotonic() - began
    if declared and not idle.status:
        return start_seconds, declared
    # Five copies may have to share one core.
    seconds = min(1 + 5 * start_seconds, 3 * MAX_START_SECONDS)
    with ThreadPoolExecutor(len(_LINES)) as pool:
        futures = {arity: pool.submit(_run, words, _LINES[arity], seconds) for arity in _LINES}
    runs = {arity: future.result() for arity, future in futures.items()}
    # A program that fails on no input and on every shape of input has not started at all.
    if idle.status and all(run.status for run in runs.values()):
        cause = f"{describe_exit(idle.status)}: {idle.complaint}"
        raise DayproofError(f"the command {cause.rstrip(': ')}")
    return start_seconds, declared or sorted(runs, key=lambda arity: _rank(runs[arity], arity))


def _rank(run: _Run, arity: int) -> int:
    """0 if the last integer changed its answer, 1 if it made no difference, 2 if it gave none."""
    outcomes = [read_line(line) for line in run.answers if line.strip()]
    if run.status != 0 or len(outcomes) != len(_LINES[arity]) or any(o.kind for o in outcomes):
        return 2
    return 0 if len({outcome.values for outcome in outcomes}) > 1 else 1


def _run(words: tuple[str, ...], lines: tuple[str, ...], seconds: float) -> _Run:
    with tempfile.TemporaryFile() as questions:
        questions.write("".join(f"{line}\n" for line in lines).encode())
        questions.seek(0)
        process = start(words, questions.fileno())
    # Its output waits in the pipes. A program that fills them stops there, and counts as hung.
    with process:
        try:
            status = process.wait(seconds)
        except subprocess.TimeoutExpired:
            process.kill()
            return _Run(None, [], "")
        output, errors = _read_waiting(process.stdout), _read_waiting(process.stderr)
    return _Run(status, files.decode(output).splitlines(), main_complaint(errors))


def _read_waiting(pipe: IO[bytes] | None) -> bytes:
    """What is in a pipe now. A child of the program may still hold its other end open."""
    assert pipe is not None
    os.set_blocking(pipe.fileno(), False)
    return pipe.read(_MAX_BYTES_READ) or b""
