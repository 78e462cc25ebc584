"""Work that needs no subject, for the main process to do while it waits for its workers."""

import contextlib
import importlib
import threading
from collections.abc import Callable

from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.spellings import DATE
from dayproof.options import Options
from dayproof.reports import html
from dayproof.runs.modes import import_engines
from dayproof.subjects.detection import calendar_words, declared, purpose_words
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import Signature, Slot
from dayproof.subjects.preparing import import_program


def in_background(work: Callable[[], None]) -> None:
    """Whoever needs its result later meets any error again."""

    def quietly() -> None:
        with contextlib.suppress(Exception):
            work()

    threading.Thread(target=quietly, daemon=True).start()


def for_loading(mode: str, subject: str | None) -> None:
    """Import the engines, and compile the patterns with which detection reads any function."""
    import_engines(mode)
    signature = Signature("name", tuple(map(Slot, DATE)), None, "", "A comment.")
    calendar_words.mentions(signature, "place")
    calendar_words.calendar_of_file("text")
    Bindings(signature, declared.read(Options())).order("argument")
    roles_named("year")
    for operation in OPERATIONS.values():
        purpose_words.is_hinted(operation, signature)
    if subject:
        import_program(subject)


def for_reporting() -> None:
    for module in ("junit", "markdown", "sarif", "scan", "terminal"):
        importlib.import_module(f"dayproof.reports.{module}")
    html.prepare()
    for module in ("diagnose", "gather", "surroundings", "variants.gather"):
        importlib.import_module(f"dayproof.runs.diagnosis.{module}")
