"""`report`."""

import io
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dayproof.cli import options
from dayproof.cli.printing import say

if TYPE_CHECKING:
    from dayproof.record import Record


@click.command(short_help="Merge the records of runs or shards, and write their reports.")
@click.argument("folders", metavar="DIR...", nargs=-1, required=True, type=Path)
@options.out_option
def report(folders: tuple[Path, ...], out: str | None) -> int:
    """Merge the records in these folders, and write their reports. No subject is run."""
    from dayproof.errors import DayproofError
    from dayproof.runs import output
    from dayproof.runs.merge import merge

    records = [output.read(folder) for folder in folders]
    record, place = merge(records), Path(out or options.DEFAULT_OUT)
    for folder, original in zip(folders, records, strict=True):
        source = folder.resolve().parent if folder.is_file() else folder.resolve()
        if source == place.resolve() and original != record:
            raise DayproofError(
                f"the merged record would replace the one in {place}: give --out DIR"
            )
    with output.claimed(place, keeps_state=False):
        return publish(record, place)


def publish(record: "Record", out: Path) -> int:
    """Write the reports, print the result, and return the exit status."""
    from dayproof.record import EXIT_STATUS
    from dayproof.reports import summary
    from dayproof.runs import output, ownership

    try:
        output.write(record, out)
    finally:
        # With a full disk, the terminal is the only place where the result survives.
        _show(record)
    say(f"Report: {out / ownership.PAGE}")
    if record.unconfigured:
        say(summary.UNCONFIGURED)
    return EXIT_STATUS[record.verdict]


def _show(record: "Record") -> None:
    """Print the result. What is not a terminal may be a CI log, which must obey none of it."""
    from dayproof.reports import ci_log, scan, terminal

    show = scan.show if record.scan else terminal.show
    if sys.stdout.isatty():
        show(record, sys.stdout)
        return
    plain = io.StringIO()
    show(record, plain)
    sys.stdout.write(ci_log.inert(plain.getvalue()))
