"""The command line. It parses options, calls the library and prints.

Nothing here imports the library before a command runs, so that `--help` is quick.
"""

import contextlib
import gc
import io
import sys
from pathlib import Path

from dayproof.errors import DayproofError

# At Python's usual 700, a tenth of the time of the imports goes on looking for garbage.
_OBJECTS_A_COLLECTION = 100_000
# At Python's usual 5 ms, each answer from a worker waits that long behind any busy thread.
_SECONDS_A_THREAD = 0.0005
# `scan` is not among these, since its workers are confined from their start.
_COMMANDS_WITH_WORKERS = ("check", "sweep", "fuzz", "prove", "replay", "init")


def main() -> None:
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    sys.setswitchinterval(_SECONDS_A_THREAD)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if sys.argv[1:] and sys.argv[1] in _COMMANDS_WITH_WORKERS:
        _start_first_template()

    from dayproof.cli import commands

    status = commands.run()
    # Otherwise Python would look through every object once more as it exits.
    gc.freeze()
    sys.exit(status)


def _start_first_template() -> None:
    """It makes its imports while this process makes its own. The command meets any error again."""
    with contextlib.suppress(DayproofError):
        from dayproof.subjects.workers import forking

        forking.prepare(Path())
