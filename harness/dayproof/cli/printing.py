"""Printing lines that hold users' text."""

import click


def say(*lines: str, err: bool = False) -> None:
    """Each stays one line, and can steer neither a terminal nor a CI system."""
    from dayproof.reports.ci_log import inert
    from dayproof.reports.text import visible

    click.echo("\n".join(inert(visible(line)) for line in lines), err=err)
