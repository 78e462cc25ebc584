"""A false clock for a Python subject, which also notices being read.

time-machine replaces the time of day alone. dayproof's time limits go by the monotonic clock.
"""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

from dayproof.subjects.interface import TODAY_VARIABLE
from dayproof.subjects.python.locations import is_own

_NANOSECONDS = 10**9
# time-machine imports these if it can. That is slow, and the subject must get its own copies.
_NOT_WANTED = ("pytest", "dateutil", "dateutil.parser")
# What these do with the time has no bearing on an answer.
_HARMLESS_READERS = ("logging", "threading", "tempfile")


def _import_time_machine() -> ModuleType:
    hidden = [name for name in _NOT_WANTED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import time_machine
    finally:
        for name in hidden:
            del sys.modules[name]
    return time_machine


_time_machine = _import_time_machine()


class Clock:
    """It runs on from the worker's today, unless it is stopped."""

    def __init__(self) -> None:
        self.was_read = False
        # In seconds since 1970.
        self.stopped_at: int | None = None
        self._ahead: int | None = None

    def start(self) -> None:
        """Take the place of the real clock, for the rest of this process's life."""
        if TODAY_VARIABLE not in os.environ:
            return
        if self._ahead is None:
            _time_machine.travel(0, tick=False).start().time_ns = self._read
        self._ahead = int(os.environ[TODAY_VARIABLE]) * _NANOSECONDS - time.monotonic_ns()

    def as_last_argument(self, entry: Callable[..., object]) -> Callable[..., object]:
        def at_that_time(*arguments: int) -> object:
            self.stopped_at = arguments[-1]
            return entry(*arguments[:-1])

        return at_that_time

    def _read(self) -> int:
        self.was_read = self.was_read or _may_bear_on_an_answer()
        if self.stopped_at is None:
            return (self._ahead or 0) + time.monotonic_ns()
        return self.stopped_at * _NANOSECONDS


def _may_bear_on_an_answer() -> bool:
    """Whether the present reading is the user's own, or is made by a library during a call."""
    frame = sys._getframe(2)
    while frame.f_back and frame.f_globals.get("__name__") == "time_machine":
        frame = frame.f_back
    if str(frame.f_globals.get("__name__")).partition(".")[0] in _HARMLESS_READERS:
        return False
    return frame.f_code.co_name != "<module>" or is_own(Path(frame.f_code.co_filename))


CLOCK = Clock()
