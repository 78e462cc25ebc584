"""Getting new processes from templates, which are started once and kept until dayproof exits.

Templates form a tree. The one for `("a", "b")` was forked from the one for `("a",)`, and has
imported both modules. This module imports little, so that the first can be started early.
"""

import atexit
import contextlib
import os
import select
import signal
import socket
import struct
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

# The two kinds of request, and how a process's id and status are sent.
WORKER, TEMPLATE = b"w", b"t"
NUMBER = struct.Struct("q")
_START = "from dayproof.subjects.workers.template import main; main()"

_FIXED_ENVIRONMENT = {
    "TZ": "UTC",
    "LC_ALL": "C.UTF-8",
    "PYTHONHASHSEED": "0",
    "PYTHONOPTIMIZE": "",
    "OPENBLAS_NUM_THREADS": "1",
}
# Variables with these beginnings take effect when Python starts, so a fork cannot change them.
_READ_AT_START = ("PYTHON", "LD_", "DYLD_", "HOME")
_SEARCH_PATHS = ("PYTHONPATH", "LD_LIBRARY_PATH")
# Trees for other values of those variables are kept for so many, and then left to end.
_MOST_TREES = 4


class Confinement(NamedTuple):
    """The only folders in which workers may write, and the only variables that they are given."""

    writable: tuple[str, ...]
    variables: dict[str, str]


_confinement: Confinement | None = None


class Forked:
    """A process that a template was asked for. It leads a process group of its own."""

    def __init__(self, status_pipe: int) -> None:
        self._pipe = os.fdopen(status_pipe, "rb", buffering=0)
        # Its id and then its status, as far as they have come.
        self._numbers: list[int] = []
        # Whether its template was killed, so that how it ends will never be known.
        self.is_orphan = False

    def status(self, wait: float = 0.0) -> int | None:
        """How it ended, as `subprocess` would say; None if that is not known within the time."""
        self._read_until(2, wait)
        return self._numbers[1] if len(self._numbers) > 1 else None

    def kill(self) -> None:
        """One that has not begun yet ends by itself, when it finds its pipes closed."""
        self._read_until(1, 0.0)
        if self._numbers:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._numbers[0], signal.SIGKILL)
            self.status(wait=5.0)
        self._pipe.close()

    def _read_until(self, count: int, wait: float) -> None:
        waiting = select.poll()
        waiting.register(self._pipe, select.POLLIN)
        while len(self._numbers) < count and not self.is_orphan and waiting.poll(wait * 1000):
            if data := self._pipe.read(NUMBER.size):
                self._numbers += NUMBER.unpack(data)
            else:
                self.is_orphan = True


class _Tree:
    """The templates that come from one start of Python."""

    def __init__(self, folder: Path) -> None:
        ours, theirs = socket.socketpair()
        with theirs:
            self._root = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *_writable(), str(theirs.fileno())],
                pass_fds=[theirs.fileno()],
                cwd=folder,
                env=environment(),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        self._sockets: dict[tuple[str, ...], socket.socket] = {(): ours}
        self._branches: list[Forked] = []

    def fork(self, modules: tuple[str, ...], kind: bytes, descriptors: Sequence[int]) -> Forked:
        requests = self.template(modules)
        reading, writing = os.pipe()
        forked = Forked(reading)
        try:
            socket.send_fds(requests, [kind], [writing, *descriptors])
        except OSError:
            forked.kill()
            raise
        finally:
            os.close(writing)
        return forked

    def template(self, modules: tuple[str, ...]) -> socket.socket:
        """Where its requests go. They wait there while it is importing."""
        if modules not in self._sockets:
            ours, theirs = socket.socketpair()
            reading, writing = os.pipe()
            with os.fdopen(writing, "w") as pipe:
                pipe.write(modules[-1])
            with theirs, os.fdopen(reading):
                branch = self.fork(modules[:-1], TEMPLATE, [theirs.fileno(), reading])
            self._branches.append(branch)
            self._sockets[modules] = ours
        return self._sockets[modules]

    def close(self) -> None:
        for branch in reversed(self._branches):
            branch.kill()
        for requests in self._sockets.values():
            requests.close()
        self._root.kill()
        self._root.wait()


_trees: dict[object, _Tree] = {}
_lock = threading.Lock()


def environment() -> dict[str, str]:
    """The environment variables of a worker."""
    return (_confinement.variables if _confinement else dict(os.environ)) | _FIXED_ENVIRONMENT


@contextlib.contextmanager
def confining(confinement: Confinement) -> Iterator[None]:
    """Meanwhile, workers come from templates that are confined."""
    global _confinement
    _confinement = confinement
    try:
        yield
    finally:
        with _lock:
            _close_all()
            _confinement = None


def _writable() -> tuple[str, ...]:
    return _confinement.writable if _confinement else ()


def prepare(folder: Path, modules: tuple[str, ...] = ()) -> None:
    """Start a template that will be wanted soon, without waiting for it."""
    with _lock, contextlib.suppress(OSError):
        _tree(folder).template(modules)


def fork_worker(folder: Path, modules: tuple[str, ...], descriptors: Sequence[int]) -> Forked:
    """A process that has imported `modules`, and runs `host.main` on the descriptors."""
    with _lock:
        try:
            return _tree(folder).fork(modules, WORKER, descriptors)
        except (BrokenPipeError, ConnectionError):  # Someone has killed a template.
            _trees.pop(_key(folder)).close()
            return _tree(folder).fork(modules, WORKER, descriptors)


def _tree(folder: Path) -> _Tree:
    key = _key(folder)
    _trees[key] = _trees.pop(key) if key in _trees else _Tree(folder)
    if len(_trees) > _MOST_TREES:
        _trees.pop(next(iter(_trees))).close()
    return _trees[key]


def _key(folder: Path) -> object:
    """All that a worker in this folder would read as it started, if it were not forked."""
    variables = {name: text for name, text in os.environ.items() if name.startswith(_READ_AT_START)}
    paths = [variables[name] for name in _SEARCH_PATHS if variables.get(name)]
    is_relative = any(not Path(each).is_absolute() for path in paths for each in path.split(":"))
    return frozenset(variables.items()), _writable(), folder.absolute() if is_relative else None


@atexit.register
def _close_all() -> None:
    while _trees:
        _trees.popitem()[1].close()


def _forget_all() -> None:
    """A program that uses dayproof may fork, and its child must not share the templates."""
    global _lock
    _lock = threading.Lock()
    _trees.clear()


os.register_at_fork(after_in_child=_forget_all)
