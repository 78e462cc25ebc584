"""The group of all commands, and what becomes of an error in one."""

import io
import sys

import click

from dayproof.cli import derive, engines, init, listing, replay, report, scan, stale
from dayproof.cli.printing import say
from dayproof.errors import DayproofError, unexpected

CANNOT_START, UNKNOWN = 2, 3


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="dayproof")
def dayproof() -> None:
    """Find out on which dates a calendar function is right, and the first on which it is not.

    \b
    A SUBJECT is one of:
      file.py:function  package.module:function  file.c:function  file.hpp:ns::function
      libfoo.so:function, with --signature
      a name from `dayproof list`
    Or give --command for a program in any language.

    Exit status: 0 pass, 1 fail, 2 could not start, 3 a claim was not covered.
    """


for _command in (
    scan.scan,
    *engines.COMMANDS,
    listing.listing,
    init.init,
    replay.replay,
    report.report,
    derive.derive,
):
    dayproof.add_command(_command)


def run() -> int | None:
    """Run the command line's command, and give its exit status."""
    try:
        status: int | None = dayproof.main(prog_name="dayproof", standalone_mode=False)
    except click.Abort:
        return UNKNOWN
    except Exception as error:
        # Left uncaught, a fault of ours would exit with 1, which blames the subject.
        stale.remove_junit(dayproof, sys.argv[1:])
        say(*_message(error).split("\n"), err=True)
        return CANNOT_START
    return status


def _message(error: Exception) -> str:
    if isinstance(error, click.ClickException):
        error.show(shown := io.StringIO())
        return shown.getvalue().rstrip("\n")
    return f"dayproof: {error if isinstance(error, DayproofError | OSError) else unexpected(error)}"
