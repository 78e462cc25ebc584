"""A worker process itself: it runs the tasks that its parent sends."""

import contextlib
import fcntl
import math
import mmap
import os
import re
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from functools import cached_property
from multiprocessing.connection import Connection
from pathlib import Path

from dayproof import files
from dayproof.calendars import zones
from dayproof.errors import DayproofError, unexpected
from dayproof.operations.roles import Row
from dayproof.subjects.interface import (
    AT,
    TODAY_VARIABLE,
    WIDTH,
    Broken,
    Cursor,
    Function,
    Outcome,
    Program,
    Scanner,
)

# The memory that is shared with the parent holds the cursor, and then the mark: the position of the
# latest `Host.call`. The mark's low bits count the calls, so that it changes with every one.
CURSOR_BYTES, MARK_BYTES, CALL_BITS = 24, 48, 32
# A subject that eats memory fails when it has this much, and the machine is spared.
MEMORY_LIMIT = 4 * 2**30
# A message to the parent costs as much as twenty calls of a formula.
_SECONDS_A_MESSAGE = 0.002
# A line of `/proc/self/maps` for a file that is executed.
_MAPPED_CODE = re.compile(r"^\S+ r-xp \S+ \S+ \S+ +(/.*)$", re.MULTILINE)
_SIZE_OF_CODE = re.compile(rb"VmLib:.*")
# The system's and Python's libraries, and those that dayproof builds and names by a digest.
_NOT_THE_USERS = re.compile(
    rf"^(/usr/lib|/usr/bin|/lib|{re.escape(sys.base_prefix)}/(bin|lib)/)"
    r"|/site-packages/|[0-9a-f]{16}[^/]*$"
)


class Host:
    """The state of a worker process, which each task is given as its first argument."""

    program: Program
    # The loop that it sweeps with, and the number of inputs for which that was chosen.
    scanner: Scanner | None = None
    scanner_inputs = 0

    def __init__(self, connection: Connection, shared: memoryview) -> None:
        self._connection = connection
        self.cursor: Cursor = shared[:CURSOR_BYTES].cast("q")
        self._mark, self._calls = shared[CURSOR_BYTES:], 0
        self._libraries: dict[str, str] = {}
        self._size_of_code: list[bytes] = []

    def send(self, item: object) -> None:
        """Send an item to the parent, from a task that cannot yield, as in a library's callback."""
        self._connection.send(("item", item))

    def call(self, position: int, arguments: Row) -> Outcome:
        """One plain call, marked so that the parent knows where it was if it never returns."""
        self._calls = (self._calls + 1) % 2**CALL_BITS
        self._mark[:] = (position << CALL_BITS | self._calls).to_bytes(MARK_BYTES, signed=True)
        self.cursor[WIDTH] = 1
        outcome = self.function.call(arguments)
        self.cursor[WIDTH] = 0
        return outcome

    def libraries(self) -> dict[str, str]:
        """The digest, by path, of each of the user's shared libraries that is loaded."""
        with contextlib.suppress(OSError):  # Only Linux has these files.
            # The list takes a millisecond to read, and its total size a twentieth of that.
            size = _SIZE_OF_CODE.findall(Path("/proc/self/status").read_bytes())
            if not size or size != self._size_of_code:
                self._size_of_code = size
                self._list_libraries()
        return {files.path_text(Path(path)): digest for path, digest in self._libraries.items()}

    def _list_libraries(self) -> None:
        maps = os.fsdecode(Path("/proc/self/maps").read_bytes())
        for path in set(_MAPPED_CODE.findall(maps)) - self._libraries.keys():
            if not _NOT_THE_USERS.search(path):
                self._libraries[path] = files.digest_file(Path(path))

    @cached_property
    def function(self) -> Function:
        return self.program.open(self.cursor)


def adopt(host: Host, program: Program) -> Iterator[None]:
    """A task: set the program that later tasks call."""
    host.program = program
    os.environ[TODAY_VARIABLE] = str(program.today)
    _enter_zone(program.zone)
    vars(host).pop("function", None)
    yield None


def _enter_zone(zone: str) -> None:
    os.environ["TZ"] = zone
    if zone != zones.UTC:
        # Without the data, the C library and Go would both take UTC and say nothing.
        os.environ["TZDIR"] = os.environ["ZONEINFO"] = str(zones.folder_of(zone))
    time.tzset()


def has_read_clock(host: Host) -> Iterator[bool]:
    """A task: whether the program has asked for the present date."""
    yield host.function.has_read_clock()


def load(host: Host) -> Iterator[bool]:
    """A task: load the program now, so that this is not timed as a part of its first call."""
    yield bool(host.function)


def call_rows(host: Host, rows: Sequence[Row]) -> Iterator[list[Outcome]]:
    """A task: call the program with each row of arguments. Quick calls are reported together."""
    outcomes: list[Outcome] = []
    sent_at = -math.inf
    for outcome in host.function.call_each(rows):
        outcomes.append(outcome)
        if time.monotonic() - sent_at > _SECONDS_A_MESSAGE:
            yield outcomes
            outcomes, sent_at = [], time.monotonic()
    yield outcomes


def settle(_: Host, folder: Path, environment: dict[str, str]) -> Iterator[None]:
    """The first task: take the working directory and the environment that the parent has now."""
    try:
        os.chdir(folder)
    except OSError as error:
        raise DayproofError(f"cannot start a worker process: {error}") from None
    os.environ.clear()
    os.environ.update(environment)
    time.tzset()
    tempfile.tempdir = None
    # The template's lists of folders are out of date. `importlib.invalidate_caches` would also
    # import `importlib.metadata`, which takes 30 ms.
    sys.path_importer_cache.clear()
    yield None


def main(channel: int, parent_pipe: int, shared: int) -> None:
    _die_with_parent(parent_pipe)
    for limit, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, MEMORY_LIMIT)):
        with contextlib.suppress(ValueError, OSError):  # It is lower already.
            resource.setrlimit(limit, (most, most))
    connection = Connection(channel)
    host = Host(connection, memoryview(mmap.mmap(shared, 0)))
    while True:
        try:
            task, arguments = connection.recv()
        except EOFError:
            os._exit(0)
        try:
            for item in task(host, *arguments):
                host.send(item)
        except Broken as broken:
            connection.send(("broken", (broken.kind, broken.detail)))
        except DayproofError as error:
            connection.send(("error", error))
        except MemoryError:
            connection.send(("broken", ("crash", "ran out of memory")))
        except Exception as error:
            connection.send(("error", unexpected(error)))
        else:
            host.cursor[WIDTH] = host.cursor[AT] = 0
            connection.send(("done", None))


def _die_with_parent(parent_pipe: int) -> None:
    """Have the kernel kill this process group when the parent's end of a pipe closes.

    That holds after `kill -9` of the parent, while the subject hangs, and for the subject's own
    children, none of which a signal handler or a watching thread could promise.
    """
    if sys.platform == "linux":
        fcntl.fcntl(parent_pipe, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(parent_pipe, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(parent_pipe, fcntl.F_SETFL, os.O_ASYNC)
