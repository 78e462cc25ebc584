"""`dayproof derive`."""

import click


@click.command()
@click.option(
    "--emit",
    type=click.Choice(["python", "c"]),
    help="Print only a day-count function in this language.",
)
@click.option(
    "--epoch",
    default="rd",
    show_default=True,
    metavar="NAME",
    help="What to count from: a name such as unix, or 2000-01-01=0.",
)
def derive(emit: str | None, epoch: str) -> None:
    """Show where the formulas' constants come from, or write a formula."""
    from dayproof.calendars.derive.emit import EMITTERS
    from dayproof.calendars.derive.explain import explain
    from dayproof.calendars.epochs import parse_epoch

    write = EMITTERS[emit] if emit else explain
    click.echo(write(parse_epoch(epoch)), nl=False)
