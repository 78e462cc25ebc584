"""Workers that have swept a subject, kept so that its next sweep need not build a loop again."""

import threading
from typing import Self

from dayproof.subjects.subject import Subject
from dayproof.subjects.workers.worker import Worker


class IdleLoops:
    """It ends them all when its `with` block does."""

    def __init__(self) -> None:
        self._idle: list[tuple[Subject, Worker]] = []
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._idle:
            self._idle.pop()[1].close()

    def keep(self, subject: Subject, worker: Worker) -> None:
        with self._lock:
            self._idle.append((subject, worker))

    def take(self, subject: Subject) -> Worker | None:
        """One that has swept the same program in the same convention and surroundings."""
        with self._lock:
            for place, (its, _) in enumerate(self._idle):
                if its.program is subject.program and its.convention is subject.convention:
                    return self._idle.pop(place)[1]
        return None
