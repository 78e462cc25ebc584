"""`scan`."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dayproof.cli import options
from dayproof.cli.engines import interruptible
from dayproof.cli.help import GroupedCommand
from dayproof.cli.printing import say
from dayproof.cli.report import publish

if TYPE_CHECKING:
    from dayproof.runs.scan.planning import Plan
    from dayproof.subjects.subject import Subject


@click.command(
    cls=GroupedCommand, short_help="Find a project's calendar functions, and check them."
)
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=Path)
@click.option("--list", "only_list", is_flag=True, help="List the candidates, and run nothing.")
@click.option("--init", is_flag=True, help="Also write what is recognised into the configuration.")
@click.option(
    "--exclude",
    metavar="PATH[:FUNCTION]",
    multiple=True,
    help="Leave this out. Both parts may be patterns.",
)
@click.option(
    "--strict",
    is_flag=True,
    default=None,
    help="Exit 3 if a candidate is not checked, or a pass rests on an assumption.",
)
@click.option("--unconfined", is_flag=True, help="Run the functions with all of your rights.")
@options.scan_options
@options.config_option
def scan(paths: tuple[Path, ...], config: Path | None, **given: Any) -> int:
    """Find the calendar functions in these folders or files by reading them, and check each.

    They are run with no network, no right to write outside a scratch folder, and none of your
    environment's secrets. With no PATH it scans the working folder.

    Exit status: 1 if any fails, 0 if some were checked and none fails, 3 if none could be checked.
    """
    from dayproof.cli.progress import showing
    from dayproof.options import Options
    from dayproof.runs import output
    from dayproof.runs.scan import planning, scanning

    if given["only_list"] and given["init"]:
        raise click.UsageError(
            "--init runs the functions to recognise them, so it takes no --list."
        )
    is_new = given["init"] and config and not config.exists()
    found = None if is_new else options.configuration(config, near=_common_folder(paths))
    exclude, settings = given.pop("exclude"), options.settings_of(given, found)
    stated = Options(**{name: given[name] for name in Options.__struct_fields__ if name in given})
    plan = planning.plan(paths or [Path()], stated, found, exclude)
    if given["only_list"]:
        say(*listing(plan))
        return 0 if plan.targets or plan.left_out else 3
    out = Path(str(settings.out))
    with interruptible() as interrupt, output.claimed(out, keeps_state=False):
        with showing(sys.stderr, len(plan.targets)) as listener:
            record, recognised = scanning.scan(
                *(plan, settings, interrupt, listener, options.program()),
                unconfined=given["unconfined"],
            )
        status = publish(record, out)
    if given["init"]:
        _write_entries(recognised, options.file_to_write(config, found))
    return status


def listing(plan: "Plan") -> list[str]:
    """A line for each candidate, and a count."""
    from dayproof.reports.text import counted

    rows = [(each.request.name, each.place, f"by {each.sign}") for each in plan.targets]
    rows += [(each.name, each.place, f"left out: {each.reason}") for each in plan.left_out]
    rows.sort(key=lambda row: (row[1].file, row[1].line) if row[1] else ("", 0))
    width = min(max((len(name) for name, _, _ in rows), default=0), 70)
    lines = [
        f"{name:{width}}  {f'line {place.line}' if place else '':10}  {why}"
        for name, place, why in rows
    ]
    candidates = len(plan.targets) + sum(each.obstacle != "unread" for each in plan.left_out)
    return [*lines, f"{counted(candidates, 'candidate')} in {counted(plan.files, 'source file')}."]


def _common_folder(paths: tuple[Path, ...]) -> Path:
    """Where to look for the configuration, so that `scan shop` finds that of the shop."""
    common = Path(os.path.commonpath([path.resolve() for path in paths or [Path()]]))
    return common if common.is_dir() else common.parent


def _write_entries(subjects: "list[Subject]", path: Path) -> None:
    from msgspec.structs import replace

    from dayproof.reports.text import counted
    from dayproof.runs.pinning import pin

    if not subjects:
        say("Nothing new was recognised, so the configuration is as it was.")
        return
    # An entry is called by its subject, not by its path from the working folder.
    requests = [replace(s.request, options=replace(s.request.options, name=None)) for s in subjects]
    pin([replace(s, request=r) for s, r in zip(subjects, requests, strict=True)], path.absolute())
    say(f"Wrote {counted(len(subjects), 'subject')} to {os.path.relpath(path)}.")
