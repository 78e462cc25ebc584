"""Progress: bars on a terminal, and an occasional plain line elsewhere."""

import contextlib
import datetime
import threading
import time
from collections.abc import Iterator
from typing import Any, TextIO

from dayproof.reports.ci_log import inert
from dayproof.reports.text import visible
from dayproof.runs.run import Listener

_LINE_SECONDS = 5.0
_BAR_SECONDS = 0.1
# A quick run ends without them, and so without the time that their library takes to import.
_SECONDS_BEFORE_BARS = 1.5
# Plain lines come ever more rarely, so that a run of days does not flood its log.
_GAP_GROWTH, _LONGEST_GAP = 1.2, 300.0


@contextlib.contextmanager
def showing(stream: TextIO, subjects: int) -> Iterator[Listener]:
    tracker = _Tracker(subjects)
    done = threading.Event()
    printer = threading.Thread(
        target=_show_bars if stream.isatty() else _print_lines, args=(tracker, stream, done)
    )
    printer.start()
    try:
        yield tracker.update
    finally:
        done.set()
        printer.join()


class _Tracker:
    """The latest progress of each subject. The run writes it, and the printing thread reads it."""

    def __init__(self, subjects: int) -> None:
        self._subjects, self._finished = subjects, 0
        # By subject: its engine, when that began, the inputs done and their total.
        self._active: dict[str, tuple[str, float, int, int | None]] = {}

    def update(self, subject: str, engine: str, done: int, total: int | None) -> None:
        before = self._active.get(subject)
        if engine:
            began = before[1] if before and before[0] == engine else time.monotonic()
            self._active[subject] = engine, began, done, total
        else:
            self._active.pop(subject, None)
            self._finished += 1

    def rows(self) -> Iterator[tuple[str, float | None, str]]:
        """For each subject at work: its label, the share done if known, and the figures."""
        count = f"[{self._finished}/{self._subjects}] " if self._subjects > 1 else ""
        for subject, (engine, began, done, total) in list(self._active.items()):
            rate = done / max(time.monotonic() - began, 1e-6)
            figures = f"{_abbreviated(done)} inputs, {_abbreviated(rate)} a second" if done else ""
            if done and total:
                left = _duration((total - done) / rate)
                figures = f"{done / total:.0%}, {left} left, {_abbreviated(rate)} a second"
            label = inert(visible(f"{count}{subject}: {engine}"))
            yield label, done / total if total else None, figures


def _abbreviated(number: float) -> str:
    """Such as 3.7M for 3,652,059."""
    for size, letter in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if number >= size:
            return f"{number / size:,.1f}{letter}"
    return f"{number:.3g}"


def _duration(seconds: float) -> str:
    years = seconds / datetime.timedelta(days=365).total_seconds()
    return f"{years:.3g} years" if years > 1 else str(datetime.timedelta(seconds=round(seconds)))


def _print_lines(tracker: _Tracker, stream: TextIO, done: threading.Event) -> None:
    gap = _LINE_SECONDS
    while not done.wait(gap):
        for label, _, figures in tracker.rows():
            print(f"{label} {figures}".rstrip(), file=stream, flush=True)
        gap = min(_LONGEST_GAP, gap * _GAP_GROWTH)


def _show_bars(tracker: _Tracker, stream: TextIO, done: threading.Event) -> None:
    if done.wait(_SECONDS_BEFORE_BARS):
        return
    from rich.console import Console
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Column, Table
    from rich.text import Text

    def table() -> Any:
        grid = Table.grid(Column(), Column(), Column(no_wrap=True), padding=(0, 1))
        for label, share, figures in tracker.rows():
            bar = ProgressBar(total=None if share is None else 1, completed=share or 0, width=12)
            grid.add_row(Text(label), bar, Text(figures))
        return grid

    with Live(
        console=Console(file=stream),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as live:
        while not done.wait(_BAR_SECONDS):
            live.update(table(), refresh=True)
