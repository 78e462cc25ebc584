"""Commands whose `--help` lists the options under headings."""

import click

# The names of the options under each.
HEADINGS = {
    "What must be right": "years amounts zones against strict",
    "How to call it": "call command overload timeout",
    "How to build it": "include define undefine target signature class-path",
    "What it computes (detected unless given)": (
        "operation calendar epoch unit arguments result year-base month-base day-of-year-base "
        "weekdays format result-format month-end instants convention"
    ),
    "The run": "time jobs seed shard scheduler",
    "Other options": "name out config no-config help",
}


class GroupedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """The command's own options come first, which are those that no heading names."""
        rows = {
            max(option.opts, key=len).removeprefix("--"): row
            for option in self.get_params(ctx)
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx))
        }
        groups = {
            heading: [rows.pop(name) for name in names.split() if name in rows]
            for heading, names in HEADINGS.items()
        }
        for heading, its_rows in {"Options": list(rows.values()), **groups}.items():
            if its_rows:
                with formatter.section(heading):
                    formatter.write_dl(its_rows)
