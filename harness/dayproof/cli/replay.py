"""`replay`."""

from pathlib import Path
from typing import Any

import click

from dayproof.cli import options
from dayproof.cli.help import GroupedCommand
from dayproof.cli.printing import say


@click.command(
    cls=GroupedCommand, short_help="Try one date again: exit 1 while it fails, 0 once it is right."
)
@options.subject_options
@click.option("--date", required=True, metavar="YYYY-MM-DD", help="The date to try.")
@click.option("--second-date", metavar="YYYY-MM-DD", help="Try only this second date with it.")
@click.option("--impossible", metavar="MONTH,DAY", help="Try only this month and day in its year.")
@click.option(
    "--directory",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder that the subject's paths are relative to.",
)
@options.config_option
@click.option("--no-config", is_flag=True, help="Use only the options given here.")
def replay(
    subjects: tuple[str, ...],
    date: str,
    second_date: str | None,
    impossible: str | None,
    directory: Path | None,
    config: Path | None,
    no_config: bool,
    **given: Any,
) -> int:
    """Call a subject on one date. Exit 1 while it fails there, and 0 once it is right.

    A subject that is in the configuration is called as its entry says, and can go by its name.
    """
    from dayproof.deadline import Deadline
    from dayproof.errors import DayproofError
    from dayproof.reports.facts import surroundings
    from dayproof.runs.failures import failure
    from dayproof.runs.surroundings.replaying import first_failure, narrowed
    from dayproof.subjects.loading import load_all

    if not subjects and given["command"] is None:
        raise click.UsageError("Name a subject, such as file.py:function, or give --command.")
    if config and no_config:
        raise click.UsageError("Give either --config or --no-config, not both.")
    found = None if no_config else options.configuration(config)
    folder = directory.absolute() if directory else None
    status = 0
    requests = options.requests_of(subjects, given, found, folder)
    for subject in (each for request in requests for each in load_all(request, Deadline())):
        position = subject.scale.parse(date)
        asked = narrowed(subject, position, second_date, impossible)
        if not (tried := first_failure(asked, position)):
            raise DayproofError(f"no input of the claim has the date {date}: give --years")
        setup, trial = tried
        shown = failure(setup, trial, "")
        got = f"= {shown.got}" if shown.got is not None else f"({shown.detail})"
        outcome = f"{got}, expected {shown.expected}" if trial.kind else got
        say(f"{trial.kind or 'right'}  {shown.date}{surroundings(shown)}: {shown.call} {outcome}")
        if trial.kind:
            status = 1
    return status
