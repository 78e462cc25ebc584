"""The parent's side of a worker process: starting one, sending it tasks and watching it."""

import math
import mmap
import os
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from multiprocessing.connection import Pipe
from pathlib import Path
from typing import Any, Self, TypeVar

from dayproof.deadline import Deadline
from dayproof.errors import DayproofError
from dayproof.record import Kind
from dayproof.spans import Span
from dayproof.subjects.interface import AT, WIDTH, Program, describe_exit
from dayproof.subjects.workers import forking, host

T = TypeVar("T")

# How long an import or a build may take.
SETUP_SECONDS = 60.0
_POLL_SECONDS = 0.05
# Signals that come from an operator or the kernel far more often than from the subject.
_OUTSIDE_SIGNALS = (signal.SIGKILL, signal.SIGTERM)
_RESTARTS = 3


class Lost(Exception):
    """The subject hung or crashed at one of the inputs `at`, numbered from 0 within the task."""

    def __init__(self, kind: Kind, detail: str, at: Span, outside: bool, mark: int = 0) -> None:
        super().__init__(kind, detail, at, outside, mark)
        self.kind, self.detail, self.at = kind, detail, at
        # Whether it was probably killed by someone else.
        self.outside = outside
        # The position of the latest `Host.call`.
        self.mark = mark


class NotLoaded(DayproofError):
    """The worker hung or crashed before the subject was called."""


class Stopped(Exception):
    """The deadline ran out before the task was done."""


class Worker:
    """One process at a time, started when it is needed and again after it is lost.

    A task is a module-level function of a `Host` and picklable arguments that returns an iterator.
    `modules` are those that its tasks will import, which is quicker done once for all workers.
    """

    def __init__(
        self, folder: Path, program: Program | None = None, modules: tuple[str, ...] = ()
    ) -> None:
        self._folder, self._program = folder, program
        own = (type(program).__module__, *program.open_modules()) if program else ()
        self._modules = (*own, *modules)
        self._process: _Process | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def prepare(self) -> None:
        """Have its modules imported now, while other work goes on."""
        forking.prepare(self._folder, self._modules)

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process = None

    def switch(self, program: Program, deadline: Deadline) -> None:
        """Have later tasks call another program, in the same process if there is one."""
        self._program = program
        if self._process:
            list(self.stream(host.adopt, program, deadline=deadline))

    def stream(
        self,
        task: Callable[..., Iterator[T]],
        *arguments: object,
        deadline: Deadline,
        patience: float | None = math.inf,
    ) -> Iterator[T]:
        """Yield what the task yields.

        `patience` is how many seconds the subject may spend on one input before that is a hang.
        With None the task runs no subject, and only the deadline limits it.
        """
        for restarts_left in reversed(range(_RESTARTS)):
            begun = finished = False
            try:
                for item in self._started(deadline).run(task, arguments, deadline, patience):
                    begun = True
                    yield item
                finished = True
                return
            except Lost as lost:
                if lost.at.size or begun:
                    raise
                if not (lost.outside and restarts_left):
                    raise NotLoaded(f"it could not be loaded: {lost.detail}") from None
            finally:
                if not finished:
                    self.close()

    def _started(self, deadline: Deadline) -> "_Process":
        if not self._process:
            self._process = _Process(self._folder, self._modules)
            surroundings = self._folder.absolute(), forking.environment()
            list(self._process.run(host.settle, surroundings, deadline, math.inf))
            if self._program:
                list(self._process.run(host.adopt, (self._program,), deadline, math.inf))
        return self._process


class _Process:
    def __init__(self, folder: Path, modules: tuple[str, ...]) -> None:
        self._connection, theirs = Pipe()
        child_end, self._parent_end = os.pipe()
        try:
            with _shared_file() as shared, theirs:
                shared.truncate(host.CURSOR_BYTES + host.MARK_BYTES)
                self._shared = memoryview(mmap.mmap(shared.fileno(), 0))
                self._cursor = self._shared[: host.CURSOR_BYTES].cast("q")
                descriptors = (theirs.fileno(), child_end, shared.fileno())
                self._child = forking.fork_worker(folder, modules, descriptors)
        except OSError as error:
            os.close(self._parent_end)
            raise DayproofError(f"cannot start a worker process: {error}") from None
        finally:
            os.close(child_end)

    def kill(self) -> None:
        self._child.kill()
        self._connection.close()
        os.close(self._parent_end)

    def run(
        self,
        task: Callable[..., Iterator[T]],
        arguments: object,
        deadline: Deadline,
        patience: float | None,
    ) -> Iterator[T]:
        try:
            self._connection.send((task, arguments))
        except OSError:
            raise self._lost_by_exit() from None
        while True:
            tag, content = self._receive(deadline, patience)
            if tag == "done":
                return
            if tag == "broken":
                raise self._lost(*content)
            if tag == "error":
                raise content
            yield content

    def _receive(self, deadline: Deadline, patience: float | None) -> Any:
        """Wait for a message. The worker has hung if the shared memory stops changing."""
        seen, idle_seconds, before = bytes(self._shared), 0.0, time.monotonic()
        while not deadline.over():
            try:
                if self._connection.poll(_POLL_SECONDS):
                    return self._connection.recv()
            except (EOFError, OSError):
                raise self._lost_by_exit() from None
            if self._child.status() is not None and not self._connection.poll():
                raise self._lost_by_exit()
            # A long gap between polls means that the machine slept, which is not a hang.
            now = time.monotonic()
            idle_seconds, before = idle_seconds + min(now - before, 2 * _POLL_SECONDS), now
            if seen != self._shared:
                seen, idle_seconds = bytes(self._shared), 0.0
            if patience is None:
                continue
            limit = patience if self._current_inputs().size else SETUP_SECONDS
            if idle_seconds >= limit:
                raise self._lost("hang", f"no answer within {limit:.3g} s")
        raise Stopped

    def _current_inputs(self) -> Span:
        return Span(self._cursor[AT], self._cursor[AT] + self._cursor[WIDTH] - 1)

    def _lost_by_exit(self) -> Lost:
        status = self._child.status(wait=5)
        if self._child.is_orphan:
            status = -signal.SIGKILL
        if status is None:
            return self._lost("crash", "closed its connection to dayproof")
        return self._lost("crash", describe_exit(status), -status in _OUTSIDE_SIGNALS)

    def _lost(self, kind: Kind, detail: str, outside: bool = False) -> Lost:
        mark = int.from_bytes(self._shared[host.CURSOR_BYTES :], signed=True) >> host.CALL_BITS
        return Lost(kind, detail, self._current_inputs(), outside, mark)


def _shared_file() -> Any:
    """In memory where possible, so that a full disk does not matter."""
    if sys.platform == "linux":
        return os.fdopen(os.memfd_create("dayproof-cursor"), "r+b")
    return tempfile.TemporaryFile()
