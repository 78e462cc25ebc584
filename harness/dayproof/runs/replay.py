"""The command that tries one failure again."""

import os
import shlex
from pathlib import Path
from typing import Any

import msgspec

from dayproof.operations import unlisted
from dayproof.operations.zoned import Zoned, has_instants
from dayproof.options import Options
from dayproof.runs import config
from dayproof.subjects.built_in import BUILT_INS
from dayproof.subjects.detection.declared import spell
from dayproof.subjects.subject import Entry, Request, Subject
from dayproof.subjects.trials import Trial

# These are given in another way, or do not affect one call.
_NOT_FLAGS = ("subject", "name", "years")


def command(subject: Subject, trial: Trial, program: str) -> str:
    """A `dayproof replay` command, or nothing for a function that has no name to import it by.

    It declares whatever was detected, so that a fix cannot be mistaken for another epoch. What the
    configuration declares is left out, so a pinned subject needs only its name and the date.
    """
    request = subject.request
    if any(each and each.pickled and each.pickled.data for each in (request, request.judge)):
        return ""
    name, options = _from_entry(subject, request.entry) if request.entry else _in_full(subject)
    options = {option: value for option, value in options.items() if option not in _NOT_FLAGS}
    options |= _claim_options(subject, trial) | _zone_options(subject)
    options |= _unlisted_options(subject, trial)
    words = []
    if name:
        words.append(f"./{name}" if name.startswith("-") else name)
    words += ["--date", subject.scale.format(trial.position)]
    for option, value in options.items():
        for each in value if isinstance(value, tuple | list) else [value]:
            words += [f"--{option}", str(each)]
    if not request.entry and config.may_exist(Path.cwd()):
        words.append("--no-config")
    return " ".join([program, "replay", *map(_quote, words)])


def _unlisted_options(subject: Subject, trial: Trial) -> dict[str, str]:
    """A date is replayed with its listed variants, so one that only a proof covers is named."""
    convention, variant = subject.convention, trial.variant
    if variant.month_and_day:
        return {"impossible": ",".join(map(str, variant.month_and_day))}
    if unlisted.is_unlisted_second_date(convention, variant):
        second = convention.other_day(trial.position, variant)
        return {"second-date": convention.calendar.format(second)}
    return {}


def _zone_options(subject: Subject) -> dict[str, str]:
    """The failure's own zone, and how instants were read there."""
    convention = subject.convention
    own_zone = {"instants": subject.program.clock_zone} if subject.program.clock_zone else {}
    if not isinstance(convention, Zoned):
        return own_zone
    instants = own_zone or {"instants": "local" if convention.is_local else "utc"}
    return {"zones": convention.zone} | (instants if has_instants(convention) else {})


def _claim_options(subject: Subject, trial: Trial) -> dict[str, str]:
    """Where an input has two dates, the claim decides which inputs a date has."""
    convention, request = subject.convention, subject.request
    if not convention.has_other_date:
        return {}
    if subject.is_claimed(trial.position, trial.variant):
        years = request.options.years
        return (
            {"years": years}
            if years and not (request.entry and request.entry.options.years == years)
            else {}
        )
    amount = trial.variant.values[0]
    # A second date just short of an anniversary lies a whole step less from the first.
    amounts = f"{amount - 1}..{amount}" if convention.takes_second_date else str(amount)
    return {"years": "all", "amounts": amounts} if convention.has_amounts else {"years": "all"}


def _from_entry(subject: Subject, entry: Entry) -> tuple[str, dict[str, Any]]:
    """The entry's name, and the options that the run added to it."""
    given = msgspec.to_builtins(subject.request.options)
    options = _beyond(spell(subject.convention) | given, entry.options)
    if entry.needs_operation:
        options["operation"] = subject.convention.operation.name
    if entry.config_path:
        options["config"] = os.path.relpath(entry.config_path)
    name = entry.options.name or entry.options.command or _path_from_here(subject.request)
    return name, options


def _in_full(subject: Subject) -> tuple[str | None, dict[str, Any]]:
    """The subject's name, which a command lacks, and all of its options."""
    request = subject.request
    name = request.options.subject
    options = msgspec.to_builtins(request.options) | spell(subject.convention)
    if request.built_in:
        operation = subject.convention.operation.name
        (usual,) = (o for o in BUILT_INS if (o.name, o.operation) == (request.name, operation))
        name, options = request.name, {"operation": operation} | _beyond(options, usual)
    if request.folder.resolve() != Path.cwd().resolve():
        options["directory"] = os.path.relpath(request.folder)
    return name, options


def _beyond(options: dict[str, Any], known: Options) -> dict[str, Any]:
    """Those of the options that `known` does not already give."""
    texts = {name: str(value) for name, value in msgspec.to_builtins(known).items()}
    return {name: value for name, value in options.items() if texts.get(name) != str(value)}


def _path_from_here(request: Request) -> str:
    """The subject, with its file named from the working folder."""
    where, colon, function = (request.options.subject or "").partition(":")
    if (request.folder / where).is_file():
        where = os.path.relpath(request.folder / where)
    return where + colon + function


def _quote(word: str) -> str:
    """Control characters are spelled out, so that the command survives being shown and pasted."""
    if word.isprintable():
        return shlex.quote(word)
    escaped = "".join(
        chr(byte) if chr(byte).isalnum() and byte < 128 else f"\\x{byte:02x}"
        for byte in os.fsencode(word)
    )
    return f"$'{escaped}'"
