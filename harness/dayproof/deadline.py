"""When work must stop."""

import math
import threading
import time

from msgspec import Struct, field


class Deadline(Struct, frozen=True):
    """A moment after which work should stop. An interrupt brings it forward to now."""

    # By `time.monotonic`.
    at: float = math.inf
    # Set by Ctrl-C or SIGTERM.
    interrupt: threading.Event = field(default_factory=threading.Event)

    def left(self) -> float:
        return 0.0 if self.interrupt.is_set() else max(0.0, self.at - time.monotonic())

    def over(self) -> bool:
        return not self.left()

    def within(self, seconds: float) -> "Deadline":
        """The sooner of this deadline and so many seconds from now."""
        return Deadline(min(self.at, time.monotonic() + seconds), self.interrupt)

    def why(self) -> str:
        return "interrupted" if self.interrupt.is_set() else "out of time"
