"""Printing lines that hold users' text."""

import click


def say(*lines: str, err: bool = False) -> None:
    """Print lines, escaping control characters and what CI would take for a command.

    A subject called `::error::x` thus raises no error in a GitHub Actions log.
    """
    from dayproof.reports.ci_log import inert
    from dayproof.reports.text import visible

    click.echo("\n".join(inert(visible(line)) for line in lines), err=err)
