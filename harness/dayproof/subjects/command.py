"""Any program, by the line protocol: a line of integers in, a line out, a batch to a process."""

import os
import selectors
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Number, Row
from dayproof.options import Options
from dayproof.subjects.interface import (
    AT,
    WIDTH,
    Broken,
    Cursor,
    Function,
    Outcome,
    Program,
    Signature,
    Slot,
    describe_exit,
)

# An answer is a few numbers. A program that averages more than this a line is flooding.
MAX_LINE_BYTES = 400
_SHOWN_BYTES = 200
# The fingerprint takes in at most this many of a script's neighbours.
_MAX_NEIGHBOURS = 2000
# Year, month and day; a count or a year; year and month; a date and a time.
_ARITIES = (3, 2, 1, 6)


class CommandFunction(Function):
    path = "command"

    def __init__(self, cursor: Cursor, words: tuple[str, ...]) -> None:
        super().__init__(cursor)
        self._words = words

    def call(self, arguments: Row) -> Outcome:
        return next(self.call_each([arguments]))

    def call_each(self, rows: Sequence[Row]) -> Iterator[Outcome]:
        return map(read_line, self._exchange(_lines(rows)))

    def _misses(
        self, convention: Convention, rows: list[Row], expected: list[Row]
    ) -> Iterator[int]:
        """Most right answers are the very text that is expected, and need no parsing."""
        answers = self._exchange(_lines(rows))
        for index, line in enumerate(_lines(expected)):
            if answers[index] != line and not read_line(answers[index]).gives(
                convention, expected[index]
            ):
                yield index

    def _exchange(self, questions: list[str]) -> list[str]:
        with tempfile.TemporaryFile() as batch:
            batch.write("".join(f"{line}\n" for line in questions).encode())
            batch.seek(0)
            self.cursor[AT], self.cursor[WIDTH] = 0, len(questions)
            with _start(self._words, batch.fileno()) as process:
                try:
                    output, complaint = self._collect(process, len(questions))
                except Broken:
                    process.kill()
                    raise
        answers = files.decode(output).splitlines()
        while len(answers) > len(questions) and not answers[-1].strip():
            answers.pop()
        if process.returncode or len(answers) != len(questions):
            self.cursor[AT], self.cursor[WIDTH] = 0, len(questions)
            miscount = f"answered {len(questions):,} lines with {len(answers):,}"
            cause = describe_exit(process.returncode) if process.returncode else miscount
            raise Broken("crash", f"{cause}: {complaint}" if complaint else cause)
        self.cursor[WIDTH] = 0
        return answers

    def _collect(self, process: "subprocess.Popen[bytes]", count: int) -> tuple[bytes, str]:
        """Its output and the gist of its errors. Each line that arrives is a sign of life."""
        assert process.stdout is not None
        assert process.stderr is not None
        output, errors, lines = bytearray(), b"", 0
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
                        self.cursor[WIDTH], self.cursor[AT] = count - lines, lines
                if len(output) > MAX_LINE_BYTES * count + 2**16:
                    self.cursor[AT], self.cursor[WIDTH] = 0, count
                    raise Broken("crash", "flooded its output")
        return bytes(output), _gist(errors)


@dataclass(frozen=True, kw_only=True)
class CommandProgram(Program):
    words: tuple[str, ...]
    batched = True

    def open(self, cursor: Cursor) -> Function:
        return CommandFunction(cursor, self.words)


def prepare(options: Options) -> list[Program]:
    assert options.command is not None
    try:
        words = tuple(shlex.split(options.command))
    except ValueError as error:
        raise DayproofError(f"--command cannot be split into words: {error}") from None
    if not words:
        raise DayproofError("--command is empty")
    program = shutil.which(words[0])
    if not program:
        raise DayproofError(f"cannot run {words[0]!r}: no such program, or it is not executable")
    _require_start(words)
    named = [Path(word) for word in words if os.path.isfile(word)]  # noqa: PTH113
    own = sorted({file for path in named for file in _with_neighbours(path)})
    fingerprint = files.digest(*words, *map(files.digest_file, [Path(program), *own]))
    small = [path for path in own if path.stat().st_size <= files.MAX_SOURCE_BYTES]
    files_to_send = {str(path): path.read_bytes() for path in small if not path.is_absolute()}
    scripts = [files_to_send.get(str(path), b"") for path in named]
    source = "\n".join(files.decode(script) for script in scripts if b"\0" not in script)
    command = options.command.replace("{", "{{").replace("}", "}}")
    arities = [len(options.arguments.split(","))] if options.arguments else _ARITIES
    return [
        CommandProgram(
            signature=Signature(
                " ".join(Path(word).stem for word in words),
                (Slot(real=False),) * arity,
                None,
                f"echo {' '.join(f'{{{index}}}' for index in range(arity))} | {command}",
            ),
            fingerprint=fingerprint,
            source=source,
            files_to_send=files_to_send,
            words=words,
        )
        for arity in arities
    ]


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


def _start(words: tuple[str, ...], stdin: int) -> "subprocess.Popen[bytes]":
    try:
        return subprocess.Popen(words, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise DayproofError(f"cannot run {words[0]!r}: {error.strerror}") from None


def _require_start(words: tuple[str, ...]) -> None:
    """A program that fails on no input and on every shape of input has not started at all."""
    cause = ""
    for arity in (0, *_ARITIES):
        line = " ".join(map(str, (2001, 2, 3, 4, 5, 6)[:arity])) + "\n" * bool(arity)
        with tempfile.TemporaryFile() as errors:
            try:
                status = subprocess.run(
                    words, input=line.encode(), stdout=subprocess.DEVNULL, stderr=errors, timeout=1
                ).returncode
            except subprocess.TimeoutExpired:
                return
            except OSError as error:
                raise DayproofError(f"cannot run {words[0]!r}: {error.strerror}") from None
            if not status:
                return
            errors.seek(0)
            cause = cause or f"{describe_exit(status)}: {_gist(errors.read(2**14))}"
    raise DayproofError(f"the command {cause.rstrip(': ')}")


def _gist(errors: bytes) -> str:
    lines = [line.strip() for line in files.decode(errors).splitlines() if line.strip()]
    telling = [line for line in lines if "error:" in line.lower()] or lines
    return telling[-1][:_SHOWN_BYTES] if telling else ""


def _with_neighbours(path: Path) -> list[Path]:
    """What a script imports cannot be known, so every file of its type beside it counts."""
    if not path.suffix or (path.is_absolute() and not path.is_relative_to(Path.cwd())):
        return [path]
    found = (
        Path(folder, name)
        for folder, names in _walk(path.parent)
        for name in sorted(names)
        if name.endswith(path.suffix)
    )
    return [path, *(file for file in islice(found, _MAX_NEIGHBOURS) if file.is_file())]


def _walk(top: Path) -> Iterator[tuple[str, list[str]]]:
    for folder, inner, names in islice(os.walk(top), _MAX_NEIGHBOURS):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        yield folder, names
