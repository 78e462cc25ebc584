"""`check`, `sweep`, `fuzz` and `prove`."""

import contextlib
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from dayproof.cli import options
from dayproof.cli.help import GroupedCommand
from dayproof.cli.printing import say
from dayproof.cli.report import publish

# Two signals within this time count as one: `timeout` and CI runners send one to the process and
# another to its group.
_REPEAT_SECONDS = 1.0
_UNCONFIGURED = (
    "No configuration was found, so none of your code is checked: these are dayproof's built-in "
    "implementations."
)
_HELP = {
    "check": "Run every engine on the claim, then search past it for the true edges.",
    "sweep": "Try every input of the claim, and no more.",
    "fuzz": "Run a coverage-guided fuzzing campaign within the claim.",
    "prove": "Prove the claim with a solver, or find where it ends.",
}


def _command(mode: str) -> click.Command:
    fallback = "With no SUBJECT: those in the configuration, else the built-in ones."

    @click.command(
        mode, GroupedCommand, help=f"{_HELP[mode]}\n\n{fallback}", short_help=_HELP[mode]
    )
    @options.subject_options
    @options.run_options
    @options.config_option
    def command(subjects: tuple[str, ...], config: Path | None, **given: Any) -> int:
        from dayproof.engines.workers import WARM_UP
        from dayproof.subjects import preparing

        for subject in subjects[:1]:
            preparing.expect(subject, Path(), WARM_UP)

        from msgspec.structs import replace

        from dayproof.cli.progress import showing
        from dayproof.runs import output
        from dayproof.runs.run import Run

        found = options.configuration(config)
        requests = options.requests_of(subjects, given, found)
        settings = options.settings_of(given, found)
        out = Path(str(settings.out))
        unconfigured = not (found or subjects or given["command"])
        with interruptible() as interrupt, output.claimed(out):
            if unconfigured:
                say(_UNCONFIGURED, "")
            with showing(sys.stderr, len(requests)) as listener:
                record = Run(mode, settings, interrupt, listener, options.program())(requests)
            return publish(replace(record, unconfigured=unconfigured), out)

    return command


@contextlib.contextmanager
def interruptible() -> Iterator[threading.Event]:
    """Gives an event that the first Ctrl-C or SIGTERM sets. A second one exits at once."""
    from dayproof.record import EXIT_STATUS

    interrupt = threading.Event()
    first_signal_at = 0.0

    def on_signal(*_: object) -> None:
        nonlocal first_signal_at
        if not first_signal_at:
            first_signal_at = time.monotonic()
        elif time.monotonic() - first_signal_at > _REPEAT_SECONDS:
            os._exit(EXIT_STATUS["unknown"])
        interrupt.set()

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, on_signal)
    yield interrupt


COMMANDS = [_command(mode) for mode in _HELP]
