"""`list`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dayproof.cli import options
from dayproof.cli.printing import say

if TYPE_CHECKING:
    from dayproof.calendars.calendar import Calendar


@click.command("list", short_help="List the subjects, operations, calendars and epochs.")
@options.config_option
def listing(config: Path | None) -> None:
    """List the configured and built-in subjects, and the operations, calendars and epochs."""
    from dayproof.calendars import CALENDARS
    from dayproof.calendars.epochs import ALIASES, EPOCHS
    from dayproof.operations.catalog import OPERATIONS
    from dayproof.subjects.built_in import BUILT_INS

    found = options.configuration(config)
    sections = {f"Subjects in {found.path}": found.subjects} if found else {}
    for title, subjects in (sections | {"Built-in subjects": BUILT_INS}).items():
        grouped: dict[tuple[str, str], list[str]] = {}
        for each in subjects:
            name = each.name or each.subject or each.command or ""
            grouped.setdefault((name, each.years or "default years"), []).append(
                each.operation or ""
            )
        _table(title, [(*key, ", ".join(operations)) for key, operations in grouped.items()])
    _table("Operations", [(name, each.summary) for name, each in OPERATIONS.items()])
    _table("Calendars", [(name, _judged_years(each)) for name, each in CALENDARS.items()])
    _table(
        "Epochs",
        [
            (name, epoch.meaning, ", ".join(alias for alias in ALIASES if ALIASES[alias] == name))
            for name, epoch in EPOCHS.items()
        ],
    )


def _judged_years(calendar: "Calendar") -> str:
    first, last = calendar.known_years
    return f"{first}..{last}, in which {calendar.known_because}" if calendar.known_because else ""


def _table(title: str, rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    say(title, *lines, "")
