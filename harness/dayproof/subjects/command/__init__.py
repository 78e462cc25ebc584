"""A subject given by `--command`: any program that answers lines of integers."""

import shlex
import shutil
from pathlib import Path

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.options import Options
from dayproof.subjects.command import first_runs, sources
from dayproof.subjects.command.batches import CommandFunction
from dayproof.subjects.interface import Cursor, Function, Program, Signature, Slot


class CommandProgram(Program, frozen=True, kw_only=True):
    words: tuple[str, ...]
    batched = True

    def open(self, cursor: Cursor) -> Function:
        return CommandFunction(cursor, self.words)


def prepare(options: Options) -> list[Program]:
    """One program for each number of integers that a line might hold, the likeliest first."""
    assert options.command is not None
    words = _split(options.command)
    program = shutil.which(words[0])
    if not program:
        raise DayproofError(f"cannot run {words[0]!r}: no such program, or it is not executable")
    start_seconds, arities = first_runs.observe(words, options)
    named = sources.named_files(words)
    own = sorted({file for path in named for file in sources.with_neighbours(path)})
    fingerprint = files.digest(*words, *map(files.digest_file, [Path(program), *own]))
    small = [path for path in own if path.stat().st_size <= files.MAX_SOURCE_BYTES]
    files_to_send = {str(path): path.read_bytes() for path in small if not path.is_absolute()}
    scripts = [files_to_send.get(str(path), b"") for path in named]
    source = "\n".join(files.decode(script) for script in scripts if b"\0" not in script)
    other_files = sources.project_digests(words)
    name = " ".join(Path(word).stem for word in words)
    return [
        CommandProgram(
            signature=Signature(
                name,
                (Slot(real=False),) * arity,
                None,
                _template(options.command, arity),
                is_named=False,
            ),
            fingerprint=fingerprint,
            other_files=other_files,
            source=source,
            files_to_send=files_to_send,
            start_seconds=start_seconds,
            words=words,
        )
        for arity in arities
    ]


def _split(command: str) -> tuple[str, ...]:
    try:
        words = tuple(shlex.split(command))
    except ValueError as error:
        raise DayproofError(f"--command cannot be split into words: {error}") from None
    if not words:
        raise DayproofError("--command is empty")
    return words


def _template(command: str, arity: int) -> str:
    """How to make one call in a shell, such as `echo {0} {1} | ./month_length`."""
    places = " ".join(f"{{{index}}}" for index in range(arity))
    return f"echo {places} | " + command.replace("{", "{{").replace("}", "}}")
