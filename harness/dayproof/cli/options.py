"""The options that several commands share, and how they combine with the configuration."""

import os
import shlex
import shutil
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from dayproof.cli.printing import say

if TYPE_CHECKING:
    from dayproof.options import Settings
    from dayproof.runs.config import Config
    from dayproof.subjects.subject import Request

F = TypeVar("F", bound=Callable[..., Any])

DEFAULT_OUT = "reports"


def _combined(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def _option(*names: str, **more: Any) -> Callable[[Any], Any]:
    """A click option from its flags, then the name of its value, then its help."""
    *flags, metavar, explanation = names
    return click.option(*flags, metavar=metavar, help=explanation, **more)


config_option = _option(
    "--config",
    "FILE",
    "The configuration. [default: the nearest dayproof.toml or pyproject.toml]",
    type=Path,
)
subject_options = _combined(
    click.argument("subjects", metavar="[SUBJECT]...", nargs=-1),
    _option(
        "--years",
        "A..B",
        "The claim: years, two dates, or all. [default: 1..9999; for arithmetic, 1900..2100]",
    ),
    _option("--amounts", "A..B", "The amounts to add, or the sizes of a difference; or all."),
    _option(
        "--zones",
        "NAMES",
        "The machine's time zones: utc, world, or names such as Europe/Berlin with commas. "
        "[default: utc; for arithmetic, world]",
    ),
    _option("--against", "SUBJECT", "Judge by another function, in any language."),
    _option("--command", "TEXT", "A program that answers lines of integers, in place of SUBJECT."),
    _option(
        "--call",
        "EXPRESSION",
        "How to call it, with f and year, month, day, count, text, amount...",
    ),
    _option("--overload", "TYPES", "Only the overload with these parameters: '(int)'."),
    _option("--signature", "DECLARATION", "The C declaration of a function in a shared library."),
    _option("--target", "NAME", "Give C the type widths of avr or arm32."),
    _option("-I", "--include", "DIR", "Where C looks for headers.", multiple=True),
    _option("-D", "--define", "NAME[=VALUE]", "Define a C macro.", multiple=True),
    _option("-U", "--undefine", "NAME", "State that a C macro is not defined.", multiple=True),
    _option("--class-path", "PATH", "Jars and folders that Java code needs.", multiple=True),
    _option("--timeout", "SECONDS", "A call that takes longer is a hang. [default: 3]", type=float),
    _option("--name", "TEXT", "What reports call the subject."),
    _option(
        "--calendar", "NAME", "persian, or another that dayproof list shows. [default: detected]"
    ),
    _option(
        "--operation",
        "NAME",
        "days, weekday, leap-year... (dayproof list has all).",
    ),
    _option("--epoch", "NAME", "unix, rd, jdn, mjd... (dayproof list has all), or 2000-01-01=0."),
    _option("--unit", "NAME", "days, seconds, milliseconds, microseconds, ticks or nanoseconds."),
    _option("--arguments", "ROLES", "What each argument is, such as day,month,year."),
    _option("--result", "ROLES", "What each part of the result is, such as status,year,month,day."),
    _option("--year-base", "YEAR", "The year that is written as 0, such as 1900.", type=int),
    _option("--month-base", "0|1", "The number of January.", type=int),
    _option("--day-of-year-base", "0|1", "The number of 1 January.", type=int),
    _option("--weekdays", "DAY=0|1", "The first day of the week and its number, such as sunday=0."),
    _option("--format", "PATTERN", "How its text spells a date, such as %d/%m/%Y."),
    _option("--result-format", "PATTERN", "The same for the result, where that differs."),
    _option("--month-end", "NAME", "31 January and a month: clamp, next, overflow or refuse."),
    _option("--instants", "utc|local|ZONE", "Whose time its timestamps, and its today, go by."),
    _option("--convention", "NAME=VALUE,...", "The rarer parts, such as ends=both,digits=bcd."),
)
out_option = _option("--out", "DIR", f"Where to write the reports. [default: {DEFAULT_OUT}]")
run_options = _combined(
    _option("--time", "SECONDS", "Stop after this long; what is left is unknown.", type=float),
    _option("--jobs", "N", "How many processes to use. [default: one for each core]", type=int),
    _option("--seed", "N", "Repeat the random choices of an earlier run.", type=int),
    _option("--shard", "I/N", "Take part I of N of each claim; dayproof report merges them."),
    click.option(
        "--strict",
        is_flag=True,
        default=None,
        help="A pass that rests on an assumption is unknown, with exit 3.",
    ),
    _option("--scheduler", "ADDRESS", "Sweep on a Dask cluster."),
    out_option,
)

scan_options = _combined(
    _option("--years", "A..B", "The claim: years, two dates, or all. [default: 1970..2099]"),
    _option("--zones", "ZONES", "utc, world, or names with commas. [default: world]"),
    _option("--target", "NAME", "Give C the type widths of avr or arm32."),
    _option("-I", "--include", "DIR", "Where C looks for headers.", multiple=True),
    _option("-D", "--define", "NAME[=VALUE]", "Define a C macro.", multiple=True),
    _option("-U", "--undefine", "NAME", "State that a C macro is not defined.", multiple=True),
    _option("--class-path", "PATH", "Jars and folders that Java code needs.", multiple=True),
    _option("--timeout", "SECONDS", "A call that takes longer is a hang. [default: 3]", type=float),
    _option("--time", "SECONDS", "Stop after this long, and list what is left.", type=float),
    _option("--jobs", "N", "How many to check at once. [default: one for each core]", type=int),
    _option("--seed", "N", "Repeat the random choices of an earlier run.", type=int),
    out_option,
)


def configuration(path: Path | None, near: Path | None = None) -> "Config | None":
    """The one that `--config` names, else the nearest to `near` or else to the working folder."""
    from dayproof.runs import config

    found = config.read(path) if path else (near and config.find(near)) or config.find(Path.cwd())
    if found and found.warning:
        say(f"dayproof: {found.warning}", err=True)
    return found


def file_to_write(path: Path | None, found: "Config | None") -> Path:
    """The configuration that is named or found, else pyproject.toml, else a new dayproof.toml."""
    from dayproof.runs.config import OWN_FILE, SHARED_FILE

    fresh = SHARED_FILE if Path(SHARED_FILE).is_file() else OWN_FILE
    return path or (found.path if found else Path(fresh))


def requests_of(
    subjects: Sequence[str],
    given: dict[str, Any],
    config: "Config | None",
    folder: Path | None = None,
) -> "list[Request]":
    from dayproof.options import Options
    from dayproof.runs.selection import select

    options = Options(**{name: given[name] for name in Options.__struct_fields__ if name in given})
    return select(subjects, options, config, folder or Path.cwd())


def settings_of(given: dict[str, Any], config: "Config | None") -> "Settings":
    """The configuration's settings, overridden by those on the command line."""
    from msgspec.structs import replace

    from dayproof.options import Settings

    settings = config.settings if config else Settings()
    out = DEFAULT_OUT
    if config and settings.out:
        out = os.path.relpath(config.path.parent / settings.out)
    changes = {
        name: given[name] for name in Settings.__struct_fields__ if given.get(name) is not None
    }
    return replace(settings, **{"out": out, **changes})


def program() -> str:
    """How the user's shell reaches dayproof, for commands that are to be pasted there."""
    if shutil.which("dayproof"):
        return "dayproof"
    if Path(sys.argv[0]).name == "dayproof":
        return shlex.quote(sys.argv[0])
    return f"{shlex.quote(sys.executable)} -m dayproof"
