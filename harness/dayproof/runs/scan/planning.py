"""What a scan will check: the candidates that it reads, and the configuration's entries."""

import contextlib
import os
from collections.abc import Sequence
from pathlib import Path

from msgspec import Struct, field
from msgspec.structs import asdict, replace

from dayproof.calendars import GREGORIAN
from dayproof.errors import DayproofError
from dayproof.files import read_text
from dayproof.operations.scale import Scale
from dayproof.options import Options
from dayproof.record import Place, Unchecked
from dayproof.runs.config import Config
from dayproof.runs.scan.exclusions import Exclusions
from dayproof.runs.selection import select
from dayproof.subjects import kinds
from dayproof.subjects.finding.candidates import Candidate, find
from dayproof.subjects.finding.languages import is_source, listing_for
from dayproof.subjects.finding.walking import repository_of
from dayproof.subjects.subject import Request

# The years that nearly all code is meant for. What fails only outside them is a limit, not a bug.
DEFAULT_DAYS = Scale(GREGORIAN, "day").years(1970, 2099)
DEFAULT_ZONES = "world"
# The options that can hold for a whole project. The rest describe a single function.
SHARED_OPTIONS = (
    "years",
    "zones",
    "timeout",
    "target",
    "include",
    "define",
    "undefine",
    "class_path",
)


class Target(Struct, frozen=True):
    """One function to check."""

    request: Request
    # None for an entry that names no source file, such as a command.
    place: Place | None
    # Why it was chosen, such as "its name".
    sign: str
    is_configured: bool = False


class Plan(Struct):
    targets: list[Target] = field(default_factory=list)
    # The candidates that have effects, and the files that could not be read.
    left_out: list[Unchecked] = field(default_factory=list)
    files: int = 0


def plan(
    paths: Sequence[Path], given: Options, config: Config | None, exclude: Sequence[str] = ()
) -> Plan:
    """`given` is the options of the command line, which override those of the configuration."""
    exclusions = Exclusions()
    if config:
        exclusions.add(config.settings.exclude, config.path.parent)
    exclusions.add(exclude, Path())
    found = find(paths, exclusions.has_file)
    places = [path.resolve() for path in paths]
    top = repository_of(places[0]) or Path.cwd()
    entries = _entries(config, given)
    result = Plan(files=found.files)
    for path, reason in found.unread.items():
        place = Place(os.path.relpath(path, top))
        unread = Unchecked(
            name=os.path.relpath(path), obstacle="unread", reason=reason, place=place
        )
        result.left_out.append(unread)
    for candidate in found.candidates:
        place = Place(os.path.relpath(candidate.path, top), candidate.line)
        its_entries = entries.pop((candidate.path, candidate.function), [])
        if exclusions.has_function(candidate.path, candidate.function):
            continue
        if its_entries:
            result.targets += (Target(each, place, "its entry", True) for each in its_entries)
            continue
        request = _request(candidate, given, config, places)
        if candidate.effect:
            reason = f"it uses {candidate.effect}"
            unchecked = Unchecked(name=request.name, obstacle="effects", reason=reason, place=place)
            result.left_out.append(unchecked)
        else:
            result.targets.append(Target(request, place, candidate.sign))
    for (path, function), requests in entries.items():
        is_excluded = exclusions.has_file(path) or exclusions.has_function(path, function)
        if any(map(path.is_relative_to, places)) and not is_excluded:
            where = (
                None if path.is_dir() else Place(os.path.relpath(path, top), _line(path, function))
            )
            result.targets += (Target(each, where, "its entry", True) for each in requests)
    return result


def _entries(config: Config | None, given: Options) -> dict[tuple[Path, str], list[Request]]:
    """By file and function. One that names no file is put down to the configuration's folder."""
    entries: dict[tuple[Path, str], list[Request]] = {}
    for request in select((), given, config, Path.cwd()) if config and config.subjects else ():
        where, _, function = (request.options.subject or "").partition(":")
        module = where.replace(".", "/")
        spellings = (where, f"{module}.py", f"{module}/__init__.py", f"src/{module}.py")
        paths = (request.folder / each for each in spellings)
        path = next(filter(os.path.isfile, paths), request.folder).resolve()
        entries.setdefault((path, function), []).append(_with_defaults(request))
    return entries


def _request(
    candidate: Candidate, given: Options, config: Config | None, places: list[Path]
) -> Request:
    folder = _project_folder(candidate.path, config, places)
    subject = f"{os.path.relpath(candidate.path, folder)}:{candidate.function}"
    name = f"{os.path.relpath(candidate.path)}:{candidate.function}"
    stated = {key: value for key, value in asdict(given).items() if value not in (None, ())}
    shared = asdict(config.defaults) if config else {}
    stated = {key: value for key, value in shared.items() if key in SHARED_OPTIONS} | stated
    options = Options(**stated, subject=subject, name=None if name == subject else name)
    if given.include:
        options = replace(options, include=tuple(map(os.path.abspath, given.include)))
    if given.class_path:
        options = replace(options, class_path=kinds.class_path_from(Path.cwd(), given))
    unused = {key: getattr(Options(), key) for key in kinds.unused_options(options)}
    return _with_defaults(Request(replace(options, **unused), folder))


def _with_defaults(request: Request) -> Request:
    options = replace(request.options, zones=request.options.zones or DEFAULT_ZONES)
    return replace(request, options=options, default_days=DEFAULT_DAYS)


def _project_folder(path: Path, config: Config | None, places: list[Path]) -> Path:
    """The folder that a file's imports and includes are likeliest to start from."""
    if config and path.is_relative_to(folder := config.path.resolve().parent):
        return folder
    named = next((place for place in places if path.is_relative_to(place)), path)
    is_project = named.is_dir() and not (named / "__init__.py").exists()
    if is_project and named == Path.cwd():
        return named
    return repository_of(path.parent) or (named if is_project else Path.cwd())


def _line(path: Path, function: str) -> int:
    """That of a function which was not taken for a candidate; 1 if it is not found."""
    with contextlib.suppress(DayproofError, RecursionError):
        listed = listing_for(path).list_functions(path, read_text(path)) if is_source(path) else ()
        return next((each.line for each in listed if each.name == function), 1)
    return 1
