"""Turning the names that the user gave into requests."""

import re
from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import asdict, replace

from dayproof.errors import DayproofError, unknown_name
from dayproof.options import Options
from dayproof.runs.config import Config
from dayproof.subjects import kinds
from dayproof.subjects.built_in import BUILT_INS
from dayproof.subjects.detection import declared
from dayproof.subjects.subject import Request


def configured(config: Config | None) -> list[Request] | None:
    """None where there is no configuration."""
    if config is None:
        return None
    folder = config.path.absolute().parent
    return [
        request
        for options in config.subjects
        for request in (
            select([options.subject], replace(options, subject=None), None, folder)
            if options.subject is not None
            else [Request(options, folder)]
        )
    ]


def select(
    names: Sequence[str], given: Options, known: Sequence[Request] | None, folder: Path
) -> list[Request]:
    """With no name: the configured subjects, else the built-in ones. `given` overrides either."""
    if given.command is not None:
        if names:
            raise DayproofError("give either a subject or --command, not both")
        return [Request(given, folder)]
    built_ins = [Request(options, folder, built_in=True) for options in BUILT_INS]
    if not names:
        # A gate whose subjects have gone missing must not pass on the built-in ones.
        if known is not None and not known:
            raise DayproofError(
                "the configuration lists no subjects: dayproof init SUBJECT adds one"
            )
        return _overridden(known or built_ins, given)
    requests, known = [], known or []
    for name in dict.fromkeys(names):
        here = [request for request in known if _is_meant(request, name, folder)]
        named = [r for r in known if name == r.options.name] or here
        if named := named or [request for request in built_ins if request.name == name]:
            requests += _overridden(named, given)
        elif re.fullmatch(r"[\w-]*", name) and not given.call:
            raise unknown_name("subject", name, dict.fromkeys(r.name for r in (*known, *built_ins)))
        else:
            requests.append(Request(replace(given, subject=name), folder))
    return requests


def _is_meant(request: Request, name: str, folder: Path) -> bool:
    """A file is named from `folder` if it is there, else as the configuration names it."""
    (where, _, function), (ours, _, our_function) = (
        text.partition(":") for text in (name, request.options.subject or "")
    )
    if (folder / where).is_file():
        same = (folder / where).resolve() == (request.folder / ours).resolve()
        return same and function == our_function
    return name == request.options.subject


def _overridden(requests: Sequence[Request], given: Options) -> list[Request]:
    changes = {name: value for name, value in asdict(given).items() if value not in (None, ())}
    if given.operation is not None:
        wanted = declared.read(given).operations[0].name
        having = [r for r in requests if r.options.operation in (None, wanted)]
        if not having:
            raise DayproofError(f"{requests[0].name} has no operation {wanted}")
        requests = having
    changed = []
    for request in requests:
        options = replace(request.options, **changes)
        if request.built_in:
            options = replace(options, name=request.name, operation=request.options.operation)
        if len(requests) > 1:
            # `--target avr` is meant for the C subjects among them.
            unused = {
                name: getattr(request.options, name) for name in kinds.unused_options(options)
            }
            options = replace(options, **unused)
        changed.append(Request(options, request.folder, request.pickled, request.built_in))
    return changed
