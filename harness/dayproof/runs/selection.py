"""Turning the names that the user gave into requests, with the configuration's help."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import asdict, replace

from dayproof.errors import DayproofError, unknown_name
from dayproof.options import Options
from dayproof.runs.config import Config
from dayproof.runs.suggesting import refuse_file_or_folder
from dayproof.subjects import kinds
from dayproof.subjects.built_in import BUILT_INS
from dayproof.subjects.detection import declared
from dayproof.subjects.subject import Entry, Request

_BUILT_IN_NAMES = {options.name for options in BUILT_INS}


def select(
    names: Sequence[str], given: Options, config: Config | None, folder: Path
) -> list[Request]:
    """The subjects that a command line means. The options in `given` override their own.

    With no name they are those of the configuration, or the built-in ones if there is none.
    """
    configured = _configured(config) if config else []
    if given.command is not None:
        if names:
            raise DayproofError("give either a subject or --command, not both")
        entries = [
            request
            for request in configured
            if request.options.command == given.command
            and request.folder.resolve() == folder.resolve()
        ]
        return _overridden(entries, given) if entries else [Request(given, folder)]
    if names:
        return [
            request
            for name in dict.fromkeys(names)
            for request in _called(name, given, configured, folder)
        ]
    # A gate whose subjects have gone missing must not pass on the built-in ones.
    if config and not configured:
        raise DayproofError("the configuration lists no subjects: dayproof init SUBJECT adds one")
    return _overridden(configured or _built_ins(folder), given)


def _built_ins(folder: Path) -> list[Request]:
    return [Request(options, folder, built_in=True) for options in BUILT_INS]


def _configured(config: Config) -> list[Request]:
    folder = config.path.absolute().parent
    requests = []
    for options in config.subjects:
        if options.subject is None:
            requests.append(Request(options, folder))
        else:
            requests += _called(options.subject, replace(options, subject=None), [], folder)
    # For each name, the operations of the entries that it selects.
    operations: dict[str, Counter[str | None]] = {}
    for request in requests:
        options = request.options
        for name in {options.name, options.subject, options.command}:
            if name is not None:
                operations.setdefault(os.path.normpath(name), Counter())[options.operation] += 1

    def with_entry(request: Request) -> Request:
        alike, operation = operations[os.path.normpath(request.name)], request.options.operation
        is_only_one = alike.total() == 1
        if not is_only_one and (alike[operation] > 1 or None in alike):
            return request
        config_path = config.path if config.was_named else None
        entry = Entry(request.options, config_path, needs_operation=not is_only_one)
        return replace(request, entry=entry)

    return [with_entry(request) for request in requests]


def _called(
    name: str, given: Options, configured: Sequence[Request], folder: Path
) -> list[Request]:
    """What one name means: entries of the configuration, else a built-in, else a new subject."""
    found = [r for r in configured if name == (r.options.name or r.options.command)]
    found = found or [r for r in configured if _is_subject_of(r, name, folder)]
    if not found and name in _BUILT_IN_NAMES:
        found = [request for request in _built_ins(folder) if request.name == name]
    if found:
        return _overridden(found, given)
    if not given.call:
        refuse_file_or_folder(name, folder)
    if re.fullmatch(r"[\w-]*", name) and not given.call:
        known = dict.fromkeys(request.name for request in (*configured, *_built_ins(folder)))
        raise unknown_name("subject", name, known)
    return [Request(replace(given, subject=name), folder)]


def _is_subject_of(request: Request, name: str, folder: Path) -> bool:
    """Whether a name such as `dates.py:f`, typed in `folder`, is the request's subject.

    If `folder` has no such file, the name must be written as it is in the configuration.
    """
    file, _, function = name.partition(":")
    its_file, _, its_function = (request.options.subject or "").partition(":")
    if function != its_function:
        return False
    if os.path.isfile(folder / file):  # noqa: PTH113 (`Path.is_file` raises on a very long name)
        return (folder / file).resolve() == (request.folder / its_file).resolve()
    return name == request.options.subject


def _overridden(requests: Sequence[Request], given: Options) -> list[Request]:
    """The requests with the given options. `--operation` also picks among them."""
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
        changed.append(replace(request, options=options))
    return changed
