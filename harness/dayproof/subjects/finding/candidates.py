"""The functions of some files and folders that are worth checking."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from msgspec import Struct, field

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.finding import signs, walking
from dayproof.subjects.finding.effects import visible_effects
from dayproof.subjects.finding.languages import is_source, listing_for

# Larger files are tables or bundles, and Python's parser needs a hundred times a file's size.
MAX_FILE_BYTES = 4 * 2**20


class Candidate(Struct, frozen=True):
    # Absolute.
    path: Path
    # What follows `FILE:` in its subject.
    function: str
    line: int
    # What suggests that it is about dates, such as "its name".
    sign: str
    # What it visibly calls that does more than compute, such as `write_text`.
    effect: str = ""


class Found(Struct):
    candidates: list[Candidate] = field(default_factory=list)
    # The reason, for each file that may hold candidates but could not be read.
    unread: dict[Path, str] = field(default_factory=dict)
    files: int = 0


def find(places: Sequence[Path], is_excluded: Callable[[Path], bool] = lambda _: False) -> Found:
    """A file that is named is read even if it is a test, or is generated or ignored."""
    found, seen = Found(), set()
    for place in places:
        for path in _files_of(place):
            if path in seen or is_excluded(path):
                continue
            seen.add(path)
            try:
                text = files.read_text(path, MAX_FILE_BYTES)
                if place.is_dir() and walking.is_generated(text):
                    continue
                found.files += 1
                found.candidates += _candidates_in(path, text)
            except DayproofError as error:
                found.unread[path] = str(error).removeprefix(f"cannot read {path}: ")
            except RecursionError:
                found.unread[path] = "it is nested too deeply"
    return found


def _files_of(place: Path) -> Iterator[Path]:
    if place.is_dir():
        return walking.source_files(place.resolve())
    if not place.exists():
        raise DayproofError(f"there is no file or folder {place}")
    if not is_source(place):
        raise DayproofError(f"{place} is not source code in a language that a scan reads")
    return iter([place.parent.resolve() / place.name])


def _candidates_in(path: Path, text: str) -> list[Candidate]:
    if not signs.MENTIONS_DATES.search(text):
        return []
    listing = listing_for(path)
    functions = list(listing.list_functions(path, text))
    chosen = [(each, sign) for each in functions if (sign := signs.sign_of_dates(each))]
    effects = visible_effects(functions, listing.EFFECTS) if chosen else {}
    # Overloads share a name, and so are one subject.
    by_name: dict[str, Candidate] = {}
    for each, sign in chosen:
        if each.name not in by_name or each in effects:
            by_name[each.name] = Candidate(path, each.name, each.line, sign, effects.get(each, ""))
    return sorted(by_name.values(), key=lambda candidate: candidate.line)
