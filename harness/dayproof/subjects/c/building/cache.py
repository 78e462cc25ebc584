"""Built files, kept on disk by content so that each is built once."""

import atexit
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from dayproof.errors import DayproofError
from dayproof.files import write_whole

# Room for thousands of subjects, whose libraries are tens of kilobytes each.
MAX_CACHE_BYTES = 256 * 2**20

_DIGEST_BYTES = hashlib.sha256().digest_size


def cached(name: str, build: Callable[[Path], object]) -> Path:
    """The cached ELF file of this name. If there is none, `build(path)` is called to write it."""
    folder = _cache_folder()
    if folder is None or not (_is_usable(folder) or _is_intact(folder / name)):
        folder = _temporary_folder()
    path = folder / name
    if _is_intact(path):
        with suppress(OSError):
            path.touch()
        return path
    with tempfile.TemporaryDirectory(prefix="dayproof-") as scratch:
        build(Path(scratch, name))
        content = Path(scratch, name).read_bytes()
    # Loading a truncated library kills the process, so each ends in its own digest, which
    # loaders and linkers ignore.
    stored = content + hashlib.sha256(content).digest()
    try:
        write_whole(path, stored)
    except DayproofError:
        path = _temporary_folder() / name
        write_whole(path, stored)
    _trim(path)
    return path


def _cache_folder() -> Path | None:
    if chosen := os.environ.get("DAYPROOF_CACHE"):
        return Path(chosen).absolute() / "native"
    with suppress(RuntimeError):  # There may be no home.
        base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        return Path(base).absolute() / "dayproof" / "native"
    return None


@cache
def _temporary_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="dayproof-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def _is_usable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return os.access(folder, os.W_OK) and not os.statvfs(folder).f_flag & os.ST_NOEXEC
    except OSError:
        return False


def _is_intact(path: Path) -> bool:
    try:
        stored = path.read_bytes()
    except OSError:
        return False
    return hashlib.sha256(stored[:-_DIGEST_BYTES]).digest() == stored[-_DIGEST_BYTES:]


def _trim(newest: Path) -> None:
    """Remove the files that were used longest ago. Another process may be doing the same."""
    with suppress(OSError):
        files = [(path.stat(), path) for path in newest.parent.iterdir() if path != newest]
        room = MAX_CACHE_BYTES - newest.stat().st_size
        for status, path in sorted(files, key=lambda file: -file[0].st_mtime):
            room -= status.st_size
            if room < 0:
                path.unlink(missing_ok=True)
