"""A template process: it imports modules once, and then forks a worker for each request.

Starting Python and importing takes a tenth of a second or more, and a fork a few thousandths. A
template never loads a subject, so each worker still begins with no trace of an earlier one.

A request is one byte and some file descriptors. The first is a pipe, on which the new process
writes its id, and the template later writes how it ended.
"""

import contextlib
import gc
import importlib
import os
import select
import signal
import socket
import sys
from collections.abc import Sequence

from dayproof.subjects.workers import confinement, host
from dayproof.subjects.workers.forking import NUMBER, WORKER

_MOST_DESCRIPTORS = 4


def main() -> None:
    requests = int(sys.argv.pop())
    os.set_inheritable(requests, False)
    if writable := sys.argv[1:]:
        del sys.argv[1:]
        confinement.confine_or_exit(writable)
    _serve(requests, host.__name__)


def _serve(descriptor: int, module: str) -> None:
    gc.disable()
    # A worker that needs the module meets the same error, and can say what it means.
    with contextlib.suppress(Exception):
        importlib.import_module(module)
    # Otherwise the first collection in each worker would copy every page.
    gc.freeze()
    gc.enable()
    with socket.socket(fileno=descriptor) as requests:
        kind, descriptors = _fork_on_request(requests)
    if kind == WORKER:
        confinement.tighten_for_worker()
        host.main(*descriptors)
    else:
        its_requests, its_module = descriptors
        with os.fdopen(its_module) as pipe:
            module = pipe.read()
        _serve(its_requests, module)


def _fork_on_request(requests: socket.socket) -> tuple[bytes, Sequence[int]]:
    """Returns only in a new process, with its request. The template exits when dayproof does."""
    child_ended, wake = os.pipe()
    os.set_blocking(wake, False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
    status_pipes: dict[int, int] = {}
    waiting = select.poll()
    for each in (requests.fileno(), child_ended):
        waiting.register(each, select.POLLIN)
    while True:
        if child_ended in dict(waiting.poll()):
            os.read(child_ended, 4096)
            _report_endings(status_pipes)
            continue
        kind, descriptors, _, _ = socket.recv_fds(requests, 1, _MOST_DESCRIPTORS)
        if not kind:
            os._exit(0)
        status_pipe, *handed_on = descriptors
        if not (child := os.fork()):
            break
        status_pipes[child] = status_pipe
        for each in handed_on:
            os.close(each)
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.setsid()
    _write_number(status_pipe, os.getpid())
    for each in (child_ended, wake, status_pipe, *status_pipes.values()):
        os.close(each)
    for each in handed_on:
        os.set_inheritable(each, False)
    return kind, handed_on


def _report_endings(status_pipes: dict[int, int]) -> None:
    while status_pipes:
        child, status = os.waitpid(-1, os.WNOHANG)
        if not child:
            return
        if (pipe := status_pipes.pop(child, None)) is not None:
            _write_number(pipe, os.waitstatus_to_exitcode(status))
            os.close(pipe)


def _write_number(pipe: int, number: int) -> None:
    with contextlib.suppress(BrokenPipeError):
        os.write(pipe, NUMBER.pack(number))
