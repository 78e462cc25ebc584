"""What a subject keeps between runs, under the output folder: checkpoints, failures, a corpus."""

import contextlib
import json
import math
import os
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from dayproof import files
from dayproof.engines.ledger import Swept
from dayproof.errors import DayproofError
from dayproof.operations.zoned import Zoned
from dayproof.record import FORMAT
from dayproof.subjects.detection.declared import spell
from dayproof.subjects.subject import Subject

T = TypeVar("T")

# A record of a thousand failing subjects is well under this.
MAX_JSON_BYTES = 256 * 2**20
MAX_SAVED_FAILURES = 200


class Damaged(DayproofError):
    """A stored file is not what it should be."""


def read_json(path: Path, kind: type[T]) -> T:
    return parse_json(files.read_text(path, MAX_JSON_BYTES), kind, str(path))


def parse_json(text: str, kind: type[T], name: str = "the file") -> T:
    """What this release or an earlier one stored. Reading it runs no code."""
    try:
        data = json.loads(text, parse_constant=_finite, parse_float=_finite)
        found = data.get("format") if isinstance(data, dict) else None
        if type(found) is not int or found < 1:
            raise ValueError("it has no format number")
        if found > FORMAT:
            raise DayproofError(f"{name} is from a newer dayproof than this one: upgrade")
        return msgspec.convert(data, kind)
    except (ValueError, RecursionError, OverflowError, msgspec.MsgspecError) as error:
        raise Damaged(f"{name} is damaged or cut short: {str(error)[:200]}") from None


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text} is not a number")
    return number


def write_json(path: Path, content: Any) -> None:
    files.write_whole(path, json.dumps(msgspec.to_builtins(content), allow_nan=False) + "\n")


class Checkpoint(msgspec.Struct):
    format: int
    # In positions: first, last and the number of failures.
    swept: list[tuple[int, int, int]]
    # The digests of the files that the subject read as it ran.
    files: dict[str, str]
    # A digest of all that, and of the subject, convention and claim.
    seal: str


class SavedFailures(msgspec.Struct):
    format: int
    dates: list[str]


class CorpusLabel(msgspec.Struct):
    format: int


def _is_our_output(path: Path) -> bool:
    """Whether this process prints to the file, as in `dayproof sweep > log.txt`."""
    for descriptor in (1, 2):
        with contextlib.suppress(OSError):
            if os.path.samestat(path.stat(), os.fstat(descriptor)):
                return True
    return False


class Store:
    def __init__(self, out: Path, subject: Subject) -> None:
        self.out, self._subject = out, subject
        convention = subject.convention
        # The folder outlives edits to the subject, which is when old failures are worth most.
        key = files.digest(
            subject.request.name, convention.operation.name, convention.calendar.name
        )
        self.folder = out / "state" / key[:16]
        identity = [
            subject.program.fingerprint,
            json.dumps(spell(convention)),
            str(tuple(subject.claim)),
        ]
        # The convention says which times of day are tried, but not which amounts or second dates.
        if not convention.asks_all:
            identity.append(repr(convention.limits))
        if isinstance(convention, Zoned):
            identity += [subject.program.signature.template, convention.zone, subject.program.zone]
            identity.append(str(convention.is_local))
        self._identity = files.digest(*identity)
        self._checkpoint = self.folder / f"checkpoint-{self._identity[:16]}.json"
        self._failures = self.folder / "failures.json"
        self._other_files = {
            name: digest
            for name, digest in subject.program.other_files.items()
            if not _is_our_output(subject.request.folder / name)
        }
        # What was resumed, or found damaged and set aside, as sentences for the user.
        self.notes: list[str] = []

    def read_checkpoint(self) -> tuple[list[Swept], dict[str, str]]:
        """What was swept and the files that were used, unless the subject may have changed."""
        saved = self._read(self._checkpoint, Checkpoint)
        if saved is None:
            return [], {}
        if saved.seal != self._seal(saved.swept, saved.files):
            self.notes.append("The checkpoint was damaged, so the sweep began again.")
        elif reason := self._why_out_of_date(saved.files):
            self.notes.append(f"The sweep began again, and did not resume: {reason}.")
        else:
            count = sum(last - first + 1 for first, last, _ in saved.swept)
            self.notes.append(f"Resumed: an earlier run swept {count:,} of these inputs.")
            return [Swept(*stretch) for stretch in saved.swept], saved.files
        return [], {}

    def write_checkpoint(self, swept: list[Swept], used: dict[str, str]) -> None:
        plain = [(first, last, failures) for first, last, failures in swept]
        used = used | self._other_files
        write_json(self._checkpoint, Checkpoint(FORMAT, plain, used, self._seal(plain, used)))

    def drop_checkpoint(self) -> None:
        self._checkpoint.unlink(missing_ok=True)

    def read_failures(self) -> list[int]:
        saved = self._read(self._failures, SavedFailures)
        try:
            return [self._subject.scale.parse(date) for date in (saved.dates if saved else [])]
        except DayproofError as error:
            self._set_aside(self._failures, f"{self._failures} is damaged: {error}")
            return []

    def add_failures(self, positions: list[int]) -> None:
        if positions:
            latest = list(dict.fromkeys([*positions, *self.read_failures()]))[:MAX_SAVED_FAILURES]
            dates = [self._subject.scale.format(position) for position in latest]
            write_json(self._failures, SavedFailures(FORMAT, dates))

    def corpus(self) -> Path:
        """A folder of fuzzing inputs. Any bytes are an input, so only its format needs checking."""
        label, folder = self.folder / "corpus.json", self.folder / "corpus"
        if self._read(label, CorpusLabel) is None:
            write_json(label, CorpusLabel(FORMAT))
        folder.mkdir(exist_ok=True)
        return folder

    def _why_out_of_date(self, used: dict[str, str]) -> str:
        """Why a checkpoint with these digests may be of other code; empty if it is not."""
        if untracked := (used | self._other_files).get(files.UNTRACKED):
            return f"{untracked}, so an edit cannot be ruled out"
        for name, digest in sorted(used.items()):
            if files.digest_file(self._subject.request.folder / name) != digest:
                return f"{name} has changed"
        new = self._other_files.keys() - used.keys()
        return f"{min(new)} is new" if new else ""

    def _read(self, path: Path, kind: type[T]) -> T | None:
        """None if the file is absent, or is damaged and has now been set aside."""
        try:
            return read_json(path, kind) if path.exists() else None
        except Damaged as error:
            self._set_aside(path, str(error))
            return None

    def _set_aside(self, path: Path, problem: str) -> None:
        kept = path.with_suffix(".damaged")
        files.write_whole(kept, path.read_bytes())
        path.unlink()
        self.notes.append(f"{problem}. It was set aside as {kept.name}.")

    def _seal(self, swept: list[tuple[int, int, int]], used: dict[str, str]) -> str:
        return files.digest(self._identity, json.dumps([swept, used], sort_keys=True))
