"""After exit status 2, no earlier `junit.xml` may be left for CI to read as this run's."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

import click

from dayproof.cli import options
from dayproof.errors import DayproofError


def remove_junit(group: click.Group, words: Sequence[str]) -> None:
    """Remove our `junit.xml` from the output folder of a command line, even of a faulty one."""
    from dayproof.runs import config, output

    command = group.commands.get(words[0]) if words else None
    if command is None:
        return
    given = command.make_context(
        words[0], list(words[1:]), resilient_parsing=True, ignore_unknown_options=True
    ).params
    if "out" not in given:
        return
    # The error that is being reported matters more than one here.
    with contextlib.suppress(DayproofError, OSError, ValueError):
        out = given["out"]
        if out is None and "config" in given:
            out = config.out_despite_errors(given["config"], Path.cwd())
        output.remove_junit_unless_in_use(Path(options.DEFAULT_OUT if out is None else out))
