"""`init`."""

import os
import shlex
from pathlib import Path
from typing import Any

import click

from dayproof.cli import options
from dayproof.cli.help import GroupedCommand
from dayproof.cli.printing import say


@click.command(
    cls=GroupedCommand,
    short_help="Add subjects to the configuration, with their conventions pinned.",
)
@options.subject_options
@options.config_option
def init(subjects: tuple[str, ...], config: Path | None, **given: Any) -> None:
    """Add subjects to the configuration, with their detected conventions pinned.

    It goes into the configuration that is there, else into pyproject.toml if this folder has one,
    else into a new dayproof.toml.
    """
    from dayproof.deadline import Deadline
    from dayproof.runs.pinning import pin
    from dayproof.subjects.loading import load_all

    if not subjects and given["command"] is None:
        raise click.UsageError("Name a subject, such as file.py:function, or give --command.")
    found = None if config and not config.exists() else options.configuration(config)
    named = config is not None
    config = options.file_to_write(config, found)
    requests = options.requests_of(subjects, given, found)
    loaded = [subject for request in requests for subject in load_all(request, Deadline())]
    pin(loaded, config.absolute())
    for subject in loaded:
        lines = [subject.request.name, f"  read as   {subject.reading}"]
        lines += [f"  stated    {', '.join(subject.stated)}"] if subject.stated else []
        lines += [f"  assumed   {each.example}   ({each.option})" for each in subject.assumed]
        lines += [f"  note      {note}" for note in subject.notes]
        say(*lines)
    flag = f" --config {shlex.quote(str(config))}" if named else ""
    say(f"Wrote {os.path.relpath(config)}. Next: {options.program()} check{flag}")
