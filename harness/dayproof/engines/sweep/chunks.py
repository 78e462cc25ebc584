"""Scanning one chunk of inputs in one worker."""

import time
from collections.abc import Iterator
from typing import Protocol

from msgspec import Struct, field

from dayproof.deadline import Deadline
from dayproof.engines.idle_loops import IdleLoops
from dayproof.engines.ledger import Swept, stretches
from dayproof.engines.workers import engine_worker
from dayproof.operations.convention import Convention
from dayproof.operations.zoned import Zoned
from dayproof.spans import Span
from dayproof.subjects.interface import MAX_SCAN, WIDTH
from dayproof.subjects.subject import Subject
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Lost, Stopped, Worker

# A chunk that takes this many times too long is cut short, since the subject has slowed down.
_OVERRUN = 40


class Chunk(Struct):
    """The result of scanning a span. The stretches cover it from its start, but maybe not all."""

    span: Span
    stretches: list[Swept] = field(default_factory=list)
    # How the worker hung or died, if it did. Its `at` is in positions.
    lost: Lost | None = None
    # The time of the scan, without that to start a worker and compile.
    seconds: float = 0.0
    path: str = ""
    note: str = ""
    files: dict[str, str] = field(default_factory=dict)
    has_read_clock: bool = False

    @property
    def rest(self) -> Span:
        """The part of the span that was not examined."""
        return Span(self.stretches[-1].last + 1, self.span.last) if self.stretches else self.span


class Lane(Protocol):
    """A process, on this machine or on a cluster, that scans one chunk at a time."""

    # How long a chunk should take for the overhead not to matter.
    chunk_seconds: float

    def scan(self, span: Span, timeout: float, deadline: Deadline) -> Chunk: ...

    def close(self) -> None: ...


def loop_worker(subject: Subject, inputs: int) -> Worker:
    """A worker that has imported what it needs to scan so many inputs."""
    modules = subject.program.loop_modules(calls(subject.convention, inputs))
    return engine_worker(subject.program, subject.request.folder, *modules)


def calls(convention: Convention, inputs: int) -> int:
    """About how much work so many inputs are. The times of a day add little."""
    return inputs * (len(convention.variants) if convention.has_amounts else 1)


class LocalLane:
    def __init__(
        self,
        subject: Subject,
        inputs: int,
        chunk_seconds: float = 0.2,
        idle: IdleLoops | None = None,
    ) -> None:
        """Given `idle`, it takes its worker from there if it can, and leaves it there."""
        self._subject, self._inputs, self.chunk_seconds = subject, inputs, chunk_seconds
        self._idle = idle
        self._worker = (idle and idle.take(subject)) or loop_worker(subject, inputs)

    def close(self) -> None:
        if self._idle and self._worker.is_running:
            self._idle.keep(self._subject, self._worker)
        else:
            self._worker.close()

    def build_loop(self, deadline: Deadline) -> tuple[str, str]:
        """Gives its path and note. This takes no time if the worker already has the loop."""
        (built,) = self._worker.stream(
            _set_up, self._subject.convention, self._inputs, deadline=deadline
        )
        return built

    def scan(self, span: Span, timeout: float, deadline: Deadline) -> Chunk:
        chunk, worker = Chunk(span), self._worker
        start = time.monotonic()
        try:
            chunk.path, chunk.note = self.build_loop(deadline)
            start = time.monotonic()
            if span.size > 1:
                deadline = deadline.within(
                    max(_OVERRUN * self.chunk_seconds, 3 * self._subject.timeout)
                )
            for found, chunk.files, chunk.has_read_clock in worker.stream(
                _scan,
                self._subject.convention,
                self._inputs,
                span,
                deadline=deadline,
                patience=timeout,
            ):
                chunk.stretches += found
        except Lost as lost:
            rest = chunk.rest
            at = Span(rest.first + lost.at.first, rest.first + lost.at.last).cut(rest)
            chunk.lost = Lost(lost.kind, lost.detail, at if at.size else rest, lost.outside)
        except Stopped:
            pass
        chunk.seconds = time.monotonic() - start
        return chunk


def _set_up(host: Host, convention: Convention, inputs: int) -> Iterator[tuple[str, str]]:
    if host.scanner is None or (inputs > host.scanner_inputs and not host.scanner.is_quickest):
        host.scanner_inputs = inputs
        if isinstance(convention, Zoned):
            from dayproof.subjects import zoned_loop  # Only a worker needs it.

            host.scanner = zoned_loop.scanner(host.function, convention, inputs)
        else:
            host.scanner = host.function.scanner(convention, inputs)
    yield host.scanner.path, host.scanner.note


def _scan(
    host: Host, convention: Convention, inputs: int, span: Span
) -> Iterator[tuple[list[Swept], dict[str, str], bool]]:
    # The worker may have been killed and replaced since it was set up.
    next(_set_up(host, convention, inputs))
    assert host.scanner is not None
    for first in range(span.first, span.last + 1, MAX_SCAN):
        block = Span(first, min(span.last, first + MAX_SCAN - 1))
        failed = host.scanner.scan(block)
        host.cursor[WIDTH] = 0
        # Listing the libraries takes as long as a block of C does.
        is_an_end = block.first == span.first or block.last == span.last
        libraries = host.libraries() if is_an_end else {}
        function = host.function
        yield stretches(block, failed), function.files() | libraries, function.has_read_clock()
