"""A runner, from the side of the worker that starts it."""

import os
import re
import subprocess
import threading
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from dayproof.errors import DayproofError, InternalError
from dayproof.subjects.interface import Broken, describe_exit
from dayproof.subjects.runners import protocol
from dayproof.subjects.runners.protocol import Words

# So much of the end of what it writes to stderr is kept, to say why it died.
_KEPT_BYTES = 16_384
_MAX_CAUSE = 200
_CAUSE = re.compile(r"(?i)^.*(fatal|error|panic|overflow|exception).*$", re.MULTILINE)


class Runner:
    """It is in the worker's process group, and so dies with the worker."""

    def __init__(
        self,
        command: Sequence[str | Path],
        environment: Mapping[str, str] | None = None,
        reply: Callable[..., str] | None = None,
    ) -> None:
        """Start it, and wait until it is ready.

        `environment` is added to the worker's own. `reply` answers its questions, if it has any.
        """
        self._reply = reply
        its_requests, requests = os.pipe()
        answers, its_answers = os.pipe()
        self._requests, self._answers = os.fdopen(requests, "wb"), os.fdopen(answers, "rb")
        pipes = {
            "DAYPROOF_REQUESTS": f"/dev/fd/{its_requests}",
            "DAYPROOF_ANSWERS": f"/dev/fd/{its_answers}",
        }
        try:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                pass_fds=(its_requests, its_answers),
                env={**os.environ, **(environment or {}), **pipes},
            )
        except OSError as error:
            raise DayproofError(f"cannot run {command[0]}: {error.strerror}") from None
        finally:
            os.close(its_requests)
            os.close(its_answers)
        self.close = weakref.finalize(self, _kill, self._process)
        self._stderr = bytearray()
        self._reader = threading.Thread(
            target=_keep_end, args=(self._process, self._stderr), daemon=True
        )
        self._reader.start()
        # How many lines it has still to write.
        self._owed = 1
        try:
            self.receive()
        except Broken as broken:
            raise DayproofError(f"it could not be loaded: {broken.detail}") from None

    def send(self, lines: Sequence[bytes]) -> None:
        """Several lines must fit into a pipe together, since nothing is read meanwhile."""
        while self._owed:  # The answers to the last batch were not all wanted.
            self.receive()
        self._owed = len(lines)
        self._write(b"".join(lines))

    def receive(self) -> Words:
        """The next answer. Raises `Broken` if the runner has died."""
        while (words := self._read())[0] == b"question":
            assert self._reply is not None
            self._write(protocol.line("reply", [self._reply(*map(protocol.value_of, words[1:]))]))
        self._owed -= 1
        if words[0] == b"error":
            raise DayproofError(protocol.value_of(words[1]))
        return words

    def ask(self, verb: str, values: Iterable[Any] = ()) -> Words:
        """The words after `ok` in the answer to one request."""
        self.send([protocol.line(verb, values)])
        status, *words = self.receive()
        if status != b"ok":
            raise InternalError(f"a runner answered {verb} with {status.decode()}")
        return words

    def _write(self, data: bytes) -> None:
        try:
            self._requests.write(data)
            self._requests.flush()
        except OSError:
            raise self._died() from None

    def _read(self) -> Words:
        line = self._answers.readline()
        if not line.endswith(b"\n"):
            raise self._died()
        return line.split()

    def _died(self) -> Broken:
        try:
            how = describe_exit(self._process.wait(timeout=2))
        except subprocess.TimeoutExpired:
            how = "closed its connection to dayproof"
        self._reader.join(timeout=0.2)
        cause = _CAUSE.search(self._stderr.decode(errors="replace"))
        return Broken("crash", f"{how}: {cause[0].strip()[:_MAX_CAUSE]}" if cause else how)


def _keep_end(process: "subprocess.Popen[bytes]", kept: bytearray) -> None:
    assert process.stderr is not None
    while more := os.read(process.stderr.fileno(), _KEPT_BYTES):
        kept[:] = (kept + more)[-_KEPT_BYTES:]


def _kill(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()
