"""Finding a language's tools, and running them to build a runner."""

import os
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from dayproof.errors import DayproofError, Unavailable

# A compiler's first errors are the ones that say what to do.
_MAX_ERROR_LINES, _MAX_ERROR_CHARACTERS = 12, 1500


def find_tool(name: str, needed_for: str, how_to_get: str) -> str:
    """The path of a program on `PATH`. `how_to_get` is a command such as `apt install nodejs`."""
    if found := shutil.which(name):
        return found
    raise Unavailable(f"checking {needed_for} needs {name}, which is not on PATH: {how_to_get}")


def identity(tool: str) -> str:
    """A text that changes when the tool is replaced, and is quicker to get than its version."""
    path = Path(tool).resolve()
    status = path.stat()
    return f"{path} {status.st_size} {status.st_mtime_ns}"


def run_tool(
    command: Sequence[str | Path],
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
) -> str:
    """What it writes to stdout. If it fails, the error has the start of what it says."""
    done = try_tool(command, folder, environment)
    if done.returncode:
        raise DayproofError(
            f"{Path(command[0]).name} failed:\n{start_of(done.stderr or done.stdout)}"
        )
    return done.stdout


def try_tool(
    command: Sequence[str | Path],
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
) -> "subprocess.CompletedProcess[str]":
    try:
        return subprocess.run(
            command,
            cwd=folder,
            env={**os.environ, **(environment or {})},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
    except OSError as error:
        raise DayproofError(f"cannot run {Path(command[0]).name}: {error.strerror}") from None


def start_of(errors: str) -> str:
    return "\n".join(errors.strip().splitlines()[:_MAX_ERROR_LINES])[:_MAX_ERROR_CHARACTERS]
