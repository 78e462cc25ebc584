"""A subject's source files: how they are named, what tells that they changed, and what is sent."""

import os
from collections.abc import Iterable
from pathlib import Path

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.options import Options

# A project of which more than this is needed must already be on the machines of a cluster.
MAX_SENT_BYTES = 64 * 2**20


def named_in(options: Options) -> tuple[Path, str]:
    """The file and the function of a subject such as `rtc.rs:Datetime::to_unix`.

    The function is empty only if there is a `--call`.
    """
    assert options.subject is not None
    subject = options.subject
    colons = (index for index, letter in enumerate(subject) if letter == ":")
    end = next((index for index in colons if Path(subject[:index]).suffix), len(subject))
    path, name = Path(subject[:end]), subject[end + 1 :]
    files.read_bytes(path)
    if not (name or options.call):
        raise DayproofError(f"name a function in it, as {path}:function")
    return path, name


def relative(path: Path) -> str:
    """From the working directory, which is all that a `Program` may know of where things are."""
    return os.path.relpath(path)


def fingerprint(paths: Iterable[Path], *more: str) -> str:
    """A digest of the files' contents, wherever they are, and of texts such as the call."""
    return files.digest(*more, *sorted(map(files.digest_file, set(paths))))


def files_to_send(paths: Iterable[Path]) -> dict[str, bytes]:
    found = sorted(path for path in set(paths) if path.is_file())
    if sum(path.stat().st_size for path in found) > MAX_SENT_BYTES:
        return {}
    return {relative(path): files.read_bytes(path, MAX_SENT_BYTES) for path in found}
