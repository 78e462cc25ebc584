"""When work must stop."""

import math
import threading
import time
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Clock:
    deadline: float = math.inf
    # Set by Ctrl-C or SIGTERM.
    interrupt: threading.Event = field(default_factory=threading.Event)

    def left(self) -> float:
        return 0.0 if self.interrupt.is_set() else max(0.0, self.deadline - time.monotonic())

    def over(self) -> bool:
        return not self.left()

    def within(self, seconds: float) -> "Clock":
        """A clock that runs out no later than this one."""
        return Clock(min(self.deadline, time.monotonic() + seconds), self.interrupt)

    def why(self) -> str:
        return "interrupted" if self.interrupt.is_set() else "out of time"
