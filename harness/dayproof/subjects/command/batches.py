"""Calling a command. Each batch of inputs starts it once: a line of integers in, a line out."""

import os
import selectors
import subprocess
import tempfile
from collections.abc import Iterator, Sequence

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Number, Row
from dayproof.subjects.interface import (
    AT,
    BEAT,
    WIDTH,
    Broken,
    Cursor,
    Function,
    Outcome,
    Slot,
    describe_exit,
)

# An answer is a few numbers. A program that averages more than this a line is flooding.
MAX_LINE_BYTES = 400
_SHOWN_BYTES = 200


class CommandFunction(Function):
    path = "command"

    def __init__(self, cursor: Cursor, words: tuple[str, ...]) -> None:
        super().__init__(cursor)
        self._words = words

    def call(self, arguments: Row) -> Outcome:
        return next(self.call_each([arguments]))

    def call_each(self, rows: Sequence[Row], places: Sequence[int] = ()) -> Iterator[Outcome]:
        return map(read_line, self._exchange(_lines(rows), places or range(len(rows))))

    def _misses(
        self,
        convention: Convention,
        places: Sequence[int],
        rows: Sequence[Row],
        expected: Sequence[Row],
    ) -> Iterator[int]:
        """Most right answers are the very text that is expected, and need no parsing."""
        if convention.may_refuse or convention.operation.accepts:
            yield from super()._misses(convention, places, rows, expected)
            return
        answers = self._exchange(_lines(rows), places)
        for index, line in enumerate(_lines(expected)):
            if answers[index] != line and not read_line(answers[index]).gives(
                convention, expected[index]
            ):
                yield index

    def _point_at(self, places: Sequence[int], answered: int) -> None:
        """Show that it may be at any line that it has not yet answered."""
        first = places[answered]
        self.cursor[WIDTH], self.cursor[AT] = places[-1] - first + 1, first
        self.cursor[BEAT] = answered

    def _exchange(self, questions: list[str], places: Sequence[int]) -> list[str]:
        """Run it once. Raises `Broken` unless it answers each line and exits with 0."""
        with tempfile.TemporaryFile() as batch:
            batch.write("".join(f"{line}\n" for line in questions).encode())
            batch.seek(0)
            self._point_at(places, 0)
            with start(self._words, batch.fileno()) as process:
                try:
                    output, complaint = self._collect(process, places)
                except Broken:
                    process.kill()
                    raise
        answers = files.decode(output).splitlines()
        while len(answers) > len(questions) and not answers[-1].strip():
            answers.pop()
        if process.returncode or len(answers) != len(questions):
            self._point_at(places, 0)
            miscount = f"answered {len(questions):,} lines with {len(answers):,}"
            cause = describe_exit(process.returncode) if process.returncode else miscount
            raise Broken("crash", f"{cause}: {complaint}" if complaint else cause)
        self.cursor[WIDTH] = 0
        return answers

    def _collect(
        self, process: "subprocess.Popen[bytes]", places: Sequence[int]
    ) -> tuple[bytes, str]:
        """Its output and main complaint. Each line moves the cursor, to show it has not hung."""
        assert process.stdout is not None
        assert process.stderr is not None
        output, errors, lines, count = bytearray(), b"", 0, len(places)
        with selectors.DefaultSelector() as selector:
            selector.register(process.stdout, selectors.EVENT_READ)
            selector.register(process.stderr, selectors.EVENT_READ)
            while selector.get_map():
                for key, _ in selector.select():
                    data = os.read(key.fd, 2**16)
                    if not data:
                        selector.unregister(key.fileobj)
                    elif key.fileobj is process.stderr:
                        errors = (errors + data)[-(2**14) :]
                    else:
                        output += data
                        lines = min(count - 1, lines + data.count(b"\n"))
                        self._point_at(places, lines)
                if len(output) > MAX_LINE_BYTES * count + 2**16:
                    self._point_at(places, 0)
                    raise Broken("crash", "flooded its output")
        return bytes(output), main_complaint(errors)


def read_line(line: str) -> Outcome:
    try:
        if len(line) > MAX_LINE_BYTES:
            raise ValueError
        values = tuple(map(_number, line.replace(",", " ").split()))
    except ValueError:
        values = ()
    if not values:
        return Outcome(kind="wrong", detail=repr(line[:_SHOWN_BYTES]))
    return Outcome(values, slots=(Slot(),) * len(values))


def _number(word: str) -> Number:
    if word.lower() in ("true", "false"):
        return int(word.lower() == "true")
    try:
        return int(word)
    except ValueError:
        return float(word)


def _lines(rows: Sequence[Row]) -> list[str]:
    layout = " ".join(["%s"] * len(rows[0]))
    return [layout % row for row in rows]


def start(words: tuple[str, ...], stdin: int) -> "subprocess.Popen[bytes]":
    try:
        return subprocess.Popen(words, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise DayproofError(f"cannot run {words[0]!r}: {error.strerror}") from None


def main_complaint(errors: bytes) -> str:
    """The last line of a program's standard error that says "error:", or else its last line."""
    lines = [line.strip() for line in files.decode(errors).splitlines() if line.strip()]
    relevant = [line for line in lines if "error:" in line.lower()] or lines
    return relevant[-1][:_SHOWN_BYTES] if relevant else ""
