"""Lanes on a Dask cluster, whose workers share no files with this machine."""

import asyncio
import contextlib
import pickle
import tempfile
import threading
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from dayproof import files
from dayproof.deadline import Deadline
from dayproof.engines.sweep.chunks import Chunk, Lane, LocalLane
from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.subject import Subject

_CONNECT_SECONDS, _WORKER_SECONDS = 10, 60
# Chunks are long enough for the scheduler to see at most this many a second.
_LEAST_CHUNK_SECONDS, _CHUNKS_A_SECOND = 1.0, 100
# A workplace whose client has vanished is cleared after this long.
_IDLE_SECONDS = 120.0


@contextlib.contextmanager
def cluster_lanes(
    address: str, subject: Subject, inputs: int, deadline: Deadline
) -> Iterator[list[Lane]]:
    try:
        from distributed import Client
    except ImportError:
        raise DayproofError("--scheduler needs Dask: pip install 'dask[distributed]'") from None
    try:
        # A client that fails to connect hangs, and then complains, as it is collected.
        asyncio.run(_try_connecting(address))
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DayproofError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        waiting = deadline.within(_WORKER_SECONDS)
        while not (threads := sum(client.nthreads().values())) and not deadline.over():
            if waiting.over():
                raise DayproofError(f"the Dask scheduler at {address} has no workers")
            deadline.interrupt.wait(0.2)
        run, chunk_seconds = uuid.uuid4().hex, max(_LEAST_CHUNK_SECONDS, threads / _CHUNKS_A_SECOND)
        # As a task's result, the subject travels once and outlives the worker that holds it.
        pickled_subject = client.submit(
            bytes, pickle.dumps((subject, inputs, chunk_seconds)), key=f"dayproof-{run}"
        )
        try:
            # Two to a thread, so that none idles while a result is on its way.
            yield [
                _RemoteLane(client, run, pickled_subject, chunk_seconds)
                for _ in range(max(1, 2 * threads))
            ]
        finally:
            with contextlib.suppress(Exception):
                client.run(_clear, run, on_error="ignore")


async def _try_connecting(address: str) -> None:
    from distributed.comm import connect

    await (await connect(address, timeout=_CONNECT_SECONDS)).close()


class _RemoteLane(Struct):
    client: Any
    run: str
    pickled_subject: Any
    chunk_seconds: float

    def scan(self, span: Span, timeout: float, deadline: Deadline) -> Chunk:
        from distributed import KilledWorker

        try:
            future = self.client.submit(
                _scan, self.run, self.pickled_subject, *span, timeout, pure=False
            )
            while not deadline.over():
                with contextlib.suppress(TimeoutError):
                    chunk: Chunk = future.result(timeout=0.5)
                    return chunk
        except KilledWorker:
            pass  # Nothing of it was examined, and it is handed out again.
        except DayproofError as error:
            raise DayproofError(f"on a Dask worker: {error}") from None
        except (Exception, CancelledError) as error:
            raise DayproofError(
                f"the cluster failed ({error!r}): its scheduler and workers must be running, "
                "with this version of dayproof installed"
            ) from None
        return Chunk(span)

    def close(self) -> None:
        """The cluster's side is cleared for all lanes at once."""


class _Workplace:
    """One run's place on one thread of a Dask worker: its files and its process."""

    def __init__(self, pickled_subject: bytes) -> None:
        subject, inputs, chunk_seconds = pickle.loads(pickled_subject)
        self._folder = tempfile.TemporaryDirectory(prefix="dayproof-")
        files_to_send = subject.program.files_to_send
        depth = max((Path(name).parts.count("..") for name in files_to_send), default=0)
        folder = Path(self._folder.name, *["in"] * depth)
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files_to_send.items():
            files.write_whole(folder / name, content)
            (folder / name).chmod(0o700)
        request = replace(subject.request, folder=folder)
        self._lane = LocalLane(replace(subject, request=request), inputs, chunk_seconds)
        self._deadline, self._busy = Deadline(), threading.Lock()
        self.timer: threading.Timer | None = None

    def scan(self, span: Span, timeout: float) -> Chunk:
        with self._busy:
            return self._lane.scan(span, timeout, self._deadline)

    def close(self) -> None:
        self._deadline.interrupt.set()
        with self._busy:
            self._lane.close()
            self._folder.cleanup()


_workplaces: dict[tuple[str, int], _Workplace] = {}


def _scan(run: str, pickled_subject: bytes, first: int, last: int, timeout: float) -> Chunk:
    key = run, threading.get_ident()
    workplace = _workplaces[key] = _workplaces.get(key) or _Workplace(pickled_subject)
    if workplace.timer:
        workplace.timer.cancel()
    try:
        return workplace.scan(Span(first, last), timeout)
    finally:
        workplace.timer = threading.Timer(_IDLE_SECONDS, _close, [key])
        workplace.timer.daemon = True
        workplace.timer.start()


def _clear(run: str) -> None:
    for key in list(_workplaces):
        if key[0] == run:
            _close(key)


def _close(key: tuple[str, int]) -> None:
    if workplace := _workplaces.pop(key, None):
        workplace.close()
